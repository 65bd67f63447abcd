"""Drawing templates by trial and error: half are new, and half vary one of the easiest so far."""

from bisect import insort
from operator import itemgetter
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
    template: Template
    system: System


class Pool:
    """The templates of one problem. The engine rates each, and the easiest are varied."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._parents: list[tuple[float, Template]] = []
        self._seen: set[int] = set()

    def draw(self, rng: Generator, deadline: Deadline) -> Drawn | None:
        """One more template, or None if it has no solution or has been drawn before."""
        deadline.check()
        parent = int(rng.integers(2 * _PARENTS))
        like = self._parents[parent][1] if parent < len(self._parents) else None
        try:
            template = random_template(self._problem, rng, like)
            system = simplified(self._problem, template.entries, deadline)
        except ContradictionError:
            return None
        if system.fingerprint in self._seen:
            return None
        self._seen.add(system.fingerprint)
        return Drawn(template, system)

    def rate(self, drawn: Drawn, bits: float) -> None:
        """Note how difficult the engine finds a template."""
        if drawn.system.variables > SMALL:
            insort(self._parents, (bits, drawn.template), key=itemgetter(0))
            del self._parents[_PARENTS:]
