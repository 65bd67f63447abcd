"""Size limits, all far above real use. Past one, the refusal comes before any allocation."""

from numbers import Integral
from typing import Any

from eczcs.core.errors import InputError

MAX_Q = 4096
MAX_ENTRIES = 2**21
"""Entries M·N·L of one family."""
MAX_VERIFY_WORK = 2**31
"""M²·N·L·⌈q/2⌉, which the verifier's time is proportional to."""
MAX_FILE_BYTES = 64 * 2**20
MAX_JSON_DEPTH = 200
MAX_RECIPE_DEPTH = 64
_MOST_BITS = 1000


def whole(name: str, value: Any, least: int = 1, most: int | None = None) -> int:
    """Return `value` as an int, or raise an error that names it and its range."""
    if isinstance(value, bool) or not isinstance(value, int | Integral):
        raise InputError(f"{name} must be a whole number, not {value!r:.40}")
    number = int(value)
    if number.bit_length() > _MOST_BITS:
        raise InputError(f"{name} has more than {_MOST_BITS} binary digits")
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise InputError(f"{name} must be at most {most:,}, not {number:,}")
    return number


def check_size(M: int, N: int, L: int, q: int = 2) -> None:
    """Refuse a shape that is malformed, or too large to build and verify."""
    q = whole("q", q, 2, MAX_Q)
    M, N, L = whole("M", M), whole("N", N), whole("L", L)
    if M * N * L > MAX_ENTRIES:
        raise InputError(
            f"a ({M},{N},{L}) family has {M * N * L:,} entries; the limit is {MAX_ENTRIES:,}"
        )
    work = M * M * N * L * ((q + 1) // 2)
    if work > MAX_VERIFY_WORK:
        raise InputError(
            f"a ({M},{N},{L}) family over q = {q} is too large to verify: "
            f"M²·N·L·⌈q/2⌉ is {work:,}; the limit is {MAX_VERIFY_WORK:,}"
        )
