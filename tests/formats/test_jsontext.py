import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eczcs.core.errors import InputError
from eczcs.core.limits import MAX_FILE_BYTES, MAX_JSON_DEPTH
from eczcs.formats import jsontext
from eczcs.formats.jsontext import dump_json, load_json

from support import PAPER_32

TEXT = st.text(st.sampled_from('[]{}"\\a ρ\n\ud800'))
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(-1e9, 1e9) | TEXT,
    lambda inner: st.lists(inner) | st.dictionaries(TEXT, inner),
    max_leaves=30,
)


@given(VALUES)
def test_dumped_values_load(value):
    text = dump_json(value)
    assert json.loads(text) == load_json(text.encode(), "x") == value


def test_a_sequence_is_never_spread_over_lines():
    lines = dump_json({"sets": PAPER_32.sets, "paths": [[4, 1, 2], [5, 3]], "e": [1] * 99})
    assert f"  {json.dumps(PAPER_32.sets[0])}," in lines.splitlines()
    assert ' "paths": [[4, 1, 2], [5, 3]],' in lines.splitlines()
    assert f' "e": {[1] * 99}' in lines.splitlines()


def test_nesting_is_limited_but_not_inside_strings():
    deepest = b"[" * MAX_JSON_DEPTH + b"]" * MAX_JSON_DEPTH
    assert load_json(deepest, "x") == json.loads(deepest)
    assert load_json(json.dumps(['\\"' + "[" * 999]).encode(), "x") == ['\\"' + "[" * 999]
    with pytest.raises(InputError, match="nested more than"):
        load_json(b'["\\\\",' + deepest + b"]", "x")


def test_items_are_limited(monkeypatch):
    monkeypatch.setattr(jsontext, "MAX_JSON_ITEMS", 4)
    assert len(list(jsontext.documents('["a", [], {}]\n' * 5))) == 5
    with pytest.raises(InputError, match="more than 4 lists"):
        load_json(b'["a", [], {}, "b"]', "x")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not valid JSON"),
        (b'{\n"a": }', "line 2, column 6"),
        (b"{} {}", "text after the value"),
        (b"[" * 10**6, "nested"),
        (b"1" * 10**5, "100,000 digits"),
        (b"[NaN]", "NaN"),
        (b'{"a": 1, "a": 2}', "'a' appears twice"),
        (b'"\xff"', "byte 1 is not UTF-8"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_errors_name_the_file_and_the_cause(data, message):
    with pytest.raises(InputError, match=f"^cell.json: .*{message}"):
        load_json(data, "cell.json")


def test_size_is_limited():
    with pytest.raises(InputError, match="larger than the limit"):
        load_json(bytes(MAX_FILE_BYTES + 1), "x")
