from itertools import product
from math import lcm

import numpy as np
import pytest

from eczcs.core import symmetry
from eczcs.core.alphabets import equivalent, least_alphabet, over, plainest
from eczcs.core.errors import InputError
from eczcs.core.family import Family

from support import PAPER_24, every_family


def test_a_family_keeps_its_entries_in_any_alphabet_that_holds_them():
    for q in (2, 4, 6, 4096):
        written = over(PAPER_24, q)
        assert np.allclose(written.values, PAPER_24.values)
        assert (written.q, least_alphabet(written), over(written, 2)) == (q, 2, PAPER_24)
    with pytest.raises(InputError, match="need the alphabet q = 2"):
        over(PAPER_24, 3)


def test_phases_and_a_ramp_do_not_hide_a_binary_family():
    turned = over(PAPER_24, 8).exponents + 3 * np.arange(24) + np.array([1, 6])[:, None, None]
    disguised = Family(turned % 8, 8)
    assert (least_alphabet(disguised), plainest(disguised).q) == (8, 2)
    assert equivalent(disguised, PAPER_24)
    assert equivalent(over(PAPER_24, 6), disguised)


@pytest.mark.slow
@pytest.mark.parametrize(("p", "q"), [(2, 4), (2, 3), (3, 6), (4, 6), (3, 4)])
def test_equivalence_is_that_of_the_common_alphabet(p, q):
    random, answers = np.random.default_rng(0), set()
    batches = (every_family(1, 2, 2, one)[0] for one in (p, q))
    firsts, seconds = (random.permutation(batch)[:16] for batch in batches)
    for first, second in product(firsts, seconds):
        pair = Family(first, p), Family(second, q)
        wanted = symmetry.equivalent(*(over(one, lcm(p, q)) for one in pair))
        assert equivalent(*pair) == equivalent(*pair[::-1]) == wanted
        answers.add(wanted)
    assert answers == {True, False}


def test_alphabets_with_no_small_common_one():
    assert not equivalent(*(Family([[[0, 0], [0, 1]]], q) for q in (4095, 4096)))
    assert equivalent(*(Family([[[0, 1], [0, 1]]], q) for q in (4095, 4096)))
