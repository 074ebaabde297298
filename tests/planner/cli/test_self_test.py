import errno
import sys
from pathlib import Path

import pytest

from planner.cli import installation as self_test
from planner.cli import main
from planner.errors import InputError
from planner.files import write_atomic
from planner.runtime.error_log import log_path
from planner.runtime.process import prepare_process


def test_every_part_works(bitrun):
    result = bitrun("self-test")
    assert result.status == 0, result.out
    assert [line[:2] for line in result.out.splitlines()[:-1]] == ["ok"] * len(self_test.PARTS)


def test_a_broken_part_fails_alone_and_is_logged(bitrun, monkeypatch):
    parts = {name: self_test.PARTS[name] for name in ("Pyomo and its solver", "Numba")}
    monkeypatch.setattr(self_test, "PARTS", parts)
    monkeypatch.setenv("BITRUN_SOLVER", "no-such-solver")
    result = bitrun("self-test")
    assert result.status == 1
    assert [line.split()[0] for line in result.out.splitlines()] == ["FAILED", "ok", "1"]
    assert "no-such-solver" in log_path().read_text(encoding="utf-8")


def test_an_unexpected_error_is_logged_and_shows_no_traceback(monkeypatch, capsys):
    monkeypatch.setattr("planner.cli.app.run", lambda arguments: 1 / 0)
    monkeypatch.setattr("planner.cli.prepare_process", lambda: None)
    monkeypatch.setattr("gc.freeze", lambda: None)
    with pytest.raises(SystemExit, match="1"):
        main()
    said = capsys.readouterr().err
    assert (str(log_path()) in said, "Traceback" in said) == (True, False)
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")


def test_a_program_with_no_standard_streams_gets_some(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr("gc.set_threshold", lambda count: None)
    prepare_process()
    with sys.stdout as stream:
        assert stream.write("é") == 1


def test_a_file_held_by_another_program_is_left_as_it_was(tmp_path, monkeypatch):
    def held(self, target):
        raise PermissionError(errno.EACCES, "Access is denied")

    (tmp_path / "plan.xlsx").write_text("old")
    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(InputError, match="open in another program"):
        write_atomic(tmp_path / "plan.xlsx", "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
