"""Run each command of the installed package once, in the current folder, and check its answer."""

import sys
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path

import click

from eczcs.cli import cli, status_of
from eczcs.core import work

SYSTEM = "pair.txt --antennas 2 --chains 1 --delay 2"
RUNS = {
    "verify pair.txt --explain": "(1,2,4,2)",
    "verify -+++ -+--": "(1,2,4,2)",
    "compare pair.txt": "(1,2,4",
    "equivalent pair.txt pair.txt": "equivalent",
    "shortest 2 2 10": "(2,2,20",
    "show 2 2 24 --format matlab": "(2,2,24,11)",
    "show 4 2 32 --kind zccs": "(4,2,32,16)-ZCCS",
    "search 2 1 12 3 --kind zcz --jobs 1 --json": '"impossible"',
    "table --M 2 --N 2 --L 24 --json": '"lower": 11',
    "series --max-L 16": "(8,4,4K,K): optimal",
    "enumerate --m 5 --k 2 --v 1 --jobs 1": "walked 96",
    "search 1 2 18 8 --fresh --engine exhaustive --jobs 1 --json": '"impossible"',
    "search 2 2 12 5 --fresh --engine sat --jobs 2 --json": '"found"',
    "search 3 2 6 2 --fresh --engine sat --proof proof.drat --jobs 1 --json": '"impossible"',
    "search 1 2 12 5 --fresh --engine local --jobs 1 --json": '"found"',
    "search 1 4 12 5 --fresh --engine collision --jobs 1 --json": '"found"',
    "search 2 2 6 3 --q 4 --fresh --engine sat --jobs 1 --json": '"found"',
    "search 1 2 18 8 --fresh --engine sat --cluster {cluster} --json": '"impossible"',
    "survey --M 4 --N 2 --L 8..12 --jobs 1 --json": '"lower": 3',
    "catalog add pair.txt": "",
    "catalog list 1 2 4": "+++- ++-+",
    "catalog export all.json": "",
    "verify all.json": "export",
    "bundle referee --M 2 --N 2 --L 2..12": "check.py",
    "catalog merge all.json --catalog other": "",
    "catalog check --rerun 60 --engine referee --jobs 1": "",
    "plot family pair.txt --output family.png": "",
    "plot map --M 2 --N 2 --L 2..12 --output map.pdf": "",
    "site pages": "",
    "gsm design --antennas 2 --chains 2 --delay 3 --output psi.mat": "Shortest",
    "verify psi.mat": "",
    f"gsm matrix {SYSTEM}": "1,1,1,-1",
    f"gsm mse {SYSTEM}": "the floor",
    f"gsm simulate {SYSTEM} --trials 100": "95% interval",
    "gsm plots --trials 100": "Wrote",
}
"""A command, and what its output must hold."""


def names(group, before=""):
    for name, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from names(command, f"{before}{name} ")
        else:
            yield before + name


def fails(command, expected):
    with redirect_stdout(StringIO()) as output:
        status = status_of(command.split())
    failed = status != 0 or expected not in output.getvalue()
    if failed:
        print(f"eczcs {command} gave status {status}, and:\n{output.getvalue()}")
    return failed


def main():
    from distributed import LocalCluster

    Path("pair.txt").write_text("+++-\n++-+\n")
    if missing := [name for name in names(cli) if not any(run.startswith(name) for run in RUNS)]:
        sys.exit(f"add a run of these commands to .ci/commands.py: {', '.join(missing)}")
    work.run._SOLO_SECONDS = 0  # so that small jobs reach the workers
    runs = RUNS | {f"{name} --help": "Usage" for name in names(cli)}
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, **loopback) as cluster:
        address = cluster.scheduler_address
        failed = sum(fails(run.format(cluster=address), text) for run, text in runs.items())
    print(f"commands: {len(runs) - failed} passed, {failed} failed")
    sys.exit(failed > 0)


if __name__ == "__main__":
    main()
