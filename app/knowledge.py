"""What one search knows of its cell."""

import time
from dataclasses import replace

from eczcs.catalog.library import Library
from eczcs.catalog.records import Cell, Key, Record
from eczcs.catalog.results import cell_of_entry, cell_of_verdict, keep
from eczcs.catalog.store import Location, Store
from eczcs.construct.recipe import explain
from eczcs.core.bounds import Evidence, proved_bound
from eczcs.core.deadline import Deadline
from eczcs.core.work import Run
from eczcs.search.problem import Problem, Verdict

_LOOK_UP_SECONDS = 1.0


class Knowledge:
    """Starts from the theorems. Each gain is stored at once."""

    def __init__(self, problem: Problem, catalog: Location | None) -> None:
        self.cell = Cell(Key(2, *problem[:3]), upper=proved_bound(*problem[:3]))
        self._looked_up: Record | None = None
        self.store = None if catalog is None else Store(catalog)

    def look_up(self, fresh: bool, run: Run) -> None:
        """Take what the constructions give and, unless fresh, the catalogue and the atlas."""
        folder = self.store.folder if self.store and not fresh else None
        # What is known comes at once, so even the shortest time limit leaves room for it.
        patient = Run(Deadline(max(run.deadline.at, time.time() + _LOOK_UP_SECONDS)))
        library = patient.call(lambda _: Library(folder, atlas=not fresh))
        entry = patient.call(lambda _: library.entry(*self.cell.key[1:]))
        own = cell_of_entry(entry, library)
        self.cell = self.cell.joined(replace(own, upper=entry.upper))
        self._looked_up = own.best
        if self.store:
            wider = own.lower > self.store.head(own.key).lower
            keep(self.store, own if wider else replace(own, families=[]))

    def record(self, problem: Problem, verdict: Verdict, evidence: Evidence = "search") -> None:
        cell = cell_of_verdict(problem, verdict, evidence)
        if self.store:
            keep(self.store, cell)
        self.cell = self.cell.joined(cell)

    def origin(self) -> str:
        if not self.cell.best:
            return self.cell.bound.reason
        recipe = self.cell.best["recipe"]
        if self.cell.best is self._looked_up:
            return "without a search: " + "; ".join(explain(recipe))
        return str(recipe["origin"])
