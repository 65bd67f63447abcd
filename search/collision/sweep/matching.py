"""The keys that two long lists share.

A hash table of one list would be read at random, far beyond the cache. A *filter* is a quarter of
that size, and needs no comparing: each key sets four bits of one word. A key passes if its four
bits are set. So every key of the list passes, and at most one in a hundred of the others.
"""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from eczcs.core.compiled import compiled
from eczcs.core.work.deadline import Deadline
from eczcs.search.collision.lanes import prefetch

_Array: TypeAlias = NDArray[Any]
POINT_BYTES = 12
"""At most: a key, and its share of the filter."""
_AHEAD = 48


def shared(stored: list[_Array], probing: Iterable[_Array], deadline: Deadline) -> list[int]:
    """Each list comes in blocks. The second is read once, and is not kept."""
    few = _passing(stored, probing, deadline)
    fewer = _passing([few], stored, deadline)
    return sorted({*_passing([fewer], [few], deadline).tolist()}.intersection(fewer.tolist()))


def _passing(stored: list[_Array], probing: Iterable[_Array], deadline: Deadline) -> _Array:
    words = np.zeros(1 << (sum(map(len, stored)) // 4).bit_length(), np.int64)
    for keys in stored:
        deadline.check()
        _set(words, keys)
    passed = [np.empty(0, np.int64)]
    for keys in probing:
        deadline.check()
        passed.append(_passed(words, keys))
    return np.concatenate(passed)


@compiled
def _bits(key: int) -> int:
    """From the high part of a key. Its low part chooses the word."""
    return 1 << (key >> 32 & 63) | 1 << (key >> 38 & 63) | 1 << (key >> 44 & 63) | 1 << (key >> 50)


@compiled
def _set(words: _Array, keys: _Array) -> None:
    last = len(words) - 1
    for k, key in enumerate(keys):
        prefetch(words, (keys[np.uint64(min(k + _AHEAD, len(keys) - 1))] & last) * 8)
        words[np.uint64(key & last)] |= _bits(key)


@compiled
def _passed(words: _Array, keys: _Array) -> _Array:
    last, passed, count = len(words) - 1, np.empty_like(keys), 0
    for k, key in enumerate(keys):
        prefetch(words, (keys[np.uint64(min(k + _AHEAD, len(keys) - 1))] & last) * 8)
        passed[np.uint64(count)] = key
        count += _bits(key) & ~words[np.uint64(key & last)] == 0
    return passed[:count].copy()
