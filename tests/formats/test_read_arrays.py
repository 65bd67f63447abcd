import io
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

from eczcs.core.errors import InputError
from eczcs.core.family import Family
from eczcs.formats.read import parse

from support import PAPER_24, PAPER_32

PAIR = Family(PAPER_24.exponents[:1])
QUATERNARY = Family([[[0, 0, 2], [0, 1, 3]]], 4)


def npy(array):
    buffer = io.BytesIO()
    np.save(buffer, array)
    return buffer.getvalue()


def mat(compress=False, **variables):
    buffer = io.BytesIO()
    savemat(buffer, variables, do_compression=compress)
    return buffer.getvalue()


def cells(*items):
    array = np.empty(len(items), object)
    array[:] = list(items)
    return array


@pytest.mark.parametrize(
    ("array", "options", "families"),
    [
        (PAPER_32.values, {}, [PAPER_32]),
        (PAPER_32.exponents.astype(bool), {}, [PAPER_32]),
        (np.asfortranarray(PAPER_32.values.astype(">f4")), {}, [PAPER_32]),
        (PAPER_32.values.reshape(8, 32), {"shape": (4, 2)}, [PAPER_32]),
        (PAPER_32.values.transpose(1, 2, 0), {"shape": (4, 2)}, [PAPER_32]),
        (np.array(PAPER_32.sets), {}, [PAPER_32]),
        (np.stack([PAPER_24.values] * 3), {}, [PAPER_24] * 3),
        (np.stack([PAIR.values[0]] * 30), {"shape": (1, 2)}, [PAIR] * 30),
        (PAIR.values[0], {}, [PAIR]),
        (PAIR.values[0].T, {}, [PAIR]),
        (PAIR.values.ravel(), {"shape": (1, 2)}, [PAIR]),
        (np.exp(0.5j * np.pi * QUATERNARY.exponents), {}, [QUATERNARY]),
        (QUATERNARY.exponents, {"q": 4}, [QUATERNARY]),
    ],
)
def test_npy(array, options, families):
    assert parse(npy(array), **options).families == families


@pytest.mark.parametrize("compress", [False, True])
@pytest.mark.parametrize(
    ("variables", "options", "family"),
    [
        ({"G": PAPER_32.values.astype(float)}, {}, PAPER_32),
        ({"G": PAPER_32.values.transpose(1, 2, 0)}, {"shape": (4, 2)}, PAPER_32),
        ({"G": cells(*PAPER_32.values), "Z": 8}, {}, PAPER_32),
        ({"A": PAPER_24.values[0], "B": PAPER_24.values[1]}, {}, PAPER_24),
        ({"a": PAIR.values[0, 0], "b": PAIR.values[0, 1]}, {}, PAIR),
        ({"a": PAIR.values[0, 0, :, None], "b": PAIR.values[0, 1, :, None]}, {}, PAIR),
        ({"P": np.array(PAIR.sets[0])}, {}, PAIR),
        ({"P": PAIR.values[0], "r": np.arange(47)}, {"variable": "P"}, PAIR),
        ({"P": QUATERNARY.values[0]}, {}, QUATERNARY),
        ({"P": QUATERNARY.exponents[0], "q": 4.0}, {}, QUATERNARY),
    ],
)
def test_mat(variables, options, family, compress):
    assert parse(mat(compress, **variables), **options).families == [family]


class Touch:
    def __reduce__(self):
        return Path("unpickled").touch, ()


def test_nothing_is_unpickled():
    with pytest.raises(InputError, match="nothing is unpickled"):
        parse(npy(np.array([Touch()], object)))
    assert not Path("unpickled").exists()


def test_a_header_that_declares_terabytes_is_refused():
    data = npy(np.ones((2, 3))).replace(b"(2, 3), }" + b" " * 12, b"(2000000, 3000000), }")
    with pytest.raises(InputError, match=r"declares the shape \(2000000, 3000000\)"):
        parse(data)


def test_a_mat_file_is_not_unpacked_past_the_limit():
    packed = zlib.compress(bytes(65 * 2**20), 1)
    with pytest.raises(InputError, match=r"unpacked.*64 MiB"):
        parse(mat()[:128] + struct.pack("<II", 15, len(packed)) + packed)


@pytest.mark.parametrize("value", [np.ones((2, 3)), cells(np.ones(3), np.ones(3))])
def test_mat_dimensions_are_checked(value):
    data = bytearray(mat(G=value))
    data[160:168] = struct.pack("<ii", 2**30, 2**30)
    with pytest.raises(InputError, match="damaged"):
        parse(bytes(data))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (npy(np.ones((2, 24, 2))), {}, "M by N by L or as N by L by M"),
        (npy(np.ones((4, 8))), {}, "--shape"),
        (npy(np.ones((4, 8))), {"shape": (1, 2)}, "--layout rows.*--layout families"),
        (npy(np.array([[1, 1], [1, np.nan]])), {}, "row 2: 'nan'"),
        (npy(np.ones((0, 3))), {}, "no sequences"),
        (npy(np.ones((2, 3)))[:-1], {}, "declares"),
        (mat(P=np.ones((2, 4)), r=np.ones(7)), {}, "P, r.*--variable"),
        (mat(P=np.ones((2, 4))), {"variable": "Q"}, "no variable 'Q'; the file has P"),
        (mat(P={"a": 1}), {"variable": "P"}, "other than numbers"),
        (b"MATLAB 7.3 MAT-file" + bytes(200), {}, "-v7"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, options, message):
    with pytest.raises(InputError, match=message):
        parse(data, **options)
