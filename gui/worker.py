"""Long work, in a process of its own.

Compiling and fitting hold Python's global lock for seconds, so a thread would stall the window.
The window polls a pipe instead, and has no second thread from which Qt objects could be freed.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from engine.jit import COMPILING
from planner.jobs import STOP, Job, Server, run_job, spawn

_GRACE = 0.5
"""Seconds that a superseded job may still run. Without them, a drag would never show a plan."""
_PATIENCE = 0.5
"""Seconds that a cancelled job has to stop before its process is ended."""


@dataclass
class Request:
    job: Job
    arguments: tuple[Any, ...]
    on_result: Callable[[Any], None]
    on_end: Callable[[str, str], None]
    """Gets done, refused, crashed or cancelled, and any message. Not called if superseded."""
    wanted: bool = True
    started: float = 0.0
    stopping: float | None = None


class Worker(QObject):
    """Runs the newest request. One job runs at a time, so results arrive in order."""

    progressed = Signal(str, object)
    busy_changed = Signal(bool)
    crashed = Signal(str)

    def __init__(
        self, parent: QObject | None = None, synchronous: bool = False, server: Server | None = None
    ) -> None:
        super().__init__(parent)
        self.synchronous = synchronous
        self._process: Any
        self._pipe: Any
        self._process, self._pipe = server or (None, None)
        self._ready = self._compiling = False
        self._running: Request | None = None
        self._waiting: Request | None = None
        self._timer = QTimer(self, interval=5)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._waiting is not None or bool(self._running and self._running.wanted)

    @property
    def superseded(self) -> bool:
        """Whether a newer request is waiting behind the one whose results are arriving."""
        return self._waiting is not None

    def submit(self, request: Request) -> None:
        was_busy, self._waiting = self.busy, request
        if not was_busy:
            self.busy_changed.emit(True)
        if self.synchronous:
            self._running, self._waiting = request, None
            run_job(request.job, request.arguments, self._receive, lambda: not request.wanted)
            return
        self._timer.start()
        self._dispatch()

    def forget(self) -> None:
        """Drop all work, and deliver nothing more from it."""
        was_busy, self._waiting = self.busy, None
        if self._running:
            self._running.wanted = False
        if was_busy:
            self.busy_changed.emit(False)

    def cancel(self) -> None:
        request = (self._waiting or self._running) if self.busy else None
        self.forget()
        if request:
            self._compiling = False
            request.on_end("cancelled", "")

    def close(self) -> None:
        self.forget()
        self._timer.stop()
        if self._process:
            # Given a moment, a job ends its solver and clears its temporary files.
            self._pipe.close()
            self._process.join(_PATIENCE)
        self._end_process()

    def _dispatch(self) -> None:
        if self._running or not self._waiting:
            return
        if self._process is None:
            self._process, self._pipe = spawn()
        elif self._ready:
            request, self._waiting = self._waiting, None
            self._running, request.started = request, time.monotonic()
            try:
                self._pipe.send((request.job, request.arguments))
            except OSError:
                # The process died while it was idle, which is no fault of this request.
                self._end_process()
                self._waiting = request

    def _poll(self) -> None:
        while self._process:
            try:
                if not self._pipe.poll():
                    self._hurry()
                    break
                message = self._pipe.recv()
            except (EOFError, OSError):
                self._died()
                break
            self._receive(*message)
        self._dispatch()
        if not self._running and not self._waiting:
            self._timer.stop()

    def _hurry(self) -> None:
        """Stop a job that is no longer wanted. A compile goes on, as the next job needs it too."""
        request, now = self._running, time.monotonic()
        if request is None or self._compiling:
            return
        if request.stopping is not None:
            if now > request.stopping + (_PATIENCE if self._waiting is None else 6 * _PATIENCE):
                self._end_process()
        elif not request.wanted or (self._waiting and now > request.started + _GRACE):
            request.stopping = now
            self._pipe.send(STOP)

    def _receive(self, kind: str, content: Any) -> None:
        request = self._running
        if kind == "ready" or request is None:
            self._ready = True
        elif kind == "progress":
            self._compiling = content[0] == COMPILING and request.stopping is None
            if self.busy:
                self.progressed.emit(*content)
        elif kind == "result":
            if request.wanted:
                request.on_result(content)
        else:
            self._running, self._compiling = None, False
            if request.wanted and self._waiting is None:
                self.busy_changed.emit(False)
                request.on_end(kind, content or "")
                if kind == "crashed":
                    self.crashed.emit(content)

    def _died(self) -> None:
        if not self._ready:
            self._running, self._waiting = self._waiting, None
        request = self._running
        self._end_process()
        self._running = request
        if request:
            self._receive("crashed", "The background process ended unexpectedly.")

    def _end_process(self) -> None:
        if self._process:
            self._process.kill()
            self._pipe.close()
        self._process = self._pipe = self._running = None
        self._ready = self._compiling = False
