"""The planner's search through the moves, for each alphabet, over one store of kernels."""

from collections.abc import Callable

from eczcs.construct.kernels import Kernels
from eczcs.construct.kinds import Kind
from eczcs.construct.moves import moves_of
from eczcs.construct.rules import RULES
from eczcs.construct.steps import NOTHING, Recipe, Step, ceiling, fits, taken, written_over


class Searches:
    """A kernel serves every multiple of its own q. `opening` may add those of a new alphabet."""

    def __init__(self, opening: Callable[[int], None] = lambda q: None) -> None:
        self._opening = opening
        self._kernels: list[tuple[int, list[Recipe], bool]] = []
        self._searches: dict[int, Search] = {}

    def add(self, own: int, kernel: Recipe) -> None:
        self._add(own, [kernel], fixed=False)

    def add_fixed(self, own: int, kernels: list[Recipe]) -> None:
        """Kernels that come together in every run, as an atlas's do."""
        self._add(own, kernels, fixed=True)

    def _add(self, own: int, kernels: list[Recipe], fixed: bool) -> None:
        self._kernels.append((own, kernels, fixed))
        for search in self._searches.values():
            search.add(own, kernels, fixed)

    def over(self, q: int) -> "Search":
        if q not in self._searches:
            self._opening(q)
            self._searches[q] = search = Search(self, q)
            for group in self._kernels:
                search.add(*group)
        return self._searches[q]

    def forget(self) -> None:
        """A new kernel may improve a plan over any alphabet."""
        for search in self._searches.values():
            search.found.clear()
            search.at_most.clear()


class Search:
    """The best step for each kind and shape over one alphabet."""

    def __init__(self, searches: Searches, q: int) -> None:
        self.searches, self.q = searches, q
        self.found: dict[tuple[Kind, int, int, int], Step] = {}
        self.at_most: dict[tuple[Kind, int, int, int], int] = {}
        """What no plan passes, for the shapes that have not been planned with success."""
        self.least = 1
        self._kernels = Kernels(q)
        self._moves = moves_of(RULES.values(), q)

    def add(self, own: int, kernels: list[Recipe], fixed: bool) -> None:
        """Binary kernels reach a larger alphabet through the binary plans."""
        if own == self.q:
            self._kernels.add(kernels, fixed)
        elif own > 2 and self.q % own == 0:
            self._kernels.add([written_over(self.q, kernel) for kernel in kernels], fixed)

    def over(self, q: int) -> "Search":
        return self.searches.over(q)

    def find(self, kind: Kind, M: int, N: int, L: int, least: int = 1) -> Step:
        key = kind, M, N, L
        best = self.found.get(key)
        if best is None:
            most = self.at_most.get(key)
            if most is None:
                most = self.at_most[key] = ceiling(kind, M, N, L, self.q)
            if least > most or not most:
                return NOTHING
            best = self._best(kind, M, N, L, max(least, 1))
            if best.Z:
                self.found[key] = best
            else:
                self.at_most[key] = max(least - 1, 0)
        return best if least <= best.Z else NOTHING

    def stored(self, kind: Kind, M: int, N: int, L: int) -> list[Step]:
        return self._kernels.steps(kind, M, N, L, self.least)

    def _best(self, kind: Kind, M: int, N: int, L: int, least: int) -> Step:
        best, outer, self.least = NOTHING, self.least, least
        try:
            for move in self._moves[kind]:
                for one in move(self, kind, M, N, L):
                    if max(least, best.Z) > one.Z or not fits(one.M, N, L, self.q):
                        continue
                    if one.Z > best.Z or one.size + (one.M > M) < best.size:
                        best, self.least = taken(one, M), one.Z
        finally:
            self.least = outer
        return best
