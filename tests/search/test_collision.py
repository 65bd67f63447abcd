"""The engine `collision` as a whole."""

import errno
import re
import shutil
import time
import tracemalloc
from itertools import islice, takewhile

import numpy as np
import pytest

from eczcs.catalog.store.journal import FileJournal
from eczcs.core import oracle
from eczcs.core.errors import OutOfTimeError, UnfinishedError
from eczcs.core.work import Run, running
from eczcs.core.work.deadline import Deadline
from eczcs.search import portfolio
from eczcs.search.collision import campaign, walk
from eczcs.search.collision.choice import Choice
from eczcs.search.collision.engine import COLLISION, method
from eczcs.search.collision.sweep.sweep import Sweep
from eczcs.search.engine import Attempts, Gap
from eczcs.search.problem import Problem


@pytest.fixture(autouse=True)
def walks_only(monkeypatch):
    """test_collision_sweep.py has the tests of the sweep."""
    monkeypatch.setattr(Sweep, "of", lambda *_: None)


def base(n):
    return Problem(1, 4, 2 * n + 1, n, ingredient="base sequences")


def verdict(problem, run=None, **options):
    return portfolio.first_verdict("collision", [problem], run or Run(**options))[1]


@pytest.mark.parametrize(
    "problem",
    [
        *map(base, (1, 2, 3, 12, 25, 26)),
        Problem(1, 4, 30, 15, ingredient="normal sequences"),
        Problem(1, 4, 58, 29, ingredient="interleaved normal sequences"),
        Problem(1, 4, 53, 35, ingredient="Turyn-type sequences"),
        Problem(1, 6, 24, 12, ingredient="complementary sets"),
        Problem(1, 2, 2, 1),
        Problem(1, 2, 20, 10),
        Problem(2, 6, 38, 18),
        Problem(1, 2, 10, 5, 4),
    ],
    ids=str,
)
def test_it_finds_and_a_seed_fixes_what(problem):
    found = verdict(problem, seed=3)
    assert found.family.q == problem.q
    assert oracle.holds(found.family, problem.Z)
    assert (found.source["engine"], found.source["seed"]) == ("collision", 3)
    assert verdict(problem, seed=3) == found


def test_it_never_refutes():
    assert all(isinstance(e, float) for e in islice(method(Problem(1, 2, 28, 14), Run()), 12))


def test_it_declines_a_problem_with_no_two_sides():
    with pytest.raises(UnfinishedError, match="two sides"):
        verdict(Problem(1, 2, 44, 20, ingredient="a pair with a long head"))


def test_equal_keys_are_not_taken_for_a_solution():
    rng = np.random.default_rng(0)
    chosen = Choice(base(12)).next(rng, Deadline())[0]
    made = campaign.Campaign(chosen.system, chosen.sides, chosen.pace, rng, 2**20)
    made.plan.hashing[:] = 0  # every point now has the same key
    (key,) = set(walk.keys(made.plan, 0, made.stretch(2)))
    assert made.solution(int(key), (2, 3)) is None


def test_a_match_with_a_stretch_from_before_the_rests_grew_gives_its_signs():
    rng = np.random.default_rng(0)
    chosen = Choice(base(16)).next(rng, Deadline())[0]
    made = campaign.Campaign(chosen.system, chosen.sides, chosen.pace, rng, 2**20)
    early = walk.keys(made.plan, 0, made.stretch(2))
    made.warmed.append(4)
    made.limit -= 5
    assert made.stretch(5).rest == made.stretch(3).rest + 1
    key = min(set(early) & set(walk.keys(made.plan, 1, made.stretch(5))))
    assert oracle.holds(chosen.system.family(made.solution(int(key), (2, 5))), 16)


def test_the_rests_grow_when_few_points_are_new():
    rng = np.random.default_rng(0)
    chosen = Choice(base(50)).next(rng, Deadline())[0]
    for worn, grown in ((0, 0), (1.1, 2)):
        made = campaign.Campaign(*chosen[1:3], chosen.pace._replace(worn=worn), rng, 2**20)
        list(islice(made.batches("", Run(), 1, 0), 3))
        assert len(made.warmed) == grown


def test_it_stops_at_the_time_limit():
    verdict(base(2))
    began = time.time()
    with pytest.raises(OutOfTimeError):
        verdict(base(50), deadline=Deadline().within(0.3))
    assert time.time() - began < 2.3


def test_it_stays_within_the_least_memory_and_still_finds(monkeypatch):
    verdict(base(2))
    tables, table = [], campaign.Table
    monkeypatch.setattr(campaign, "Table", lambda memory: tables.append(table(memory)) or tables[0])
    tracemalloc.start()
    try:
        found = verdict(base(29), memory=2**20)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert oracle.holds(found.family, 29)
    assert tables[0].points > tables[0].slots
    assert peak < 1.5 * 2**20  # the equations and the lists are not counted against the limit


@pytest.fixture
def walked(monkeypatch):
    """The seeds of the stretches that are walked."""
    seeds, keys = [], walk.keys
    monkeypatch.setattr(walk, "keys", lambda *given: seeds.append(given[2].seed) or keys(*given))
    return seeds


def test_a_resumed_campaign_repeats_only_its_opening(tmp_path, monkeypatch, walked):
    monkeypatch.setattr(campaign, "_OPENING_SECONDS", 0.01)
    run = Run(journal=FileJournal(tmp_path))
    events = list(islice(method(base(50), run), 6))
    first = walked.copy()
    walked.clear()
    assert list(islice(method(base(50), run), 7))[:6] == events
    again = [seed for seed in walked if seed in first]
    assert again == first[: len(again)]
    assert 0 < len(again) < len(first) / 2
    assert len(walked) > len(again)


@pytest.fixture
def stopped(tmp_path, monkeypatch, walked):
    """A run that saved its table after each batch, and was stopped just before its find."""
    monkeypatch.setattr(campaign, "_SAVE_SECONDS", 0.02)
    monkeypatch.setattr(campaign, "_OPENING_SECONDS", 0)
    events = list(takewhile(lambda event: isinstance(event, float), method(base(30), Run(seed=1))))
    run = Run(seed=1, journal=FileJournal(tmp_path))
    walked.clear()
    assert list(islice(method(base(30), run), len(events))) == events
    return run


def test_a_resumed_campaign_has_its_table_again(stopped, walked):
    first = set(walked)
    walked.clear()
    found = verdict(base(30), stopped)
    assert first.isdisjoint(walked)
    assert found == verdict(base(30), seed=1)


@pytest.mark.parametrize(
    "damage", [lambda b: b[: len(b) // 2], lambda b: b[:999] + b"x" + b[1000:]]
)
def test_a_damaged_table_is_not_used(stopped, damage):
    (path,) = stopped.journal.folder.glob("*.npz")
    path.write_bytes(damage(path.read_bytes()))
    found = verdict(base(30), stopped)
    assert oracle.holds(found.family, 30)
    assert found != verdict(base(30), seed=1)


@pytest.mark.parametrize("is_foreseen", [True, False])
def test_a_full_disk_keeps_the_older_table(is_foreseen, tmp_path, monkeypatch, caplog):
    def no_room(file, *_):
        file.write(b"a part")
        raise OSError(errno.ENOSPC, "No space left on device")

    journal = FileJournal(tmp_path)
    journal.save_arrays("job", [np.arange(3)])
    if is_foreseen:
        full = shutil.disk_usage(tmp_path)._replace(free=10**6)
        monkeypatch.setattr(shutil, "disk_usage", lambda _: full)
    else:
        monkeypatch.setattr(np, "savez", no_room)
    journal.save_arrays("job", [np.arange(250_000)])
    assert "cannot save a table of 2 MB" in caplog.text
    assert "space" in caplog.text
    assert [array.tolist() for array in journal.load_arrays("job")] == [[0, 1, 2]]
    assert len(list(journal.folder.iterdir())) == 1


def test_saved_tables_keep_to_the_memory_and_the_oldest_go_first(tmp_path, monkeypatch):
    monkeypatch.setattr(campaign, "_SAVE_SECONDS", 0.002)
    run = Run(memory=2**20, journal=FileJournal(tmp_path))
    for name in "abc":
        run.journal.save_arrays(name, [np.zeros(450_000, np.uint8)])
        time.sleep(0.02)
    list(islice(method(base(50), run), 4))
    assert [name for name in "abc" if run.journal.load_arrays(name)] == ["c"]
    assert 2**19 < sum(path.stat().st_size for path in run.journal.folder.glob("*.npz")) <= 2**20


def test_a_finished_campaign_leaves_no_table(tmp_path, monkeypatch):
    monkeypatch.setattr(campaign, "_SAVE_SECONDS", 0.002)
    run, tables = Run(journal=FileJournal(tmp_path)), []
    for _ in islice(method(Problem(1, 4, 38, 19, ingredient="normal sequences"), run), 30):
        tables.append(len(list(run.journal.folder.glob("*.npz"))))
    assert len(list(run.journal.folder.glob("*.log"))) > 1 == max(tables)


def test_it_reports_its_points_and_the_expected_time():
    told = []
    list(islice(method(base(50), Run(progress=lambda *given: told.append(given))), 6))
    assert re.fullmatch(r"[\d.]+[kM] points stored; a match in roughly \d+ \w+ .*", told[-1][0])


def test_a_resumed_search_passes_over_finished_campaigns(tmp_path, walked):
    problem = Problem(1, 4, 38, 19, ingredient="normal sequences")
    run = Run(journal=FileJournal(tmp_path))
    events = list(islice(method(problem, run), 7))
    assert walked
    walked.clear()
    assert list(islice(method(problem, run), 7)) == events
    assert not walked


def test_a_short_search_that_is_resumed_gives_the_unbroken_result(tmp_path):
    run = Run(seed=1, journal=FileJournal(tmp_path))
    assert all(isinstance(event, float) for event in islice(method(base(32), run), 3))
    assert verdict(base(32), run) == verdict(base(32), seed=1)


def test_a_survey_gets_longer_tasks_and_an_estimate():
    def task(n, attempts):
        (one,) = COLLISION.tasks(Gap(base(n).cell, n - 1, n, 0, attempts, "base sequences"))
        return one

    assert oracle.holds(COLLISION.perform(task(20, {}), Run()).verdict.family, 20)
    failed = COLLISION.perform(task(50, {})._replace(seconds=0.02), Run())
    assert failed.verdict is None
    second = task(50, {("collision", 50): Attempts(1, failed.difficulty)})
    assert second.seconds == 2 * task(50, {}).seconds
    assert second.price > 1000 * task(50, {}).price


@pytest.mark.slow
def test_two_workers_find_what_one_finds(monkeypatch):
    monkeypatch.setattr("eczcs.core.work.run._SOLO_SECONDS", 0)
    with running(jobs=2, seed=1) as run:
        assert verdict(base(32), run) == verdict(base(32), seed=1)
