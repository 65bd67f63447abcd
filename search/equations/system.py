"""The equations that remain when literals are put into the definition and terms cancel."""

import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eczcs.core.family import Family
from eczcs.core.work.deadline import Deadline
from eczcs.search.equations.literals import (
    ContradictionError,
    Entries,
    Tie,
    literals_of,
    substitute,
)
from eczcs.search.equations.sums import Integers, sums
from eczcs.search.problem import Problem


@dataclass(frozen=True, eq=False)
class System:
    """Equation e reads constant[e] + Σ weight[t]·x_first[t]·x_second[t] = 0, over its terms t.

    Equation e has the terms start[e] .. start[e+1] - 1, and its numbers have no common factor.
    """

    literals: Integers
    """Of shape (M, N, L) for q = 2, and (M, N, L, 2) for q = 4."""
    constant: Integers
    start: Integers
    first: Integers
    second: Integers
    weight: Integers

    @property
    def q(self) -> int:
        return 2 if self.literals.ndim == 3 else 4

    @cached_property
    def variables(self) -> int:
        return int(np.abs(self.literals).max())

    @cached_property
    def owner(self) -> Integers:
        """The equation of each term."""
        return np.repeat(np.arange(len(self.constant)), np.diff(self.start))

    @cached_property
    def negatives(self) -> Integers:
        """For each equation, the total weight that its terms equal to -1 must have."""
        return (self.constant + self.per_equation(self.weight)) // 2

    @cached_property
    def fingerprint(self) -> int:
        parts = self.constant, self.start, self.first, self.second, self.weight
        return zlib.crc32(np.concatenate(parts).tobytes())

    def per_equation(self, values: Integers) -> Integers:
        """Sum a value of each term over each equation."""
        return np.add.reduceat(values, self.start[:-1]) if len(values) else values

    def family(self, signs: NDArray[Any]) -> Family:
        """The family in which x_v is signs[v - 1]."""
        minus = signs[np.abs(self.literals) - 1] * self.literals < 0
        if self.q == 2:
            return Family(minus)
        return Family(2 * minus[..., 1] + (minus[..., 0] ^ minus[..., 1]), 4)

    def parity_rows(self) -> Iterator[int]:
        """Each equation mod 4, which is linear in the bits b_v that say x_v = -1.

        A product is -1 where its two bits differ, and `negatives` fixes the parity of the number
        of such products of odd weight. Bit v of a row is b_v's coefficient; bit 0 is the sum.
        """
        odd = np.flatnonzero(self.weight & 1)
        words = np.zeros((len(self.constant), self.variables // 64 + 1), "<u8")
        for v in (self.first[odd], self.second[odd]):
            np.bitwise_xor.at(
                words, (self.owner[odd], v >> 6), np.uint64(1) << (v & 63).astype("u8")
            )
        for row, total in zip(words, self.negatives.tolist(), strict=True):
            yield int.from_bytes(row.tobytes(), "little") | total & 1

    @cached_property
    def parities(self) -> dict[int, int]:
        """The parity rows in reduced echelon form, by their highest variable."""
        rows: dict[int, int] = {}
        pivots = 0
        for row in self.parity_rows():
            while shared := row & pivots:
                row ^= rows[shared.bit_length() - 1]
            if row == 1:
                raise ContradictionError
            if row:
                top = row.bit_length() - 1
                rows = {v: old ^ row if old >> top & 1 else old for v, old in rows.items()}
                rows[top] = row
                pivots |= 1 << top
        return rows

    def forced_ties(self) -> Iterator[Tie]:
        """Variables that the parities, or an equation with no room to spare, make equal."""
        alike = defaultdict(list)
        for v, row in self.parities.items():
            rest = row >> 1 << 1 ^ 1 << v
            literal = -v if row & 1 else v
            alike[rest].append(literal)
            if rest.bit_count() == 1:
                yield literal, rest.bit_length() - 1
        for group in alike.values():
            yield from pairwise(group)
        tight = (self.per_equation(np.abs(self.weight)) == np.abs(self.constant))[self.owner]
        signs = -np.sign(self.weight * self.constant[self.owner])
        yield from zip(
            self.first[tight].tolist(), (signs * self.second)[tight].tolist(), strict=True
        )


def simplified(problem: Problem, entries: Entries, deadline: Deadline) -> System:
    """`reduced`, with forced ties substituted until none is left."""
    while True:
        deadline.check()
        system = reduced(problem, entries)
        forced = list(system.forced_ties())
        if not forced:
            return system
        entries = substitute(entries, forced)


def reduced(problem: Problem, entries: Entries) -> System:
    """Merge equal products, drop repeated equations, and raise if one equation cannot hold."""
    literals = literals_of(entries)
    owner, x, y = products(problem, literals)
    negative = (x ^ y) < 0
    x, y = np.abs(x), np.abs(y)
    base = int(np.abs(literals).max()) + 1
    # A square is 1: it gets the pair number 0, and so becomes its equation's constant.
    pair = np.where(x == y, 0, np.minimum(x, y) * base + np.maximum(x, y))
    keys = np.sort((owner * base**2 + pair) << 1 | negative)
    starts = _run_starts(keys >> 1)
    weight = np.add.reduceat(1 - 2 * (keys & 1), starts)
    owner, pair = np.divmod(keys[starts][weight != 0] >> 1, base**2)
    owner, pair, weight = _distinct(owner, pair, weight[weight != 0])

    square = pair == 0
    constant = np.zeros(owner[-1] + 1 if len(owner) else 0, np.int64)
    constant[owner[square]] = weight[square]
    start = np.searchsorted(owner[~square], np.arange(len(constant) + 1))
    if (np.diff(start) == 0).any():
        raise ContradictionError
    first, second = np.divmod(pair[~square], base)
    system = System(literals, constant, start, first, second, weight[~square])
    spare = system.per_equation(np.abs(system.weight)) - np.abs(constant)
    if (spare < 0).any() or (spare & 1).any():
        raise ContradictionError
    return system


def products(problem: Problem, literals: Integers) -> tuple[Integers, ...]:
    """Each term's equation and two literals. A quaternary sum gives two equations.

    Twice an entry (x, y) times the conjugate of an entry (u, v) is xu + yv + i(yu - xv).
    """
    owner, left, right = sums(problem)
    if problem.q == 2:
        return owner, literals.ravel()[left], literals.ravel()[right]
    (x, y), (u, v) = (literals.reshape(-1, 2)[side].T for side in (left, right))
    real, imaginary = 2 * owner, 2 * owner + 1
    columns = (real, real, imaginary, imaginary), (x, y, y, -x), (u, v, u, v)
    return tuple(map(np.concatenate, columns))


def _distinct(owner: Integers, pair: Integers, weight: Integers) -> tuple[Integers, ...]:
    """Scale each equation to lowest terms, keep one of each, and number them from 0.

    Equations are compared by a 64-bit hash. A collision could only drop a condition, and then
    the verifier would reject the family: it cannot cause a refutation.
    """
    if not len(owner):
        return owner, pair, weight
    starts = _run_starts(owner)
    lengths = np.diff(starts, append=len(owner))
    scale = np.abs(np.gcd.reduceat(weight, starts)) * np.sign(weight[starts])
    weight = weight // np.repeat(scale, lengths)
    mixed = pair + 1
    for _ in range(3):
        mixed = mixed * 0x2545F4914F6CDD1D
        mixed ^= mixed >> 29 & 2**35 - 1
    kept = np.zeros(len(starts), bool)
    kept[np.unique(np.add.reduceat(mixed * weight, starts), return_index=True)[1]] = True
    terms = np.repeat(kept, lengths)
    return np.repeat(np.arange(kept.sum()), lengths[kept]), pair[terms], weight[terms]


def _run_starts(ordered: Integers) -> Integers:
    return np.flatnonzero(np.diff(ordered, prepend=-1))
