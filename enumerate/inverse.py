"""From a family back to the Boolean function, the paths and the offsets that give it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eczcs.core.family import Exponents, Family
from eczcs.enumerate.walk import Candidate, Paths


@dataclass(frozen=True)
class Recovery:
    """Whether Theorem 3 gives a family. Both of its answers are exact."""

    candidate: Candidate | None
    """The one candidate that gives the family entry for entry, if there is one."""
    reason: str | None = None
    """Why there is none."""
    equivalent: Candidate | None = None
    """Where there is none, a candidate whose family is equivalent, if there is one."""

    def __str__(self) -> str:
        if self.candidate:
            return f"Theorem 3 gives this family, with {_arguments(self.candidate)}"
        if self.equivalent:
            return (
                f"Theorem 3 does not give this family as it stands: {self.reason}. "
                f"It gives an equivalent one, with {_arguments(self.equivalent)}"
            )
        return f"Theorem 3 gives neither this family nor an equivalent one: {self.reason}"


class _NotGivenError(Exception):
    """Its message is the reason."""


def recover(family: Family) -> Recovery:
    """Find the arguments of Theorem 3 that give `family`, or the reason why none do.

    >>> print(recover(Family.from_sets([["+++-", "++-+"], ["+-++", "+---"]])))
    Theorem 3 gives this family, with f = x2·x1, paths (2,1), v = 1, offsets (0,0,0)
    """
    M, N, L = family.shape
    if family.q % 2:
        return Recovery(None, f"q = {family.q} is odd")
    if any(size & (size - 1) for size in family.shape) or not 2 <= N <= M <= L:
        return Recovery(None, f"its shape ({M},{N},{L}) is not (2^k,2^v,2^m) with 1 ≤ v ≤ k ≤ m")
    try:
        candidate = _read(family.exponents[0], M, family.q)
    except _NotGivenError as error:
        return Recovery(None, str(error), _equivalent(family))
    wrong = np.argwhere((candidate.family().exponents != family.exponents).any(axis=2))
    if not len(wrong):
        return Recovery(candidate)
    p, n = wrong[0]
    reason = f"sequence {n} of set {p} is not the one that f = {candidate.function} gives"
    return Recovery(None, reason, _equivalent(family))


def _read(first_set: NDArray[Any], M: int, q: int) -> Candidate:
    """The only candidate whose first set can be this one."""
    N, L = first_set.shape
    m, k, v = (size.bit_length() - 1 for size in (L, M, N))
    f = _coefficients(first_set[0], q)
    graph = _graph(f, k, q)
    starts = [_start(first_set, N >> alpha, q) for alpha in range(1, v + 1)]
    paths = _paths(graph, [*starts, *range(m, m - k + v, -1)])
    return Candidate(paths, v, (int(f[0]), *(int(f[1 << i]) for i in range(m))), q)


def _coefficients(sequence: NDArray[Any], q: int) -> NDArray[np.int64]:
    """The Möbius transform: entry i is the coefficient of the product of the bits set in i."""
    f = sequence.astype(np.int64)
    for i in range(len(f).bit_length() - 1):
        halves = f.reshape(-1, 2, 1 << i)
        halves[:, 1] -= halves[:, 0]
    return f % q


def _graph(f: NDArray[np.int64], k: int, q: int) -> Any:
    """The graph of the quadratic part, which must be k disjoint paths."""
    monomials = np.flatnonzero(f)
    degrees = np.bitwise_count(monomials)
    if (degrees > 2).any():
        raise _NotGivenError(f"its Boolean function has degree {degrees.max()}, above 2")
    import networkx as nx

    graph: Any = nx.empty_graph(range(1, len(f).bit_length()))
    for monomial in monomials[degrees == 2].tolist():
        a, b = (monomial & -monomial).bit_length(), monomial.bit_length()
        if f[monomial] != q // 2:
            raise _NotGivenError(f"x{a}·x{b} has the coefficient {f[monomial]}, not q/2 = {q // 2}")
        graph.add_edge(a, b)
    if forks := [x for x, degree in graph.degree if degree > 2]:
        raise _NotGivenError(f"the graph of its quadratic part branches at x{forks[0]}")
    if not nx.is_forest(graph):
        raise _NotGivenError("the graph of its quadratic part has a cycle")
    if (count := nx.number_connected_components(graph)) != k:
        raise _NotGivenError(f"the number of paths in its quadratic part is {count}, not k = {k}")
    return graph


def _start(first_set: NDArray[Any], n: int, q: int) -> int:
    """The variable that sequence n adds to sequence 0."""
    added = _coefficients(first_set[n] - first_set[0], q)
    monomial, *others = np.flatnonzero(added).tolist() or [0]
    if others or monomial.bit_count() != 1 or added[monomial] != q // 2:
        raise _NotGivenError(f"sequence {n} of set 0 is not sequence 0 plus q/2 times a variable")
    return int(monomial.bit_length())


def _paths(graph: Any, starts: list[int]) -> Paths:
    import networkx as nx

    paths: list[tuple[int, ...]] = []
    for alpha, start in enumerate(starts, 1):
        if graph.degree[start] > 1:
            raise _NotGivenError(f"path {alpha} must start at x{start}, which is inside a path")
        if any(start in path for path in paths):
            raise _NotGivenError(f"path {alpha} must start at x{start}, which is on an earlier one")
        paths.append(tuple(nx.dfs_preorder_nodes(graph, start)))
    return tuple(paths)


def _equivalent(family: Family) -> Candidate | None:
    """Ramps and conjugation only change the offsets, and any set can serve as the first."""
    q, N = family.q, family.N
    for order, way, half in _rearrangements(N, q):
        signs = (half * (np.arange(N) % 2)).astype(np.int16)[:, None]
        try:
            candidate = _read((family.exponents[0, order, ::way] + signs) % q, family.M, q)
        except _NotGivenError:
            continue
        image = family.exponents[:, order, ::way] + signs
        if _unordered(image, q) == _unordered(candidate.family().exponents, q):
            return candidate
    return None


def _rearrangements(N: int, q: int) -> Iterator[tuple[NDArray[np.int64], int, int]]:
    """Each order of the sequences, direction along them, and phase on every second one."""
    for first, step, way, half in product(range(N), (1, -1), (1, -1), (0, q // 2)):
        yield (first + step * np.arange(N)) % N, way, half


def _unordered(exponents: Exponents, q: int) -> list[bytes]:
    """What is left of a family when the order and the phases of its sets are forgotten."""
    return sorted(one.tobytes() for one in (exponents - exponents[:, :1, :1]) % q)


def _arguments(candidate: Candidate) -> str:
    *paths, offsets = (
        f"({','.join(map(str, numbers))})" for numbers in (*candidate.paths, candidate.offsets)
    )
    return (
        f"f = {candidate.function}, paths {' '.join(paths)}, v = {candidate.v}, offsets {offsets}"
    )
