# Shortcuts over CMake. Plain `make` leaves an optimised build/viaduct.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
SHARED ?= ../shared
C_FILES = $(shell find include src tests examples bench -name '*.[ch]')
CTEST = ctest --output-on-failure --no-tests=error -j $(JOBS)
MAKEFLAGS += --no-print-directory

.PHONY: all demo test sanitize fuzz lint format bench package clean

all:
	@cmake -S . -B build --log-level=WARNING >/dev/null
	@cmake --build build -j $(JOBS) --target viaduct viaduct_shared

demo:
	@scripts/setup build
	@$(MAKE) all
	build/viaduct prove examples/two-phase/TwoPhase.tla --plan examples/two-phase/TwoPhase.plan

test:
	@scripts/setup build test
	cmake -S . -B build -DVIADUCT_TESTS=ON
	cmake --build build -j $(JOBS)
	cd build && $(CTEST)
	@scripts/list-skipped build

sanitize:
	@scripts/setup build test
	cmake -S . -B build-sanitize -DVIADUCT_TESTS=ON -DVIADUCT_SANITIZE=ON
	cmake --build build-sanitize -j $(JOBS)
	cd build-sanitize && $(CTEST)
	@scripts/list-skipped build-sanitize

lint:
	@scripts/setup build test lint
	cmake -S . -B build -DVIADUCT_TESTS=ON
	@echo clang-format && clang-format --dry-run --Werror $(C_FILES)
	@echo clang-tidy && printf '%s\n' $(filter %.c,$(C_FILES)) | \
	  xargs -P $(JOBS) -n 8 clang-tidy -p build --quiet --extra-arg=-fno-caret-diagnostics
	mypy --strict bench

format:
	@clang-format -i $(C_FILES)

# ENDIVE, if given, is the folder of an installed Endive; see docs/benchmarks.md.
bench: all
	python3 bench/tables.py --shared $(SHARED) $(if $(ENDIVE),--endive $(ENDIVE))

package:
	@scripts/setup build package
	@$(MAKE) all
	cd build && cpack -G DEB

clean:
	rm -rf build build-sanitize

# Needs clang and libclang-rt-dev.
fuzz:
	CC=clang cmake -S tests/fuzz -B build/fuzz
	cmake --build build/fuzz -j $(JOBS)
	mkdir -p build/fuzz/corpus
	for target in module config plan pluscal; do \
	  build/fuzz/fuzz_$$target -max_total_time=60 -max_len=3000 build/fuzz/corpus \
	    tests/fuzz/seeds tests/cases || exit 1; \
	done
