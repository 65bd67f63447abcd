"""The training matrix as a CSV, NumPy or MATLAB file."""

from collections.abc import Callable
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eczcs.catalog.files import write_atomically
from eczcs.core.errors import InputError
from eczcs.gsm.training import Training


def save_matrix(training: Training, path: str | PathLike[str]) -> None:
    """Write Ψ by the suffix: `.csv`, `.npy`, or `.m` or `.mat`, in which its name is `Psi`."""
    target = Path(path)
    encode = _ENCODERS.get(target.suffix.lower())
    if encode is None:
        raise InputError(f"cannot tell the format of {path}: end it in {', '.join(_ENCODERS)}")
    write_atomically(target, encode(training.matrix))


def csv_text(matrix: NDArray[Any]) -> str:
    """A line an antenna. MATLAB, NumPy and Python all read complex entries such as `0+1j`."""
    return "".join(",".join(map(_number, row)) + "\n" for row in matrix.tolist())


def json_rows(matrix: NDArray[Any]) -> list[Any]:
    """A list an antenna, in which a complex entry is its real and imaginary parts."""
    parts = np.dstack([matrix.real, matrix.imag]) if np.iscomplexobj(matrix) else matrix
    return list(parts.tolist())


def _number(entry: int | complex) -> str:
    if isinstance(entry, int) or not entry.imag:
        return f"{entry.real:.17g}"
    return f"{entry.real + 0.0:.17g}{entry.imag:+.17g}j"


def _script(matrix: NDArray[Any]) -> bytes:
    rows = csv_text(matrix).replace("\n", ";\n")
    return f"Psi = [\n{rows}];\n".encode()


def _npy(matrix: NDArray[Any]) -> bytes:
    buffer = BytesIO()
    np.save(buffer, matrix)
    return buffer.getvalue()


def _mat(matrix: NDArray[Any]) -> bytes:
    try:
        from scipy.io import savemat
    except ImportError:
        raise InputError("a .mat file needs scipy: install eczcs[mat], or write .m") from None
    buffer: Any = BytesIO()  # scipy takes a file, though its stubs allow only a path
    savemat(buffer, {"Psi": matrix * 1.0})  # MATLAB cannot multiply integer matrices
    return bytes(buffer.getvalue())


_ENCODERS: dict[str, Callable[[NDArray[Any]], bytes]] = {
    ".csv": lambda matrix: csv_text(matrix).encode(),
    ".npy": _npy,
    ".m": _script,
    ".mat": _mat,
}
