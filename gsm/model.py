"""The matrix X of the model y = Xh + w, and whether XᴴX can be inverted."""

from collections.abc import Iterator
from itertools import count, islice
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eczcs.core.errors import InputError
from eczcs.gsm.training import Training, lay_out

MAX_TAPS = 2048
MAX_MODEL_ENTRIES = 2**23
_WORST_CONDITION = 1e9
"""Up to here rounding cannot hide a zero eigenvalue, and the MSE keeps about six digits."""
_PRIMES = 2


def convolution_matrix(psi: NDArray[Any], delay: int) -> NDArray[Any]:
    """X, with its columns ordered by delay and then by antenna."""
    return np.vstack([np.roll(psi, shift, axis=1) for shift in range(delay + 1)]).T


def normal_equations(training: Training, delay: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """X and XᴴX. Raises unless XᴴX can be inverted accurately."""
    _check_taps(training, delay)
    X = convolution_matrix(training.matrix * 1.0, delay)
    gram = X.conj().T @ X
    eigenvalues = np.linalg.eigvalsh(gram)
    if eigenvalues[0] * _WORST_CONDITION > eigenvalues[-1]:
        return X, gram
    column = dependent_column(training, delay)
    if column is None:
        raise InputError(
            f"XᴴX is not singular, but its condition number is above {_WORST_CONDITION:.0e}, "
            "so no reliable estimate exists: use fewer taps or longer training"
        )
    shift, antenna = divmod(column, training.antennas)
    raise InputError(
        f"XᴴX is singular: too many taps for this training, in which antenna {antenna + 1} at "
        f"delay {shift} cannot be told from a combination of the other taps"
    )


def _check_taps(training: Training, delay: int) -> None:
    taps, L = training.antennas * (delay + 1), training.family.L
    singular = "XᴴX is singular: too many taps for the training length"
    if taps > training.length:
        raise InputError(
            f"{singular} ({training.antennas} antennas × {delay + 1:,} paths are {taps:,} "
            f"unknowns, from {training.length:,} slots)"
        )
    if training.groups > 1 and delay >= L:
        raise InputError(
            f"{singular} (antenna {training.chains + 1} repeats antenna 1 after {L} slots, "
            f"so the delay spread must be below {L})"
        )
    if taps > MAX_TAPS or taps * training.length > MAX_MODEL_ENTRIES:
        raise InputError(
            f"X would be {training.length:,} × {taps:,}; the limits are {MAX_TAPS:,} taps and "
            f"{MAX_MODEL_ENTRIES:,} entries"
        )


def dependent_column(training: Training, delay: int) -> int | None:
    """The first column of X that depends on earlier ones, by elimination in finite fields.

    Sending the q-th roots of unity to those of a field can only lower the rank, so None is a
    proof of independence. A column is reported only if every field tried finds one.
    """
    columns = []
    for prime, alphabet in islice(_fields(training.family.q), _PRIMES):
        column = _eliminate(convolution_matrix(lay_out(training, alphabet), delay), prime)
        if column is None:
            return None
        columns.append(column)
    return max(columns)


def _fields(q: int) -> Iterator[tuple[int, NDArray[np.int64]]]:
    """Primes just above 2^30, each with the powers of an element of order q."""
    for prime in count((2**30 // q + 1) * q + 1, q):
        if not (prime % np.arange(2, isqrt(prime) + 1)).all():
            continue
        for base in count(2):
            powers = [pow(base, (prime - 1) // q * e, prime) for e in range(q)]
            if len(set(powers)) == q:
                yield prime, np.array(powers)
                break


def _eliminate(matrix: NDArray[np.int64], prime: int) -> int | None:
    matrix = np.ascontiguousarray(matrix)
    for column in range(matrix.shape[1]):
        rest = matrix[:, column:]
        rows = np.flatnonzero(rest[:, 0])
        if not rows.size:
            return column
        pivot = rest[rows[0]] * pow(int(rest[rows[0], 0]), -1, prime) % prime
        rest[rows] = (rest[rows] - rest[rows, :1] * pivot) % prime  # clears the pivot's row too
    return None
