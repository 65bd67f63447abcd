"""Listing one side's points in a class: depth first, but with many nodes at each step.

tree.py describes the memory. Bytes may overflow, which can only lose a match or feign one.
The inner loops gather their decisions as bits, so that few branches depend on the signs.
"""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from eczcs.core.compiled import compiled, popcount, trailing_zeros
from eczcs.core.work.deadline import Deadline
from eczcs.search.collision import lanes as v
from eczcs.search.collision.lanes import SHORT
from eczcs.search.collision.plan import KEY_BITS
from eczcs.search.collision.sweep.classes import Class
from eczcs.search.collision.sweep.layers import MOST_UNKNOWNS
from eczcs.search.collision.sweep.tree import (
    BATCH,
    COLUMNS,
    LISTS,
    MASKS,
    NODES,
    PATTERNS,
    SCRATCH,
    TURNED,
    Tree,
)
from eczcs.search.collision.walk import aligned

_Array: TypeAlias = NDArray[Any]
_Pointer: TypeAlias = Any
_KEYS = 2**19
_NODES_AT_ONCE = 2**23
_SEEN = 2**16
_CODES = NODES * PATTERNS + SHORT
"""The room of each layer's list of children. A child is PATTERNS · its parent + its pattern."""


class Listing:
    """The points of one side in one class, in blocks."""

    def __init__(self, tree: Tree, one: Class) -> None:
        self._alternating = one.alternating
        self.nodes = 0
        """How many have been looked at so far."""
        self._layers, self._memory = tree.of(one), aligned(tree.image)
        depth = len(self._layers)
        self._children = np.zeros(depth * _CODES, np.uint16)
        self._kept = np.zeros((depth, NODES), np.uint16)
        self._places = np.zeros((depth, 2), np.int64)
        """For each layer, its next child and the end of its children."""
        self._seen = np.zeros(_SEEN, np.int64)
        self._places[0, 1] = -1  # the root has not been branched

    def keys(self, deadline: Deadline, wanted: int = -1) -> Iterator[_Array]:
        """It ends early at a `wanted` key."""
        state, layer = (self._children, self._kept, self._places, self._seen), 0
        while 0 <= layer < len(self._layers) - 1:
            deadline.check()
            keys = np.empty(_KEYS, np.int64)
            layer, count, nodes = _list(
                self._memory, self._layers, state, layer, self._alternating, wanted, keys
            )
            self.nodes += nodes
            yield keys[:count] if count > _KEYS - NODES else keys[:count].copy()

    def signs_at(self, key: int, deadline: Deadline) -> _Array:
        """The signs of the first point with this key, layer after layer."""
        for _ in self.keys(deadline, key):
            pass
        node, signs = int(self._places[-1, 0]), []
        for layer in reversed(range(len(self._layers) - 1)):
            node, pattern = divmod(int(self._kept[layer, node]), PATTERNS)
            signs.append(1 - 2 * (pattern >> np.arange(self._layers["unknowns"][layer]) & 1))
        return np.concatenate(signs[::-1])


@compiled
def _list(
    room: _Array,
    layers: _Array,
    state: tuple[_Array, ...],
    layer: int,
    alternating: bool,
    wanted: int,
    keys: _Array,
) -> tuple[int, int, int]:
    """Go on from a layer. Returns the layer to go on from, and the numbers of keys and nodes."""
    memory, children, chosen = v.pointer(room), v.pointer(state[0]), v.pointer(state[1])
    places, seen, second = state[2], v.pointer(state[3]), len(room) // 2
    count = nodes = 0
    if places[0, 1] < 0:
        places[0, 1] = _branch(memory, layers[0], 1, children, 0)
    while layer >= 0 and count <= len(keys) - NODES and nodes < _NODES_AT_ONCE:
        at, end = places[layer, 0], places[layer, 1]
        if at == end:
            layer -= 1
            continue
        one, after, kept = layers[layer], layers[layer + 1], v.ahead(chosen, NODES * layer)
        stop, made = _sums(memory, one, after, children, at, end, kept)
        nodes += stop - at
        places[layer, 0] = stop
        if layer == len(layers) - 2:
            for node in range(made):
                keys[count] = _key(memory, after.nodes + SHORT * node, alternating, 1, 0)
                count += 1
                if keys[count - 1] == wanted:
                    places[layer + 1, 0] = node
                    return layer + 1, count, nodes
            continue
        if one.distinct:
            made = _distinct(memory, one, after, kept, made, seen, layer, second, alternating)
        _factors(memory, one, after, kept, second, made)
        layer += 1
        places[layer, 0] = layer * _CODES
        places[layer, 1] = _branch(memory, after, made, children, layer * _CODES)
    return layer, count, nodes


@compiled
def _added(memory: _Pointer, parent: int, step: int, pattern: int, unknowns: int) -> Any:
    """The sums of a child."""
    sums = v.add(v.load_short(memory, parent), v.load_short(memory, step))
    masks = MASKS + pattern * (MOST_UNKNOWNS * SHORT)
    if unknowns == 4:  # the usual case, which the compiler unrolls
        for row in range(0, 4 * SHORT, SHORT):
            sums = v.add(sums, _signed(memory, parent + SHORT + row, masks + row))
        return sums
    for row in range(0, MOST_UNKNOWNS * SHORT, SHORT):
        if row < unknowns * SHORT:
            sums = v.add(sums, _signed(memory, parent + SHORT + row, masks + row))
    return sums


@compiled
def _signed(memory: _Pointer, factor: int, mask: int) -> Any:
    return v.xor(v.load_short(memory, factor), v.load_short(memory, mask))


@compiled
def _children(
    memory: _Pointer, codes: _Pointer, count: int, places: tuple[Any, ...], unknowns: int
) -> None:
    """Put the sums of some children into the scratch rows."""
    parents, before, steps, size = places
    for k in range(count):
        parent, pattern = codes[k] >> MOST_UNKNOWNS, codes[k] & PATTERNS - 1
        sums = _added(memory, parents + before * parent, steps + size * pattern, pattern, unknowns)
        v.store(memory, SCRATCH + SHORT * k, sums)


@compiled
def _sums(
    memory: _Pointer,
    one: Any,
    after: Any,
    children: _Pointer,
    at: int,
    end: int,
    kept: _Pointer,
) -> tuple[int, int]:
    """Make nodes of the next children that may well match. Returns the next, and their number."""
    weights, limit, unknowns = v.load_weights(memory, one.weights), one.limit, one.unknowns
    parents, before, steps = np.int64(one.nodes), SHORT * one.rows, np.int64(one.steps)
    nodes, size = np.int64(after.nodes), SHORT * after.rows
    totals, made = v.ahead(memory, one.totals), 0
    while at < end and made <= NODES - BATCH:
        count, small = min(end - at, BATCH), np.uint64(0)
        own = v.ahead(children, at)
        if unknowns == 4:  # the usual case, which gets a loop of its own
            _children(memory, own, count, (parents, before, steps, size), 4)
        else:
            _children(memory, own, count, (parents, before, steps, size), unknowns)
        for k in range(0, count, 8):
            small |= v.small(v.ahead(memory, SCRATCH + SHORT * k), weights, limit) << np.uint64(k)
        small &= ~np.uint64(0) >> np.uint64(BATCH - count)
        while small:
            k = int(np.int64(trailing_zeros(small)))
            small &= small - np.uint64(1)
            v.store(memory, nodes + size * made, v.load_short(memory, SCRATCH + SHORT * k))
            kept[made] = children[at + k]
            even, odd = memory[SCRATCH + SHORT * k], memory[SCRATCH + SHORT * k + 1]
            made += int(np.int64(totals[even + odd & 255] & totals[256 + (even - odd & 255)]))
        at += count
    return at, made


@compiled
def _factors(
    memory: _Pointer, one: Any, after: Any, kept: _Pointer, second: int, made: int
) -> None:
    """Fill in the other rows of the new nodes."""
    before, size, unknowns = SHORT * one.rows, SHORT * after.rows, one.unknowns
    for half in range(one.halves):
        copy = half * second
        parents, steps, nodes = copy + one.nodes, copy + one.steps, copy + after.nodes
        for node in range(made):
            code = kept[node]
            pattern = code & PATTERNS - 1
            parent, step = parents + before * (code >> MOST_UNKNOWNS), steps + size * pattern
            own = nodes + size * node
            if half:
                v.store(memory, own, _added(memory, parent, step, pattern, unknowns))
            parent += SHORT * unknowns
            for row in range(SHORT, size, SHORT):
                factor = v.add(v.load_short(memory, parent + row), v.load_short(memory, step + row))
                v.store(memory, own + row, factor)


@compiled
def _branch(memory: _Pointer, one: Any, made: int, children: _Pointer, end: int) -> int:
    """List the patterns that give the layer's sum a value of the class. Returns the list's end."""
    unknowns, size, lane = one.unknowns, SHORT * one.rows, np.int64(one.nodes + one.lane)
    patterns = 1 << unknowns
    first, second, third = one.values
    for block in range(0, patterns, SHORT):
        here = min(patterns, SHORT)
        inner, valid = v.load_short(memory, one.inner + block), np.uint64((1 << here) - 1)
        for node in range(made):
            at = lane + size * node
            sums = v.add(inner, v.spread_short(memory[at]))
            for k in range(MOST_UNKNOWNS):
                if k >= unknowns:
                    break
                factor = v.spread_short(memory[at + SHORT * (k + 1)])
                sums = v.add(
                    sums, v.xor(factor, v.load_short(memory, COLUMNS + PATTERNS * k + block))
                )
            fitting = v.same(sums, v.spread_short(first)) | v.same(sums, v.spread_short(second))
            fitting = (fitting | v.same(sums, v.spread_short(third))) & valid
            v.store(memory, SCRATCH + 8 * node, fitting)
        for node in range(made):
            fitting = v.load_long(memory, SCRATCH + 8 * node)
            for part in range(0, SHORT, 8):
                if part >= here:
                    break
                some = np.int64(fitting >> np.uint64(part)) & 255
                start = v.spread_eight(PATTERNS * node + block + part)
                v.store(children, 2 * end, v.add(v.load_eight(memory, LISTS + 16 * some), start))
                end += popcount(some)
    return end


@compiled
def _distinct(
    memory: _Pointer,
    one: Any,
    after: Any,
    kept: _Pointer,
    made: int,
    seen: _Pointer,
    layer: int,
    second: int,
    alternating: bool,
) -> int:
    """Drop the new nodes whose sums an earlier one had, and return the number that is left."""
    before, size, new = SHORT * one.rows, SHORT * after.rows, 0
    for node in range(made):
        own, pattern = after.nodes + size * new, kept[node] & PATTERNS - 1
        parent = one.nodes + before * (kept[node] >> MOST_UNKNOWNS)
        step = one.steps + size * pattern
        for copy in range(0, second * one.halves, second):
            sums = _added(memory, copy + parent, copy + step, pattern, one.unknowns)
            v.store(memory, copy + own, sums)
        key = _key(memory, own, alternating, one.halves, second) + layer
        kept[new] = kept[node]
        new += seen[key % _SEEN] != key
        seen[key % _SEEN] = key
    return new


@compiled
def _key(memory: _Pointer, at: int, alternating: bool, halves: int, second: int) -> int:
    """Of the sums at a place. If `alternating`, their image under alternation has the same key."""
    key, image = np.uint64(1), np.uint64(1)
    for half in range(halves):
        own = at + half * second
        key = _hash(memory, own, key)
        if alternating:
            turned = v.load_short(memory, TURNED + half * second)
            v.store(memory, SCRATCH, v.subtract(v.xor(v.load_short(memory, own), turned), turned))
            image = _hash(memory, SCRATCH, image)
    return int(np.int64((key + image) * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(64 - KEY_BITS)))


@compiled
def _hash(memory: _Pointer, at: int, word: Any) -> Any:
    for k in range(SHORT // 8):
        word = (word ^ v.load_long(memory, at + 8 * k)) * np.uint64(0xD6E8FEB86659FD93)
        word ^= word >> np.uint64(29)
    return word
