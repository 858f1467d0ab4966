# `make help` lists the targets: those with a ## comment, here and in mk/.

CARGO ?= cargo

VERSIONS := 5.1 5.2 5.3 5.4 5.5
DEBIAN_HOSTS := lua5.1 lua5.2 lua5.3 lua5.4 luajit
CRATE_HOSTS := lua5.5 lua5.4-latest luajit-latest
# The hosts of a target that runs on several, and the host of one that runs on one.
HOSTS := $(or $(LUA),$(DEBIAN_HOSTS))
HOST := $(or $(LUA),lua5.4)

version_of = $(or $(shell scripts/lua --version '$1'),$(error LUA=$1 is not a Lua interpreter))
feature_of = lua$(subst .,,$1)
modules_of = $(foreach host,$1,build/$(call version_of,$(host))/quickstring/core.so)
checked_modules_of = $(patsubst build/%,build/checked/%,$(call modules_of,$1))
# The prerequisites for running `scripts/lua HOST` with each of the hosts.
ready = $(call modules_of,$1) $(addprefix need-,$(filter $(DEBIAN_HOSTS),$1)) \
	$(if $(filter $(CRATE_HOSTS),$1),hosts)

TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
LUA_FILES := $(patsubst lua/%,%,$(shell find lua -name '*.lua'))
# The Rust code may embed Lua files.
SOURCES := Cargo.toml Cargo.lock build.rs $(wildcard .cargo/*) $(shell find src -type f) \
	$(LUA_FILES:%=lua/%)
# Renewed when cargo's target changes, as the modules are then stale.
BUILT_FOR := build/for-$(or $(notdir $(CARGO_BUILD_TARGET)),host)

# Where `make install` puts the module and the Lua files.
PREFIX ?= /usr/local
LUA_VERSION := $(call version_of,$(HOST))
LIBDIR := $(PREFIX)/lib/lua/$(LUA_VERSION)
LUADIR := $(PREFIX)/share/lua/$(LUA_VERSION)
MODULE := build/$(LUA_VERSION)/quickstring/core.so

# Every version links to the same file under the target directory.
.NOTPARALLEL:
.DELETE_ON_ERROR:
.PHONY: module modules plugin install demo clean help cargo

module: $(MODULE) ## Build the module for LUA (the default target)
modules: $(VERSIONS:%=build/%/quickstring/core.so) ## Build it for every Lua version

plugin: lua/quickstring/core.so ## Build it inside this clone, for Neovim's runtime path

# A plugin's folder keeps only what runs, so cargo's files go again, also after a failure.
lua/quickstring/core.so: $(SOURCES)
	@trap 'rm -rf build/plugin; rmdir build 2>/dev/null || :' EXIT; trap 'exit 1' INT TERM; \
	$(MAKE) --no-print-directory build/plugin/core.so && $(call place,build/plugin/core.so)

install: $(MODULE) ## Install it under PREFIX, without LuaRocks
	mkdir -p "$(DESTDIR)$(LIBDIR)/quickstring"
	install -m 755 $(MODULE) "$(DESTDIR)$(LIBDIR)/quickstring/core.so"
	@for file in $(LUA_FILES); do \
		mkdir -p "$(DESTDIR)$(LUADIR)/$$(dirname $$file)" && \
		install -m 644 lua/$$file "$(DESTDIR)$(LUADIR)/$$file" || exit; \
	done

# The name goes through the environment, so that no character in it needs quoting.
demo: export DEMO_FILE := $(value FILE)
demo: $(call ready,$(HOST)) $(if $(value FILE),,need-unicode-data)
demo: ## Time a report on FILE, with stock Lua and with quickstring
	@scripts/lua $(HOST) examples/report.lua $${DEMO_FILE:+"$$DEMO_FILE"}

# A CARGO_TARGET_DIR may serve other projects too, so it stays.
clean: ## Remove what was built in this directory
	rm -rf build dist target */target tests/*/target *.rock lua/quickstring/core.so

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  %-18s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)
	@echo "LUA= picks one host: $(DEBIAN_HOSTS) $(CRATE_HOSTS) $(OLD_HOSTS), or a path."

# A cargo that is too old would only say that it cannot parse the manifest.
define require_cargo
@needed=$$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml); \
found=$$($(CARGO) --version 2>/dev/null | sed -n 's/^cargo \([0-9]*\.[0-9]*\).*/\1/p'); \
minor() { echo "$${1:-0.0}" | cut -d . -f 2; }; \
[ "$$(minor $$found)" -ge "$$(minor $$needed)" ] || { \
	[ -n "$$found" ] && problem="is version $$found" || problem="was not found"; \
	echo "quickstring needs Rust $$needed or later, and $(CARGO) $$problem."; \
	echo "Install Rust with rustup and put cargo on your PATH, or use a binary rock."; \
	exit 1; } >&2
endef

# The rename keeps a process that has the old module loaded from crashing.
place = cp $1 $@.new && mv $@.new $@

# Arguments: the profile, the Lua version, and a command to run cargo under.
# Cargo's settings decide where the library lands, so cargo is asked. With no rlib beside it, the
# compiler can call our own functions directly.
define build_module
$(require_cargo)
@mkdir -p $(@D)
$3 $(CARGO) rustc --crate-type cdylib --locked --profile $1 --features $(call feature_of,$2) \
	--target-dir "$(TARGET_DIR)" --message-format json-render-diagnostics >$@.json
@library=$$(sed -En 's/.*"([^"]*quickstring\.(so|dylib|dll))".*/\1/p' $@.json) && rm $@.json && \
	$(call place,"$${library:?cargo built no shared library}")
endef

build/%/quickstring/core.so: $(SOURCES) $(BUILT_FOR)
	$(call build_module,release,$*)

build/checked/%/quickstring/core.so: $(SOURCES) $(BUILT_FOR)
	$(call build_module,checked,$*)

build/plugin/core.so: TARGET_DIR := $(or $(CARGO_TARGET_DIR),build/plugin)
build/plugin/core.so: $(SOURCES)
	$(call build_module,release,5.1)

$(BUILT_FOR):
	@mkdir -p build && rm -f build/for-* && touch $@

cargo:
	$(require_cargo)

need-%:
	@scripts/need $*

-include mk/*.mk
