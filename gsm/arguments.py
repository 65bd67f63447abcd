"""Checks on the arguments that several modules take."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eczcs.core.errors import InputError
from eczcs.core.limits import whole

MAX_ANTENNAS = 1024


def antennas_and_chains(antennas: int, chains: int) -> tuple[int, int]:
    antennas = whole("the number of antennas", antennas, 1, MAX_ANTENNAS)
    chains = whole("the number of RF chains", chains)
    if chains > antennas:
        raise InputError(f"{chains} RF chains need at least {chains} antennas, not {antennas}")
    return antennas, chains


def delay_spread(delay: int) -> int:
    return whole("the delay spread", delay, 0)


def finite_array(name: str, entries: ArrayLike) -> NDArray[Any]:
    try:
        array = np.asarray(entries)
    except ValueError:
        raise InputError(f"the rows of {name} differ in length") from None
    if array.dtype.kind not in "biufc" or not np.isfinite(array).all():
        raise InputError(f"{name} must hold finite numbers only")
    return array
