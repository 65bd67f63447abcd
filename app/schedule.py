"""Where a survey spends its next seconds: on the tasks likeliest to improve a cell."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from eczcs.catalog.records import Attempts, Cell
from eczcs.core.bounds import binary_limit, is_optimal
from eczcs.search import exhaustive, sums
from eczcs.search.portfolio import Attempt
from eczcs.search.problem import Problem

_FLIP_SECONDS = 2.5e-7
_SAT_ENTRIES = 160
"""Complete SAT is tried on families up to this size."""
_HANDICAP = {"local": 1, "structured": 8, "sat": 8, "exhaustive": 0.25}
"""How many seconds of local search one second of each engine is held to cost."""

_cost = cache(exhaustive.cost)


class Task(NamedTuple):
    """The lower its price, the sooner a task is done."""

    price: float
    attempt: Attempt
    seconds: float


def tasks(cell: Cell, lower: int, upper: int, seed: int) -> Iterator[Task]:
    """The next attempt of each engine at each width that is worth trying in an open cell."""
    _, M, N, L = cell.key
    # Structured families are often easier to find at these widths than just above the best one.
    peaks = {min(binary_limit(M, N, L), upper, most) for most in (L // 2, L)}
    targets = [(engine, Z) for engine in ("local", "structured") for Z in peaks | {lower + 1}]
    if M * N * L <= _SAT_ENTRIES:
        targets += [("sat", Z) for Z in {lower + 1, min(max(peaks) + 1, upper), upper}]
    for engine, Z in sorted(targets):
        problem = Problem(M, N, L, Z)
        if lower < Z and sums.fits(problem):
            made, difficulty = cell.attempts.get((engine, Z), Attempts())
            attempt = Attempt(problem, engine, seed, made)
            seconds = 0.2 * 2.0 ** min(made, 8) if engine == "sat" else attempt.seconds
            spent = max(2 * seconds, seconds * (made - 3))
            odds = _odds(spent, difficulty) if made and engine != "sat" else 1 + made
            yield Task(spent * odds * _HANDICAP[engine] / _worth(problem), attempt, seconds)
    yield from _exhaustive_task(cell, lower, upper, seed)


def _exhaustive_task(cell: Cell, lower: int, upper: int, seed: int) -> Iterator[Task]:
    """Decide the narrowest width that costs little more than the widest one that is open."""
    _, M, N, L = cell.key
    affordable = max(2 * _cost(Problem(M, N, L, upper)), 0.2)
    if math.isinf(affordable):
        return
    problems = (Problem(M, N, L, Z) for Z in range(lower + 1, upper + 1))
    problem = next(problem for problem in problems if _cost(problem) <= affordable)
    made = cell.attempts.get(("exhaustive", problem.Z), Attempts()).made
    seconds = (_cost(problem) + 0.02) * 4.0 ** min(made, 20)
    price = seconds * _HANDICAP["exhaustive"] / _worth(problem)
    yield Task(price, Attempt(problem, "exhaustive", seed, made), seconds)


def _odds(spent: float, difficulty: float | None) -> float:
    """How unlikely success is now: least where the time spent nears the time expected."""
    if difficulty is None:
        return 30
    gap = difficulty - math.log2(spent / _FLIP_SECONDS)
    return float(2 ** min(gap / 2.5 if gap > 0 else -gap / 5, 100))


def _worth(problem: Problem) -> float:
    """Short families and those with many sets reach most other cells; optimal ones count most."""
    return math.sqrt(problem.M / problem.L) * (4 if is_optimal(2, *problem) else 1)
