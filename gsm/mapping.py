"""Bits to GSM symbols and back."""

from itertools import chain, combinations, islice
from math import comb
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eczcs.core.errors import InputError
from eczcs.gsm.arguments import antennas_and_chains, finite_array
from eczcs.gsm.constellation import constellation

MAX_TABLE_ENTRIES = 2**23
_BATCH_ENTRIES = 2**20


class Modulator:
    """A GSM symbol's first bits pick the active antennas, and the rest what each one sends.

    `modulation` is "bpsk", "qpsk", or a name such as "8psk" or "16qam". Row i of `patterns` has
    a 1 for each antenna that the bits of i activate. The default is the first
    2^⌊log₂ C(N_t,N_a)⌋ choices of antennas in lexicographic order.

    >>> table = [(1, 1, 0, 0), (0, 1, 1, 0), (1, 0, 0, 1), (0, 0, 1, 1)]
    >>> Modulator(4, 2, patterns=table).modulate("0101").ravel().tolist()
    [0, 1, -1, 0]
    """

    def __init__(
        self,
        antennas: int,
        chains: int,
        modulation: str = "bpsk",
        patterns: ArrayLike | None = None,
    ) -> None:
        self.antennas, self.chains = antennas_and_chains(antennas, chains)
        self._points = constellation(modulation)
        self._active = (
            _first_patterns(self.antennas, self.chains)
            if patterns is None
            else _own_patterns(patterns, self.antennas, self.chains)
        )
        self._pattern_bits = len(self._active).bit_length() - 1
        self._point_bits = len(self._points).bit_length() - 1

    @property
    def bits_per_symbol(self) -> int:
        return self._pattern_bits + self.chains * self._point_bits

    def modulate(self, bits: str | ArrayLike) -> NDArray[Any]:
        """The block for a string or list of bits: a row an antenna, a column a GSM symbol."""
        message = _message(bits)
        if len(message) % self.bits_per_symbol:
            raise InputError(
                f"{len(message)} bits do not fill whole symbols of {self.bits_per_symbol} bits"
            )
        words = message.reshape(-1, self.bits_per_symbol)
        pattern, payload = np.split(words, [self._pattern_bits], axis=1)
        labels = _numbers(payload.reshape(-1, self.chains, self._point_bits))
        block = np.zeros((len(words), self.antennas), self._points.dtype)
        np.put_along_axis(block, self._active[_numbers(pattern)], self._points[labels], axis=1)
        return block.T

    def demodulate(self, block: ArrayLike) -> NDArray[np.int64]:
        """The bits of the GSM symbol nearest to each column, so the inverse of `modulate`."""
        array = finite_array("the block", block)
        if array.ndim != 2 or len(array) != self.antennas:
            raise InputError(f"the block must have {self.antennas} rows, one for each antenna")
        symbols = array.T
        words = np.empty((len(symbols), self.bits_per_symbol), np.int64)
        step = max(1, _BATCH_ENTRIES // max(self._active.size, self.antennas * len(self._points)))
        for start in range(0, len(symbols), step):
            words[start : start + step] = self._nearest(symbols[start : start + step])
        return words.ravel()

    def _nearest(self, symbols: NDArray[Any]) -> NDArray[np.int64]:
        # |y|² - |y - s|²: how much nearer the point s is than silence.
        gains = 2 * (symbols[..., None] * self._points.conj()).real - np.abs(self._points) ** 2
        pattern = gains.max(axis=2)[:, self._active].sum(axis=2).argmax(axis=1)
        labels = np.take_along_axis(gains.argmax(axis=2), self._active[pattern], axis=1)
        payload = _digits(labels, self._point_bits).reshape(len(symbols), -1)
        return np.hstack([_digits(pattern, self._pattern_bits), payload])


def _first_patterns(antennas: int, chains: int) -> NDArray[np.int64]:
    bits = comb(antennas, chains).bit_length() - 1
    if chains << bits > MAX_TABLE_ENTRIES:
        raise InputError(
            f"{chains} of {antennas} antennas give 2^{bits} patterns, too many to list: "
            "pass a smaller table of your own"
        )
    choices = islice(combinations(range(antennas), chains), 1 << bits)
    return np.fromiter(chain.from_iterable(choices), np.int64).reshape(-1, chains)


def _own_patterns(patterns: ArrayLike, antennas: int, chains: int) -> NDArray[np.int64]:
    table = finite_array("the pattern table", patterns)
    if table.ndim != 2 or table.shape[1] != antennas or not np.isin(table, (0, 1)).all():
        raise InputError(f"each pattern must be a row of {antennas} zeros and ones")
    if len(table).bit_count() != 1:
        raise InputError(f"the number of patterns must be a power of two, not {len(table)}")
    seen: dict[bytes, int] = {}
    for index, row in enumerate(table != 0):
        if row.sum() != chains:
            raise InputError(f"pattern {index} activates {row.sum()} antennas, not {chains}")
        if (first := seen.setdefault(row.tobytes(), index)) != index:
            raise InputError(f"patterns {first} and {index} are the same")
    return np.nonzero(table)[1].reshape(-1, chains)


def _message(bits: str | ArrayLike) -> NDArray[np.int64]:
    if isinstance(bits, str):
        bits = [ord(character) - ord("0") for character in "".join(bits.split())]
    array = finite_array("the message", bits)
    if array.ndim != 1 or not np.isin(array, (0, 1)).all():
        raise InputError("the message must be a string or a flat list of zeros and ones")
    message: NDArray[np.int64] = (array == 1).astype(np.int64)
    return message


def _numbers(digits: NDArray[np.int64]) -> NDArray[np.int64]:
    return digits @ (1 << np.arange(digits.shape[-1])[::-1])


def _digits(numbers: NDArray[np.int64], count: int) -> NDArray[np.int64]:
    return numbers[..., None] >> np.arange(count)[::-1] & 1
