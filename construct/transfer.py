"""Upper bounds that pass from one binary cell to another, by reading the rules backwards."""

from collections.abc import Iterator
from typing import TypeAlias

from eczcs.construct.golay import golay_lengths
from eczcs.construct.starts import most_rows

Shape: TypeAlias = tuple[int, int, int]


def implied_bound(cell: Shape, larger_cell: Shape, Z_upper: int) -> tuple[int, str] | None:
    """The upper bound on `cell`, with its reason, given that `larger_cell` has none above Z_upper.

    If the rules carry a family of `cell` into `larger_cell`, it cannot be so wide that its image
    passes Z_upper. The answer is None if they do not, or if they say no more than Z ≤ L.

    >>> implied_bound((2, 2, 18), (1, 2, 36), 15)[0]
    7
    """
    (M, N, L), (M2, N2, L2) = cell, larger_cell
    if N2 % N or L2 % L or cell == larger_cell:
        return None
    mated = M == 1 and N == 2 and L > 2
    routes = _routes(M + mated, L, M2, N2 // N, L2 // L, Z_upper)
    K, sets, how = next(routes, (1, 0, []))
    Z = Z_upper // K
    if not sets or Z >= L:
        return None
    if mated and (M2 > 1 or K > 1):
        how.insert(0, "adding the mate")
    if sets > M2 and not (mated and not how):
        how.append("dropping sets")
    return Z, (
        f"from a family of width {Z + 1}, {', then '.join(how)} would give a ({M2},{N2},{L2}) "
        f"family of width {K * (Z + 1)}, and none is wider than {Z_upper}"
    )


def _routes(
    M: int, L: int, wanted: int, n: int, factor: int, Z_upper: int
) -> Iterator[tuple[int, int, list[str]]]:
    """Ways to multiply N by n and L by `factor`: the lift's K, the sets made, and the steps.

    The largest K comes first, as it gives the least bound.
    """
    lengths = golay_lengths()
    for K in range(factor if M > 1 else 1, 0, -1):
        if factor % K or K not in lengths:
            continue
        t, sets = factor // K, M if K == 1 else M - M % 2
        rows = -(-wanted // sets)
        how = [f"the Golay lift by {K}"] if K > 1 else []
        if rows == t == 1:
            yield K, sets, how + ([f"repeating each set's list {n} times"] if n > 1 else [])
        elif most_rows(rows, n * t) == rows and Z_upper // K + 1 < L:  # a stretch needs Z < L
            yield K, sets * rows, [*how, "a stretch by orthogonal rows"]
