"""Tables: CSV, TSV and Markdown, and the cells of a LaTeX table."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TypeAlias

from eczcs.formats.decode import Line, checked, content
from eczcs.formats.sheet import Gap, Sheet, looks_like_entries

Record: TypeAlias = tuple[int, list[str]]

MARKDOWN_RULE = re.compile(r" *+\|?(?: *+:?-++:? *+\|)++(?: *+:?-++:? *+)? *+")

_SAMPLE = 100
_MOST_LABELS = 4
_ROLES = {
    **dict.fromkeys(["set", "m", "set index", "set_index"], "set"),
    **dict.fromkeys(["", "#", "id", "index", "idx", "no", "no.", "n", "k", "t", "row"], "index"),
    **dict.fromkeys(["name", "label", "seq", "sequence", "position", "unnamed: 0"], "index"),
    **dict.fromkeys(["M", "N", "L", "Z", "length", "width"], "parameter"),
    **{"family": "family", "q": "q"},
}
_DECIMAL_COMMA = re.compile(r"[-+]?\d,0+")


def delimited(sheet: Sheet, lines: Iterator[Line], delimiter: str) -> Iterator[Record]:
    for line in lines:
        number, text = line
        bare = content(line)
        if '"' in text:
            try:
                cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
            except csv.Error as error:
                sheet.fail(number, f"not valid CSV: {error}")
        else:
            cells = (text[: text.index(bare)] + bare).split(delimiter)
        if delimiter != "," and "," in text:
            cells = [
                cell.replace(",", ".") if _DECIMAL_COMMA.fullmatch(cell) else cell for cell in cells
            ]
        yield number, cells


def markdown(sheet: Sheet, lines: Iterator[Line]) -> Iterator[Record]:
    """The rule under the header, and only that, is no sequence of minus signs."""
    rows_above = 0
    for number, text in lines:
        if "|" not in text:
            rows_above = 0
            sheet.skip(number, text)
            continue
        rows_above += 1
        if rows_above != 2 or not MARKDOWN_RULE.fullmatch(text):
            bare = re.sub(r"[\\*$`]", "", checked((number, text)))
            yield number, bare.strip().removeprefix("|").removesuffix("|").split("|")


def read_table(sheet: Sheet, records: Iterable[Record]) -> None:
    rest = ((number, _trimmed(cells)) for number, cells in records)
    header: list[str] = []
    for number, cells in rest:
        if not cells or sheet.parameters(number, " ".join(cells).strip()):
            continue
        if _is_numbering(sheet, cells) or not _is_data(sheet, cells, header):
            if not _is_numbering(sheet, cells):
                _skip(sheet, number, cells)
            header = cells
            continue
        sample = [(number, cells), *islice(rest, _SAMPLE)]
        table = _Table(sheet, number, header, [row for _, row in sample if row and row != header])
        for record in chain(sample, rest):
            table.take(*record)


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip(" \t'\"=()[]{};") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) < 8 and cell == str(int(cell))


def _counts_up(cells: list[str]) -> bool:
    return cells[0] in ("0", "1") and cells == [str(n + int(cells[0])) for n in range(len(cells))]


def _is_numbering(sheet: Sheet, cells: list[str]) -> bool:
    """A header that numbers the columns, further than any exponent goes."""
    numbers = cells if _is_count(cells[0]) else cells[1:]
    if len(numbers) < 2 or not _counts_up(numbers):
        return False
    return int(numbers[-1]) >= (sheet.symbols.q or 2) or (not cells[0] and len(numbers) == 2)


def _is_data(sheet: Sheet, cells: list[str], header: list[str]) -> bool:
    found = [sheet.symbols.parts(cell) for cell in cells[:_SAMPLE]]
    entries = [parts for parts in found if parts]
    if len(entries) == sum(map(bool, cells[:_SAMPLE])):
        return True
    long = any(re.match(r"[-+ij]{2}|[-+\d]\S{0,2}[ ,]+[-+\d]|[01]{3}", cell) for cell in cells)
    if long and any(sum(map(len, parts)) > 1 for parts in entries):
        return True
    return len(entries) > 1 and (2 * len(entries) > len(found) or len(header) == len(cells))


def _skip(sheet: Sheet, number: int, cells: list[str]) -> None:
    """Names such as c100 are not sequences, though a row of them is mostly digits."""
    plain = [cell for cell in cells if cell and not re.fullmatch(r"[^\W\d][\w^{}\[( ]{0,20}", cell)]
    sheet.skip(number, ", ".join(plain) or "names")


class _Table:
    """Knows from the header and the first rows which columns hold entries."""

    def __init__(self, sheet: Sheet, line: int, header: list[str], sample: list[list[str]]) -> None:
        self.sheet, self.line, self.header = sheet, line, header
        self.roles = self._roles(header, sample)
        self.aside = sorted(self.roles, reverse=True)
        self.keys: dict[str, str] = {}
        self.seen: set[str] = set()
        self.label = ""
        if "set" in self.roles.values() or "family" in self.roles.values():
            sheet.kind = "exact" if "set" in self.roles.values() else "text"
            sheet.remark("grouped by its labels")
        if self.roles:
            listed = ", ".join(str(column + 1) for column in sorted(self.roles))
            sheet.remark(f"no entries in column{'s' * (len(self.roles) > 1)} {listed}")

    def _roles(self, header: list[str], sample: list[list[str]]) -> dict[int, str]:
        first, roles = sample[0], {}
        edges = {*range(min(2 * _MOST_LABELS, len(first))), *range(len(first))[-_MOST_LABELS:]}
        for column in sorted(edges):
            cell, name = first[column], header[column] if column < len(header) else "?"
            role = _ROLES.get(name) or _ROLES.get(name.lower())
            is_text = not self.sheet.symbols.parts(cell)
            leading = len(roles) == column
            if role in ("set", "family") and (is_text or _is_count(cell)):
                roles[column] = role
            elif is_text and (leading or (name != "?" and cell)):
                roles[column] = "label" if leading else "text"
            elif role and _is_count(cell) and (role != "index" or (leading and len(cell) < 3)):
                roles[column] = role
                if role == "q":
                    self.sheet.state(self.line, "q", int(cell))
            elif leading and len(first) > column + 1 and self._is_index(sample, column, name):
                roles[column] = "index"
        labels = [column for column, role in roles.items() if role == "label" and first[column]]
        if len(labels) > 1 and "set" not in roles.values():
            below = [row[labels[0]] for row in sample if len(row) > labels[0]]
            if 1 < len(set(below)) < len(below):
                roles[labels[0]] = "set"
        return roles

    def _is_index(self, sample: list[list[str]], column: int, name: str) -> bool:
        """A column that counts the rows, where its numbers cannot be entries."""
        rows = [row for row in sample if len(row) > column + 1]
        cells = [row[column] for row in rows]
        if not _is_count(cells[0]):
            return False
        others = "".join(cell for row in rows for cell in row[column + 1 : column + _SAMPLE])
        if not others.strip("+-ij "):
            return True
        past = len(cells) > 1 and (name == "?" or not column) and _counts_up(cells)
        return past and (int(cells[-1]) >= (self.sheet.symbols.q or 2) or "-" in others)

    def take(self, number: int, cells: list[str]) -> None:
        sheet = self.sheet
        if not cells or cells == self.header:
            sheet.mark(Gap.NONE if sheet.kind == "exact" else Gap.SET)
            return
        entries = cells.copy()
        for column in self.aside:
            del entries[column : column + 1]
        if "q" in self.roles.values():
            self._note_q(number, cells)
        parts = self._parts(entries)
        if parts:
            self._note_labels(number, cells)
            sheet.add(number, parts, self.label)
        elif sum(bool(sheet.symbols.parts(cell)) for cell in entries[:_SAMPLE]) > (
            len(entries) > 2
        ):
            wrong = next(cell for cell in entries if not sheet.symbols.parts(cell))
            if looks_like_entries(wrong):
                sheet.skip(number, wrong)
            sheet.fail(number, f"{wrong!r:.40} is not an entry" if wrong else "a cell is empty")
        else:
            sheet.skip(number, ", ".join(cells))
            sheet.mark(Gap.NONE if sheet.kind == "exact" else Gap.SET)

    def _parts(self, cells: list[str]) -> tuple[str, ...] | None:
        symbols = self.sheet.symbols
        if len(cells) == 1:
            parts = symbols.parts(cells[0])
            return ("".join(parts),) if parts and self.roles else parts
        if entries := symbols.singles(cells):
            return (entries,)
        found = ["".join(symbols.parts(cell) or ()) for cell in cells]
        if not all(found):
            return None
        return tuple(found) if max(map(len, found), default=2) > 1 else ("".join(found),)

    def _note_q(self, number: int, cells: list[str]) -> None:
        for column, role in self.roles.items():
            if role == "q" and column < len(cells) and _is_count(cells[column]):
                self.sheet.state(number, "q", int(cells[column]))

    def _note_labels(self, number: int, cells: list[str]) -> None:
        sheet, names = self.sheet, []
        for column, role in self.roles.items():
            cell = cells[column] if column < len(cells) else ""
            if role in ("label", "text") and cell not in "ij" and sheet.symbols.parts(cell):
                sheet.fail(number, f"column {column + 1} has an entry here, and text further up")
            if role == "label" and cell:
                names.append(cell)
            if role in ("set", "family") and cell and cell != self.keys.get(role):
                if role == "family":
                    self.seen.clear()
                    self.keys.pop("set", None)
                elif cell in self.seen:
                    sheet.fail(number, f"set {cell:.40} comes up again; keep its rows together")
                self.seen.add(cell if role == "set" else "")
                self.keys[role] = cell
                sheet.mark(Gap.SET if role == "set" else Gap.FAMILY)
        if not names and self.label[:1].islower() and not self.label.startswith("set"):
            sheet.fail(number, "a row with no label may go on with a sequence or start a new one")
        self.label = " ".join(names) or self.label
