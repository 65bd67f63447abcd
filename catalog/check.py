"""Rebuilding and re-verifying a whole catalogue."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import prod
from pathlib import Path

from eczcs.catalog.files import read_cells
from eczcs.catalog.library import ATLAS, Library
from eczcs.catalog.records import Cell, Key, Record, check_consistent, fault, in_batches, leaders
from eczcs.catalog.store import Location, Store
from eczcs.construct.recipe import build
from eczcs.core.bounds import proved_bound
from eczcs.core.errors import InputError, VerificationError
from eczcs.core.verify import verify_all

STALE = "merging the catalogue into itself mends that"


@dataclass
class Audit:
    """What a check read, and each fault that it found."""

    cells: int = 0
    families: int = 0
    faults: list[str] = field(default_factory=list)


def catalog_files(source: Location) -> Iterator[Path]:
    """The files of a catalogue folder, or the one file of an exported catalogue."""
    if Path(source).is_file():
        return iter([Path(source)])
    if not any(Store(source).files()):
        raise InputError(f"there is no catalogue at {source}")
    return Store(source).files()


def check_catalog(source: Location | None = None) -> Audit:
    """Check a catalogue folder or an exported file; with no source, the atlas.

    Every family is rebuilt and measured. Every upper bound is compared with the theorems, and
    with the families of the catalogue, the atlas and the constructions.
    """
    audit = Audit()
    summaries: dict[Key, list[tuple[Path, Cell]]] = defaultdict(list)
    for path in catalog_files(ATLAS if source is None else source):
        try:
            cells = read_cells(path)
            Store.check_place(path, cells)
        except InputError as error:
            audit.faults.append(str(error))
            continue
        for cell in cells:
            audit.families += len(cell.families)
            faults = list(cell_faults(cell))
            audit.faults += [f"{path}: cell {cell.key}: {text}" for text in faults]
            if not faults:
                summaries[cell.key].append((path, replace(cell, families=leaders(cell))))
    audit.cells = len(summaries)
    for (head, first), *pages in summaries.values():
        audit.faults += [
            f"{page} holds a wider family than {head}; {STALE}"
            for page, cell in pages
            if cell.lower > first.lower and page.parent == head.with_suffix("")
        ]
    known = [cell for parts in summaries.values() for _, cell in parts]
    audit.faults += contradictions(Library(), known)
    return audit


def cell_faults(cell: Cell) -> Iterator[str]:
    """What is wrong within one cell of one file."""
    q, M, N, L = cell.key
    proved = proved_bound(M, N, L, q).Z
    if cell.upper and proved > cell.upper.Z:
        if cell.upper.evidence == "theorem":
            yield f"its upper bound {cell.upper.Z} cites a theorem, and the theorems give {proved}"
        elif q > 2:
            yield f"its upper bound {cell.upper.Z} cites a search, and searches are binary"
    for records in in_batches(cell.families, prod(cell.key[1:])):
        yield from _record_faults(cell.key, records)


def contradictions(library: Library, cells: list[Cell]) -> list[str]:
    """Tell the library of verified cells, and list the bounds that a known family exceeds."""
    faults = []
    for cell in cells:
        try:
            library.learn(cell)
        except VerificationError as error:
            faults.append(str(error))
    for key, cell in library.cells.items():
        if key.q == 2 and cell.bound.evidence != "theorem":
            try:
                check_consistent(key, library.planned(*key[1:]), cell.bound)
            except VerificationError as error:
                faults.append(str(error))
    return faults


def _record_faults(key: Key, records: list[Record]) -> Iterator[str]:
    built = []
    for record in records:
        try:
            family = build(record["recipe"])
            if (family.q, *family.shape) != key:
                raise InputError(f"it builds a {Key(family.q, *family.shape)} family")
            built.append((record, family))
        except InputError as error:
            yield f"record {record['id']}: {error}"
    for (record, family), report in zip(built, verify_all(f for _, f in built), strict=True):
        if wrong := fault(key, record, family, report.Z):
            yield f"record {record['id']}: {wrong}"
