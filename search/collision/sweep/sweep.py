"""The sweep of one system. A unit of work is one class, which a worker searches by itself.

So the driver holds no points, and a sweep that is resumed loses only the classes under way.
"""

import math
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import count, islice
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator

from eczcs.core.work import Run
from eczcs.core.work.deadline import Deadline
from eczcs.core.work.progress import amount, duration
from eczcs.search.collision.sides import solving, two_sides
from eczcs.search.collision.sweep.classes import Class, classes
from eczcs.search.collision.sweep.layers import Layers, layers, untwinned
from eczcs.search.equations.sums import Integers
from eczcs.search.equations.system import System
from eczcs.search.finding import constraint_bits
from eczcs.search.problem import Problem

if TYPE_CHECKING:
    from eczcs.search.collision.sweep.tree import Tree

_NODE_SECONDS = 1.1e-8
_CLASS_SECONDS = 1e-3
_LOST_BITS = 11.1, 13.9, 16.6
"""For the images of a solution under symmetry, and for the solutions that pruning loses.

The figures are for no, one and two sides with parities. The second is fitted to Turyn-type
sequences, and the third to base sequences.
"""
_MOST_MATCHES = 8
"""With more solutions in a class, a walk meets one long before the class is listed."""
_MOST_IMBALANCE = 5
"""In bits. A sweep pays for the larger side, and gains by the smaller."""
_RIVAL_BITS = 30.5
"""A class of this size takes some fifty times as long to search as to rank."""
_MOST_RIVALS = 8
_CLASSES = 2, 6, 2**14
"""In the first batch, and the least and the most in a later one, where the time allows."""


class Sweep:
    def __init__(self, plan: Layers, seed: int) -> None:
        self.layers, self.system, self._seed = plan, plan.system, seed
        lost = _LOST_BITS[sum(plan.freedom[side] < len(plan.variables(side)) for side in (0, 1))]
        self._solutions = 2 ** (plan.system.variables - constraint_bits(plan.system) - lost)
        self._classes = self._nodes = 0
        self._spent = self._expected = 0.0

    @classmethod
    def of(cls, problem: Problem, system: System, rng: Generator) -> "Sweep | None":
        """None if a walk suits the system better."""
        system = untwinned(problem, system)
        plan = layers(system, two_sides(system, rng))
        if plan is None or abs(plan.size(0) - plan.size(1)) > _MOST_IMBALANCE:
            return None
        sweep = cls(plan, int(rng.integers(2**62)))
        first = next(classes(plan, rng))
        return sweep if sweep._solutions * first.share <= _MOST_MATCHES else None

    def batches(
        self, name: str, run: Run, seconds: float, before: float
    ) -> Iterator[Integers | float]:
        """Yield the nominal seconds of each batch, until signs are found or `seconds` are spent.

        A batch is about half as long as all the work before it, `before` seconds included.
        """
        waiting = run.call(lambda _: self._classes_in_order(run.deadline))
        search = partial(_search, self.layers, run.memory // run.jobs, {})
        for batch in count():
            if not (units := run.call(partial(_draw, waiting, self._size(seconds, before)))):
                return
            began, job = self._spent, f"{name} batch {batch} of {len(units)}"
            results = replace(run, progress=None).map(job, search, units, threads=True)
            with closing(results):
                for unit, (nodes, signs) in zip(units, results, strict=True):
                    if signs and (exact := solving(self.system, np.array(signs))) is not None:
                        yield exact
                        return
                    self._count(unit, nodes, run)
            yield self._spent - began

    def _size(self, seconds: float, before: float) -> int:
        first, least, most = _CLASSES
        if not self._classes:
            return first if math.isinf(seconds) else 1
        each = self._spent / self._classes
        size = min(max((before + self._spent) / 2 / each, least), most)
        return math.ceil(min(size, (seconds - self._spent) / each))

    def _classes_in_order(self, deadline: Deadline) -> Iterator[Class]:
        from eczcs.search.collision.sweep.ranking import ranked

        drawn = classes(self.layers, np.random.default_rng(self._seed))
        size = max(self.layers.size(side) for side in (0, 1))
        rivals = min(int(2 ** (size - _RIVAL_BITS)), _MOST_RIVALS)
        return ranked(self.layers, drawn, rivals, deadline) if rivals > 1 else drawn

    def _count(self, unit: Class, nodes: int, run: Run) -> None:
        self._classes += 1
        self._nodes += nodes
        self._spent += _CLASS_SECONDS + _NODE_SECONDS * nodes
        self._expected += self._solutions * unit.share
        if run.progress:
            each = self._spent / self._expected
            words = f"{amount(self._nodes)} points; a match in about {duration(each)} of one core"
            run.progress(words, self._classes, math.ceil(self._classes / self._expected))


def _draw(waiting: Iterator[Class], size: int, deadline: Deadline) -> list[Class]:
    units = []
    for one in islice(waiting, max(size, 0)):
        deadline.check()
        units.append(one)
    return units


def _search(
    plan: Layers, memory: int, trees: dict[int, "Tree"], unit: Class, deadline: Deadline
) -> tuple[int, list[int] | None]:
    """The number of nodes looked at, and a solution in the class if one is met."""
    from eczcs.search.collision.sweep.listing import Listing
    from eczcs.search.collision.sweep.matching import POINT_BYTES, shared
    from eczcs.search.collision.sweep.tree import tree

    if not trees:
        trees |= {side: tree(plan, side) for side in (0, 1)}
    # A side whose sums vary more has fewer points within the limit.
    sides = sorted(
        (0, 1), key=lambda side: plan.size(side) - math.log2(plan.variance[side, -1] + 1)
    )
    stored, probing = (Listing(trees[side], unit) for side in sides)
    blocks, room = [], memory * 3 // 4 // POINT_BYTES
    for keys in stored.keys(deadline):
        blocks.append(keys[:room])
        if (room := room - len(keys)) <= 0:
            break
    for key in shared(blocks, probing.keys(deadline), deadline) if any(map(len, blocks)) else ():
        signs = np.ones(plan.system.variables + 1, np.int64)
        for side, own in trees.items():
            signs[plan.variables(side)] = Listing(own, unit).signs_at(key, deadline)
        if (exact := solving(plan.system, signs[1:], plan.alternate[1:])) is not None:
            return stored.nodes + probing.nodes, exact.tolist()
    return stored.nodes + probing.nodes, None
