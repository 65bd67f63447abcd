"""The best that is known about one cell."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from eczcs.construct.recipe import Recipe, build, explain
from eczcs.core import bounds
from eczcs.core.family import Family
from eczcs.core.verify import certify


@dataclass(frozen=True)
class Entry:
    """A cell's widest verified family, of width `lower`, and its proved bound `upper`."""

    q: int
    M: int
    N: int
    L: int
    lower: int
    upper: bounds.Bound
    recipe: Recipe | None = field(default=None, repr=False)
    source: dict[str, Any] = field(default_factory=dict, repr=False)

    @cached_property
    def family(self) -> Family | None:
        """Built and verified on first use; None where no family of width 1 or more is known."""
        if self.recipe is None:
            return None
        family = build(self.recipe)
        certify(family, self.lower)
        return family

    @property
    def steps(self) -> list[str]:
        """How the family is made."""
        return explain(self.recipe) if self.recipe else []

    @property
    def conjectured(self) -> int | None:
        """The binary form of Theorem 1, which rests on a conjecture; None for q > 2."""
        return bounds.binary_limit(self.M, self.N, self.L) if self.q == 2 else None

    @property
    def standing(self) -> bounds.Standing:
        return bounds.standing(self.q, self.M, self.N, self.L, self.lower)

    @property
    def optimal(self) -> bool:
        """Equality in Theorem 1."""
        return self.standing == "optimal"

    @property
    def settled(self) -> bool:
        """The bounds meet: no family of the cell is wider."""
        return self.lower == self.upper.Z

    @property
    def status(self) -> Literal["settled", "at-limit", "open"]:
        """Settled; or else at the conjectured limit, or open."""
        if self.settled:
            return "settled"
        return "at-limit" if self.lower == self.conjectured else "open"

    def fields(self) -> dict[str, Any]:
        """A row of a table."""
        return {
            "q": self.q,
            "M": self.M,
            "N": self.N,
            "L": self.L,
            "lower": self.lower,
            "upper": self.upper.Z,
            "optimal": self.optimal,
            "conjectured": self.conjectured,
            "status": self.status,
            "standing": self.standing,
            "evidence": self.upper.evidence,
        }
