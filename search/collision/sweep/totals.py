"""The totals of a side's sums that can end in a match.

Two points with equal sums have equal totals. A side's autocorrelations add up to the squares of its
row sums, less a constant, and few numbers are such a total of both sides. The same holds for the
total with the signs of alternation. The totals are sampled, so the form need not be known here.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from eczcs.core.compiled import compiled
from eczcs.search.collision.sweep.layers import Layers

CHECKED = 3
"""So many of the last layers check their totals. Before those, nearly any total can still match."""
_SAMPLES = 2**12


def matching_totals(layers: Layers, side: int) -> NDArray[Any]:
    """Flags for each layer, for the plain and the alternating total, and for its value mod 256."""
    flags = np.ones((layers.depth, 2, 256), np.bool_)
    for kind, signs in enumerate((np.ones_like(layers.turned), layers.turned)):
        own, other = (_sampled(layers, one, signs) for one in (side, 1 - side))
        matched = np.isin(own[-1], other[-1])
        for layer in range(layers.depth - CHECKED, layers.depth):
            flags[layer, kind] = np.bincount(own[layer, matched] % 256, minlength=256)
    return flags


def _sampled(layers: Layers, side: int, signs: NDArray[Any]) -> NDArray[Any]:
    """After each layer, the total of the sums with these signs, at some random points."""
    system, variables = layers.system, layers.variables(side)
    noise = np.frombuffer(np.random.default_rng(side).bytes(len(variables) * _SAMPLES // 8), "u1")
    x = np.zeros((system.variables + 1, _SAMPLES), np.int8)
    x[variables] = 1 - 2 * np.unpackbits(noise).view(np.int8).reshape(-1, _SAMPLES)
    entered = np.full(len(x), -1)
    for layer, unknowns in enumerate(layers.unknowns[side]):
        entered[unknowns] = layer
    weights = (1 - 2 * side) * system.weight * signs[np.argsort(layers.order)[system.owner]]
    completed = np.maximum(entered[system.first], entered[system.second])
    terms = np.stack([completed, weights, system.first, system.second], axis=1)[completed >= 0]
    return _totals(terms, x, layers.depth, int(signs @ layers.start(side)))


@compiled
def _totals(terms: NDArray[Any], x: NDArray[Any], depth: int, start: int) -> NDArray[Any]:
    """A product of matrices would start threads, which cost a short search more than they save."""
    totals = np.zeros((depth, x.shape[1]), np.int16)
    for layer, weight, i, j in terms:
        row, first, second = totals[layer], x[i], x[j]
        for k in range(len(row)):
            row[k] += weight * first[k] * second[k]
    for layer in range(depth):
        for k in range(x.shape[1]):
            totals[layer, k] += totals[layer - 1, k] if layer else start
    return totals
