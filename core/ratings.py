"""The figures that papers compare besides the width: the CZC ratio and the PMEPR."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from eczcs.core.family import Family

_OVERSAMPLING = 8
_TERMS = 9
"""Of a Taylor series whose k-th term is at most (π/16)ᵏ/k! of the peak."""
_BATCH_POINTS = 2**20


def czc_ratio(N: int, L: int, Z: int) -> float:
    """The width over L/2 for sets of two sequences, and over L for all others.

    >>> czc_ratio(2, 20, 9), czc_ratio(4, 20, 9)
    (0.9, 0.45)
    """
    return 2 * Z / L if N == 2 else Z / L


def pmepr(family: Family) -> float:
    """The greatest |Σ g[k]·exp(ikt)|² / L, over all real t and all sequences g, to 6 decimals.

    >>> pmepr(Family.from_sets([["+++-", "++-+"]]))
    1.7698
    """
    # A phase does not change the envelope, and large families repeat few sequences up to one.
    exponents = family.exponents.reshape(-1, family.L)
    places = {row.tobytes(): n for n, row in enumerate((exponents - exponents[:, :1]) % family.q)}
    rows = family.values.reshape(-1, family.L)[list(places.values())]
    size = _OVERSAMPLING << (family.L - 1).bit_length()
    step = max(1, _BATCH_POINTS // size)
    peak = max(_peak(rows[start : start + step], size) for start in range(0, len(rows), step))
    return round(peak / family.L, 6)


def _peak(rows: NDArray[Any], size: int) -> float:
    """The greatest power, found on a grid of t and then between the grid's points.

    By Bernstein's inequality the point nearest the peak has at least 1 - (πL/size)²/2 of its
    power. Around each such point the envelope is a short Taylor series, with FFTs as terms.
    """
    L = rows.shape[1]
    envelope = np.fft.fft(rows, size)
    power = np.abs(envelope) ** 2
    loss = (np.pi * L / size) ** 2 / 2
    near = power >= power.max() * (1 - loss)
    slope = -1j * np.pi * (np.arange(L) - (L - 1) / 2) / size
    terms, rows, near = [envelope[near]], rows[near.any(axis=1)], near[near.any(axis=1)]
    for k in range(1, _TERMS):
        rows = rows * slope / k
        terms.append(np.fft.fft(rows, size)[near])
    # The offset from a point, in half steps of the grid, is narrowed down from -1..1.
    series, offsets = np.array(terms), np.zeros(len(terms[0]))
    for reach in 4.0 ** -np.arange(8):
        tried = np.clip(offsets + reach * np.linspace(-1, 1, 9)[:, None], -1, 1)
        power = np.abs(np.polynomial.polynomial.polyval(tried, series, tensor=False)) ** 2
        offsets = np.take_along_axis(tried, power.argmax(axis=0)[None], axis=0)[0]
        near = power.max(axis=0) >= power.max() * (1 - loss * (reach / 8) ** 2)
        series, offsets = series[:, near], offsets[near]
    return float(power.max())
