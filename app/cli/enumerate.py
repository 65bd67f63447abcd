"""`eczcs enumerate`."""

from dataclasses import replace
from typing import Any, Literal

import click

from eczcs.cli import options
from eczcs.cli.progress import progress_bar


@click.command("enumerate")
@click.option("--m", type=int, required=True, help="Variables: the length is 2^m.")
@click.option("--k", type=int, required=True, help="Paths: there are 2^k sets.")
@click.option("--v", type=int, required=True, help="Each set has 2^v sequences.")
@click.option("--q", type=int, default=2, show_default=True, help="An even alphabet size.")
@click.option("--offsets", type=click.Choice(["zero", "all"]), default="zero", show_default=True)
@click.option("--optimal", is_flag=True, help="Walk only those with equality in Theorem 1.")
@click.option(
    "--keep",
    type=click.Choice(["all", "classes", "best", "none"]),
    default="all",
    show_default=True,
    help="Store every family, one of each class, the widest, or none.",
)
@click.option("--count", is_flag=True, help="Only count the candidates.")
@click.option("--start", type=int, default=0, metavar="I", help="Begin at this index.")
@click.option("--stop", type=int, metavar="J", help="End before this index.")
@options.time_limit_option()
@options.catalog_option
@click.option("--seed", type=int, expose_value=False, hidden=True)  # shared; a walk has no choices
@options.worker_options
@options.json_option
def enumerate_command(
    m: int,
    k: int,
    v: int,
    q: int,
    offsets: Literal["zero", "all"],
    optimal: bool,
    count: bool,
    as_json: bool,
    **arguments: Any,
) -> int:
    """Walk every path partition and bijection of Theorem 3, and measure each family."""
    from eczcs.enumerate.walk import Walk

    walk = Walk(m, k, v, q, offsets, optimal)
    cell = dict(zip("qMNL", (q, *walk.shape), strict=True))
    name = "({M},{N},{L}) families over q = {q}".format(**cell)
    if count:
        first, last = walk.span(arguments["start"], arguments["stop"])
        fields = {**cell, "walked": last - first, "total": last - first}
        if last - first == walk.total:
            fields["optimal"] = replace(walk, optimal=True).total
        options.print_result(fields, [f"{last - first:,} {name}"], as_json)
        return 0
    from eczcs.enumeration import enumerate_families

    with progress_bar() as progress:
        census = enumerate_families(walk, **arguments, progress=progress)
    lines = [f"walked {census.walked:,} {name}"]
    lines += [f"  width {Z}: {number:,}" for Z, number in census.by_width.items()]
    lines += [f"optimal: {census.optimal:,}", f"new in {arguments['catalog']}: {census.added:,}"]
    if not census.complete:
        lines.append(f"stopped short of all {census.total:,}; the same command resumes")
    options.print_result({**cell, "walked": census.walked, **vars(census)}, lines, as_json)
    return 0 if census.complete else options.UNKNOWN
