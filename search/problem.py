"""The question that every engine answers, and its answers."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from eczcs.core.family import Family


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
