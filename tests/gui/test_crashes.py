import json
import sys

import pytest
from PySide6.QtCore import QTimer

from gui.state.worker import Task
from planner.runtime.error_log import log_path
from planner.runtime.events import Crashed
from tests.support import jobs


@pytest.fixture
def window(open_window, tmp_path, monkeypatch):
    monkeypatch.setenv("BITRUN_HOME", str(tmp_path))
    window = open_window()
    window.document.set(("name",), "Unsaved", "Rename")
    return window


def check_reported_once(window, dialogs, qtbot, cause):
    qtbot.waitUntil(lambda: bool(dialogs.told))
    qtbot.wait(1)
    (told,) = dialogs.told
    assert str(log_path()) in told
    assert "a recovery copy is kept" in told
    assert log_path().read_text(encoding="utf-8").count(cause) == 1
    assert json.loads(window.files.recovery.file.read_bytes())["data"]["name"] == "Unsaved"


def test_an_exception_in_a_slot_is_told_once_and_keeps_the_work(
    window, dialogs, qtbot, monkeypatch
):
    with monkeypatch.context() as patch:
        patch.setattr("faulthandler.enable", lambda file: file.close())
        patch.setattr(sys, "excepthook", sys.excepthook)
        window.crashes.install()
        for _ in range(2):
            ran = []
            QTimer.singleShot(0, lambda: 1 / 0)
            QTimer.singleShot(0, lambda done=ran: done.append(True))
            qtbot.waitUntil(lambda done=ran: bool(done))
    check_reported_once(window, dialogs, qtbot, "ZeroDivisionError")


def test_a_crash_in_any_worker_is_told_once_and_keeps_the_work(window, dialogs, qtbot):
    ends = []
    for worker in (window.worker, window.exchange.writer):
        worker.submit(Task(jobs.fail, (), ends.append, ends.append))
        qtbot.wait(1)
    assert [type(end) for end in ends] == [Crashed, Crashed]
    check_reported_once(window, dialogs, qtbot, "ZeroDivisionError")

    window.files.recovery.file = log_path() / "not a folder" / "copy.json"
    window.worker.crashed.emit("Another error")
    qtbot.waitUntil(lambda: len(dialogs.told) == 2)
    assert "Save your work now." in dialogs.told[1]
