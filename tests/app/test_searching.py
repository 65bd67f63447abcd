import sys
from pathlib import Path

import dratify
import pytest

import eczcs
from eczcs.catalog.known import knowledge
from eczcs.core import oracle
from eczcs.search import portfolio
from eczcs.search.exhaustive import engine as exhaustive
from eczcs.search.problem import Verdict
from eczcs.search.sat import complete, proof
from eczcs.surveying import rounds

from support import PAPER_24, WIDEST_PAIR


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["sat", "exhaustive", "auto"])
@pytest.mark.parametrize("L", range(2, 28, 2))
def test_widest_pairs(engine, L):
    result = eczcs.widest(1, 2, L, engine=engine, fresh=True, jobs=1)
    assert result.lower == result.upper.Z == oracle.width(result.family) == WIDEST_PAIR[L]


@pytest.mark.slow
@pytest.mark.parametrize("problem", [(4, 2, 12, 3), (4, 4, 6, 3)])
def test_sat_finds_optimal_families(problem):
    answer = eczcs.decide(*problem, engine="sat", fresh=True, jobs=1)
    assert answer.status == "found"
    assert eczcs.verify(answer.family).optimal


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        ((1, 3, 8, 1), "N is odd"),
        ((1, 2, 7, 1), "4 does not divide"),
        ((1, 2, 40, 21), "tail lemma"),
        ((8, 2, 40, 6), "head lemma"),
        ((8, 8, 1, 1), "Theorem 1"),
        ((1, 8, 4, 5), "by definition"),
    ],
)
def test_proved_limits_answer_without_any_time(problem, words):
    answer = eczcs.decide(*problem, engine="sat", time_limit=0)
    assert (answer.status, answer.evidence) == ("impossible", "theorem")
    assert words in answer.reason


def test_the_binary_limit_refutes_nothing_where_it_is_open():
    assert eczcs.decide(8, 8, 30, 16, fresh=True, time_limit=0.3, jobs=1).status == "unknown"
    assert eczcs.decide(4, 4, 11, 6, fresh=True, jobs=1).evidence == "search"


def test_a_wrong_model_is_never_reported(monkeypatch):
    def lie(problem, run):
        yield Verdict(PAPER_24, "a faulty engine")

    monkeypatch.setattr(portfolio, "shares", lambda *_: {lie: 1})
    with pytest.raises(eczcs.VerificationError, match="should have width 10"):
        eczcs.decide(2, 2, 24, 10, engine="sat")


def test_results_are_stored_and_used_unless_fresh(monkeypatch):
    first = eczcs.decide(1, 2, 66, 9, engine="local", catalog="mine", jobs=1)
    assert eczcs.best(1, 2, 66, catalog="mine").lower >= first.Z >= 9
    assert eczcs.check_catalog("mine").faults == []
    monkeypatch.setattr(portfolio, "shares", lambda *_: {})
    assert eczcs.decide(1, 2, 18, 8).status == "impossible"
    assert eczcs.decide(1, 2, 18, 8, fresh=True).status == "unknown"


@pytest.mark.slow
def test_a_search_that_is_cut_short_keeps_its_best():
    result = eczcs.widest(3, 6, 38, engine="local", catalog="mine", time_limit=4, jobs=1)
    assert not result.settled
    assert "time limit" in result.reason
    assert eczcs.best(3, 6, 38, catalog="mine").lower >= result.lower
    assert result.family is None or oracle.holds(result.family, result.lower)


def test_count_gives_families_and_classes():
    counts = [eczcs.count(1, 2, 12, 5, engine=e, jobs=1) for e in ("auto", "sat", "exhaustive")]
    assert {(c.status, c.families, c.classes) for c in counts} == {("found", 192, 8)}
    assert eczcs.count(1, 2, 18, 8, jobs=1).families == 0
    assert eczcs.count(2, 6, 30, 2, time_limit=0.2, jobs=1).families is None


@pytest.mark.slow
@pytest.mark.parametrize("problem", [(1, 2, 18, 8), (1, 4, 5, 5), (3, 6, 2, 1)])
def test_an_outside_checker_accepts_the_proof(problem, tmp_path):
    answer = eczcs.decide(*problem, dimacs="f.cnf", proof="f.drat", catalog="mine")
    formula = dratify.parse_dimacs((tmp_path / "f.cnf").read_text())
    assert (answer.status, answer.evidence) == ("impossible", "proof")
    assert dratify.check_proof(formula, (tmp_path / "f.drat").read_text()).ok
    assert eczcs.check_catalog("mine").faults == []


def test_an_empty_proof_is_rejected(tmp_path):
    eczcs.decide(1, 2, 18, 8, dimacs="f.cnf")
    with pytest.raises(eczcs.VerificationError, match="rejects"):
        proof.accepted((tmp_path / "f.cnf").read_text(), "0\n")


def test_an_unchecked_proof_counts_as_a_search(monkeypatch):
    monkeypatch.setitem(sys.modules, "dratify", None)
    assert eczcs.decide(1, 2, 18, 8, proof="f.drat").evidence == "search"


def test_the_formula_decodes_to_a_family(tmp_path):
    from pysat.formula import CNF
    from pysat.solvers import Solver

    assert eczcs.decide(2, 2, 12, 5, dimacs="f.cnf", proof="f.drat").status == "found"
    assert not (tmp_path / "f.drat").exists()
    formula = CNF(from_file="f.cnf")
    with Solver(name=complete.SOLVER, bootstrap_with=formula.clauses) as solver:
        assert solver.solve()
        model = set(solver.get_model())
    rows = [line.split(":")[1].split() for line in formula.comments if line.startswith("c set")]
    bits = [[int(int(literal) in model) for literal in row] for row in rows]
    assert oracle.holds(eczcs.Family([bits[:2], bits[2:]]), 5)


def test_a_theorem_answers_before_anything_is_built_or_written(tmp_path):
    assert eczcs.decide(60, 60, 540, 600, catalog="mine").evidence == "theorem"
    assert not any(tmp_path.iterdir())


def test_a_formula_that_is_too_large_to_write_is_no_success():
    answer = eczcs.decide(2, 2, 3000, 1501, dimacs="f.cnf")
    assert (answer.status, "terms" in answer.reason) == ("unknown", True)


def test_a_survey_leaves_the_saved_units_of_another(monkeypatch):
    def interrupted(problem, run):
        if run.journal:
            run.journal.save("job", 0, None)
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(exhaustive, "decide", interrupted)
        patch.setattr(rounds, "_SHARED_SECONDS", 0)
        patch.setattr(knowledge, "atlas_facts", dict)
        with pytest.raises(KeyboardInterrupt):
            eczcs.survey([1], [2], [18], catalog="mine", jobs=1)
    eczcs.survey([1], [2], [4], catalog="mine", jobs=1)
    assert len(list(Path("mine/work").rglob("*.log"))) == 1


def test_a_quick_exhaustive_search_does_not_wait_for_ingredients():
    assert eczcs.Planner().wanted(2, 2, 48, 23)
    for seed in range(3):
        answer = eczcs.decide(2, 2, 48, 23, fresh=True, jobs=1, seed=seed)
        assert answer.reason == "found by exhaustive search"
