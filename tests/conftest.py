import gc
import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

# The tests already run on every core. This must come before numpy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)  # as in the command line

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture
def tmp_path(tmp_path_factory):
    """As pytest's own, without the link that it would move for each of the thousands of tests."""
    return Path(tempfile.mkdtemp(dir=tmp_path_factory.getbasetemp()))


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """Keep every test away from the user's default catalogue."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def small_atlas(monkeypatch):
    """Only the binary atlas's short pairs, so that planning over its kernels takes no time."""
    from eczcs.catalog.known import knowledge

    held = knowledge.atlas_facts().items()
    part = {cell: facts for cell, facts in held if cell.N == 2 and cell.M <= 4 and cell.L <= 24}
    monkeypatch.setattr(knowledge, "atlas_facts", lambda: part)
    monkeypatch.setattr(knowledge, "quaternary_facts", dict)
