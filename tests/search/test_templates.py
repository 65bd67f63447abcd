"""What the templates' features are for, and how the pool draws them."""

from contextlib import suppress

import numpy as np
import pytest

import eczcs
from eczcs.core import oracle
from eczcs.search.collision.choice import difficulty as two_sided
from eczcs.search.equations.frames import random_frame
from eczcs.search.equations.literals import ContradictionError
from eczcs.search.equations.templates import random_template
from eczcs.search.problem import Problem

from support import pool_draws


def templates(problem, draws, like=None):
    rng = np.random.default_rng(0)
    for _ in range(draws):
        with suppress(ContradictionError):
            yield random_template(problem, rng, like)


@pytest.mark.parametrize("problem", [(6, 6, 10, 2), (8, 2, 30, 2), (8, 6, 6, 1, 4), (3, 4, 9, 2)])
def test_every_template_has_the_shape_and_numbers_its_unknowns_from_one(problem):
    for one in templates(Problem(*problem), 150):
        assert one.entries.shape == problem[:3], one.name
        used = np.unique(np.abs([one.entries.real, one.entries.imag]))
        assert set(range(1, len(used) - (0 in used) + 1)) <= set(used), one.name


def test_a_variant_makes_one_choice_anew():
    problem = Problem(6, 6, 14, 4)
    first = next(one for one in templates(problem, 50) if "rotations" in one.name)
    changed = [
        [choice for choice, seed in first.seeds.items() if one.seeds.get(choice, seed) != seed]
        for one in templates(problem, 200, first)
    ]
    assert {len(choices) for choices in changed} == {1}
    assert {choices[0] for choices in changed} == set(first.seeds)


@pytest.mark.parametrize(
    ("problem", "feature", "equations"),
    [
        ((4, 6, 18, 6), "uneven masks", 2 * 6 + 1),
        ((6, 6, 18, 5), "3 rotations", 3 * 5 + 1),
        ((8, 2, 50, 3), "5 rotations, folded by 5", 5 * 3 + 2),
        ((8, 12, 9, 3), "3 rotations", 6 * 3 + 2),
    ],
)
def test_the_pool_reaches_two_sides_and_as_few_equations_as_the_docs_say(
    problem, feature, equations
):
    drawn = pool_draws(Problem(*problem), 3000)
    assert any(
        feature in one.template.name
        and len(one.system.constant) <= equations
        and two_sided(one.system) is not None
        for one in drawn
    )


def test_the_pool_gives_no_system_twice():
    drawn = [one.system.fingerprint for one in pool_draws(Problem(2, 2, 8, 3), 200)]
    assert 1 < len(drawn) == len(set(drawn))


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["local", "collision"])
@pytest.mark.parametrize("problem", [(4, 6, 18, 6), (6, 6, 14, 4), (6, 4, 21, 3)])
def test_families_with_many_sets_are_found_where_nl_is_4_mod_8(problem, engine, tmp_path):
    found = eczcs.decide(*problem, engine=engine, jobs=1, catalog=tmp_path, time_limit=120)
    assert oracle.holds(found.family, problem[3])


@pytest.mark.parametrize(("Z", "split"), [(5, True), (6, False)])
def test_no_split_frame_is_drawn_above_the_limit_of_split_families(Z, split):
    rng = np.random.default_rng(0)
    names = {random_frame(Problem(8, 4, 20, Z), 1, rng, rng).name for _ in range(60)}
    assert (names != {"no frame", "alternating repeat"}) == split
