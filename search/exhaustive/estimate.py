"""What the engine can hold, and how long it takes. The constants are fitted to timings."""

import math

from eczcs.search.problem import Problem

WORD = 64


def cost(problem: Problem) -> float:
    """Roughly how many seconds one core needs to refute the problem; inf if it is out of range."""
    M, N, L, Z = problem
    if N == 2 and 2 * Z > L:
        return 0.0 if L > 2 else math.inf
    if N == 2 and M <= 2 and L <= WORD:
        return halves_seconds(L, Z) + patterns_seconds(L, Z)
    return math.inf


def patterns_seconds(L: int, Z: int) -> float:
    """Listing the pairs of every pattern but the one with two equal halves."""
    gap = L - 2 * Z
    return float(2**gap * (1e-6 + 2 ** (L - Z - 0.47 * max(Z - gap, 0) - 32.4)))


def halves_seconds(L: int, Z: int) -> float:
    """Listing the pairs of that one, where half of the parities repeat the other half."""
    usual = patterns_seconds(L, Z) / 2.0 ** (L - 2 * Z)
    return usual if L % 4 else max(usual, float(2 ** (0.52 * L - 28.5)))
