"""`eczcs catalog`."""

from pathlib import Path
from typing import Any

import click

from eczcs.cli import options
from eczcs.cli.reading import Reader, reader_options


@click.group("catalog")
def catalog_group() -> None:
    """Check, add to, merge and export catalogues."""


@catalog_group.command()
@click.argument("source", type=click.Path(path_type=Path), required=False)
@click.option("--atlas", is_flag=True, help="Check the shipped atlas.")
@click.option(
    "--rerun", type=float, metavar="S", help="Repeat each refutation, for S seconds at most."
)
@click.option(
    "--engine",
    type=click.Choice(["auto", "sat", "exhaustive"]),
    default="auto",
    show_default=True,
    help="The engine for --rerun.",
)
@options.catalog_option
@options.worker_options
@options.json_option
def check(
    source: Path | None,
    atlas: bool,
    rerun: float | None,
    catalog: Path,
    as_json: bool,
    **search: Any,
) -> int:
    """Rebuild and re-verify all of the catalogue, or of SOURCE, a folder or an exported file."""
    from eczcs.catalog.check import check_catalog

    source = None if atlas else source or catalog
    audit = check_catalog(source)
    fields, lines = vars(audit), []
    if rerun is not None and not audit.faults:
        from eczcs.catalog.rerun import rerun_refutations

        again = rerun_refutations(source, time_limit=rerun, **search)
        fields = fields | vars(again)
        lines = [f"unfinished: {problem}" for problem in again.unfinished]
        lines.append(
            f"refutations: {again.confirmed} confirmed, {len(again.unfinished)} unfinished"
        )
    faults = fields["faults"]
    verdict = f"faults: {len(faults)}" if faults else "no faults"
    lines.append(f"checked {audit.families:,} families in {audit.cells:,} cells; {verdict}")
    options.print_result({"ok": not faults, **fields}, [*faults, *lines], as_json)
    return options.FAILED if faults else options.UNKNOWN if fields.get("unfinished") else 0


@catalog_group.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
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
    """Verify the families in each FILE (- is standard input) and store them."""
    from eczcs.catalog.exchange import add_families

    for file, reading in [(file, reader(file)) for file in files]:
        origin = name or (None if file == "-" else Path(file).name)
        added = add_families(reading.families, catalog, name=origin, note=note)
        read = len(reading.families)
        lines = [f"{file}: {reading.how}", f"{added:,} of {read:,} families are new in {catalog}"]
        fields = {"file": file, "how": reading.how, "read": read, "added": added}
        options.print_result(fields, lines, as_json)


@catalog_group.command()
@click.argument("sources", metavar="SOURCE...", nargs=-1, required=True)
@options.catalog_option
@options.json_option
def merge(sources: tuple[str, ...], catalog: Path, as_json: bool) -> None:
    """Re-verify each SOURCE, a folder or an exported file, and join it into the catalogue."""
    from eczcs.catalog.exchange import merge_catalog

    for source in sources:
        added = merge_catalog(source, catalog)
        line = f"{source}: {added:,} families are new in {catalog}"
        options.print_result({"source": source, "added": added}, [line], as_json)


@catalog_group.command()
@click.argument("file", default="-")
@click.option("--best", is_flag=True, help="Only each cell's widest family and its kernels.")
@options.catalog_option
@options.json_option
def export(file: str, best: bool, catalog: Path, as_json: bool) -> None:
    """Write the catalogue as one JSON file, or to standard output."""
    from tempfile import TemporaryDirectory

    from eczcs.catalog.exchange import export_catalog

    if file != "-":
        written = export_catalog(file, catalog, best=best)
        line = f"wrote {written:,} families to {file}"
        options.print_result({"file": file, "families": written}, [line], as_json)
        return
    with TemporaryDirectory() as folder:
        export_catalog(path := Path(folder, "export.json"), catalog, best=best)
        print(path.read_text(encoding="utf-8"), end="")
