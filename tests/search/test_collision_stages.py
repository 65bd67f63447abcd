"""The two stages of a system, against its own equations."""

from contextlib import suppress

import numpy as np
import pytest

import eczcs
from eczcs.core import oracle
from eczcs.core.work.deadline import Deadline
from eczcs.search.collision.stages import stages
from eczcs.search.equations.literals import ContradictionError
from eczcs.search.equations.system import reduced
from eczcs.search.local import tabu
from eczcs.search.problem import Problem

from support import pool_draws

PROBLEM = Problem(4, 6, 18, 4)


def sums(system, signs):
    terms = system.weight * signs[system.first - 1] * signs[system.second - 1]
    return system.constant + system.per_equation(terms)


@pytest.fixture(scope="module")
def cuts():
    drawn = pool_draws(PROBLEM, 1000)
    found = [cut for one in drawn if (cut := stages(one.system))]
    assert len(found) >= 5
    return found[:20]


def test_the_early_equations_follow_from_the_whole_and_the_late_ones_are_the_rest(cuts):
    rng = np.random.default_rng(1)
    for cut in cuts:
        points = rng.choice([1, -1], (200, cut.whole.variables))
        whole = np.array([sums(cut.whole, x) for x in points])
        early = np.array([sums(cut.early, x[cut.variables - 1]) for x in points])
        assert np.linalg.matrix_rank(np.hstack([whole, early])) == np.linalg.matrix_rank(whole)
        assert early.shape[1] + len(cut.late.constant) <= whole.shape[1]
        assert 3 * min(early.shape[1], len(cut.late.constant)) >= whole.shape[1]


def test_an_early_solution_leaves_only_the_late_equations(cuts):
    rng = np.random.default_rng(2)
    left = []
    for cut in cuts:
        if (signs := tabu.walk(cut.early, 50_000, rng, Deadline())) is not None:
            with suppress(ContradictionError):
                left.append((cut, reduced(PROBLEM, cut.rest(signs))))
    assert left
    for cut, rest in left:
        assert len(rest.constant) <= len(cut.late.constant)
        assert rest.variables == cut.whole.variables - len(cut.variables) + 1


def test_four_sets_of_six_are_found_in_two_stages(tmp_path):
    found = eczcs.decide(4, 6, 38, 11, engine="collision", jobs=1, catalog=tmp_path, time_limit=120)
    assert "in two stages" in found.reason
    assert oracle.holds(found.family, 11)
