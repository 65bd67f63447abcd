"""The main job: constructions, enumeration and search over a grid of cells."""

from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from typing import Any

from eczcs.catalog.known.entry import Entry
from eczcs.catalog.known.knowledge import Knowledge
from eczcs.catalog.known.lookup import grid
from eczcs.catalog.known.verdicts import (
    FalseRefutationError,
    check_refutation,
    facts_of_entry,
    facts_of_verdict,
    keep,
)
from eczcs.catalog.store.folder import Catalog, Location
from eczcs.catalog.store.journal import FileJournal
from eczcs.catalog.store.records import Facts
from eczcs.catalog.store.refutations import check_searchable
from eczcs.core.cell import Cell
from eczcs.core.errors import OutOfTimeError, VerificationError
from eczcs.core.work import DEFAULT_MEMORY, Run, running, seconds
from eczcs.core.work.progress import Progress
from eczcs.enumerate.walk import Walk
from eczcs.enumeration import store_walk
from eczcs.search.engine import Attempts, Result, Task
from eczcs.search.engines import ENGINES
from eczcs.surveying import tasks
from eczcs.surveying.choosing import Chooser, Target

DEFAULT_CELL_SECONDS = 2.0
_MOST_WALKED = 10_000
_MOST_WALK_WORK = 2**28
"""Candidates times M²·N·L, which the time to verify and store them grows with."""
_SHARED_SECONDS = 5


def survey(
    M: Iterable[int],
    N: Iterable[int],
    L: Iterable[int],
    *,
    q: int = 2,
    catalog: Location = "eczcs-catalog",
    fresh: bool = False,
    beyond: Iterable[int] = (),
    time_limit: float | None = None,
    total_time: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
    cluster: str | None = None,
    memory: int = DEFAULT_MEMORY,
    progress: Progress | None = None,
) -> list[Entry]:
    """Improve each cell of the grid over q = 2 or 4, store what is found, and return the cells.

    `time_limit` is the seconds of work for each cell and `total_time` the wall-clock limit on the
    search; with neither, each cell has 2 seconds. A later survey goes on where this one stops.
    At the lengths `beyond`, no cell is searched or returned, but their ingredients are sought.
    """
    check_searchable(q)
    cells = grid(M, N, L, int(q))
    further = _further(cells, list(beyond))
    if time_limit is None and total_time is None:
        time_limit = DEFAULT_CELL_SECONDS
    allowance = seconds("the time limit", time_limit)
    options: dict[str, Any] = {"jobs": jobs, "cluster": cluster, "seed": seed, "memory": memory}
    with running(time_limit=total_time, progress=progress, **options) as run:
        state = _Survey(cells, Catalog(catalog), fresh, allowance, run, further)
        with suppress(OutOfTimeError):
            state.construct()
            state.enumerate()
            while state.search_round():
                pass
    return state.finish()


def _further(cells: list[Cell], lengths: list[int]) -> list[Cell]:
    """The cells outside the grid that have its M and N, and one of these lengths."""
    if not (cells and lengths):
        return []
    q, M, N, _ = (sorted(set(axis)) for axis in zip(*cells, strict=True))
    return sorted(set(grid(M, N, lengths, q[0])) - set(cells))


class _Survey:
    def __init__(
        self,
        cells: list[Cell],
        catalog: Catalog,
        fresh: bool,
        allowance: float,
        run: Run,
        beyond: Iterable[Cell] = (),
    ):
        catalog.create()
        self.cells = cells
        # A fresh survey reads only its own results, which it keeps apart until it ends.
        self.apart = FileJournal(catalog.folder, "survey", cells, run.seed) if fresh else None
        self.catalogs = [catalog, Catalog(self.apart.folder)] if self.apart else [catalog]
        self.knowledge = Knowledge(self.catalogs[-1].folder, atlas=not fresh, replan=True)
        self.everything = Knowledge(catalog.folder) if fresh else self.knowledge
        """What a refutation is checked against."""
        self.everything.drop_false_bounds(set(cells))
        for cell in self.everything.false_bounds.keys() & cells:  # else it would fail hours later
            raise VerificationError(
                f"the cell {cell} has a false upper bound: run `eczcs catalog check --mend` first"
            )
        self.run = replace(run, progress=None)
        self.progress = run.progress or (lambda *_: None)
        self.chooser = Chooser(cells, self.knowledge, allowance, self.run, beyond)

    def enumerate(self) -> None:
        """Walk Theorem 3 with zero offsets, in each binary cell that it reaches."""
        for cell in self.cells:
            k, v, m = (number.bit_length() - 1 for number in cell[1:])
            if cell == Cell(2, 2**k, 2**v, 2**m) and 1 <= v <= k <= m:
                self.progress(f"enumerating {cell}", self.cells.index(cell), len(self.cells))
                walk = Walk(m, k, v)
                if walk.total <= min(_MOST_WALKED, _MOST_WALK_WORK >> (2 * k + v + m)):
                    store_walk(walk, self.run, self.catalogs[0], "all")

    def search_round(self) -> bool:
        """Do the cheapest tasks; False if there is none."""
        self.run.deadline.check()
        chosen = self.chooser.choose()
        self.progress("cells settled", len(self.cells) - len(self.chooser.open), len(self.cells))
        self.run.call(partial(tasks.compile_engines, chosen))
        # A long search that spreads has all the workers, and saves its units. Ending it early costs
        # a restart of the workers, so short ones go to one worker each, like all other tasks.
        short = []
        for task in chosen:
            if not ENGINES[task.attempt.engine].spreads or task.seconds < _SHARED_SECONDS:
                short.append(task)
            elif self.chooser.is_wanted(task):
                self._spread(task)
        short.sort(key=lambda task: -task.seconds)
        units = [(task, self.chooser.left(task)) for task in short if self.chooser.is_wanted(task)]
        attempt = partial(tasks.perform_alone, self.run.memory // self.run.jobs)
        with closing(self.run.map("survey", attempt, units, save=False)) as results:
            for (task, _), outcome in zip(units, results, strict=True):
                self._record(task, *outcome)
        return bool(chosen)

    def construct(self) -> list[Entry]:
        """Build each cell's best recipe, until none turns out wider than its rules promise."""
        while True:
            entries = [self.knowledge.entry(*cell[1:], cell.q) for cell in self.cells]
            news = [
                entry
                for cell, entry in zip(self.cells, entries, strict=True)
                if entry.source.get("kernel") and entry.lower > self.knowledge.facts(cell).lower
            ]
            if not news:
                return entries
            for entry in news:
                self._keep(facts_of_entry(entry, self.knowledge))

    def finish(self) -> list[Entry]:
        entries = self.construct()
        for entry in entries:
            self.catalogs[0].put(facts_of_entry(entry, self.knowledge))
            if entry.settled:
                self._journal(entry.cell).clear()
        if self.apart:
            self.apart.clear()
        return entries

    def _spread(self, task: Task) -> None:
        """Give one task all the workers."""
        problem = task.attempt.problem
        journal = self._journal(problem if problem.ingredient else problem.cell)
        result, took = tasks.perform(
            task, self.chooser.left(task), replace(self.run, journal=journal)
        )
        self._record(task, result, took)
        journal.trim_arrays(0)  # the next attempt has another seed
        if result.verdict and problem.ingredient:
            journal.clear()

    def _record(self, task: Task, result: Result, took: float) -> None:
        problem, engine, _, number = task.attempt
        self.chooser.charge(task, took, found=bool(result.verdict))
        tried = {(engine, problem.Z): Attempts(number + 1, result.difficulty)}
        if result.verdict:
            facts = facts_of_verdict(problem, result.verdict)
        elif problem.ingredient:
            facts = Facts(problem.cell, sought={problem.ingredient: tried})
        else:
            facts = Facts(problem.cell, attempts=tried, searched=True)
        try:
            check_refutation(facts, self.everything)
        except FalseRefutationError:
            self._journal(problem.cell).clear()
            raise
        self._keep(facts)

    def _keep(self, facts: Facts) -> None:
        for catalog in self.catalogs:
            keep(catalog, facts)
        for knowledge in {self.knowledge, self.everything}:
            knowledge.learn(facts)

    def _journal(self, target: Target) -> FileJournal:
        """One for each cell or ingredient, so that any later survey goes on with its units."""
        return FileJournal(self.catalogs[-1].folder, "survey", *target)
