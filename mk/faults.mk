# The test host of tests/faults, linked with each Lua. FAULT_HOSTS= picks any of those named here.
# A -c++ Lua raises its errors as exceptions, and a -checked one checks each use of its C API.

QUICK_FAULT_HOSTS := $(DEBIAN_HOSTS) lua5.5 lua5.4-c++
LONG_FAULT_HOSTS := $(QUICK_FAULT_HOSTS) lua5.4-latest luajit-latest \
	lua5.1-c++ lua5.2-c++ lua5.3-c++ lua5.1-checked lua5.2-checked lua5.3-checked lua5.5-checked
CHOSEN_FAULT_HOSTS := $(or $(FAULT_HOSTS),$(LUA),$(QUICK_FAULT_HOSTS))
FAULT_SOURCES := $(wildcard tests/faults/*.[ch])
FAULT_SCRIPTS ?= allocations finalizers cap address_space states stacks

.PHONY: test-faults test-faults-long
.PRECIOUS: build/faults/% build/hosts/lua5.%/bin/lua build/hosts/luajit-%/bin/lua \
	build/%/quickstring/core.so build/checked/%/quickstring/core.so

test-faults: ## Fail a seeded sample of the allocations, cap the memory, open many states
test-faults: $(addprefix ready-for-faults-,$(CHOSEN_FAULT_HOSTS))
	@printf '$(MAKE) --no-print-directory faults-%s\n' $(CHOSEN_FAULT_HOSTS) | scripts/together

test-faults-long: export FAULTS := long
test-faults-long: ## The same with every allocation, 10,000 states and more hosts
test-faults-long: $(addprefix faults-,$(or $(FAULT_HOSTS),$(LUA),$(LONG_FAULT_HOSTS)))

fault_version = $(if $(filter luajit%,$1),5.1,$(firstword $(subst -, ,$(1:lua%=%))))
is_from_crate = $(filter $(CRATE_HOSTS) %-checked,$1)
fault_modules = build/$(if $(call is_from_crate,$1),checked/)$(call fault_version,$1)

debian_package = lib$(patsubst lua5.1,lua5.1-0,$(patsubst luajit,luajit-5.1,$(1:-c++=)))-dev
debian_flags = $(if $(filter luajit,$1),-I/usr/include/luajit-2.1 -lluajit-5.1,\
	-I/usr/include/$(1:-c++=) -l$1)
crate_flags = -Ibuild/hosts/$1/include $(call embed_host_library,build/hosts/$1)

.SECONDEXPANSION:

build/faults/%: $(FAULT_SOURCES) $$(if $$(call is_from_crate,$$*),build/hosts/$$*/bin/lua)
	@$(if $(call is_from_crate,$*),,scripts/need $(call debian_package,$*) &&) mkdir -p $(@D)
	$(CC) -O2 -g -Wall -Wextra -fexceptions -pthread -o $@ $(filter %.c,$^) \
		$(if $(call is_from_crate,$*),$(call crate_flags,$*),$(call debian_flags,$*))

ready-for-faults-%: build/faults/% $$(call fault_modules,$$*)/quickstring/core.so
	@:

faults-%: build/faults/% $$(call fault_modules,$$*)/quickstring/core.so
	@echo "== faults on $*"
	@unset $(foreach name,PATH CPATH,LUA_$(name)_$(subst .,_,$(call fault_version,$*))); \
	export LUA_PATH='lua/?.lua;tests/faults/?.lua' LUA_CPATH='$(call fault_modules,$*)/?.so'; \
	for script in $(FAULT_SCRIPTS); do $< tests/faults/$$script.lua || exit; done
