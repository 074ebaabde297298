"""Long-lived worker processes, each given one job at a time."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import wait
from typing import Any

from planner.runtime.events import (
    Died,
    Ended,
    Event,
)
from planner.runtime.jobs import Job, serve

_MOST_ON_WINDOWS = 60
"""Windows cannot wait on many more pipes at once."""


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_all(
    job: Job, tasks: Sequence[tuple[Any, ...]], workers: int
) -> Generator[tuple[int, Event], None, None]:
    """Yield a task's index with each of its events.

    Closing the generator ends the workers.
    """
    if sys.platform == "win32":
        workers = min(workers, _MOST_ON_WINDOWS)
    waiting = deque(range(len(tasks)))
    processes: dict[Any, Any] = {}
    running: dict[Any, int] = {}

    def feed(pipe: Any) -> None:
        running[pipe] = waiting.popleft()
        # If the worker is dead, the next read says so.
        with suppress(OSError):
            pipe.send((job, tasks[running[pipe]]))

    try:
        while waiting or running:
            while waiting and len(running) < workers:
                with _interrupts_held():
                    pipe, process = _start()
                    processes[pipe] = process
                feed(pipe)
            ready: list[Any] = wait(list(running))
            for pipe in ready:
                index = running[pipe]
                try:
                    event = pipe.recv()
                except (EOFError, OSError):
                    event = Died(_cause(_end(pipe, processes.pop(pipe))))
                if isinstance(event, Ended):
                    del running[pipe]
                    if waiting and pipe in processes:
                        feed(pipe)
                yield index, event
    finally:
        with _interrupts_held():
            for process in processes.values():
                process.kill()
            for pipe, process in processes.items():
                _end(pipe, process)


def _start() -> tuple[Any, Any]:
    context = multiprocessing.get_context("spawn")
    pipe, far_end = context.Pipe()
    process = context.Process(target=_work, args=(far_end,), daemon=True)
    process.start()
    far_end.close()
    return pipe, process


def _end(pipe: Any, process: Any) -> int:
    process.kill()
    process.join()
    pipe.close()
    return process.exitcode


def _cause(status: int) -> str:
    how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
    return f"The worker process {how}, perhaps for want of memory."


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Put off Ctrl-C. A new worker inherits this, so it is not interrupted while it starts."""
    if sys.platform == "win32":
        yield
        return
    # Starting the tracker lets signals through again, so that has to come first.
    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _work(connection: Any) -> None:
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    serve(connection)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
