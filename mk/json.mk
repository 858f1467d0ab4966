# JSON against Python's on the real files of some Debian packages, and the twin against lua-cjson.

JSON_PACKAGES := iso-codes python3-vega-datasets json-schema-test-suite
JSON_HOSTS := $(or $(LUA),lua5.4 luajit)

.PHONY: test-json

test-json: need-python3 need-lua-cjson build/json $(call ready,lua5.4 $(JSON_HOSTS))
test-json: ## Compare JSON with Python's, and the twin with lua-cjson
	@python3 tests/json/compare.py build/json scripts/lua lua5.4 tests/json/rewrite.lua
	@for host in $(JSON_HOSTS); do scripts/lua $$host tests/json/cjson.lua || exit; done

build/json:
	@rm -rf $@.part && scripts/need --unpack $@.part $(JSON_PACKAGES) && mv $@.part $@
