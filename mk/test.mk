.PHONY: check test test-side-by-side test-rust test-specs test-variants test-instructions
.PHONY: test-install test-dist test-neovim test-nginx

BUSTED ?= $$(command -v busted)
# LuaJIT takes other paths with its compiler off and with no FFI, which busted needs.
LUAJIT_VARIANTS := $(if $(filter luajit,$(HOSTS)),luajit-nojit luajit-noffi)
# A host's further runs make a share of the random calls, unless SPEC_SCALE says otherwise.
RERUN := SPEC_SCALE=$(or $(SPEC_SCALE),0.1) scripts/lua

# The Rust tests share their crates' builds with the checked modules.
FEATURE := $(call feature_of,$(LUA_VERSION))
RUST_TESTS := $(CARGO) test --locked --quiet --profile checked --lib --features $(FEATURE)

# These run once more with every pattern going the plain way.
PATTERN_SPECS := $(filter $(wildcard $(SPECS)),$(wildcard spec/pattern_*_spec.lua) \
	$(patsubst %,spec/%_spec.lua,hot_loops reentrancy split utf8_patterns))

check: cargo $(SPEC_NEEDS) need-lua-check $(call interpreters_of,$(HOST))
check: $(call checked_modules_of,$(HOST)) ## The short loop: linters, Rust tests, and SPECS on LUA
	@printf '%s\n' \
		'$(CARGO) fmt --check && $(CLIPPY) --features $(FEATURE) -- -D warnings && $(RUST_TESTS)' \
		'$(RERUN) --checked $(HOST) tests/hosts/run_specs.lua $(SPECS)' \
		'$(MAKE) --silent lint-lua lint-imports lint-types' | scripts/together

test: ## Run the Rust tests, the specs on every host and the quick fault tests
ifeq ($(LUA),)
test: test-side-by-side test-faults
else ifneq ($(filter $(CRATE_HOSTS) $(OLD_HOSTS),$(LUA)),)
test: test-rust test-hosts
else
test: test-rust test-specs test-variants
endif

# A build keeps one processor busy, so each profile is built and tested beside the other.
test-side-by-side: cargo $(BUILT_FOR) need-lua-busted $(SPEC_NEEDS) $(HOSTS:%=need-%)
	@$(CARGO) fetch --locked --quiet
	@printf '$(MAKE) --no-print-directory %s\n' test-specs \
		'test-rust test-hosts TESTED_HOSTS="$(CRATE_HOSTS)"' | scripts/together

test-rust: cargo ## Run the Rust tests and doctests
	$(RUST_TESTS)
	$(CARGO) test --locked --quiet --profile checked --doc \
		--config profile.checked.package.quickstring.opt-level=0 --features $(FEATURE)

test-specs: need-lua-busted $(SPEC_NEEDS) $(call ready,$(HOSTS)) ## Run the specs on Debian's hosts
	@for host in $(HOSTS); do echo "scripts/lua $$host $(BUSTED) $(SPECS)"; done | scripts/together

test-variants: need-lua-busted $(SPEC_NEEDS) $(call ready,$(HOSTS))
test-variants: ## Repeat the specs: installed, with no JIT or fast path, and on old releases
	@{ for host in $(LUAJIT_VARIANTS); do echo "$(RERUN) $$host tests/hosts/run_specs.lua $(SPECS)"; done; \
	for host in $(HOSTS); do echo "$(RERUN) $$host -l quickstring.auto $(BUSTED) $(SPECS)"; done; \
	for host in $(if $(PATTERN_SPECS),$(HOSTS)); do \
		echo "$(RERUN) $$host -l spec.support.plain tests/hosts/run_specs.lua $(PATTERN_SPECS)"; done; \
	} | scripts/together
	$(if $(LUA),,@$(MAKE) --no-print-directory test-hosts TESTED_HOSTS='$(OLD_HOSTS)')

test-instructions: $(call ready,lua5.4) ## Count the instructions of some headline calls
	@scripts/need valgrind unicode-data iso-codes fortunes-ru
	@scripts/lua lua5.4 tests/instructions.lua

# Newer than Debian's.
NEOVIM_LATEST := build/conda/nvim
LUAROCKS_LATEST := build/conda/luarocks

$(NEOVIM_LATEST):
	@scripts/need --conda $@ nvim=0.12

$(LUAROCKS_LATEST):
	@scripts/need --conda $@ luarocks=3.13 lua=5.5

test-install: cargo hosts $(NEOVIM_LATEST) $(LUAROCKS_LATEST)
test-install: ## Install it in each supported way (or in WAYS), and use it
	@scripts/need $(DEBIAN_HOSTS) $(LUAROCKS_PACKAGES) liblua5.2-dev liblua5.3-dev liblua5.4-dev \
		libluajit-5.1-dev neovim git
	tests/install/run $(WAYS)

test-dist: dist hosts $(LUAROCKS_LATEST)
test-dist: ## Pack every binary rock, then install and use each on its platform
	@scripts/need $(DEBIAN_HOSTS)
	tests/install/dist

test-neovim: need-neovim $(NEOVIM_LATEST) $(ROCK_TREE) ## Use the installed rock in Neovim
	tests/neovim/run $(ROCK_TREE)
	tests/neovim/run $(ROCK_TREE) $(CURDIR)/$(NEOVIM_LATEST)/bin/nvim

# Debian's Lua module for nginx needs a LuaJIT that excludes the `luajit` package, and installing
# nginx starts a server. So these are only unpacked.
NGINX_PACKAGES := nginx libnginx-mod-http-lua libnginx-mod-http-ndk lua-resty-core \
	lua-resty-lrucache libluajit2-5.1-2
NGINX_LIBRARIES := libcrypt1 libpcre2-8-0 libpcre3 libssl3 zlib1g

build/nginx:
	@scripts/need --unpack $@ $(NGINX_PACKAGES)

test-nginx: build/nginx $(ROCK_TREE) ## Use the installed rock in nginx, under load
	@scripts/need $(NGINX_LIBRARIES) curl wrk
	tests/nginx/run build/nginx $(ROCK_TREE)
