"""`--kind` on the commands, and what a search for a related kind leaves in a catalogue."""

import json
from pathlib import Path

import numpy as np
import pytest

import eczcs
from eczcs.catalog.known.knowledge import Knowledge
from eczcs.catalog.known.verdicts import FalseRefutationError
from eczcs.catalog.store.folder import Catalog
from eczcs.catalog.store.records import Facts
from eczcs.cli import status_of
from eczcs.core import oracle
from eczcs.core.bounds import Bound
from eczcs.core.cell import Cell
from eczcs.core.errors import InputError
from eczcs.core.family import Family
from eczcs.core.verify import verify_all
from eczcs.search import portfolio
from eczcs.search.problem import Verdict

from support import KIND_CELLS, PAPER_ZCCS, RELATED, contents, every_family, widest_as

pytestmark = pytest.mark.usefixtures("small_atlas")
MINE = {"catalog": "mine", "jobs": 1}


@pytest.fixture
def run(capsys):
    def run(command, status=0):
        assert status_of(command.split()) == status
        captured = capsys.readouterr()
        return captured.err if status == 2 else captured.out

    return run


@pytest.mark.parametrize(
    ("kind", "cell", "Z", "upper"),
    [
        ("zccs", "4 2 32", 16, 16),
        ("zccs", "2 2 24", 20, 22),
        ("szccs", "2 2 24", 11, 11),
        ("szccs", "8 2 32", 7, 7),
        ("mocs", "4 4 8", 8, 8),
        ("zcz", "32 1 768", 13, 23),
    ],
)
def test_show_gives_the_papers_rivals(run, kind, cell, Z, upper):
    shown = json.loads(run(f"show {cell} --kind {kind} --json"))
    assert (shown["kind"], shown["Z"], shown["lower"], shown["upper"]) == (kind, Z, Z, upper)
    assert (shown["conjectured"], shown["published"], shown["series"]) == (None, None, [])
    if shown["L"] < 100:
        assert oracle.width(Family.from_sets(shown["sets"]), kind) == Z


@pytest.mark.parametrize("kind", RELATED)
def test_small_cells_lie_between_their_bounds(kind):
    knowledge, reached = Knowledge(), []
    for M, N, L, q in (cell for cell in KIND_CELLS[::3] if kind != "zcz" or cell[1] == 1):
        entry, truth = knowledge.entry(M, N, L, q, kind), widest_as(kind, M, N, L, q)
        assert entry.lower <= truth <= entry.upper.Z
        assert entry.lower == (oracle.width(entry.family, kind) if entry.family else 0)
        reached.append(entry.lower == truth)
    assert np.mean(reached) > 0.8


@pytest.mark.parametrize(
    "command",
    [
        *(f"show 4 2 8 --format {style}" for style in ("text", "latex", "markdown", "matlab")),
        *(f"table --M 2,4 --N 2 --L 6..8 --format {style}" for style in ("text", "grid", "latex")),
        "table --M 2,4 --N 2 --L 6..8 --format latex-grid",
        "table --M 2,4 --N 2 --L 6..8 --format markdown",
        "table --M 2,4 --N 2 --L 6..8 --format matlab",
        "shortest 4 2 4",
        "show 2 2 12 --no-sequences",
        "compare zccs.txt",
    ],
)
def test_no_words_of_an_eczcs_are_said_of_a_zccs(run, command):
    Path("zccs.txt").write_text(str(PAPER_ZCCS))
    text = run(f"{command} --kind zccs")
    assert "ZCCS" in text
    assert [
        word
        for word in ("E-CZCS", "Theorem 1", "Theorem~1", "2M", "CZC", "ublished")
        if word in text
    ] == []


def test_without_a_kind_json_names_none(run):
    assert "kind" not in json.loads(run("show 2 2 12 --json"))
    assert run("show 2 2 12 --kind eczcs") == run("show 2 2 12")


def test_table(run):
    rows = [json.loads(line) for line in run("table --M 2 --L 8,16 --kind zcz --json").splitlines()]
    assert [(row["kind"], row["N"], row["lower"]) for row in rows] == [("zcz", 1, 2), ("zcz", 1, 4)]
    cccs = eczcs.table([2], [2], range(1, 21), kind="ccc", optimal=True)
    assert [entry.L for entry in cccs] == [1, 2, 4, 8, 10, 16, 20]
    assert run("table --M 2 --N 2 --L 8 --kind ccc --format csv").split()[-1].endswith(",mocs")


def test_a_low_pmepr_keeps_the_kinds_width():
    plain, low = (eczcs.best(4, 2, 8, kind="zccs", low_pmepr=low) for low in (False, True))
    assert oracle.width(low.family, "zccs") == plain.lower == 4
    assert low.pmepr <= plain.pmepr
    assert low.pmepr_search.tried > 1


def test_shortest():
    for kind, M, N, Z, L in [("zccs", 4, 2, 4, 8), ("szccs", 2, 2, 2, 2), ("ccc", 2, 2, 5, 8)]:
        answer = eczcs.shortest(M, N, Z, kind=kind)
        assert (answer.L, answer.not_ruled_out) == (L, [])
    assert eczcs.shortest(1, 3, 2, kind="zccs").L == 3
    answer = eczcs.shortest(2, 1, 4, kind="zcz")
    assert (answer.L, answer.not_ruled_out) == (16, [12])
    for kind, *numbers in [("mocs", 3, 2, 1), ("zccs", 1, 3, 3), ("szccs", 1, 3, 2)]:
        assert eczcs.shortest(*numbers, kind=kind).status == "impossible"


def test_compare():
    result = eczcs.compare(PAPER_ZCCS, kind="zccs")
    assert (result.Z, result.verdict, result.fields()["kind"]) == (10, "equal", "zccs")
    assert eczcs.compare(eczcs.best(4, 2, 8, kind="zccs"), kind="zccs").equivalent
    lines = eczcs.compare(["+++-++-+", "+-+++---"], kind="zcz")
    assert (lines.family.shape, lines.Z) == ((2, 1, 8), oracle.width(lines.family, "zcz"))


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("show 2 2 8 --kind zcz", "N must be 1, not 2"),
        ("table --N 1,2 --kind zcz", "N must be 1, not 2"),
        ("shortest 2 2 8 --kind zcz", "N must be 1"),
        ("search 2 2 8 --kind zcz", "N must be 1"),
        ("search 1 1 8 1 --kind zcz --count", "not counted"),
        ("search 1 2 8 4 --kind zccs --count --list", "only the classes of E-CZCSs"),
        ("show 2 2 8 --kind golay", "'golay' is not one of"),
    ],
)
def test_bad_input(run, command, cause):
    assert cause in run(command, 2)


def test_entries_of_a_kind_do_not_pass_for_eczcss():
    zccs = eczcs.best(2, 2, 8, kind="zccs")
    with pytest.raises(InputError, match="one kind"):
        eczcs.format_table([zccs, eczcs.best(2, 2, 8)])
    with pytest.raises(InputError, match="for E-CZCSs"):
        eczcs.write_bundle("bundle", [zccs])


def test_a_bad_kind_in_python():
    with pytest.raises(InputError, match="the kind must be one of"):
        eczcs.best(2, 2, 8, kind=None)


def test_a_find_serves_as_a_kernel():
    def widths():
        cells = [(2, 2, 9, "zccs"), (2, 2, 18, "eczcs"), (1, 1, 8, "zcz")]
        return [Knowledge("mine", atlas=False).entry(M, N, L, 2, k).lower for M, N, L, k in cells]

    before = widths()
    assert eczcs.decide(1, 2, 9, 5, kind="zccs", engine="sat", **MINE).Z == 5
    eczcs.add_families(Family.from_sets([["++++++-+"]]), "mine")  # it must not hide the next
    assert eczcs.decide(1, 1, 8, 3, kind="zcz", engine="sat", **MINE).Z == 3
    assert widths() == [5, max(before[1], 4), 3]
    assert (before[0], before[2]) < (5, 3)
    assert not eczcs.check_catalog("mine").faults


def test_a_refutation_stays_with_its_kind():
    def uppers(catalog):
        known = Knowledge(catalog)
        return {
            (M, q, kind): known.upper(Cell(q, M, 2, 6), kind).Z
            for M in (2, 3, 4)
            for q in (2, 4)
            for kind in ("eczcs", "zccs", "szccs")
        }

    assert eczcs.decide(3, 2, 6, 3, kind="zccs", engine="sat", **MINE).status == "impossible"
    before, after = uppers(None), uppers("mine")
    changed = {key: Z for key, Z in after.items() if before[key] != Z}
    assert changed == {(3, 2, "zccs"): 2, (4, 2, "zccs"): 2, (3, 2, "szccs"): 1, (4, 2, "szccs"): 1}
    assert Knowledge("mine").stored_cells() == []
    assert Knowledge("mine").searched(Cell(2, 3, 2, 6), "zccs")

    # An older version reads catalog.json, q*.json and q*/*.json, and no file of format 3.
    formats = {name: json.loads(data)["format"] for name, data in contents("mine").items()}
    assert formats == {"catalog.json": 2, "kinds/q2-M3-N2-L6.json": 3}


@pytest.mark.slow
def test_a_refutation_is_exported_merged_and_rerun():
    def upper(catalog):
        bound = eczcs.best(3, 2, 6, kind="zccs", catalog=catalog).upper
        return bound.Z, bound.confirmed

    eczcs.decide(3, 2, 6, 3, kind="zccs", engine="sat", **MINE)
    eczcs.export_catalog("all.json", "mine")
    eczcs.merge_catalog("all.json", "theirs")
    eczcs.merge_catalog("mine", "trusting", trust=True)
    assert (upper("theirs"), upper("trusting")) == ((2, False), (2, True))
    for engine in ("referee", "exhaustive"):
        rerun = eczcs.rerun_refutations("theirs", engine=engine, jobs=1)
        assert (len(rerun.declined), rerun.unfinished, rerun.confirmed) == (1, [], 0)
    assert upper("theirs") == (2, False)
    assert eczcs.rerun_refutations("theirs", jobs=1).confirmed == 1
    assert upper("theirs") == (2, True)


def test_a_false_bound_is_left_out_reported_and_removed(run):
    cell, false = Cell(2, 2, 2, 8), Bound(3, "search", "a mistake")
    Catalog("mine").put(Facts(cell, upper=false, kind="zccs"))
    assert eczcs.best(2, 2, 8, kind="ccc", catalog="mine").lower == 8
    (fault,) = eczcs.check_catalog("mine").faults
    assert "(2,2,8) of ZCCSs has the upper bound 3" in fault
    assert "removed the false upper bound 3" in run("catalog check --mend --catalog mine")
    assert not Catalog("mine").head(cell).related["zccs"].searches


def test_a_false_refutation_is_not_stored(monkeypatch):
    def wrong(engine, problems, run, weights):
        return problems[0], Verdict(None, "none", {"engine": "sat"})

    monkeypatch.setattr(portfolio, "first_verdict", wrong)
    with pytest.raises(FalseRefutationError, match="of ZCCSs"):
        eczcs.decide(2, 2, 8, 8, kind="zccs", engine="sat", **MINE)
    assert set(contents("mine")) == {"catalog.json"}


def test_facts_of_two_kinds_do_not_join():
    with pytest.raises(ValueError, match="do not join"):
        Facts(Cell(2, 2, 2, 8)).joined(Facts(Cell(2, 2, 2, 8), kind="zccs"))


@pytest.mark.slow
def test_search_prints_its_kind(run):
    assert run("search 2 1 12 --kind zcz --jobs 1").startswith("# Binary (2,12,2)-ZCZ set\n")
    assert json.loads(run("search 2 2 6 --kind ccc --json"))["kind"] == "mocs"
    assert "cannot search ZCCSs" in run("search 1 2 9 5 --kind zccs --engine exhaustive", 3)


def test_verify_says_when_c2_holds_on_one_side_only(run):
    def one_sided(family, Z):
        sums = (oracle.terms(family, 0, 0, u, 1) for u in range(family.L - Z, family.L))
        return oracle.holds(family, Z, "szccs") and all(oracle.vanishes(one, 2) for one in sums)

    reports = verify_all(map(Family, every_family(1, 4, 3)[0][::7]))
    for report in reports:
        widest = max(Z for Z in range(4) if not Z or one_sided(report.family, Z))
        assert report.one_sided == (widest if widest > report.Z else None)
    wider, plain = (next(r for r in reports if bool(r.one_sided) == want) for want in (True, False))
    Path("wider.txt").write_text(str(wider.family))
    Path("plain.txt").write_text(str(plain.family))
    assert "(C2) holds for u ≥ 0 only" in run("verify wider.txt")
    assert json.loads(run("verify wider.txt --json"))["one_sided"] == wider.one_sided
    assert "u ≥ 0" not in run("verify plain.txt")
