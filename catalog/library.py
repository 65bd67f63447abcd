"""A user's catalogue laid over the atlas, with bounds passed between cells by the rules."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from pathlib import Path

from eczcs.catalog.entry import Entry
from eczcs.catalog.files import read_cells
from eczcs.catalog.records import Cell, Key, Record, check_consistent, fault
from eczcs.catalog.store import Location, Store
from eczcs.construct.planner import Planner
from eczcs.construct.recipe import Recipe, build, leaves
from eczcs.construct.transfer import implied_bound
from eczcs.core.bounds import Bound
from eczcs.core.errors import VerificationError
from eczcs.core.limits import check_size
from eczcs.core.verify import certify, verify

ATLAS = Path(__file__).with_name("atlas.json")
ATLAS_GRID = (range(1, 9), range(2, 9, 2), range(2, 65))
"""Its values of M, N and L."""


@cache
def atlas_cells() -> dict[Key, Cell]:
    return {cell.key: cell for cell in read_cells(ATLAS)}


class Library:
    """All that is known, as read when it was made, plus what it has been told since."""

    def __init__(self, folder: Location | None = None, *, atlas: bool = True) -> None:
        self._atlas = atlas_cells() if atlas else {}
        self.cells = dict(self._atlas)
        self._refuted: dict[tuple[int, int], dict[Key, Bound]] = defaultdict(dict)
        self._own_kernels = False
        for cell in self._atlas.values():
            self._note_bound(cell)
        for cell in Store(folder).heads() if folder is not None else []:
            self.learn(cell)

    def cell(self, key: Key) -> Cell:
        return self.cells.get(key) or Cell(key)

    def learn(self, cell: Cell) -> None:
        old = self.cell(cell.key)
        self.cells[cell.key] = old.joined(cell)
        self._note_bound(self.cells[cell.key])
        for kernel in _kernels(cell.key, self.cells[cell.key].families[len(old.families) :]):
            if str(kernel) in self._atlas_kernels:
                continue
            self._own_kernels = True
            if "_planner" in vars(self):
                self._planner.add(kernel)

    def promised(self, M: int, N: int, L: int) -> int:
        """The width that `entry` will reach at least, without building anything."""
        key = Key(2, M, N, L)
        return max(self.cell(key).lower, self.planned(M, N, L) if self._plans(key) else 0)

    def planned(self, M: int, N: int, L: int) -> int:
        """The width that the rules promise from all the kernels."""
        return self._planner.best(M, N, L).Z

    def upper(self, key: Key) -> Bound:
        """The least of the theorems, the cell's own searches, and those of the cells it reaches."""
        return min([self.cell(key).bound, *self._implied(key)], key=lambda bound: bound.Z)

    def entry(self, M: int, N: int, L: int, q: int = 2) -> Entry:
        """The best that is known. A width from outside the atlas is measured here and now."""
        check_size(M, N, L, q)
        key = Key(*map(int, (q, M, N, L)))
        upper, cell = self.upper(key), self.cell(key)
        record = cell.best
        if record and record not in self._atlas.get(key, Cell(key)).families:
            _recheck(key, record)
        entry = Entry(*key, 0, upper)
        if record and record["Z"]:
            entry = Entry(*key, record["Z"], upper, record["recipe"], record["source"])
        plan = self._planner.best(*key[1:]) if self._plans(key) else None
        if plan and plan.recipe and entry.lower < plan.Z:
            width = certify(build(plan.recipe), plan.Z)
            # A family that is wider than its rules promise is news to the planner.
            source = {"engine": "planner"} | ({"kernel": True} if width > plan.Z else {})
            entry = Entry(*key, width, upper, plan.recipe, source)
        check_consistent(key, entry.lower, upper)
        return entry

    def _plans(self, key: Key) -> bool:
        """The atlas holds already what its own kernels give."""
        return key.q == 2 and (self._own_kernels or key not in self._atlas)

    @cached_property
    def _atlas_kernels(self) -> set[str]:
        return {str(k) for key, cell in self._atlas.items() for k in _kernels(key, cell.families)}

    @cached_property
    def _planner(self) -> Planner:
        kernels = {
            str(kernel): kernel
            for key, cell in sorted(self.cells.items())
            for kernel in _kernels(key, cell.families)
        }
        return Planner(kernels.values())

    def _note_bound(self, cell: Cell) -> None:
        if cell.key.q == 2 and cell.upper and cell.upper.evidence != "theorem":
            self._refuted[cell.key.N, cell.key.L][cell.key] = cell.upper

    def _implied(self, key: Key) -> Iterator[Bound]:
        for (N, L), bounds in self._refuted.items() if key.q == 2 else ():
            if N % key.N or L % key.L:
                continue
            for other, bound in sorted(bounds.items()):
                if other != key and (implied := implied_bound(key[1:], other[1:], bound.Z)):
                    yield Bound(implied[0], bound.evidence, f"{implied[1]}; {bound.reason}")


def _kernels(key: Key, records: list[Record]) -> Iterator[Recipe]:
    for record in records if key.q == 2 else []:
        yield from leaves(record["recipe"])
        if record["source"].get("kernel"):
            yield record["recipe"]


def _recheck(key: Key, record: Record) -> None:
    report = verify(build(record["recipe"]))
    if wrong := fault(key, record, report.family, report.Z):
        raise VerificationError(
            f"record {record['id']} of cell {key} is wrong: {wrong}; run `eczcs catalog check`"
        )
