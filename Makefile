# Each target installs what it needs into .venv. `make PYTHON=python3.12 ...` chooses the interpreter.
IS_RECENT := import sys; sys.exit(sys.version_info < (3, 11))
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11 python3.14 python; do \
	$$p -c '$(IS_RECENT)' 2>/dev/null && echo $$p && break; done)
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lint install

demo: .venv/installed
	$(BIN)/stowcore demo

# The searches are compiled once here, not once in each test process.
test: install
	$(BIN)/python -c "from stowcore.search.evaluator import load_kernel; load_kernel()"
	$(BIN)/python -c "from stowplugins.generators.voyage_blocks import VoyageBlocks; VoyageBlocks().prepare(print)"
	$(BIN)/pytest -n 2 $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy plugins/example-line/src
	$(BIN)/lint-imports

install: .venv/installed-dev

.venv/installed: pyproject.toml | $(BIN)/pip
	$(PIP) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(PIP) --editable '.[dev]'
	@touch .venv/installed $@

$(BIN)/pip:
	@$(or $(PYTHON),false) -c '$(IS_RECENT)' || { echo "stowcore needs Python 3.11 or later; name one with PYTHON=..."; exit 1; }
	$(PYTHON) -m venv .venv
