"""Finished units of an unfinished command, kept under a catalogue's `work/` folder."""

import errno
import hashlib
import json
import shutil
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from eczcs.catalog.store.files import make_folder
from eczcs.catalog.store.folder import warn
from eczcs.core.errors import InputError
from eczcs.core.version import source_digest

_SPARE_BYTES = 2**27
"""Arrays leave this much of the disk free, for the units and for the result."""


class FileJournal:
    """A file for each job and a line for each unit. A torn or altered line is not a result."""

    def __init__(self, catalog: Path, *command: object) -> None:
        # Other code may cut the same job into other units, or have mended a fault in them.
        self.folder = catalog / "work" / _digest(repr((source_digest(), *command)))

    def load(self, name: str) -> dict[int, Any]:
        path = self._path(name)
        if not path.exists():
            return {}
        lines = (line.partition(b" ") for line in path.read_bytes().splitlines())
        return dict(json.loads(body) for check, _, body in lines if check == _checksum(name, body))

    def save(self, name: str, index: int, result: Any) -> None:
        body = json.dumps([index, result], separators=(",", ":")).encode()
        make_folder(self.folder)
        try:
            with self._path(name).open("ab") as file:
                # The newline comes first, so that it ends any line that a crash cut short.
                file.write(b"\n" + _checksum(name, body) + b" " + body)
        except OSError as error:
            raise InputError(f"cannot write in {self.folder}: {error.strerror}") from None

    def load_arrays(self, name: str) -> list[Any]:
        """None of them, if their file is missing or fails its checksums."""
        from zipfile import BadZipFile

        import numpy as np

        try:
            with self._path(name).with_suffix(".npz").open("rb") as file, np.load(file) as arrays:
                return list(arrays.values())
        except (OSError, ValueError, EOFError, BadZipFile, RuntimeError):
            return []

    def save_arrays(self, name: str, arrays: Sequence[Any]) -> None:
        """In place of the job's earlier ones. Without room for them it warns, and those stay."""
        import numpy as np

        path, draft = (self._path(name).with_suffix(suffix) for suffix in (".npz", ".tmp"))
        size = sum(array.nbytes for array in arrays)
        try:
            if not arrays:
                path.unlink(missing_ok=True)
                return
            make_folder(self.folder)
            if shutil.disk_usage(self.folder).free < size + _SPARE_BYTES:
                raise OSError(errno.ENOSPC, "too little space is left on its disk")
            with draft.open("wb") as file:
                np.savez(file, *arrays)
            draft.replace(path)
        except OSError as error:
            warn(
                f"cannot save a table of {size / 1e6:,.0f} MB in {self.folder}: {error.strerror}; "
                "the search goes on, but a stop would lose its newer points"
            )
        finally:
            with suppress(OSError):
                draft.unlink()

    def trim_arrays(self, room: int) -> None:
        """Keep those of the latest jobs, as far as they fit into so many bytes."""
        with suppress(OSError):
            for path in sorted(self.folder.glob("*.npz"), key=lambda one: -one.stat().st_mtime_ns):
                if (room := room - path.stat().st_size) < 0:
                    path.unlink()

    def clear(self) -> None:
        """Forget the units, once the command's result is safely stored."""
        shutil.rmtree(self.folder, ignore_errors=True)

    def _path(self, name: str) -> Path:
        return self.folder / f"{_digest(name)}.log"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def _checksum(name: str, body: bytes) -> bytes:
    return b"%08x" % zlib.crc32(name.encode() + body)
