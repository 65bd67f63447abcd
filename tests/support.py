"""Shared by the tests: the paper's tables, known values, and brute force."""

import json
from functools import cache
from pathlib import Path

import numpy as np

from eczcs.core.family import Family
from eczcs.core.symmetry import canonical
from eczcs.core.verify import widths_as
from eczcs.core.work.deadline import Deadline
from eczcs.core.zones import measure
from eczcs.search.equations.pool import Pool
from eczcs.search.finding import difficulty

PAPER_ZCCS = Family.from_sets(
    [
        ["++++--+-+-++", "-++--+++++-+"],
        ["+-+++++--++-", "--+-+-++----"],
    ]
)
PAPER_24 = Family.from_sets(
    [
        ["++++--+-+-++-++--+++++-+", "++++--+-+-+++--++-----+-"],
        ["+-+++++--++---+-+-++----", "+-+++++--++-++-+-+--++++"],
    ]
)
PAPER_32 = Family.from_sets(
    [
        ["++-+++-++---+-----+-++-+-++++---", "++-+++-+-+++-+++--+-++-++----+++"],
        ["+++-+++-+-+++-++---++++--+--+-++", "+++-+++--+---+-----++++-+-++-+--"],
        ["++-+--+-+----+++--+---+--+++-+++", "++-+--+--++++-----+---+-+---+---"],
        ["+++----++-++-+-----+---+-+---+--", "+++----+-+--+-++---+---++-+++-++"],
    ]
)

WIDEST_PAIR = dict(
    zip(range(2, 30, 2), [2, 2, 2, 4, 4, 5, 6, 8, 7, 10, 9, 11, 12, 13], strict=True)
)
WIDEST_PAIR_COUNT = {2: 8, 4: 16, 6: 96, 8: 64, 10: 32, 12: 192, 16: 384, 20: 256, 24: 192}
GOLAY_COUNT = {2: 8, 4: 32, 8: 192, 10: 128, 16: 1536, 20: 1088, 26: 64}  # OEIS A208924
QUATERNARY_PAIRS = {
    3: (1, 64), 4: (2, 128), 5: (1, 16_896), 6: (3, 256), 7: (2, 17_664), 8: (4, 1024),
    9: (3, 8192), 10: (5, 1024), 12: (6, 4096),
}  # fmt: skip
"""For each length, the greatest width of a quaternary pair and the number of such pairs."""


@cache
def every_family(M, N, L, q=2):
    """Every family of a tiny cell as a (B, M, N, L) array of exponents, and their widths."""
    size = M * N * L
    digits = np.indices((q,) * size, np.int16).reshape(size, -1).T
    batch = digits.reshape(-1, M, N, L)
    return batch, measure(batch, q).width


def _sets(N, L, Z, q):
    batch, widths = every_family(1, N, L, q)
    return batch[widths >= Z, 0]


@cache
def _fitting(N, L, Z, q):
    """For each two of those sets, whether they have the width together."""
    sets = _sets(N, L, Z, q)
    fits, pairs = np.zeros((len(sets), len(sets)), bool), np.triu_indices(len(sets), 1)
    fits[pairs] = measure(sets[np.transpose(pairs)], q).width >= Z
    return fits | fits.T


@cache
def brute_force(M, N, L, Z, q=2):
    """Every family of width at least Z, grown a set at a time from all q^(NL) sets."""
    sets = _sets(N, L, Z, q)
    chosen = np.arange(len(sets))[:, None]
    if M > 1 and len(sets):
        fits = _fitting(N, L, Z, q)
        for _ in range(M - 1):
            rows, extra = np.nonzero(fits[chosen].all(axis=1))
            chosen = np.column_stack([chosen[rows], extra])
    return sets[chosen].reshape(-1, M, N, L)


SMALL_PROBLEMS = [
    (M, N, L, Z)
    for M, N, L in [
        *((M, 2, L) for M in (1, 2, 3) for L in (2, 4, 6)),
        *((M, 2, 8) for M in (1, 2)),
        *((M, 4, L) for M in (1, 2) for L in (1, 2, 3)),
        (3, 4, 2),
        (1, 4, 4),
        (1, 6, 2),
        (1, 8, 2),
    ]
    for Z in range(1, L + 1)
    if (M, N, L, Z) not in [(2, 2, 8, 1), (2, 2, 8, 2)]  # too many families for a quick test
]
"""Problems that `brute_force` answers quickly, those above the proved bounds included."""


RELATED = ("zccs", "szccs", "mocs", "zcz")
KIND_CELLS = [
    (M, N, L, q)
    for q, most in {2: 12, 3: 6, 4: 6, 6: 4}.items()
    for N in (1, 2, 3, 4, 6)
    for L in range(1, most // N + 1)
    for M in (1, 2, 3)
    if M == 1 or q ** (N * L - 1) <= 256
]
"""The (M, N, L, q) that `widest_as` answers quickly."""


@cache
def _sets_and_pairs(kind, N, L, q, paired):
    """The width of each set that starts with 1, or of each two of them."""
    batch = every_family(1, N, L, q)[0][: q ** (N * L - 1)]
    widths = widths_as(kind, batch, q)
    if not paired:
        return widths
    sets = batch[widths > 0, 0]
    fits = np.zeros((len(sets), len(sets)), np.int8)
    if len(sets) > 1:
        pairs = np.column_stack(np.triu_indices(len(sets), 1))
        fits[tuple(pairs.T)] = widths_as(kind, sets[pairs], q)
    return fits


@cache
def widest_as(kind, M, N, L, q):
    """The greatest width of a kind, over every choice of up to three sets."""
    widths = _sets_and_pairs(kind, N, L, q, M > 1)
    if M == 3:
        triples = (np.minimum(np.minimum.outer(row, row), widths).max() for row in widths)
        return int(max(triples, default=0))
    return int(widths.max(initial=0))


def class_count(batch, q=2):
    """The number of classes among families, by their canonical forms."""
    normal = batch[(batch[:, :, 0, 0] == 0).all(axis=1)]
    return len({canonical(Family(exponents, q)) for exponents in normal})


def contents(folder):
    """The bytes of each JSON file of a catalogue, unfinished work aside."""
    paths = (
        path for path in Path(folder).rglob("*.json") if path.relative_to(folder).parts[0] != "work"
    )
    return {str(path.relative_to(folder)): path.read_bytes() for path in paths}


def stored_ids(folder):
    """The ids of a catalogue's records, read without the product."""
    cells = (cell for data in contents(folder).values() for cell in json.loads(data)["cells"])
    return {record["id"] for cell in cells for record in cell["families"]}


def pool_draws(problem, draws):
    """The templates that a seeded pool gives in so many draws, rated as local search rates them."""
    pool, rng = Pool(problem), np.random.default_rng(0)
    for _ in range(draws):
        if one := pool.draw(rng, Deadline()):
            pool.rate(one, difficulty(one.system))
            yield one
