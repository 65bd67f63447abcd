"""Options and output that the commands share."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

_F = TypeVar("_F", bound=Callable[..., Any])

FAILED, BAD_INPUT, UNKNOWN, INTERRUPTED = 1, 2, 3, 130
"""Exit statuses."""


def bundle(*options: Callable[[_F], _F]) -> Callable[[_F], _F]:
    """One decorator that applies several."""

    def apply(command: _F) -> _F:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, a line a result.")
catalog_option = click.option(
    "--catalog",
    type=click.Path(path_type=Path),
    default="eczcs-catalog",
    metavar="DIR",
    show_default=True,
    help="Your catalogue, which is read over the atlas.",
)
seed_option = click.option(
    "--seed", type=int, default=0, show_default=True, help="Makes random choices reproducible."
)


def print_json(fields: dict[str, Any]) -> None:
    print(json.dumps(fields))
