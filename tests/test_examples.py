"""Docstring examples and notebooks run as written."""

import doctest
import importlib
import pkgutil
from pathlib import Path

import nbclient
import nbformat
import pytest

import eczcs

ROOT = Path(__file__).parents[1]
PACKAGES = ["", *(f".{path.parent.name}" for path in ROOT.glob("*/__init__.py"))]


def test_docstring_examples():
    attempted = 0
    for name in {f"eczcs{package}" for package in PACKAGES} - {"eczcs.app"}:
        for found in pkgutil.walk_packages(importlib.import_module(name).__path__, f"{name}."):
            results = doctest.testmod(
                importlib.import_module(found.name), extraglobs={"Family": eczcs.Family}
            )
            assert not results.failed, found.name
            attempted += results.attempted
    assert attempted > 20


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_notebook(path):
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    nbclient.NotebookClient(notebook, timeout=300, kernel_name="python3").execute()
    assert any(cell.get("outputs") for cell in notebook.cells)


def test_the_python_manual():
    results = doctest.testfile(
        str(ROOT / "docs/python.md"), module_relative=False, encoding="utf-8"
    )
    assert results.attempted > 10
    assert not results.failed
