# Globs and ignore rules against bash and git.

.PHONY: test-glob

test-glob: build/linux $(call ready,$(HOST)) ## Compare globs with bash's, and ignore rules with git's
	@scripts/need python3 git
	@python3 tests/glob/compare.py build/linux scripts/lua $(HOST) tests/glob/answer.lua

# A real tree, for the benchmark too: the paths in Linux's sources, and their .gitignore files.
build/linux:
	@scripts/need xz-utils && rm -rf $@.part && scripts/need --unpack $@.part linux-source-6.1
	@cd $@.part && xz -d -T0 -c usr/src/linux-source-6.1.tar.xz >all.tar && mkdir tree && \
		tar -tf all.tar | cut -d / -f 2- | grep . >paths.txt && \
		tar -xf all.tar -C tree --strip-components 1 --wildcards '*/.gitignore' && rm -r usr all.tar
	@mv $@.part $@
