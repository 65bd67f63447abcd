"""A run: units of work spread over workers, held to a deadline, and saved as they finish."""

import math
import time
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from numbers import Real
from typing import Any, Protocol, TypeVar

from eczcs.core.errors import InputError, OutOfTimeError
from eczcs.core.limits import whole
from eczcs.core.work.cluster import Cluster
from eczcs.core.work.deadline import Deadline, supervised
from eczcs.core.work.pool import Pool, WorkerLostError
from eczcs.core.work.threads import threaded

_U = TypeVar("_U")
_R = TypeVar("_R")

DEFAULT_MEMORY = 4 * 2**30
MAX_JOBS = 1024
_SOLO_SECONDS = 1.0
"""Work this short is done before workers could start."""
_RETRIES = 3


class Journal(Protocol):
    """Where finished units are kept, so that a broken run can resume."""

    def load(self, name: str) -> dict[int, Any]: ...

    def save(self, name: str, index: int, result: Any) -> None: ...

    def load_arrays(self, name: str) -> list[Any]: ...

    def save_arrays(self, name: str, arrays: Sequence[Any]) -> None: ...

    def trim_arrays(self, room: int) -> None: ...


@dataclass(frozen=True)
class Run:
    """How work is done. `Run()` works in this process, without a limit."""

    deadline: Deadline = field(default_factory=Deadline)
    seed: int = 0
    memory: int = DEFAULT_MEMORY
    """Bytes, for all workers together."""
    pool: Pool | Cluster | None = None
    journal: Journal | None = None
    progress: Callable[[str, int, int], None] | None = None
    """Called with a job's name, the units done and their total."""

    @property
    def jobs(self) -> int:
        return self.pool.jobs if self.pool else 1

    def within(self, seconds: float | None) -> "Run":
        return replace(self, deadline=self.deadline.within(seconds))

    def call(self, work: Callable[[Deadline], _R]) -> _R:
        """Do one piece of work in this process, held to the deadline."""
        return supervised(work, self.deadline)

    def map(
        self,
        name: str,
        function: Callable[[_U, Deadline], _R],
        units: Sequence[_U],
        *,
        save: bool = True,
        threads: bool = False,
    ) -> Generator[_R, None, None]:
        """Yield `function(unit, deadline)` for every unit, in order, or raise `UnfinishedError`.

        `function` and the units must pickle; `units` may be a range. With `save`, results go to
        the journal under `name` and the unit's index: they must be JSON values, and the name must
        determine the units, whatever the number of workers. A caller that stops early closes the
        generator (`contextlib.closing`), which stops the units under way. While one map has the
        workers, another is done in this process. `threads` is for a function that releases the
        GIL: the workers of this machine are then threads, which start at once.
        """
        journal = self.journal if save else None
        ready: dict[int, Any] = {} if journal is None else journal.load(name)
        done = len(ready)
        if threads and self.pool and not self.pool.cluster:
            left = [index for index in range(len(units)) if index not in ready]
            finished = threaded(
                lambda k, by: function(units[k], by), left, self.jobs, self.deadline
            )
        else:
            finished = self._finish(function, units, frozenset(ready))
        with closing(finished):
            for index in range(len(units)):
                while index not in ready:
                    arrived, result = next(finished)
                    if journal is not None:
                        journal.save(name, arrived, result)
                    ready[arrived] = result
                    done += 1
                    if self.progress:
                        self.progress(name, done, len(units))
                if index == len(units) - 1:
                    next(finished, None)  # let the workers' stream end, so that they are kept
                yield ready.pop(index)

    def _finish(
        self, function: Callable[[_U, Deadline], _R], units: Sequence[_U], saved: frozenset[int]
    ) -> Generator[tuple[int, _R], None, None]:
        """Yield each unit that is not saved once, in any order."""
        pool = self.pool
        if pool is None or pool.busy or (len(units) == 1 and not pool.cluster):
            pool, solo = None, self.deadline
        else:
            solo = self.deadline.within(0 if pool.started else _SOLO_SECONDS)
        first = 0
        try:
            for first in range(len(units)):
                if first not in saved:
                    yield first, supervised(partial(function, units[first]), solo)
        except OutOfTimeError:
            if pool is None:
                raise
            self.deadline.check()
            rest = (index for index in range(first, len(units)) if index not in saved)
            yield from self._pooled(pool, function, units, rest)

    def _pooled(
        self,
        pool: Pool | Cluster,
        function: Callable[[_U, Deadline], _R],
        units: Sequence[_U],
        indices: Iterator[int],
    ) -> Generator[tuple[int, _R], None, None]:
        under_way: set[int] = set()

        def numbered(again: list[int]) -> Iterator[tuple[int, _U]]:
            yield from ((index, units[index]) for index in again)
            for index in indices:
                under_way.add(index)
                yield index, units[index]

        losses: Counter[int | None] = Counter()
        while True:
            stream = pool.results(function, numbered(sorted(under_way)), self.deadline)
            try:
                with closing(stream):
                    for index, result in stream:
                        under_way.remove(index)
                        yield index, result
                return
            except WorkerLostError:
                # Other units may finish meanwhile, so only the oldest one's end counts as progress.
                oldest = min(under_way, default=None)
                losses[oldest] += 1
                if losses[oldest] > _RETRIES:
                    raise


@contextmanager
def running(
    *,
    time_limit: float | None = None,
    jobs: int | None = None,
    cluster: str | None = None,
    seed: int = 0,
    memory: int = DEFAULT_MEMORY,
    progress: Callable[[str, int, int], None] | None = None,
) -> Iterator[Run]:
    """Start a run from the user's options; its workers end with it. `jobs=None` is all cores."""
    deadline = Deadline(time.time() + seconds("the time limit", time_limit))
    if jobs is None:
        from joblib import cpu_count

        jobs = cpu_count()
    jobs = whole("the number of jobs", jobs, 1, MAX_JOBS)
    seed = whole("the seed", seed, 0, 2**63 - 1)
    memory = whole("the memory limit in bytes", memory, 2**20)
    pool = Cluster(jobs, cluster) if cluster else Pool(jobs) if jobs > 1 else None
    try:
        yield Run(deadline, seed, memory, pool, progress=progress)
    finally:
        if pool:
            pool.close()


def seconds(name: str, limit: float | None) -> float:
    """A checked length of time; None is no limit."""
    if limit is None:
        return math.inf
    if isinstance(limit, bool) or not isinstance(limit, Real) or not float(limit) >= 0:
        raise InputError(f"{name} must be 0 or more seconds, not {limit!r:.40}")
    return float(limit)
