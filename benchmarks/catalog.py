"""The catalogue at a usual size and at ten times that: seconds and peak memory of each command."""

import os
import subprocess
import sys
import time
from tempfile import TemporaryDirectory

WALK = "enumerate --m 6 --k 2 --v 2 --offsets all --jobs 1 --stop"


def measure(command, folder):
    began = time.perf_counter()
    arguments = [sys.executable, "-m", "eczcs", *command.split()]
    process = subprocess.Popen(arguments, cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command} failed")
    return time.perf_counter() - began, usage.ru_maxrss / 1024


def main():
    results = {}
    for size in (10_000, 100_000):
        commands = {
            "store": f"{WALK} {size}",
            "add 100 more": f"{WALK} {size + 100} --start {size}",
            "table": "table",
            "check": "catalog check",
            "export": "catalog export all.json",
            "merge": "catalog merge eczcs-catalog --catalog other",
        }
        with TemporaryDirectory() as folder:
            for name, command in commands.items():
                results.setdefault(name, []).append(measure(command, folder))
    print(f"{'records':14}{'10,000':>18}{'100,000':>18}{'time':>8}{'memory':>8}")
    for name, (small, large) in results.items():
        sizes = "".join(f"{seconds:8.2f} s{peak:4.0f} MiB" for seconds, peak in (small, large))
        print(f"{name:14}{sizes}{large[0] / small[0]:7.1f}x{large[1] / small[1]:7.1f}x")


if __name__ == "__main__":
    main()
