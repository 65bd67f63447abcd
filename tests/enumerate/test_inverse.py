import random

import numpy as np
import pytest

from eczcs.construct.rules.boolean import theorem3
from eczcs.core.family import Family
from eczcs.core.symmetry import canonical, equivalent, images
from eczcs.enumerate.inverse import Recovery, recover
from eczcs.enumerate.walk import Candidate, Walk

from support import PAPER_24, PAPER_32, brute_force, every_family

WALKS = [
    Walk(m, k, v, q, "all")
    for m, k, v in [(1, 1, 1), (3, 3, 1), (4, 1, 1), (4, 3, 3), (5, 2, 1), (6, 3, 2), (7, 2, 2)]
    for q in (2, 4, 6)
]


def test_the_papers_table():
    found = recover(PAPER_32)
    assert found == Recovery(Candidate(((4, 1, 2), (5, 3)), 1, (0, 0, 1, 0, 0, 1)))
    assert "f = x4·x1 + x1·x2 + x5·x3 + x2 + x5, paths (4,1,2) (5,3)" in str(found)


@pytest.mark.parametrize("walk", WALKS, ids=str)
def test_recovers_candidates_and_their_images(walk):
    rng = random.Random(0)
    for _ in range(4):
        candidate = walk[rng.randrange(walk.total)]
        family = candidate.family()
        assert recover(family) == Recovery(candidate)
        image = rng.choice(list(images(family.exponents, walk.q)))
        sets = [(one + rng.randrange(walk.q)) % walk.q for one in rng.sample(list(image), family.M)]
        found = recover(Family(sets, walk.q))
        assert equivalent((found.candidate or found.equivalent).family(), family)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("walk", "batch"),
    [
        (Walk(1, 1, 1, 2, "all"), lambda: every_family(2, 2, 2)[0]),
        (Walk(1, 1, 1, 4, "all"), lambda: every_family(2, 2, 2, 4)[0][::401]),
        (Walk(2, 1, 1, 2, "all"), lambda: brute_force(2, 2, 4, 1)[::3]),
        (Walk(3, 1, 1, 2, "all"), lambda: brute_force(2, 2, 8, 3)),
    ],
)
def test_both_answers_against_the_whole_walk(walk, batch):
    given = {one.family(): one for one in walk}
    classes = set(map(canonical, given))
    for exponents in batch():
        family = Family(exponents, walk.q)
        found = recover(family)
        assert found.candidate == given.get(family)
        assert (found.reason is None) == (family in given)
        assert bool(found.candidate or found.equivalent) == (canonical(family) in classes)


def changed(extra, q=2, where=()):
    """The family of the paths (1,2,3) and (4,5), plus a function of x in some sequences."""
    x = [None, *(np.arange(32) >> i & 1 for i in range(5))]
    exponents = theorem3([[1, 2, 3], [4, 5]], 2, q=q).exponents.astype(np.int64)
    exponents[where] += extra(x)
    return Family(exponents % q, q)


@pytest.mark.parametrize(
    ("family", "reason"),
    [
        (PAPER_24, "shape (2,2,24)"),
        (Family(np.zeros((1, 2, 4), int)), "shape (1,2,4)"),
        (Family(np.zeros((2, 2, 4), int), 3), "odd"),
        (changed(lambda x: x[1] * x[2] * x[5]), "degree 3"),
        (changed(lambda x: x[1] * x[2], 4), "x1·x2 has the coefficient 3"),
        (changed(lambda x: x[2] * x[5]), "branches at x2"),
        (changed(lambda x: x[1] * x[3]), "cycle"),
        (changed(lambda x: x[3] * x[5]), "is 1, not k = 2"),
        (changed(lambda x: x[3], where=(0, 1)), "sequence 1 of set 0 is not sequence 0 plus"),
        (changed(lambda x: x[4], where=(0, 1)), "sequence 1 of set 0 is not sequence 0 plus"),
        (changed(lambda x: x[4] + x[2], where=(0, 1)), "path 2 must start at x2, which is inside"),
        (changed(lambda x: x[4] + x[3], where=(0, 1)), "x3, which is on an earlier one"),
        (changed(lambda x: x[2], where=(3, 2)), "sequence 2 of set 3"),
    ],
)
def test_reasons(family, reason):
    found = recover(family)
    assert (found.candidate, found.equivalent) == (None, None)
    assert reason in found.reason
    assert "neither this family nor an equivalent one" in str(found)


def test_a_negated_set_is_only_equivalent():
    found = recover(changed(lambda x: 1, where=2))
    assert found.candidate is None
    assert found.equivalent.paths == ((1, 2, 3), (4, 5))
    assert "It gives an equivalent one" in str(found)
