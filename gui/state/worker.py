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
from planner.runtime.events import (
    Cancelled,
    Crashed,
    Died,
    Ended,
    Event,
    Progressed,
    Ready,
    Yielded,
)
from planner.runtime.jobs import STOP, Job, Server, run_job, spawn

_GRACE = 0.5
"""Seconds that a superseded job may still run. Without them, a drag would never show a plan."""
_PATIENCE = 0.5
"""Seconds that a cancelled job has to stop before its process is ended."""


@dataclass
class Task:
    job: Job
    arguments: tuple[Any, ...]
    on_result: Callable[[Any], None]
    on_end: Callable[[Ended], None]
    """Not called if the task is superseded."""
    wanted: bool = True
    started: float = 0.0
    stopping: float | None = None


class Worker(QObject):
    """Runs the newest task. One job runs at a time, so results arrive in order."""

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
        self._running: Task | None = None
        self._waiting: Task | None = None
        self._timer = QTimer(self, interval=5)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._waiting is not None or bool(self._running and self._running.wanted)

    @property
    def superseded(self) -> bool:
        """Whether a newer task is waiting behind the one whose results are arriving."""
        return self._waiting is not None

    def submit(self, task: Task) -> None:
        was_busy, self._waiting = self.busy, task
        if not was_busy:
            self.busy_changed.emit(True)
        if self.synchronous:
            self._running, self._waiting = task, None
            run_job(task.job, task.arguments, self._receive, lambda: not task.wanted)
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
        task = (self._waiting or self._running) if self.busy else None
        self.forget()
        if task:
            self._compiling = False
            task.on_end(Cancelled())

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
            task, self._waiting = self._waiting, None
            self._running, task.started = task, time.monotonic()
            try:
                self._pipe.send((task.job, task.arguments))
            except OSError:
                # The process died while it was idle, which is no fault of this task.
                self._end_process()
                self._waiting = task

    def _poll(self) -> None:
        while self._process:
            try:
                if not self._pipe.poll():
                    self._hurry()
                    break
                event = self._pipe.recv()
            except (EOFError, OSError):
                self._died()
                break
            self._receive(event)
        self._dispatch()
        if not self._running and not self._waiting:
            self._timer.stop()

    def _hurry(self) -> None:
        """Stop a job that is no longer wanted. A compile goes on, as the next job needs it too."""
        task, now = self._running, time.monotonic()
        if task is None or self._compiling:
            return
        if task.stopping is not None:
            if now > task.stopping + (_PATIENCE if self._waiting is None else 6 * _PATIENCE):
                self._end_process()
        elif not task.wanted or (self._waiting and now > task.started + _GRACE):
            task.stopping = now
            self._pipe.send(STOP)

    def _receive(self, event: Event) -> None:
        task = self._running
        if isinstance(event, Ready) or task is None:
            self._ready = True
        elif isinstance(event, Progressed):
            self._compiling = event.message == COMPILING and task.stopping is None
            if self.busy:
                self.progressed.emit(event.message, event.share)
        elif isinstance(event, Yielded):
            if task.wanted:
                task.on_result(event.result)
        else:
            self._running, self._compiling = None, False
            if task.wanted and self._waiting is None:
                self.busy_changed.emit(False)
                task.on_end(event)
                if isinstance(event, Crashed):
                    self.crashed.emit(event.message)

    def _died(self) -> None:
        if not self._ready:
            self._running, self._waiting = self._waiting, None
        task = self._running
        self._end_process()
        self._running = task
        if task:
            self._receive(Died("The background process ended unexpectedly."))

    def _end_process(self) -> None:
        if self._process:
            self._process.kill()
            self._pipe.close()
        self._process = self._pipe = self._running = None
        self._ready = self._compiling = False
