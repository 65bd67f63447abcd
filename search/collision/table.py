"""The points that the walkers have kept, in a hash table that doubles as it fills.

A bucket is one cache line of eight entries. An entry holds a key, but for the low bits that its
bucket gives, and the number of the stretch that met it. It holds no signs: walking that stretch
again gives them. The lowest bit of a stretch's number is its side.
"""

from threading import Lock
from typing import Any, ClassVar
from weakref import WeakSet

import numpy as np
from numpy.typing import NDArray

from eczcs.core.compiled import compiled
from eczcs.search.collision.lanes import prefetch
from eczcs.search.collision.plan import KEY_BITS

_GIVEN = 12
_NUMBER_BITS = 64 - (KEY_BITS - _GIVEN)
STRETCHES = 2**_NUMBER_BITS
_WAYS = 8
_AHEAD = 16
_MOST_MATCHES = 64


class Table:
    """It takes up to half of `memory`, and touches only as many bytes as its points need.

    A search may have several problems under way, so the tables of a process share that room.
    """

    _alive: ClassVar["WeakSet[Table]"] = WeakSet()
    _lock = Lock()

    def __init__(self, memory: int) -> None:
        self.slots = _WAYS << _GIVEN
        self.points = 0
        self._memory = memory
        self._room = _zeros(max(1 << (memory // 16).bit_length() - 1, self.slots))
        with self._lock:
            self._alive.add(self)

    @property
    def most_slots(self) -> int:
        """The size that it could grow to now."""
        with self._lock:
            others = sum(table.slots for table in self._alive if table is not self)
        free = max(self._memory * 5 // 64 - others, self.slots)
        return min(1 << free.bit_length() - 1, len(self._room))

    @property
    def entries(self) -> NDArray[Any]:
        return self._room[: self.slots]

    def restore(self, entries: NDArray[Any]) -> None:
        """Take those of an earlier table, if the system has granted the room for them."""
        if len(entries) <= len(self._room):
            self.slots, self.points = len(entries), int(np.count_nonzero(entries))
            self.entries[:] = entries

    def add(self, keys: NDArray[Any], stretch: int) -> tuple[int, list[list[int]]]:
        """How many keys are new, and [key, stretch] for some that the other side has met."""
        while self.points + len(keys) > 0.7 * self.slots and self.slots < self.most_slots:
            self.slots *= 2
            _double(self.entries)
        matches = np.empty((_MOST_MATCHES, 2), np.int64)
        new, count = _add(self.entries, keys, stretch, matches)
        self.points += new
        return new, matches[:count].tolist()


def _zeros(slots: int) -> NDArray[Any]:
    """Empty slots that start at a cache line: as many as asked for, if the system grants them."""
    try:
        room = np.zeros(slots + _WAYS, np.uint64)
    except MemoryError:
        if slots == _WAYS << _GIVEN:
            raise
        return _zeros(slots // 2)
    return room[-room.ctypes.data % 64 // 8 :][:slots]


@compiled
def _add(
    entries: NDArray[Any], keys: NDArray[Any], stretch: int, matches: NDArray[Any]
) -> tuple[int, int]:
    """A full bucket keeps its lowest keys, so both sides keep the same part of the space."""
    last, numbers = len(entries) // _WAYS - 1, np.uint64(STRETCHES - 1)
    new = count = 0
    for k, key in enumerate(keys):
        prefetch(entries, (keys[min(k + _AHEAD, len(keys) - 1)] & last) * 8 * _WAYS)
        first = np.uint64((key & last) * _WAYS)
        entry = np.uint64(key >> _GIVEN) << np.uint64(_NUMBER_BITS) | np.uint64(stretch)
        # A bucket fills from the front. Counting, without branches, is faster than looking.
        filled = same = np.uint64(0)
        for way in range(_WAYS):
            old = entries[first + np.uint64(way)]
            filled += np.uint64(old != 0)
            same |= old if old ^ entry <= numbers else np.uint64(0)
        if same:
            if (same ^ entry) & np.uint64(1) and count < len(matches):
                matches[count, 0], matches[count, 1] = key, same & numbers
                count += 1
            continue
        new += 1
        if filled < _WAYS:
            entries[first + filled] = entry
        else:  # the highest of the nine falls out
            for way in range(_WAYS):
                old = entries[first + np.uint64(way)]
                entries[first + np.uint64(way)], entry = min(old, entry), max(old, entry)
    return new, count


@compiled
def _double(entries: NDArray[Any]) -> None:
    """Share each bucket of the first half with its twin in the second, by the key's next bit."""
    half = np.uint64(len(entries) // 2)
    bit = half // np.uint64(_WAYS << _GIVEN) << np.uint64(_NUMBER_BITS)
    for first in range(0, len(entries) // 2, _WAYS):
        stays, goes = np.uint64(first), np.uint64(first) + half
        for way in range(_WAYS):
            entry = entries[np.uint64(first + way)]
            entries[np.uint64(first + way)] = 0
            high = np.uint64(entry & bit != 0)
            entries[goes if high else stays] = entry
            goes += high
            stays += np.uint64(1) - high
