# URLs against Python's urllib.parse.

URL_SOURCES := /usr/share/publicsuffix/public_suffix_list.dat /usr/share/uap-core/test*/*.yaml

.PHONY: test-url

test-url: $(call ready,$(HOST)) ## Check parse, build and resolve against Python, on real URLs
	@scripts/need python3 publicsuffix uap-core
	@cat $(URL_SOURCES) | python3 tests/url/compare.py scripts/lua $(HOST) tests/url/answer.lua
