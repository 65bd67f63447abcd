"""What a stored binary family is good for: its measured value as each kind of ingredient."""

import json
from collections import defaultdict
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eczcs.construct.recipe import Recipe, build, cell_of
from eczcs.core.errors import InputError
from eczcs.core.zones import Widths, measure, split_depth


class Kind(IntEnum):
    """What a family is needed as. Each kind has a value, and 0 means that it is not one."""

    ECZCS = 0
    """The width."""
    ZCCS = 1
    """The zone, |u| < Z. It is L for a MOCS."""
    SZCCS = 2
    """The width under (C1) alone. It is L for a MOCS."""
    SPLIT = 3
    """The width, as far as the family is split to that depth."""
    LIFTABLE = 4
    """3Z + g for the first set alone, split with width Z. With its mate it lifts to the width KZ
    for g = 0, to KZ plus the Golay pair's depth for g = 1, and to KZ + K - 1 for g = 2."""


class Use(NamedTuple):
    """After these rules, in order, a kernel with M sets has the value Z as some kind."""

    Z: int
    M: int
    rules: tuple[str, ...]
    kernel: Recipe


_TURNS = ((), ("reverse",), ("negate_half",), ("reverse", "negate_half"))


def kernel_scores(batch: NDArray[Any]) -> Widths:
    """The scores of a (B, M, N, L) array of binary exponents, as a (B, 6) array; higher is better.

    The columns are the E-CZCS width, the ZCCS zone, the SZCCS width, the split width, the first
    set's worth under the Golay lift, and the zone of the ZCCS that undoing Theorem 2 gives.
    """
    values = _values(batch)
    columns = [
        np.max([Z for (of, rules), Z in values.items() if of == kind and "halve" not in rules], 0)
        for kind in Kind
    ]
    return np.column_stack([*columns, values[Kind.ZCCS, ("halve",)]])


class Kernels:
    """Stored families by shape. Those of one N and L are measured when first asked for."""

    def __init__(self) -> None:
        self._waiting: dict[tuple[int, int], list[Recipe]] = defaultdict(list)
        self._uses: dict[tuple[Kind, int, int], dict[int, Use]] = defaultdict(dict)

    def add(self, kernel: Recipe) -> None:
        q, _, N, L = cell_of(kernel)
        if q != 2:
            raise InputError(f"a kernel must be binary, not over q = {q}")
        self._waiting[N, L].append(kernel)

    def uses(self, kind: Kind, M: int, N: int, L: int) -> list[Use]:
        """The best use of a kernel for each number of sets from M up."""
        for shape in ((N, L), (N, 2 * L)):
            if shape in self._waiting:
                self._measure(*shape)
        found = self._uses.get((kind, N, L))
        return [found[count] for count in sorted(found) if count >= M] if found else []

    def _measure(self, N: int, L: int) -> None:
        groups = defaultdict(list)
        for kernel in self._waiting[N, L]:
            family = build(kernel)
            groups[family.M].append((kernel, family.exponents))
        for M, group in groups.items():
            kernels, arrays = zip(*group, strict=True)
            for (kind, rules), values in _values(np.stack(arrays)).items():
                best = self._uses[kind, N, L // 2 if "halve" in rules else L]
                for index in np.flatnonzero(values):
                    use = Use(int(values[index]), M, rules, kernels[index])
                    best[M] = min(use, best.get(M, use), key=_rank)
        del self._waiting[N, L]


def _rank(use: Use) -> tuple[int, int, str]:
    """Ties go by content, so that the order in which kernels arrive changes no recipe."""
    return -use.Z, len(use.rules), json.dumps(use.kernel, sort_keys=True)


def _values(batch: NDArray[Any]) -> dict[tuple[Kind, tuple[str, ...]], Widths]:
    """The value of each family as each kind, after each list of rules that may prepare it."""
    B, M, N, L = batch.shape
    zones = measure(batch, 2)
    values: dict[tuple[Kind, tuple[str, ...]], Widths] = {
        (Kind.ECZCS, ()): zones.width,
        (Kind.ZCCS, ()): zones.zccs,
        (Kind.SZCCS, ()): zones.szccs,
    }
    depths = [split_depth(batch, 2), split_depth(batch[..., ::-1], 2)]
    for rules, depth in zip(_TURNS[:2], depths, strict=True):
        values[Kind.SPLIT, rules] = np.minimum(depth, zones.szccs)
    for rules in _TURNS:
        values[Kind.LIFTABLE, rules] = _liftable(batch[:, 0], rules, zones.zccs)
    shaped = 2 * np.maximum(*depths) == L
    zccs, szccs = np.zeros((2, B), np.int64)
    if shaped.any():
        halves = measure(batch[shaped, :, : N // 2].reshape(-1, M, N, L // 2), 2)
        zccs[shaped], szccs[shaped] = halves.zccs, halves.szccs
    return values | {(Kind.ZCCS, ("halve",)): zccs, (Kind.SZCCS, ("halve",)): szccs}


def _liftable(sets: NDArray[Any], rules: tuple[str, ...], zone: Widths) -> Widths:
    N = sets.shape[1]
    if N % 2:
        return np.zeros_like(zone)
    equal = sets[:, : N // 2] == sets[:, N // 2 :]
    equal = equal[..., :: -1 if "reverse" in rules else 1] ^ ("negate_half" in rules)
    head = equal.all(axis=1).cumprod(axis=1).sum(axis=1)
    tail = (~equal).all(axis=1)[:, ::-1].cumprod(axis=1).sum(axis=1)
    value: Widths = np.minimum(3 * np.minimum(head, tail) + (head > tail), 3 * zone - 1).clip(0)
    return value
