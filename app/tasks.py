"""Doing one of a survey's tasks."""

import threading
import time

from eczcs.core.deadline import Deadline
from eczcs.core.errors import UnfinishedError
from eczcs.core.work import Run
from eczcs.schedule import Task
from eczcs.search import exhaustive, portfolio
from eczcs.search.engines import complete_sat
from eczcs.search.problem import Problem, Verdict

_compiled = threading.Event()


def compile_engines(deadline: Deadline) -> None:
    """Run each compiled kernel once, so that numba's time is not taken from a cell's."""
    if _compiled.is_set():
        return
    for problem in (Problem(1, 2, 10, 4), Problem(3, 2, 10, 3), Problem(2, 4, 5, 4)):
        exhaustive.decide(problem, Run(deadline))
    portfolio.attempt(portfolio.Attempt(Problem(2, 4, 8, 2), "local", 0, 0), deadline)
    _compiled.set()


def attempt(
    memory: int, unit: tuple[Task, float], deadline: Deadline
) -> tuple[Verdict | None, float | None, float]:
    """One task within its cell's time: its verdict if any, the difficulty seen, the time taken."""
    compile_engines(deadline)
    (task, allowed), began = unit, time.time()
    verdict = difficulty = None
    try:
        if task.attempt.engine == "sat":
            verdict = _short_sat(task, deadline.within(allowed))
        elif task.attempt.engine == "exhaustive":
            run = Run(deadline.within(min(allowed, task.patience)), memory=memory)
            verdict = exhaustive.decide(task.attempt.problem, run)
        else:
            outcome = portfolio.attempt(task.attempt, deadline.within(allowed))
            verdict, difficulty = portfolio.verdict(task.attempt, outcome), outcome["difficulty"]
    except UnfinishedError:
        deadline.check()
    return verdict, difficulty, time.time() - began


def _short_sat(task: Task, deadline: Deadline) -> Verdict | None:
    left = task.seconds
    for event in complete_sat(task.attempt.problem, Run(deadline)):
        if isinstance(event, Verdict):
            return event
        if (left := left - event) <= 0:
            break
    return None
