"""Bounds passed between cells, against brute force and against the planner."""

from functools import cache
from itertools import product

import pytest

from eczcs.construct.planner import Planner
from eczcs.construct.transfer import implied_bound
from eczcs.core.zones import measure

from support import WIDEST_PAIR, every_family


@cache
def widest(M, N, L):
    """By a complete search for M sets that fit two by two."""
    batch, widths = every_family(1, N, L)
    keep = batch[:, 0, 0, 0] == 0

    def extends(rest, missing, Z):
        if missing == 1 or len(rest) < missing:
            return len(rest) >= missing
        for i in range(len(rest) - 1):
            pairs = rest[i + 1 :].repeat(2, axis=1)
            pairs[:, 0] = rest[i, 0]
            if extends(rest[i + 1 :][measure(pairs, 2).width >= Z], missing - 1, Z):
                return True
        return False

    return next((Z for Z in range(L, 0, -1) if extends(batch[keep & (widths >= Z)], M, Z)), 0)


def test_no_implied_bound_is_below_the_truth():
    cells = [(M, 2, L) for M in (1, 2, 3, 4) for L in range(1, 9)]
    cells += [(M, N, L) for M in (1, 2, 3) for N, L in [(4, 1), (4, 2), (6, 1), (8, 1)]]
    cells += [(1, 4, 3), (1, 4, 4), (1, 6, 2), (1, 8, 2)]
    truth = {cell: widest(*cell) for cell in cells}
    truth |= {(M, 2, L): Z for M in (1, 2) for L, Z in WIDEST_PAIR.items() if L > 2}
    tight = 0
    for cell, larger in product(truth, repeat=2):
        if implied := implied_bound(cell, larger, truth[larger]):
            assert truth[cell] <= implied[0] < cell[2], (cell, larger, implied)
            tight += truth[cell] == implied[0]
    assert tight > 50


def test_every_route_is_one_that_the_planner_can_take():
    planner = Planner()
    cells = product((1, 2, 3, 4, 8), (2, 4, 6, 8), (1, 2, 3, 4, 6, 8, 10, 12, 20, 24, 40, 60))
    widths = {cell: planner.best(*cell).Z for cell in cells}
    for cell, larger in product(widths, repeat=2):
        if implied := implied_bound(cell, larger, widths[larger]):
            assert widths[cell] <= implied[0], (cell, larger, implied)


@pytest.mark.parametrize(
    ("cell", "larger", "upper", "Z", "route"),
    [
        ((3, 4, 9), (2, 4, 9), 4, 4, "dropping sets"),
        ((1, 2, 18), (2, 2, 18), 7, 7, "adding the mate"),
        ((2, 2, 9), (2, 6, 9), 3, 3, "writing each set's list 3 times"),
        ((5, 2, 12), (4, 2, 120), 29, 2, "dropping a set, then the Golay lift by 10"),
        ((4, 2, 12), (8, 2, 24), 2, 2, "a stretch by orthogonal rows"),
    ],
)
def test_reasons(cell, larger, upper, Z, route):
    bound, reason = implied_bound(cell, larger, upper)
    assert bound == Z
    assert reason.startswith(f"from a family of width {Z + 1}, {route} would give")


@pytest.mark.parametrize(
    ("cell", "larger", "upper"),
    [
        ((2, 2, 8), (2, 2, 8), 3),
        ((2, 2, 8), (2, 2, 12), 3),
        ((2, 4, 8), (3, 4, 8), 3),
        ((1, 2, 2), (2, 2, 2), 1),
        ((2, 4, 2), (4, 8, 2), 1),
    ],
)
def test_nothing_follows(cell, larger, upper):
    assert implied_bound(cell, larger, upper) is None
