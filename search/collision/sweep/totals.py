"""The totals of a side's sums that can end in a match.

Two points with equal sums have equal totals. A side's autocorrelations add up to the squares of its
row sums, less a constant, and few numbers are such a total of both sides. The same holds for the
total with the signs of alternation. The totals are sampled, so the form need not be known here.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from eczcs.search.collision.sweep.layers import Layers

CHECKED = 3
"""So many of the last layers check their totals. Before those, nearly any total can still match."""
_SAMPLES = 2**12


def matching_totals(layers: Layers, side: int) -> NDArray[Any]:
    """Flags for each layer, for the plain and the alternating total, and for its value mod 256."""
    flags = np.ones((layers.depth, 2, 256), np.bool_)
    checked = np.arange(layers.depth - CHECKED, layers.depth)
    own, other = _sampled(layers, side, checked), _sampled(layers, 1 - side, checked[-1:])
    for k, kind in np.ndindex(len(checked), 2):
        matched = np.isin(own[kind, -1], other[kind, -1])
        flags[checked[k], kind] = np.bincount(own[kind, k, matched] % 256, minlength=256)
    return flags


def _sampled(layers: Layers, side: int, after: NDArray[Any]) -> NDArray[Any]:
    """For both totals and after each of these layers, the values at some random signs."""
    system, variables = layers.system, layers.variables(side)
    signs = np.stack([np.ones_like(layers.turned), layers.turned])
    weights = (1 - 2 * side) * system.weight * signs[:, np.argsort(layers.order)[system.owner]]
    forms = np.zeros((system.variables + 1, system.variables + 1, 2), np.float32)
    np.add.at(forms, (system.first, system.second), weights.T)
    forms = forms[variables][:, variables].T
    noise = np.frombuffer(np.random.default_rng(side).bytes(len(variables) * _SAMPLES // 8), "u1")
    x = 1 - 2 * np.unpackbits(noise).reshape(-1, _SAMPLES).astype(np.float32)
    gained = np.tril(forms + forms.transpose(0, 2, 1)) @ x * x  # small whole numbers, so exact
    ends = np.cumsum([len(layer) for layer in layers.unknowns[side]])[after]
    chosen = (np.arange(len(variables)) < ends[:, None]).astype(np.float32)
    totals: NDArray[Any] = (chosen @ gained).astype(np.int64)
    totals += (signs @ layers.start(side))[:, None, None]
    return totals
