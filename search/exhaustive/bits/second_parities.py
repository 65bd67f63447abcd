"""The second parities: a sum that is 0 is also 0 modulo 8.

On the words with the right first parities, that is a quadratic equation over GF(2). This module
finds a few *inner* vectors along which many sums of those equations are linear.
"""

import numpy as np

from eczcs.core.compiled import compiled, popcount, trailing_zeros
from eczcs.search.exhaustive.bits.elimination import EQUATIONS, UNKNOWNS
from eczcs.search.exhaustive.bits.equations import equation, impose, linear, span
from eczcs.search.exhaustive.bits.words import ONE, ZERO, Word, Words, ones


@compiled
def residues(equations: Words, word: Word) -> Word:
    """Bit r is set if sum r, a multiple of 4, is not a multiple of 8."""
    wrong = ZERO
    for row in range(len(equations)):
        right, left, link, flip, mask, _ = equation(equations, row)
        excess = popcount(linear(word, right, left, link, mask, ZERO) ^ flip)
        excess -= popcount(mask) >> ONE
        wrong |= (excess >> ONE & ONE) << np.uint64(row)
    return wrong


@compiled
def product(equations: Words, base: Word, v: Word, w: Word) -> Word:
    """The bilinear part of the residues, which is the same from every base."""
    both = residues(equations, base) ^ residues(equations, base ^ v ^ w)
    return both ^ residues(equations, base ^ v) ^ residues(equations, base ^ w)


@compiled
def checked(wrong: Word, checks: Words) -> np.uint16:
    """Bit r is the parity of the residues in checks[r]."""
    result = ZERO
    for r in range(len(checks)):
        result |= (popcount(wrong & checks[r]) & ONE) << np.uint64(r)
    return np.uint16(result)


@compiled
def _clear(basis: Words, dimension: int, places: Word) -> int:
    """Narrow the span to the words that are 0 on these places, and return its dimension."""
    while places:
        _, dimension = impose(basis, dimension, ZERO, ONE << trailing_zeros(places), ZERO)
        places &= places - ONE
    return dimension


@compiled
def linearise(
    equations: Words, base: Word, basis: Words, pattern: Word, spare: int
) -> tuple[Words, Words, Words]:
    """Split a basis into inner and outer vectors; return those, and the checks.

    A check is a set of sums whose residues add up to a function that is linear along the inner
    vectors. No term joins the pattern to its complement, so a vector within the one has product 0
    with a vector within the other, which costs no check. `spare` more checks than vectors are kept.
    """
    pools, sizes = np.empty((3, len(basis)), np.uint64), np.empty(3, np.int64)
    for side, places in enumerate((~pattern, pattern, ZERO)):
        for i, vector in enumerate(basis):  # assigning a whole row takes seconds to compile
            pools[side, i] = vector
        sizes[side] = _clear(pools[side], len(basis), places)
    checks, inner = np.empty(len(equations), np.uint64), np.empty(UNKNOWNS, np.uint64)
    rank, count = span(checks, ones(len(equations))), 0
    for turn in range(3 * UNKNOWNS):
        side = turn % 2 if turn < 2 * UNKNOWNS else 2
        if count == UNKNOWNS or not sizes[side]:
            continue
        vector, fewer, left = pools[side, 0], checks.copy(), rank
        for other in inner[:count]:
            _, left = impose(fewer, left, ZERO, product(equations, base, vector, other), ZERO)
        if min(left, EQUATIONS) > count + spare:
            inner[count], checks, rank = vector, fewer, left
            count += 1
            for pool in range(3):
                sizes[pool] = _clear(pools[pool], sizes[pool], ONE << trailing_zeros(vector))
    return inner[:count], pools[2, : sizes[2]], checks[: min(rank, EQUATIONS)]
