"""The options of every command that reads a file of sequences."""

import functools
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

import click

from eczcs.cli.options import bundle

if TYPE_CHECKING:
    from eczcs.formats.read import Reading

Reader: TypeAlias = Callable[[str], "Reading"]

_PREFIX = "reader_"
"""Keeps these options apart from a command's own."""


def _shape(_: click.Context, __: click.Parameter, text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    if match := re.fullmatch(r"\(? *([1-9]\d{0,8}) *[,x] *([1-9]\d{0,8}) *\)?", text):
        return int(match[1]), int(match[2])
    raise click.BadParameter(f"give M,N for M sets of N sequences, such as 2,2, not {text!r}")


_options: Callable[[Callable[..., Any]], Callable[..., Any]] = bundle(
    click.option(
        "--shape",
        "reader_shape",
        metavar="M,N",
        callback=_shape,
        help="Group the sequences into families of M sets of N.",
    ),
    click.option("--q", "reader_q", type=int, metavar="Q", help="Numbers are exponents modulo Q."),
    click.option(
        "--layout",
        "reader_layout",
        type=click.Choice(["rows", "columns", "families"]),
        help="A sequence is a row, or a column; or a row is a whole family.",
    ),
    click.option(
        "--j", "reader_j", type=click.Choice(["i", "-i"]), help="What the letter j means."
    ),
    click.option(
        "--hex",
        "reader_hex_length",
        type=int,
        metavar="L",
        help="Sequences are hexadecimal numbers of L bits.",
    ),
    click.option(
        "--variable", "reader_variable", metavar="NAME", help="The one to read in a .mat."
    ),
)


def reader_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the reader's options, and hand the command `reader`, which reads a file with them."""

    @functools.wraps(command)
    def with_reader(*args: Any, **kwargs: Any) -> Any:
        names = [name for name in kwargs if name.startswith(_PREFIX)]
        options = {name.removeprefix(_PREFIX): kwargs.pop(name) for name in names}

        def reader(file: str) -> "Reading":
            from eczcs.formats.read import read

            return read(file, **options)

        return command(*args, reader=reader, **kwargs)

    return _options(with_reader)
