"""Whatever the bytes, the reader gives families or an InputError; and damage is noticed."""

import io
import random
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import savemat

from eczcs.core.errors import InputError
from eczcs.core.family import Family
from eczcs.core.limits import MAX_FILE_BYTES
from eczcs.formats.read import parse, read
from eczcs.formats.read.sheet import LIMITS
from eczcs.formats.write.writer import FORMATS, write

from support import PAPER_ZCCS

PIECES = [
    *"+-ij01239 \t,;|&()[]{}\"'=:#%$\\.\n\n\n−—²٣",
    *["++-+", "1 -1", "1e999", "0x1F", "q = 4", "a =", "...", ">> ", "\\\\", "\\begin{tabular}"],
    *["\\caption{", "\\hline", "|---|", "set,", "q,", '{"sets": ', "Columns 1 through 2", "null"],
]
OPTIONS = [
    {},
    {},
    {"shape": (1, 2)},
    {"shape": (2, 2), "layout": "families"},
    {"layout": "columns"},
    {"q": 12, "j": "i"},
    {"hex_length": 6},
]


def seeds():
    families = [PAPER_ZCCS, Family([[[0, 1, 2], [3, 1, 0]]], 4)]
    files = [write(family, format).encode() for family in families for format in FORMATS]
    cell = np.empty(2, object)
    cell[:] = list(PAPER_ZCCS.values)
    for save in (
        lambda to: np.save(to, PAPER_ZCCS.values.astype(np.int8)),
        lambda to: np.save(to, np.array(PAPER_ZCCS.sets)),
        lambda to: savemat(to, {"G": cell, "q": 2}),
        lambda to: savemat(to, {"G": families[1].values, "s": "++-"}),
    ):
        save(buffer := io.BytesIO())
        files.append(buffer.getvalue())
    return files


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        new = rng.choice([b"", rng.randbytes(1), rng.choice(PIECES).encode()])
        data[at : at + rng.choice([len(new), len(new), 0, 5])] = new
    return bytes(data)


def reads_or_refuses(data, options):
    with suppress(InputError):
        reading = parse(data, **options)
        assert reading.families
        assert reading.how


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES)).map("".join) | st.binary(), st.sampled_from(OPTIONS))
def test_any_text(data, options):
    reads_or_refuses(data, options)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
def test_mutated_files():
    rng = random.Random(0)
    for data in seeds() * 200:
        reads_or_refuses(mutated(data, rng), rng.choice(OPTIONS))


@pytest.mark.parametrize("format", FORMATS)
def test_a_wrong_character_in_a_sequence_is_never_passed_over(format):
    text = write(PAPER_ZCCS, format)
    places = [
        at
        for at in range(2, len(text) - 2)
        if set(text[at - 2 : at + 3]) <= set("+-")
        or text[at - 1 : at + 2] in ("+1 ", "-1 ")
        or (format == "csv" and text[at] in "01" and at - text.rfind("\n", 0, at) > 6)
    ]
    places = [at for at in places if format != "csv" or at > text.index("\n")]
    assert len(places) >= 30
    for at in places:
        for wrong in ("x", "l", "*x", ""):
            with pytest.raises(InputError):
                parse(text[:at] + wrong + text[at + 1 :])


def test_prose_is_limited(monkeypatch):
    monkeypatch.setitem(LIMITS, "lines of other text", 7)
    assert parse("++\n" + "words\n" * 7).families
    with pytest.raises(InputError, match="more than 7 lines"):
        parse("++\n" + "words\n" * 8)


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "large").open("wb") as file:
        file.truncate(100 * MAX_FILE_BYTES)
    with pytest.raises(InputError, match="larger than the limit of 64 MiB"):
        read(tmp_path / "large")


@pytest.mark.parametrize("what", ["sequences", "entries", "families"])
def test_counts_are_limited(monkeypatch, what):
    monkeypatch.setitem(LIMITS, what, 7)
    assert len(parse("+\n" * 7, shape=(1, 1)).families) == 7
    with pytest.raises(InputError, match=f"more than 7 {what}"):
        parse("+\n" * 8, shape=(1, 1))
