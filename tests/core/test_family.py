import copy
import hashlib
import json
import pickle

import numpy as np
import pytest

from eczcs.core.errors import InputError
from eczcs.core.family import Family
from eczcs.core.limits import MAX_ENTRIES, MAX_Q

from support import PAPER_24

QUATERNARY = Family([[[0, 1, 2], [3, 0, 1]]], 4)


def test_nothing_changes_a_family():
    source = np.zeros((1, 2, 2), np.int16)
    family = Family(source)
    source[0, 0, 0] = 1
    family.values[0, 0, 0] = -1
    family.sets[0][0] = "--"
    with pytest.raises(ValueError, match="read-only"):
        family.exponents[0, 0, 0] = 1
    with pytest.raises(ValueError, match="WRITEABLE"):
        family.exponents.setflags(write=True)
    for name in ("q", "shape", "M", "exponents", "other"):
        with pytest.raises(AttributeError):
            setattr(family, name, 4)
    assert family.sets == [["++", "++"]]


@pytest.mark.parametrize("family", [PAPER_24, QUATERNARY, Family([[[MAX_Q - 1]]], MAX_Q)])
def test_round_trips(family):
    copies = [pickle.loads(pickle.dumps(family, n)) for n in range(pickle.HIGHEST_PROTOCOL + 1)]
    copies += [copy.deepcopy(family), eval(repr(family))]
    copies.append(Family.from_sets(json.loads(json.dumps(family.sets)), family.q))
    copies.append(Family(np.asfortranarray(family.exponents).astype(">u4"), np.int64(family.q)))
    for other in copies:
        assert (other, hash(other), other.digest) == (family, hash(family), family.digest)
        assert not other.exponents.flags.writeable


def test_alphabet_and_shape_tell_families_apart():
    flat = np.array([0, 1, 0, 0])
    families = [Family(flat.reshape(s), q) for s in [(1, 2, 2), (2, 1, 2)] for q in (2, 4)]
    assert len(set(families)) == len({one.digest for one in families}) == 4
    assert families[0] != families[0].sets


def test_the_digest_is_fixed():
    stored = b"4,1,2,3:" + bytes([0, 0, 1, 0, 2, 0, 3, 0, 0, 0, 1, 0])
    assert QUATERNARY.digest == hashlib.sha256(stored).hexdigest()[:20]


def test_values_and_text():
    assert Family.from_signs(PAPER_24.values) == PAPER_24
    assert QUATERNARY.values[0, 0].tolist() == [1, 1j, -1]
    assert str(QUATERNARY) == "q = 4\n0 1 2\n3 0 1"
    assert str(Family.from_sets([["+-"], [[1, 1]]])) == "+-\n\n--"
    assert "width Z = 9" in PAPER_24._repr_html_()


@pytest.mark.parametrize(
    ("sets", "q", "cause"),
    [
        *[(bad, 2, "M sets") for bad in ([], [[]], [[""]], "+-", ["+-"], None, 5, [5], [[5]])],
        ([["++", "+"]], 2, "one length"),
        ([["++"], ["++", "+-"]], 2, "M sets"),
        ([[[[0]]]], 2, "M sets"),
        ([["+x-"]], 2, "'x' is not a sign"),
        ([["+−"]], 2, "not a sign"),
        ([["+-"]], 4, "signs are for q = 2"),
        ([[[0, 2]]], 2, "exponent 2"),
        ([[[1, -1]]], 2, "exponent -1"),
        ([[[65536]]], 2, "exponent 65536"),
        *[([[[bad]]], 2, "whole numbers") for bad in (0.5, None, "0", 1j, 10**30)],
        *[([[[0]]], bad, "q must") for bad in (1, MAX_Q + 1, 2.0, "2", None, True)],
        *[([["+-"]], bad, "q must") for bad in (1, "2", None)],
    ],
)
def test_bad_sets(sets, q, cause):
    with pytest.raises(InputError, match=cause):
        Family.from_sets(sets, q)


@pytest.mark.parametrize("signs", [[[[1, 0]]], [[[1, np.nan]]], [[["+"]]], [[[None]]], [1, -1]])
def test_bad_signs(signs):
    with pytest.raises(InputError):
        Family.from_signs(signs)


@pytest.mark.parametrize(
    ("shape", "cause"), [((1, 1, MAX_ENTRIES + 1), "entries"), ((2**16, 1, 1), "too large")]
)
def test_size_limits(shape, cause):
    with pytest.raises(InputError, match=cause):
        Family(np.broadcast_to(0, shape))
