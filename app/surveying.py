"""The main job: constructions, enumeration and search over a grid of binary cells."""

import time
from collections import defaultdict
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from typing import Any

from eczcs import schedule, tasks
from eczcs.catalog.entry import Entry
from eczcs.catalog.journal import FileJournal
from eczcs.catalog.library import Library
from eczcs.catalog.query import grid
from eczcs.catalog.records import Attempts, Cell, Key
from eczcs.catalog.results import cell_of_entry, cell_of_verdict, keep
from eczcs.catalog.store import Location, Store
from eczcs.core.errors import OutOfTimeError, UnfinishedError
from eczcs.core.pool import WorkerLostError
from eczcs.core.progress import Progress
from eczcs.core.work import DEFAULT_MEMORY, Run, running, seconds
from eczcs.enumerate.walk import Walk
from eczcs.enumeration import store_walk
from eczcs.search import exhaustive
from eczcs.search.problem import Verdict

DEFAULT_CELL_SECONDS = 2.0
_MOST_WALKED = 10_000
_MOST_WALK_WORK = 2**28
"""Candidates times M²·N·L, which the time to verify and store them grows with."""
_SHARED_SECONDS = 5
_ROUND_SECONDS = 2.0, 20.0
"""The work planned at once for each worker grows from the first figure to the second."""


def survey(
    M: Iterable[int],
    N: Iterable[int],
    L: Iterable[int],
    *,
    catalog: Location = "eczcs-catalog",
    fresh: bool = False,
    time_limit: float | None = None,
    total_time: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
    cluster: str | None = None,
    memory: int = DEFAULT_MEMORY,
    progress: Progress | None = None,
) -> list[Entry]:
    """Improve each binary cell of the grid, store what is found, and return the cells.

    `time_limit` is the seconds of work for each cell and `total_time` the wall-clock limit on the
    search; with neither, each cell has 2 seconds. A later survey goes on where this one stops.
    """
    keys = grid(M, N, L)
    if time_limit is None and total_time is None:
        time_limit = DEFAULT_CELL_SECONDS
    allowance = seconds("the time limit", time_limit)
    options: dict[str, Any] = {"jobs": jobs, "cluster": cluster, "seed": seed, "memory": memory}
    with running(time_limit=total_time, progress=progress, **options) as run:
        state = _Survey(keys, Store(catalog), fresh, allowance, run)
        with suppress(OutOfTimeError):
            state.construct()
            state.enumerate()
            while state.search_round():
                pass
    return state.finish()


class _Survey:
    def __init__(self, keys: list[Key], store: Store, fresh: bool, allowance: float, run: Run):
        store.create()
        self.keys, self.allowance = keys, allowance
        # A fresh survey reads only its own results, which it keeps apart until it ends.
        self.apart = FileJournal(store.folder, "survey", keys, run.seed) if fresh else None
        self.stores = [store, Store(self.apart.folder)] if self.apart else [store]
        self.library = Library(self.stores[-1].folder, atlas=not fresh)
        self.run = replace(run, progress=None)
        self.progress = run.progress or (lambda *_: None)
        self.spent: dict[tuple[int, ...], float] = defaultdict(float)
        self.started = time.time()

    def enumerate(self) -> None:
        """Walk Theorem 3 with zero offsets, in each cell that it reaches."""
        for key in self.keys:
            k, v, m = (number.bit_length() - 1 for number in key[1:])
            if key[1:] == (2**k, 2**v, 2**m) and 1 <= v <= k <= m:
                self.progress(f"enumerating {key}", self.keys.index(key), len(self.keys))
                walk = Walk(m, k, v)
                if walk.total <= min(_MOST_WALKED, _MOST_WALK_WORK >> (2 * k + v + m)):
                    store_walk(walk, self.run, self.stores[0], "all")

    def search_round(self) -> bool:
        """Do the cheapest tasks; False if there is none."""
        self.run.deadline.check()
        chosen = self._choose()
        if chosen:
            self.run.call(tasks.compile_engines)
        # A long exhaustive search has all the workers, and saves its units. Ending it early costs
        # a restart of the workers, so short ones go to one worker each, like all other tasks.
        short = []
        for task in sorted(chosen, key=lambda task: -task.seconds):
            if task.attempt.engine != "exhaustive" or task.seconds < _SHARED_SECONDS:
                short.append(task)
            elif self._is_open(task):
                self._exhaust(task)
        units = [(task, self._left(task)) for task in short if self._is_open(task)]
        attempt = partial(tasks.attempt, self.run.memory // self.run.jobs)
        with closing(self.run.map("survey", attempt, units, save=False)) as results:
            for (task, _), (verdict, difficulty, took) in zip(units, results, strict=True):
                self._record(task, verdict, difficulty, took)
        return bool(chosen)

    def construct(self) -> list[Entry]:
        """Build each cell's best recipe, until none turns out wider than its rules promise."""
        while True:
            entries = [self.library.entry(*key[1:]) for key in self.keys]
            news = [
                entry
                for key, entry in zip(self.keys, entries, strict=True)
                if entry.source.get("kernel") and entry.lower > self.library.cell(key).lower
            ]
            if not news:
                return entries
            for entry in news:
                self._keep(cell_of_entry(entry, self.library))

    def finish(self) -> list[Entry]:
        entries = self.construct()
        for entry in entries:
            self.stores[0].put(cell_of_entry(entry, self.library))
            if entry.settled:
                self._journal(entry.M, entry.N, entry.L).clear()
        if self.apart:
            self.apart.clear()
        return entries

    def _choose(self) -> list[schedule.Task]:
        offered: list[schedule.Task] = []
        settled = 0
        for key in self.keys:
            self.run.deadline.check()
            lower, upper = self.library.promised(*key[1:]), self.library.upper(key).Z
            settled += lower == upper
            if lower < upper:
                offered += schedule.tasks(self.library.cell(key), lower, upper, self.run.seed)
        self.progress("cells settled", settled, len(self.keys))
        least, most = _ROUND_SECONDS
        room = self.run.jobs * min(most, least + (time.time() - self.started) / 10)
        chosen, busy = [], set()
        for task in sorted(offered):
            cell = task.attempt.problem[:3]
            left = min(self._left(task), self.run.deadline.remaining() * self.run.jobs)
            hopeless = task.attempt.engine == "exhaustive" and task.seconds > 2 * left
            if room > 0 and left > 0 and cell not in busy and not hopeless:
                chosen.append(task)
                busy.add(cell)
                room -= min(task.seconds, left)
        return chosen

    def _left(self, task: schedule.Task) -> float:
        return self.allowance - self.spent[task.attempt.problem[:3]]

    def _is_open(self, task: schedule.Task) -> bool:
        """A refutation earlier in the round may have answered it."""
        M, N, L, Z = task.attempt.problem
        return self.library.upper(Key(2, M, N, L)).Z >= Z

    def _exhaust(self, task: schedule.Task) -> None:
        """This engine spreads one problem over all the workers."""
        began, verdict = time.time(), None
        try:
            run = self.run.within(min(self._left(task), task.patience))
            journal = self._journal(*task.attempt.problem[:3])
            verdict = exhaustive.decide(task.attempt.problem, replace(run, journal=journal))
        except WorkerLostError:
            raise
        except UnfinishedError:
            self.run.deadline.check()
        self._record(task, verdict, None, time.time() - began)

    def _record(
        self, task: schedule.Task, verdict: Verdict | None, difficulty: float | None, took: float
    ) -> None:
        problem, engine, _, number = task.attempt
        key = Key(2, *problem[:3])
        self.spent[problem[:3]] += took
        if verdict:
            cell = cell_of_verdict(problem, verdict)
        else:
            cell = Cell(key, attempts={(engine, problem.Z): Attempts(number + 1, difficulty)})
        self._keep(cell)

    def _keep(self, cell: Cell) -> None:
        for store in self.stores:
            keep(store, cell)
        self.library.learn(cell)

    def _journal(self, *cell: int) -> FileJournal:
        """One for each cell, so that any later survey of the cell goes on with its units."""
        return FileJournal(self.stores[-1].folder, "survey", *cell)
