"""Monte Carlo channel estimation over Rayleigh multipath."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eczcs.core.errors import InputError
from eczcs.core.limits import whole
from eczcs.gsm.arguments import delay_spread, finite_array
from eczcs.gsm.estimator import least_squares, mse_ratio
from eczcs.gsm.training import Training

MIN_TRIALS, MAX_TRIALS = 100, 10**7
"""Below the minimum, the mean is too far from normal for the interval."""
MAX_DECIBELS = 100
MAX_WORK = 2**39
"""Trials at all levels times the entries of X."""
_BATCH_SAMPLES = 2**19


@dataclass(frozen=True)
class Simulation:
    """The MSE per tap at one Eb/N0: simulated, with its 95% confidence interval, and exact."""

    ebn0_db: float
    noise_variance: float
    trials: int
    mse: float
    low: float
    high: float
    exact: float
    floor: float


def noise_variance(ebn0_db: float) -> float:
    """σ² = N0, where Eb = 1 is the energy that one active antenna sends in one slot."""
    return float(10 ** (-ebn0_db / 10))


def simulate(
    training: Training,
    delay: int,
    ebn0_db: float | Sequence[float],
    *,
    trials: int = 10_000,
    seed: int = 0,
) -> list[Simulation]:
    """Send the training through random channels and estimate them: a result for each Eb/N0.

    Each trial draws `delay` + 1 taps of variance 1/(`delay` + 1) for each antenna, and complex
    noise of variance σ² = 10^(-Eb/N0 / 10). There is one receive antenna.
    """
    delay, levels = delay_spread(delay), _levels(ebn0_db)
    trials = whole("the number of trials", trials, MIN_TRIALS, MAX_TRIALS)
    rng = np.random.default_rng(whole("the seed", seed, 0))
    weights = least_squares(training, delay).astype(complex, copy=False)
    if len(levels) * trials * weights.size > MAX_WORK:
        most = MAX_WORK // (len(levels) * weights.size)
        raise InputError(f"{trials:,} trials are too many at this size; the limit is {most:,}")
    ratio, results = mse_ratio(training, delay), []
    for level in levels:
        variance = noise_variance(level)
        errors = _squared_errors(training.matrix, weights, variance, trials, rng)
        mse, floor = float(errors.mean()), variance / training.energy
        margin = _quantile(trials) * float(errors.std(ddof=1) / np.sqrt(trials))
        interval = mse - margin, mse + margin
        results.append(Simulation(level, variance, trials, mse, *interval, ratio * floor, floor))
    return results


def transmit(psi: NDArray[Any], channels: NDArray[Any]) -> NDArray[Any]:
    """What is received, without noise, through channels indexed [trial, antenna, delay].

    A cyclic prefix is sent first, the channel is a tapped delay line, and the receiver drops
    the samples of the prefix.
    """
    delay, length = channels.shape[-1] - 1, psi.shape[1]
    sent = np.hstack([psi[:, length - delay :], psi])
    line = np.stack([sent[:, delay - tap :][:, :length] for tap in range(delay + 1)], axis=1)
    return np.tensordot(channels, line, 2)


def _quantile(trials: int) -> float:
    """The 97.5% point of Student's t, to first order in 1/trials."""
    z = NormalDist().inv_cdf(0.975)
    return z + (z**3 + z) / (4 * (trials - 1))


def _squared_errors(
    psi: NDArray[Any], weights: NDArray[Any], variance: float, trials: int, rng: np.random.Generator
) -> NDArray[np.float64]:
    length, antennas, paths = weights.shape
    errors = np.empty(trials)
    step = max(1, _BATCH_SAMPLES // length)
    for start in range(0, trials, step):
        count = min(step, trials - start)
        channels = _gaussian(rng, (count, antennas, paths), 1 / paths)
        received = transmit(psi, channels) + _gaussian(rng, (count, length), variance)
        misses = np.tensordot(received, weights, 1) - channels
        errors[start : start + count] = (np.abs(misses) ** 2).mean(axis=(1, 2))
    return errors


def _gaussian(rng: np.random.Generator, shape: tuple[int, ...], variance: float) -> NDArray[Any]:
    """Circular complex Gaussian samples."""
    return rng.normal(0, np.sqrt(variance / 2), (*shape, 2)).view(complex)[..., 0]


def _levels(ebn0_db: float | Sequence[float]) -> list[float]:
    levels = finite_array("Eb/N0", ebn0_db)
    if levels.ndim > 1 or not levels.size or levels.dtype.kind not in "iuf":
        raise InputError("Eb/N0 must be a number of decibels, or a list of them")
    decibels = [float(level) for level in levels.ravel()]
    if max(map(abs, decibels)) > MAX_DECIBELS:
        raise InputError(f"Eb/N0 must lie between -{MAX_DECIBELS} and {MAX_DECIBELS} dB")
    return decibels
