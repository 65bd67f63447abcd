"""Compiled loops on disk, each under a digest of all the source that it may depend on.

numba's own cache looks only at the file that defines a loop, so it would keep the old code of a
function that the loop calls in another file. It also fails where it finds no folder to write to.

This needs private parts of numba. If a version lacks one, loops are compiled without the cache.
"""

import hashlib
import logging
import multiprocessing
import os
import pickle
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba

from eczcs.core.folders import in_home, in_temporary, writable
from eczcs.core.version import dependencies, digest, source_files

_faults: list[Exception] = []


@contextmanager
def _numba_as_known() -> Iterator[None]:
    """Give the cache up at its first fault. Workers leave the warning to their driver."""
    try:
        yield
    except Exception as fault:
        if not _faults and multiprocessing.current_process().name == "MainProcess":
            logging.getLogger("eczcs").warning(
                "eczcs: warning: compiled code cannot be cached with numba %s (%r), "
                "so each run compiles it again",
                numba.__version__,
                fault,
            )
        _faults.append(fault)


def cache_on_disk(loop: Any, function: Any) -> None:
    """Take the place of loading and saving in the loop's own cache, which does nothing."""
    with _numba_as_known():
        own, idle = LoopCache(function), loop._cache
        for name in ("load_overload", "save_overload"):
            getattr(idle, name)  # without it, numba would never call ours
            setattr(idle, name, getattr(own, name))


class LoopCache:
    """A file for each signature, named MODULE-STAMP-KEY. It is written whole or not at all."""

    def __init__(self, function: Any) -> None:
        self._function, self._module = function, function.__module__
        self._stamp = _stamp(self._module)

    def load_overload(self, *arguments: Any, **named: Any) -> Any:
        with _numba_as_known():
            return None if _faults else self._load(*arguments, **named)
        return None

    def save_overload(self, *arguments: Any, **named: Any) -> None:
        with _numba_as_known():
            if not _faults:
                self._save(*arguments, **named)

    def _load(self, sig: Any, target_context: Any) -> Any:
        from numba.core.compiler import CompileResult
        from numba.core.runtime.nrt import rtsys

        # numba's own cache would first import all that compiling needs, which takes 0.3 s.
        rtsys.initialize(target_context)
        if path := self._path(sig, target_context.codegen()):
            with suppress(OSError):
                data = path.read_bytes()
                if data[:32] == hashlib.sha256(data[32:]).digest():
                    return CompileResult._rebuild(target_context, *pickle.loads(data[32:]))
        return None

    def _save(self, sig: Any, cres: Any) -> None:
        path = self._path(sig, cres.codegen)
        if path is None or cres.library.has_dynamic_globals:  # those are this process's addresses
            return
        data = _dumps(cres._reduce())
        draft = path.with_suffix(f".{uuid.uuid4().hex[:8]}")
        with suppress(OSError):  # a full disk costs only the time to compile again
            try:
                draft.write_bytes(hashlib.sha256(data).digest() + data)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)
            self._sweep(path.parent)

    def _path(self, signature: Any, codegen: Any) -> Path | None:
        function, folder = self._function, _folder()
        closure = _dumps([cell.cell_contents for cell in function.__closure__ or ()])
        where = function.__qualname__, function.__code__.co_firstlineno
        key = _short(where, closure, signature, codegen.magic_tuple())
        return folder / f"{self._module}-{self._stamp}-{key}.loop" if folder else None

    def _sweep(self, folder: Path) -> None:
        """Remove what this module's earlier source left, and what modules that are gone left."""
        for path in folder.glob("eczcs*-*-*"):
            module, stamp = path.name.split("-")[:2]
            if module not in source_files() or (module == self._module and stamp != self._stamp):
                path.unlink(missing_ok=True)


def _dumps(value: Any) -> bytes:
    from numba.core.serialize import dumps

    return bytes(dumps(value))


def _short(*facts: Any) -> str:
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:20]


@cache
def _stamp(module: str) -> str:
    return _short(digest(dependencies(module)), numba.__version__, sys.version)


@cache
def _folder() -> Path | None:
    """The first folder that can be written. Outside the install, each install has its own."""
    inside = Path(__file__).with_name("__pycache__") / "loops"
    name = f"loops-{_short(inside)}"
    if (chosen := os.environ.get("NUMBA_CACHE_DIR")) and writable(Path(chosen, name)):
        return Path(chosen, name).absolute()
    if writable(inside):
        return inside
    return in_home("XDG_CACHE_HOME", ".cache", f"eczcs/{name}") or in_temporary(name)
