"""The engines by name. `sat` and `auto` share their time among several methods."""

import math
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import TypeAlias

from eczcs.core.errors import OutOfTimeError, UnfinishedError
from eczcs.core.family import Family
from eczcs.core.pool import WorkerLostError
from eczcs.core.work import Run
from eczcs.search import complete, exhaustive, portfolio, sums
from eczcs.search.problem import Engine, Problem, Verdict

Method: TypeAlias = Callable[[Problem, Run], Iterator[Verdict | float]]
"""Yields the nominal seconds of each stretch of work, until it yields a verdict."""

_AT_ONCE_SECONDS = 0.5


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


def complete_sat(problem: Problem, run: Run) -> Iterator[Verdict | float]:
    sums.check(problem)
    for event in complete.rounds(problem, run):
        yield complete.found(event) if isinstance(event, Family) else event
    yield complete.refuted(problem)


def _exhaustive_in_turn(problem: Problem, run: Run) -> Iterator[Verdict | float]:
    """It cannot pause, so it is charged in advance, and starts once the others have had theirs."""
    cost = exhaustive.cost(problem)
    if math.isinf(cost):
        raise UnfinishedError("it is too large for an exhaustive search")
    if cost > _AT_ONCE_SECONDS:
        yield cost
    yield exhaustive.decide(problem, run)


def _shared(shares: dict[Method, float], problem: Problem, run: Run) -> Verdict:
    """Always go on with the method that has had least for its share; ties go to the first."""
    streams = {method: method(problem, run) for method in shares}
    spent = dict.fromkeys(shares, 0.0)
    declined = []
    while spent:
        method = min(spent, key=spent.__getitem__)
        try:
            event = next(streams[method])
        except (OutOfTimeError, WorkerLostError):
            raise
        except UnfinishedError as error:
            declined.append(str(error))
            del spent[method]
            continue
        if isinstance(event, Verdict):
            return event
        spent[method] += event / shares[method]
    raise UnfinishedError("; ".join(dict.fromkeys(declined)))


_local, _structured = partial(_finder, "local"), partial(_finder, "structured")

ENGINES: dict[str, Engine] = {
    "auto": partial(_shared, {_exhaustive_in_turn: 16, _local: 4, _structured: 1, complete_sat: 1}),
    "sat": partial(_shared, {complete_sat: 2, _structured: 1}),
    "exhaustive": exhaustive.decide,
    "structured": partial(_shared, {_structured: 1}),
    "local": partial(_shared, {_local: 1}),
}
