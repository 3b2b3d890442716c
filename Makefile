# Every target installs what it needs first; see tools/setup.sh.
R := tools/with-library.sh

NEEDS := $(addprefix needs-,demo test cran lint site debian arm windows slurm)

.PHONY: demo test test-cran test-debian sanitize test-threads test-arm \
	test-windows test-install test-slurm bench document format lint check \
	check-depends site install clean $(NEEDS)

demo: needs-demo
	@$(R) tools/install.sh
	@$(R) Rscript inst/scripts/demo.R build/demo.png

test: needs-test
	@$(R) tools/install.sh
	@$(R) Rscript tools/test.R '$(value FILTER)'

test-cran: needs-cran
	@$(MAKE) --no-print-directory test

test-debian: needs-debian
	@$(R) tools/test-build.sh debian '$(value FILTER)'

sanitize: needs-test
	@$(R) tools/test-build.sh sanitize '$(value FILTER)'

test-threads: needs-test
	@$(R) tools/test-build.sh threads '$(value FILTER)'

test-arm: needs-arm
	@$(R) tools/test-arm.sh '$(value FILTER)'

test-windows: needs-windows
	@tools/test-windows.sh

test-install: needs-lint
	$(R) tools/test-install.sh

test-slurm: needs-cran needs-slurm install
	@$(R) tools/with-slurm.sh Rscript $(CURDIR)/tools/test-slurm.R $(CURDIR)

bench: needs-cran install
	for script in $(or $(BENCH),inst/bench/bench-*.R); do \
		$(R) Rscript $$script || exit 1; \
	done

document: needs-lint
	tools/register.sh > src/ffi/entries.h
	$(R) Rscript tools/document.R .

format: needs-lint
	clang-format -i src/*.c src/*/*.[ch] tools/*.c

lint: needs-lint install
	$(R) tools/lint.sh

check: needs-lint
	$(R) tools/check.sh $(CHECK)

check-depends: needs-lint
	$(R) tools/check.sh --depends-only $(CHECK)

site: needs-site install
	$(R) Rscript tools/site.R

install:
	@$(R) tools/install.sh

$(NEEDS): needs-%:
	@tools/setup.sh $*

clean:
	rm -rf build docs src/*.so src/*.o src/*/*.o
