# The charsets against iconv, and the rates of the guess, on the real text of some Debian packages.

.PHONY: test-charset

test-charset: $(call ready,$(HOST)) ## Compare the charsets with iconv's, and measure the guess
	@scripts/need iso-codes $(addprefix fortunes-,bg br cs de es pl ru zh)
	@scripts/lua $(HOST) tests/charset/compare.lua
	@scripts/lua $(HOST) tests/charset/guess.lua
