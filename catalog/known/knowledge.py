"""What is stored, with what the rules make of it: wider families, and bounds for other cells."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from eczcs.catalog.known.entry import Entry
from eczcs.catalog.known.stored import Holdings
from eczcs.catalog.shipped.atlas import (
    ATLAS,
    ATLAS_GRID,
    atlas_facts,
    atlas_grid,
    in_grid,
    quaternary_facts,
)
from eczcs.catalog.store.folder import Location
from eczcs.catalog.store.records import Facts, check_consistent, recheck
from eczcs.catalog.store.refutations import SEARCHED_ALPHABETS, passed, passed_between, shown
from eczcs.construct.kinds import PLANNED_AS, SZCCS, ZCCS, ZCZ
from eczcs.construct.planner import Planner
from eczcs.construct.recipe import Recipe, build
from eczcs.construct.steps import written_over
from eczcs.core.bounds import Bound, proved_bound
from eczcs.core.cell import Cell
from eczcs.core.errors import VerificationError
from eczcs.core.kinds import KindName, kind_of
from eczcs.core.limits import check_size
from eczcs.core.verify import certify

__all__ = ["ATLAS", "ATLAS_GRID", "Knowledge", "atlas_facts", "atlas_grid"]


class _Made(NamedTuple):
    Z: int
    recipe: Recipe | None
    source: dict[str, Any]


class Knowledge(Holdings):
    """All that is known.

    The atlases hold what the rules make of their own kernels, so their cells are planned only
    once there are other kernels, or with `replan`.
    """

    def __init__(
        self, folder: Location | None = None, *, atlas: bool = True, replan: bool = False
    ) -> None:
        super().__init__(folder, {2: atlas_facts, 4: quaternary_facts} if atlas else {})
        self._replan = replan
        self._checked: set[tuple[Cell, KindName]] = set()

    def planner(self, q: int = 2) -> Planner:
        """The planner for q, with every stored kernel over a divisor of q."""
        return self._planners.over(q)

    def planned(self, M: int, N: int, L: int, q: int = 2) -> int:
        """The width that the rules promise from all the kernels."""
        return self.planner(q).width(M, N, L)

    def promised(self, M: int, N: int, L: int, q: int = 2) -> int:
        """The width that `entry` will reach at least, without building anything."""
        parts = self._within(Cell(q, M, N, L))
        planned = (self.planned(M, N, L, part.q) for part in parts if self._plans(part, q))
        return max([*(self.facts(part).lower for part in parts), *planned])

    def upper(self, cell: Cell, kind: KindName = "eczcs", *, unconfirmed: bool = True) -> Bound:
        """The least of the theorems, the cell's own searches, and those of the cells it reaches."""
        theorem = self.facts(cell).about(kind).theorem
        passing = self._passed_to(cell) if kind == "eczcs" else self._passed_as(kind, cell)
        return shown(theorem, [one for one in passing if one.confirmed or unconfirmed])

    def entry(self, M: int, N: int, L: int, q: int = 2, kind: str = "eczcs") -> Entry:
        """The best that is known. A width from outside the atlas is measured here and now."""
        check_size(M, N, L, q)
        cell, kind = Cell(*map(int, (q, M, N, L))), kind_of(kind, N)
        if cell in self._damaged:
            raise self._damaged[cell]
        Z, recipe, source = self._widest(cell) if kind == "eczcs" else self._widest_as(kind, cell)
        if (upper := self.upper(cell, kind)).Z < Z:
            upper = self.upper(cell, kind, unconfirmed=False)
        check_consistent(cell, Z, upper, kind)
        return Entry(*cell, Z, upper, recipe, source, self.searched(cell, kind), kind=kind)

    def stored_at(
        self, cell: Cell, Z: int, kind: KindName
    ) -> Iterator[tuple[Recipe, dict[str, Any]]]:
        """The recipe and source of each stored family of this width that counts in the cell.

        A record has its width as an E-CZCS, so for another kind every one is given.
        """
        for part in self._within(cell):
            for record in self.families(part):
                _, recipe, source = _over(cell.q, part, Z, record["recipe"], record["source"])
                if recipe and (record["Z"] == Z or kind != "eczcs"):
                    yield recipe, source

    def contradiction(self, cell: Cell, bound: Bound, kind: KindName = "eczcs") -> str | None:
        """Words for a verified family that shows a bound on the cell to be false, if one is known.

        It may be stored or planned, and in any cell that the bound would pass to.
        """
        self._open(cell.q)
        if kind != "eczcs":  # the planner reaches this cell from each that the bound passes to
            Z = self._widest_as(kind, cell).Z
            return f"a verified family of width {Z} is known in it" if Z > bound.Z else None
        near = {other for other in self.held if cell.N * cell.L % (other.N * other.L) == 0}
        for other in [cell, *sorted(near - {cell})]:
            limit = passed(bound, cell, other) if other.q in SEARCHED_ALPHABETS else None
            planned = self.promised(*cell[1:], cell.q) if other == cell else 0
            if limit and max(planned, self.facts(other).lower) > limit.Z:
                with suppress(VerificationError):  # a wrong record shows nothing
                    if (Z := self._widest(other).Z) > limit.Z:
                        how = "" if other == cell else f", to which it passes as {limit.Z}"
                        return f"a verified family of width {Z} is known in the cell {other}{how}"
        return None

    def drop_false_bounds(self, cells: set[Cell] | None = None) -> None:
        """Leave out the catalogue's bounds that a known family exceeds. Each is checked once."""
        for cell in sorted(self._unchecked if cells is None else self._unchecked & cells):
            self._unchecked.remove(cell)
            for bound in self.held[cell].searches:
                if family := self.contradiction(cell, bound):
                    self._leave_out(cell, bound, family)
                    break

    def drop_false_related(self, cells: Iterable[Cell] | None = None) -> None:
        """`drop_false_bounds` for the related kinds."""
        for cell in list(self.held if cells is None else cells):
            for kind, facts in self.held[cell].related.items():
                for bound in () if (cell, kind) in self._checked else facts.searches:
                    if family := self.contradiction(cell, bound, kind):
                        self._leave_out_related(facts, bound, family)
                        break
                self._checked.add((cell, kind))

    def _passed_as(self, kind: KindName, cell: Cell) -> list[Bound]:
        """Bounds from the searches for related kinds. The cell's own come first."""
        near = self._related.get((cell.N, cell.L), ())
        sources = [one for one in near if one.M <= cell.M and one.q % cell.q == 0]
        self.drop_false_related(sources)
        held = [facts for source in sources for facts in self.held[source].related.values()]
        held.sort(key=lambda one: (one.cell != cell, one.kind != kind, one.cell, one.kind))
        bounds = (passed_between(b, f.cell, f.kind, cell, kind) for f in held for b in f.searches)
        return list(filter(None, bounds))

    def _passed_to(self, cell: Cell) -> Iterator[Bound]:
        """The cell's own searches come first."""
        if cell.q not in SEARCHED_ALPHABETS:
            return
        places = (at for at in self._refuted if at % (cell.N * cell.L) == 0)
        sources = {one for at in places for one in self._refuted[at] if one.q % cell.q == 0}
        self.drop_false_bounds(sources)
        for source in sorted(sources, key=lambda source: (source != cell, source)):
            yield from filter(None, (passed(b, source, cell) for b in self.held[source].searches))

    def _within(self, cell: Cell) -> list[Cell]:
        """The cell, and the same shape over each smaller alphabet whose families count in it."""
        self._open(cell.q)
        alphabets = sorted({cell.q, *SEARCHED_ALPHABETS, *self._alphabets}, reverse=True)
        return [cell._replace(q=q) for q in alphabets if cell.q % q == 0]

    def _plans(self, cell: Cell, q: int) -> bool:
        """Whether the planner could gain in this cell, on behalf of the alphabet q."""
        if cell.q != q and cell.q not in SEARCHED_ALPHABETS:
            return False
        if self._replan or cell not in self._shipped or not in_grid(cell):
            return True
        return self._planners.has_own_kernels(cell.q)

    def _widest(self, cell: Cell) -> _Made:
        best = _Made(0, None, {})
        for part in self._within(cell):
            if record := self.facts(part).best:
                if record not in self._shipped.get(part, Facts(part)).families:
                    recheck(part, record)
                if record["Z"] > best.Z:
                    best = _over(cell.q, part, record["Z"], record["recipe"], record["source"])
        for part in self._within(cell):
            if not self._plans(part, cell.q):
                continue
            plan = self.planner(part.q).best(*cell[1:])
            # Over a smaller alphabet it is built all the same, as it may measure wider.
            if plan.recipe and (best.Z if part == cell else self.facts(part).lower) < plan.Z:
                width = certify(build(plan.recipe), plan.Z)
                # A family that is wider than its rules promise is news to the planner.
                source = {"engine": "planner"} | ({"kernel": True} if width > plan.Z else {})
                if width > best.Z:
                    best = _over(cell.q, part, width, plan.recipe, source)
        return best

    def _widest_as(self, kind: KindName, cell: Cell) -> _Made:
        """The widest as measured, of the stored families, the plans and the widest E-CZCS."""
        best = _Made(0, None, {})
        if kind == "mocs":
            if proved_bound(*cell[1:], cell.q, kind).Z:
                zccs = self._widest_as("zccs", cell)
                return zccs if zccs.Z == cell.L else best
            return best
        offers = []
        for part in self._within(cell):
            stored = self.facts(part).families
            offers += [_over(cell.q, part, 0, one["recipe"], one["source"]) for one in stored]
            if part == cell or part.q in SEARCHED_ALPHABETS:
                offers += self._plans_as(kind, part, cell.q)
        offers.append(self._widest(cell)._replace(Z=0))
        for promised, recipe, source in offers:
            if recipe and (width := certify(build(recipe), promised, kind)) > best.Z:
                best = _Made(width, recipe, source)
        return best

    def _plans_as(self, kind: KindName, cell: Cell, q: int) -> Iterator[_Made]:
        """A plan for a ZCCS may be the widest SZCCS too, and the other way round."""
        own = PLANNED_AS[kind]
        for planned in (own,) if own == ZCZ else dict.fromkeys((own, ZCCS, SZCCS)):
            Z, recipe = self.planner(cell.q).best_as(planned, *cell[1:])
            if recipe:
                yield _over(q, cell, Z * (planned == own), recipe, {"engine": "planner"})


def _over(q: int, cell: Cell, Z: int, recipe: Recipe, source: dict[str, Any]) -> _Made:
    """A family of the cell, as one over q."""
    if q == cell.q:
        return _Made(Z, recipe, source)
    return _Made(Z, written_over(q, recipe), {"engine": "planner"})
