"""List the words of up to 64 signs that balance a system of correlation sums.

A set bit is the sign -. An equation is a word of terms, affine in the unknown word over GF(2), of
which exactly half must be set. `prepare` solves the parity that this forces on every equation, and
sorts what stays free into stages, so that each equation is tested as soon as its terms are known.
`advance` then walks the stages depth first, a buffer at a time. See docs/exhaustive.md.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from eczcs.core.compiled import kernel, popcount, trailing_zeros

Word: TypeAlias = Any
"""A `numpy.uint64`. numba turns a mix of signed and unsigned words into floats, so cast."""
Words: TypeAlias = NDArray[np.uint64]
Numbers: TypeAlias = NDArray[np.int64]

ZERO, ONE = np.uint64(0), np.uint64(1)
SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)
"""Odd, and without pattern. It only orders the search: regular words are poor first guesses."""
BATCH = 1024
"""The most words that a stage holds, and that `advance` hands over at once."""
EFFORT = 2**23
"""Words tested between two looks at the clock."""

_FAN_BITS = 7
_AT_ONCE = 3
_LEADING_BITS = 10
_RIGHT, _LEFT, _LINK, _FLIP, _MASK = range(5)
_FAN, _FIRST, _END, _SIZE, _READ = range(5)
_LEVEL, _DEPTH = range(2)


class Sieve(NamedTuple):
    """The equations, and a search that can be left and taken up again."""

    equations: Words
    basis: Words
    stages: Numbers
    """For each stage: its number of steps, its equations, and the words it has and has read."""
    steps: Words
    """For each stage, the changes that it tries on every word."""
    words: Words
    scratch: Words
    state: Numbers


def new_sieve(equations: int) -> Sieve:
    """An exhausted sieve. Every stage but the first uses up a dimension, so 65 are enough."""
    return Sieve(
        np.empty((equations, 5), np.uint64),
        np.empty(64, np.uint64),
        np.empty((66, 5), np.int64),
        np.empty((65, 2**_FAN_BITS), np.uint64),
        np.empty((66, BATCH), np.uint64),
        np.empty(64, np.uint64),
        np.array([-1, 0]),
    )


@kernel
def ones(count: int) -> Word:
    """The word whose lowest `count` bits are set, for 0 ≤ count ≤ 64."""
    return ~ZERO >> np.uint64(64 - count) if count else ZERO


@kernel
def reverse(word: Word, size: int) -> Word:
    """The lowest `size` bits in the opposite order."""
    for width in (1, 2, 4, 8, 16, 32):
        shift = np.uint64(width)
        low = ~ZERO // ((ONE << shift) + ONE)
        word = (word & low) << shift | word >> shift & low
    return word >> np.uint64(64 - size)


@kernel
def rotate(word: Word, offset: int, size: int) -> Word:
    """The word whose bit i is bit (i + offset) mod size of this one."""
    return (word >> np.uint64(offset) | word << np.uint64((size - offset) % 64)) & ones(size)


@kernel
def set_auto(equations: Words, row: int, offset: int, size: int, mask: Word) -> None:
    """The sum of y[i]·y[(i + offset) mod size] over the places i in `mask` is 0."""
    equations[row, _RIGHT], equations[row, _LEFT] = offset, (size - offset) % 64
    equations[row, _LINK], equations[row, _FLIP], equations[row, _MASK] = mask, ZERO, mask


@kernel
def set_cross(equations: Words, row: int, known: Word, mask: Word) -> None:
    """The sum of y[i]·known[i] over the places i in `mask` is 0."""
    equations[row, _RIGHT] = equations[row, _LEFT] = equations[row, _LINK] = ZERO
    equations[row, _FLIP], equations[row, _MASK] = known & mask, mask


@kernel
def _linear(word: Word, right: Word, left: Word, link: Word, mask: Word) -> Word:
    return word & mask ^ (word >> right | word << left) & link


@kernel
def _equation(equations: Words, row: int) -> tuple[Word, Word, Word, Word, Word]:
    one = equations[row]
    return one[_RIGHT], one[_LEFT], one[_LINK], one[_FLIP], one[_MASK]


@kernel
def _solve_parities(equations: Words, basis: Words, base: Word, free: Word) -> tuple[Word, int]:
    """Narrow base + span(free bits) to the words with the right parities; dimension -1 if none."""
    dimension = 0
    while free:
        basis[dimension] = ONE << trailing_zeros(free)
        free &= free - ONE
        dimension += 1
    for row in range(len(equations)):
        right, left, link, flip, mask = _equation(equations, row)
        terms = popcount(mask)
        if terms & ONE:
            return base, -1
        odd = mask ^ (link << right | link >> left)  # the places in an odd number of terms
        wrong = (popcount(base & odd) ^ popcount(flip) ^ terms >> ONE) & ONE
        place = 0
        while place < dimension and not popcount(basis[place] & odd) & ONE:
            place += 1
        if place == dimension:
            if wrong:
                return base, -1
            continue
        pivot = basis[place]
        dimension -= 1
        basis[place] = basis[dimension]
        base ^= pivot * wrong
        for i in range(dimension):
            basis[i] ^= pivot if popcount(basis[i] & odd) & ONE else ZERO
    return base, dimension


@kernel
def _isolate(sieve: Sieve, row: int, used: int, dimension: int) -> int:
    """Change basis[used:] so that only its first vectors touch this equation; return their end."""
    basis, terms = sieve.basis, sieve.scratch
    right, left, link, _, mask = _equation(sieve.equations, row)
    for i in range(used, dimension):
        terms[i] = _linear(basis[i], right, left, link, mask)
    for i in range(used, dimension):
        vector, image = basis[i], terms[i]
        if image:
            basis[i], terms[i], basis[used] = basis[used], terms[used], vector
            used += 1
            lowest = ONE << trailing_zeros(image)
            for j in range(i + 1, dimension):
                if terms[j] & lowest:
                    basis[j] ^= vector
                    terms[j] ^= image
    return used


@kernel
def _add_stages(sieve: Sieve, depth: int, start: int, stop: int, row: int) -> int:
    """Append stages that try all sums of basis[start:stop]; the last is to test from `row` on."""
    stages, steps, basis = sieve.stages, sieve.steps, sieve.basis
    while start < stop or depth == 0:
        bits = (stop - start - 1) % _FAN_BITS + 1 if start < stop else 0
        steps[depth, 0] = ZERO
        for bit in range(bits):
            for i in range(1 << bit):
                steps[depth, (1 << bit) + i] = steps[depth, i] ^ basis[start + bit]
        stages[depth, _FAN], stages[depth, _FIRST], stages[depth, _END] = 1 << bits, row, row
        start += bits
        depth += 1
    return depth


@kernel
def prepare(sieve: Sieve, base: Word, free: Word, part: int, bits: int) -> None:
    """Start on the words that equal `base` outside `free`, taking one of 2^bits disjoint parts.

    A part fixes the first vectors of the basis, so that parts share no work. Past a few it fixes
    the last ones, or nearly every part would fail an early equation and be empty.
    """
    stages, basis, rows = sieve.stages, sieve.basis, len(sieve.equations)
    sieve.state[_LEVEL] = -1
    base, dimension = _solve_parities(sieve.equations, basis, base, free)
    if dimension < 0 or (dimension < bits and part >> dimension):
        return
    low = min(bits, _LEADING_BITS)
    high = low + max(dimension - bits, 0)  # basis[low:high] is left to search
    depth = used = np.int64(0)
    for row in range(rows):
        start, used = used, _isolate(sieve, row, used, dimension) if used < dimension else used
        depth = _add_stages(sieve, depth, max(start, low), min(used, high), row)
        stages[depth - 1, _END] = row + 1
    depth = _add_stages(sieve, depth, max(used, low), high, rows)
    choice = np.uint64(part) & ones(low)
    if bits > low:
        choice |= np.uint64(part >> low) << np.uint64(high)
    for i in range(dimension):
        base ^= basis[i] * ((SCRAMBLE ^ choice) >> np.uint64(i) & ONE)
    sieve.words[0, 0] = base
    stages[0, _SIZE], stages[0, _READ] = 1, 0
    sieve.state[_LEVEL], sieve.state[_DEPTH] = 0, depth


@kernel
def _expand(parents: Words, steps: Words, out: Words) -> int:
    """Write every parent ⊕ step, with the longer of the two lists in the inner loop."""
    few, many = (steps, parents) if len(steps) < len(parents) else (parents, steps)
    size = ZERO
    for word in few:
        for i in range(np.uint64(len(many))):
            out[size + i] = word ^ many[i]
        size += np.uint64(len(many))
    return len(few) * len(many)


@kernel
def _filter(words: Words, size: int, equations: Words, first: int, end: int) -> int:
    """Keep those of words[:size] that balance these equations, and return how many there are."""
    kept = ZERO
    for start in range(ZERO, np.uint64(size), np.uint64(64)):
        passed = ones(min(size - np.int64(start), 64))
        for row in range(first, end):
            right, left, link, flip, mask = _equation(equations, row)
            half, balanced = popcount(mask) >> ONE, ZERO
            for i in range(np.uint64(64)):  # no branch, so it is vectorised
                terms = _linear(words[start + i], right, left, link, mask) ^ flip
                balanced |= np.uint64(popcount(terms) == half) << i
            passed &= balanced
        while passed:
            words[kept] = words[start + trailing_zeros(passed)]
            kept += ONE
            passed &= passed - ONE
    return int(np.int64(kept))


@kernel
def exhausted(sieve: Sieve) -> bool:
    return bool(sieve.state[_LEVEL] < 0)


@kernel
def advance(sieve: Sieve) -> tuple[Words, int]:
    """The next solutions, perhaps none, and the effort spent. The next call overwrites them."""
    equations, _, stages, steps, words, _, state = sieve
    level, depth = state[_LEVEL], state[_DEPTH]
    effort = found = 0
    while level >= 0 and effort < EFFORT and not found:
        fan, first, end = stages[level, _FAN], stages[level, _FIRST], stages[level, _END]
        start = stages[level, _READ]
        stop = stages[level, _READ] = min(stages[level, _SIZE], start + BATCH // fan)
        if start == stop:
            level -= 1
            continue
        out = words[level + 1]
        size = _expand(words[level, start:stop], steps[level, :fan], out)
        while size and first < end:
            size = _filter(out, size, equations, first, min(first + _AT_ONCE, end))
            first += _AT_ONCE
        effort += BATCH
        if level + 1 == depth:
            found = size
        elif size:
            level += 1
            stages[level, _SIZE], stages[level, _READ] = size, 0
    state[_LEVEL] = level
    return words[depth, :found], effort
