"""One catalogue file: checked against the schema when read, replaced atomically when written."""

import json
import os
import re
import uuid
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

import fastjsonschema

from eczcs.catalog.store.fields import facts_of, fields_of
from eczcs.catalog.store.records import Facts
from eczcs.core.cell import Cell
from eczcs.core.errors import InputError
from eczcs.core.limits import MAX_FILE_BYTES
from eczcs.formats.jsontext import load_json

FORMAT = 2
NEWEST_FORMAT = 3
"""Of a file that holds a search for a related kind, so that older versions decline it."""
SCHEMA = Path(__file__).with_name("schema.json")

_inline = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ": ")).encode


def read_facts(path: Path) -> list[Facts]:
    """The cells of a file. One that is damaged or from a newer format raises, naming itself."""
    document = _load(path)
    _check_version(path, document)
    if document == {"format": FORMAT, "cells": []}:  # a folder's marker: spare it the validator
        return []
    try:
        _validator()(document)
        return [facts_of(fields, document["format"]) for fields in document["cells"]]
    except (fastjsonschema.JsonSchemaException, InputError) as error:
        raise InputError(f"{path} is damaged, or is no catalogue file: {error!s:.200}") from None


def format_of(path: Path) -> int:
    """The format of a file that `read_facts` accepts."""
    return int(_load(path)["format"])


def check_not_newer(path: Path) -> None:
    """Raise if a file that is about to be replaced is a catalogue of a newer format."""
    try:
        document = _load(path)
    except InputError:
        return
    _check_version(path, document)


def write_facts(path: Path, held: Iterable[Facts]) -> None:
    cells = list(held)
    version = NEWEST_FORMAT if any(facts.related for facts in cells) else FORMAT
    text = f'{{"format": {version}, "cells": [{",".join(map(_lines, cells))}\n]}}\n'
    # A lone surrogate cannot be saved as UTF-8; its backslash form is JSON's own escape.
    data = text.encode(errors="backslashreplace")
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"{path} would have {len(data):,} bytes, and no more than {MAX_FILE_BYTES:,} are read"
        )
    write_atomically(path, data)


def write_atomically(path: Path, data: bytes) -> None:
    """After a crash or a failed write, the path holds what it held before or all of `data`."""
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if draft.exists():
            draft.unlink()


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {error.strerror}") from None


def _load(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            return load_json(file.read(min(path.stat().st_size, MAX_FILE_BYTES) + 1), str(path))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None


def _check_version(path: Path, document: Any) -> None:
    version = document.get("format") if isinstance(document, dict) else None
    if isinstance(version, int) and version > NEWEST_FORMAT:
        raise InputError(
            f"{path} is in catalogue format {version}, and this eczcs reads formats up to "
            f"{NEWEST_FORMAT}: upgrade eczcs"
        )


@cache
def _validator() -> Callable[[Any], Any]:
    validate: Callable[[Any], Any] = fastjsonschema.compile(
        load_json(SCHEMA.read_bytes(), "schema")
    )
    return validate


def _lines(facts: Facts) -> str:
    """A line for the cell, and one for each of its records."""
    records = ",".join(f"\n {_inline(record)}" for record in facts.families)
    return f'\n{_inline(fields_of(facts))[:-1]},"families": [{records}]}}'


def shipped_widths(path: Path, is_wanted: Callable[[Cell], bool]) -> Iterator[tuple[Cell, int]]:
    """Of some cells of an atlas, unchecked. `_lines` starts each cell's line with q, M, N and L."""
    number, decoder = re.compile(r"\d+"), json.JSONDecoder()
    for text in path.read_text("utf-8").split("\n{")[1:]:
        cell = Cell(*map(int, number.findall(text[: text.index(",", text.index('"L"'))])))
        if is_wanted(cell):
            records = decoder.raw_decode("{" + text)[0]["families"]
            yield cell, max((one["Z"] for one in records), default=0)
