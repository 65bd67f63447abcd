from itertools import product

import numpy as np
import pytest

from eczcs import Family, build, verify
from eczcs.catalog.known.knowledge import Knowledge
from eczcs.catalog.shipped import published
from eczcs.catalog.shipped.formulas import evaluate
from eczcs.catalog.shipped.published import claim, instances, rows
from eczcs.construct.sources import bibtex
from eczcs.core.bounds import proved_bound
from eczcs.core.cell import Cell
from eczcs.core.work import Run
from eczcs.search.portfolio import first_verdict
from eczcs.search.problem import Problem


@pytest.mark.parametrize(
    ("cell", "Z", "source"),
    [
        ((2, 1, 2, 12), 5, "adhikary2020"),
        ((2, 1, 2, 56), 27, "zhang2021"),
        ((2, 1, 2, 68), 29, "liu2025"),
        ((2, 1, 2, 72), 31, "liu2025"),
        ((2, 1, 2, 220), 94, "liu2025"),
        ((2, 2, 2, 24), 11, "adhikary2020"),  # a pair with its mate
        ((2, 4, 2, 32), 8, "huang2024"),
        ((2, 8, 4, 2**16), 2**14, "huang2024"),
        ((2, 2, 4, 22), 11, "tseng1972"),  # Theorem 2 on a MOCS
        ((2, 2, 2, 132), 48, "adhikary2019even"),  # and on a ZCCS of zone 49
        ((2, 3, 2, 32), 8, "huang2024"),  # fewer sets
        ((6, 1, 2, 28), 13, "zhang2021"),  # a larger even alphabet
        ((4, 2, 2, 6), 3, "craigen2002"),
        ((2, 1, 4, 87), 44, "wang2025"),
        ((2, 1, 4, 89), 59, "best2012"),
        ((2, 1, 4, 131), 87, "london2025"),
        ((2, 2, 4, 178), 89, "gordon2026"),
        ((4, 2, 4, 278), 139, "du2024"),
        ((2, 664, 664, 1328), 664, "kharaghani2005"),
    ],
)
def test_a_claim_has_its_width_and_source(cell, Z, source):
    found = claim(Cell(*cell))
    assert found.Z == Z
    assert source in found.sources


@pytest.mark.parametrize("cell", [(2, 4, 2, 12), (3, 1, 2, 28), (2, 3, 2, 22), (6, 2, 8, 194)])
def test_a_claim_covers_no_more_sets_and_no_other_alphabet(cell):
    assert claim(Cell(*cell)) is None


def test_every_row_claims_something_and_cites_a_source():
    for row in rows():
        assert set(row) <= {"kind", "q", "parameters", "for", "if", "sources", "note"}
        assert bibtex(row["sources"]).count("@") == len(row["sources"]) > 0
        assert any(instances(row, 64)), row


def test_no_claim_exceeds_a_theorem():
    for row in rows():
        for (q, M, N, L), one in instances(row, 128):
            if N * L < 2**14:
                assert proved_bound(M, N, L, q).Z >= one.Z, one


def test_no_claim_exceeds_an_upper_bound_of_the_atlas():
    knowledge = Knowledge()
    cells = map(Cell._make, product((2, 4), range(1, 9), range(2, 9, 2), range(2, 65)))
    claims = {cell: one for cell in cells if (one := claim(cell))}
    assert any(knowledge.upper(cell).evidence != "theorem" for cell in claims)
    assert [cell for cell, one in claims.items() if knowledge.upper(cell).Z < one.Z] == []


def test_a_claim_is_never_a_bound(monkeypatch):
    before = Knowledge().entry(5, 6, 22)
    absurd = published.Claim(22, ("huang2024",), "")
    monkeypatch.setattr(published, "_claims", lambda *_: {22: [(before.cell, absurd)]})
    after = Knowledge().entry(5, 6, 22)
    assert after.published == 22 > after.lower
    assert (after.lower, after.upper, after.status) == (before.lower, before.upper, before.status)


@pytest.mark.parametrize("K", [4, 10, 26, 100, 260])
def test_the_widths_that_the_list_calls_measured(K):
    pair = build({"rule": "golay", "K": K})
    assert claim(Cell(2, 1, 2, K)).Z == verify(pair).Z
    a, b = pair.values[0]
    assert claim(Cell(2, 1, 4, K)).Z == verify(Family.from_signs([[a, b, -a, b]])).Z == K


@pytest.mark.parametrize(("L", "Z"), [(21, 11), (25, 13), (23, 15), (29, 19)])
def test_the_measured_widths_of_base_and_turyn_type_sequences(L, Z):
    turyn = Z > L // 2 + 1
    name = "Turyn-type sequences" if turyn else "base sequences"
    problem = Problem(1, 4, L, Z if turyn else Z - 1, ingredient=name)
    a, b = first_verdict("collision", [problem], Run())[1].family.values[0, :2]
    # Negating b and d keeps base sequences, and lets a and b agree at their first place.
    b = b * a[0] * b[0]
    cut = np.where(np.arange(L) < Z, 1, -1)
    assert verify(Family.from_signs([[a, b, a * cut, b * cut]])).Z >= Z
    assert claim(Cell(2, 1, 4, L)).Z == Z


def test_the_quaternary_golay_lengths_are_those_of_the_closed_form():
    lengths = {
        2 ** (a + u) * 3**b * 5**c * 11**d * 13**e
        for a, u, b, c, d, e in product(range(9), range(3), range(4), range(4), range(3), range(3))
        if b + c + d + e <= a + 2 * u + 1 and u <= c + e
    }
    claimed = {K for K in range(1, 257) if (one := claim(Cell(4, 2, 2, 2 * K))) and one.Z == K}
    assert claimed == {K for K in lengths if K <= 256}


@pytest.mark.parametrize("formula", ["print(1)", "K.real", "K ** K", "'K'", "other", "1.5"])
def test_a_formula_is_arithmetic_alone(formula):
    with pytest.raises(ValueError, match="a formula cannot hold"):
        evaluate(formula, {"K": 2})
