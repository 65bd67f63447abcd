"""Quaternary equations, lemmas and engines, against brute force and the plain verifier."""

import numpy as np
import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

from eczcs.core import oracle
from eczcs.core.cell import Cell
from eczcs.core.errors import InputError, UnfinishedError
from eczcs.core.family import Family
from eczcs.core.symmetry import images
from eczcs.core.work import Run
from eczcs.core.work.deadline import Deadline
from eczcs.core.zones import measure
from eczcs.search import portfolio
from eczcs.search.engine import Gap
from eczcs.search.engines import ENGINES
from eczcs.search.equations.literals import (
    ContradictionError,
    entries_of,
    literals_of,
    substitute,
    unknowns,
)
from eczcs.search.equations.system import reduced, simplified
from eczcs.search.equations.templates import random_template
from eczcs.search.problem import Problem
from eczcs.search.sat import breaking, complete, cubes, proof
from eczcs.search.sat.cnf import Formula
from eczcs.search.sat.rowsums import add_row_sums

from support import QUATERNARY_PAIRS, brute_force, class_count


def all_signs(variables):
    return 1 - 2 * (np.arange(2**variables)[:, None] >> np.arange(variables) & 1)


def families_of(entries, signs):
    """The exponents of the entries (1 - i)(x + iy)/2, for each row of signs."""
    literals = literals_of(entries)
    values = entries_of(signs[:, np.abs(literals) - 1] * np.sign(literals), 4) * (1 - 1j) / 2
    return (np.rint(np.angle(values) / (np.pi / 2)) % 4).astype(np.int16)


def fitting(entries):
    return families_of(entries, all_signs(np.abs(literals_of(entries)).max()))


def solutions(system):
    signs = all_signs(system.variables)
    terms = system.weight * signs[:, system.first - 1] * signs[:, system.second - 1]
    totals = terms @ (system.owner[:, None] == np.arange(len(system.constant)))
    return [system.family(row).exponents for row in signs[(totals == -system.constant).all(axis=1)]]


def as_set(batch):
    return {family.tobytes() for family in batch}


def verdict(engine, problem, **options):
    return portfolio.first_verdict(engine, [problem], Run(**options))[1]


@pytest.mark.parametrize("problem", [(1, 2, 3, 1), (1, 2, 1, 1), (2, 2, 2, 1), (1, 4, 2, 2)])
def test_the_equations_and_their_parities_hold_for_exactly_the_families(problem):
    system = reduced(Problem(*problem, 4), unknowns(*problem[:3], q=4))
    families = brute_force(*problem, 4)
    assert as_set(solutions(system)) == as_set(families) != set()
    rows = [*system.parity_rows(), *system.parities.values()]
    assert any(rows)
    for family in families.reshape(len(families), -1):
        minus = np.column_stack([(family == 1) | (family == 2), family >= 2]).ravel()
        bits = sum(int(bit) << v for v, bit in enumerate(minus, 1)) | 1
        assert all((row & bits).bit_count() % 2 == 0 for row in rows)


@pytest.mark.slow
@pytest.mark.parametrize(
    "problem", [(2, 2, 6, 3), (2, 2, 5, 1), (2, 4, 4, 3), (4, 4, 2, 1), (1, 6, 2, 1)]
)
def test_a_template_keeps_exactly_the_families_that_fit_it(problem):
    problem, rng, solvable = Problem(*problem, 4), np.random.default_rng(1), 0
    for _ in range(50):
        try:
            entries = random_template(problem, rng).entries
        except ContradictionError:
            continue
        if np.abs(literals_of(entries)).max() > 12:
            continue
        batch = fitting(entries)
        expected = as_set(batch[measure(batch, 4).width >= problem.Z])
        try:
            assert as_set(solutions(simplified(problem, entries, Deadline()))) == expected
        except ContradictionError:
            assert not expected
        solvable += bool(expected)
    assert solvable


@pytest.mark.parametrize("problem", [(2, 2, 9, 3), (2, 4, 8, 3), (2, 6, 6, 2)])
def test_quaternary_mates_are_orthogonal_at_every_shift(problem):
    rng, checked = np.random.default_rng(0), 0
    for _ in range(40):
        try:
            name, entries, _ = random_template(Problem(*problem, 4), rng)
        except ContradictionError:
            continue
        if name.endswith("mates") and "symmetry" not in name:
            signs = rng.choice([1, -1], (1, np.abs(literals_of(entries)).max()))
            family = Family(families_of(entries, signs)[0], 4)
            shifts = range(1 - family.L, family.L)
            assert all(oracle.vanishes(oracle.terms(family, 0, 1, u, 0), 4) for u in shifts), name
            checked += 1
    assert checked


@pytest.mark.parametrize("problem", [(1, 2, 3, 1), (1, 2, 4, 1), (1, 2, 4, 2), (2, 2, 3, 1)])
def test_the_tail_lemma_loses_only_the_other_orientation(problem):
    families = brute_force(*problem, 4)
    normal = as_set(families[(families[:, :, 0, 0] == 0).all(axis=1)])
    kept = normal & as_set(fitting(breaking.normal_entries(Problem(*problem, 4))))
    assert 2 * len(kept) == len(normal) > 0


@pytest.mark.parametrize("shape", [(2, 4, 3), (1, 2, 1), (2, 3, 2)])
def test_the_moves_of_the_symmetry_breaking_are_the_symmetries(shape):
    entries = unknowns(*shape, q=4)
    signs = np.random.default_rng(0).choice([1, -1], (1, 2 * entries.size))
    moved = [move.apply(entries) for move in breaking._moves(Problem(*shape, shape[2], 4))]
    for ours, image in zip(moved, images(families_of(entries, signs)[0], 4), strict=True):
        turn = (families_of(ours, signs)[0] - image) % 4
        assert (turn == turn[0, 0, 0]).all()


@pytest.mark.parametrize("problem", [(1, 2, 4, 1), (1, 2, 3, 1)])
def test_cubes_share_out_the_families_and_leave_none_out(problem):
    problem = Problem(*problem, 4)
    entries, by = breaking.normal_entries(problem), cubes.splitters(problem)
    parts = [fitting(substitute(entries, cube)) for cube in cubes.split((), by[: problem.L - 2])]
    assert sorted(one.tobytes() for part in parts for one in part) == sorted(
        as_set(fitting(entries))
    )


@pytest.mark.parametrize(("N", "L"), [(2, 3), (3, 2)])
def test_row_sums_pass_exactly_the_sums_of_squares(N, L):
    entries, signs, formula = unknowns(1, N, L, q=4), all_signs(2 * N * L), Formula(2 * N * L)
    add_row_sums(formula, Problem(1, N, L, L // 2, 4), entries)
    batch = families_of(entries, signs)
    sums = [(1j ** (batch[:, 0] + slope * np.arange(L))).sum(axis=2) for slope in range(4)]
    expected = np.isclose((np.abs(sums) ** 2).sum(axis=2), N * L).all(axis=0)
    with Solver(bootstrap_with=formula.clauses) as solver:
        rows = (-signs * np.arange(1, 2 * N * L + 1)).tolist()
        assert [solver.solve(assumptions=row) for row in rows] == expected.tolist()
    assert expected[measure(batch, 4).width >= L // 2].all()


SMALL = [
    *((1, 2, L, Z) for L in (1, 2, 3, 4) for Z in range(1, L + 1)),
    (2, 2, 2, 1), (2, 2, 2, 2), (2, 2, 3, 1), (3, 2, 3, 1), (2, 2, 4, 2), (3, 2, 4, 2),
    (1, 4, 1, 1), (2, 4, 1, 1), (3, 4, 1, 1), (1, 4, 2, 2), (1, 6, 1, 1), (1, 3, 2, 1),
]  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize("problem", SMALL, ids=str)
def test_sat_counts_what_brute_force_lists(problem):
    # Counting whole classes from what the symmetry breaking leaves shows that it loses none.
    families = brute_force(*problem, 4)
    assert complete.count(Problem(*problem, 4), Run()) == (len(families), class_count(families, 4))


@pytest.mark.parametrize(
    "L", [pytest.param(L, marks=[pytest.mark.slow] * (L in (5, 7, 9))) for L in QUATERNARY_PAIRS]
)
def test_sat_counts_the_widest_pairs_and_refutes_wider_ones(L):
    Z, families = QUATERNARY_PAIRS[L]
    assert complete.count(Problem(1, 2, L, Z, 4), Run()).families == families
    if L % 2:
        assert "no quaternary" in verdict("sat", Problem(1, 2, L, Z + 1, 4)).reason


@pytest.mark.parametrize("problem", [(2, 2, 8, 4), (1, 4, 3, 3), (4, 2, 4, 1)], ids=str)
@pytest.mark.slow
def test_sat_counts_as_the_exhaustive_engine_does(problem):
    ours, theirs = (
        portfolio.tally(name, Problem(*problem, 4), Run()) for name in ("sat", "exhaustive")
    )
    assert ours[1] == theirs[1]


@pytest.mark.parametrize("engine", ["local", "structured"])
@pytest.mark.parametrize("problem", [(2, 2, 6, 3), (1, 2, 9, 3), (4, 4, 6, 3)], ids=str)
def test_finders_find_and_a_seed_fixes_what(engine, problem):
    found = verdict(engine, Problem(*problem, 4), seed=5)
    assert found.family.q == 4
    assert oracle.holds(found.family, problem[3])
    assert verdict(engine, Problem(*problem, 4), seed=5) == found


@pytest.mark.parametrize("K", [11, 13])
def test_local_search_finds_the_golay_pairs_of_odd_length(K):
    assert oracle.width(verdict("local", Problem(1, 2, 2 * K, K, 4)).family) == K


@pytest.mark.parametrize("problem", [(4, 4, 4, 3), (4, 4, 12, 9), (2, 4, 14, 10), (8, 8, 8, 6)])
def test_quarters_reach_three_quarters_of_the_length(problem):
    assert oracle.holds(verdict("local", Problem(*problem, 4)).family, problem[3])


def test_a_survey_tries_the_widths_at_which_the_frames_end():
    def widths(q):
        gap = Gap(Cell(q, 4, 4, 28), lower=9, upper=20 if q == 2 else 24, seed=0, attempts={})
        return [task.attempt.problem for task in ENGINES["local"].tasks(gap)]

    assert widths(2) == [Problem(4, 4, 28, Z) for Z in (10, 14)]
    assert widths(4) == [Problem(4, 4, 28, Z, 4) for Z in (10, 14, 21)]


def test_a_model_of_the_dimacs_file_is_a_family_as_its_header_says():
    text = proof.dimacs(proof.encoding(Problem(2, 2, 6, 3, 4), Deadline()))
    assert "eczcs search 2 2 6 3 --q 4 --dimacs" in text
    assert "the signs ++, -+, --, +- are 1, i, -1, -i" in text
    with Solver(bootstrap_with=CNF(from_string=text).clauses) as solver:
        assert solver.solve()
        true = set(solver.get_model())
    rows = [line.split(":")[1].split() for line in text.splitlines() if line.startswith("c set")]
    signs = "".join("+-"[int(literal) in true] for row in rows for literal in row)
    exponents = [["++", "-+", "--", "+-"].index(signs[k : k + 2]) for k in range(0, len(signs), 2)]
    assert oracle.holds(Family(np.reshape(exponents, (2, 2, 6)), 4), 3)


def test_a_refutation_has_a_proof_that_the_checker_accepts():
    pytest.importorskip("dratify")
    encoded = proof.encoding(Problem(1, 2, 7, 3, 4), Deadline())
    refutation, drat = proof.solve(encoded, Deadline())
    assert refutation.family is None
    assert proof.accepted(proof.dimacs(encoded), drat)


@pytest.mark.parametrize("engine", portfolio.NAMES)
@pytest.mark.parametrize("q", [3, 6, 8])
def test_no_engine_takes_another_alphabet(engine, q):
    problem, words = Problem(1, 2, 4, 1, q), f"over q = {q}, only over q = 2 and q = 4"
    with pytest.raises(UnfinishedError, match=f"search families {words}"):
        verdict(engine, problem)
    if engine in portfolio.COUNTING:
        with pytest.raises(UnfinishedError, match=f"count families {words}"):
            portfolio.tally(engine, problem, Run())
    else:
        with pytest.raises(InputError, match="for a count must be"):
            portfolio.tally(engine, problem, Run())


def test_there_is_no_formula_for_another_alphabet():
    with pytest.raises(UnfinishedError, match="not for q = 6"):
        proof.encoding(Problem(1, 2, 4, 1, 6), Deadline())


def test_only_finders_get_a_problem_with_an_ingredient():
    problem = Problem(1, 4, 7, 3, 2, "base sequences")
    finders = {one.method for one in ENGINES.values() if one.finder}
    assert set(portfolio.shares("auto", problem)) == finders
    assert set(portfolio.shares("sat", problem)) == {ENGINES["structured"].method}
    assert oracle.holds(verdict("sat", problem).family, 3)
    with pytest.raises(UnfinishedError, match="in the form of base sequences"):
        verdict("exhaustive", problem)
    with pytest.raises(UnfinishedError, match="in the form of base sequences"):
        portfolio.tally("auto", problem, Run())
