"""Running a catalogue's refutations again, since a stored search leaves nothing else to check."""

import json
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from eczcs.catalog.check import catalog_files
from eczcs.catalog.known.knowledge import Knowledge
from eczcs.catalog.known.verdicts import check_refutation, facts_of_verdict
from eczcs.catalog.store.files import read_facts
from eczcs.catalog.store.folder import Catalog, Location, warn
from eczcs.catalog.store.records import Facts
from eczcs.core.bounds import Bound
from eczcs.core.errors import InputError, UnfinishedError
from eczcs.core.work import Run, running, seconds
from eczcs.core.work.deadline import Deadline
from eczcs.core.work.progress import Progress
from eczcs.search import portfolio
from eczcs.search.engines import ENGINES
from eczcs.search.problem import Problem, Verdict

REFEREE = "referee"


@dataclass
class Rerun:
    confirmed: int = 0
    unfinished: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    skipped: int = 0
    """Bounds that the method had confirmed before."""
    declined: list[str] = field(default_factory=list)
    """Bounds on a kind of set that the method does not search for."""


def rerun_refutations(
    source: Location | None = None,
    *,
    time_limit: float | None = None,
    engine: str = "auto",
    jobs: int | None = None,
    cluster: str | None = None,
    q: int = 2,
    skip_confirmed: bool = False,
    catalog: Location | None = None,
    progress: Progress | None = None,
) -> Rerun:
    """Search just above each bound that a search has proved, for `time_limit` seconds each.

    With no source, these are the bounds of the atlas over q. `engine` may also be "referee", the
    second refuter. Each confirmation is recorded at once: in the source if that is a folder, and
    else in `catalog`. `skip_confirmed` passes over what this engine has confirmed, or for "auto"
    any, so that a run that was cut short goes on.
    """
    portfolio.check_engine(engine, (*portfolio.NAMES, REFEREE))
    limit, rerun = seconds("the time limit", time_limit), Rerun()
    held = [
        Facts(facts.cell, upper=facts.upper, unconfirmed=facts.unconfirmed, kind=facts.kind)
        for path in catalog_files(source, q)
        for whole in read_facts(path)
        for facts in whole.each_kind()
        if facts.searches
    ]
    folder = source if source is not None and Path(source).is_dir() else catalog
    everything, problems = Knowledge(folder), []
    for facts in sorted(held, key=lambda facts: (facts.cell.N * facts.cell.L, facts.cell)):
        for bound in (one for one in facts.searches if facts.theorem.Z >= one.Z):
            cell = facts.cell
            problem = Problem(*cell[1:], bound.Z + 1, cell.q, kind=facts.kind)
            methods = _methods(facts, bound, everything)
            if skip_confirmed and (methods if engine == "auto" else engine in methods):
                rerun.skipped += 1
            elif facts.kind != "eczcs" and not _takes(engine, problem):
                rerun.declined.append(str(problem))
            else:
                problems.append(problem)
    with (
        running(jobs=jobs, cluster=cluster) as run,
        closing(_verdicts(engine, problems, limit, run)) as verdicts,
    ):
        for done, (problem, verdict) in enumerate(zip(problems, verdicts, strict=True), 1):
            if verdict is None:
                rerun.unfinished.append(str(problem))
            else:
                _record(problem, verdict, everything, folder, rerun)
            if progress:
                progress("bounds rerun", done, len(problems))
    return rerun


def _takes(engine: str, problem: Problem) -> bool:
    return any(one.takes(problem) for one in ENGINES.values() if engine in ("auto", one.name))


def _methods(facts: Facts, bound: Bound, everything: Knowledge) -> tuple[str, ...]:
    """Those that have confirmed this very bound, in the source or anywhere else."""
    known = everything.facts(facts.cell).about(facts.kind).bound
    return bound.methods + (known.methods if known.Z == bound.Z else ())


def _verdicts(
    engine: str, problems: list[Problem], limit: float, run: Run
) -> Generator[Verdict | None, None, None]:
    """The referee takes a bound on each worker, and an engine spreads each bound over all."""
    if engine == REFEREE:
        yield from run.map(REFEREE, partial(_referee, limit), problems, save=False)
        return
    for problem in problems:
        try:
            yield portfolio.first_verdict(engine, [problem], run.within(limit))[1]
        except UnfinishedError:
            yield None


def _referee(limit: float, problem: Problem, deadline: Deadline) -> Verdict | None:
    from eczcs.search.referee import witness

    try:
        family = witness(problem, deadline.within(limit))
    except UnfinishedError:
        deadline.check()
        return None
    none = f"the referee's complete search found no {problem.in_words} family"
    return Verdict(family, "found by the referee" if family else none, {"engine": REFEREE})


def _record(
    problem: Problem, verdict: Verdict, everything: Knowledge, folder: Location | None, rerun: Rerun
) -> None:
    facts = facts_of_verdict(problem, verdict)
    if verdict.family:
        sets = json.dumps(verdict.family.sets)
        rerun.faults.append(f"{problem} is stored as impossible, and exists: {sets}")
        if everything.facts(facts.cell).about(facts.kind).bound.Z < problem.Z:
            return  # a family removes only an unconfirmed bound
    else:
        check_refutation(facts, everything)
        rerun.confirmed += 1
    if folder is not None:
        try:
            Catalog(folder).put(facts)
        except InputError as error:
            warn(f"the outcome of a rerun is not recorded: {error}")
