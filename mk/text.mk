# Wrapping and HTML against the standards' own data, real text and Python.

# ICU4X's package carries the test file of its version of Unicode.
LINE_BREAK_TEST = "$$($(CARGO) metadata --locked --format-version 1 \
	| grep -o '[^"]*/icu_segmenter-[^"/]*/' | head -n 1)tests/testdata/LineBreakTest.txt"
REAL_TEXTS := $(addprefix /usr/share/games/fortunes/,ru/knowledge chinese tang300 cs/klasik-cz)

.PHONY: test-text

test-text: $(call ready,$(HOST)) ## Check wrapping and HTML against Unicode's tests and Python
	@scripts/need python3 fortunes-ru fortunes-zh fortunes-cs
	@scripts/lua $(HOST) tests/text/line_breaks.lua $(LINE_BREAK_TEST)
	@scripts/lua $(HOST) tests/text/real_text.lua $(REAL_TEXTS)
	@python3 tests/text/unescape.py scripts/lua $(HOST) tests/text/unescape.lua
