"""Tables: CSV, TSV and Markdown, and the cells of a LaTeX table."""

import csv
import re
from collections.abc import Iterable, Iterator
from copy import copy
from itertools import chain, groupby, islice
from typing import TypeAlias

from eczcs.formats.decode import lines
from eczcs.formats.read.prose import looks_like_entries
from eczcs.formats.read.sheet import LIMITS, Gap, Row, Sheet, check_limit, listed
from eczcs.formats.read.syntaxes.columns import NAMED, count, is_numbering, roles_of
from eczcs.formats.read.syntaxes.counts import MOST_COUNTS, counts_among

Record: TypeAlias = tuple[int, list[str]]

MARKDOWN_RULE = re.compile(r"(?m)((?:\A|^[^|\n]*+\n)(?=.*\|).*+\n)(?=.*[-:]{3})[-: ]*+\|[-:| ]*+$")
"""The rule under a table's header. Any other row of hyphens is a sequence."""
_SYNTAXES = {"\t": "TSV", ";": "CSV with semicolons", "|": "Markdown", ",": "CSV"}
_SAMPLE = 100
_DECIMAL_COMMA = re.compile(r"(?<![\d,])(\d++),(?=0++(?:[eE][-+]\d++)?\s*+(?:[;\t|\"]|$))")
_NAME = re.compile(r"(?!.0[01]{5})[^\W\d][\w^{}\[( ]{0,20}")
_MISSING = re.compile(r"nan|[-+]?inf(inity)?|#?n/?a|null|none|#[a-z/0]+[!?]", re.IGNORECASE)


def read_delimited(sheet: Sheet, text: str, delimiter: str) -> None:
    def cells(number: int, line: str) -> list[str]:
        line = _DECIMAL_COMMA.sub(r"\1.", line) if delimiter != "," else line
        line = re.sub(r"^ *\||[\\*$`]", "", line) if delimiter == "|" else line
        try:
            quoted = '"' in line and csv.reader([line], delimiter=delimiter, skipinitialspace=True)
            return next(quoted) if quoted else line.split(delimiter)
        except csv.Error as error:
            sheet.fail(number, f"not valid CSV: {error}")

    def records() -> Iterator[Record]:
        may_pass_limit = not sheet.shape and text.count("\n") >= LIMITS["families"]
        for number, line in lines(text):
            if may_pass_limit and sheet.family_column is not None:
                check_limit("families", _numbers_in_column(text, delimiter, sheet.family_column))
                may_pass_limit = False
            yield number, cells(number, line)

    sheet.remark(_SYNTAXES[delimiter])
    read_table(sheet, records())


def _numbers_in_column(text: str, delimiter: str, column: int) -> int:
    """How often a new number starts there. Rows with a quote before it are left out."""
    border, bar = r"\|?+" * (delimiter == "|"), re.escape(delimiter)
    cell = rf'(?m)^ *+{border}(?:[^{bar}"\n]*+{bar}){{{column}}}[ "]*+(\d++)[ "]*+{bar}'
    return sum(1 for _ in groupby(found[1] for found in re.finditer(cell, text)))


def read_table(sheet: Sheet, records: Iterable[Record]) -> None:
    """Pass over the title, find the header and the columns' roles, and then read the rows."""
    sheet.kind, rest = "table", ((number, _trimmed(cells)) for number, cells in records)
    header: list[str] = []
    above: Record = (0, [])
    for number, cells in rest:
        if not cells or sheet.parameters(number, " ".join(cells).strip()):
            continue
        numbers = _without_corner(sheet, cells)
        if not _is_data(sheet, cells, header) and numbers[:2] not in (["0", "1"], ["1", "2"]):
            _check_text(sheet, number, cells)
            sheet.skip(number)
            is_units = len(cells) == len(header) and NAMED.keys().isdisjoint(filter(None, cells))
            header, above = header if is_units else cells, (number, cells)
            continue
        sample = [(number, cells), *islice(rest, min(_SAMPLE, 2**21 // len(cells)))]
        sample = sample if len(header) == len(cells) else _below_counts(sheet, sample)
        number, cells = sample[0]
        numbers = _without_corner(sheet, cells)
        below = "-" * (not cells[0]) + "".join(row[0] for _, row in sample if row)
        if "q" not in header and is_numbering(sheet, numbers, below, f"line {number}"):
            sheet.skip(number)
            header, above = cells, (0, [])
        if sample := [(line, row) for line, row in sample if row != header or not row]:
            _read_rows(sheet, header, above, sample, rest)


def _without_corner(sheet: Sheet, cells: list[str]) -> list[str]:
    """The cells that may number the columns. A word may stand before them, but no sequence."""
    is_sequence = len("".join(sheet.symbols.parts(cells[0]) or ())) > 1
    return cells if is_sequence or count(cells[0]) is not None else cells[1:]


def _below_counts(sheet: Sheet, sample: list[Record]) -> list[Record]:
    """The sample without the lines of counts at its top."""
    if len(sample[0][1]) > MOST_COUNTS or not all(
        re.fullmatch(r"[-\d ]+", cell) for cell in sample[0][1]
    ):
        return sample
    filled, symbols = [record for record in sample if record[1]], copy(sheet.symbols)
    rows = ["".join(one for cell in row for one in symbols.parts(cell) or ()) for _, row in filled]
    places = counts_among(symbols, rows)
    if not places or max(places) >= len(places):
        return sample
    for line, _ in filled[: len(places)]:
        sheet.skip(line)
    return sample[sample.index(filled[len(places)]) :]


def _read_rows(
    sheet: Sheet, header: list[str], above: Record, sample: list[Record], rest: Iterator[Record]
) -> None:
    start, first = next((record for record in sample if record[1]), (0, [""]))
    roles = roles_of(sheet, start, header, [row for _, row in sample if row] or [first])
    _check_text(sheet, start, [first[at] for at in roles if roles[at] in ("label", "text")])
    if len(above[1]) == len(first) and any(_may_be_entry(sheet, cell) for cell in above[1]):
        _refuse(sheet, *above)  # a damaged first row must not pass for the header
    if {"set", "family"} & {*roles.values()}:
        sheet.kind = "exact" if "set" in roles.values() else "text"
    sheet.family_column = next((at for at in roles if roles[at] == "family"), None)
    if roles:
        sheet.remark(f"no entries in column {listed([at + 1 for at in roles])}")
    label, family, sets = "", "", [""]
    for line, cells in chain(sample, rest):
        entries = [cell for at, cell in enumerate(cells) if at not in roles] if roles else cells
        if not (parts := cells != header and _parts(sheet, entries, bool(roles))):
            if cells and cells != header:
                if len(cells) == len(first) > 1 or any(_may_be_entry(sheet, c) for c in entries):
                    _refuse(sheet, line, entries)
                if not entries and (len(cells) > 1 or len(cells[0]) == len(first[0])):
                    sheet.fail(line, "the row has a label and no entries")
                sheet.skip(line, ", ".join(cells))
            sheet.mark(Gap.ROW if sheet.kind == "exact" else Gap.SET)
            continue
        given = dict.fromkeys(roles.values(), "")
        for at in (at for at in roles if at < len(cells) and cells[at]):
            given[roles[at]] = f"{given[roles[at]]} {cells[at]}".lstrip()
            if roles[at] in ("label", "text") and sheet.symbols.parts(cells[at].strip("ij")):
                _refuse(sheet, start, [first[at]])
        if given.get("q"):
            sheet.state(line, "q", count(given["q"]) or 0)
        if (given.get("family") or family) != family:
            family, sets = _name(sheet, line, "family", given), [""]
            sheet.mark(Gap.FAMILY)
        if (given.get("set") or sets[-1]) != sets[-1]:
            if given["set"] in sets[-_SAMPLE:] or given["set"] in sets[:2]:
                sheet.fail(line, f"set {given['set']:.40} comes up again; keep its rows together")
            sets.append(_name(sheet, line, "set", given))
            sheet.mark(Gap.SET)
        wraps = label[:1].islower() and not label.startswith("set")  # else it is a set, as G0 is
        gap = Gap.ROW if given.get("label") or "index" in given else Gap.WRAP if wraps else Gap.LINE
        label = given.get("label") or label
        sheet.add(Row(line, parts, label, gap))


def _name(sheet: Sheet, line: int, role: str, given: dict[str, str]) -> str:
    """Of a new family or set. A missing value may as well stand for the one above."""
    if _MISSING.fullmatch(name := given[role]):
        sheet.fail(line, f"{name!r} names no {role}; write its number, or leave the cell empty")
    return name


def _trimmed(cells: list[str]) -> list[str]:
    """Brackets stay around a lone number, where a spreadsheet means a minus sign by them."""
    if re.search(r"[\s'\"=()\[\]{};]", "".join(cells)):
        bare = (cell.strip(" \t'\"=;") for cell in cells)
        cells = [c if re.fullmatch(r"\([\d.]+\)", c) else c.strip("()[]{} ") for c in bare]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_data(sheet: Sheet, cells: list[str], header: list[str]) -> bool:
    filled = [cell for cell in cells[:_SAMPLE] if cell]
    entries = [cell for cell in filled if sheet.symbols.parts(cell)]
    runs = any(re.match(r"[-+ij]{2}|[-+\d]\S{0,2}[ ,]+[-+\d]|[01]{3}", cell) for cell in entries)
    most = len(entries) > 1 and (2 * len(entries) > len(filled) or len(header) == len(cells))
    return len(entries) == len(filled) or runs or most


def _parts(sheet: Sheet, cells: list[str], has_roles: bool) -> tuple[str, ...] | None:
    if len(cells) == 1 and not has_roles:
        return sheet.symbols.parts(cells[0])
    if entries := sheet.symbols.singles(cells):
        return (entries,)
    found = tuple("".join(sheet.symbols.parts(cell) or ()) for cell in cells)
    is_spaced = all(len(one) == 1 for one in found)
    return None if not found or "" in found else ("".join(found),) if is_spaced else found


def _check_text(sheet: Sheet, line: int, cells: list[str]) -> None:
    """A heading or a label must not be a damaged sequence. Names such as c100 are not."""
    others = [cell for cell in cells if not _NAME.fullmatch(cell)]
    for text in (*others[:_SAMPLE], ", ".join(others) + " in a row"):
        if not count(text) and looks_like_entries(text):
            sheet.skip(line, text.removesuffix(" in a row"))


def _may_be_entry(sheet: Sheet, cell: str) -> bool:
    return cell not in "ij" and bool(sheet.symbols.parts(cell) or _MISSING.fullmatch(cell))


def _refuse(sheet: Sheet, line: int, entries: list[str]) -> None:
    wrong = next((cell for cell in entries if not sheet.symbols.parts(cell)), "")
    sheet.skip(line, wrong)
    sheet.fail(line, f"{wrong!r:.40} is not an entry" if wrong else "a cell is empty")
