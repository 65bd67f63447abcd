"""The widths that published sources claim, from published.json. A claim is never a bound.

docs/results/sources.md describes the rows of that file. They are not the whole literature.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from importlib.resources import files
from itertools import product
from typing import Any, NamedTuple

from eczcs.catalog.shipped.formulas import evaluate
from eczcs.core.cell import Cell

_THEOREM_2 = "huang2024"


class Claim(NamedTuple):
    """A published width, the BibTeX keys that it rests on, and what they say."""

    Z: int
    sources: tuple[str, ...]
    note: str


def claim(cell: Cell) -> Claim | None:
    """The widest claim that covers a cell; of equal ones, the first in the list.

    A claim covers fewer sets too, and every alphabet that holds its own.

    >>> claim(Cell(2, 1, 2, 28)).Z
    13
    """
    q, M, N, L = cell
    limit = 1 << (max(M, N, L, 64) - 1).bit_length()
    made = _claims(limit, N).get(L, ())
    covering = (one for its, one in made if q % its.q == 0 and its.M >= M)
    return max(covering, key=lambda one: one.Z, default=None)


@cache
def rows() -> list[dict[str, Any]]:
    """The rows of published.json."""
    text = files("eczcs.catalog.shipped").joinpath("published.json").read_text(encoding="utf-8")
    return list(json.loads(text))


def instances(
    row: dict[str, Any], limit: int, N: int | None = None
) -> Iterator[tuple[Cell, Claim]]:
    """What a row claims, for all the values of its variables up to a limit, and one N or all."""
    variables, formulas = row.get("for", {}), row["parameters"].split(", ")
    for numbers in product(*(_values(kind, limit) for kind in variables.values())):
        values = dict(zip(variables, numbers, strict=True))
        if N and evaluate(formulas[1], values) != N:
            continue
        if not all(evaluate(condition, values) for condition in row.get("if", ())):
            continue
        found = [evaluate(formula, values) for formula in formulas]
        whole = [number for number in found if number is not None]
        if len(whole) == len(found):
            cell, one = _claim(row, whole)
            if one.Z > 0:
                yield cell, one


def _claim(row: dict[str, Any], numbers: list[int]) -> tuple[Cell, Claim]:
    kind, sources = row["kind"], tuple(row["sources"])
    name = f"({','.join(map(str, numbers))})-{kind}"
    M, N, L = numbers[:3]
    if kind == "E-CZCS" and (row["q"], M, N) == (2, 1, 2) and L > 2:
        # By the tail lemma the mate of a binary pair costs no width.
        note = f"{name}, to which a mate can be added: {row['note']}"
        return Cell(2, 2, N, L), Claim(numbers[3], sources, note)
    if kind == "E-CZCS":
        return Cell(row["q"], M, N, L), Claim(numbers[3], sources, f"{name}: {row['note']}")
    Z = {"MOCS": L, "ZCCS": numbers[-1] - 1}[kind]
    sources = tuple(dict.fromkeys((*sources, _THEOREM_2)))
    return Cell(row["q"], M, N, 2 * L), Claim(Z, sources, f"Theorem 2 on a {name}: {row['note']}")


@cache
def _claims(limit: int, N: int) -> dict[int, list[tuple[Cell, Claim]]]:
    """The claims with this N, by L: all of those for cells whose M and L are at most the limit."""
    claims = defaultdict(list)
    for row in rows():
        for cell, one in instances(row, limit, N):
            claims[cell.L].append((cell, one))
    return claims


def _products(factors: Iterable[int], limit: int) -> set[int]:
    found = {1}
    for factor in factors:
        new = found
        while new := {n * factor for n in new if n * factor <= limit}:
            found = found | new
    return found


def _quaternary_golay(limit: int) -> set[int]:
    """Pairs of lengths m and n, with a binary one of even length g, give the length gmn."""
    seeds = (1, 3, 5, 11, 13)
    evens = _products([g * seed for g in (2, 10, 26) for seed in seeds], limit)
    return {n * seed for n in evens for seed in seeds if n * seed <= limit}


def _quaternary_quadruple(limit: int) -> set[int]:
    """Pairs of lengths s, t and u give a quadruple of length s(t + u)."""
    pairs = _quaternary_golay(limit)
    sums = {t + u for t in pairs for u in pairs}
    return {s * n for s in pairs for n in sums if s * n <= limit}


_KINDS: dict[str, Callable[[int], set[int]]] = {
    "power of 2": lambda limit: _products((2,), limit),
    "Golay length": lambda limit: _products((2, 10, 26), limit),
    "quaternary Golay length": _quaternary_golay,
    "quaternary quadruple length": _quaternary_quadruple,
}


def _values(kind: str | list[int], limit: int) -> Iterable[int]:
    """A named kind of number, or the range from the first to the last of a list."""
    if isinstance(kind, str):
        return sorted(_KINDS[kind](limit))
    first, last = kind
    return range(first, min(last, limit) + 1)
