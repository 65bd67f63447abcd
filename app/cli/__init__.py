"""The command line. Each command imports what it needs when it runs, so that help is instant."""

import gc
import os
import signal
import sys
import threading
from collections import UserDict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

import click

from eczcs.cli.options import BAD_INPUT, CLOSED_PIPE, FAILED, INTERRUPTED, UNKNOWN
from eczcs.core.errors import InputError, UnfinishedError, VerificationError
from eczcs.core.version import VERSION
from eczcs.core.work.deadline import THREAD_NAME

_COMMANDS = {
    "verify": "verify.verify",
    "compare": "compare.compare",
    "equivalent": "compare.equivalent",
    "enumerate": "enumerate.enumerate_command",
    "search": "search.search",
    "survey": "survey.survey",
    "table": "table.table",
    "show": "show.show",
    "shortest": "shortest.shortest",
    "series": "series.series",
    "site": "site.site",
    "bundle": "bundle.bundle",
    "plot": "plot.plot",
    "catalog": "catalog.catalog_group",
    "gsm": "gsm.gsm",
}
"""The module of each command, and its name there."""
_STATUS = {
    InputError: BAD_INPUT,
    OSError: BAD_INPUT,
    VerificationError: FAILED,
    UnfinishedError: UNKNOWN,
}


@contextmanager
def _open_pipe() -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise SystemExit(CLOSED_PIPE) from None


class _Imported(UserDict[str, Any]):
    """Imports a command when it is asked for."""

    def __getitem__(self, name: str) -> Any:
        module, attribute = self.data[name].split(".")
        return getattr(import_module(f"{__name__}.{module}"), attribute)


class _Commands(click.Group):
    """Meets a closed pipe before click does, which would exit with the status of a failed claim."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _open_pipe():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        with _open_pipe():
            return super().invoke(ctx)


@click.group(
    cls=_Commands,
    commands=_Imported(_COMMANDS),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(VERSION, prog_name="eczcs")
def cli() -> None:
    """Enumerate, search, verify and catalogue enhanced cross Z-complementary sets (E-CZCSs).

    A family has M sets of N sequences of length L; Z is the width of its zones.
    """


def status_of(arguments: Sequence[str] | None = None) -> int:
    """Run a command, turn its errors into messages, and return its exit status."""
    try:
        return _status_of(arguments)
    except BrokenPipeError:  # on the way to standard error
        return CLOSED_PIPE


def _status_of(arguments: Sequence[str] | None) -> int:
    try:
        return int(cli.main(arguments, "eczcs", standalone_mode=False) or 0)
    except SystemExit as stop:
        return int(stop.code or 0)
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except (click.Abort, KeyboardInterrupt):
        print("eczcs: interrupted", file=sys.stderr)
        return INTERRUPTED
    except MemoryError:
        print("eczcs: out of memory", file=sys.stderr)
        return UNKNOWN
    except (InputError, OSError, VerificationError, UnfinishedError) as error:
        print(f"eczcs: {error}", file=sys.stderr)
        return next(status for kind, status in _STATUS.items() if isinstance(error, kind))


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # ρ and ≤ must survive a pipe in any locale
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # A batch system's SIGTERM is as Ctrl-C, and a shell's `&` must not switch that off.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    # Imports and catalogues make many lasting objects, which the collector would scan in vain.
    gc.set_threshold(50_000)
    status = status_of()
    gc.freeze()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
            if not isinstance(error, BrokenPipeError):
                status = BAD_INPUT
                with suppress(OSError):
                    print(f"eczcs: cannot write the output: {error.strerror}", file=sys.stderr)
    if any(thread.name == THREAD_NAME for thread in threading.enumerate()):
        os._exit(status)  # a unit is still compiling, and would crash an orderly shutdown
    sys.exit(status)
