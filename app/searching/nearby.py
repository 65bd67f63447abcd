"""Checking a new bound against the known families, without reading a whole atlas into cells.

A bound passes only to cells whose N·L divides its own. Within its grid an atlas holds all that the
rules make of its kernels, so the widths of those cells are all that can contradict the bound. That
ends where the catalogue has a family, which the rules might join to any kernel.
"""

from contextlib import suppress

from eczcs.catalog.shipped.atlas import ATLAS, QUATERNARY_ATLAS, in_grid
from eczcs.catalog.store.files import shipped_widths
from eczcs.catalog.store.folder import Catalog
from eczcs.catalog.store.records import Facts
from eczcs.catalog.store.refutations import passed
from eczcs.core.cell import Cell
from eczcs.core.errors import EczcsError


def is_uncontradicted(facts: Facts, catalog: Catalog | None) -> bool:
    """True only if no known family exceeds these bounds. Otherwise `check_refutation` decides."""
    with suppress(EczcsError, OSError):  # the whole check reports a damaged file
        own = (catalog.head(cell) for cell in catalog.cells()) if catalog else ()
        if in_grid(facts.cell) and not any(one.families for one in own):
            return all(
                width <= limit.Z
                for other, width in _widths(facts.cell).items()
                for bound in facts.searches
                if (limit := passed(bound, facts.cell, other))
            )
    return False


def _widths(cell: Cell) -> dict[Cell, int]:
    """The widths that the atlases have in the cells to which a bound on this one might pass."""
    return {
        other: width
        for path in ((ATLAS, QUATERNARY_ATLAS) if cell.q == 4 else (ATLAS,))
        for other, width in shipped_widths(path, lambda one: cell.N * cell.L % (one.N * one.L) == 0)
    }
