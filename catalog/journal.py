"""Finished units of an unfinished command, kept under a catalogue's `work/` folder."""

import hashlib
import json
import shutil
import zlib
from functools import cache
from pathlib import Path
from typing import Any

import eczcs.enumerate
import eczcs.search
from eczcs.catalog.files import make_folder
from eczcs.core.errors import InputError


class FileJournal:
    """A file for each job and a line for each unit. A torn or altered line is not a result."""

    def __init__(self, catalog: Path, *command: object) -> None:
        self.folder = catalog / "work" / _digest(repr((_code(), *command)))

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

    def clear(self) -> None:
        """Forget the units, once the command's result is safely stored."""
        shutil.rmtree(self.folder, ignore_errors=True)

    def _path(self, name: str) -> Path:
        return self.folder / f"{_digest(name)}.log"


@cache
def _code() -> str:
    """A digest of the engines' source, as other code may cut the same job into other units."""
    folders = (Path(module.__path__[0]) for module in (eczcs.enumerate, eczcs.search))
    paths = (path for folder in folders for path in sorted(folder.rglob("*.py")))
    return _digest("".join(path.read_text(encoding="utf-8") for path in paths))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def _checksum(name: str, body: bytes) -> bytes:
    return b"%08x" % zlib.crc32(name.encode() + body)
