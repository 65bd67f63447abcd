"""Correlation values, in the conventions of Huang, Pai, Liu and Chen.

These are for lists and plots. They are integers for a binary family and floating point
otherwise; `zones` decides which sums are exactly zero.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eczcs.core.errors import InputError
from eczcs.core.family import Family
from eczcs.core.limits import whole

_OPERANDS = "a correlation needs two sequences of numbers, of one length"


def aperiodic(a: ArrayLike, b: ArrayLike) -> NDArray[Any]:
    """ρ(a,b;u) = Σ a[i+u]·conj(b[i]) for u = 1-L .. L-1, so shift u is at index u + L - 1.

    >>> aperiodic([1, 1, -1], [1, 1, -1]).tolist()
    [-1, 0, 3, 0, -1]
    """
    try:
        x, y = np.asarray(a), np.asarray(b)
    except ValueError:
        raise InputError(_OPERANDS) from None
    numeric = x.dtype.kind in "biufc" and y.dtype.kind in "biufc"
    if not numeric or x.ndim != 1 or x.shape != y.shape or not x.size:
        raise InputError(_OPERANDS)
    wide = np.result_type(x, y, np.int64)  # small integer types would overflow silently
    return np.correlate(x.astype(wide), y.astype(wide), "full")


def periodic(a: ArrayLike, b: ArrayLike) -> NDArray[Any]:
    """φ(a,b;u) = Σ a[(i+u) mod L]·conj(b[i]) for u = 0 .. L-1."""
    sums = aperiodic(a, b)
    L = (len(sums) + 1) // 2
    folded = sums[L - 1 :].copy()
    folded[1:] += sums[: L - 1]
    return folded


def rho(family: Family, a: int, b: int) -> NDArray[Any]:
    """ρ(Gᵃ,Gᵇ;u) = Σ ρ(gᵃₙ, gᵇₙ; u), indexed like `aperiodic`."""
    return _summed(family, a, b, 0)


def rho_hat(family: Family, a: int, b: int) -> NDArray[Any]:
    """ρ̂(Gᵃ,Gᵇ;u) = Σ ρ(gᵃₙ, gᵇₙ₊₁; u), with n + 1 taken mod N, indexed like `aperiodic`."""
    return _summed(family, a, b, 1)


def _summed(family: Family, a: int, b: int, step: int) -> NDArray[Any]:
    values = family.values
    first, second = (values[whole("a set's index", m, 0, family.M - 1)] for m in (a, b))
    pairs = zip(first, np.roll(second, -step, axis=0), strict=True)
    total: NDArray[Any] = np.sum([aperiodic(x, y) for x, y in pairs], axis=0)
    return total
