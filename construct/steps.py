"""The planner's working value: a recipe not yet written out, with what it promises."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, Protocol, TypeAlias

from eczcs.construct.kernels import Kernels, Kind, Use
from eczcs.construct.recipe import Recipe
from eczcs.core.limits import MAX_ENTRIES, MAX_VERIFY_WORK


class Step(NamedTuple):
    """A rule on its parts. It builds M sets, of value at least Z as the kind asked for."""

    Z: int
    M: int
    size: int
    """The number of rules in the recipe."""
    rule: str
    arguments: dict[str, Any]
    parts: tuple["Step", ...]

    def recipe(self) -> Recipe:
        written = {"rule": self.rule, **self.arguments}
        return written | {"of": [part.recipe() for part in self.parts]} if self.parts else written


NOTHING = Step(0, 0, 0, "", {}, ())


class Finder(Protocol):
    """What a move may ask of the planner."""

    kernels: Kernels

    def find(self, kind: Kind, M: int, N: int, L: int) -> Step:
        """The best step that builds exactly this shape, or NOTHING."""


Move: TypeAlias = Callable[[Finder, Kind, int, int, int], Iterator[Step]]
"""Yields the ways in which one rule gives at least M sets of N sequences of length L."""


def step(Z: int, sets: int, rule: str, /, *parts: Step, **arguments: Any) -> Step:
    """A rule on its parts."""
    size = 1
    for part in parts:
        size += part.size
    return Step(Z, sets, size, rule, arguments, parts)


def taken(whole: Step, M: int) -> Step:
    """The first M sets of a step."""
    return whole if whole.M == M else step(whole.Z, M, "take", whole, M=M)


def used(use: Use) -> Step:
    """A kernel, after the rules that prepare it."""
    arguments = {key: value for key, value in use.kernel.items() if key != "rule"}
    result = Step(use.Z, use.M, _size(use.kernel), use.kernel["rule"], arguments, ())
    for rule in use.rules:
        result = step(use.Z, use.M, rule, result)
    return result


def _size(recipe: Recipe) -> int:
    return 1 + sum(map(_size, recipe.get("of", ())))


def fits(M: int, N: int, L: int) -> bool:
    """Whether a binary family of this shape is within the size limits."""
    return M * N * L <= MAX_ENTRIES and M * M * N * L <= MAX_VERIFY_WORK
