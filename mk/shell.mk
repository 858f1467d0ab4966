# Quoting and splitting against real shells and Python.

.PHONY: test-shell

test-shell: $(call ready,$(HOST)) ## Check shell words against dash, bash and Python's shlex
	@scripts/need python3 dash bash
	@python3 tests/shell/compare.py scripts/lua $(HOST) tests/shell/words.lua
