"""Kronecker products of two families, over the least alphabet that holds both."""

from math import lcm

from eczcs.construct.sequences import reduced
from eczcs.core.family import Family


def product(family: Family, inner: Family) -> Family:
    """The sequences g⊗h, for g in `family` and h in `inner`. The indices of h run fastest."""
    return _kronecker(family, inner, family_outside=True)


def stretch(family: Family, outer: Family) -> Family:
    """The sequences h⊗g, for g in `family` and h in `outer`. The indices of h run fastest."""
    return _kronecker(family, outer, family_outside=False)


def _kronecker(family: Family, factor: Family, family_outside: bool) -> Family:
    q = lcm(family.q, factor.q)
    g = family.exponents[:, None, :, None, :, None] * (q // family.q)
    h = factor.exponents[None, :, None, :, None, :] * (q // factor.q)
    both = g + h if family_outside else (g + h).swapaxes(-1, -2)
    return reduced(both.reshape(family.M * factor.M, family.N * factor.N, -1), q)
