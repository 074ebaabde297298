"""One measurement of each kind, in seconds or megabytes."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path

from engine.drilling.audit import audit
from engine.drilling.outcomes.forecast import forecast
from engine.drilling.outcomes.policy import Policy
from engine.drilling.well import Well
from planner import plan
from planner.saving import update_text
from tests.benchmarks.wells import logged

BITRUN = [sys.executable, "-m", "planner.cli"]


def timed(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def warm(project, strategy="global", rounds=5):
    """The median of several plans after a first. Each builds its own tables and baseline."""
    plan(project, strategy)
    return statistics.median(timed(lambda: plan(project, strategy)) for _ in range(rounds))


def outcomes(project, rounds=5):
    """What the outcomes add: the policy, the forecast, and the best plan for a warning."""
    found = plan(project)
    well = Well(found.problem)

    def work():
        policy = Policy(well)
        forecast(policy, found.schedule)
        policy.expectation(audit(Well(best), policy.best_decisions))

    best = replace(found.problem, risk=replace(found.problem.risk, method="expected-time"))
    return statistics.median(timed(work) for _ in range(rounds))


def allocated(project):
    """The most memory that planning holds at once."""
    tracemalloc.start()
    plan(project)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def resident(name):
    """The peak size of a whole process that plans a case, where the system reports it."""
    code = (
        "from planner import plan; from tests.benchmarks.wells import case; "
        f"plan(case({name!r})); print(open('/proc/self/status').read().split('VmHWM:')[1])"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    return int(result.stdout.split()[0]) / 1e3 if result.stdout else float("nan")


def command(*arguments, **environment):
    def run():
        line, variables = [*BITRUN, *map(str, arguments)], os.environ | environment
        subprocess.run(line, env=variables, check=True, capture_output=True)

    return timed(run)


def first_run():
    """With no compiled kernels and no fit."""
    with tempfile.TemporaryDirectory() as folder:
        return command("plan", "--example", "section", NUMBA_CACHE_DIR=folder, BITRUN_HOME=folder)


def batch(wells=200):
    """The time on one core and on two."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name, "wells")
        folder.mkdir()
        for seed in range(wells):
            text = update_text("", logged(8 + seed % 43, seed, 3000 + 7 * seed))
            (folder / f"{seed}.toml").write_text(text, encoding="utf-8")
        return [command("batch", folder, "--out", Path(name, n), "--jobs", n) for n in "12"]


def drags(count=15):
    """From each mouse move to the painted plan, in the real window with its real worker."""
    from PySide6.QtCore import QEventLoop, Qt
    from PySide6.QtTest import QTest

    from gui.shell.app import application, settings_in
    from gui.shell.window import MainWindow
    from tests.support.windows import point

    app = application()
    with tempfile.TemporaryDirectory() as folder:
        window = MainWindow(settings_in(Path(folder)))
        window.resize(1366, 768)
        window.files.start(None)
        window.show()
        tracks, port = window.workspace.tracks, window.workspace.tracks.viewport()

        def settle():
            while window.worker.busy:
                app.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
            window.repaint()

        def move(depth):
            before = window.workspace.plan
            QTest.mouseMove(port, point(tracks, 0, depth))
            settle()
            assert window.workspace.plan.total_time_h != before.total_time_h

        settle()
        QTest.mousePress(port, Qt.MouseButton.LeftButton, pos=point(tracks, 0, 4450))
        times = [timed(lambda step=step: move(4350 - 100 * step)) for step in range(count)]
        window.document.undo_stack.setClean()
        window.close()
    return statistics.median(times), max(times)
