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
_HANDICAP = {"local": 1, "structured": 8, "sat": 8, "exhaustive": 1}
"""How many seconds of local search one second of each engine is held to cost."""

_cost = cache(exhaustive.cost)


class Task(NamedTuple):
    """The lower its price, the sooner a task is done."""

    price: float
    attempt: Attempt
    seconds: float

    @property
    def patience(self) -> float:
        """The seconds after which an exhaustive search, whose estimate is rough, is given up."""
        return 0.2 + 2 * self.seconds


def tasks(cell: Cell, lower: int, upper: int, seed: int) -> Iterator[Task]:
    """The next attempt of each engine at each width that is worth trying in an open cell."""
    _, M, N, L = cell.key
    # Structured families are often easier to find at these widths than just above the best one.
    peaks = {min(binary_limit(M, N, L), upper, most) for most in (L // 2, L)}
    for Z in sorted(peaks | {lower + 1}):
        if lower < Z and sums.fits(problem := Problem(M, N, L, Z)):
            yield from _finder_tasks(cell, problem, seed)
    if M * N * L <= _SAT_ENTRIES:
        for Z in sorted({lower + 1, upper}):
            made = cell.attempts.get(("sat", Z), Attempts()).made
            attempt = Attempt(Problem(M, N, L, Z), "sat", seed, made)
            yield _priced(attempt, 0.2 * 2.0 ** min(made, 8), 2 + made)
    yield from _exhaustive_tasks(cell, lower, upper, seed)


def _finder_tasks(cell: Cell, problem: Problem, seed: int) -> Iterator[Task]:
    """Local search goes first, and its estimate of the difficulty serves structured SAT too."""
    probed, difficulty = cell.attempts.get(("local", problem.Z), Attempts())
    if not probed:
        attempt = Attempt(problem, "local", seed, 0)
        yield _priced(attempt, attempt.seconds, 1 + problem.M**2 * problem.Z / 20)
        return
    for engine in ("local", "structured"):
        made = cell.attempts.get((engine, problem.Z), Attempts()).made
        attempt = Attempt(problem, engine, seed, made)
        spent = attempt.seconds * max(2, made - 3)
        yield _priced(attempt, attempt.seconds, spent / attempt.seconds * _odds(spent, difficulty))


def _priced(attempt: Attempt, seconds: float, odds: float) -> Task:
    """Short families and those with many sets reach most other cells; optimal ones count most."""
    M, N, L, Z = attempt.problem
    worth = math.sqrt(M / L) * (4 if is_optimal(2, M, N, L, Z) else 1)
    return Task(seconds * odds * _HANDICAP[attempt.engine] / worth, attempt, seconds)


def _exhaustive_tasks(cell: Cell, lower: int, upper: int, seed: int) -> Iterator[Task]:
    """Decide the narrowest width that costs little more than the widest one that is open.

    Below that, try for a while all the same: where families are plentiful, one comes early.
    """
    _, M, N, L = cell.key
    affordable = max(2 * _cost(Problem(M, N, L, upper)), 0.2)
    if math.isinf(affordable):
        return
    widths = range(lower + 1, upper + 1)
    decidable = next(Z for Z in widths if _cost(Problem(M, N, L, Z)) <= affordable)
    for Z in sorted({lower + 1, decidable}):
        made = cell.attempts.get(("exhaustive", Z), Attempts()).made
        attempt = Attempt(Problem(M, N, L, Z), "exhaustive", seed, made)
        growth = 3.0 ** min(made, 20)
        if lower + 1 == Z:
            yield _priced(attempt, 0.2 * growth, 8)
        if decidable == Z:
            yield _priced(attempt, (_cost(attempt.problem) + 0.02) * growth, 1)


def _odds(spent: float, difficulty: float | None) -> float:
    """How unlikely success is now: least where the time spent nears the time expected."""
    if difficulty is None:
        return 30
    gap = difficulty - math.log2(spent / _FLIP_SECONDS)
    return float(2 ** min(gap / 2.5 if gap > 0 else -gap / 5, 100))
