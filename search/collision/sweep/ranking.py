"""Taking the fullest classes first.

A class costs the sum of its two lists, and its matches grow as their product. The lists' lengths
differ severalfold between classes of equal share, and the first layers decide most of that.
"""

import heapq
import math
from collections.abc import Iterator
from itertools import count, islice

import numpy as np

from eczcs.core.work.deadline import Deadline
from eczcs.search.collision.sweep.classes import Class
from eczcs.search.collision.sweep.layers import Layers
from eczcs.search.collision.sweep.listing import Listing
from eczcs.search.collision.sweep.tree import Tree, tree

_COUNTED = 38
"""The choices of up to so many signs are counted on each side."""
_HEAD_START = 4
"""The first class is the best of so many turns' draws."""


def ranked(
    layers: Layers, drawn: Iterator[Class], rivals: int, deadline: Deadline
) -> Iterator[Class]:
    """The same classes. Each turn draws `rivals` more, and gives the fullest of those that wait."""
    chosen = np.cumsum([list(map(len, own)) for own in layers.unknowns], axis=1).max(axis=0)
    depth = int((chosen <= _COUNTED).sum())
    trees = [tree(layers, side).first(depth) for side in (0, 1)]
    pairs: dict[object, int] = {}  # many classes start alike
    waiting: list[tuple[float, Class]] = []
    for turn in count():
        for one in islice(drawn, rivals * (1 if turn else _HEAD_START)):
            if (start := one.values[:depth]) not in pairs:
                pairs[start] = math.prod(_choices(own, one, deadline) for own in trees)
            heapq.heappush(waiting, (-pairs[start] * math.prod(one.chances[depth:]), one))
        if not waiting:
            return
        yield heapq.heappop(waiting)[1]


def _choices(own: Tree, one: Class, deadline: Deadline) -> int:
    """Alternation is left out: it halves the cost of a class and its matches alike."""
    return sum(map(len, Listing(own, one._replace(alternating=False)).keys(deadline)))
