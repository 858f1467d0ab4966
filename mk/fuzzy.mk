# Fuzzy search on a real tree of paths.

.PHONY: test-fuzzy

test-fuzzy: $(call ready,$(HOST)) build/linux ## Check that a file's name finds it among Linux's paths
	@scripts/lua $(HOST) tests/fuzzy/names.lua build/linux/paths.txt
