import csv
import json

import pytest


def points(bitrun, *arguments):
    return json.loads(bitrun("sweep", *arguments, "--json").out)["points"]


def test_each_point_is_the_plan_at_that_confidence(bitrun):
    swept = points(bitrun, "--example", "paper-6", "--confidence", "0.8:0.99:3")
    assert [point["confidence"] for point in swept] == [0.8, 0.895, 0.99]
    alone = json.loads(bitrun("plan", "--example", "paper-6", "--confidence", "0.99", "--json").out)
    keys = ("total_time_h", "drilling_time_h", "trip_time_h", "survival")
    assert [swept[-1][key] for key in keys] == [alone[key] for key in keys]


def test_a_depth_sweep_marks_where_another_trip_appears(bitrun, tmp_path):
    arguments = ("--example", "section", "--target-depth", "6,000:12,000 ft:3")
    swept = points(bitrun, *arguments)
    assert swept[1]["target_depth_m"] == pytest.approx(9000 * 0.3048)
    assert (
        sum(point["extra_trips"] for point in swept) == swept[-1]["trips"] > swept[0]["trips"] == 0
    )
    assert " more" in bitrun("sweep", *arguments, "--out", tmp_path / "a.csv").out
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))
    assert float(rows[2]["Total (h)"]) == round(swept[2]["total_time_h"], 1)
    assert float(rows[2]["Survival (%)"]) >= 95


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("xlsx", b"PK"), ("json", b"{")]
)
def test_a_point_with_no_plan_is_shown_as_such(bitrun, well_file, tmp_path, suffix, start):
    path, out = well_file({'"12 klbf"': '"44 klbf"'}), tmp_path / f"sweep.{suffix}"
    result = bitrun("sweep", path, "--target-depth", "7000 ft:8000 ft:2", "--out", out)
    assert (result.status, "no plan" in result.out, "Minnelusa" in result.out) == (0, True, True)
    assert out.read_bytes().startswith(start)
    assert bitrun("sweep", path, "--confidence", "0.8:0.9:2").status == 3


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "either"),
        (["--confidence", "0.8:0.9"], "A:B:N"),
        (["--confidence", "0.8:1:3"], "--confidence"),
        (["--confidence", "0.8:0.9:99999"], "N must be"),
        (["--target-depth", "3000:4000:3"], "no unit"),
        (["--target-depth", "100 ft:4000 ft:3"], "deeper than"),
        (["--confidence", "0.8:0.9:2", "--out", "a.pdf"], "--out"),
        (["--confidence", "0.8:0.9:2", "--strategy", "best"], "--strategy"),
    ],
)
def test_bad_ranges_are_refused(bitrun, arguments, words):
    result = bitrun("sweep", "--example", "section", *arguments)
    assert (result.status, words in result.err) == (2, True)
