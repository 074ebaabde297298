import csv
import json

import pytest

from planner.project.examples import example_path

QUICK = ("--strategies", "global,flat-out", "--points", 2, "--intervals", "1,50")
FIGURES = ("confidence", "depth", "solve-time", "convergence")


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_the_study_writes_each_figure_with_its_numbers(bitrun, tmp_path, well_file):
    out = tmp_path / "new" / "figures"
    done = bitrun("study", "drilling", "--example", "paper-2", "--out", out, *QUICK)
    files = [out / f"paper-2-{name}.{kind}" for name in FIGURES for kind in ("png", "csv")]
    assert (done.status, done.out.splitlines()) == (0, list(map(str, files)))
    assert all(file.read_bytes().startswith(b"\x89PNG") for file in files[::2])

    low, high, _, flat_out = rows(out / "paper-2-confidence.csv")
    assert (low["Confidence"], high["Confidence"]) == ("0.50", "0.99")
    assert flat_out["Strategy"] == "flat-out"
    rule = 'confidence = 0.99\nmethod = "published"\nscatter = "per-segment"'
    same = well_file({"confidence = 0.95": rule}, "paper-2")
    planned = json.loads(bitrun("plan", same, "--json").out)
    assert float(high["Total time (h)"]) == pytest.approx(planned["total_time_h"], abs=1e-3)
    assert float(high["Survival"]) == pytest.approx(planned["survival"], abs=1e-4)

    depths = rows(out / "paper-2-depth.csv")
    assert [float(row["Target depth (m)"]) for row in depths] == [1100, 2200] * 3
    assert [row["Confidence"] for row in depths[::2]] == ["0.50", "0.75", "0.99"]
    assert [row["Intervals"] for row in rows(out / "paper-2-convergence.csv")] == ["", "1", "50"]


def test_options_replace_the_rule_and_the_last_depth(bitrun, tmp_path, monkeypatch):
    titles = []
    monkeypatch.setattr("planner.reports.figure.png", lambda *a, **_: titles.append(a[2]) or b"")
    twice = (example_path("section"),) * 2
    options = ("--method", "nominal", "--scatter", "per-motor", "--deepest", "12000 ft")
    assert bitrun("study", "drilling", *twice, "--out", tmp_path, *QUICK, *options).status == 0
    assert titles[0].endswith("nominal method, per-motor scatter")
    assert float(rows(tmp_path / "1-section-depth.csv")[-1]["Target depth (ft)"]) == 12000


def test_a_point_with_no_plan_keeps_an_empty_row(bitrun, tmp_path, well_file, monkeypatch):
    monkeypatch.setattr("planner.reports.figure.png", lambda *_, **__: b"")
    deep = well_file({'"2200 m"': '"9000 m"'}, "paper-2")
    assert bitrun("study", "drilling", deep, "--out", tmp_path, *QUICK).status == 0
    totals = [row["Total time (h)"] for row in rows(tmp_path / "well-convergence.csv")]
    assert list(map(bool, totals)) == [True, False, True]


@pytest.mark.parametrize(
    ("option", "value"),
    [
        *(("--strategies", "global,best"), ("--scatter", "none"), ("--method", "safe")),
        *(("--confidence", "0.9"), ("--confidence", "0.9:0.6"), ("--confidence", "0.5:1")),
        *(("--intervals", "0"), ("--intervals", "ten"), ("--deepest", "3 kg"), ("--points", "1")),
    ],
)
def test_a_bad_option_is_named_before_anything_is_written(bitrun, tmp_path, option, value):
    out = tmp_path / "figures"
    done = bitrun("study", "drilling", "--example", "paper-2", "--out", out, *QUICK, option, value)
    assert (done.status, out.exists()) == (2, False)
    assert option in done.err


def test_it_needs_a_project_and_a_folder(bitrun, well_file):
    file = well_file()
    assert "--example paper-2" in bitrun("study", "drilling", "--out", file.parent).err
    assert "cannot make the folder" in bitrun("study", "drilling", file, "--out", file, *QUICK).err
