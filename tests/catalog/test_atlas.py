import re
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import eczcs
from eczcs.catalog.known.knowledge import Knowledge
from eczcs.catalog.known.planners import Planners
from eczcs.catalog.shipped.atlas import ATLAS, ATLAS_GRID, atlas_facts, quaternary_facts
from eczcs.catalog.shipped.published import claim
from eczcs.construct.planner import paper_width
from eczcs.core import oracle
from eczcs.core.cell import Cell

from support import PAPER_ZCCS, WIDEST_PAIR

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def atlas():
    return {(entry.M, entry.N, entry.L): entry for entry in eczcs.table()}


def test_every_family_is_rebuilt_and_verified():
    audit = eczcs.check_catalog()
    assert audit.cells >= 2016
    assert audit.faults == []
    assert ATLAS.stat().st_size < 5_000_000


@pytest.mark.slow
def test_short_families_pass_the_oracle_too(atlas):
    short = [e for e in atlas.values() if e.family and e.M * e.M * e.N * e.L * e.L < 8_000]
    assert len(short) > 200
    assert [e for e in short if not oracle.holds(e.family, e.lower)] == []


def test_it_holds_all_that_its_kernels_give(atlas):
    knowledge = Knowledge()
    assert [cell for cell, entry in atlas.items() if knowledge.planned(*cell) > entry.lower] == []


def test_a_quaternary_kernel_in_a_binary_record_serves_both_alphabets(atlas):
    assert atlas[4, 4, 31].recipe["rule"] == "gray"
    planners = Planners({2: atlas_facts})
    assert planners.over(2).width(4, 4, 31) == planners.over(4).width(2, 2, 31) == 12


def test_bounds_pass_between_cells(atlas):
    for M, N, L in product(range(2, 9), *ATLAS_GRID[1:]):
        fewer, more = atlas[M - 1, N, L], atlas[M, N, L]
        assert fewer.lower >= more.lower
        assert fewer.upper.Z >= more.upper.Z >= more.lower


def test_pairs_are_settled(atlas):
    assert all(atlas[M, 2, L].settled for M in (1, 2) for L in range(2, 65))
    assert {L: atlas[1, 2, L].lower for L in WIDEST_PAIR} == WIDEST_PAIR
    assert atlas[2, 2, 56].lower == 27


def test_the_widest_zones_of_pairs_are_decided_up_to_length_128():
    for entry in eczcs.table([1], [2], range(66, 129, 2)):
        assert entry.settled or entry.upper.Z < entry.L // 2 - 2, entry.L


def test_nine_in_ten_stored_search_bounds_have_a_second_method():
    knowledge = Knowledge()
    bounds = [knowledge.facts(cell).bound for cell in atlas_facts()]
    methods = [len(bound.methods) for bound in bounds if bound.evidence != "theorem"]
    assert sum(count > 1 for count in methods) >= 0.9 * len(methods) > 0


@pytest.mark.parametrize(
    "name",
    [
        "2,2,20,10",
        "2,2,52,26",
        "4,2,12,3",
        "4,2,24,6",
        "4,2,48,12",
        "6,2,24,4",
        "4,4,14,7",
        "4,4,28,14",
        "4,4,60,30",
        "8,4,12,3",
        "8,8,10,5",
        "4,2,312,78",
        "4,4,100,50",
        "4,2,120,30",
        "4,2,20,5",
        "8,2,24,3",
        "4,4,18,9",
        "4,4,22,11",
        "4,4,26,13",
    ],
)
def test_optimal_families(name):
    *cell, Z = map(int, name.split(","))
    report = eczcs.verify(eczcs.best(*cell).family)
    assert (report.Z, report.optimal) == (Z, True)


def test_it_has_what_base_and_normal_sequences_give(atlas):
    wanted = [(2, 8, L, L) for L in range(2, 65)]
    wanted += [(2, 6, L, L // 2 - 1) for L in (46, 50, 54, 58, 62)]
    for n in range(1, 33):
        wanted += [
            (8, 8, 2 * n + 1, n),
            (8, 4, 4 * n + 2, n),
            (8, 2, 8 * n + 4, n),
            (8, 4, 4 * n, n),
        ]
    for K in (3, 5, 7, 9, 11, 13, 15, 17, 18, 19, 21, 25, 29):
        wanted += [(4, 4, 2 * K, K), (4, 2, 4 * K, K), (4, 8, K, K)]
    assert [one for one in wanted if one[2] <= 64 and atlas[one[:3]].lower < one[3]] == []


def test_it_stores_its_own_base_and_turyn_type_sequences():
    records = [record for facts in atlas_facts().values() for record in facts.families]
    held = {name for record in records for name in record.get("ingredients", ())}
    assert held >= {f"base sequences BS({n + 1},{n})" for n in range(1, 47)}
    assert held >= {f"Turyn-type base sequences BS({2 * n - 1},{n})" for n in range(4, 37, 2)}
    assert [record for record in records if record["source"]["engine"] == "import"] == []


@pytest.mark.parametrize("read", [atlas_facts, quaternary_facts])
def test_every_search_bound_names_the_code_that_proved_it(read):
    kinds = [facts for whole in read().values() for facts in whole.each_kind()]
    versions = [bound.version for facts in kinds for bound in facts.searches]
    assert len(versions) > 50
    assert [one for one in versions if not re.fullmatch(r"[\d.]+\+[0-9a-f]+", one)] == []


def test_eight_sets_are_optimal_as_far_as_the_readme_says():
    most = int(re.search(r"K ≤ (\d+)", (ROOT / "README.md").read_text(encoding="utf-8"))[1])
    assert most >= 78
    knowledge = Knowledge()
    for K, N in product(range(1, most + 1), (2, 4, 8)):
        entry = knowledge.entry(8, N, 16 * K // N)
        assert (entry.lower, entry.optimal) == (K, True)


@pytest.mark.slow
def test_no_published_pair_is_wider_but_for_the_claim_in_doubt():
    knowledge = Knowledge()
    claims = {L: one.Z for L in range(2, 1001) if (one := claim(Cell(2, 1, 2, L)))}
    short = {L: Z - knowledge.entry(1, 2, L).lower for L, Z in claims.items()}
    assert {L: by for L, by in short.items() if by > 0} == {280: 1, 728: 1}


def test_cells_beyond_the_grid_have_kernels_too():
    assert eczcs.best(2, 10, 6).lower == 6


def test_there_is_no_optimal_family_of_six_sets_of_six_at_length_8(atlas):
    assert atlas[6, 6, 8].upper.Z <= 3


def test_a_cell_that_parity_allows_has_a_family_or_a_proof(atlas):
    allowed = (e for e in atlas.values() if e.N * e.L % 4 == 0 and 4 * e.M <= e.N * e.L)
    assert [e for e in allowed if e.lower == 0 and e.upper.Z > 0] == []


def test_the_docs_state_its_figures(atlas):
    entries = atlas.values()
    status = Counter(entry.status for entry in entries)
    other = [e for e in entries if e.optimal and e.L & (e.L - 1)]
    searched = [e for e in entries if e.upper.evidence != "theorem"]
    expected = [
        status["settled"],
        sum(e.upper.Z == 0 for e in entries),
        status["at-limit"],
        status["open"],
        sum(e.optimal for e in entries),
        len(other),
        sum(paper_width(e.M, e.N, e.L) == e.lower for e in other),
        round(eczcs.fill(entries), 3),
        len(searched),
        sum(len(e.upper.methods) > 1 for e in searched),
    ]
    section = (
        (ROOT / "docs/results/coverage.md").read_text(encoding="utf-8").split("## Coverage")[1]
    )
    figures = re.findall(r"\| ([\d,.]+) \|\n", section.split("\n## ")[0])
    assert [float(figure.replace(",", "")) for figure in figures] == expected


def test_one_kernel_improves_every_cell_that_it_reaches():
    reached = [(2, 2, 24), (1, 2, 24), (2, 2, 48), (4, 2, 48), (2, 4, 24)]
    before = [Knowledge(atlas=False).entry(*cell).lower for cell in reached]
    eczcs.add_families([PAPER_ZCCS], "mine")
    after = [Knowledge("mine", atlas=False).entry(*cell).lower for cell in reached]
    assert all(Z >= 9 for Z in after)
    assert sum(new > old for new, old in zip(after, before, strict=True)) >= 3


def test_one_refutation_bounds_every_cell_that_it_reaches():
    eczcs.decide(2, 2, 18, 8, engine="sat", catalog="mine", jobs=1)
    knowledge = Knowledge("mine", atlas=False)
    assert [knowledge.entry(M, 2, 18).upper.Z for M in (1, 2)] == [7, 7]
    assert "mate" in knowledge.entry(1, 2, 18).upper.reason


def test_small_integer_types_do_not_overflow():
    assert eczcs.best(*np.array([1, 8, 33], np.uint8)).fields() == eczcs.best(1, 8, 33).fields()
