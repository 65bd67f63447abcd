"""Real processes, really stopped: kill -9, Ctrl-C, a killed worker, a failed write, a cluster."""

import json
import os
import random
import resource
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

import eczcs

from support import contents, stored_ids

ECZCS = [sys.executable, "-m", "eczcs"]
JOBS = {
    "enumerate": "enumerate --m 5 --k 2 --v 2 --offsets all",
    "search": "search 2 4 9 7 --engine sat",
    "survey": "survey --fresh --M 1..4 --N 2 --L 2..14 --time-limit 60",
}
SWEEP = "search 8 8 69 34 --engine collision --fresh"
LONG = "search 6 6 30 15 --fresh"


@pytest.fixture
def start():
    """Start a command in its own process group; whatever is left of it ends with the test."""
    started = []

    def start(command, program=ECZCS, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
        started.append(
            subprocess.Popen([*program, *command.split()], start_new_session=True, **pipes)
        )
        return started[-1]

    yield start
    for process in started:
        for member in group(process):
            with suppress(psutil.Error):
                member.kill()
        process.communicate()


def group(process):
    """The living processes of the group that a started command leads."""
    members = []
    for other in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if os.getpgid(other.pid) == process.pid and other.status() != psutil.STATUS_ZOMBIE:
                members.append(other)
    return members


def workers(process):
    with suppress(psutil.Error):
        return [member for member in group(process) if "LokyProcess" in " ".join(member.cmdline())]
    return []


def until(condition, seconds=120):
    end = time.time() + seconds
    while not (value := condition()):
        assert time.time() < end, "waited in vain"
        time.sleep(0.02)
    return value


def finish(process, status=0):
    output, errors = process.communicate(timeout=300)
    assert process.returncode == status, errors
    assert "Traceback" not in errors
    until(lambda: not group(process), 20)
    return [json.loads(line) for line in output.splitlines()]


def result(job, rows, folder):
    """What must not depend on how a run was broken up."""
    rows = [{name: value for name, value in row.items() if name != "added"} for row in rows]
    if job == "survey":  # which of two equally wide families comes first may differ
        return [{name: row[name] for name in ("M", "N", "L", "lower", "upper")} for row in rows]
    return rows, stored_ids(folder)


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    results = {}

    def unbroken(job):
        if job not in results:
            folder = tmp_path_factory.mktemp(job)
            command = [*ECZCS, *JOBS[job].split(), "--json", "--jobs", "1", "--catalog", folder]
            rows = map(json.loads, subprocess.check_output(command).splitlines())
            results[job] = result(job, list(rows), folder)
        return results[job]

    return unbroken


def has_saved_work():
    return any(Path("mine/work").rglob("*.log")) or any(Path("mine").glob("q*.json"))


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.slow
def test_a_run_that_is_killed_at_random_moments_resumes(start, unbroken, job):
    command, rng = f"{JOBS[job]} --json --jobs 2 --catalog mine", random.Random(job)
    for sign in (signal.SIGKILL, signal.SIGINT, signal.SIGKILL):
        process = start(command)
        until(has_saved_work)
        time.sleep(rng.uniform(0, 1) + (sign == signal.SIGINT))
        process.send_signal(sign)
        process.wait(60)
        until(lambda: not group(process), 20)  # noqa: B023
        assert eczcs.check_catalog("mine").faults == []
    assert result(job, finish(start(command)), "mine") == unbroken(job)
    assert not any(Path("mine/work").iterdir())


def test_saved_units_are_not_done_again(monkeypatch):
    from eczcs.search.sat import complete

    done, real = [], complete.solve_cube

    def solve_cube(task, cube, deadline):
        if len(done) == 3 and stop:
            raise KeyboardInterrupt
        done.append(cube)
        return real(task, cube, deadline)

    monkeypatch.setattr(complete, "solve_cube", solve_cube)
    stop = True
    with pytest.raises(eczcs.Interrupted) as interrupted:
        eczcs.decide(1, 2, 22, 10, engine="sat", catalog="mine", jobs=1)
    assert interrupted.value.result.status == "unknown"
    stop = False
    assert eczcs.decide(1, 2, 22, 10, engine="sat", catalog="mine", jobs=1).status == "impossible"
    assert len(done) == len(set(done)) == 4


@pytest.mark.parametrize(
    ("engine", "jobs"), [("auto", 2), ("sat", 1), ("sat", 2), ("local", 1), ("exhaustive", 2)]
)
@pytest.mark.slow
def test_ctrl_c_says_unknown_and_leaves_no_worker(start, engine, jobs):
    command = "search 1 2 62 24" if engine == "exhaustive" else LONG
    process = start(f"{command} --engine {engine} --jobs {jobs} --json --catalog mine")
    until(lambda: workers(process) if jobs > 1 else has_saved_work())
    time.sleep(0.1)  # the workers are now half started
    os.killpg(process.pid, signal.SIGINT)  # as a terminal does
    assert finish(process, 130)[0]["status"] == "unknown"


@pytest.mark.slow
def test_a_time_limit_says_unknown_and_leaves_no_worker(start):
    process = start(f"{LONG} --jobs 2 --json --time-limit 4")
    assert finish(process, 3)[0]["status"] == "unknown"


@pytest.mark.slow
def test_a_killed_worker_changes_nothing(start, unbroken):
    process = start(f"{JOBS['search']} --json --jobs 2 --catalog mine")
    until(lambda: workers(process))[0].kill()
    assert result("search", finish(process), "mine") == unbroken("search")


@pytest.mark.slow
def test_workers_that_keep_dying_give_unknown_and_never_impossible(start):
    process = start("search 2 4 13 9 --engine sat --json --jobs 2")
    while process.poll() is None:
        for worker in workers(process):
            with suppress(psutil.Error):
                worker.kill()
        time.sleep(0.02)
    (answer,) = finish(process, 3)
    assert (answer["status"], "worker died" in answer["reason"]) == ("unknown", True)


def capped(kind, size):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (size, size))}


@pytest.mark.slow
def test_a_full_disk_is_named_and_the_run_resumes(start, unbroken):
    command = f"{JOBS['enumerate']} --json --jobs 1 --catalog mine"
    expected = unbroken("enumerate")
    process = start(command, **capped(resource.RLIMIT_FSIZE, 100_000))
    assert "cannot write mine" in process.communicate()[1]
    assert process.returncode == 2
    assert eczcs.check_catalog("mine").faults == []
    assert result("enumerate", finish(start(command)), "mine") == expected


@pytest.mark.slow
def test_two_writers_lose_nothing(start, unbroken):
    spans = ["--stop 20000", "--start 10000"]
    writers = [
        start(f"{JOBS['enumerate']} {span} --json --jobs 1 --catalog mine") for span in spans
    ]
    added = sum(finish(writer)[0]["added"] for writer in writers)
    assert stored_ids("mine") == unbroken("enumerate")[1]
    assert added == len(stored_ids("mine")) == eczcs.check_catalog("mine").families


@pytest.mark.parametrize(
    "command",
    [
        "enumerate --m 40 --k 2 --v 1",
        "search 64 64 100000 9",
        "show 1000000 1000000 1000000",
        "survey --M 1..1000 --N 2..1000 --L 2..1000",
    ],
)
def test_absurd_sizes_are_refused_under_a_memory_cap(start, command):
    process = start(command, **capped(resource.RLIMIT_AS, 2 * 2**30))
    assert finish(process, 2) == []
    assert contents(".") == {}


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_local_result(start, unbroken):
    def dask(command):
        return start(command, [sys.executable, "-m", "dask"], stdout=None, stderr=None)

    loopback = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"
    dask(f"scheduler {loopback} --port 0 --scheduler-file scheduler.json")
    described = until(
        lambda: "".join(p.read_text() for p in Path().glob("scheduler.json")).endswith("}")
    )
    address = described and json.loads(Path("scheduler.json").read_text())["address"]
    victim, _ = (dask(f"worker {address} {loopback} --nthreads 1 --no-nanny") for _ in range(2))

    from distributed import Client

    with Client(address) as client:
        client.wait_for_workers(2, timeout=120)
        pids = client.run(os.getpid)
        process = start(f"{JOBS['search']} --json --catalog mine --cluster {address}")
        until(
            lambda: any(
                tasks and pids[at] == victim.pid for at, tasks in client.processing().items()
            )
        )
        victim.kill()
    assert result("search", finish(process), "mine") == unbroken("search")
    for job in ("enumerate", "survey"):
        rows = finish(start(f"{JOBS[job]} --json --catalog {job} --cluster {address}"))
        assert result(job, rows, job) == unbroken(job)
    (swept,) = finish(start(f"{SWEEP} --json --catalog sweep --cluster {address}"))
    assert swept["status"] == "found"
