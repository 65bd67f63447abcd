"""The engines by name. Each is a list of methods that share its time."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import TypeAlias

from eczcs.core.errors import InputError, OutOfTimeError, UnfinishedError
from eczcs.core.family import Family
from eczcs.core.pool import WorkerLostError
from eczcs.core.work import Run
from eczcs.search import complete, exhaustive, portfolio, sums
from eczcs.search.problem import Problem, Tally, Verdict

Method: TypeAlias = Callable[[Problem, Run], Iterator[Verdict | float]]
"""Yields the nominal seconds of each stretch of work, until it yields a verdict.

It raises `UnfinishedError` with the reason if the problem is beyond it.
"""

_AT_ONCE_SECONDS = 0.5


def complete_sat(problem: Problem, run: Run) -> Iterator[Verdict | float]:
    for event in complete.rounds(problem, run):
        if isinstance(event, Family):
            yield complete.found(event)
            return
        yield event
    yield complete.refuted(problem)


def _finder(engine: str, problem: Problem, run: Run) -> Iterator[Verdict | float]:
    sums.check(problem)
    start = 0
    while True:
        stop = start + max(2, start // 2)
        units = [portfolio.Attempt(problem, engine, run.seed, n) for n in range(start, stop)]
        name = f"{engine} {problem} seed {run.seed} attempts {start}..{stop}"
        with closing(run.map(name, portfolio.attempt, units)) as outcomes:
            verdict = next(filter(None, map(portfolio.verdict, units, outcomes)), None)
        yield verdict or sum(unit.seconds for unit in units)
        start = stop


def _exhaustive(problem: Problem, run: Run) -> Iterator[Verdict | float]:
    """It cannot pause, so it is charged in advance, and starts once the others have had theirs."""
    if (cost := exhaustive.cost(problem)) > _AT_ONCE_SECONDS:
        yield cost
    yield exhaustive.decide(problem, run)


_local, _structured = partial(_finder, "local"), partial(_finder, "structured")

ENGINES: dict[str, dict[Method, float]] = {
    "auto": {_exhaustive: 16, _local: 4, _structured: 1, complete_sat: 1},
    "sat": {complete_sat: 2, _structured: 1},
    "exhaustive": {_exhaustive: 1},
    "structured": {_structured: 1},
    "local": {_local: 1},
}
"""Each method's share of the time. docs/benchmarks.md has the measurements behind them."""


def check_engine(
    engine: str, allowed: Sequence[str] = tuple(ENGINES), task: str = "a search"
) -> None:
    if engine not in allowed:
        raise InputError(
            f"the engine for {task} must be {' or '.join(allowed)}, not {engine!r:.40}"
        )


def first_verdict(engine: str, problems: Sequence[Problem], run: Run) -> tuple[Problem, Verdict]:
    """Work on the problems until one is decided, always with the method that has had least."""
    shares = ENGINES[engine]
    streams = {(p, method): method(p, run) for method in shares for p in problems}
    spent = dict.fromkeys(streams, 0.0)
    declined = []
    while spent:
        problem, method = turn = min(spent, key=spent.__getitem__)
        try:
            event = next(streams[turn])
        except (OutOfTimeError, WorkerLostError):
            raise
        except UnfinishedError as error:
            declined.append(str(error))
            del spent[turn]
            continue
        if isinstance(event, Verdict):
            return problem, event
        spent[turn] += event / shares[method]
    raise UnfinishedError("; ".join(dict.fromkeys(declined)))


def tally(engine: str, problem: Problem, run: Run) -> Tally:
    """Count with a complete engine. `auto` turns to SAT where the exhaustive search declines."""
    if engine != "sat":
        try:
            return exhaustive.count(problem, run)
        except (OutOfTimeError, WorkerLostError):
            raise
        except UnfinishedError:
            if engine == "exhaustive":
                raise
    return complete.count(problem, run)
