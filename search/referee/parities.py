"""The binary sets of two sequences, by the tail lemma and the parity of each sum.

A pair is its opposite places and the signs of its first sequence. Each is an integer with bit i for
place i, and so is a *change*: some signs that are flipped together.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

import numpy as np

from eczcs.core.compiled import compiled, popcount
from eczcs.core.errors import UnfinishedError
from eczcs.core.work.deadline import Deadline
from eczcs.search.referee.form import Array, Form

_WORD = 64
_BATCH_BITS = 16
_NO_TEST, _EXACT = 1, 256
"""Moduli for the number of negative terms. No sum has as many as 256 terms."""

_Step: TypeAlias = tuple[Array, Array, int, int]
"""The changes to try, and then the sum to test: its terms, its shift and a modulus."""


def sets_by_parities(form: Form, deadline: Deadline) -> Iterator[Array]:
    """Batches of binary pairs, which hold an image of every pair that has the width 2 ≤ Z < L."""
    L, Z = form.L, form.Z
    if 2 * Z > L:
        return
    if L - Z > _WORD:
        raise UnfinishedError(f"pairs of length {L} and width {Z} are out of the referee's reach")
    for middle in range(2 ** (L - 2 * Z)):
        deadline.check()
        opposite = middle << Z | 2**L - 2 ** (L - Z)
        if opposite > sum(1 << L - 1 - i for i in range(L) if not opposite >> i & 1):
            continue  # its mirror image stands for it
        pattern = _Pattern(L, Z, opposite)
        solved = pattern.parities_solved()
        if solved:
            start, free = solved
            steps = list(pattern.steps(start, free))
            for signs in _walk(pattern.words(start), steps, deadline):
                yield from pattern.pairs(signs)


class _Pattern:
    def __init__(self, L: int, Z: int, opposite: int) -> None:
        self.L, self.Z, self.opposite, self.agreeing = L, Z, opposite, 2**L - 1 - opposite
        # Bit i is set if the product of the signs at i and i + u is a term of the sum at shift u.
        self.terms = {u: (1 << L - u) - 1 & ~(opposite ^ opposite >> u) for u in range(Z, 0, -1)}

    def negative(self, u: int, signs: int) -> int:
        """The terms of a sum that are -1, or for a change the terms that it flips."""
        return (signs ^ signs >> u) & self.terms[u]

    def parities_solved(self) -> tuple[int, list[int]] | None:
        """Signs that meet every parity, and a basis of the changes that keep the parities.

        Places 0, 1 and L - 1 stay +. So the last bit is free to mark the inhomogeneous solutions.
        """
        if any(terms.bit_count() % 2 for terms in self.terms.values()):
            return None
        mark = 1 << self.L - 1

        def parities(v: int) -> int:
            return sum(
                (self.negative(u, v % mark).bit_count() + v // mark * t.bit_count() // 2) % 2 << u
                for u, t in self.terms.items()
            )

        _, solutions = _split([1 << i for i in range(2, self.L)], parities)
        marked, free = _split(solutions, mark.__and__)
        return (marked[0] - mark, free) if marked else None

    def steps(self, start: int, free: list[int]) -> Iterator[_Step]:
        """Each test in turn, after the changes that it depends on and no earlier test did."""

        def overlaps(u: int, others: list[int], v: int) -> int:
            shared = (self.negative(u, v) & self.negative(u, w) for w in others)
            return sum(terms.bit_count() % 2 << k for k, terms in enumerate(shared))

        def gain(u: int, v: int) -> int:
            before, after = self.negative(u, start), self.negative(u, start ^ v)
            return (after.bit_count() - before.bit_count()) % 4

        if self.agreeing == 2 ** (self.L // 2) - 1:
            every = free
            for u in self.terms:
                some, free = _split(free, partial(overlaps, u, every))
                more, free = _split(free, partial(gain, u))
                yield from self._test(some + more, u, 4)
        for u in self.terms:
            some, free = _split(free, partial(self.negative, u))
            yield from self._test(some, u, _EXACT)
        yield from self._test(free, 1, _NO_TEST)

    def _test(self, changes: list[int], u: int, modulus: int) -> Iterator[_Step]:
        """Every sum of the changes, a batch's worth in each step. The last step tests."""
        for k in reversed(range(0, len(changes) or 1, _BATCH_BITS)):
            span = self.words(0)
            for change in changes[k : k + _BATCH_BITS]:
                span = np.hstack([span, span ^ self.words(change)])
            yield span, self.words(self.terms[u]), u, _NO_TEST if k else modulus

    def words(self, signs: int) -> Array:
        """A column of two words: the agreeing places, and the opposite ones."""
        return np.array([[signs & self.agreeing], [(signs & self.opposite) >> self.Z]], np.uint64)

    def pairs(self, signs: Array) -> Iterator[Array]:
        """Columns of words as batches of sets."""
        opposite = np.array([self.opposite >> i & 1 for i in range(self.L)])
        bits = (np.arange(self.L) - self.Z * opposite).astype(np.uint64)
        for k in range(0, signs.shape[1], 1024):
            a = (signs[:, k : k + 1024].T[:, opposite] >> bits & 1).astype(np.int8)
            yield np.stack([a, a ^ opposite.astype(np.int8)], axis=2)


def _split(changes: list[int], effect: Callable[[int], int]) -> tuple[list[int], list[int]]:
    """Another basis of the same changes: those with independent effects, and those with none.

    The effect must be linear over GF(2).
    """
    moving: list[tuple[int, int]] = []
    idle = []
    for change in changes:
        left, total = effect(change), change
        for other_effect, other in moving:
            if left ^ other_effect < left:
                left, total = left ^ other_effect, total ^ other
        if left:
            moving.append((left, total))
        else:
            idle.append(total)
    return [change for _, change in moving], idle


def _walk(start: Array, steps: list[_Step], deadline: Deadline) -> Iterator[Array]:
    """Take the steps depth first, a batch at a time. Each batch overwrites the last."""
    rooms = np.empty((len(steps), 2, 2**_BATCH_BITS), np.uint64)

    def onward(signs: Array, done: int) -> Iterator[Array]:
        if done == len(steps):
            yield signs
            return
        size, kept = 2**_BATCH_BITS // steps[done][0].shape[1], rooms[done]
        for k in range(0, signs.shape[1], size):
            deadline.check()
            count = _sift(signs[0, k : k + size], signs[1, k : k + size], kept, *steps[done])
            yield from onward(kept[:, :count], done + 1)

    return onward(start, 0)


@compiled
def _sift(
    xs: Array, ys: Array, kept: Array, span: Array, terms: Array, shift: int, modulus: int
) -> int:
    """Apply every change. Keep the results with half of the terms -1, up to the modulus."""
    m, n, u, digits = terms[0, 0], terms[1, 0], np.uint64(shift), np.uint64(modulus - 1)
    half, count = (popcount(m) + popcount(n)) >> np.uint64(1), np.uint64(0)
    passes = np.empty(len(xs), np.uint8)
    for j in range(span.shape[1]):
        dx, dy = span[0, j], span[1, j]
        for k in range(len(xs)):  # apart from the next loop, so that it takes vector instructions
            x, y = xs[k] ^ dx, ys[k] ^ dy
            negative = popcount((x ^ x >> u) & m) + popcount((y ^ y >> u) & n)
            passes[k] = (negative - half) & digits == 0
        for k in range(len(xs)):
            kept[0, count], kept[1, count] = xs[k] ^ dx, ys[k] ^ dy
            count += passes[k]
    return int(count)
