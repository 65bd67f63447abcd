"""The quick check of a bound, against the whole one."""

import pytest

from eczcs import build
from eczcs.catalog.known.knowledge import Knowledge
from eczcs.catalog.known.verdicts import facts_of_verdict
from eczcs.catalog.shipped.atlas import atlas_facts, quaternary_facts
from eczcs.catalog.store.folder import Catalog
from eczcs.core.cell import Cell
from eczcs.search.problem import Problem, Verdict
from eczcs.searching.nearby import _widths, is_uncontradicted


def refuted(problem):
    return facts_of_verdict(problem, Verdict(None, "a search found none", {"engine": "sat"}))


@pytest.mark.parametrize("cell", [(1, 2, 18, 2), (2, 2, 30, 2), (4, 4, 12, 2), (2, 2, 12, 4)])
def test_it_agrees_with_the_whole_check(cell):
    *shape, q = cell
    knowledge = Knowledge()
    width = knowledge.entry(*shape, q).lower
    for Z in (width, width + 1):
        facts = refuted(Problem(*shape, Z, q))
        sound = not any(knowledge.contradiction(facts.cell, bound) for bound in facts.searches)
        assert is_uncontradicted(facts, None) == sound == (width < Z)


def test_it_leaves_other_cells_and_catalogues_with_families_to_the_whole_check():
    assert not is_uncontradicted(refuted(Problem(1, 2, 70, 34)), None)
    catalog, facts = Catalog("mine"), refuted(Problem(1, 2, 18, 8))
    catalog.put(facts)
    assert is_uncontradicted(facts, catalog)
    found = Verdict(build({"rule": "golay", "K": 4}), "given", {"engine": "sat"})
    catalog.put(facts_of_verdict(Problem(1, 2, 4, 2), found))
    assert not is_uncontradicted(facts, catalog)


@pytest.mark.parametrize("cell", [Cell(2, 1, 2, 30), Cell(2, 8, 8, 64), Cell(4, 3, 6, 20)], ids=str)
def test_the_lines_that_are_parsed_give_the_widths_of_the_whole_atlas(cell):
    held = atlas_facts() | (quaternary_facts() if cell.q == 4 else {})
    near = (one for one in held if cell.N * cell.L % (one.N * one.L) == 0)
    assert _widths(cell) == {one: held[one].lower for one in near}
