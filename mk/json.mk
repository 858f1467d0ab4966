# JSON against Python's on the real files of some Debian packages, and against lua-cjson and dkjson.

JSON_PACKAGES := iso-codes python3-vega-datasets json-schema-test-suite
JSON_HOSTS := $(or $(LUA),lua5.4 luajit)

.PHONY: test-json

test-json: need-python3 need-lua-cjson need-lua-dkjson build/json
test-json: $(call ready,lua5.4 $(JSON_HOSTS))
test-json: ## Compare JSON with Python's, lua-cjson and dkjson
	@python3 tests/json/compare.py build/json scripts/lua lua5.4 tests/json/rewrite.lua
	@for host in $(JSON_HOSTS); do for script in cjson crossing; do \
		scripts/lua $$host tests/json/$$script.lua || exit; done; done

build/json:
	@rm -rf $@.part && scripts/need --unpack $@.part $(JSON_PACKAGES) && mv $@.part $@
