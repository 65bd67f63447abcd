"""Moving families into, between and out of catalogues."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from eczcs.catalog.check import STALE, catalog_files, cell_faults, check_catalog, contradictions
from eczcs.catalog.files import check_not_newer, read_cells, write_cells
from eczcs.catalog.library import Library
from eczcs.catalog.records import Cell, Key, Submission, leaders
from eczcs.catalog.store import Location, Store
from eczcs.construct.recipe import given
from eczcs.core.errors import InputError, VerificationError
from eczcs.core.family import Family

_MOST_FAULTS = 10


def add_families(
    families: Iterable[Family],
    catalog: Location = "eczcs-catalog",
    *,
    name: str | None = None,
    note: str | None = None,
) -> int:
    """Verify and store families, and return how many are new. `name` says where they are from.

    A binary one serves the constructions as a kernel, a ZCCS or CCC of width 0 too.
    """
    if not isinstance(name, str | None) or not isinstance(note, str | None):
        raise InputError("the name and the note must be text")
    source = {"engine": "import"} | {k: v for k, v in (("name", name), ("note", note)) if v}
    listed = list(families)
    entries = max((family.M * family.N * family.L for family in listed), default=1)
    submissions = (Submission(given(family, name), source) for family in listed)
    return Store(catalog).add(submissions, entries)


def merge_catalog(source: Location, catalog: Location = "eczcs-catalog") -> int:
    """Join a folder or an exported file into a catalogue, and return how many families are new.

    Nothing is written unless all of the source passes the check, and agrees with the catalogue.
    """
    store = Store(catalog)
    for _ in _cells(source):  # a damaged file is bad input, and not a failed check
        pass
    _refuse(source, [text for text in check_catalog(source).faults if not text.endswith(STALE)])
    summaries = [replace(cell, families=leaders(cell)) for cell in _cells(source)]
    _refuse(source, contradictions(Library(catalog), summaries))
    store.create()
    return sum(store.put(cell) for cell in _cells(source))


def export_catalog(
    path: Location, catalog: Location = "eczcs-catalog", *, best: bool = False
) -> int:
    """Write a catalogue as one JSON file, and return how many families it holds.

    With `best`, each cell has only its widest family and its kernels, as in the atlas.
    """
    store, target = Store(catalog), Path(path)
    everything = _cells(catalog)
    if store.folder.resolve() in target.resolve().parents:
        raise InputError(f"{path} is inside the catalogue: export to a file outside it")
    if target.is_file():
        check_not_newer(target)
    cells: dict[Key, Cell] = {}
    for cell in store.heads() if best else everything:
        _refuse(catalog, [f"cell {cell.key}: {text}" for text in cell_faults(cell)])
        cells[cell.key] = cells.get(cell.key, Cell(cell.key)).joined(cell)
    write_cells(target, (cells[key] for key in sorted(cells)))
    return sum(len(cell.families) for cell in cells.values())


def _cells(source: Location) -> Iterator[Cell]:
    return (cell for path in catalog_files(source) for cell in read_cells(path))


def _refuse(source: Location, faults: list[str]) -> None:
    if faults:
        listed = "\n".join(faults[:_MOST_FAULTS])
        raise VerificationError(f"{source} fails the check, so nothing is written:\n{listed}")
