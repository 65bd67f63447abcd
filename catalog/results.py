"""Turning what an engine or the library says into what a catalogue stores."""

from eczcs.catalog.entry import Entry
from eczcs.catalog.records import Cell, Key, Submission, verified
from eczcs.construct.recipe import given
from eczcs.core.bounds import Bound, Evidence
from eczcs.search.problem import Problem, Verdict


def cell_of_verdict(problem: Problem, verdict: Verdict, evidence: Evidence = "search") -> Cell:
    """A verified record for a family, or else an upper bound."""
    M, N, L, Z = problem
    if verdict.family is None:
        return Cell(Key(2, M, N, L), upper=Bound(Z - 1, evidence, verdict.reason))
    return verified([Submission(given(verdict.family, verdict.reason), verdict.source, Z)])[0]


def cell_of_entry(entry: Entry, upper: Bound) -> Cell:
    cell = Cell(Key(entry.q, entry.M, entry.N, entry.L), upper=upper)
    if entry.recipe:
        cell.families = verified([Submission(entry.recipe, entry.source, entry.lower)])[0].families
    return cell
