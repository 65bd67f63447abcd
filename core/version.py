"""Which code this is: the release's number, and digests of the source itself."""

import ast
import hashlib
import os
import re
import sys
import time
from collections.abc import Iterable
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

from eczcs.core import LOADED

VERSION = "0.1.0"
__version__ = VERSION
_IMPORT = re.compile(rb"(?m)^ *((?:from [\w.]+ )?import (?:\([^)]*\)|[\w., *]+(?=#|\r?$)))")
"""Parsing only these statements saves a fifth of a short search's time."""


@cache
def source_digest() -> str:
    """A digest of all the package's source, which is the same wherever that is installed."""
    return digest(source_files())


@cache
def source_files() -> dict[str, Path]:
    """Every module of the package by its dotted name. Nothing is imported."""
    found = {}
    folders = [("eczcs", sys.modules["eczcs"].__path__[0])]
    for package, folder in folders:
        for entry in os.scandir(folder):
            stem, suffix = os.path.splitext(entry.name)
            if suffix == ".py" and stem.isidentifier():
                found[package if stem == "__init__" else f"{package}.{stem}"] = Path(entry)
            elif entry.is_dir() and os.path.isfile(f"{entry.path}/__init__.py"):
                folders.append((f"{package}.{entry.name}", entry.path))
    return found


def digest(modules: Iterable[str]) -> str:
    """A digest of some modules' names and source, whatever the system's line ends.

    If one of them was edited under this process, nobody knows which version it runs. The digest
    then matches no other.
    """
    whole = hashlib.sha256()
    for module in sorted(modules):
        path = source_files()[module]
        source = path.read_bytes().replace(b"\r\n", b"\n")
        if module in sys.modules and LOADED < path.stat().st_mtime <= time.time():
            source = os.urandom(16)
        whole.update(module.encode() + hashlib.sha256(source).digest())
    return whole.hexdigest()[:20]


def dependencies(module: str) -> set[str]:
    """A module and all those of the package that it imports, directly or through others."""
    found = [module]
    for name in found:
        found.extend(_imports(name).difference(found))
    return set(found)


@cache
def _imports(module: str) -> set[str]:
    files = source_files()
    package = module if files[module].stem == "__init__" else module.rpartition(".")[0]
    names: set[str] = set()
    for node in ast.parse(b"\n".join(_IMPORT.findall(files[module].read_bytes()))).body:
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), package)
            names.update([home], (f"{home}.{alias.name}" for alias in node.names))
    return names & files.keys()
