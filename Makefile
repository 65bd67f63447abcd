PYTHON ?= python3
BIN := .venv/bin
PACKAGES := catalog construct core enumerate formats gsm search

.PHONY: install run test lint

install: .venv/.installed

run: .venv/.installed
	$(BIN)/eczcs survey --fresh --M 1,2,4 --N 2,4 --L 2..24 --total-time 50

test: .venv/.installed-test
	$(BIN)/python -m pytest -q -n auto

# mypy cannot follow the folder-to-package mapping, so it reads a tree of links.
lint: .venv/.installed-test .venv/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	tree=$$(mktemp -d) && trap 'rm -rf "$$tree"' EXIT && mkdir "$$tree/eczcs" && \
	ln -s "$(CURDIR)"/app/* $(PACKAGES:%="$(CURDIR)"/%) "$$tree/eczcs" && \
	MYPYPATH="$$tree" $(BIN)/mypy -p eczcs

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@
