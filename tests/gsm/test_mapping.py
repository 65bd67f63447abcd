from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from eczcs.core.errors import InputError
from eczcs.gsm import Modulator
from eczcs.gsm.constellation import constellation

TABLE_1 = [(1, 1, 0, 0), (0, 1, 1, 0), (1, 0, 0, 1), (0, 0, 1, 1)]
MODULATIONS = ["bpsk", "QPSK", "8psk", "4qam", "16-QAM", "64qam"]


def test_example_1():
    modulator = Modulator(4, 2, patterns=TABLE_1)
    block = modulator.modulate("0101001110101111")
    assert block.tolist() == [[0, -1, -1, 0], [1, -1, 0, 0], [-1, 0, 0, -1], [0, 0, 1, -1]]
    assert "".join(map(str, modulator.demodulate(block))) == "0101001110101111"


def test_the_default_patterns_are_lexicographic():
    block = Modulator(4, 2).modulate("0000 0100 1000 1100")
    assert block.T.tolist() == [[1, 1, 0, 0], [1, 0, 1, 0], [1, 0, 0, 1], [0, 1, 1, 0]]
    assert Modulator(8, 3, "16qam").bits_per_symbol == 5 + 3 * 4


@given(st.integers(1, 9), st.integers(1, 9), st.sampled_from(MODULATIONS), st.integers(0, 20))
def test_bits_come_back(a, b, modulation, symbols):
    modulator = Modulator(max(a, b), min(a, b), modulation)
    bits = np.random.default_rng(symbols).integers(2, size=symbols * modulator.bits_per_symbol)
    block = modulator.modulate(bits)
    assert (np.count_nonzero(block, axis=0) == min(a, b)).all()
    assert modulator.demodulate(block).tolist() == bits.tolist()


def test_noisy_columns_go_to_the_nearest_symbol():
    modulator = Modulator(5, 2, "16qam")
    words = np.array(list(product((0, 1), repeat=modulator.bits_per_symbol)))
    symbols = modulator.modulate(words.ravel())
    noisy = np.random.default_rng(0).normal(0, 0.6, (5, 200, 2)).view(complex)[..., 0]
    nearest = np.linalg.norm(noisy[:, :, None] - symbols[:, None], axis=0).argmin(axis=1)
    assert modulator.demodulate(noisy).tolist() == words[nearest].ravel().tolist()


@pytest.mark.parametrize("name", MODULATIONS)
def test_constellations_are_gray_coded_with_unit_energy(name):
    points = constellation(name)
    distances = np.abs(points[:, None] - points) + 9 * np.eye(len(points))
    neighbours = np.argwhere(np.isclose(distances, distances.min())).tolist()
    assert {(a ^ b).bit_count() for a, b in neighbours} == {1}
    assert np.mean(np.abs(points) ** 2) == pytest.approx(1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Modulator(2, 3), "3 RF chains need"),
        (lambda: Modulator(4, 2, "fsk"), "unknown modulation"),
        (lambda: Modulator(4, 2, "6psk"), "power of two"),
        (lambda: Modulator(4, 2, "32qam"), "power of four"),
        (lambda: Modulator(1000, 500), "too many to list"),
        (lambda: Modulator(4, 2, patterns=TABLE_1[:3]), "power of two, not 3"),
        (lambda: Modulator(4, 2, patterns=TABLE_1[:2] * 2), "0 and 2 are the same"),
        (lambda: Modulator(4, 1, patterns=TABLE_1), "activates 2 antennas"),
        (lambda: Modulator(5, 2, patterns=TABLE_1), "row of 5"),
        (lambda: Modulator(2, 1, patterns=[[1, 0], [1]]), "differ in length"),
        (lambda: Modulator(4, 2).modulate("010"), "whole symbols of 4"),
        (lambda: Modulator(4, 2).modulate("01+2"), "zeros and ones"),
        (lambda: Modulator(4, 2).demodulate([[1, 1, 0, 0]]), "4 rows"),
        (lambda: Modulator(1, 1).demodulate([[np.nan]]), "finite"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
