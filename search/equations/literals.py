"""Families of unknowns, written in literals: +v for the sign x_v, or -v for its negative.

A binary entry is one literal. A quaternary entry is (1 - i)(x + iy)/2 for two signs x and y, and
is written as the complex number that has their literals as its two parts. Multiplying that number
by a power of i does the same to the entry, and conjugating it conjugates the entry and turns it
by -i. So one array expression serves both alphabets.
"""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from eczcs.search.equations.sums import Integers

Entries: TypeAlias = NDArray[Any]
"""Unknown entries: integers for q = 2, and complex numbers for q = 4."""
Tie: TypeAlias = tuple[int, int]
"""Two literals that are to be equal."""


class ContradictionError(Exception):
    """No signs satisfy the ties or the equations."""


def unknowns(*shape: int, q: int = 2) -> Entries:
    """Separate variables for every entry."""
    return over(q, np.arange(1, np.prod(shape) + 1).reshape(shape))


def over(q: int, binary: Integers) -> Entries:
    """The same pattern of equal and opposite entries, with each free over the alphabet q."""
    return binary if q == 2 else 2 * binary - np.sign(binary) + 2j * binary


def phases(q: int) -> NDArray[Any]:
    """The q-th roots of unity in order, by which entries may be multiplied."""
    return np.array([1, -1] if q == 2 else [1, 1j, -1, -1j])


def literals_of(entries: Entries) -> Integers:
    """The literals as integers. Quaternary entries get a last axis, which holds x and y."""
    if entries.dtype.kind != "c":
        return entries
    return np.stack([entries.real, entries.imag], axis=-1).astype(np.int64)


def entries_of(literals: Integers, q: int) -> Entries:
    """The inverse of `literals_of`."""
    return literals if q == 2 else literals[..., 0] + 1j * literals[..., 1]


def ties(first: Entries, second: Entries) -> Iterable[Tie]:
    """Ties that make two arrays of entries equal."""
    return zip(*(literals_of(one).ravel().tolist() for one in (first, second)), strict=True)


def substitute(entries: Entries, equal: Iterable[Tie]) -> Entries:
    """Merge the tied variables, and number those that remain from 1."""
    literals = literals_of(entries)
    parent = list(range(int(np.abs(literals).max()) + 1))

    def root(literal: int) -> int:
        while parent[abs(literal)] != abs(literal):
            literal = parent[literal] if literal > 0 else -parent[-literal]
        return literal

    for tie in equal:
        low, high = sorted(map(root, tie), key=abs)
        if low == -high:
            raise ContradictionError
        parent[abs(high)] = low if high > 0 else -low
    merged = np.array([root(v) for v in range(len(parent))])[np.abs(literals)] * np.sign(literals)
    numbers = np.unique(np.abs(merged), return_inverse=True)[1].reshape(literals.shape) + 1
    return entries_of(numbers * np.sign(merged), 4 if entries.dtype.kind == "c" else 2)


def split_ties(entries: Entries, mask: NDArray[Any]) -> Iterable[Tie]:
    """Sequence n + N/2 is sequence n times the mask, or its row n, wherever that is not 0."""
    (first, second), fixed = np.split(entries, 2, axis=-2), mask != 0
    return ties((first * mask)[..., fixed], second[..., fixed])


def tail_mask(L: int, Z: int) -> Integers:
    """The mask that makes every tail sum cancel: + on the first Z places, - on the last Z."""
    return np.repeat([1, 0, -1], [Z, L - 2 * Z, Z])
