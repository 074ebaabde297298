import pytest

from gui.state.worker import Task, Worker
from planner.runtime.events import Cancelled, Crashed, Died, Done
from tests.support import jobs


@pytest.fixture
def worker(qapp):
    worker = Worker()
    worker.heard = []

    def ask(job, *arguments):
        worker.submit(Task(job, arguments, worker.heard.append, worker.heard.append))

    worker.ask = ask
    yield worker
    worker.close()


def finish(qtbot, worker):
    qtbot.waitUntil(lambda: not worker.busy, timeout=60_000)


def test_a_new_request_supersedes_a_long_one_and_those_waiting(qtbot, worker):
    with qtbot.waitSignal(worker.progressed, timeout=60_000):
        worker.ask(jobs.echo, "slow", 600)
    worker.ask(jobs.echo, "skipped")
    worker.ask(jobs.echo, "newest")
    finish(qtbot, worker)
    assert worker.heard == ["newest", Done()]


def test_a_job_that_will_not_stop_is_ended_and_the_next_one_runs(qtbot, worker):
    with qtbot.waitSignal(worker.progressed, timeout=60_000):
        worker.ask(jobs.deaf)
    worker.cancel()
    assert not worker.busy
    worker.ask(jobs.echo, "next")
    finish(qtbot, worker)
    assert worker.heard == [Cancelled(), "next", Done()]


def test_a_dead_process_or_an_exception_is_reported_and_survived(qtbot, worker):
    for request in [(jobs.die,), (jobs.fail,), (jobs.echo, "alive")]:
        worker.ask(*request)
        finish(qtbot, worker)
    died, failed, result, _ = worker.heard
    assert (type(died), type(failed), result) == (Died, Crashed, "alive")
    assert "ZeroDivisionError" in failed.message
