"""The commands, run in this process: their fields, their text and their exit statuses."""

import csv
import io
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import eczcs
from eczcs.cli import status_of

from support import PAPER_24, stored_ids


@pytest.fixture
def run(capsys):
    def run(command, status=0):
        assert status_of(command.split() if isinstance(command, str) else command) == status
        captured = capsys.readouterr()
        assert captured.err == "" or status
        return captured.err if status == 2 else captured.out

    return run


def lines(text):
    return [json.loads(line) for line in text.splitlines()]


def test_enumerate(run):
    (result,) = lines(run("enumerate --m 5 --k 2 --v 1 --json --jobs 1"))
    assert (result["walked"], result["optimal"]) == (96, 24)
    assert result["by_width"] == {"1": 24, "2": 24, "4": 24, "8": 24}
    assert len(stored_ids("eczcs-catalog")) == 96
    assert "no faults" in run("catalog check")


@pytest.mark.parametrize(
    ("flags", "walked", "stored"),
    [("--optimal", 24, 24), ("--keep none", 96, 0), ("--keep best", 96, 1), ("--start 90", 6, 6)],
)
def test_enumerate_keeps_what_it_is_told(run, flags, walked, stored):
    assert lines(run(f"enumerate --m 5 --k 2 --v 1 --json --jobs 1 {flags}"))[0]["walked"] == walked
    assert len(stored_ids("eczcs-catalog")) == stored


def test_keep_best_stores_one_family_however_many_units_there_are(run):
    run("enumerate --m 6 --k 2 --v 2 --offsets all --keep best --jobs 1")
    assert len(stored_ids("eczcs-catalog")) == 1


def test_enumerate_counts_without_walking(run):
    assert lines(run("enumerate --m 12 --k 1 --v 1 --count --json"))[0]["walked"] == 479_001_600
    assert not Path("eczcs-catalog").exists()


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("enumerate --m 6 --k 3 --v 3 --offsets all", "--keep classes fits"),
        ("enumerate --m 10 --k 2 --v 2 --keep classes", "--keep best fits"),
        ("enumerate --m 5 --k 2 --v 0", "v must be at least 1"),
        ("enumerate --m 5 --k 2 --v 1 --q 3", "even"),
        ("search 0 2 4", "M must be at least 1"),
        ("search 1 2 4 0", "Z must be at least 1"),
        ("search 1 2 4 --count", "need the width Z"),
        ("search 1 2 4 2 --time-limit -1", "time limit"),
        ("search 1 2 4 2 --time-limit nan", "time limit"),
        ("search 1 2 4 2 --jobs 0", "jobs"),
        ("search 1 2 4 2 --count --engine local", "engine for a count"),
        ("search 1 2 18 8 --proof p --engine exhaustive", "engine for a proof"),
        ("search 1 2 18 8 --proof no/such/p", "no/such/p"),
        ("table --L 9..2", "rising range"),
        ("table --L 1..999999999", "100,000"),
        ("survey --M 0", "M must be at least 1"),
        ("catalog check", "no catalogue at"),
        ("catalog merge nowhere", "no catalogue at"),
        ("show 1 2 4 --q 1", "q must be at least 2"),
        ("plot map -o map.doc", ".pdf"),
    ],
)
def test_bad_input_is_named(run, command, words):
    assert words in run(command, status=2)
    assert not Path("eczcs-catalog").exists() or not stored_ids("eczcs-catalog")


def test_a_catalogue_that_is_a_file_is_refused(run):
    Path("file").write_text("mine")
    for command in ("table", "search 1 2 4", "survey", "enumerate --m 2 --k 1 --v 1"):
        assert "is a file" in run(f"{command} --catalog file", status=2)
    assert Path("file").read_text() == "mine"


def test_search_gives_three_answers(run):
    (found,) = lines(run("search 2 2 24 11 --fresh --json --jobs 1"))
    assert found["status"] == "found"
    assert eczcs.verify(eczcs.Family.from_sets(found["sets"])).Z == 11
    (refuted,) = lines(run("search 1 2 18 8 --fresh --json --jobs 1"))
    assert (refuted["status"], refuted["sets"]) == ("impossible", None)
    (unknown,) = lines(run("search 6 6 30 15 --fresh --json --jobs 1 --time-limit 0.2", status=3))
    assert (unknown["status"], unknown["sets"]) == ("unknown", None)


def test_search_for_the_widest_and_the_count(run):
    (widest,) = lines(run("search 1 2 18 --fresh --json --jobs 1"))
    assert (widest["lower"], widest["upper"], len(widest["sets"][0][0])) == (7, 7, 18)
    assert eczcs.read(write("found.txt", run("search 1 2 18"))).families[0].shape == (1, 2, 18)
    (counted,) = lines(run("search 1 2 12 5 --count --json --jobs 1"))
    assert (counted["status"], counted["count"], counted["classes"]) == ("found", 192, 8)
    assert run("search 1 2 7").startswith("impossible")


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


@pytest.mark.parametrize("style", ["text", "latex", "csv", "markdown", "matlab", "json"])
@pytest.mark.parametrize("cell", ["4 2 120", "1 2 2", "3 4 9"])
def test_what_show_writes_reads_back(run, style, cell):
    reading = eczcs.read(write("shown", run(f"show {cell} --format {style}")))
    assert reading.families == [eczcs.best(*map(int, cell.split())).family]


def test_show_explains(run):
    text = run("show 2 2 24")
    assert all(words in text for words in ("(2,2,24,11)", "settled", "Upper bound 11", "[1]"))
    assert "exists" in run("show 1 3 8")
    assert lines(run("show 1 3 8 --json"))[0]["sets"] is None
    assert "is known" in run("show 1 3 5 --q 3", status=3)
    assert "@article{huang2024" in run("show 4 2 32 --format bibtex")


def test_table_filters(run):
    assert len(lines(run("table --json"))) == 2016
    rows = lines(run("table --optimal --non-power-of-two --json"))
    assert all(2 * r["M"] * r["lower"] == r["N"] * r["L"] and r["L"].bit_count() > 1 for r in rows)
    assert (4, 2, 12) in {(row["M"], row["N"], row["L"]) for row in rows}
    rows = lines(run("table --M 2 --N 2 --L 20..24:2,104 --json"))
    assert [(row["L"], row["lower"]) for row in rows] == [(20, 10), (22, 9), (24, 11), (104, 52)]


def test_table_formats(run):
    command = "table --M 2 --N 2 --L 20,22 --format "
    rows = list(csv.DictReader(io.StringIO(run(command + "csv"))))
    assert [(row["lower"], row["optimal"]) for row in rows] == [("10", "True"), ("9", "False")]
    assert "| 2 | 2 | 2 | 22 | 9 | 9 | search | 11 | settled |" in run(command + "markdown")
    assert "  2 2 2 20 10 10 10 1\n" in run(command + "matlab")
    assert "no power of two: 1, (2,2,20,10)" in run(command + "text")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_whole_table_compiles(run):
    body = run("table --format latex")
    write(
        "t.tex",
        rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}{body}\end{{document}}",
    )
    assert (
        subprocess.run(["pdflatex", "-halt-on-error", "t.tex"], capture_output=True).returncode == 0
    )


def test_catalog_commands(run):
    write("paper.txt", str(PAPER_24))
    assert lines(run("catalog add paper.txt --json"))[0]["added"] == 1
    assert "0 of 1" in run("catalog add paper.txt")
    write("all.json", run("catalog export"))
    assert lines(run("catalog merge all.json --catalog other --json"))[0]["added"] == 1
    write("all.json", Path("all.json").read_text(encoding="utf-8").replace('"Z": 9', '"Z": 10'))
    assert "claims width 10" in run("catalog check all.json", status=1)
    run("catalog merge all.json --catalog third", status=1)


def test_check_can_run_the_refutations_again(run, small_atlas):
    run("search 1 2 18 8 --engine sat --jobs 1")
    assert "1 confirmed" in run("catalog check --rerun 30 --jobs 1")
    assert "1 unfinished" in run("catalog check --rerun 0 --jobs 1", status=3)
    # A false bound that no known family contradicts shows only when its search is run again.
    cell = {"q": 2, "M": 1, "N": 10, "L": 6, "families": []}
    cell["upper"] = {"Z": eczcs.best(1, 10, 6).lower, "evidence": "search", "reason": "false"}
    write("false.json", json.dumps({"format": 1, "cells": [cell]}))
    run("catalog check false.json")
    assert "stored as impossible" in run("catalog check false.json --rerun 60 --jobs 1", status=1)


@pytest.mark.parametrize("style", ["text", "latex", "csv", "markdown", "matlab"])
def test_a_note_stays_text(run, style):
    family = eczcs.Family(eczcs.theorem3([[2, 1]], 1, q=4).exponents, q=4)
    write("f.json", eczcs.write(family, "json"))
    run(["catalog", "add", "f.json", "--name", "=cmd|<b>", "--note", "\\input{x} 50%\n=1+1\n+-+-"])
    text = run(f"show 2 2 4 --q 4 --format {style}")
    assert eczcs.read(write("shown", text)).families == [family]
    assert {"latex": "\\input{", "markdown": "<b>"}.get(style, "\n=") not in text


@pytest.mark.parametrize(
    ("suffix", "magic"), [("pdf", b"%PDF"), ("png", b"\x89PNG"), ("svg", b"<?xml")]
)
def test_plots(run, suffix, magic):
    run(f"plot {write('paper.txt', str(PAPER_24))} -o family.{suffix}")
    run(f"plot map --N 2 --L 2..12 -o map.{suffix}")
    assert all(
        Path(f"{name}.{suffix}").read_bytes().startswith(magic) for name in ("family", "map")
    )


def test_a_plot_shows_the_sums_and_the_zones():
    own, hat = eczcs.plot_correlations(PAPER_24, sets=(0, 0)).axes
    assert own.lines[0].get_ydata()[23:35].tolist() == [48, *[0] * 9, 8, 0]
    spans = [(patch.get_x() + 0.5, patch.get_width()) for patch in hat.patches]
    assert spans == [(-23, 9), (15, 9)]


def test_survey_finds_optimal_families_and_stores_them(run):
    rows = lines(run("survey --fresh --M 2,4 --N 2 --L 6..12 --time-limit 30 --jobs 1 --json"))
    cells = {(row["M"], row["L"]): (row["lower"], row["upper"]) for row in rows}
    assert (cells[2, 12], cells[4, 12], cells[4, 8], cells[4, 7]) == (
        (5, 5),
        (3, 3),
        (2, 2),
        (0, 0),
    )
    assert "no faults" in run("catalog check")
    assert len(stored_ids("eczcs-catalog")) > 12  # the enumerated ones too
    assert not list(Path("eczcs-catalog/work").iterdir())


@pytest.mark.slow
def test_a_later_survey_goes_on_where_one_stopped(run):
    def attempts():
        run("survey --M 5 --N 6 --L 66 --time-limit 1 --jobs 1")
        (cell,) = json.loads(Path("eczcs-catalog/q2-M5-N6-L66.json").read_text())["cells"]
        widest = max((record["Z"] for record in cell["families"]), default=0)
        return widest, sum(one["count"] for one in cell.get("attempts", []))

    assert attempts() < attempts()


def test_help_imports_nothing_heavy():
    heavy = {"numpy", "numba", "pysat", "joblib", "rich"}
    code = f"import sys, eczcs.cli; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_every_public_name_exists():
    assert all(getattr(eczcs, name) for name in eczcs.__all__)
