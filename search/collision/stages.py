"""Solving a system in two stages, each with about half of its equations.

Some unknowns, the *late* ones, may have the same terms in two equations. The difference of those
has only the other unknowns, the *early* ones. Once these are solved for, what is left is a smaller
template. Like any template this only narrows the search, and a find is verified as usual.
"""

from typing import NamedTuple

import numpy as np

from eczcs.search.collision.sides import components
from eczcs.search.equations.literals import Entries, entries_of, substitute
from eczcs.search.equations.sums import Integers
from eczcs.search.equations.system import System

_MOST_GROUPS = 6


class Stages(NamedTuple):
    whole: System
    variables: Integers
    """The early unknowns, by their numbers in the whole system."""
    early: System
    late: System
    """Without the constants that the early unknowns will put into it."""

    def rest(self, signs: Integers) -> Entries:
        """The template that is left, with the early unknowns tied to each other by these signs."""
        literals = (self.variables * signs * signs[0]).tolist()
        whole = entries_of(self.whole.literals, self.whole.q)
        return substitute(whole, ((literals[0], literal) for literal in literals))


def stages(system: System) -> Stages | None:
    """The most even way to cut the equations in two, if each stage gets a third of them or more."""
    groups = [group for group in components(system) if len(group) > 1]
    if not 4 <= len(groups) <= _MOST_GROUPS:  # each stage needs two sides
        return None
    left, right = np.random.default_rng(0).integers(2**22, size=(2, system.variables + 1))
    hashes = system.weight * left[system.first] * right[system.second]
    inside = np.array([np.isin(system.first, group) for group in groups])
    choices = np.arange(2 ** len(groups))[:, None] >> np.arange(len(groups)) & 1
    keys = choices @ [system.per_equation(hashes * terms) for terms in inside]
    distinct = (np.diff(np.sort(np.abs(keys)), prepend=0) != 0).sum(axis=1)
    smaller = np.minimum(distinct, keys.shape[1] - distinct)
    best = int((smaller * np.isin(choices.sum(axis=1), range(2, len(groups) - 1))).argmax())
    if 3 * smaller[best] < keys.shape[1]:
        return None
    key, late = keys[best], choices[best] @ inside > 0
    _, firsts, kind = np.unique(np.abs(key), return_index=True, return_inverse=True)
    same = np.eye(len(key), dtype=np.int64)
    differences = same - np.sign(key * np.sign(key[firsts[kind]]))[:, None] * same[firsts[kind]]
    early = _combined(system, differences, ~late)
    rest = _combined(system, same[firsts], late, constants=False)
    return Stages(system, early[0], early[1], rest[1]) if len(early[0]) else None


def _combined(
    system: System, factors: Integers, terms: Integers, constants: bool = True
) -> tuple[Integers, System]:
    """Combinations of the equations, on some terms alone, with their unknowns numbered anew."""
    weights = factors[:, system.owner] * system.weight * terms
    used = weights.any(axis=1)
    owner, term = weights[used].nonzero()
    pairs = np.array([system.first[term], system.second[term]])
    variables = np.unique(pairs)
    first, second = np.searchsorted(variables, pairs) + 1
    literals = np.arange(1, len(variables) + 1).reshape(1, 1, -1)
    start = np.searchsorted(owner, np.arange(used.sum() + 1))
    constant = factors[used] @ system.constant * constants
    return variables, System(literals, constant, start, first, second, weights[used][owner, term])
