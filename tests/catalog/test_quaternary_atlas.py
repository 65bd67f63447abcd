"""The shipped quaternary atlas, and the manual's table that sets it beside the binary one."""

import re
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import eczcs
from eczcs.catalog.known.knowledge import Knowledge
from eczcs.catalog.shipped.atlas import QUATERNARY_ATLAS, atlas_grid
from eczcs.catalog.shipped.published import claim
from eczcs.core import oracle
from eczcs.core.cell import Cell

PAGE = Path(__file__).parents[2] / "docs/results/coverage.md"


@pytest.fixture(scope="module")
def atlases():
    return [{(e.M, e.N, e.L): e for e in eczcs.table(*atlas_grid(4), q=q)} for q in (2, 4)]


def test_every_family_is_rebuilt_and_verified():
    audit = eczcs.check_catalog(QUATERNARY_ATLAS)
    assert audit.cells >= 992
    assert audit.faults == []
    assert QUATERNARY_ATLAS.stat().st_size < 3_000_000


@pytest.mark.slow
def test_short_families_pass_the_oracle_too(atlases):
    short = [e for e in atlases[1].values() if e.family and e.M * e.M * e.N * e.L * e.L < 3_000]
    assert len(short) > 100
    assert [e for e in short if not oracle.holds(e.family, e.lower)] == []


def test_it_holds_all_that_its_kernels_and_the_binary_atlas_give(atlases):
    knowledge = Knowledge()
    for cell, entry in atlases[1].items():
        assert entry.lower >= max(atlases[0][cell].lower, knowledge.planned(*cell, 4)), cell
        assert entry.upper.Z >= atlases[0][cell].upper.Z, cell


def test_pairs_are_settled(atlases):
    assert all(atlases[1][M, 2, L].settled for M in (1, 2) for L in range(2, 33))


def test_each_known_golay_length_gives_a_perfect_pair():
    lengths = [K for K in range(2, 201) if (c := claim(Cell(4, 2, 2, 2 * K))) and c.Z == K]
    assert {3, 5, 11, 13, 18, 90, 150, 200} <= set(lengths)
    knowledge = Knowledge()
    assert [K for K in lengths if knowledge.entry(2, 2, 2 * K, 4).lower != K] == []


def comparison(binary, quaternary):
    """The rows of the table in the manual."""
    for N, M in product(atlas_grid(4)[1], atlas_grid(4)[0]):
        cells = [(L, binary[M, N, L], quaternary[M, N, L].lower) for L in atlas_grid(4)[2]]
        columns = [
            [str(L) for L, two, Z in cells if Z > two.upper.Z == 0],
            [f"{L} ({Z})" for L, two, Z in cells if Z > two.upper.Z > 0],
            [f"{L} ({Z})" for L, two, Z in cells if two.conjectured < Z],
        ]
        if any(columns):
            yield f"| ({M},{N}) | " + " | ".join(", ".join(one) or "–" for one in columns) + " |"


def test_the_manual_says_where_quaternary_families_are_wider(atlases):
    section = PAGE.read_text(encoding="utf-8").split("## Where they are wider")[1].split("\n## ")[0]
    assert [line for line in section.splitlines() if re.match(r"\| \(\d", line)] == list(
        comparison(*atlases)
    )


@pytest.mark.parametrize("q", [2, 4])
def test_the_manual_lists_the_bounds_that_rest_on_one_program(q):
    searched = [e for e in eczcs.table(q=q) if e.upper.evidence != "theorem"]
    cells = ", ".join(f"({e.M},{e.N},{e.L})" for e in searched if len(e.upper.methods) < 2)
    assert f"| {q} | {cells} |" in PAGE.read_text(encoding="utf-8")


def test_the_binary_atlas_is_as_wide_as_the_gray_images_of_quaternary_pairs():
    for pairs in eczcs.table([1, 2, 3, 4], [2], range(3, 33), q=4):
        if pairs.family is None:
            continue
        e = pairs.family.exponents
        x, y = e >= 2, (e == 1) | (e == 2)
        sets = np.concatenate([np.stack(two, axis=2) for two in ((x, y), (~y, x))])
        image = eczcs.Family(sets.reshape(2 * pairs.M, 4, pairs.L).astype(int))
        assert pairs.lower <= eczcs.verify(image).Z <= eczcs.best(*image.shape).lower
