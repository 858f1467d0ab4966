# Timestamps against Python's `datetime` and GNU `date`.

.PHONY: test-timestamp

test-timestamp: $(call ready,$(HOST)) ## Check timestamps against Python and GNU date
	@scripts/need python3 coreutils
	@python3 tests/timestamp/compare.py scripts/lua $(HOST) tests/timestamp/answer.lua
	@scripts/lua $(HOST) tests/timestamp/every_day.lua
