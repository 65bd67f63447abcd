"""Running a catalogue's refutations again, since a stored search leaves nothing else to check."""

from dataclasses import dataclass, field

from eczcs.catalog.check import catalog_files
from eczcs.catalog.files import read_cells
from eczcs.catalog.library import ATLAS
from eczcs.catalog.store import Location
from eczcs.core.errors import UnfinishedError
from eczcs.core.verify import certify
from eczcs.core.work import running, seconds
from eczcs.search.engines import check_engine, first_verdict
from eczcs.search.problem import Problem


@dataclass
class Rerun:
    confirmed: int = 0
    unfinished: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def rerun_refutations(
    source: Location | None = None,
    *,
    time_limit: float | None = None,
    engine: str = "auto",
    jobs: int | None = None,
    cluster: str | None = None,
) -> Rerun:
    """Search just above each upper bound that no theorem gives, for `time_limit` seconds each."""
    check_engine(engine)
    limit, rerun = seconds("the time limit", time_limit), Rerun()
    cells = (cell for path in catalog_files(source or ATLAS) for cell in read_cells(path))
    with running(jobs=jobs, cluster=cluster) as run:
        for cell in cells:
            if cell.bound.evidence == "theorem":
                continue
            problem = Problem(*cell.key[1:], cell.bound.Z + 1)
            try:
                family = first_verdict(engine, [problem], run.within(limit))[1].family
            except UnfinishedError:
                rerun.unfinished.append(str(problem))
                continue
            if family:
                certify(family, problem.Z)
                rerun.faults.append(f"{problem} is stored as impossible, and exists: {family.sets}")
            else:
                rerun.confirmed += 1
    return rerun
