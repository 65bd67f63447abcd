"""Sharing the time of one search among engines."""

from collections.abc import Mapping, Sequence

from eczcs.core.errors import InputError, OutOfTimeError, UnfinishedError
from eczcs.core.kinds import WORDS
from eczcs.core.work import Run
from eczcs.core.work.pool import WorkerLostError
from eczcs.search.engine import Engine, Method
from eczcs.search.engines import ENGINES
from eczcs.search.problem import Problem, Tally, Verdict

NAMES = ("auto", *ENGINES)
COUNTING = ("auto", *(name for name, engine in ENGINES.items() if engine.count))
_LATE_START = 0.02
"""The nominal seconds by which a problem of half the greatest weight starts late."""


def check_engine(engine: str, allowed: Sequence[str] = NAMES, task: str = "a search") -> None:
    if engine not in allowed:
        raise InputError(
            f"the engine for {task} must be {' or '.join(allowed)}, not {engine!r:.40}"
        )


def shares(engine: str, problem: Problem) -> dict[Method, float]:
    """The methods that a name stands for and that take the problem, with their shares of time."""
    if engine == "auto":
        named = [(one, one.share) for one in ENGINES.values()]
    else:
        named = [(ENGINES[engine], 1), *ENGINES[engine].partners]
    if taking := {one.method: share for one, share in named if one.takes(problem)}:
        return taking
    raise _refusal(engine, problem, [one for one, _ in named], "search")


def first_verdict(
    engine: str,
    problems: Sequence[Problem],
    run: Run,
    weights: Mapping[Problem, float] | None = None,
) -> tuple[Problem, Verdict]:
    """Work on the problems until one is decided, always with the method that has had least.

    A problem's weight, which is 1 unless given, multiplies the shares of its methods. A lighter
    problem also starts later, since a first turn can be long whatever its share, unless prepaid.
    """
    share: dict[tuple[Problem, Method], float] = {}
    declined = []
    weight = {problem: (weights or {}).get(problem, 1) for problem in problems}
    for problem in problems:
        try:
            for method, part in shares(engine, problem).items():
                share[problem, method] = weight[problem] * part
        except UnfinishedError as error:
            declined.append(str(error))
    order = [method for _, method in share]
    prepaid = {one.method for one in ENGINES.values() if one.prepaid}
    turns = sorted(share, key=lambda turn: (turn[1] not in prepaid, order.index(turn[1])))
    streams = {(problem, method): method(problem, run) for problem, method in turns}
    late = {problem: max(weight.values()) / weight[problem] - 1 for problem in problems}
    spent = {turn: 0.0 if turn[1] in prepaid else _LATE_START * late[turn[0]] for turn in turns}
    while spent:
        turn = min(spent, key=spent.__getitem__)
        try:
            event = next(streams[turn])
        except (OutOfTimeError, WorkerLostError):
            raise
        except UnfinishedError as error:
            declined.append(str(error))
            del spent[turn]
            continue
        if isinstance(event, Verdict):
            return turn[0], event
        spent[turn] += event / share[turn]
    raise UnfinishedError("; ".join(dict.fromkeys(declined)))


def tally(engine: str, problem: Problem, run: Run) -> tuple[str, Tally]:
    """The engine that counted, and its count. `auto` turns to the next one where one declines."""
    check_engine(engine, COUNTING, "a count")
    named = [one for one in ENGINES.values() if one.count and engine in ("auto", one.name)]
    declined = []
    for one in named:
        try:
            if one.count and one.takes(problem):
                return one.name, one.count(problem, run)
        except (OutOfTimeError, WorkerLostError):
            raise
        except UnfinishedError as error:
            declined.append(str(error))
    if declined:
        raise UnfinishedError("; ".join(dict.fromkeys(declined)))
    raise _refusal(engine, problem, named, "count")


def _refusal(name: str, problem: Problem, engines: list[Engine], verb: str) -> UnfinishedError:
    """Why none of these engines takes the problem."""
    who = "no engine can" if name == "auto" else f"the engine {name} cannot"
    alphabets = sorted({q for one in engines for q in one.alphabets})
    if problem.q in alphabets and problem.kind != "eczcs":
        name = WORDS[problem.kind].name
        return UnfinishedError(f"{who} {verb} {name}s, only E-CZCSs; the engine sat can")
    if problem.q in alphabets:
        return UnfinishedError(
            f"{who} {verb} families in the form of {problem.ingredient}: "
            "only the engines that find without refuting take a form"
        )
    known = " and ".join(f"q = {q}" for q in alphabets)
    return UnfinishedError(f"{who} {verb} families over q = {problem.q}, only over {known}")
