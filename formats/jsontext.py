"""JSON text: loading within the limits, and dumping in lines that are easy to read and to diff."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from eczcs.core.errors import InputError
from eczcs.core.limits import MAX_JSON_DEPTH
from eczcs.formats.decode import check_file_size, decode

MAX_JSON_ITEMS = 2**23
"""Lists, objects and strings in one document. Each costs far more memory than its text."""

_WIDTH = 100
_MOST_DIGITS = 1000
_CHUNK = 2**20
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_STEP = np.zeros(256, np.int8)
_STEP[list(b"[{")], _STEP[list(b"]}")] = 1, -1
_inline = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def load_json(data: bytes, name: str) -> Any:
    """The value in a JSON file. Whatever is wrong with it raises an InputError with its name."""
    try:
        check_file_size(len(data))
        text, _ = decode(data, strict=True)
        values = [value for _, value in documents(text, many=False)]
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return values[0]


def documents(text: str, many: bool = True) -> Iterator[tuple[int, Any]]:
    """Yield each value of a text that may hold several, as JSON lines do, with its line."""
    long_digits = _check_limits(text.encode(errors="replace"))
    decoder = json.JSONDecoder(
        parse_int=_short_int if long_digits else None,
        parse_constant=_no_constant,
        object_pairs_hook=_unique_keys,
    )
    filled = re.compile(r"\S|\Z")
    line, counted, end = 1, 0, 0
    while (start := next(filled.finditer(text, end)).start()) < len(text) or not end:
        line, counted = line + text.count("\n", counted, start), start
        if end and not many:
            raise InputError(f"line {line}: not valid JSON: there is text after the value")
        try:
            value, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            where = f"line {error.lineno}, column {error.colno}"
            raise InputError(f"{where}: not valid JSON: {error.msg}") from None
        except RecursionError:  # the caller's own stack was deep already
            raise InputError("the JSON is nested too deeply") from None
        yield line, value


def dump_json(value: Any) -> str:
    """JSON with a final newline. What is short, and every list of numbers, takes one line.

    >>> print(dump_json({"q": 2, "sets": [["++", "+-"]]}), end="")
    {"q": 2, "sets": [["++", "+-"]]}
    """
    # A lone surrogate cannot be saved as UTF-8; its backslash form is JSON's own escape.
    return _block(value, "").encode(errors="backslashreplace").decode() + "\n"


def _block(value: Any, indent: str) -> str:
    if not isinstance(value, dict | list | tuple) or not value:
        return _inline(value)
    is_object = isinstance(value, dict)
    if not is_object and all(isinstance(item, int | float) for item in value):
        return _inline(value)
    if len(value) < _WIDTH // 3 and len(indent) + len(line := _inline(value)) <= _WIDTH:
        return line
    inner = indent + " "
    if isinstance(value, dict):
        items = [f"{_inline(str(key))}: {_block(item, inner)}" for key, item in value.items()]
    else:
        items = [_block(item, inner) for item in value]
    opening, closing = "{}" if is_object else "[]"
    return f"{opening}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{closing}"


def _check_limits(data: bytes) -> bool:
    """Refuse a text that is too deep or has too many items; say if it has a long run of digits."""
    marks = data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_STRUCTURE)
    depth = items = quotes = 0
    for start in range(0, len(marks), _CHUNK):
        chunk = np.frombuffer(marks[start : start + _CHUNK], np.uint8)
        is_quote = chunk == ord('"')
        seen = quotes + np.cumsum(is_quote)
        steps = np.where(seen % 2, 0, _STEP[chunk])
        depths = depth + np.cumsum(steps)
        if depths.max() > MAX_JSON_DEPTH:
            raise InputError(f"the JSON is nested more than {MAX_JSON_DEPTH} deep, the limit")
        # The count starts afresh with each document.
        counts = items + np.cumsum((steps > 0) | (is_quote & (seen % 2 == 1)))
        counts -= np.maximum.accumulate(np.where(depths <= 0, counts, 0))
        if counts.max() > MAX_JSON_ITEMS:
            raise InputError(
                f"the JSON has more than {MAX_JSON_ITEMS:,} lists, objects and strings, the limit"
            )
        depth, items, quotes = int(depths[-1]), int(counts[-1]), int(seen[-1])
    return b"0" * _MOST_DIGITS in data.translate(_AS_ZEROS)


def _short_int(digits: str) -> int:
    if len(digits) >= _MOST_DIGITS:
        raise InputError(f"a number has {len(digits):,} digits; the limit is {_MOST_DIGITS - 1}")
    return int(digits)


def _no_constant(word: str) -> None:
    raise InputError(f"not valid JSON: {word} is not a number")


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        twice = next(key for key, _ in pairs if fields.pop(key, pairs) is pairs)
        raise InputError(f"the key {twice!r:.40} appears twice in one object")
    return fields
