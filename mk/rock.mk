ROCKSPEC := $(wildcard rockspec/*.rockspec)
ROCK := $(notdir $(ROCKSPEC:.rockspec=.src.rock))
# The rockspec's name without its revision, as its `source` expects.
RELEASE := $(shell echo $(ROCK) | sed 's/-[^-]*$$//')
RELEASE_FILES := Cargo.toml Cargo.lock build.rs src lua Makefile scripts LICENSE README.md
LUAROCKS_PACKAGES := lua5.1 liblua5.1-0-dev luarocks
# The rock as installed for Lua 5.1 and LuaJIT, for programs that embed one of them.
ROCK_TREE := build/rocks

.PHONY: rock $(ROCK_TREE)

# A source rock is a zip of the rockspec and its source. `luarocks pack` wants an absolute URL.
rock: ## Pack a source rock
	@command -v zip >/dev/null || scripts/need zip
	@rm -rf build/pack $(ROCK) && mkdir -p build/pack/$(RELEASE)
	cp -R $(RELEASE_FILES) build/pack/$(RELEASE)
	tar -C build/pack -czf build/pack/$(RELEASE).tar.gz $(RELEASE)
	zip -q -j $(ROCK) $(ROCKSPEC) build/pack/$(RELEASE).tar.gz

$(ROCK_TREE): $(LUAROCKS_PACKAGES:%=need-%)
	luarocks --lua-version=5.1 make --tree $@
