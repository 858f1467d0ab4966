.PHONY: lint lint-rust lint-platforms lint-imports lint-lua lint-types

EMMYLUA_VERSION := 0.25.1
OTHER_MANIFESTS := $(wildcard */Cargo.toml tests/*/Cargo.toml)
CLIPPY := $(CARGO) clippy --locked --quiet --all-targets

lint: lint-rust lint-platforms lint-imports lint-lua
lint: lint-types ## Run rustfmt, clippy, luacheck, the type checker and the check of imports

# libFuzzer, which the fuzz crate builds, is C++.
lint-rust: cargo need-g++
	for manifest in Cargo.toml $(OTHER_MANIFESTS); do \
		$(CARGO) fmt --check --manifest-path $$manifest && \
		$(CLIPPY) --manifest-path $$manifest -- -D warnings || exit; \
	done
	for feature in $(foreach version,$(VERSIONS),$(call feature_of,$(version))); do \
		$(CLIPPY) --features $$feature -- -D warnings || exit; \
	done

# The NEON kernel and the Windows loader are compiled for their own platforms only.
lint-platforms: cargo
	for target in aarch64-unknown-linux-gnu x86_64-pc-windows-gnu; do \
		scripts/cross $$target $(CARGO) clippy --locked --quiet --features lua54 \
			-- -D warnings || exit; \
	done

lint-imports: need-lua5.4
	@lua5.4 scripts/check-imports.lua $$(find src -name '*.rs')

# luacheck walks a directory before it excludes it, and Wine's files under build/ link to the root.
lint-lua: need-lua-check
	luacheck --quiet --no-color $(filter-out build/ dist/ target/,$(wildcard */)) *.lua \
		.busted .luacheckrc

lint-types: export PATH := $(CURDIR)/build/tools/bin:$(PATH)
lint-types: cargo
	@emmylua_check --version 2>/dev/null | grep -qwF $(EMMYLUA_VERSION) || \
		$(CARGO) install --locked --debug --root build/tools emmylua_check@$(EMMYLUA_VERSION)
	emmylua_check --warnings-as-errors --config .emmyrc.json lua
