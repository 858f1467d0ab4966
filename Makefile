CARGO ?= cargo
VERSIONS := 5.1 5.2 5.3 5.4 5.5
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')

# Every version links to the same file under target/.
.NOTPARALLEL:

.PHONY: modules
modules: $(VERSIONS:%=build/%/quickstring/core.so)

build/%/quickstring/core.so: $(SOURCES)
	$(CARGO) build --locked --release --features lua$(subst .,,$*)
	mkdir -p $(@D) && cp target/release/libquickstring.so $@.new && mv $@.new $@

build/checked/%/quickstring/core.so: $(SOURCES)
	$(CARGO) build --locked --profile checked --features lua$(subst .,,$*)
	mkdir -p $(@D) && cp target/checked/libquickstring.so $@.new && mv $@.new $@

-include mk/*.mk
