PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: install demo test fuzz lint bench clean

# Without bytecode every command would start slowly, and an editable install writes none.
install: $(INSTALLED)
	@$(BIN)/python -m compileall -q src

$(INSTALLED): pyproject.toml $(shell find src/dragonet/parser/engines/native -name "*.[ch]")
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

demo: install
	mkdir -p build
	$(BIN)/dragonet build -O2 examples/primes.cb -o build/primes
	build/primes

# FULL=1 takes every case of the large data sets, and more random programs.
test: install
	DRAGONET_TEST_FULL=$(FULL) $(BIN)/pytest --quiet --numprocesses auto --dist worksteal

# Random programs and grammars, on all cores. FUZZ holds further arguments.
SECONDS ?= 60
fuzz: install
	$(BIN)/python -m tests.fuzz --seconds $(SECONDS) $(FUZZ)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# `make bench BENCHMARKS=parsing` runs one.
BENCHMARKS ?= parsing lark lexing tables yacc_and_lex generated_code heaps tiger mincaml targets compile_time loading editor
bench: install
	for name in $(BENCHMARKS); do $(BIN)/python -m benchmarks.$$name || exit; done

clean:
	rm -rf .venv build src/*.egg-info .*_cache .hypothesis
	find src -name '*.so' -delete
