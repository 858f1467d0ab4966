# The charsets against iconv, on the real text of some Debian packages.

.PHONY: test-charset

test-charset: need-fortunes-ru need-fortunes-zh need-fortunes-cs need-iso-codes
test-charset: $(call ready,$(HOST)) ## Compare the charsets with iconv's
	@scripts/lua $(HOST) tests/charset/compare.lua
