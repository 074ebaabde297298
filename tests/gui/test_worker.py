import pytest

from gui.worker import Request, Worker
from tests.support import jobs


@pytest.fixture
def worker(qapp):
    worker = Worker()
    worker.heard = []

    def ask(job, *arguments):
        ended = lambda outcome, message: worker.heard.append((outcome, message))  # noqa: E731
        worker.submit(Request(job, arguments, worker.heard.append, ended))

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
    assert worker.heard == ["newest", ("done", "")]


def test_a_job_that_will_not_stop_is_ended_and_the_next_one_runs(qtbot, worker):
    with qtbot.waitSignal(worker.progressed, timeout=60_000):
        worker.ask(jobs.deaf)
    worker.cancel()
    assert not worker.busy
    worker.ask(jobs.echo, "next")
    finish(qtbot, worker)
    assert worker.heard == [("cancelled", ""), "next", ("done", "")]


def test_a_dead_process_or_an_exception_is_reported_and_survived(qtbot, worker):
    for request in [(jobs.die,), (jobs.fail,), (jobs.echo, "alive")]:
        worker.ask(*request)
        finish(qtbot, worker)
    died, failed, result, _ = worker.heard
    assert (died[0], failed[0], result) == ("crashed", "crashed", "alive")
    assert "ZeroDivisionError" in failed[1]
