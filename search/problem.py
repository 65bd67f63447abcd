"""The question that every engine answers, and the interface of an engine."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from eczcs.core.family import Family
from eczcs.core.work import Run


class Problem(NamedTuple):
    """Is there a binary family of M sets of N sequences of length L, of width at least Z?"""

    M: int
    N: int
    L: int
    Z: int

    def __str__(self) -> str:
        return "({},{},{},{})".format(*self)


@dataclass(frozen=True)
class Verdict:
    """A family, or None where a complete search showed that there is none."""

    family: Family | None
    reason: str
    source: dict[str, Any] = field(default_factory=dict)
    """For the catalogue: the engine, and its solver, seed or shape."""


class Tally(NamedTuple):
    """How many ordered families there are, and how many classes under the symmetries."""

    families: int
    classes: int


Engine: TypeAlias = Callable[[Problem, Run], Verdict]
"""Gives a verdict, or raises `UnfinishedError` with the reason why it has none.

The problem is within the proved bounds: N is even, 4 divides NL, and 1 ≤ Z ≤ L.
"""
