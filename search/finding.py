"""What the engines that only find share: draw templates, and solve the most promising.

Work is counted in nominal seconds and not by the clock, so a seed fixes every result.
"""

import math
from bisect import insort
from collections.abc import Callable, Iterator
from contextlib import closing
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias, TypedDict

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from eczcs.core.bounds import binary_limit
from eczcs.core.family import Family, Sets
from eczcs.core.work import Run
from eczcs.core.work.deadline import Deadline
from eczcs.search.engine import Attempt, Engine, Gap, Result, Task, priced
from eczcs.search.equations import sums
from eczcs.search.equations.frames import quartered_width
from eczcs.search.equations.pool import SMALL, Drawn, Pool
from eczcs.search.equations.system import System
from eczcs.search.problem import Problem, Verdict

_FIRST_DRAWS = 24
_KEPT = 16
_NOISE = 1.5
"""Bits of noise on a template's score: the estimate treats equations as independent."""
_SYMMETRY_BITS = {2: 4, 4: 7}
"""Solutions come in classes of about 2 to this power, so a template needs as many spare signs."""
_FLIP_SECONDS = 2.5e-7
PROBER = "local"
"""The engine that a survey tries first. Its estimate of the difficulty serves the others too."""

Solved: TypeAlias = tuple[NDArray[Any] | None, float]
"""The signs, if found, and the nominal seconds spent."""


class Outcome(TypedDict):
    sets: Sets | None
    template: str | None
    difficulty: float | None
    """After a failure: the least over the templates drawn that are not small, if there was one."""


class Finder(NamedTuple):
    """An engine that is given by its way of solving one system."""

    name: str
    how: str
    solve: Callable[[System, float, Generator, Deadline], Solved]
    handicap: float = 1
    """How many seconds of local search one of its seconds is held to cost."""
    solver: str | None = None

    def engine(self, share: float, warm_up: Callable[[Run], object] | None = None) -> Engine:
        parts = self.name, self.method, share, self.tasks, self.perform
        return Engine(*parts, warm_up=warm_up, alphabets=sums.ALPHABETS, finder=True)

    def method(self, problem: Problem, run: Run) -> Iterator[Verdict | float]:
        sums.check(problem)
        start = 0
        while True:
            stop = start + max(2, start // 2)
            units = [Attempt(problem, self.name, run.seed, n) for n in range(start, stop)]
            name = f"{self.name} {problem} seed {run.seed} attempts {start}..{stop}"
            with closing(run.map(name, self.attempt, units)) as outcomes:
                verdict = next(filter(None, map(self.verdict, units, outcomes)), None)
            yield verdict or sum(unit.seconds for unit in units)
            start = stop

    def tasks(self, gap: Gap) -> Iterator[Task]:
        q, M, N, L = gap.cell
        # Families are often easier to find at these widths than just above the best one.
        peaks = {min(binary_limit(M, N, L), gap.upper, most) for most in (L // 2, L)}
        peaks.add(min(quartered_width(N, L, q), gap.upper) if M <= N else 0)
        for Z in sorted(peaks | {gap.lower + 1}):
            if gap.lower >= Z or not sums.fits(gap.problem(Z)):
                continue
            attempt, probed = gap.next_attempt(self.name, Z), gap.tried(PROBER, Z)
            if probed.made:
                spent = attempt.seconds * max(2, attempt.number - 3)
                odds = spent / attempt.seconds * _odds(spent, probed.difficulty)
                yield priced(attempt, attempt.seconds, self.handicap * odds)
            elif self.name == PROBER:
                yield priced(attempt, attempt.seconds, 1 + q * M * M * Z / 40)

    def perform(self, task: Task, run: Run) -> Result:
        outcome = self.attempt(task.attempt, run.deadline)
        return Result(self.verdict(task.attempt, outcome), outcome["difficulty"])

    def attempt(self, unit: Attempt, deadline: Deadline) -> Outcome:
        """Alternate between drawing templates and solving the best that is left."""
        rng = np.random.default_rng([unit.seed, unit.number, *unit.problem[:4]])
        draw_seconds = 6e-4 + 3e-8 * sums.size(unit.problem)
        pool = Pool(unit.problem)
        drawn: list[tuple[float, Drawn]] = []
        drawing = solving = 0.0
        known: list[float] = []
        while drawing + solving < unit.seconds:
            # Short of the first draws, drawing takes a third of the time.
            if not drawn or drawing < max(
                solving / 2, min(_FIRST_DRAWS * draw_seconds, unit.seconds / 2)
            ):
                drawing += draw_seconds
                if one := pool.draw(rng, deadline):
                    bits = difficulty(one.system)
                    pool.rate(one, bits)
                    insort(drawn, (bits + _NOISE * rng.normal(), one), key=itemgetter(0))
                    del drawn[_KEPT:]
                    if one.system.variables > SMALL:
                        known.append(bits)
                continue
            _, best = drawn.pop(0)
            name, system = best.template.name, best.system
            signs, spent = self.solve(system, unit.seconds / 3, rng, deadline)
            if signs is not None:
                return Outcome(sets=system.family(signs).sets, template=name, difficulty=None)
            solving += spent
        return Outcome(sets=None, template=None, difficulty=min(known, default=None))

    def verdict(self, unit: Attempt, outcome: Outcome) -> Verdict | None:
        if outcome["sets"] is None:
            return None
        name = outcome["template"] or ""
        source = {"engine": self.name, "seed": unit.seed, "attempt": unit.number, "shape": name}
        if self.solver:
            source["solver"] = self.solver
        family = Family.from_sets(outcome["sets"], unit.problem.q)
        return Verdict(family, f"found by {self.how} ({name})", source)


def _odds(spent: float, difficulty: float | None) -> float:
    """How unlikely success is now: least where the time spent nears the time expected."""
    if difficulty is None:
        return 30
    gap = difficulty - math.log2(spent / _FLIP_SECONDS)
    return float(2 ** min(gap / 2.5 if gap > 0 else -gap / 5, 100))


def constraint_bits(system: System) -> float:
    """-log₂ of the chance that random signs solve the system, were its equations independent."""
    variance = system.per_equation(system.weight**2)
    each = np.log2(np.pi * variance / 2) / 2 + system.constant**2 / variance / math.log(4)
    repeated_parities = len(variance) - len(system.parities)
    return max(float(each.sum()) - repeated_parities, 0)


def difficulty(system: System) -> float:
    """About log₂ of the flips that a solution costs, counting the templates that have none."""
    bits, freedom = constraint_bits(system), system.variables - _SYMMETRY_BITS[system.q]
    return round(0.45 * bits + 0.55 * max(bits - freedom, 0), 1)
