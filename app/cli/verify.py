"""The `verify` command."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from eczcs.cli.options import FAILED, json_option, print_json
from eczcs.cli.reading import Reader, reader_options

if TYPE_CHECKING:
    from eczcs.core.verify import Report
    from eczcs.core.violation import Violation

_FEW = 200
"""Up to this many families, the text says what else each one is without being asked."""
_STANDING = {
    "optimal": "optimal",
    "at-limit": "at the limit of Theorem 1",
    "below": "not optimal",
    "above-conjecture": "above the conjectured binary limit of Theorem 1",
}
_DISCOVERY = (
    "A discovery: a verified width above NL/(2M) refutes the conjecture that the binary form of "
    "Theorem 1 rests on. Keep this file."
)


@click.command()
@click.argument("file")
@reader_options
@click.option("--claim", type=int, metavar="Z", help="Fail unless each width is at least Z.")
@click.option(
    "--explain",
    is_flag=True,
    help="Add what else each family is, its equivalence class, and whether Theorem 3 gives it.",
)
@json_option
def verify(file: str, reader: Reader, claim: int | None, explain: bool, as_json: bool) -> None:
    """Measure each family in FILE (- is standard input).

    FILE may be text, CSV, JSON, LaTeX, Markdown, MATLAB, .npy or .mat. In text, a line is a
    sequence and a blank line separates sets.
    """
    from eczcs.core.verify import verify_all, violations

    reading = reader(file)
    reports = verify_all(reading.families, claim)
    results = zip(reports, violations(reports), strict=True)
    if as_json:
        for report, violation in results:
            print_json(_fields(report, violation, explain) | {"read_as": reading.how})
    else:
        lines = _one(*next(results), explain) if len(reports) == 1 else _many(results, explain)
        for line in lines:
            print(line)
        print(f"Read as: {reading.how}.")
    if not all(report.holds for report in reports):
        raise SystemExit(FAILED)


def _fields(report: "Report", violation: "Violation | None", explain: bool) -> dict[str, Any]:
    family, standing = report.family, report.standing
    fields: dict[str, Any] = dict(zip("qMNLZ", (family.q, *family.shape, report.Z), strict=True))
    fields |= {"optimal": standing == "optimal", "standing": standing}
    if report.claim is not None:
        fields |= {"claim": report.claim, "holds": report.holds, "violation": None}
    if violation:
        total: Any = violation.sum
        if isinstance(total, complex):
            total = [round(total.real, 12) + 0, round(total.imag, 12) + 0]
        fields["violation"] = vars(violation) | {"sum": total}
    if explain:
        fields |= {"also": report.also, "class": _class(report), "theorem3": _theorem3(report)}
    return fields


def _class(report: "Report") -> str:
    from eczcs.core.symmetry import canonical

    return canonical(report.family).digest


def _theorem3(report: "Report") -> dict[str, Any]:
    from eczcs.enumerate.inverse import recover

    recovery = recover(report.family)
    found = recovery.candidate or recovery.equivalent
    return {
        "gives": "this" if recovery.candidate else "equivalent" if found else "none",
        **({"paths": found.paths, "v": found.v, "offsets": found.offsets} if found else {}),
        "text": str(recovery),
    }


def _one(report: "Report", violation: "Violation | None", explain: bool) -> Iterator[str]:
    yield _headline(report)
    yield from _against_theorem1(report)
    if report.standing == "above-conjecture":
        yield _DISCOVERY
    yield from _also(report, "Also: {}.")
    if explain:
        yield from _explanation(report)
    if report.claim is not None:
        verdict = "holds" if report.holds else f"fails. {_cause(report, violation)}"
        yield f"The claim Z = {report.claim} {verdict}."


def _many(results: Iterator[tuple["Report", "Violation | None"]], explain: bool) -> Iterator[str]:
    listed = list(results)
    counts: Counter[str] = Counter()
    for number, (report, violation) in enumerate(listed, 1):
        headline = _headline(report)
        counts[headline] += 1
        parts = [f"{number}: {headline}"]
        if explain or len(listed) <= _FEW:
            parts += _also(report, "also {}")
        if not report.holds:
            parts.append(f"claim fails: {_cause(report, violation)}")
        yield "; ".join(parts)
        if explain:
            yield from (f"    {line}" for line in _explanation(report))
    reports = [report for report, _ in listed]
    yield f"\n{len(reports):,} families:"
    yield from (f"{count:>9,} × {headline}" for headline, count in counts.most_common())
    if any(_STANDING["above-conjecture"] in headline for headline in counts):
        yield _DISCOVERY
    if any(report.family.q == 2 for report in reports):
        yield "Binary families are compared with Z ≤ NL/(2M), which rests on a conjecture."
    if reports[0].claim is not None:
        failed = sum(not report.holds for report in reports)
        verdict = f"fails for {failed:,}" if failed else "holds for all"
        yield f"The claim Z = {reports[0].claim} {verdict} of them."


def _headline(report: "Report") -> str:
    family = report.family
    shape = "{},{},{}".format(*family.shape)
    if not report.Z:
        return f"({shape}) family, q = {family.q}, width Z = 0, not an E-CZCS"
    name = f"({shape},{report.Z})-E-CZCS"
    return f"{name}, q = {family.q}, width Z = {report.Z}, {_STANDING[report.standing]}"


def _against_theorem1(report: "Report") -> Iterator[str]:
    from eczcs.core.bounds import binary_limit, general_limit

    limits = [("proved form", "NL/M - 1", general_limit)]
    if report.family.q == 2:
        limits.append(("binary form, which rests on a conjecture", "NL/(2M)", binary_limit))
    for form, formula, limit in limits:
        most = limit(*report.family.shape)
        place = "at it" if most == report.Z else "below it" if most > report.Z else "above it"
        yield f"Theorem 1, {form}: Z ≤ {formula} allows {most}; this family is {place}."


def _also(report: "Report", template: str) -> list[str]:
    names = {"GCP": "Golay pair (GCP)", "GCS": "Golay set (GCS)", "ZCZ": "ZCZ set when joined"}
    if report.family.M > 1:
        names |= {
            kind: f"each set a {names.get(kind, kind)}" for kind in ("CZCP", "CZCS", "GCP", "GCS")
        }
    widths = report.also
    if "CZCP" in widths:
        del widths["CZCS"]
    whole = ("GCP", "GCS", "MOCS", "CCC")  # their zone is every shift
    kinds = [
        names.get(kind, kind) + f" of width {Z}" * (kind not in whole) for kind, Z in widths.items()
    ]
    return [template.format(", ".join(kinds))] if kinds else []


def _explanation(report: "Report") -> Iterator[str]:
    yield f"Class {_class(report)}, the same for equivalent families."
    yield f"{_theorem3(report)['text']}."


def _cause(report: "Report", violation: "Violation | None") -> str:
    return str(violation) if violation else f"No width is above L = {report.family.L}"
