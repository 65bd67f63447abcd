"""Drawing templates by trial and error: half are new, and half vary one of the easiest so far."""

from bisect import insort
from collections.abc import Callable
from typing import NamedTuple

from numpy.random import Generator

from eczcs.core.work.deadline import Deadline
from eczcs.search.equations.literals import ContradictionError
from eczcs.search.equations.system import System, simplified
from eczcs.search.equations.templates import Template, random_template
from eczcs.search.problem import Problem

_PARENTS = 4
SMALL = 36
"""A template with no more variables is soon exhausted, and then says nothing of what is left."""


class Drawn(NamedTuple):
    bits: float
    """Its difficulty."""
    template: Template
    system: System


class Pool:
    """The templates of one problem, with an engine's measure of their difficulty."""

    def __init__(self, problem: Problem, difficulty: Callable[[System], float]) -> None:
        self._problem, self._difficulty = problem, difficulty
        self._parents: list[Drawn] = []
        self._seen: set[int] = set()

    def draw(self, rng: Generator, deadline: Deadline) -> Drawn | None:
        """One more template, or None if it has no solution or has been drawn before."""
        deadline.check()
        parent = int(rng.integers(2 * _PARENTS))
        like = self._parents[parent].template if parent < len(self._parents) else None
        try:
            template = random_template(self._problem, rng, like)
            system = simplified(self._problem, template.entries, deadline)
        except ContradictionError:
            return None
        if system.fingerprint in self._seen:
            return None
        self._seen.add(system.fingerprint)
        drawn = Drawn(self._difficulty(system), template, system)
        if system.variables > SMALL:
            insort(self._parents, drawn, key=lambda one: one.bits)
            del self._parents[_PARENTS:]
        return drawn
