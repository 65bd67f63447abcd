"""Send a problem to the search that suits it, and word the verdict."""

import math

import numpy as np

from eczcs.core.errors import UnfinishedError
from eczcs.core.family import Family
from eczcs.core.verify import certify
from eczcs.core.work import Run
from eczcs.search.exhaustive import pairs
from eczcs.search.exhaustive.estimate import cost
from eczcs.search.problem import Problem, Tally, Verdict


def decide(problem: Problem, run: Run) -> Verdict:
    """A verified family of width at least Z, or None after a complete search."""
    M, _, L, Z = problem
    source = {"engine": "exhaustive", "method": "pairs"}
    if math.isinf(cost(problem)):
        raise UnfinishedError(f"{problem} is beyond the exhaustive engine")
    if 2 * Z > L:
        return Verdict(None, "by the tail lemma a pair of length above 2 has Z ≤ L/2", source)
    words = pairs.find(L, Z, run)
    if words is None:
        return Verdict(None, f"complete search: no pair of length {L} has width {Z}", source)
    a, b = np.array([[word >> i & 1 for i in range(L)] for word in words])
    family = Family(np.array([[a, b], [b[::-1], 1 - a[::-1]]])[:M])
    certify(family, Z)
    return Verdict(family, "found by exhaustive search", source)


def count(problem: Problem, run: Run) -> Tally:
    """The ordered families of width at least Z, and their classes under the symmetries."""
    M, _, L, Z = problem
    if M > 1 or math.isinf(cost(problem)):
        raise UnfinishedError(f"{problem} is beyond the exhaustive engine")
    return pairs.count(L, Z, run) if 2 * Z <= L else Tally(0, 0)
