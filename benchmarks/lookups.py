"""`eczcs show` outside the atlas, as a multiple of the CPU time that it takes inside.

Each time is the least of three, but for the first look-up, which measures the kernels.

Give the path of another install's `eczcs` to set its times and widths beside these.
"""

import json
import os
import random
import subprocess
import sys
from tempfile import TemporaryDirectory

INSIDE = "2 2 24"
NAMED = ["16 16 960", "16 16 1000", "15 14 998", "4 4 100 --q 4", "8 8 200 --q 8", "140 96 140"]
DRAWN = 10
OWN = [sys.executable, "-m", "eczcs"]


def show(program, cell, folder):
    """The CPU seconds, and the width."""
    arguments = [*program, "show", *cell.split(), "--json"]
    environment = os.environ | {"XDG_CACHE_HOME": folder, "OPENBLAS_NUM_THREADS": "1"}
    with subprocess.Popen(arguments, cwd=folder, env=environment, stdout=subprocess.PIPE) as run:
        Z = json.load(run.stdout)["Z"]
        usage = os.wait4(run.pid, 0)[2]
    return usage.ru_utime + usage.ru_stime, Z


def quickest(program, cell, folder):
    """The seconds, their ratio to those inside the atlas, and the width. The two take turns."""
    turns = [(show(program, cell, folder), show(OWN, INSIDE, folder)) for _ in range(3)]
    (seconds, Z), (inside, _) = map(min, zip(*turns, strict=True))
    return seconds, seconds / inside, Z


def main():
    draw = random.Random(0).randint
    cells = [f"{draw(1, 16)} {2 * draw(1, 8)} {draw(65, 1000)}" for _ in range(DRAWN)]
    others = [[path] for path in sys.argv[1:]]
    with TemporaryDirectory() as folder:
        inside = quickest(OWN, INSIDE, folder)[0]
        print(f"inside the atlas: {inside:.2f} s")
        for cell in (NAMED[0], "8 8 200 --q 8"):
            seconds = show(OWN, cell, folder)[0]
            print(f"{cell}, with kernels to measure: {seconds:.2f} s, {seconds / inside:.1f}x")
        for cell in NAMED + cells:
            results = (quickest(program, cell, folder) for program in [OWN, *others])
            columns = (f"{s:7.2f} s{ratio:6.1f}x  Z = {Z:<4}" for s, ratio, Z in results)
            print(f"{cell:16}", *columns, flush=True)


if __name__ == "__main__":
    main()
