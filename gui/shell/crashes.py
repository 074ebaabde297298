"""What becomes of an unexpected error: a log entry, a copy of the work, and a dialog."""

import faulthandler
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from types import TracebackType

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from gui.widgets import dialogs
from planner.runtime.error_log import log_path, record


class CrashReporter(QObject):
    """``keep_work`` writes the recovery copy, and says whether it could."""

    def __init__(self, window: QWidget, keep_work: Callable[[], bool]) -> None:
        super().__init__(window)
        self.window, self.keep_work = window, keep_work
        self._told: set[str] = set()
        self._telling = False

    def install(self) -> None:
        sys.excepthook = self.on_exception
        # A crash inside a library ends the process at once, but can still leave its trace.
        with suppress(OSError):
            log_path().parent.mkdir(parents=True, exist_ok=True)
            faulthandler.enable(log_path().open("a", encoding="utf-8"))

    def on_exception(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        self.report("".join(traceback.format_exception(kind, error, trace)))

    def report(self, details: str) -> None:
        """An error that comes back with every repaint is told once, not in an endless row."""
        kept = self.keep_work()
        if details in self._told:
            return
        self._told.add(details)
        where = record(details)
        work = (
            "Your work is still here, and a recovery copy is kept."
            if kept
            else "Save your work now."
        )
        # The error may have come in the middle of painting, where no dialog can open.
        QTimer.singleShot(0, self, lambda: self._tell(f"{work}\n\n{where}", details))

    def _tell(self, message: str, details: str) -> None:
        if not self._telling:
            self._telling = True
            dialogs.tell(self.window, "Something went wrong inside Bitrun.", message, details)
            self._telling = False
