"""The order in which a sweep chooses the signs.

The equations are taken by their number of terms, the shortest first. A side's *layer* is the
unknowns that an equation is the first to use, so choosing them completes that side's sum there.
"""

from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eczcs.search.collision.sides import Side, alternation
from eczcs.search.equations.literals import ContradictionError, entries_of, substitute
from eczcs.search.equations.sums import Integers
from eczcs.search.equations.system import System, reduced
from eczcs.search.problem import Problem

MOST_UNKNOWNS = 6
"""In one layer."""
SUMS = 30
"""In one row of a node, beside two totals. All sums that can differ within a class must fit."""
LOOSE = 2
"""So many of the last layers take several values in every class."""
_LEAST_LAYERS = 10


class Layers(NamedTuple):
    """Equations are numbered in their order here. The second side stands for what it cancels."""

    system: System
    order: Integers
    unknowns: tuple[list[list[int]], list[list[int]]]
    """For each side, its layers."""
    freedom: tuple[int, int]
    """For each side, log₂ of the number of its points that satisfy the parities."""
    variance: NDArray[Any]
    """For each side, the variance of its sums at random signs."""
    centre: Integers
    """Where the first side's sums lie, on average, at a solution."""
    alternate: Integers
    """The sign that alternation puts on each variable."""
    turned: Integers
    """And on each sum."""

    @property
    def depth(self) -> int:
        return len(self.unknowns[0])

    def variables(self, side: int) -> list[int]:
        return [v for layer in self.unknowns[side] for v in layer]

    def start(self, side: int) -> Integers:
        """The side's sums before any sign is chosen. Two points match if their sums are equal."""
        sums: Integers = -self.centre - side * self.system.constant[self.order]
        return sums

    def size(self, side: int) -> float:
        """About log₂ of the most choices that a class leaves a side after any of its layers."""
        unknowns = np.array([len(layer) for layer in self.unknowns[side]])
        parities = (unknowns.sum() - self.freedom[side]) / self.depth
        spread = np.log2(np.maximum(np.pi * self.variance[side, : self.depth] / 8, 1)) / 2
        return float((unknowns - parities - spread).cumsum().max())


def layers(system: System, sides: tuple[Side, Side]) -> Layers | None:
    """None if the system does not unfold in thin layers, or its sums do not fit the rows."""
    order = np.argsort(np.diff(system.start), kind="stable")
    rank = np.argsort(order)[system.owner]
    entered = np.full(system.variables + 1, len(order) - 1)
    for variables in (system.first, system.second):
        np.minimum.at(entered, variables, rank)
    depth = int(entered[1:].max()) + 1
    if not (_LEAST_LAYERS <= depth <= SUMS and 0 < len(order) - depth <= SUMS - LOOSE):
        return None
    first, second = (
        [[v for v in side.variables if entered[v] == layer] for layer in range(depth)]
        for side in sides
    )
    if max(map(len, first + second)) > MOST_UNKNOWNS:
        return None
    own = np.isin(system.first, sides[0].variables)
    variance = np.array([system.per_equation(system.weight**2 * mine) for mine in (own, ~own)])
    centre = np.rint(-system.constant * variance[0] / variance.sum(axis=0)).astype(np.int64)
    alternate, turned = alternation(system, sides[0])
    freedom = sides[0].freedom, sides[1].freedom
    ordered = variance[:, order], centre[order], alternate, turned[order]
    return Layers(system, order, (first, second), freedom, *ordered)


def untwinned(problem: Problem, system: System) -> System:
    """The narrower template in which twins are equal: unknowns with the same terms, but for signs.

    Half of those terms then cancel. In the form of Turyn-type sequences this says which of two
    sequences is the longer. Otherwise each layer would hold a sign that only the next one needs.
    """
    marks = np.zeros(system.variables + 1, np.int64)
    factors = np.random.default_rng(0).integers(2**20, size=(2, len(marks) + len(system.constant)))
    for own, other in ((system.first, system.second), (system.second, system.first)):
        np.add.at(marks, own, np.abs(system.weight) * factors[0, other] * factors[1, system.owner])
    ordered = np.argsort(marks, kind="stable").tolist()
    twins = [(x, y) for x, y in pairwise(ordered) if marks[x] == marks[y] > 0]
    with suppress(ContradictionError):
        if twins:
            return reduced(problem, substitute(entries_of(system.literals, system.q), twins))
    return system
