PYTHON ?= python3
BIN := .venv/bin
# The report and the tests start thousands of interpreters.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: report test lint bench mutation

report: .venv/installed
	$(BIN)/stringcheck report

test: .venv/installed
	$(BIN)/pytest -n auto --dist loadgroup

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/installed
	$(BIN)/pytest benchmarks $(ARGS)

mutation: .venv/installed
	$(BIN)/python -m tools.mutation $(ARGS)

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "stringcheck needs Python 3.11 or later; try make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python tools/install.py
	touch $@
