"""One side's layers, laid out in the memory of the loop that lists its points.

A *node* is a choice of signs for the first layers. It is a list of rows with a byte for each sum.
The first row holds the sums of the products that are chosen already. Then comes a row for each
unknown that is still free, with its factor in each sum. A row starts with two totals: of the sums
that alternation keeps, and of those that it negates. Then come the 30 longest sums. The others are
in a second copy of the layout, which is used only while they are open.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eczcs.search.collision.lanes import SHORT
from eczcs.search.collision.sweep.classes import VALUES, Class
from eczcs.search.collision.sweep.layers import MOST_UNKNOWNS, SUMS, Layers
from eczcs.search.collision.sweep.totals import matching_totals

BATCH = 64
"""So many children are measured at a time."""
NODES = 96
"""Each layer keeps this many nodes at a time."""
PATTERNS = 2**MOST_UNKNOWNS
LAYER = np.dtype(
    [
        (name, np.uint32)
        for name in (
            "unknowns",
            "rows",  # of a node before this layer
            "nodes",  # the place of those nodes
            "steps",  # for each pattern of signs, what it adds to the rows that remain
            "inner",  # for each pattern, a byte: what it adds to the sum that the layer completes
            "lane",  # that sum's place in a row
            "weights",
            "totals",  # for the plain and the alternating total, a byte: whether it can still match
            "halves",  # 2 if the second copy is still needed after this layer
            "distinct",  # whether nodes with equal sums count as one
        )
    ]
    + [("limit", np.int32), ("values", np.int8, (VALUES,))],
    align=True,
)
MASKS = 0
"""For each pattern and unknown, a row that is -1 if the sign is minus, and otherwise 0."""
COLUMNS = MASKS + PATTERNS * MOST_UNKNOWNS * SHORT
"""The same, with a row for each unknown and a byte for each pattern."""
LISTS = COLUMNS + MOST_UNKNOWNS * PATTERNS
"""For each byte, the places of its set bits, as eight words."""
TURNED = LISTS + 256 * 16
SCRATCH = TURNED + SHORT
_FIXED = SCRATCH + BATCH * SHORT
_TOTALS = SHORT - SUMS
_DISTINCT = range(28, 41)
"""The numbers of chosen signs at which equal sums are taken for a symmetry."""
PRUNED = 9
"""So many of the last layers drop nodes whose sums are large."""
_SLACK = -0.007, 0.33, 0.55
"""The deviations by which a node may exceed the mean, as a polynomial in the layers that follow."""
_AHEAD = 0.7, 8
"""For a sum that the class fixes: a factor on its weight, and what is added to its open variance.

A node that misses such a sum has few descendants, and so wastes less than one whose descendants
all fail to match. These figures and the slack are fitted to the matches for each second.
"""


class Tree(NamedTuple):
    image: NDArray[Any]
    """Both copies of the memory, as they are at the start."""
    layers: NDArray[Any]
    """A `LAYER` for each layer, and one for the points."""

    def of(self, one: Class) -> NDArray[Any]:
        """The layers, set to list the points of this class."""
        own = self.layers.copy()
        own["values"][:-1] = [(some * VALUES)[:VALUES] for some in one.values[: len(own) - 1]]
        return own

    def first(self, depth: int) -> "Tree":
        """The tree whose points are the nodes after so many layers."""
        return Tree(self.image, self.layers[: depth + 1])


def tree(layers: Layers, side: int) -> Tree:
    system, variables, lanes = layers.system, layers.variables(side), _lanes(layers)
    factors = np.zeros((system.variables + 1, system.variables + 1, 2 * SHORT), np.int8)
    terms = ((1 - 2 * side) * system.weight).astype(np.int8)
    for lane in lanes[:, np.argsort(layers.order)[system.owner]]:
        np.add.at(factors, (system.first, system.second, lane), terms)
    factors = factors[variables][:, variables]
    factors = factors + factors.transpose(1, 0, 2)
    minus = np.arange(PATTERNS)[:, None] >> np.arange(MOST_UNKNOWNS) & 1

    parts = [_fixed(layers, minus)]
    made = np.zeros(layers.depth + 1, LAYER)

    def place(rows: NDArray[Any]) -> int:
        at = SHORT * sum(map(len, parts))
        parts.append(rows.reshape(-1, 2 * SHORT).astype(np.int8))
        return at

    root = np.zeros((1 + len(variables), 2 * SHORT), np.int64)
    np.add.at(root[0], lanes.ravel(), np.tile(layers.start(side), 2))
    made["nodes"][0], done, totals = place(root), 0, matching_totals(layers, side)
    for number, unknowns in enumerate(layers.unknowns[side]):
        size, one = len(unknowns), made[number]
        signs = 1 - 2 * minus[: 2**size, :size]
        steps = np.tensordot(signs, factors[done : done + size, done:], 1)
        # A sign is applied as an exclusive or, which falls short of negation by 1.
        inner = (signs[..., None] * steps[:, :size]).sum(axis=1) // 2 + (signs < 0).sum(1)[:, None]
        completed = lanes[0, number]
        one["unknowns"], one["rows"] = size, 1 + len(variables) - done
        done += size
        one["steps"] = place(np.concatenate([inner[:, None], steps[:, size:]], axis=1))
        one["inner"] = place(_bytes(np.resize(inner[:, completed], PATTERNS).astype(np.int8)))
        one["lane"], one["halves"] = completed, 1 + (completed > SHORT)
        one["distinct"] = done in _DISTINCT and done < len(variables)
        chosen = (factors[:done, :done].astype(np.int64) ** 2).sum(axis=(0, 1)) / 2
        weights, one["limit"] = _pruning(layers, side, layers.depth - 1 - number, chosen[_TOTALS:])
        one["weights"], one["totals"] = place(_bytes(weights)), place(_bytes(totals[number]))
        made["nodes"][number + 1] = place(
            np.zeros((NODES * (1 + len(variables) - done), 2 * SHORT))
        )
    made["rows"][-1] = 1
    image = np.concatenate(parts).reshape(-1, 2, SHORT).transpose(1, 0, 2).ravel()
    made["lane"] += made["lane"] // SHORT * (len(image) // 2 - SHORT)
    return Tree(image.view(np.uint8), made)


def _lanes(layers: Layers) -> NDArray[Any]:
    """The place of each sum in a row, and the place of its total."""
    return np.stack([_TOTALS + np.arange(len(layers.order))[::-1], (1 - layers.turned) // 2])


def _pruning(
    layers: Layers, side: int, left: int, chosen: NDArray[Any]
) -> tuple[NDArray[Any], int]:
    """Weights for the squares of a node's sums, and the limit on their total.

    `left` layers follow, and `chosen` is the variance of the terms that are chosen already. Were
    the sums normal and independent, the total would be -log of the chance that the open terms
    cancel the chosen ones: those of both sides for a sum that no class fixes, and those of this
    side for one that a later layer completes. The limit is set by the total's mean and deviation
    among the solutions.
    """
    if left >= PRUNED:
        return np.zeros(SHORT // 2, np.int16), 0
    own, whole, chosen = (
        np.r_[one, np.ones(SUMS)][:SUMS]
        for one in (layers.variance[side, ::-1], layers.variance.sum(axis=0)[::-1], chosen)
    )
    free = len(layers.order) - layers.depth
    kinds = np.arange(SUMS) < free, np.arange(SUMS) < free + left
    ahead, doubt = _AHEAD
    shares = np.select(kinds, [1 / (whole - chosen + 1), ahead / (own - chosen + doubt)])
    weights = np.rint(250 * shares.reshape(-1, 2).mean(axis=1) / shares.max())
    squares = np.select(kinds, [chosen * (1 - chosen / one) for one in (whole, own + 4)], 2)
    typical = weights.repeat(2) * squares
    slack = np.polyval(_SLACK, left)
    limit = int(typical.sum() + slack * np.sqrt(2 * (typical**2).sum()))
    return np.pad(weights, (_TOTALS // 2, 0)).astype(np.int16), limit


def _fixed(layers: Layers, minus: NDArray[Any]) -> NDArray[Any]:
    bits = np.arange(256)[:, None] >> np.arange(8) & 1
    turned = np.zeros(2 * SHORT, np.int8)
    turned[_lanes(layers)[:, layers.turned < 0]] = -1
    parts: tuple[NDArray[Any], ...] = (
        -minus.repeat(SHORT).astype(np.int8),
        -minus.T.astype(np.int8),
        np.argsort(-bits, axis=1, kind="stable").astype(np.int16),
    )
    return np.vstack([*map(_bytes, parts), turned, np.zeros((BATCH, 2 * SHORT), np.int8)])


def _bytes(values: NDArray[Any]) -> NDArray[Any]:
    """Rows that hold these bytes in both copies of the memory."""
    return np.tile(values.ravel().view(np.int8).reshape(-1, SHORT), 2)
