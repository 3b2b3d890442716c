# Every target installs what it needs first; see tools/setup.sh.
R := tools/with-library.sh

.PHONY: demo test sanitize test-builds test-install bench document format \
	lint check install clean needs-demo needs-test needs-lint needs-debian

demo: needs-demo install
	$(R) Rscript inst/scripts/demo.R build/demo.png

test: needs-test install
	$(R) Rscript tools/test.R '$(FILTER)'

sanitize: needs-test
	$(R) tools/test-build.sh sanitize '$(FILTER)'

test-builds: needs-lint needs-debian
	$(R) tools/test-build.sh clang '$(FILTER)'
	$(R) tools/test-build.sh no-openmp '$(FILTER)'
	$(R) tools/test-build.sh debian '$(FILTER)'

test-install: needs-lint
	$(R) tools/test-install.sh

bench: needs-test install
	for script in $(or $(BENCH),inst/bench/bench-*.R); do \
		$(R) Rscript $$script || exit 1; \
	done

document: needs-lint
	tools/register.sh > src/ffi/entries.h
	$(R) Rscript -e 'roxygen2::roxygenise()'

format: needs-lint
	clang-format -i src/*.c src/*/*.[ch]

lint: needs-lint install
	$(R) tools/lint.sh

check: needs-lint
	$(R) tools/check.sh

install:
	$(R) tools/install.sh

needs-demo needs-test needs-lint needs-debian: needs-%:
	tools/setup.sh $*

clean:
	rm -rf build src/*.so src/*.o src/*/*.o
