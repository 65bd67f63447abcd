"""Stored families, each used as every kind that it, or a part of it, is measured to be."""

import json
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from eczcs.construct.kinds import ECZCS, LIFTABLE, SPLIT, SZCCS, ZCCS, Exponents, Kind, values
from eczcs.construct.memo import remembered
from eczcs.construct.recipe import Recipe, build, cell_of, given
from eczcs.construct.rules.join import THEOREM2
from eczcs.construct.steps import Step, step
from eczcs.construct.undo import with_parts
from eczcs.core.family import Family
from eczcs.core.zones import Widths, measure

_TAKEN = "taken out of"


def kernel_scores(batch: Exponents, q: int = 2) -> Widths:
    """The scores of a (B, M, N, L) array of exponents, as a (B, 6) array; higher is better.

    The columns are the E-CZCS width, the ZCCS zone, the SZCCS width, the split width, the first
    set's worth under the Golay lift, and the zone of the ZCCS that undoing Theorem 2 gives.
    """
    found = values(batch, q)
    columns = [
        np.max([Z for (of, _), Z in found.items() if of == kind], 0)
        for kind in (ECZCS, ZCCS, SZCCS, SPLIT, LIFTABLE)
    ]
    halved = np.zeros(len(batch), np.int64)
    for index, sets in enumerate(batch):
        for part in THEOREM2.undo(sets, q) if THEOREM2.undo else ():
            halved[index] = measure(part[None], q).zccs[0]
    return np.column_stack([*columns, halved])


@dataclass(eq=False)
class _Part:
    """A kernel itself, at depth 0, or a part that undoing rules has taken out of it."""

    depth: int
    kernel: str
    """As JSON. Ties go by it, so that the order in which kernels arrive changes no recipe."""
    sets: Exponents

    def order(self) -> tuple[int, str]:
        return self.depth, self.kernel

    @cached_property
    def recipe(self) -> Recipe:
        whole: Recipe = json.loads(self.kernel)
        if not self.depth:
            return whole
        q, *shape = cell_of(whole)
        origin = str(whole.get("origin", ""))
        if not origin.startswith(_TAKEN):
            stored = "{} a stored ({},{},{}) family".format(_TAKEN, *shape)
            origin = f"{stored}: {origin}" if origin else stored
        return given(Family(self.sets, q), origin)


class Kernels:
    """Kernels over one alphabet. Those of one N and L are measured when first asked for."""

    def __init__(self, q: int) -> None:
        self._q = q
        self._new: list[str] = []
        self._fixed: list[list[str]] = []
        self._waiting: dict[tuple[int, int], list[_Part]] = defaultdict(list)
        self._uses: dict[tuple[Kind, int, int], dict[int, _Use]] = defaultdict(dict)

    def add(self, kernels: list[Recipe], fixed: bool) -> None:
        """What is measured of a fixed group is kept on disk."""
        texts = list(map(json.dumps, kernels))
        if not fixed:
            self._new += texts
        elif texts:
            self._fixed.append(texts)

    def steps(self, kind: Kind, M: int, N: int, L: int, least: int) -> list[Step]:
        """The best use of a kernel for each number of sets from M up, if it is worth `least`."""
        if self._new or self._fixed:
            self._take_new()
        if (N, L) in self._waiting:
            self._measure(N, L)
        if not (found := self._uses.get((kind, N, L))):
            return []
        uses = (found[count] for count in sorted(found) if count >= M)
        return [use.step() for use in uses if least <= use.Z]

    def _take_new(self) -> None:
        while self._fixed:
            texts = self._fixed[-1]
            table = remembered(str([self._q, texts]), partial(self._table, texts))
            for depth, index, sets, uses in table:
                part = _Part(depth, texts[index], np.array(sets, np.int16))
                for kind, Z, rules in uses:
                    self._offer(Kind(kind), _Use(Z, tuple(rules), part))
            self._fixed.pop()
        while self._new:
            for part in _parts(self._new[-1]):
                self._waiting[part.sets.shape[1], part.sets.shape[2]].append(part)
            self._new.pop()

    def _table(self, texts: list[str]) -> list[tuple[int, int, Any, list[Any]]]:
        """Each part of these kernels that is the best of its shape as some kind, with its uses."""
        alone, places = Kernels(self._q), {text: n for n, text in enumerate(texts)}
        alone._new += texts
        alone._take_new()
        for shape in list(alone._waiting):
            alone._measure(*shape)
        rows: dict[tuple[int, str], tuple[int, int, Any, list[Any]]] = {}
        for (kind, _, _), uses in alone._uses.items():
            for use in uses.values():
                (depth, kernel), sets = use.part.order(), use.part.sets
                row = rows.setdefault((depth, kernel), (depth, places[kernel], sets.tolist(), []))
                row[3].append((kind, use.Z, use.rules))
        return list(rows.values())

    def _offer(self, kind: Kind, use: "_Use") -> None:
        M, N, L = use.part.sets.shape
        best = self._uses[kind, N, L]
        best[M] = min(use, best.get(M, use), key=_Use.rank)

    def _measure(self, N: int, L: int) -> None:
        groups = defaultdict(list)
        for part in self._waiting[N, L]:
            groups[len(part.sets)].append(part)
        for parts in groups.values():
            parts.sort(key=_Part.order)
            for (kind, rules), Z in values(
                np.stack([part.sets for part in parts]), self._q
            ).items():
                if Z.any():
                    self._offer(kind, _Use(int(Z.max()), rules, parts[Z.argmax()]))
        del self._waiting[N, L]


class _Use:
    """After these rules, in order, a part has the value Z as some kind."""

    def __init__(self, Z: int, rules: tuple[str, ...], part: _Part) -> None:
        self.Z, self.rules, self.part = Z, rules, part
        self._step: Step | None = None

    def rank(self) -> tuple[int, int, int, str]:
        return -self.Z, len(self.rules), *self.part.order()

    def step(self) -> Step:
        if self._step is None:
            recipe, M = self.part.recipe, len(self.part.sets)
            arguments = {key: value for key, value in recipe.items() if key != "rule"}
            self._step = Step(self.Z, M, _size(recipe), recipe["rule"], arguments, ())
            for rule in self.rules:
                self._step = step(self.Z, M, rule, self._step)
        return self._step


@lru_cache(maxsize=2**13)
def _parts(kernel: str) -> list[_Part]:
    family = build(json.loads(kernel))
    return [_Part(n, kernel, sets) for n, sets in enumerate(with_parts(family.exponents, family.q))]


def _size(recipe: Recipe) -> int:
    return 1 + sum(map(_size, recipe.get("of", ())))
