PYTHON ?= python3
BIN := .venv/bin
FOLDERS := $(shell find app catalog construct core docs/results enumerate formats gsm search -type d ! -name __pycache__)
FILES := $(sort $(foreach kind,py pyi json bib html css js md,$(wildcard $(FOLDERS:%=%/*.$(kind)))))

# Each worker takes a run of tests, so that the two do not compile and prepare the same things.
PYTEST := $(BIN)/python -m pytest -q -n auto --dist worksteal
# Without bytecode, each command that a test starts would compile the package again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install run test test-slow lint notebooks FORCE

install: .venv/.installed

run: .venv/.installed
	$(BIN)/eczcs survey --fresh --M 1,2,4 --N 2,4 --L 2..24 --total-time 50 --format grid

test: .venv/.extra-test .venv/.installed
	$(PYTEST) -m "not slow"

test-slow: .venv/.extra-test .venv/.installed
	$(PYTEST) -m slow

lint: .venv/.extra-test .venv/.extra-lint .venv/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

notebooks: .venv/.extra-test .venv/.installed
	$(BIN)/python notebooks/refresh.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

# In its strict mode setuptools lays the folders out as one package, which editors and type
# checkers can follow. It has to do so again when a file is added or removed.
INSTALL := $(BIN)/python -m pip install -q --config-settings editable_mode=strict -e

.venv/.files: FORCE | $(BIN)/python
	@echo $(FILES) | cmp -s - $@ || echo $(FILES) > $@

.venv/.installed: pyproject.toml .venv/.files
	$(INSTALL) .
	touch $@

.venv/.extra-%: pyproject.toml | .venv/.files
	$(INSTALL) ".[$*]"
	touch $@ .venv/.installed
