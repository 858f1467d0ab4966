# Regexes against PCRE2, and on a real rule set.

.PHONY: test-regex

test-regex: need-lua-rex-pcre2 need-lua-yaml need-uap-core $(call ready,$(HOST))
test-regex: ## Compare regexes with PCRE2's, and run uap-core's rules on its cases
	@scripts/lua $(HOST) tests/regex/pcre2.lua
	@scripts/lua $(HOST) tests/regex/uap.lua
