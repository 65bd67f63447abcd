"""The exhaustive engine's verdicts and counts."""

import json
import math
import subprocess
import sys
from functools import cache
from itertools import product

import numpy as np
import pytest

from eczcs.core.errors import OutOfTimeError, UnfinishedError
from eczcs.core.family import Family
from eczcs.core.symmetry import canonical
from eczcs.core.verify import width
from eczcs.core.work import Run, running
from eczcs.search.exhaustive import cost, count, decide, estimate, units
from eczcs.search.exhaustive.pairs import pair_search
from eczcs.search.exhaustive.sets import family_search
from eczcs.search.problem import Problem

from support import GOLAY_COUNT, WIDEST_PAIR, WIDEST_PAIR_COUNT, brute_force

SHAPES = [(2, 2), (2, 4), (2, 6), (2, 8), (4, 1), (4, 2), (4, 3), (4, 4), (6, 2), (8, 1), (12, 1)]
CROWDED = {(2, 6, 1): [1, 4], (2, 8, 2): [1, 4], (2, 8, 1): [1], (4, 4, 1): [1], (12, 1, 1): [1]}
"""The M to try where brute force has many single sets to pair."""
SMALL = [
    Problem(M, N, L, Z)
    for N, L in SHAPES
    for Z in range(1, L + 1)
    for M in CROWDED.get((N, L, Z), range(1, 6))
]
MIDDLING = [(1, 2, 22, 8), (2, 2, 14, 5), (4, 2, 12, 3), (1, 4, 9, 4), (3, 4, 7, 3), (2, 6, 4, 3)]


@cache
def tally_by_brute_force(problem):
    found = brute_force(*problem[:4])
    # Every class has a member whose sets start with + and ascend.
    numbers = found.reshape(len(found), problem.M, problem.N * problem.L) @ (
        1 << np.arange(problem.N * problem.L)
    )
    plain = (numbers % 2 == 0).all(axis=1) & (np.diff(numbers) > 0).all(axis=1)
    return len(found), len({canonical(Family(one)) for one in found[plain]})


def check(problem, expected, run):
    assert count(problem, run) == expected
    family = decide(problem, run).family
    assert (family is not None) == (expected[0] > 0)
    if family:
        assert family.shape == problem[:3]
        assert width(family) >= problem.Z


class Journal:
    def __init__(self):
        self.saved = {}

    def load(self, name):
        return {i: json.loads(text) for (key, i), text in self.saved.items() if key == name}

    def save(self, name, index, result):
        self.saved[name, index] = json.dumps(result)


@pytest.fixture
def tiny_units(monkeypatch):
    for module in (units, pair_search, family_search):
        monkeypatch.setattr(module, "UNIT_SECONDS", 1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("problem", SMALL, ids=str)
def test_agrees_with_brute_force(problem):
    check(problem, tally_by_brute_force(problem), Run())


@pytest.mark.slow
@pytest.mark.parametrize(("tabled", "memory"), [(0, 2**30), (0, 1), (2**18, 1), (2**18, 2**13)])
def test_agrees_with_brute_force_without_a_table_or_without_room(monkeypatch, tabled, memory):
    monkeypatch.setattr(estimate, "MOST_TABLED", tabled)
    for problem in SMALL:
        if problem.M > 1:
            check(problem, tally_by_brute_force(problem), Run(memory=memory))


@pytest.mark.parametrize("cell", MIDDLING, ids=str)
def test_the_cut_and_the_method_change_nothing(cell, request, monkeypatch):
    problem = Problem(*cell)
    expected = count(problem, Run())
    request.getfixturevalue("tiny_units")
    check(problem, expected, Run())
    monkeypatch.setattr(estimate, "MOST_TABLED", 0)
    check(problem, expected, Run())


@pytest.mark.parametrize("tiny", [False, True])
def test_a_table_that_overflows_is_not_taken_for_complete(tiny, request, monkeypatch):
    problem = Problem(4, 2, 12, 3)
    expected = count(problem, Run())
    assert expected.families
    if tiny:
        request.getfixturevalue("tiny_units")
    monkeypatch.setattr(estimate, "wants_table", lambda _: True)
    monkeypatch.setattr(estimate, "MOST_TABLED", 100)
    check(problem, expected, Run())


@pytest.mark.parametrize(("L", "Z"), [(10, 1), (14, 3), (20, 7), (24, 11), (32, 14)])
def test_the_search_for_pairs_and_the_search_for_sets_count_alike(L, Z):
    problem = Problem(1, 2, L, Z)
    assert count(problem, Run()) == family_search.count(problem, Run())


@pytest.mark.parametrize("cell", [(1, 2, 14, 5), (3, 2, 12, 3), (2, 2, 16, 6), (1, 2, 10, 6)])
def test_the_tail_lemma_loses_nothing(cell, monkeypatch):
    expected = count(Problem(*cell), Run())
    monkeypatch.setattr(estimate, "has_patterns", lambda _: False)
    monkeypatch.setattr("eczcs.search.exhaustive.sets.growth.has_patterns", lambda _: False)
    assert family_search.count(Problem(*cell), Run()) == expected


@pytest.mark.parametrize("cell", [(1, 4, 9, 4), (3, 4, 7, 3), (2, 6, 4, 3), (2, 8, 3, 3)], ids=str)
def test_starting_from_heads_loses_nothing(cell, monkeypatch):
    expected = count(Problem(*cell), Run())
    monkeypatch.setattr("eczcs.search.exhaustive.sets.single_sets.head_depth", lambda *_: 0)
    assert count(Problem(*cell), Run()) == expected


@pytest.mark.parametrize(("L", "Z"), WIDEST_PAIR.items())
def test_widest_pairs(L, Z):
    assert width(decide(Problem(1, 2, L, Z), Run()).family) == Z
    if L in WIDEST_PAIR_COUNT:
        assert count(Problem(1, 2, L, Z), Run()).families == WIDEST_PAIR_COUNT[L]
    if L > 2:
        assert width(decide(Problem(2, 2, L, Z), Run()).family) == Z
        assert decide(Problem(1, 2, L, Z + 1), Run()).family is None
        assert count(Problem(2, 2, L, Z + 1), Run()) == (0, 0)


@pytest.mark.parametrize("K", range(2, 27))
def test_golay_counts(K):
    assert count(Problem(1, 2, 2 * K, K), Run()).families == 2 * GOLAY_COUNT.get(K, 0)


def test_each_golay_pair_of_a_full_word_has_two_mates():
    assert count(Problem(2, 2, 32, 16), Run()).families == 4 * GOLAY_COUNT[16]


def test_perfect_quadruples():
    counts = [count(Problem(1, 4, L, L), Run()).families for L in range(2, 7)]
    assert counts == [24, 128, 64, 0, 0]


@pytest.mark.parametrize(
    "cell", [(1, 2, 46, 20), (1, 4, 7, 7), (2, 4, 7, 5), (1, 4, 9, 8), (2, 4, 9, 7), (99, 4, 2, 1)]
)
def test_refutations(cell):
    verdict = decide(Problem(*cell), Run())
    assert verdict.family is None
    assert verdict.reason.startswith("complete search, up to symmetry, of the binary")
    assert verdict.source["engine"] == "exhaustive"


@pytest.mark.parametrize(
    "cell",
    [
        *[(2, 2, 38, 15), (2, 2, 48, 23), (1, 2, 56, 27), (6, 2, 12, 2), (4, 4, 10, 5)],
        *[(1, 2, 64, 1), (2, 2, 64, 24), (1, 4, 16, 4), (2, 4, 16, 2), (1, 32, 2, 2)],
        *[(2, 2, 80, 40), (2, 2, 96, 47), (1, 2, 66, 8), (2, 2, 72, 9)],
    ],
    ids=str,
)
def test_finds(cell):
    family = decide(Problem(*cell), Run().within(120)).family
    assert family.shape == cell[:3]
    assert width(family) >= cell[3]


@pytest.mark.usefixtures("tiny_units")
@pytest.mark.parametrize("cell", [(1, 2, 28, 11), (4, 2, 12, 3), (2, 4, 8, 4)], ids=str)
def test_a_run_resumes_from_any_part_of_its_journal(cell):
    problem, journal = Problem(*cell), Journal()
    run = Run(journal=journal)
    expected = count(problem, run), decide(problem, run)
    whole = dict(journal.saved)
    assert len(whole) > 4
    journal.saved = dict(list(whole.items())[::2])
    assert (count(problem, run), decide(problem, run)) == expected
    assert journal.saved == whole


@pytest.mark.usefixtures("tiny_units")
def test_workers_give_the_same_answers(monkeypatch):
    problems = [Problem(1, 2, 28, 11), Problem(4, 2, 12, 3)]
    expected = [(count(one, Run()), decide(one, Run())) for one in problems]
    monkeypatch.setattr("eczcs.core.work.run._SOLO_SECONDS", 0)
    with running(jobs=2) as run:
        assert [count(one, run) for one in problems] == [tally for tally, _ in expected]
        assert run.pool.started  # a count runs to its end, whereas a find stops the workers
        assert decide(problems[1], run) == expected[1][1]


@pytest.mark.parametrize(
    "cell", [(1, 2, 62, 23), (2, 2, 126, 58), (1, 8, 8, 1), (12, 2, 32, 1), (8, 4, 16, 4)]
)
def test_time_running_out_is_no_verdict(cell):
    problem = Problem(*cell)
    with pytest.raises(OutOfTimeError):
        (count if problem.M == 1 else decide)(problem, Run().within(0.2))


@pytest.mark.parametrize("cell", [(1, 2, 130, 64), (3, 2, 34, 9), (1, 4, 17, 9), (2, 66, 2, 1)])
def test_cells_out_of_range_are_refused(cell):
    assert cost(Problem(*cell)) == math.inf
    for function in (decide, count):
        with pytest.raises(UnfinishedError, match="beyond the exhaustive engine"):
            function(Problem(*cell), Run())


def test_two_long_pairs_are_decided_but_not_counted():
    with pytest.raises(UnfinishedError, match="N·L = 64"):
        count(Problem(2, 2, 34, 14), Run())


def test_a_pair_of_two_words_is_decided_but_not_counted():
    assert decide(Problem(2, 2, 68, 32), Run()).family is None
    with pytest.raises(UnfinishedError, match="counts binary pairs up to L = 64"):
        count(Problem(1, 2, 68, 32), Run())


def test_every_cell_in_range_has_a_cost_and_a_cut():
    for M, N, L in product((1, 2, 3, 8, 10**6), range(2, 66, 2), range(1, 65)):
        for Z in range(1, L + 1) if (128 if N == 2 and M < 3 else 64) >= N * L else ():
            seconds = cost(Problem(M, N, L, Z))
            assert 0 <= seconds < math.inf
            split = units.Split.of(range(2 ** max(L - 2 * Z, 0)), seconds)
            assert len(split.indices) >= 1


def test_importing_the_engine_leaves_numba_alone():
    code = "import sys, eczcs.search.exhaustive; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
