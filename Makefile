# make demo    the paper's example and a 2000 x 2000 case, computed in Sage
# make test    the C++ tests, pytest and the doctests; SUITES="..." picks some
# make sage    a Sage prompt with sage_rpm loaded
# make doc     the manual, in build/doc
# make wheel   a wheel with its libraries inside, for passagemath, in dist/
# make conda-package   a package for conda-forge's Sage, in dist/
# make bench   the benchmarks; BENCH="..." picks some, see BENCH=--help
# make lint    the formatters' checks, the linters and mypy
# make clean   removes what was built; `make distclean` removes the environments too
#
# Each target sets up what it needs, in build/, .venv*/ and .conda/, and leaves Sage itself as it is.
# SAGE is the command of an installed Sage, or `passagemath` for Sage 10 from wheels, in .venv.

SAGE ?= $(if $(shell command -v sage),sage,passagemath)
SUITES ?= pytest test-core doctests
TESTS ?= .
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
export JOBS
# Every CMake build is three directories down, so that ccache sees the same paths in all.
export CCACHE_BASEDIR := $(CURDIR)

ifeq ($(SAGE),passagemath)
  VENV := .venv
else
  # One for each installation, since a build fits only the Sage that it was made for.
  VENV := .venv-sage-$(firstword $(shell command -v '$(SAGE)' | cksum))
endif
PY := $(CURDIR)/$(VENV)/bin/python
INSTALLED := $(VENV)/sage_rpm.stamp
PLUGIN := build/python$(VENV:.venv%=%)/cmake

# conda's compiler sees nothing of the system's, so its tools come from conda-forge too.
ifneq ($(wildcard $(dir $(shell command -v c++))../conda-meta),)
  BASE := .conda/tools.stamp
  CPP_TOOLS := $(BASE)
  export PATH := $(PATH):$(CURDIR)/.conda/tools/bin
  export GTest_ROOT := $(CURDIR)/.conda/tools
  # The peers are those of Sage's own environment, and the newest FLINT.
  BENCH_SETUP := .ci/conda flint && FLINT_ROOT=$(CURDIR)/.conda/flint
  BENCH_OUTPUT := --output $(CURDIR)/build/bench-conda
else
  BASE := build/base.packages
  CPP_TOOLS := $(BASE) build/cpp.packages
endif

# The directories are listed too, so that removing a file counts as a change.
SOURCES := setup.py pyproject.toml \
  $(shell find sage_rpm cpp/include cpp/src cpp/cmake cpp/CMakeLists.txt cpp/VERSION \
    -name __pycache__ -prune -o ! -name '.*' -print)

SANITIZE_sanitized := address,undefined
SANITIZE_tsan := thread
CTEST := ctest --output-on-failure --no-tests=error

.PHONY: demo test sage doc wheel bench lint clean distclean
.PHONY: test-cpp test-sanitized test-long test-tsan test-blas test-arm test-package test-wheel
.PHONY: test-sdist test-core test-clang test-darwin conda-package test-conda-package
.PHONY: test-sage pytest doctests FORCE
.PRECIOUS: build/%.packages build/cpp/%/build.ninja

demo: $(INSTALLED)
	$(PY) examples/demo.py

sage: $(INSTALLED)
	@$(PY) .ci/sage_prompt.py

# Python runs in build/, where the checkout's sage_rpm/ cannot hide the installed package.
doc: $(INSTALLED)
	cd build && $(PY) -m sphinx -q -E -W --keep-going -b html ../doc doc
	@echo "The manual is build/doc/index.html"

wheel:
	@$(MAKE) --no-print-directory SAGE=passagemath .venv/ready.stamp
	.ci/wheel .venv

conda-package:
	.ci/conda-package

bench: $(INSTALLED) build/bench.packages
	$(BENCH_SETUP) $(PY) tests/bench/run.py $(BENCH_OUTPUT) $(BENCH)

lint: .venv-lint/ready.stamp build/cpp/plain/build.ninja build/lint.packages build/bench.packages
	.ci/lint

clean:
	rm -rf build dist *.egg-info .mypy_cache .pytest_cache .ruff_cache .venv*/sage_rpm.stamp

distclean: clean
	rm -rf .venv .venv-lint .venv-sage-* .conda

# Tests. The suites run side by side, and each prints its output when it ends.

test: $(INSTALLED)
	@echo "Running $(SUITES), which takes a few minutes"
	@$(MAKE) --no-print-directory -k -j$(JOBS) $(if $(filter output-sync,$(.FEATURES)),-O) $(SUITES)

pytest: $(INSTALLED)
	cd build && $(PY) -m pytest -q -o cache_dir=build/pytest $(addprefix ../tests/,$(TESTS))

doctests: $(INSTALLED)
	cd build && $(PY) ../.ci/doctests.py ../sage_rpm ../README.rst ../doc/*.rst

# The C++ tests, on the very library that the plugin loads.
test-core: $(INSTALLED) $(CPP_TOOLS)
	cmake -DRPM_BUILD_TESTS=ON $(PLUGIN) >/dev/null
	cmake --build $(PLUGIN) --target rpm_tests --parallel $(JOBS)
	$(CTEST) --test-dir $(PLUGIN)

# Not part of `make test`.

# Sage's own doctests, with every call accelerated. SAGE_TESTS names parts of its library.
SAGE_TESTS ?= matrix modules coding homology modular/modsym
test-sage: $(INSTALLED)
	cd build && $(PY) ../.ci/sage_doctests.py $(SAGE_TESTS)

test-cpp: compile-plain
	$(CTEST) --test-dir build/cpp/plain

test-sanitized: compile-sanitized
	$(CTEST) --test-dir build/cpp/sanitized -j$(JOBS)

ROUNDS ?= 10
test-long: compile-sanitized
	RPM_TEST_ROUNDS=$(ROUNDS) $(CTEST) --test-dir build/cpp/sanitized -j$(JOBS) -R Differential

test-tsan: compile-tsan
	$(CTEST) --test-dir build/cpp/tsan -R Thread

# Debian installs each BLAS in a directory of its own, and chooses one as the default.
test-blas: compile-plain build/blas.packages
	openmp=$$(ls -d /usr/lib/*/openblas-openmp) && \
	  LD_LIBRARY_PATH=$$openmp $(CTEST) --test-dir build/cpp/plain -R 'Blas|Threads|blas'
	cmake -GNinja -S cpp -B build/cpp/blis -DRPM_BLAS=$$(ls /usr/lib/*/blis-openmp/libblas.so.3) \
	  -DCMAKE_CXX_COMPILER_LAUNCHER=$$(command -v ccache)
	ninja -C build/cpp/blis -j$(JOBS)
	$(CTEST) --test-dir build/cpp/blis -R 'Blas|Threads|blas'

test-arm: build/base.packages build/cpp.packages build/arm.packages
	.ci/arm

# conda-forge's newest clang and FLINT.
test-clang: | build/base.packages build/cpp.packages
	.ci/conda flint cmake -GNinja -S cpp -B build/cpp/clang -DCMAKE_CXX_COMPILER=clang++ \
	  -DCMAKE_PREFIX_PATH=$(CURDIR)/.conda/flint -DCMAKE_CXX_FLAGS=-Werror -DRPM_PRECOMPILE=ON
	ninja -C build/cpp/clang -j$(JOBS)
	$(CTEST) --test-dir build/cpp/clang -j$(JOBS)

test-darwin: $(INSTALLED)
	.ci/conda flint
	.ci/darwin $(PLUGIN)

test-conda-package: conda-package
	.ci/try-conda-package

test-wheel: wheel
	.ci/try-wheel $(TESTS)

SDIST_SAGES ?= /usr/bin/sage passagemath
test-sdist: build/base.packages build/sage.packages
	.ci/sdist $(SDIST_SAGES)

test-package: compile-plain
	rm -rf build/package
	cmake --install build/cpp/plain --prefix build/package/prefix
	cmake -GNinja -S examples/cpp -B build/package/example \
	  -DCMAKE_PREFIX_PATH=$(CURDIR)/build/package/prefix
	ninja -C build/package/example
	$(CTEST) --test-dir build/package/example

# Set-up.

build/%.packages: .ci/packages
	.ci/packages $*
	@mkdir -p build && touch $@

# Without these, a build still finds or fetches CMake. Only the C++ tests cannot do without.
.conda/tools.stamp: .ci/conda
	-.ci/conda tools && touch $@

$(VENV)/ready.stamp: .ci/venv .ci/requirements/passagemath.txt .ci/requirements/common.txt | $(BASE)
	.ci/venv '$(SAGE)' $(VENV)
	@touch $@

.venv-lint/ready.stamp: .ci/requirements/lint.txt | build/base.packages
	python3 -m venv --clear .venv-lint
	.venv-lint/bin/python -m pip install -q --disable-pip-version-check -r $<
	@touch $@

$(INSTALLED): $(VENV)/ready.stamp .ci/install $(SOURCES) | $(BASE)
	.ci/install $(VENV)
	@touch $@

build/cpp/%/build.ninja: | $(CPP_TOOLS)
	cmake -GNinja -S cpp -B $(@D) -DRPM_SANITIZE=$(SANITIZE_$*) \
	  -DRPM_PRECOMPILE=$(if $(SANITIZE_$*),ON,OFF) \
	  -DCMAKE_CXX_COMPILER_LAUNCHER=$$(command -v ccache)

compile-%: build/cpp/%/build.ninja FORCE
	@ninja -C build/cpp/$* -j$(JOBS)
