"""The planner's working value, a recipe not yet written out, and what the rules' moves share."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from math import isqrt
from typing import Any, NamedTuple, Protocol, TypeAlias

from eczcs.construct.kinds import ECZCS, LIFTABLE, SPLIT, SZCCS, ZCCS, ZCZ, Kind
from eczcs.core.limits import MAX_ENTRIES, MAX_VERIFY_WORK

Recipe: TypeAlias = dict[str, Any]

SHORT = 128
"""Up to this length, and up to FEW sequences, every way of cutting a cell in two is tried."""
FEW = 16


class Step(NamedTuple):
    """A rule on its parts. It builds M sets, of value at least Z as the kind asked for."""

    Z: int
    M: int
    size: int
    """The number of rules in the recipe."""
    rule: str
    arguments: dict[str, Any]
    parts: tuple["Step", ...]

    def recipe(self) -> Recipe:
        written = {"rule": self.rule, **self.arguments}
        return written | {"of": [part.recipe() for part in self.parts]} if self.parts else written


NOTHING = Step(0, 0, 0, "", {}, ())


class Plans(Protocol):
    """What a move may ask of the planner. All that it gives is over the alphabet of size q."""

    q: int
    least: int
    """The least value that is still worth offering. It grows as the moves offer steps."""

    def over(self, q: int) -> "Plans":
        """The planner of another alphabet, with the same store of kernels."""

    def find(self, kind: Kind, M: int, N: int, L: int, least: int = 1) -> Step:
        """The best step that builds exactly this shape, or NOTHING if it is below `least`."""

    def stored(self, kind: Kind, M: int, N: int, L: int) -> list[Step]:
        """The best kernel for each number of sets from M up."""


Move: TypeAlias = Callable[[Plans, Kind, int, int, int], Iterator[Step]]
"""Yields the ways in which one rule gives at least M sets of N sequences of length L.

So that planning ends, it asks only for a smaller NL, a shorter L, one set in place of more, or a
kind that comes earlier in the order base, Turyn-type, normal, split, E-CZCS, ZCCS, SZCCS, ZCZ.
"""


def step(Z: int, sets: int, rule: str, /, *parts: Step, **arguments: Any) -> Step:
    """A rule on its parts."""
    size = 1
    for part in parts:
        size += part.size
    return Step(Z, sets, size, rule, arguments, parts)


def taken(whole: Step, M: int) -> Step:
    """The first M sets of a step."""
    return whole if whole.M == M else step(whole.Z, M, "take", whole, M=M)


def embedded(part: Step, q: int) -> Step:
    """A step over a divisor of q, written over q."""
    return step(part.Z, part.M, "embed", part, q=q)


def written_over(q: int, recipe: Recipe) -> Recipe:
    """The same for a recipe."""
    return {"rule": "embed", "q": q, "of": [recipe]}


def mocs(plans: Plans, M: int, N: int, L: int) -> Step:
    """A MOCS of this shape, or NOTHING."""
    return plans.find(ZCCS, M, N, L, L) if M <= N else NOTHING


def ceiling(kind: Kind, M: int, N: int, L: int, q: int) -> int:
    """No family of this shape has a greater value. See "What the planner skips" in the docs."""
    if M > N * L or not can_be(kind, N, q):
        return 0
    if kind == SPLIT:
        return min(L // 2, N * L // (2 * M))
    return 3 * L if kind == LIFTABLE else min(L, N * L // M)


def share(plans: Plans, kind: Kind, K: int) -> int:
    """The least value that a part needs, if its rule multiplies length and value by K."""
    return plans.least // K if kind == SZCCS else -(-plans.least // K)


def spread(kind: Kind, Z: int, L: int, K: int) -> int:
    """The value after a rule that moves each ρ(u) to the shift Ku, and leaves zeros between."""
    if kind == ZCCS:
        return K * Z
    if kind == SZCCS:
        return K * L if Z == L else K * (Z + 1) - 1
    return K * min(Z, L - 1)


def mixed(kind: Kind, Z: int, L: int, k: int) -> int:
    """The value after the sets have gone through a mixer of length k."""
    return k * Z - (k - 1 if kind == ZCCS and Z < L else 0)


def fits(M: int, N: int, L: int, q: int) -> bool:
    """Whether a family of this shape is within the size limits."""
    return M * N * L <= MAX_ENTRIES and M * M * N * L * q // 2 <= MAX_VERIFY_WORK


@lru_cache(maxsize=2**12)
def primes(n: int) -> tuple[int, ...]:
    """The primes that divide n, ascending."""
    return tuple(d for d in divisors(n) if len(divisors(d)) == 2)


@lru_cache(maxsize=2**12)
def can_cancel(N: int, q: int) -> bool:
    """False for one root of unity, and where q is a power of a prime that does not divide N."""
    return N > 1 and (len(primes(q)) > 1 or N % primes(q)[0] == 0)


def can_be(kind: Kind, N: int, q: int) -> bool:
    """Whether sets of N sequences over q can be of this kind at all."""
    if kind in (ECZCS, SZCCS):
        return can_cancel(N, q)
    if kind == ZCZ:
        return N == 1
    return kind == ZCCS or N % 2 == q % 2 == 0


@lru_cache(maxsize=2**12)
def divisors(n: int) -> tuple[int, ...]:
    small = [d for d in range(1, isqrt(n) + 1) if n % d == 0]
    return tuple(sorted({*small, *(n // d for d in small)}))
