"""What the compiled loops share. Importing this imports numba, so import it late."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic

from eczcs.core.loop_cache import cache_on_disk
from eczcs.core.version import source_files

_F = TypeVar("_F", bound=Callable[..., Any])
_intrinsic: Any = intrinsic
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
"""No loop is called from C, and leaving out the wrapper for that saves a tenth of the compiling."""


def compiled(function: _F) -> _F:
    """Compile a function, cached on disk and without the GIL, so that a time limit is heard."""
    loop: Any = numba.njit(**_OPTIONS)(function)
    if function.__module__ in source_files():
        cache_on_disk(loop, function)
    return cast(_F, loop)


def _popcount(_typing: Any, word: Any) -> Any:
    return word(word), lambda _context, builder, _signature, args: builder.ctpop(args[0])


def _trailing_zeros(_typing: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(numba.boolean, False))

    return word(word), emit


# Inside a compiled loop only. Each returns the integer type that it is given.
popcount: Callable[[Any], Any] = _intrinsic(_popcount)
trailing_zeros: Callable[[Any], Any] = _intrinsic(_trailing_zeros)
