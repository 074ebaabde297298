import csv
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from planner.batch.folder import Options, job_key
from planner.batch.sources import find_sources
from planner.project.examples import example_path

WELL = example_path("paper-2").read_text(encoding="utf-8")
linux = pytest.mark.skipif(sys.platform != "linux", reason="uses named pipes and /proc")


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def rows(out):
    with (out / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["File"]: row for row in csv.DictReader(file)}


def contents(out):
    return {file.name: file.read_bytes() for file in out.iterdir() if file.is_file()}


@pytest.fixture
def held(tmp_path):
    """A real batch, whose worker has finished a.toml and is stuck reading b.toml, a pipe."""
    wells, out = write(tmp_path / "wells", {"a.toml": WELL, "c.toml": WELL}), tmp_path / "out"
    os.mkfifo(wells / "b.toml")
    command = [sys.executable, "-m", "planner.cli", "batch", wells, "--out", out, "--jobs", "1"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        try:
            # Opening a pipe waits for its reader.
            with (wells / "b.toml").open("wb"):
                yield process, wells, out
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def test_a_mixed_batch_gives_the_same_bytes_for_any_jobs(bitrun, tmp_path, well_file):
    stuck = well_file({'max_rop = "220 ft/h"': 'max_rop = "0.01 ft/h"'}).read_text("utf-8")
    stuck = stuck.replace("[[layers]]", '[[layers]]\nmin_weight_on_bit = "44 klbf"', 1)
    files = {"north/well.toml": WELL, "south/WELL.TOML": WELL, "=bad.toml": "format = "}
    files |= {"stuck.toml": stuck, "plant.toml": example_path("production").read_text("utf-8")}
    wells, one, two = write(tmp_path / "wells", files), tmp_path / "one", tmp_path / "two"
    first = bitrun("batch", wells, wells / "plant.toml", "--out", one, "--jobs", 1)
    second = bitrun("batch", wells / "south", wells, "--out", two, "--jobs", 2)
    assert first.status == second.status == 4
    assert first.out == second.out
    assert contents(one) == contents(two)
    assert len(contents(one)) == 4
    assert "remaining" in first.err
    assert "Failed: =bad.toml: not valid TOML" in first.out
    table = rows(one)
    assert "not valid TOML" in table["'=bad.toml"]["Cause"]
    assert "No plan exists" in table["stuck.toml"]["Cause"]
    assert float(table["north/well.toml"]["Survival (%)"]) > 90
    assert float(table["plant.toml"]["Feasibility (%)"]) > 50
    for command, file in (("plan", "south/WELL.TOML"), ("production", "plant.toml")):
        printed = bitrun(command, wells / file, "--json").out
        assert (one / table[file]["Result"]).read_bytes() == printed.encode()


def test_only_what_changed_is_redone_and_nothing_stale_is_left(bitrun, tmp_path):
    names = ("kept", "edited", "damaged", "deleted", "broken", "twin")
    wells, out = write(tmp_path, {f"{name}.toml": WELL for name in names}), tmp_path / "out"
    line = ("batch", wells, "--out", out, "--format", "csv", "--jobs", 1)
    assert bitrun(*line).status == 0
    before, kept = contents(out), (out / "kept.json").stat().st_mtime_ns
    assert "Skipping 6 of 6" in bitrun(*line).err
    write(wells, {"edited.toml": f"{WELL}\n# new", "broken.toml": "?", "more/twin.toml": WELL})
    write(out, {"damaged.json": "{}", "notes.toml": ""})
    (out / "deleted.csv").unlink()
    again = bitrun(*line)
    assert again.status == 4
    assert "Skipping 1 of 7" in again.err
    assert (out / "kept.json").stat().st_mtime_ns == kept
    after = contents(out)
    assert before.keys() - after.keys() == {"broken.json", "broken.csv", "twin.json", "twin.csv"}
    assert all(after[name] == before[name] for name in ("damaged.json", "deleted.csv"))


def test_options_and_version_retire_a_result(monkeypatch):
    path = example_path("paper-2")
    choices = (Options(), Options("boundary"), Options(method="nominal"), Options(confidence=0.9))
    keys = {job_key(path, options) for options in choices}
    monkeypatch.setattr("planner.batch.folder.VERSION", "99")
    assert len(keys | {job_key(path, Options())}) == 5


def test_names_are_distinct_in_any_case_and_order(tmp_path):
    names = ("a/w.toml", "b/w.toml", "b/w.txt", "c/a/W.toml", "Summary.toml", "v1.2.toml")
    paths = [tmp_path / name for name in names]
    sources = find_sources(paths, tmp_path / "out")
    assert sources == find_sources([*reversed(paths), *paths], tmp_path / "out")
    assert len({source.name.lower() for source in sources} - {"summary"}) == len(names)
    assert sources[-1].name == "v1.2"


@pytest.mark.parametrize("option", ["jobs=0", "format=doc", "strategy=x", "confidence=2"])
def test_a_bad_option_is_refused_before_any_work(bitrun, tmp_path, option):
    result = bitrun("batch", example_path("paper-2"), "--out", tmp_path / "out", f"--{option}")
    assert result.status == 2
    assert f"--{option.split('=')[0]}" in result.err
    assert not (tmp_path / "out").exists()


def test_an_empty_folder_is_refused(bitrun, tmp_path):
    result = bitrun("batch", tmp_path, "--out", tmp_path / "out")
    assert result.status == 2
    assert "no project files" in result.err


@linux
def test_a_killed_batch_leaves_no_worker_and_resumes(held, bitrun):
    process, wells, out = held
    process.kill()
    # The output ends only when the workers, which share it, have gone too.
    process.communicate(timeout=60)
    assert contents(out).keys() == {"a.json"}
    (wells / "b.toml").unlink()
    write(wells, {"b.toml": WELL})
    write(out, {".bitrun-0123456789ab.tmp": "{"})
    again = bitrun("batch", wells, "--out", out, "--jobs", 1)
    assert again.status == 0
    assert "Skipping 1 of 3" in again.err
    assert contents(out).keys() == {"a.json", "b.json", "c.json", "summary.csv"}
    assert contents(out)["a.json"] == contents(out)["c.json"]


@linux
def test_ctrl_c_stops_quietly(held):
    process, _, out = held
    os.killpg(process.pid, signal.SIGINT)
    _, err = process.communicate(timeout=60)
    assert process.returncode == 130
    assert "Traceback" not in err
    assert contents(out).keys() == {"a.json"}


@linux
def test_a_killed_worker_costs_only_its_job(held):
    process, _, out = held
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    (worker,) = (
        pid for pid in children if "spawn_main" in Path(f"/proc/{pid}/cmdline").read_text()
    )
    os.kill(int(worker), signal.SIGKILL)
    process.communicate(timeout=60)
    assert process.returncode == 4
    assert [row["Status"] for row in rows(out).values()] == ["done", "failed", "done"]
    assert "killed by signal 9" in rows(out)["b.toml"]["Cause"]


def test_a_batch_touches_only_what_it_wrote(bitrun, tmp_path, well_file):
    own = {"b.csv": "mine", "b.json": "mine too", "summary.csv": "my summary", "b.csv.bak": "older"}
    for name, text in own.items():
        (tmp_path / name).write_text(text)
    well = tmp_path / "b.toml"
    well.write_text("format = 1")
    command = ("batch", well, "--out", tmp_path, "--format", "csv")
    failed = bitrun(*command)
    assert failed.status == 4
    assert [(tmp_path / name).read_text() for name in ("b.csv", "b.json")] == ["mine", "mine too"]
    assert "kept as summary.csv.bak" in failed.err
    well_file(name="b.toml")
    assert "kept as b.csv.2.bak" in bitrun(*command).err
    assert "kept as" not in bitrun(*command, "--confidence", "0.9").err
    (tmp_path / "b.csv").write_text("with my remarks")
    well.write_text("format = 1")
    bitrun(*command)
    assert {each.name: each.read_text() for each in tmp_path.glob("*.bak")} == {
        "b.csv.bak": "older",
        "b.csv.2.bak": "mine",
        "b.json.bak": "mine too",
        "summary.csv.bak": "my summary",
    }
    assert (tmp_path / "b.csv").read_text() == "with my remarks"
    assert not (tmp_path / "b.json").exists()
