"""Classes of points. A class gives a value, or a few, to each sum that a layer completes.

Two points can match only within one class, so each class is a search of its own.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from eczcs.search.collision.sides import parity_solution
from eczcs.search.collision.sweep.layers import LOOSE, SUMS, Layers

VALUES = 3
"""A class allows up to this many values of a sum."""
_PAIRED = 6
"""So many of the last layers take both -2 and 2, which then share the work on those before."""
_SHARPNESS = 8.0, 0.1
"""Classes are drawn in proportion to a power of their share, which falls from one to the other."""
_PATIENCE = 4
"""Draws in a row that give an old class, after which that power falls."""


class Class(NamedTuple):
    values: tuple[tuple[int, ...], ...]
    """For each layer, the values that the first side's sum may have, less the sum's centre."""
    alternating: bool
    """Whether alternation takes the class to itself, and so is one more symmetry of it."""
    chances: tuple[float, ...]
    """For each layer, about what part of all solutions has one of those values."""
    images: int
    """2 if alternation takes it to another class, which it stands for too. Otherwise 1."""

    @property
    def share(self) -> float:
        """Of all solutions, about this part lies in the class or in its image."""
        return math.prod(self.chances) * self.images


def classes(layers: Layers, rng: Generator) -> Iterator[Class]:
    """Classes with no point in common. Those with the most solutions tend to come first."""
    system, depth = layers.system, layers.depth
    own = np.isin(system.first, layers.variables(0))
    narrowness = (1 / (layers.variance[:, :depth] + 1e-9)).sum(axis=0)
    left = np.arange(depth)[::-1]
    paired = left < min(_PAIRED, SUMS - len(layers.order) + depth)
    seen, sharpness, repeats = set(), _SHARPNESS[0], 0
    while sharpness > _SHARPNESS[1]:
        # The parities fix each side's sums mod 4, or leave a choice that is made here.
        x = parity_solution(system, rng)
        sums = system.per_equation(system.weight * x[system.first] * x[system.second] * own)
        near = (sums[layers.order] - layers.centre + 1)[:depth] % 4 - 1
        values = near[:, None] + 4 * np.arange(-3, 4)
        likely = -(values**2) * narrowness[:, None] / 2
        chosen = (sharpness * likely + rng.gumbel(size=likely.shape)).argmax(axis=1)
        loose = (left < LOOSE) | paired & (near == 2)
        taken = np.where(loose[:, None], np.abs(values) <= 4, np.arange(7) == chosen[:, None])
        drawn = tuple(tuple(row[some].tolist()) for row, some in zip(values, taken, strict=True))
        if drawn not in seen:
            pairs = zip(layers.turned.tolist(), drawn, strict=False)
            image = tuple(tuple(sorted(sign * value for value in some)) for sign, some in pairs)
            seen |= {drawn, image}
            repeats = 0
            alternating = image == drawn and bool((layers.turned < 0).any())
            yield Class(drawn, alternating, _chances(likely, taken), len({drawn, image}))
        elif (repeats := repeats + 1) % _PATIENCE == 0:
            sharpness *= 0.97


def _chances(likely: NDArray[Any], taken: NDArray[Any]) -> tuple[float, ...]:
    chances = np.exp(likely - likely.max(axis=1, keepdims=True))
    return tuple(((chances * taken).sum(axis=1) / chances.sum(axis=1)).tolist())
