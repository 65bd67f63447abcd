"""The series that give a cell's width.

The planner takes seconds to start, so an ingredient is first looked for in the few stored
families that are likely to hold it.
"""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from math import prod
from typing import NamedTuple

from eczcs.catalog.known.planners import Planners
from eczcs.catalog.series.solving import letters, solutions
from eczcs.catalog.shipped.atlas import atlas_facts, quaternary_facts
from eczcs.catalog.store.records import Facts
from eczcs.construct.kernels import Kernels
from eczcs.construct.kinds import BASE, ECZCS, TURYN, ZCCS
from eczcs.construct.recipe import Recipe, cell_of, leaves
from eczcs.construct.rules import SERIES
from eczcs.construct.series import Need
from eczcs.core.bounds import proved_bound
from eczcs.core.cell import Cell

_LARGE = 2**13
"""Entries. To take a larger family apart costs more than the rest of a look-up."""


class Membership(NamedTuple):
    """A series, and the values of its letters that give a cell and its width."""

    parameters: str
    condition: str
    values: dict[str, int]


def memberships(cell: Cell, Z: int, recipe: Recipe) -> list[Membership]:
    """An ingredient must follow from the atlas, or be a part of the cell's own recipe."""
    found: dict[str, Membership] = {}
    for series in SERIES:
        for width, values in solutions(series, cell):
            needs = series.needs(values)
            if (
                width != Z
                or series.parameters in found
                or any(_ruled_out(n, cell.q) for n in needs)
            ):
                continue
            if all(_is_shipped(n, cell.q) or _is_part(n, _holders(n, recipe)) for n in needs):
                found[series.parameters] = Membership(
                    series.parameters, series.condition, letters(values)
                )
    return list(found.values())


def _ruled_out(need: Need, q: int) -> bool:
    """Theorem 2 would make too wide a family of it."""
    kind, M, N, L, _ = need
    if kind != ZCCS or N % 2 or q % 2:
        return False
    searched = (facts.bound for facts in _stored(q, M, N, 2 * L) if facts.cell.q == q)
    return next(searched, proved_bound(M, N, 2 * L, q)).Z < L


@lru_cache(maxsize=2**12)
def _is_shipped(need: Need, q: int) -> bool:
    kind, M, N, L, Z = need
    width = max((facts.lower for facts in _stored(q, M, N, L)), default=0)
    if (kind == ECZCS and width >= Z) or (kind == ZCCS and 2 * width >= L - 1 > 0):
        return True
    holders = [(M, 2 * N, L), (M, N, 2 * L), (M, N, L)]
    if kind in (BASE, TURYN):
        holders = [(1, 4, L), (2, 4, L), (8, 8, L)]
    stored = (one for shape in holders for facts in _stored(q, *shape) for one in facts.families)
    recipes = (one for record in stored for one in _holders(need, record["recipe"]))
    return _is_part(need, recipes) or _planners().over(q)._search.find(*need).Z > 0


def _holders(need: Need, recipe: Recipe) -> Iterator[Recipe]:
    """A recipe and its leaves. One that is far larger than the need gives way to its parts."""
    if "of" in recipe and prod(cell_of(recipe)[1:]) > max(_LARGE, 8 * prod(need[1:4])):
        for part in recipe["of"]:
            yield from _holders(need, part)
    else:
        yield from (recipe, *leaves(recipe))


def _is_part(need: Need, recipes: Iterable[Recipe]) -> bool:
    for recipe in recipes:
        kernels = Kernels(cell_of(recipe)[0])
        kernels.add([recipe], fixed=False)
        if kernels.steps(*need):
            return True
    return False


def _atlases(q: int) -> dict[int, dict[Cell, Facts]]:
    return {own: read() for own, read in ((2, atlas_facts), (4, quaternary_facts)) if q % own == 0}


def _stored(q: int, M: int, N: int, L: int) -> list[Facts]:
    found = (atlas.get(Cell(own, M, N, L)) for own, atlas in _atlases(q).items())
    return [facts for facts in found if facts]


@cache
def _planners() -> Planners:
    return Planners({2: atlas_facts, 4: quaternary_facts})
