"""Turning what an engine or the library says into what a catalogue stores."""

import json

from eczcs.catalog.entry import Entry
from eczcs.catalog.library import Library
from eczcs.catalog.records import Cell, Key, Submission, verified
from eczcs.catalog.store import Store
from eczcs.construct.recipe import given
from eczcs.core.bounds import Bound, Evidence
from eczcs.core.errors import EczcsError
from eczcs.search.problem import Problem, Verdict


def cell_of_verdict(problem: Problem, verdict: Verdict, evidence: Evidence = "search") -> Cell:
    """A verified record for a family, or else an upper bound."""
    M, N, L, Z = problem
    if verdict.family is None:
        return Cell(Key(2, M, N, L), upper=Bound(Z - 1, evidence, verdict.reason))
    return verified([Submission(given(verdict.family, verdict.reason), verdict.source, Z)])[0]


def cell_of_entry(entry: Entry, library: Library) -> Cell:
    """A bound that passes from another cell is left out, so that it falls if that one does."""
    key = Key(entry.q, entry.M, entry.N, entry.L)
    cell = Cell(key, upper=library.cell(key).bound)
    if entry.recipe:
        cell.families = verified([Submission(entry.recipe, entry.source, entry.lower)])[0].families
    return cell


def keep(store: Store, cell: Cell) -> None:
    """Store a find. If that fails, the error carries the family, so that it is not lost."""
    try:
        store.put(cell)
    except EczcsError as error:
        if not cell.best or cell.best["recipe"]["rule"] != "given":
            raise
        found = json.dumps({"q": cell.key.q, "sets": cell.best["recipe"]["sets"]})
        raise type(error)(f"{error}\nThis verified family is not stored:\n{found}") from None
