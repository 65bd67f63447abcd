"""The search of one system: workers walk stretches, and one table receives their points.

Stretches are numbered and entered in order, so the number of workers does not change the result.
"""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from itertools import count
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from eczcs.core.work import Run
from eczcs.core.work.deadline import Deadline
from eczcs.core.work.progress import amount, duration
from eczcs.core.work.run import Journal
from eczcs.search.collision import walk
from eczcs.search.collision.choice import difficulty, expected_seconds
from eczcs.search.collision.lanes import LANES
from eczcs.search.collision.plan import ANY_COST, KEY_BITS, Pace, Plan, Stretch, plan
from eczcs.search.collision.sides import Side, solving
from eczcs.search.collision.table import STRETCHES, Table
from eczcs.search.equations.sums import Integers
from eczcs.search.equations.system import System

_FIRST = 2
"""The number of the first stretch. In the table, 0 is an empty slot."""
_LEAST_STEPS = 64
_MOST_SECONDS = 0.1
_OPENING_SECONDS = 3
"""A resumed campaign with no saved table does this much again, and then skips its saved batches."""
_SAVE_SECONDS = 45
"""The table is saved after so much work for each worker. No batch is longer."""


class Campaign:
    def __init__(
        self, system: System, sides: tuple[Side, Side], pace: Pace, rng: Generator, memory: int
    ) -> None:
        self.system, self.sides, self.pace, self.memory = system, sides, pace, memory
        self.plan = plan(system, sides, pace, rng)
        self.seed = int(rng.integers(2**62))
        programs = self.plan.programs
        self.step_seconds = sum(walk.step_seconds(one, pace.rest > 0) for one in programs) / 2
        self.expected = expected_seconds(difficulty(system) or 0)
        self.warmed: list[int] = []
        """The numbers of the stretches at which the rests grew."""
        self.limit = ANY_COST
        self._set_limit(0)
        self.table = Table(memory)

    def _set_limit(self, start: int, _deadline: Deadline | None = None) -> None:
        """From short walks on each side, the cost below which the pace's share of points lie."""
        if self.pace.rest:
            pilots = (
                [self.stretch(n)._replace(steps=_LEAST_STEPS) for n in range(first, first + 6, 2)]
                for first in (start, start + 1)
            )
            costs = (walk.final_costs(self.plan, *pilot) for pilot in enumerate(pilots))
            self.limit = max(
                int(np.sort(one, None)[int(self.pace.kept * one.size)]) for one in costs
            )

    def stretch(self, number: int, high: int = 2**KEY_BITS) -> Stretch:
        """Stretches grow, but stay a small part of the work so far: a match repeats two."""
        most = min(_MOST_SECONDS / self.step_seconds, self.memory / (2**7 * 8 * LANES))
        steps = max(min(2 ** min(6 + number // 2 / 8, 30), most), _LEAST_STEPS)
        seed = (self.seed + number * 0x5851F42D4C957F2D) % 2**63
        groups = self.plan.programs[number % 2].groups
        rest = max(round(self.pace.rest * groups) - 1, 1) + bisect_right(self.warmed, number)
        rest = min(rest, max(2 * groups // 3, 1), 100) if self.pace.rest else 0
        return Stretch(seed, int(steps), self.limit, rest, 0, high)

    def batches(
        self, name: str, run: Run, seconds: float, before: float
    ) -> Iterator[Integers | float]:
        """Yield the nominal seconds of each batch, until signs are found or `seconds` are spent.

        A batch is at most half as long as all the work before it, `before` seconds included.
        """
        # By this time each walker's side has been covered many times over.
        covered = self.step_seconds * 2.0 ** min(max(s.freedom for s in self.sides) - 4, 60)
        seconds = min(seconds, covered)
        saved = run.journal.load(name) if run.journal else {}
        finished = any(ended for *_, ended in saved.values())
        start, spent, seen, safe = _FIRST, 0.0, 0.0, 0.0
        if run.journal and saved and not finished:
            seen, safe = run.call(partial(self._restore, run.journal, name))
        for batch in count():
            if batch in saved and (finished or safe or spent >= _OPENING_SECONDS):
                start, cost, worn, ended = saved[batch]
            else:
                # Once the table is full, only the keys that it would keep are sent to it.
                share = min(1, self.table.most_slots / (seen + 1))
                wanted = min(max(before + spent, 0.04) / 2, seconds - spent, _SAVE_SECONDS)
                numbers, cost = self._batch(start, wanted, share)
                found, sent, new = self._walk(numbers, int(share * 2**KEY_BITS), run)
                if found is not None:
                    yield found
                    return
                start, seen = numbers.stop, seen + new / share
                worn = new < self.pace.worn * sent
                ended = (
                    new <= self.pace.stale * sent or spent + cost >= seconds or start >= STRETCHES
                )
                if run.journal and batch not in saved:
                    run.journal.save(name, batch, [start, cost, worn, ended])
                if run.journal and (ended or spent + cost - safe >= _SAVE_SECONDS * run.jobs):
                    safe = spent + cost
                    arrays = [] if ended else [self.table.entries, np.array([seen, safe])]
                    run.call(partial(self._save, run.journal, name, arrays))
            spent += cost
            yield cost
            if ended:
                return
            if worn:
                self.warmed.append(start)
                run.call(partial(self._set_limit, start))

    def _save(self, journal: Journal, name: str, arrays: list[Any], _deadline: Deadline) -> None:
        journal.save_arrays(name, arrays)
        journal.trim_arrays(self.memory)  # problems that were given up leave their tables

    def _restore(self, journal: Journal, name: str, _deadline: Deadline) -> tuple[float, float]:
        """Fill the table from a saved one. Returns the points seen and seconds spent by then."""
        if not (arrays := journal.load_arrays(name)):
            return 0.0, 0.0
        entries, (seen, spent) = arrays
        self.table.restore(entries)
        return float(seen), float(spent)

    def _batch(self, start: int, seconds: float, share: float) -> tuple[range, float]:
        """The next pairs of stretches and their seconds. Their points fit a quarter of memory."""
        room = self.memory / 4 / (8 * LANES * share * min(2 * self.pace.kept, 1))
        most, stop, steps = min(seconds / self.step_seconds, room), start, 0
        while steps < most and stop < STRETCHES:
            steps += 2 * self.stretch(stop).steps
            stop += 2
        return range(start, stop, 2), steps * self.step_seconds

    def _walk(self, numbers: range, high: int, run: Run) -> tuple[Integers | None, int, int]:
        """The signs if found, the number of points sent, and the number that were new."""
        units = [(self.stretch(n, high), self.stretch(n + 1, high)) for n in numbers]
        sent = new = 0
        stored = amount(min(self.table.points, self.table.slots))
        words = f"{stored} points stored; a match in roughly {duration(self.expected)} of one core"
        with closing(run.map(words, partial(_points, self.plan), units, save=False)) as results:
            for number, points in zip(numbers, results, strict=True):
                found, added = run.call(partial(self._enter, number, points))
                if found is not None:
                    return found, sent, new
                sent, new = sent + sum(map(len, points)), new + added
        return None, sent, new

    def _enter(
        self, first: int, points: list[NDArray[Any]], deadline: Deadline
    ) -> tuple[Integers | None, int]:
        new = 0
        for number, keys in enumerate(points, first):
            added, matches = self.table.add(keys, number)
            new += added
            for key, other in matches:
                deadline.check()
                if (signs := self.solution(key, (number, other))) is not None:
                    return signs, new
        return None, new

    def solution(self, key: int, numbers: tuple[int, int]) -> Integers | None:
        """The signs at which two stretches met a key, if they solve the equations exactly."""
        system, signs = self.system, np.ones(self.system.variables + 1, np.int64)
        for number in numbers:
            again = self.stretch(number)._replace(limit=ANY_COST, low=key, high=key + 1)
            signs[list(self.sides[number % 2].variables)] = walk.signs_at(
                self.plan, number % 2, again
            )
        return solving(system, signs[1:], self.plan.alternate[1:])


def _points(plan: Plan, unit: tuple[Stretch, Stretch], deadline: Deadline) -> list[NDArray[Any]]:
    deadline.check()
    return [walk.keys(plan, side, stretch) for side, stretch in enumerate(unit)]
