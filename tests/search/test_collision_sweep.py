"""The sweep: its lists against brute force, and the search as a whole."""

import errno
from collections import Counter
from functools import cache
from itertools import combinations, islice, product
from pathlib import Path

import numpy as np
import pytest

from eczcs.catalog.store.journal import FileJournal
from eczcs.core import oracle
from eczcs.core.compiled import compiled
from eczcs.core.errors import InputError, OutOfTimeError
from eczcs.core.work import Run, running
from eczcs.core.work.deadline import Deadline
from eczcs.search import portfolio
from eczcs.search.collision import lanes
from eczcs.search.collision.choice import Choice
from eczcs.search.collision.engine import method
from eczcs.search.collision.sides import two_sides
from eczcs.search.collision.sweep import layers, listing, matching, ranking, sweep, totals, tree
from eczcs.search.collision.sweep.classes import classes
from eczcs.search.problem import Problem


def base(n):
    return Problem(1, 4, 2 * n + 1, n, ingredient="base sequences")


def turyn(n):
    return Problem(1, 4, 3 * n - 1, 2 * n - 1, ingredient="Turyn-type sequences")


def chosen(problem):
    return Choice(problem).next(np.random.default_rng(0), Deadline())[0]


@cache
def layers_of(problem):
    system = layers.untwinned(problem, chosen(problem).system)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(layers, "_LEAST_LAYERS", 1)
        return layers.layers(system, two_sides(system, np.random.default_rng(0)))


def some_classes(plan, count):
    return list(islice(classes(plan, np.random.default_rng(0)), count))


def keys_of(made, one):
    return [key for keys in listing.Listing(made, one).keys(Deadline()) for key in keys.tolist()]


def vectors(plan, side, signs):
    """By plain arithmetic: a row of sums, in the layers' order, for each row of signs."""
    system, x = plan.system, np.zeros((plan.system.variables + 1, len(signs)), np.int8)
    x[plan.variables(side)] = np.transpose(signs)
    sums = system.per_equation(system.weight[:, None] * x[system.first] * x[system.second]).T
    return (-sums - system.constant if side else sums)[:, plan.order] - plan.centre


def is_in(one, rows):
    return np.all([np.isin(rows[:, e], some) for e, some in enumerate(one.values)], axis=0)


@pytest.mark.parametrize(
    "problem",
    [base(6), base(7), turyn(8), Problem(1, 4, 14, 8, ingredient="Turyn-type sequences")],
    ids=str,
)
def test_without_pruning_it_lists_exactly_the_points_of_a_class(problem, monkeypatch):
    monkeypatch.setattr(tree, "PRUNED", 0)
    monkeypatch.setattr(totals, "CHECKED", 0)
    plan, matches = layers_of(problem), 0
    trees = [tree.tree(plan, side) for side in (0, 1)]
    every = [
        vectors(plan, side, list(product([1, -1], repeat=len(plan.variables(side)))))
        for side in (0, 1)
    ]
    for one in some_classes(plan, 8):
        turned = plan.turned if one.alternating else 1
        keys = [keys_of(made, one) for made in trees]
        rows = [[max(tuple(v), tuple(v * turned)) for v in own[is_in(one, own)]] for own in every]
        assert list(map(len, keys)) == list(map(len, rows))
        assert [len(set(own)) for own in keys] == [len(set(own)) for own in rows]
        assert len(set(keys[0]) & set(keys[1])) == len(set(rows[0]) & set(rows[1]))
        matches += len(set(keys[0]) & set(keys[1]))
    assert matches


@pytest.mark.parametrize("problem", [base(18), base(19), turyn(18)], ids=str)
def test_dropping_nodes_with_equal_sums_saves_most_points_and_loses_few(problem, monkeypatch):
    monkeypatch.setattr(tree, "PRUNED", 0)
    plan = layers_of(problem)
    (one,) = some_classes(plan, 1)
    fewer = keys_of(tree.tree(plan, 1), one)
    monkeypatch.setattr(tree, "_DISTINCT", ())
    every = keys_of(tree.tree(plan, 1), one)
    assert set(fewer) <= set(every)
    assert len(set(fewer)) > 0.8 * len(set(every))
    assert len(fewer) < len(every) / 16


@pytest.mark.parametrize("problem", [base(6), base(7), turyn(8)], ids=str)
def test_the_totals_that_can_match_are_those_of_brute_force(problem):
    plan = layers_of(problem)
    signs = [np.array([*product([1, -1], repeat=len(plan.variables(side)))]) for side in (0, 1)]
    for side, (kind, weights) in product((0, 1), enumerate((plan.turned**2, plan.turned))):
        own, other = (vectors(plan, one, signs[one]) @ weights for one in (side, 1 - side))
        flags = totals.matching_totals(plan, side)[:, kind]
        assert flags[: -totals.CHECKED].all()
        for layer in range(plan.depth - totals.CHECKED, plan.depth):
            chosen = np.arange(signs[side].shape[1]) < sum(
                map(len, plan.unknowns[side][: layer + 1])
            )
            so_far = vectors(plan, side, signs[side] * chosen) @ weights
            can_match = flags[layer, so_far[np.isin(own, other)] % 256]
            assert set(np.flatnonzero(flags[layer])) <= set(so_far[np.isin(own, other)] % 256)
            assert can_match.mean() > 0.99
        assert not flags[-1, own % 256].all()


@pytest.mark.parametrize("problem", [base(18), base(21), turyn(14)], ids=str)
def test_checking_the_totals_saves_half_of_the_points_and_keeps_the_matches(problem, monkeypatch):
    def lists():
        trees = [tree.tree(plan, side) for side in (0, 1)]
        return [[set(keys_of(made, one)) for made in trees] for one in some_classes(plan, 4)]

    monkeypatch.setattr(tree, "_DISTINCT", ())
    plan = layers_of(problem)
    fewer = lists()
    monkeypatch.setattr(totals, "CHECKED", 0)
    every = lists()
    assert [a & b for a, b in fewer] == [a & b for a, b in every] != [set()] * 4
    assert sum(len(a | b) for a, b in fewer) < sum(len(a | b) for a, b in every) / 2


def test_pruning_keeps_solutions_far_more_often_than_other_points(monkeypatch):
    monkeypatch.setattr(tree, "_DISTINCT", ())
    plan = layers_of(base(18))
    (one,) = some_classes(plan, 1)
    pruned = [set(keys_of(tree.tree(plan, side), one)) for side in (0, 1)]
    monkeypatch.setattr(tree, "PRUNED", 0)
    every = [set(keys_of(tree.tree(plan, side), one)) for side in (0, 1)]
    assert pruned[0] < every[0]
    kept = len(pruned[0] & pruned[1]) / len(every[0] & every[1])
    assert kept > 2 * len(pruned[0]) / len(every[0])


@pytest.mark.parametrize("problem", [base(44), turyn(36)], ids=str)
def test_the_signs_of_a_key_lie_in_the_class_where_the_sums_need_two_rows(problem):
    plan = layers_of(problem)
    (one,) = some_classes(plan, 1)
    for side in (0, 1):
        made = tree.tree(plan, side)
        key = next(int(k[-1]) for k in listing.Listing(made, one).keys(Deadline()) if len(k))
        signs = listing.Listing(made, one).signs_at(key, Deadline())
        assert is_in(one, vectors(plan, side, [signs])).all()


@pytest.mark.parametrize("problem", [base(20), base(21), turyn(16)], ids=str)
def test_classes_share_no_point_even_after_alternation(problem):
    plan = layers_of(problem)
    drawn = some_classes(plan, 40)
    assert len(drawn) == 40
    assert 0.2 < sum(one.share for one in drawn) <= 1
    for (one, other), turned in product(combinations(drawn, 2), (plan.turned, plan.turned**2)):
        layered = zip(one.values, other.values, turned, strict=False)
        assert any(set(a).isdisjoint(sign * np.array(b)) for a, b, sign in layered)


def test_turyn_type_sequences_have_one_pair_of_twins():
    for problem, twins in ((turyn(12), 1), (base(12), 0)):
        system = chosen(problem).system
        assert layers.untwinned(problem, system).variables == system.variables - twins


@pytest.mark.parametrize("n", [4, 6])
def test_equal_twins_keep_half_of_the_turyn_type_sequences(n):
    def solutions(system):
        counts = []
        for sign, side in zip((1, -1), two_sides(system, np.random.default_rng(0)), strict=True):
            x = np.zeros((system.variables + 1, 2 ** len(side.variables)), int)
            x[list(side.variables)] = np.transpose([*product([1, -1], repeat=len(side.variables))])
            sums = system.per_equation(system.weight[:, None] * x[system.first] * x[system.second])
            counts.append(Counter(map(tuple, sign * sums.T - (sign < 0) * system.constant)))
        return sum(count * counts[1][vector] for vector, count in counts[0].items())

    system = chosen(turyn(n)).system
    assert solutions(system) == 2 * solutions(layers.untwinned(turyn(n), system)) > 0


def test_it_is_left_to_the_walk_where_a_class_is_too_rich_or_too_uneven():
    assert chosen(base(40)).sweep
    assert not chosen(base(24)).sweep
    assert not chosen(Problem(1, 4, 97, 58, ingredient="Turyn-type sequences")).sweep


@pytest.mark.parametrize(("stored", "probing"), [(0, 9), (9, 0), (9, 9), (300_000, 500_000)])
def test_the_shared_keys_are_the_intersection(stored, probing):
    rng = np.random.default_rng(0)
    first = rng.integers(2**56, size=stored)
    near = [first[:50] ^ 1 << bit for bit in range(56)]
    second = np.concatenate([rng.integers(2**56, size=probing), first[:probing:4], *near])
    blocks = np.array_split(first, 3), iter(np.array_split(rng.permutation(second), 5))
    assert matching.shared(*blocks, Deadline()) == np.intersect1d(first, second).tolist()


def test_ranking_keeps_every_class_and_puts_those_with_long_lists_first():
    plan = layers_of(base(28))
    drawn = some_classes(plan, 24)
    ordered = list(ranking.ranked(plan, iter(drawn), 6, Deadline()))
    assert sorted(ordered) == sorted(drawn)
    trees = [tree.tree(plan, side) for side in (0, 1)]

    def pairs(some):
        plain = [one._replace(alternating=False) for one in some]
        return sum(len(keys_of(trees[0], one)) * len(keys_of(trees[1], one)) for one in plain)

    assert pairs(ordered[:4]) > 1.3 * pairs(drawn[:4])
    assert pairs(ordered[:4]) > 2 * pairs(ordered[-4:])


def test_ranking_counts_few_signs_of_thick_layers_and_hears_the_deadline(monkeypatch):
    plan = layers_of(Problem(1, 4, 87, 46, ingredient="Turyn-type sequences"))
    with pytest.raises(OutOfTimeError):
        next(ranking.ranked(plan, iter(some_classes(plan, 1)), 1, Deadline(0)))
    signs = []
    monkeypatch.setattr(
        ranking, "_choices", lambda own, *_: signs.append(own.layers["unknowns"][:-1].sum()) or 1
    )
    next(ranking.ranked(plan, iter(some_classes(plan, 1)), 1, Deadline()))
    assert sorted(signs) == [28, 38]


def test_a_class_stores_no_more_points_than_the_memory_holds(monkeypatch):
    plan, held = layers_of(base(32)), []
    monkeypatch.setattr(matching, "shared", lambda keys, *_: held.append(sum(map(len, keys))) or [])
    for memory in (2**20, 2**30):
        sweep._search(plan, memory, {}, some_classes(plan, 1)[0], Deadline())
    assert held[0] == 2**20 * 3 // 4 // matching.POINT_BYTES < held[1]


def verdict(problem, run):
    return portfolio.first_verdict("collision", [problem], run)[1]


@pytest.mark.parametrize("problem", [base(31), base(32), turyn(22)], ids=str)
def test_it_finds_and_a_seed_fixes_what(problem):
    assert chosen(problem).sweep
    found = verdict(problem, Run(seed=2))
    assert oracle.holds(found.family, problem.Z)
    assert verdict(problem, Run(seed=2)) == found


def test_walks_take_over_when_the_classes_run_out(monkeypatch):
    monkeypatch.setattr(sweep, "classes", lambda *given: islice(classes(*given), 1))
    monkeypatch.setattr(sweep, "_search", lambda *_: (1, None))
    assert oracle.holds(verdict(base(29), Run()).family, 29)


def test_equal_keys_are_not_taken_for_a_solution(monkeypatch):
    plan = layers_of(turyn(20))
    (one,) = some_classes(plan, 1)
    monkeypatch.setattr(matching, "shared", lambda *_: [0])
    monkeypatch.setattr(
        listing.Listing, "signs_at", lambda self, *_: np.ones(self._layers["unknowns"].sum(), int)
    )
    assert sweep._search(plan, 2**20, {}, one, Deadline())[1] is None


@pytest.mark.parametrize("is_full", [False, True], ids=["stopped", "full disk"])
def test_a_resumed_sweep_lists_no_saved_class_again_and_ends_alike(is_full, tmp_path, monkeypatch):
    listed, search, opened = [], sweep._search, Path.open

    def noted(*given):
        listed.append(given[3])
        return search(*given) if len(set(listed)) > 4 else (10**6, None)

    def no_room(path, *given, **more):
        if len(listed) > 2:
            raise OSError(errno.ENOSPC, "No space left on device")
        return opened(path, *given, **more)

    monkeypatch.setattr(sweep, "_search", noted)
    unbroken, whole = verdict(turyn(24), Run(seed=1)), listed.copy()
    listed.clear()
    run = Run(seed=1, journal=FileJournal(tmp_path))
    if is_full:
        monkeypatch.setattr(Path, "open", no_room)
        with pytest.raises(InputError, match="No space left"):
            verdict(turyn(24), run)
        monkeypatch.setattr(Path, "open", opened)
        listed.pop()  # the class that could not be saved
    else:
        assert all(isinstance(event, float) for event in islice(method(turyn(24), run), 3))
    assert listed == whole[:2]
    assert verdict(turyn(24), run) == unbroken
    assert listed == whole


def test_small_rows_are_those_within_the_limit():
    @compiled
    def small(rows, weights, limit):
        return lanes.small(rows, lanes.load_weights(weights, 0), limit)

    rng = np.random.default_rng(0)
    for _ in range(20):
        rows = rng.integers(-127, 128, (8, 32), np.int8)
        weights = rng.integers(251, size=16, dtype=np.int16)
        totals = rows.astype(int) ** 2 @ weights.repeat(2)
        for limit in (*totals, totals.min() - 1):
            assert small(rows, weights, limit) == (totals <= limit) @ 2 ** np.arange(8)


def test_it_reports_its_points_and_the_expected_time():
    told = []
    list(islice(method(turyn(32), Run(progress=lambda *given: told.append(given))), 3))
    words, done, expected = told[-1]
    assert "M points; a match in about" in words
    assert 1 <= done < expected / 20


def test_two_workers_find_what_one_finds():
    with running(jobs=2, seed=1) as run:
        assert verdict(turyn(26), run) == verdict(turyn(26), Run(seed=1))
        assert not run.pool.started
