"""The engines that only find: draw shapes, keep the most promising, and solve it by SAT or tabu.

Work is counted in nominal seconds and not by the clock, so a seed fixes every result.
"""

import math
from bisect import insort
from collections.abc import Callable
from typing import Any, NamedTuple, TypedDict

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from eczcs.core.deadline import Deadline
from eczcs.core.family import Family, Sets
from eczcs.search import sums
from eczcs.search.literals import ContradictionError
from eczcs.search.problem import Problem, Verdict
from eczcs.search.shapes import random_shape
from eczcs.search.solver import SOLVER, solve_system
from eczcs.search.system import System, simplified

_FIRST_DRAWS = 24
_KEPT = 16
_SMALL = 36
"""A shape with no more variables is soon exhausted, and then says nothing of what is left."""
_NOISE = 1.5
"""Bits of noise on a shape's score: the estimate treats equations as independent, and is rough."""


class Attempt(NamedTuple):
    """One unit of work. Later attempts are longer, up to a limit."""

    problem: Problem
    engine: str
    seed: int
    number: int

    @property
    def seconds(self) -> float:
        return 0.1 * 2.0 ** min(self.number, 5)


class Outcome(TypedDict):
    sets: Sets | None
    shape: str | None
    difficulty: float | None
    """After a failure: the least over the shapes drawn that are not small, if there was one."""


def attempt(unit: Attempt, deadline: Deadline) -> Outcome:
    """Alternate between drawing shapes and solving the best that is left."""
    rng = np.random.default_rng([unit.seed, unit.number, *unit.problem])
    draw_seconds = 6e-4 + 3e-8 * sums.size(unit.problem)
    drawn: list[_Drawn] = []
    seen = set()
    drawing = solving = 0.0
    known: list[float] = []
    while drawing + solving < unit.seconds:
        # Short of the first draws, drawing takes a third of the time.
        if not drawn or drawing < max(
            solving / 2, min(_FIRST_DRAWS * draw_seconds, unit.seconds / 2)
        ):
            drawing += draw_seconds
            shape = _draw(unit.problem, rng, deadline)
            if shape and (key := shape.system.fingerprint) not in seen:
                seen.add(key)
                insort(drawn, shape, key=lambda shape: shape.rank)
                del drawn[_KEPT:]
                if shape.system.variables > _SMALL:
                    known.append(difficulty(shape.system))
            continue
        name, system, _ = drawn.pop(0)
        signs, spent = SOLVERS[unit.engine](system, unit.seconds / 3, rng, deadline)
        if signs is not None:
            return Outcome(sets=system.family(signs).sets, shape=name, difficulty=None)
        solving += spent
    return Outcome(sets=None, shape=None, difficulty=min(known, default=None))


def verdict(unit: Attempt, outcome: Outcome) -> Verdict | None:
    if outcome["sets"] is None:
        return None
    source = {"engine": unit.engine, "seed": unit.seed, "attempt": unit.number}
    source["shape"] = outcome["shape"] or ""
    how = "tabu search"
    if unit.engine == "structured":
        how, source["solver"] = "structured SAT", SOLVER
    return Verdict(Family.from_sets(outcome["sets"]), f"found by {how} ({source['shape']})", source)


def constraint_bits(system: System) -> float:
    """-log₂ of the chance that random signs solve the system, were its equations independent."""
    variance = system.per_equation(system.weight**2)
    each = np.log2(np.pi * variance / 2) / 2 + system.constant**2 / variance / math.log(4)
    repeated_parities = len(variance) - len(system.parities)
    return max(float(each.sum()) - repeated_parities, 0)


def difficulty(system: System) -> float:
    """About log₂ of the flips that a solution costs, counting the shapes that have none."""
    bits, freedom = constraint_bits(system), system.variables - 4
    return round(0.45 * bits + 0.55 * max(bits - freedom, 0), 1)


class _Drawn(NamedTuple):
    name: str
    system: System
    rank: float


def _draw(problem: Problem, rng: Generator, deadline: Deadline) -> _Drawn | None:
    deadline.check()
    try:
        name, literals = random_shape(problem, rng)
        system = simplified(problem, literals, deadline)
    except ContradictionError:
        return None
    return _Drawn(name, system, difficulty(system) + _NOISE * rng.normal())


Solved = tuple[NDArray[Any] | None, float]
"""The signs, if found, and the nominal seconds spent."""


def _by_tabu(system: System, seconds: float, rng: Generator, deadline: Deadline) -> Solved:
    from eczcs.search import tabu

    each = tabu.step_seconds(system)
    enough = 100 * 2 ** min(0.42 * system.variables, 40)  # beyond this a small shape is exhausted
    steps = int(min(seconds / each, enough)) + 1
    return tabu.walk(system, steps, rng, deadline), 2e-4 + steps * each


def _by_sat(system: System, seconds: float, rng: Generator, deadline: Deadline) -> Solved:
    return solve_system(system, seconds, deadline)


SOLVERS: dict[str, Callable[[System, float, Generator, Deadline], Solved]] = {
    "local": _by_tabu,
    "structured": _by_sat,
}
