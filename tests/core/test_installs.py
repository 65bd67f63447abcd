"""Copies of the package that are edited, cannot be written, or differ from the driver's."""

import ast
import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path
from types import SimpleNamespace

import pytest

import eczcs
from eczcs.core.errors import InputError
from eczcs.core.folders import in_temporary
from eczcs.core.version import _IMPORT, dependencies, source_digest, source_files
from eczcs.core.work import running

LOOP = "from eczcs.core.compiled import compiled\n{}\n@compiled\ndef {}():\n    return {}\n"
CALL = "from eczcs.caller import outer; print(outer(), len(outer.stats.cache_hits))"
DIGEST = "from eczcs.core.version import source_digest; print(source_digest())"


@pytest.fixture
def copy(tmp_path):
    home = tmp_path / "site/eczcs"
    shutil.copytree(eczcs.__path__[0], home, ignore=shutil.ignore_patterns("__pycache__"))
    return home


@pytest.fixture
def planted(copy):
    """With a loop that calls a loop that reads a constant, each in a file of its own."""
    (copy / "constant.py").write_text("VALUE = 1\n")
    (copy / "callee.py").write_text(LOOP.format("from .constant import VALUE", "inner", "VALUE"))
    (copy / "caller.py").write_text(
        LOOP.format("from eczcs import callee", "outer", "callee.inner()")
    )
    return copy


def environment(copy, **more):
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("XDG_", "NUMBA_", "MPL"))}
    return kept | {"PYTHONPATH": str(copy.parent), "PYTHONDONTWRITEBYTECODE": "1"} | more


def python(copy, code, **more):
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, env=environment(copy, **more), capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


@pytest.mark.slow
def test_a_change_in_a_callees_file_is_compiled_and_no_other(planted):
    assert python(planted, CALL) == ["1", "0"]
    with open(planted / "gsm/design.py", "a") as elsewhere:
        elsewhere.write("# edited\n")
    assert python(planted, CALL) == ["1", "1"]
    (planted / "callee.py").write_text((planted / "callee.py").read_text()[:-1] + " + 10\n")
    assert python(planted, CALL) == ["11", "0"]
    # An update under a running process must not pass its old code off as the new.
    update = f"import eczcs.callee, pathlib; pathlib.Path({str(planted / 'constant.py')!r})"
    assert python(planted, f"{update}.write_text('VALUE = 2'); {CALL}") == ["11", "0"]
    assert python(planted, CALL) == ["12", "0"]
    files = list(planted.rglob("*.loop"))
    assert len(files) == 2
    for path in files:
        path.write_bytes(path.read_bytes()[:-9])
    assert python(planted, CALL) == ["12", "0"]


CHANGES = {
    "the loading": "del numba.core.compiler.CompileResult._rebuild",
    "the saving": "del numba.core.compiler.CompileResult._reduce",
    "the key": "del numba.core.codegen.CPUCodegen.magic_tuple",
}


@pytest.mark.parametrize(
    "change",
    [pytest.param(one, marks=[pytest.mark.slow] * (one != "the saving")) for one in CHANGES],
)
def test_without_a_private_part_of_numba_loops_are_compiled_with_one_warning(planted, change):
    if change == "the loading":
        assert python(planted, CALL) == ["1", "0"]
    command = [sys.executable, "-c", f"import numba; {CHANGES[change]}; {CALL}"]
    done = subprocess.run(command, env=environment(planted), capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()) == (0, ["1", "0"])
    (warning,) = done.stderr.splitlines()
    assert warning.startswith("eczcs: warning: compiled code cannot be cached with numba")


@pytest.mark.parametrize("loop", [SimpleNamespace(), SimpleNamespace(_cache=SimpleNamespace())])
def test_a_loop_with_no_known_place_for_a_cache_is_left_alone(loop, monkeypatch, caplog):
    from eczcs.core import loop_cache

    monkeypatch.setattr(loop_cache, "_faults", [])
    monkeypatch.setattr(multiprocessing.current_process(), "name", "MainProcess")
    for _ in range(2):
        loop_cache.cache_on_disk(loop, in_temporary)
    assert caplog.text.count("cannot be cached") == 1


def test_dependencies_are_followed_and_are_not_the_whole_package():
    found = dependencies("eczcs.search.referee.pairs")
    assert {"eczcs.search.referee.form", "eczcs.core.compiled", "eczcs.core.cell"} <= found
    assert not [name for name in found if name.startswith(("eczcs.gsm", "eczcs.cli"))]


def test_the_pattern_finds_every_import_that_the_parser_does():
    for path in source_files().values():
        source = path.read_bytes()
        nodes = ast.walk(ast.parse(source))
        every = [ast.dump(one) for one in nodes if isinstance(one, ast.Import | ast.ImportFrom)]
        for text in (source, source.replace(b"\n", b"\r\n")):
            found = ast.parse(b"\n".join(_IMPORT.findall(text))).body
            assert sorted(map(ast.dump, found)) == sorted(every), path


def test_every_loop_goes_through_the_projects_cache():
    users = {name for name, path in source_files().items() if b"njit" in path.read_bytes()}
    assert users == {"eczcs.core.compiled"}


def test_the_digest_follows_the_source_and_not_its_place_or_line_ends(copy):
    path = copy / "core/cell.py"
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert python(copy, DIGEST) == [source_digest()]
    path.write_bytes(path.read_bytes() + b"#")
    assert python(copy, DIGEST) != [source_digest()]


@pytest.mark.slow
def test_an_install_that_cannot_be_written_works_without_a_home(planted, tmp_path):
    # A file in a folder's place stops root too, which permissions would not.
    for folder in [path.parent for path in planted.rglob("__init__.py")]:
        (folder / "__pycache__").touch()
    (tmp_path / "tmp").mkdir()
    homeless = {"HOME": os.path.join(os.devnull, "home"), "TMPDIR": str(tmp_path / "tmp")}
    plot = "import eczcs; eczcs.plot_comparison"
    assert python(planted, f"{CALL}; {plot}", **homeless) == ["1", "0"]
    assert python(planted, CALL, **homeless) == ["1", "1"]
    (own,) = (tmp_path / "tmp").iterdir()
    assert own.stat().st_mode & 0o777 == 0o700
    assert list(own.glob("matplotlib/fontlist*"))
    own.chmod(0o777)
    assert python(planted, CALL, **homeless) == ["1", "0"]


def test_a_temporary_folder_that_is_not_private_is_not_used(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    own = in_temporary("x").parent
    own.chmod(0o770)
    assert in_temporary("x") is None
    own.chmod(0o700)
    own.symlink_to(own.rename(tmp_path / "elsewhere"))
    assert in_temporary("x") is None
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)  # so its folder is another's
    assert in_temporary("x") is None


@pytest.fixture
def scheduler():
    """The address of a Dask scheduler on this machine, with one worker."""
    from distributed import LocalCluster

    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster:
        yield cluster.scheduler_address


@pytest.mark.slow
def test_a_dask_worker_does_the_work_until_one_with_other_code_joins(copy, scheduler):
    def unit(n, deadline):
        while n == "endless":
            deadline.check()
            time.sleep(0.01)
        time.sleep(0.05)
        Path(folder, f"ran-{os.getpid()}").touch()
        return os.getpid()

    folder = os.getcwd()
    (copy / "core/cell.py").write_text((copy / "core/cell.py").read_text() + "#")
    with ExitStack() as stack:
        run = stack.enter_context(running(cluster=scheduler, time_limit=60))
        with closing(run.map("closed", unit, [0, "endless"])) as results:
            assert (worker := next(results)) != os.getpid()
            time.sleep(0.2)
        results = run.map("a", unit, range(10**6))
        assert next(results) == worker  # so the endless unit has let go of its only thread
        options = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0 --no-nanny"
        command = [sys.executable, "-m", "dask", "worker", scheduler, *options.split()]
        stranger = stack.enter_context(subprocess.Popen(command, env=environment(copy)))
        stack.callback(stranger.kill)
        with pytest.raises(InputError, match="does not run the same eczcs source"):
            list(results)
    assert [path.name for path in Path().glob("ran-*")] == [f"ran-{worker}"]
