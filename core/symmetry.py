"""The symmetries that keep the width, and a canonical form under them.

One set at a time: a phase on the set, and its place in the family. In all sets at once: rotating
or reversing the order of the sequences, reversing every sequence, a linear phase ramp along the
sequences (for q = 2, negating every second entry), negating every second sequence (N and q
even), and conjugation.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from eczcs.core.family import Exponents, Family


def images(exponents: Exponents, q: int) -> Iterator[Exponents]:
    """Yield the image of an (..., N, L) array under each symmetry that acts on all sets at once.

    The identity comes first. Up to phases on single sets, the images form one whole orbit.
    """
    N, L = exponents.shape[-2:]
    for image in _unramped(exponents, q, N):
        for slope in range(q):
            yield (image + (slope * np.arange(L) % q).astype(np.int16)) % np.int16(q)


def canonical(family: Family) -> Family:
    """The least family, in lexicographic order of exponents, that is equivalent to this one."""
    return Family(np.frombuffer(min(_contenders(family)), ">i2").reshape(family.shape), family.q)


def equivalent(first: Family, second: Family) -> bool:
    """Whether the symmetries carry one family to the other."""
    same_cell = (first.q, first.shape) == (second.q, second.shape)
    return same_cell and canonical(first) == canonical(second)


def _contenders(family: Family) -> Iterator[bytes]:
    """The equivalent families that may be the least, as bytes that sort like their exponents."""
    q = family.q
    ramp = np.arange(family.L)
    for image in _unramped(family.exponents, q, family.N):
        level = image - image[:, :1, :1]
        # The least family starts 0, 0: only the ramps that flatten some set's start can give it.
        for slope in set((level[:, 0, 1 % family.L] % q).tolist()):
            sets = ((level - slope * ramp) % q).astype(">i2")
            yield b"".join(sorted(one.tobytes() for one in sets))


def _unramped(exponents: Exponents, q: int, N: int) -> Iterator[Exponents]:
    steps = (1, -1) if N > 2 else (1,)
    alternations = (0, q // 2) if N % 2 == 0 and q % 2 == 0 else (0,)
    conjugations = (1, -1) if q > 2 else (1,)
    second = (np.arange(N) % 2).astype(np.int16)[:, None]
    for step, start in product(steps, range(N)):
        ordered = exponents[..., (start + step * np.arange(N)) % N, :].astype(np.int16)
        for way, half, sign in product((1, -1), alternations, conjugations):
            yield sign * ordered[..., ::way] + half * second
