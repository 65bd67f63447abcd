"""The sets of any N, a column at a time from both ends inwards."""

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from eczcs.core.compiled import compiled
from eczcs.core.errors import UnfinishedError
from eczcs.core.work.deadline import Deadline
from eczcs.search.referee.form import Array, Form, inner
from eczcs.search.referee.images import as_bytes, images

_MOST_TERMS = 2**26
"""Of the table below, at 8 bytes each."""
_FEW = 2**12
_STEPS = 2**20


def sets_by_columns(form: Form, deadline: Deadline) -> Iterator[Array]:
    """Batches of sets, which hold an image of every set that has the width."""
    N, L, q = form.N, form.L, form.q
    if L * q ** (2 * N) > _MOST_TERMS:
        raise UnfinishedError(
            f"{N} sequences of length {L} over q = {q} are out of the referee's reach"
        )
    digits = np.array(list(product(range(q), repeat=N)), np.int8)
    entries = form.roots[digits]
    # terms[u, x, y]: what column x, u places after column y, adds to the weighted sum at shift u.
    blocks = [form.within[u * N : (u + 1) * N, :N] for u in range(L)]
    terms = np.array([inner(entries @ block, entries) for block in blocks]).astype(np.int64)
    found = np.empty((1024, L), np.int64)

    def extended(starts: Iterable[Array], start: int, stop: int) -> Iterator[Array]:
        for columns in starts:
            depth = start
            while depth >= start:
                deadline.check()
                depth, count = _walk(terms, columns, start, depth, stop, found)
                if count:
                    yield found[:count].copy()

    starts, depth = [np.full(L, -1)], 0
    while depth + 2 < L and len(starts) * q**N < _FEW:  # keep one start of each class
        filled = [*range(depth // 2 + 1), *range(L - 1 - depth // 2, L)]
        classes: dict[bytes, Array] = {}
        for batch in extended(starts, depth, depth + 2):
            for columns, twins in zip(batch, images(digits[batch], q)[:, :, filled], strict=True):
                classes.setdefault(min(as_bytes(twins)), columns)
        starts, depth = [*classes.values()], depth + 2
    for batch in extended(starts, depth, L):
        yield digits[batch]


@compiled
def _walk(
    terms: Array, columns: Array, start: int, depth: int, stop: int, found: Array
) -> tuple[int, int]:
    """Go on with a depth-first search for a while. It fills places 0, L-1, 1, L-2, and so on."""
    L, choices, count = len(columns), terms.shape[1], 0
    for _ in range(_STEPS):
        if depth < start or count == len(found):
            break
        place = L - 1 - depth // 2 if depth % 2 else depth // 2
        x = columns[place] + 1
        if depth % 2:  # This column completes the sum at the shift `place`.
            rest = 0
            for i in range(1, L - place):
                rest += terms[place, columns[i + place], columns[i]]
            while x < choices and terms[place, x, columns[0]] + rest != 0:
                x += 1
        if x == choices:
            columns[place] = -1
            depth -= 1
            continue
        columns[place] = x
        if depth < stop - 1:
            depth += 1
            continue
        u, total = (L + 1) // 2, 0
        while stop == L and u > 0 and total == 0:  # the shifts that no column completed
            u -= 1
            for i in range(L - u):
                total += terms[u, columns[i + u], columns[i]]
        if total == 0:
            for i in range(L):
                found[count, i] = columns[i]
            count += 1
    return depth, count
