"""One planner for each alphabet, over the stored families that can serve it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from math import lcm
from typing import TypeAlias

from eczcs.catalog.store.records import Facts, Record
from eczcs.construct.planner import Planner
from eczcs.construct.recipe import Recipe, build, cell_of, given, leaves_of_checked
from eczcs.construct.searches import Searches
from eczcs.construct.steps import written_over
from eczcs.core.alphabets import least_alphabet, over
from eczcs.core.cell import Cell

Atlases: TypeAlias = Mapping[int, Callable[[], dict[Cell, Facts]]]
"""By q, how to read its atlas."""


class Planners:
    """Records and atlases wait until a planner needs them, since most look-ups need none."""

    def __init__(self, atlases: Atlases) -> None:
        self._unread = dict(atlases)
        self._waiting: list[tuple[int, list[Record]]] = []
        self._shipped: set[str] = set()
        self._own: set[str] = set()
        self._own_alphabets: set[int] = set()
        self._searches = Searches(self._open)

    def add(self, q: int, records: list[Record]) -> None:
        """Take records that are not from an atlas."""
        if any(any(_kernels(record)) for record in records):
            self._waiting.append((q, records))

    def has_own_kernels(self, q: int) -> bool:
        """Whether the planner for q can reach a kernel that is not from an atlas.

        Through Gray images, a quaternary kernel serves every even q.
        """
        self._take_waiting()
        return any(q % (2 if own == 4 else own) == 0 for own in self._own_alphabets)

    def over(self, q: int) -> Planner:
        self._take_waiting()
        return Planner.among(self._searches, q)

    def _open(self, q: int) -> None:
        """An atlas may be read in the middle of a plan over a smaller alphabet, which it must not
        change. So all its kernels are written over its own, or over a larger one: a binary record
        may be the Gray image of a quaternary kernel."""
        for own in [own for own in self._unread if q % own == 0]:
            groups = defaultdict(list)
            for key, (least, kernel) in _of_atlas(self._unread.pop(own)).items():
                if key in self._shipped:
                    continue
                self._shipped.add(key)
                both = lcm(least, own)
                groups[both].append(kernel if least == both else written_over(both, kernel))
            for both, kernels in groups.items():
                self._searches.add_fixed(both, kernels)

    def _take_waiting(self) -> None:
        waiting, self._waiting = self._waiting, []
        for q, records in waiting:
            self._open(q)  # so that a copy of an atlas's kernel is not taken for a new one
            for key, (own, kernel) in _distinct(records, self._own, self._shipped).items():
                self._own.add(key)
                self._own_alphabets.add(own)
                self._searches.add(own, kernel)
                self._searches.forget()


@lru_cache(maxsize=4)
def _of_atlas(read: Callable[[], dict[Cell, Facts]]) -> dict[str, tuple[int, Recipe]]:
    return _distinct(one for facts in read().values() for one in facts.families)


def _distinct(records: Iterable[Record], *held: set[str]) -> dict[str, tuple[int, Recipe]]:
    """The records' new kernels by their text, each with its least alphabet and over that."""
    kernels = {str(kernel): kernel for record in records for kernel in _kernels(record)}
    new = (key for key in kernels if not any(key in keys for keys in held))
    return {key: _over_least_alphabet(kernels[key]) for key in new}


def _kernels(record: Record) -> Iterator[Recipe]:
    """A record's explicit parts, and itself unless the planner made it just as it promised."""
    yield from leaves_of_checked(record["recipe"])
    if record["source"].get("kernel") or record["source"].get("engine") != "planner":
        yield record["recipe"]


def _over_least_alphabet(kernel: Recipe) -> tuple[int, Recipe]:
    """A quaternary family whose entries are all real serves the binary planner too."""
    q = kernel.get("q", 2) if kernel["rule"] == "given" else cell_of(kernel)[0]
    if q > 2 and kernel["rule"] == "given":
        family = build(kernel)
        if q > (least := least_alphabet(family)) and q % least == 0:
            return least, given(over(family, least), kernel.get("origin"))
    return q, kernel
