# Hosts built from the lua-src and luajit-src crates.

CRATE_HOSTS := lua5.5 lua5.4-latest luajit-latest
HOST_BUILDER := target/hosts/debug/hosts
HOST_SOURCES := hosts/Cargo.lock hosts/src/main.rs

.PHONY: hosts
hosts: $(CRATE_HOSTS:%=build/hosts/%/bin/lua)

# The crates expect a build script's variables, and LuaJIT's makefile must not see ours.
define build_host_library
$(CARGO) build --quiet --locked --manifest-path hosts/Cargo.toml --target-dir target/hosts
rm -rf build/hosts/$(1) && mkdir -p build/hosts/$(1)/bin
triple=$$(rustc --print host-tuple) && MAKEFLAGS= HOST=$$triple TARGET=$$triple OPT_LEVEL=2 \
	CARGO_CFG_TARGET_POINTER_WIDTH=$$(getconf LONG_BIT) CFLAGS='$(HOST_CFLAGS)' \
	$(HOST_BUILDER) $(1) $(abspath build/hosts/$(1)) >build/hosts/$(1)/build.log
endef

build/hosts/lua5.%/bin/lua: $(HOST_SOURCES) hosts/interpreter.c
	$(call build_host_library,lua5.$*)
	$(CC) -O2 -Wall -Wextra -I$(@D)/../include -o $@ hosts/interpreter.c -rdynamic \
		-Wl,--whole-archive $(@D)/../lib/liblua*.a -Wl,--no-whole-archive -lm -ldl

build/hosts/luajit-%/bin/lua: $(HOST_SOURCES)
	$(call build_host_library,luajit-$*)
	mv $(@D)/../luajit-build/src/luajit $@ && rm -r $(@D)/../luajit-build
