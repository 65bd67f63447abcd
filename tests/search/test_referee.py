"""The second refuter against brute force, both ways."""

import ast
import time
from functools import cache
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import eczcs
from eczcs.catalog.known.knowledge import Knowledge
from eczcs.core import oracle
from eczcs.core.errors import InputError, OutOfTimeError, UnfinishedError
from eczcs.core.family import Family
from eczcs.core.work.deadline import Deadline
from eczcs.search import referee
from eczcs.search.problem import Problem
from eczcs.search.referee import cliques, pairs, parities, refutes, witness
from eczcs.search.referee.columns import sets_by_columns
from eczcs.search.referee.form import Form, inner
from eczcs.search.referee.images import images

SMALL = [(2, 1, 4), (2, 3, 3), (2, 4, 1), (2, 4, 2), (2, 4, 3), (2, 4, 4), (2, 6, 2), (4, 3, 2)]
SMALL += [(4, 4, 1), (4, 4, 2)]
SMALL += [(2, 2, L) for L in range(1, 9)] + [(4, 2, L) for L in range(1, 5)]
LARGER = [(2, 2, 10), (2, 4, 5), (2, 8, 2), (4, 2, 5)]
CELLS = SMALL + [pytest.param(*cell, marks=pytest.mark.slow) for cell in LARGER]


def entries(sets, q):
    return np.array([1, -1] if q == 2 else [1, 1j, -1, -1j])[sets]


def conditions(L, Z):
    """The sums of the definition, as (shift, step from one sequence to the next)."""
    shifts = range(1 - L, L)
    tail = [u for u in shifts if abs(u) >= L - Z]
    return [(u, 1) for u in tail] + [(u, 0) for u in shifts if abs(u) <= Z or u in tail]


def overlap(a, b, u, step):
    L, b = a.shape[1], np.roll(b, -step, axis=2).conj()
    a, b = (a[:, u:], b[:, : L - u]) if u >= 0 else (a[:, : L + u], b[:, -u:])
    return (x.reshape(len(x), x.shape[1] * x.shape[2]) for x in (a, b))


@cache
def brute_sets(q, N, L, Z):
    """Every set of the width whose first entry is 1."""
    sets = np.indices([1] + [q] * (N * L - 1), np.int8).reshape(L, N, -1).transpose(2, 0, 1)
    for u, step in conditions(L, Z):
        if (u, step) != (0, 0):
            a, b = overlap(entries(sets, q), entries(sets, q), u, step)
            sets = sets[(a * b).sum(axis=1) == 0]
    return sets


def brute_graph(sets, q, Z):
    fits = np.ones((len(sets), len(sets)), bool)
    for u, step in conditions(sets.shape[1], Z):
        a, b = overlap(entries(sets, q), entries(sets, q), u, step)
        fits &= a @ b.T == 0
    return fits & fits.T


def listed(listing, problem):
    batches = listing(Form(problem, 1), Deadline())
    return {x.tobytes() for batch in batches for row in images(batch, problem.q) for x in row}


@pytest.mark.parametrize(("q", "N", "L"), CELLS)
def test_each_listing_holds_an_image_of_every_set_and_nothing_else(q, N, L):
    for Z in range(1, L + 1):
        expected = {one.tobytes() for one in brute_sets(q, N, L, Z)}
        of_pairs = [pairs.sets_by_halves] + [parities.sets_by_parities] * (q == 2)
        for listing in [sets_by_columns] + of_pairs * (N == 2 and 2 <= Z < L):
            assert listed(listing, Problem(1, N, L, Z, q)) == expected, (Z, listing)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("q", "L", "Z"), [(2, 12, 3), (2, 14, 6), (2, 16, 5), (2, 18, 7), (4, 7, 2), (4, 9, 3)]
)
def test_the_two_listings_agree_on_longer_pairs(q, L, Z, monkeypatch):
    monkeypatch.setattr(pairs, "_BLOCK", 16)
    one = listed(sets_by_columns, Problem(1, 2, L, Z, q))
    assert one == listed(pairs.sets_by_halves, Problem(1, 2, L, Z, q))
    assert one
    if q == 4:  # ordered pairs, counted by brute force over the tail lemma's shape
        assert 4 * len(one) == {7: 17664, 9: 8192}[L]


@pytest.mark.parametrize("batch_bits", [3, 16])
@pytest.mark.parametrize(
    ("L", "Z"), [(12, 3), (16, 5), (16, 8), (18, 7), (20, 7), (20, 10), (24, 10), (28, 12)]
)
def test_the_parities_lose_no_pair_that_a_listing_without_them_has(L, Z, batch_bits, monkeypatch):
    monkeypatch.setattr(parities, "_BATCH_BITS", batch_bits)
    expected = listed(pairs.sets_by_halves, Problem(1, 2, L, Z))
    assert expected
    assert listed(parities.sets_by_parities, Problem(1, 2, L, Z)) == expected


@pytest.mark.slow
@pytest.mark.parametrize(("L", "Z"), [(34, 14), (40, 19), (48, 22), (52, 25), (56, 27), (64, 32)])
def test_it_lists_as_many_long_pairs_as_the_exhaustive_engine_counts(L, Z):
    found = listed(parities.sets_by_parities, Problem(1, 2, L, Z))
    assert 2 * len(found) == eczcs.count(1, 2, L, Z, engine="exhaustive", jobs=1).families > 0


@pytest.mark.slow
@pytest.mark.parametrize(("L", "Z"), [(80, 38), (96, 46), (112, 54)])
def test_it_finds_known_pairs_that_need_both_words(L, Z):
    assert oracle.width(witness(Problem(1, 2, L, Z), Deadline())) >= Z


@pytest.mark.parametrize(("q", "N", "L"), CELLS)
def test_the_largest_family_is_found_and_one_more_set_is_refuted(q, N, L, monkeypatch):
    monkeypatch.setattr(cliques, "_BLOCK", 61)
    for Z in range(1, L + 1):
        sets = brute_sets(q, N, L, Z)
        if len(sets) > 1000:
            continue
        fits = brute_graph(sets, q, Z)
        form = Form(Problem(2, N, L, Z, q), 2)
        rows = form.vectors(sets)
        assert ((inner(rows @ form.between, rows) == 0) == fits).all()
        M = max(map(len, nx.find_cliques(nx.from_numpy_array(fits))), default=0)
        assert refutes(Problem(M + 1, N, L, Z, q), Deadline()), (M, Z)
        if M:
            family = witness(Problem(M, N, L, Z, q), Deadline())
            assert (family.q, *family.shape) == (q, M, N, L)
            assert oracle.width(family) >= Z


@pytest.mark.parametrize(
    "problem",
    [
        (2, 2, 24, 11),
        (2, 2, 34, 14),
        (6, 2, 12, 2),
        (4, 4, 6, 3),
        (2, 2, 6, 3, 4),
        (2, 2, 10, 5, 4),
    ],
)
def test_known_families_are_found_and_every_image_of_one_is_a_family(problem):
    problem = Problem(*problem)
    family = witness(problem, Deadline())
    twins = images(family.exponents.transpose(0, 2, 1), problem.q).transpose(1, 0, 3, 2)
    assert all(oracle.holds(Family(twin, problem.q), problem.Z) for twin in twins[::3])


@pytest.mark.slow
def test_it_finds_a_family_of_the_atlas_width_where_a_search_refuted_the_next():
    known = Knowledge()
    cells = [(M, N, L) for M in range(1, 9) for N in (2, 4, 6) for L in range(2, 20 // N + 1)]
    entries = [known.entry(*cell) for cell in cells]
    searched = [one for one in entries if one.lower and one.upper.methods]
    assert len(searched) > 10
    for one in searched:
        assert not refutes(Problem(one.M, one.N, one.L, one.lower), Deadline()), one


def test_weights_that_hide_every_condition_give_no_false_family(monkeypatch):
    class Blind(Form):
        def __init__(self, problem, seed):
            super().__init__(problem, seed)
            self.between[:] = self.within[:] = 0

    monkeypatch.setattr(referee, "Form", Blind)
    for M, Z in product((1, 2), (2, 3)):
        assert refutes(Problem(M, 2, 4, Z), Deadline()) == (Z == 3)
    assert refutes(Problem(1, 2, 3, 1), Deadline())


@pytest.mark.parametrize("problem", [(1, 2, 62, 25), (3, 4, 20, 11), (7, 2, 14, 2)])
def test_the_deadline_is_obeyed(problem):
    with pytest.raises(OutOfTimeError):
        refutes(Problem(*problem), Deadline(time.time() + 0.2))


@pytest.mark.parametrize(
    "problem",
    [(1, 2, 4, 2, 6), (1, 14, 2, 2), (1, 2, 110, 40), (1, 4, 999, 1), (1, 2, 4, 2, 2, "x")],
)
def test_what_is_out_of_reach_is_never_refuted(problem):
    with pytest.raises(UnfinishedError, match="reach"):
        refutes(Problem(*problem), Deadline())


def test_a_list_that_outgrows_its_room_is_never_a_refutation(monkeypatch):
    monkeypatch.setattr(cliques, "_MOST_SETS", 100)
    with pytest.raises(UnfinishedError, match="room"):
        refutes(Problem(3, 2, 10, 3), Deadline())


@pytest.mark.parametrize("problem", [(0, 2, 4, 1), (1, 2, 4, 0), (1, 2, 4, 5)])
def test_a_problem_outside_the_definition_is_refused(problem):
    with pytest.raises(InputError, match="1 ≤ Z ≤ L"):
        refutes(Problem(*problem), Deadline())


def test_it_imports_no_search_pruning_or_symmetry_code():
    names = ["compiled", "errors", "family", "oracle", "work.deadline"]
    allowed = (*(f"eczcs.core.{name}." for name in names), "eczcs.search.problem.Problem")
    used = set()
    for path in Path(referee.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0
                used |= {f"{node.module}.{alias.name}." for alias in node.names}
            elif isinstance(node, ast.Import):
                used |= {f"{alias.name}." for alias in node.names}
    outside = {x for x in used if x.startswith("eczcs.") and ".referee." not in x}
    assert "eczcs.core.oracle." in outside
    assert not [name for name in outside if not name.startswith(allowed)]
