PYTHON ?= python3
BIN := .venv/bin
# The report and the tests start thousands of interpreters.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: report test manual lint bench speed mutation least

report: .venv/installed
	$(BIN)/stringcheck report

# A worker writes no bytecode once it has started, so each would compile what it loads later.
test: .venv/installed
	$(BIN)/python -m compileall -q conformance/targets/worker asv_benchmarks
	$(BIN)/pytest -n auto --dist loadgroup -rfEs

# The examples on every page. `make test` runs those of the README and the walk-throughs.
manual: .venv/installed
	STRINGCHECK_THOROUGH=1 $(BIN)/pytest -n auto -rfEs tests/test_manual.py $(ARGS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/installed
	$(BIN)/pytest benchmarks $(ARGS)

speed: .venv/installed
	$(BIN)/python -m tools.speed $(ARGS)

mutation: .venv/installed
	$(BIN)/python -m tools.mutation $(ARGS)

# Every library adapter, and the tests that lean on a dependency, on the least declared versions.
LEAST := .venv/least
LEAST_TESTS ?= api benchmarks class cli compiled files kernel_cache known motifs released report \
	sheets language_c language_java language_javascript starter
least: .venv/installed
	$(BIN)/pip install --quiet uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LEAST)
	$(BIN)/uv pip install --python $(LEAST) --resolution lowest-direct --editable '.[fast,peers,cluster]' \
		"$$(grep -om1 'hatchling>=[0-9.]*' pyproject.toml)"
	$(BIN)/uv pip install --python $(LEAST) playwright pytest-xdist
	$(LEAST)/bin/python -m tools.adapters
	$(LEAST)/bin/pytest $(LEAST_TESTS:%=tests/test_%.py)

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "stringcheck needs Python 3.11 or later; try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python tools/install.py
	-$(BIN)/python -m tools.kernels
	touch $@
