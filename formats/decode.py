"""From bytes to clean lines: encodings, line ends, look-alike characters and comments."""

import codecs
import re
from collections.abc import Iterator
from typing import TypeAlias

from eczcs.core.errors import InputError
from eczcs.core.limits import MAX_FILE_BYTES

Line: TypeAlias = tuple[int, str]

MAX_LINES = 2**23
MAX_LINE_LENGTH = 20 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_LOOK_ALIKES = {
    **{chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)},  # full-width forms
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2212\u02d7\ufe63\u2796", "-"),
    **dict.fromkeys("\ufe62\u2795", "+"),
    **dict.fromkeys("\xa0\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B))), " "),
    **dict.fromkeys("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060", ""),
    **dict(zip("₀₁₂₃₄₅₆₇₈₉", [f"_{digit}" for digit in range(10)], strict=True)),
    **dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹", [f"^{digit}" for digit in range(10)], strict=True)),
    **{"‘": "'", "’": "'", "…": "..."},
}
SPREADSHEET_ERROR = r"#(?:[A-Z][A-Z/0]{2,7}[!?]|N/A|NV\b)"
"""These start with # as comments do, but stand where a sequence was."""
_HASH = rf"(?!{SPREADSHEET_ERROR})#"
_COMMENT_LINE = re.compile(rf'[ \t]*+(?:"?{_HASH}|%|//|>(?!>)|```)')
_COMMENT = re.compile(rf"{_HASH}|(?<!\\)%|//")
_BLOCKS = {"%{": "%}", "#{": "#}", "/*": "*/", "<!--": "-->"}


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")


def decode(data: bytes, strict: bool = False) -> tuple[str, str]:
    """The text and its encoding. Unless `strict`, what is not Unicode is taken for Windows-1252."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "UTF-8")
    head = data[:4096]
    if encoding == "UTF-8" and head.count(0) > len(head) // 4:
        encoding = "UTF-16-BE" if head[::2].count(0) > head[1::2].count(0) else "UTF-16-LE"
    try:
        return data.decode(encoding).removeprefix("\ufeff"), encoding
    except UnicodeDecodeError as error:
        if strict or encoding != "UTF-8":
            raise InputError(f"byte {error.start} is not {encoding} text") from None
    return data.decode("cp1252", "replace"), "Windows-1252"


def tidy(text: str) -> str:
    """The text with one kind of line end, and ASCII for whatever looks like a sign or a space."""
    if "\0" in text:
        raise InputError("this is not text, a .npy file or a .mat file")
    for ending in ("\r\r\n", "\r\n", "\r"):
        text = text.replace(ending, "\n")
    if "\x1b" in text:
        text = re.sub(r"\x1b\[[\d;]{0,20}m", "", text)  # a terminal's colours
    if not text.isascii():
        for char in _LOOK_ALIKES.keys() & set(text):
            text = text.replace(char, _LOOK_ALIKES[char])
    if text.count("\n") > MAX_LINES:
        raise InputError(f"the file has more than {MAX_LINES:,} lines, the limit")
    return text.removesuffix("\x1a")


def lines(text: str) -> Iterator[Line]:
    """Yield each line with its number, but for those that are wholly comment."""
    closing, opened = "", 0
    for number, match in enumerate(re.finditer(r"^.*", text, re.MULTILINE), 1):
        line = match[0]
        bare = line.strip()
        if not closing and (bare in _BLOCKS or bare.startswith(("/*", "<!--"))):
            closing, opened = _BLOCKS.get(bare) or ("*/" if bare[0] == "/" else "-->"), number
        if closing:
            _, closed, line = line.partition(closing)
            closing = "" if closed else closing
            if not line.strip():
                continue
        if not _COMMENT_LINE.match(line):
            yield number, line
    if closing:
        raise InputError(f"line {opened}: the comment is never closed with {closing}")


def checked(line: Line) -> str:
    """The text of a line that is not too long to split into words."""
    number, text = line
    if len(text) > MAX_LINE_LENGTH:
        raise InputError(f"line {number} has more than {MAX_LINE_LENGTH:,} characters, the limit")
    return text


def content(line: Line) -> str:
    """A line without the comment at its end."""
    text = checked(line)
    comment = _COMMENT.search(text)
    return (text[: comment.start()] if comment else text).strip()
