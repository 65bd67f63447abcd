"""Cutting a system into two sides that no product joins, and the moves that keep its parities."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import combinations
from operator import xor
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from eczcs.search.equations.sums import Integers
from eczcs.search.equations.system import System

_MOST_CUTS = 32


class Side(NamedTuple):
    """Variables are numbered as in the system."""

    variables: tuple[int, ...]
    classes: list[list[int]]
    """Variables that enter the same parities, so that any two of a class may flip together."""
    others: list[tuple[int, ...]]
    """With those pairs, these flips reach all the signs that keep the parities."""
    stride: int = 4
    """A move changes each sum by a multiple of this. It is 2 if only some parities are kept."""

    @property
    def freedom(self) -> int:
        """log₂ of the number of those signs."""
        return sum(len(alike) - 1 for alike in self.classes) + len(self.others)


def two_sides(system: System, rng: Generator) -> tuple[Side, Side]:
    """The cut that leaves both sides most freedom. There must be two components or more."""
    parts = components(system)
    columns = _columns(system, system.parities.values())

    def sides(cut: Iterable[int]) -> tuple[Side, Side]:
        left = {v for part, taken in zip(parts, cut, strict=True) if taken for v in part}
        return _side(sorted(left), columns), _side(sorted(columns.keys() - left), columns)

    if 2 ** (len(parts) - 1) <= _MOST_CUTS:
        cuts = np.arange(1, 2 ** (len(parts) - 1))[:, None] >> np.arange(len(parts)) & 1
    else:
        cuts = np.array([rng.permutation(len(parts)) % 2 for _ in range(_MOST_CUTS)])
    return max(map(sides, cuts), key=lambda two: (two[0].freedom + 1) * (two[1].freedom + 1))


def loosened(system: System, sides: tuple[Side, Side]) -> tuple[Side, Side]:
    """The same cut, with moves that keep only those parities which lie within their own side."""
    rows = list(system.parities.values())

    def loose(side: Side, other: Side) -> Side:
        outside = sum(1 << v for v in other.variables)
        within = dependencies(enumerate(row & outside for row in rows))
        columns = _columns(system, (reduce(xor, (rows[k] for k in some)) for some in within))
        return _side(list(side.variables), columns)._replace(stride=2)

    return loose(*sides), loose(*sides[::-1])


def _columns(system: System, rows: Iterable[int]) -> dict[int, int]:
    """For each variable, the parities that it enters."""
    columns = dict.fromkeys(range(1, system.variables + 1), 0)
    for number, row in enumerate(rows):
        for v in _ones(row & ~1):
            columns[v] |= 1 << number
    return columns


def parity_classes(system: System) -> int:
    """How many different sets of parities the variables enter."""
    return len(set(_columns(system, system.parities.values()).values()))


def components(system: System) -> list[list[int]]:
    """The variables, in the groups that chains of products join."""
    label = np.arange(system.variables + 1)
    while (label[system.first] != label[system.second]).any():
        lower = np.minimum(label[system.first], label[system.second])
        np.minimum.at(label, system.first, lower)
        np.minimum.at(label, system.second, lower)
        label = label[label]
    return [np.flatnonzero(label == root).tolist() for root in sorted(set(label[1:].tolist()))]


def _side(variables: list[int], columns: dict[int, int]) -> Side:
    alike = defaultdict(list)
    for v in variables:
        alike[columns[v]].append(v)
    others: list[tuple[int, ...]] = [(v,) for v in alike.pop(0, [])]
    others += dependencies((group[0], column) for column, group in alike.items())
    return Side(tuple(variables), [group for group in alike.values() if len(group) > 1], others)


def dependencies(columns: Iterable[tuple[int, int]]) -> Iterator[tuple[int, ...]]:
    """A basis of the sets of numbered bit columns that sum to 0 mod 2."""
    basis: dict[int, tuple[int, int]] = {}
    for number, column in columns:
        used = 1 << number
        while column.bit_length() in basis:
            other, theirs = basis[column.bit_length()]
            column, used = column ^ other, used ^ theirs
        if column:
            basis[column.bit_length()] = column, used
        else:
            yield tuple(_ones(used))


def groups(side: Side) -> list[list[tuple[int, ...]]]:
    """The moves, in groups that rest together after one of them is made.

    A class of four or more gives the six pairs of each of some fours, which overlap in a ring.
    """
    made: list[list[tuple[int, ...]]] = []
    for alike in side.classes:
        starts = range(0, len(alike), 2) if len(alike) > 4 else [0]
        fours = ((alike[at:] + alike[:at])[:4] for at in starts)
        made.append([pair for four in fours for pair in combinations(four, 2)])
    return made + [[move] for move in side.others]


def parity_solution(system: System, rng: Generator) -> Integers:
    """Random signs that satisfy the parities. Entry v is x_v, and entry 0 is not used."""
    bits = rng.integers(2, size=system.variables + 1)
    bits[0] = 1
    word = int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
    for top, row in system.parities.items():
        if (word & row).bit_count() & 1:
            word ^= 1 << top
            bits[top] ^= 1
    return 1 - 2 * bits


def shares_parities(system: System, sides: tuple[Side, Side]) -> bool:
    """Whether a parity couples the sides, so that their moves reach only part of the signs."""
    return sides[0].freedom + sides[1].freedom < system.variables - len(system.parities)


def alternation(system: System, side: Side) -> tuple[Integers, Integers]:
    """A sign for each variable, and the sign that they put on each of this side's sums.

    The model is the negation of every second entry, which negates the sums at odd shifts. Only
    sums with no constant are negated, and all signs are + if there is no such symmetry.
    """
    own = np.isin(system.first, side.variables)
    first, second, owner = system.first[own], system.second[own], system.owner[own]
    # Bit t of a column says that term t changes sign. A dependency changes whole sums only.
    columns = [(v, _bits((first == v) | (second == v))) for v in side.variables]
    after = system.variables + 1
    free = sorted(set(owner[system.constant[owner] == 0].tolist()))
    columns += [(after + e, _bits(owner == e)) for e in free]
    signs = np.ones(after + len(system.constant), np.int64)
    found = [list(flips) for flips in dependencies(columns) if flips[-1] >= after]
    if found:
        signs[max(found, key=len)] = -1
    return signs[:after], signs[after:]


def solving(system: System, signs: Integers, alternate: Integers | int = 1) -> Integers | None:
    """The signs, or their image under alternation, if that solves the equations exactly."""
    for x in (signs, signs * alternate):
        terms = system.weight * x[system.first - 1] * x[system.second - 1]
        if not (system.constant + system.per_equation(terms)).any():
            return x
    return None


def _bits(flags: Integers) -> int:
    return int.from_bytes(np.packbits(flags).tobytes())


def _ones(word: int) -> Iterator[int]:
    while word:
        yield (word & -word).bit_length() - 1
        word &= word - 1
