# `make help` lists the targets: those with a ## comment, here and in mk/.

CARGO ?= cargo
PREFIX ?= /usr/local

VERSIONS := 5.1 5.2 5.3 5.4 5.5
DEBIAN_HOSTS := lua5.1 lua5.2 lua5.3 lua5.4 luajit
CRATE_HOSTS := lua5.5 lua5.4-latest luajit-latest
# The hosts of a target that runs on several, and the host of one that runs on one.
HOSTS := $(or $(LUA),$(DEBIAN_HOSTS))
HOST := $(or $(LUA),lua5.4)

version_of = $(or $(shell scripts/lua --version '$1'),$(error LUA=$1 is not a Lua interpreter))
modules_of = $(foreach host,$1,build/$(call version_of,$(host))/quickstring/core.so)
checked_modules_of = $(patsubst build/%,build/checked/%,$(call modules_of,$1))
# The prerequisites for running `scripts/lua HOST` with each of the hosts.
ready = $(addprefix need-,$(filter $(DEBIAN_HOSTS),$1)) \
	$(if $(filter $(CRATE_HOSTS),$1),hosts) $(call modules_of,$1)

TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
LIBRARY := libquickstring.$(if $(filter Darwin,$(shell uname)),dylib,so)
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')

# Every version links to the same file under the target directory.
.NOTPARALLEL:
.DELETE_ON_ERROR:
.PHONY: module modules cargo

module: $(call modules_of,$(HOST)) ## Build the module for LUA (lua5.4 by default)
modules: $(VERSIONS:%=build/%/quickstring/core.so) ## Build it for every Lua version

# The rename keeps a process that has the old module loaded from crashing.
define build_module
$(CARGO) build --locked --profile $1 --features lua$(subst .,,$*) --target-dir '$(TARGET_DIR)'
@mkdir -p $(@D) && cp '$(TARGET_DIR)/$1/$(LIBRARY)' $@.new && mv $@.new $@
endef

build/%/quickstring/core.so: $(SOURCES) | cargo
	$(call build_module,release)

build/checked/%/quickstring/core.so: $(SOURCES) | cargo
	$(call build_module,checked)

cargo:
	@command -v $(firstword $(CARGO)) >/dev/null || { \
		echo "quickstring is written in Rust, and $(CARGO) was not found."; \
		echo "Install Rust $(shell sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)" \
			"or later (with rustup, for example) and put cargo on your PATH."; \
		exit 1; } >&2

need-%:
	@scripts/need $*

-include mk/*.mk
