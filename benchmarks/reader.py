"""The reader's time and memory at 100,000 families and at ten times that, in each common syntax.

Run `python benchmarks/reader.py [FAMILIES]`. Each measurement has its own process, capped at 2 GB
on Linux. It takes a few minutes, and exits with status 1 if a file is misread or if time or
memory grows much faster than the file.
"""

import hashlib
import json
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eczcs.core.verify import verify_all
from eczcs.formats.read import read

L, GROWTH, MOST_GROWTH, MEMORY_CAP = 12, 10, 15, 2 * 10**9

LINES: dict[str, Callable[[str, str], str]] = {
    "text": lambda a, b: f"{a}\n{b}\n\n",
    "pair a line": lambda a, b: f"{a} {b}\n",
    "labelled": lambda a, b: f"a = ({a})\nb = ({b})\n",
    "CSV": lambda a, b: ",".join(a + b).replace("+", "0").replace("-", "1") + "\n",
    "JSON lines": lambda a, b: json.dumps({"q": 2, "sets": [[a, b]]}) + "\n",
}


def random_pairs(count: int) -> NDArray[np.int8]:
    return np.random.default_rng(0).integers(0, 2, (count, 2, L), np.int8)


def save(path: Path, syntax: str, count: int) -> str:
    """Write a file of random pairs, and return a digest of their exponents."""
    pairs = random_pairs(count)
    with path.open("wb") as file:
        if syntax == ".npy":
            np.save(file, pairs[:, None])
        else:
            signs = np.frombuffer(b"+-", np.uint8)[pairs].tobytes().decode()
            for at in range(0, len(signs), 2 * L):
                file.write(LINES[syntax](signs[at : at + L], signs[at + L : at + 2 * L]).encode())
    return hashlib.sha256(pairs.astype("<i2").tobytes()).hexdigest()


def peak_bytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def measure(path: Path) -> tuple[float, float, int, str]:
    """CPU seconds to read and to verify, the growth of peak memory, and the exponents' digest."""
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    before, start = peak_bytes(), time.process_time()
    families = read(path, shape=(1, 2)).families
    middle = time.process_time()
    verify_all(families)
    end, memory = time.process_time(), peak_bytes() - before
    digest = hashlib.sha256()
    for family in families:
        digest.update(family.exponents.tobytes())
    return middle - start, end - middle, memory, digest.hexdigest()


def apart(function: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main(usual: int) -> int:
    passed = True
    print(f"{'syntax':12} {'families':>10} {'file MB':>8} {'read s':>7} {'verify s':>8} {'MB':>6}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "pairs")
        for syntax in [*LINES, ".npy"]:
            costs = []
            for count in (usual, GROWTH * usual):
                written = apart(save, path, syntax, count)
                reading, verifying, memory, digest = apart(measure, path)
                passed &= digest == written
                costs.append((reading, max(memory, 1)))
                print(
                    f"{syntax:12} {count:>10,} {path.stat().st_size / 1e6:8.1f} {reading:7.2f} "
                    f"{verifying:8.2f} {memory / 1e6:6.0f}" + "  MISREAD" * (digest != written)
                )
            slower, larger = (large / small for small, large in zip(*costs, strict=True))
            passed &= max(slower, larger) <= MOST_GROWTH
            print(
                f"{'':12} {GROWTH}× the families: {slower:.1f}× the time, {larger:.1f}× the memory"
            )
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 100_000))
