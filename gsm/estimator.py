"""The least-squares channel estimator and its exact mean square error."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eczcs.core.errors import InputError
from eczcs.gsm.arguments import delay_spread, finite_array
from eczcs.gsm.criteria import check_training
from eczcs.gsm.model import normal_equations
from eczcs.gsm.training import Training


def mse_ratio(training: Training, delay: int) -> float:
    """The MSE per tap, σ²·Tr((XᴴX)⁻¹) / (N_t(λ+1)), over its floor σ²/E.

    It is exactly 1 where criterion (2) holds. A singular XᴴX raises `InputError`.

    >>> from eczcs.core.family import Family
    >>> training = Training(Family.from_sets([["+++-", "++-+"]]), antennas=2, chains=1)
    >>> mse_ratio(training, 2), round(mse_ratio(training, 3), 4)
    (1.0, 1.0833)
    """
    delay = delay_spread(delay)
    if check_training(training, delay).orthogonal:
        return 1.0
    return float(mse_profile(training, delay)[-1])


def mse_profile(training: Training, delay: int) -> NDArray[np.float64]:
    """The MSE ratio, in floating point, for each delay spread from 0 to `delay`.

    A smaller delay spread has a leading block of XᴴX, and so of its inverse Cholesky factor.
    """
    _, gram = normal_equations(training, delay)
    factor = np.linalg.inv(np.linalg.cholesky(gram))
    traces = (np.abs(factor) ** 2).reshape(delay + 1, -1).sum(axis=1).cumsum()
    ratios: NDArray[np.float64] = training.energy * traces / np.arange(1, delay + 2)
    return ratios / training.antennas


def estimate_channel(training: Training, delay: int, received: ArrayLike) -> NDArray[Any]:
    """ĥ = (XᴴX)⁻¹Xᴴy, indexed [..., antenna, delay].

    The last axis of `received` holds the L′ samples after the cyclic prefix. Any axes before it,
    such as receive antennas, are kept.
    """
    samples = finite_array("the received signal", received)
    if samples.shape[-1:] != (training.length,):
        raise InputError(
            f"the received signal must have {training.length} samples on its last axis, "
            f"without the cyclic prefix; its shape is {samples.shape}"
        )
    return np.tensordot(samples, least_squares(training, delay_spread(delay)), 1)


def least_squares(training: Training, delay: int) -> NDArray[Any]:
    """The weights of the estimator, indexed [slot, antenna, delay]."""
    X, gram = normal_equations(training, delay)
    weights = np.linalg.solve(gram, X.conj().T)
    return np.ascontiguousarray(weights.reshape(delay + 1, training.antennas, -1).T)
