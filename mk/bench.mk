.PHONY: bench bench-targets bench-docs bench-profile bench-instructions bench-packages

BENCH_ALL_HOSTS := $(patsubst luajit,lua5.5 luajit,$(DEBIAN_HOSTS))
BENCH_HOSTS := $(or $(LUA),$(BENCH_ALL_HOSTS))
BENCH_PACKAGES := unicode-data iso-codes lua-penlight lua-lpeg lua-rex-pcre2 lua-compat53 \
	lua-dkjson lua-markdown lua-check lua-luassert lua-cliargs lua-socket lua-cjson lua-mpack \
	lua-ldoc lua-unit lua-cosmo lua-yaml lua-messagepack lua-inspect lua-uri uap-core publicsuffix \
	ieee-data fortunes-ru fortunes-zh fortunes-cs lua-iconv
# These are only unpacked, for their JSON and CSV files.
BENCH_DOCUMENTS := node-mdn-data node-caniuse-db python3-wadllib python3-botocore \
	python3-vega-datasets json-schema-test-suite
BENCH_INPUTS := $(addprefix build/bench/inputs/,readmes.md regions.lua urls.txt ldoc.css ldoc.ltp)
# A run of every row saves each host's figures in a file of its own.
results_of = $(addprefix build/bench/results/,$(notdir $1))

probe_of = build/bench/$(call version_of,$1)/probe.so
bench_ready = bench-packages $(BENCH_INPUTS) build/bench/documents build/linux $(call ready,$1) \
	$(foreach host,$1,$(call probe_of,$(host)))
# Debian installs some portable Lua libraries for 5.1 alone.
# RIVALS names a directory with more modules, such as 5.4/simdjson.so and 5.4/fzy_lua.lua.
rivals_of = $(if $(RIVALS),$(abspath $(RIVALS))/$(call version_of,$1)/?.$2;)
bench_paths = \
	LUA_PATH='./?.lua;$(call rivals_of,$1,lua);/usr/share/lua/5.1/?.lua;/usr/share/lua/5.1/?/init.lua' \
	LUA_CPATH='$(dir $(call probe_of,$1))?.so;$(call rivals_of,$1,so);'

list_targets = lua5.4 bench/targets.lua $(call results_of,$1) >build/bench/targets.txt && \
	cat build/bench/targets.txt

bench: export BENCH_ONLY := $(value ONLY)
bench: $(call bench_ready,$(BENCH_HOSTS)) ## Measure speed and memory; ONLY= picks rows
	@mkdir -p build/bench/results build/bench/pages/docs
	@$(if $(value ONLY)$(RESUME),,rm -f $(call results_of,$(BENCH_HOSTS)))
	@status=0; $(foreach host,$(BENCH_HOSTS),$(call bench_paths,$(host)) scripts/lua $(host) \
		bench/run.lua $(call results_of,$(host)) "$$BENCH_ONLY" || status=1;) \
		$(if $(value ONLY),,$(call list_targets,$(BENCH_HOSTS)) || status=1;) exit $$status
ifeq ($(LUA)$(value ONLY),)
	@lua5.4 bench/publish.lua build/bench/pages $(call results_of,$(BENCH_HOSTS))
endif

bench-targets: need-lua5.4 ## List every target with the saved figures of all hosts
	@$(call list_targets,$(BENCH_ALL_HOSTS))

bench-docs: need-lua5.4 ## Put the saved figures of all hosts in the docs, the chart and the README
	@lua5.4 bench/publish.lua . $(call results_of,$(BENCH_ALL_HOSTS))

bench-profile: $(call bench_ready,$(HOST)) ## Run our side of the row ONLY, CALLS times, under WITH
	@$(call bench_paths,$(HOST)) $(WITH) scripts/lua $(HOST) bench/profile.lua '$(ONLY)' $(CALLS)

bench-instructions: need-valgrind ## Count the instructions of the unchanged programs
	@mkdir -p build/bench/callgrind
	@$(MAKE) --no-print-directory bench COUNT=instructions RESUME= \
		ONLY='$(or $(value ONLY),^programs/)'

bench-packages:
	@scripts/need lua5.4 $(BENCH_PACKAGES)

build/bench/documents:
	@rm -rf $@.part && mkdir -p $@.part && scripts/need --unpack $@.part $(BENCH_DOCUMENTS) && \
		mv $@.part $@

$(BENCH_INPUTS): | build/bench/inputs
build/bench/inputs:
	@mkdir -p $@
build/bench/inputs/readmes.md:
	@zcat $(patsubst %,/usr/share/doc/lua-%/README.md.gz,compat53 luassert cliargs) >$@
build/bench/inputs/regions.lua:
	@$(call bench_paths,lua5.4) lua5.4 -e 'decode = require "dkjson".decode' \
		-e 'print("return " .. require "inspect" (decode(io.read "a", 1, nil, nil)["3166-2"]))' \
		</usr/share/iso-codes/json/iso_3166-2.json >$@
# Left to itself, LDoc writes these to one place in /tmp, where two runs at once would collide.
build/bench/inputs/ldoc.%:
	@lua5.4 -e 'io.write((require "ldoc.html.ldoc_$*"))' >$@
build/bench/inputs/urls.txt:
	@grep -Eho "https?://[^ )'\";]+" /usr/share/publicsuffix/public_suffix_list.dat \
		/usr/share/uap-core/test*/*.yaml >$@

build/bench/5.5/probe.so: HEADERS := build/hosts/lua5.5/include
build/bench/5.5/probe.so: build/hosts/lua5.5/bin/lua
build/bench/%/probe.so: bench/probe.c
	@$(if $(HEADERS),,scripts/need liblua$(patsubst 5.1,5.1-0,$*)-dev)
	@mkdir -p $(@D)
	$(CC) -O2 -Wall -Wextra -shared -fPIC -fno-plt -I$(or $(HEADERS),/usr/include/lua$*) -o $@ $<
