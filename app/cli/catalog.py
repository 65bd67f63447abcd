"""`eczcs catalog`."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from eczcs.cli import options
from eczcs.cli.progress import progress_bar
from eczcs.cli.reading import Reader, ReadingCommand, files_argument, reader_options

if TYPE_CHECKING:
    from eczcs.catalog.adding import Addition

_MOST_LISTED = 12


@click.group("catalog")
def catalog_group() -> None:
    """List, check, add to, merge and export catalogues."""


@catalog_group.command("list")
@click.argument("shape", metavar="[M N L]", type=int, nargs=-1)
@click.option("--q", type=int, help="Only the cells over this alphabet.")
@options.catalog_option
@options.rows_options
def list_command(
    shape: tuple[int, ...], q: int | None, catalog: Path, printer: options.Printer
) -> None:
    """List the stored families, of one cell or of all. Each is rebuilt and measured."""
    if len(shape) not in (0, 3):
        raise click.UsageError("give all of M, N and L, or none of them")
    from eczcs.catalog.display.families import family_fields, family_listing
    from eczcs.catalog.exchange import list_families

    reports = list_families(catalog, *shape, q=q)
    label = "-".join(["tab:eczcs-stored", *map(str, shape), *([f"q{q}"] if q else [])])
    listing = family_listing(["id", *"qMNLZ"], "Stored families", label)
    printer(listing, map(family_fields, reports))


@catalog_group.command()
@click.argument("source", type=click.Path(path_type=Path), required=False)
@click.option("--atlas", is_flag=True, help="Check the shipped atlas.")
@click.option("--q", type=int, help="With --atlas: 4 is the quaternary one.  [default: 2]")
@click.option("--mend", is_flag=True, help="First remove each bound that a known family exceeds.")
@click.option(
    "--rerun", type=float, metavar="S", help="Repeat each refutation, for S seconds at most."
)
@click.option(
    "--engine",
    type=click.Choice(["auto", "sat", "exhaustive", "referee"]),
    default="auto",
    show_default=True,
    help="The method for --rerun; referee is the second refuter.",
)
@click.option(
    "--skip-confirmed", is_flag=True, help="With --rerun: pass over what this method has confirmed."
)
@options.catalog_option
@options.worker_options
@options.json_option
def check(
    source: Path | None,
    atlas: bool,
    q: int | None,
    mend: bool,
    rerun: float | None,
    catalog: Path,
    as_json: bool,
    **search: Any,
) -> int:
    """Rebuild and re-verify all of the catalogue, or of SOURCE, a folder or an exported file.

    --rerun records what it confirms: in SOURCE if that is a folder, and else in your catalogue.
    """
    if q is not None and not atlas:
        raise click.UsageError("--q picks an atlas, so it needs --atlas")
    if search["skip_confirmed"] and rerun is None:
        raise click.UsageError("--skip-confirmed needs --rerun")
    if mend and (atlas or (source or catalog).is_file()):
        raise click.UsageError("--mend changes a catalogue folder, not the atlas or an export")
    from eczcs.catalog.check import check_catalog, remove_false_bounds

    q = 2 if q is None else q
    source = None if atlas else source or catalog
    mended = remove_false_bounds(source) if mend and source else []
    audit = check_catalog(source, q=q)
    fields, lines = vars(audit) | ({"mended": mended} if mend else {}), []
    if rerun is not None and not audit.faults:
        from eczcs.searching.rerun import rerun_refutations

        with progress_bar() as search["progress"]:
            again = rerun_refutations(source, time_limit=rerun, q=q, catalog=catalog, **search)
        fields = fields | vars(again)
        lines = [f"unfinished: {problem}" for problem in again.unfinished]
        lines += [f"left to the engine sat: {problem}" for problem in again.declined]
        lines.append(
            f"refutations: {again.confirmed} confirmed, {len(again.unfinished)} unfinished"
            + (f", {again.skipped} skipped as confirmed before" if again.skipped else "")
        )
    faults = fields["faults"]
    verdict = f"faults: {len(faults)}" if faults else "no faults"
    lines.append(f"checked {audit.families:,} families in {audit.cells:,} cells; {verdict}")
    options.print_result({"ok": not faults, **fields}, [*mended, *faults, *lines], as_json)
    return options.FAILED if faults else options.UNKNOWN if fields.get("unfinished") else 0


@catalog_group.command(cls=ReadingCommand)
@files_argument
@click.option("--name", help="Where the families are from.  [default: the file's name]")
@click.option("--note", help="Any text to keep with them.")
@reader_options
@options.catalog_option
@options.json_option
def add(
    files: tuple[str, ...],
    name: str | None,
    note: str | None,
    reader: Reader,
    catalog: Path,
    as_json: bool,
) -> None:
    """Verify and store the families in each FILE (- is standard input), and say what they gain.

    A file may also hold four base or Turyn-type sequences.
    """
    from eczcs.catalog.adding import add_and_assess

    for file, reading in [(file, reader(file, ingredients=True)) for file in files]:
        origin = name or (None if file == "-" else Path(file).name)
        addition = add_and_assess(reading.families, catalog, name=origin, note=note)
        read, added = len(reading.families), addition.added
        lines = [f"{file}: {reading.how}", f"{added:,} of {read:,} families are new in {catalog}"]
        fields = {"file": file, "how": reading.how, "read": read, "added": added}
        gains = [
            {**cell._asdict(), "before": old, "after": new} for cell, old, new in addition.gains
        ]
        details = {"families": [one.fields() for one in addition.families], "gains": gains}
        options.print_result(fields | details, lines + _account(addition), as_json)


def _account(addition: "Addition") -> list[str]:
    """Like families share a line. Records come first, and so do the greatest gains."""
    ranked = sorted(addition.families, key=lambda one: (one.verdict != "wider", not one.new))
    counts = Counter(map(str, ranked))
    families = [text if count == 1 else f"{count:,} × {text}" for text, count in counts.items()]
    gains = sorted(addition.gains, key=lambda gain: gain.before - gain.after)
    widened = [f"{cell}: from {old} to {new}" for cell, old, new in gains]
    heading = f"cells that gain: {len(gains):,}" if gains else "no cell gains"
    return [*_listed(families), heading, *_listed(widened)]


def _listed(lines: list[str]) -> list[str]:
    rest = len(lines) - _MOST_LISTED
    shown = lines if rest < 2 else [*lines[:_MOST_LISTED], f"and {rest:,} more, which --json lists"]
    return [f"  {line}" for line in shown]


@catalog_group.command()
@click.argument("sources", metavar="SOURCE...", nargs=-1, required=True)
@click.option("--trust", is_flag=True, help="Take the bounds as they stand: for your own runs.")
@options.catalog_option
@options.json_option
def merge(sources: tuple[str, ...], trust: bool, catalog: Path, as_json: bool) -> None:
    """Re-verify each SOURCE, a folder or an exported file, and join it into the catalogue.

    Its search bounds are marked unconfirmed until `catalog check --rerun` has repeated them.
    """
    from eczcs.catalog.exchange import merge_catalog
    from eczcs.catalog.known.knowledge import Knowledge

    for source in sources:
        added = merge_catalog(source, catalog, trust=trust)
        lines = [f"{source}: {added:,} families are new in {catalog}"]
        doubted = sum(bool(facts.unconfirmed) for facts in Knowledge(catalog).held.values())
        if doubted:
            lines.append(
                f"unconfirmed bounds: {doubted:,}; `eczcs catalog check --rerun S` reruns them"
            )
        options.print_result(
            {"source": source, "added": added, "unconfirmed": doubted}, lines, as_json
        )


@catalog_group.command()
@click.argument("file", default="-")
@click.option(
    "--best", is_flag=True, help="Only each cell's widest family, kernels and ingredients."
)
@click.option("--q", type=int, help="Only the cells over this alphabet.")
@options.catalog_option
@options.json_option
def export(file: str, best: bool, q: int | None, catalog: Path, as_json: bool) -> None:
    """Write the catalogue as one JSON file, or to standard output."""
    from tempfile import TemporaryDirectory

    from eczcs.catalog.exchange import export_catalog

    if file != "-":
        written = export_catalog(file, catalog, best=best, q=q)
        line = f"wrote {written:,} families to {file}"
        options.print_result({"file": file, "families": written}, [line], as_json)
        return
    with TemporaryDirectory() as folder:
        export_catalog(path := Path(folder, "export.json"), catalog, best=best, q=q)
        print(path.read_text(encoding="utf-8"), end="")
