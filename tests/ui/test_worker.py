import threading

import pytest

from searoom.io import InputError
from searoom.ui.common import Worker


@pytest.fixture
def worker(qapp):
    made = Worker(qapp, "test", held=True)
    yield made
    made.close()
    made.deleteLater()


def test_a_held_worker_keeps_only_the_newest_job(worker, wait_until):
    ran, answers = [], []
    for number in range(3):
        worker.submit(lambda _, number=number: ran.append(number) or number, answers.append, supersede=False)
    assert worker.busy and not ran
    worker.release()
    wait_until(lambda: not worker.busy)
    assert ran == answers == [2]


@pytest.mark.parametrize(("supersede", "expected"), [(True, ["new"]), (False, ["progress", "old", "new"])])
def test_a_superseded_job_is_cancelled_and_not_heard_from(worker, wait_until, supersede, expected):
    begun, go_on, heard, cancelled = threading.Event(), threading.Event(), [], []

    def slow(request):
        begun.set()
        go_on.wait()
        cancelled.append(request.cancelled())
        request.report(lambda: heard.append("progress"))
        return "old"

    worker.release()
    worker.submit(slow, heard.append)
    begun.wait()
    worker.submit(lambda _: "new", heard.append, supersede=supersede)
    go_on.set()
    wait_until(lambda: not worker.busy)
    assert (heard, cancelled) == (expected, [supersede])


def test_bad_input_is_refused_and_other_errors_are_raised(worker, wait_until, qtbot):
    def bad_input(_):
        raise InputError("file", None, "cause")

    refused = []
    worker.release()
    worker.submit(bad_input, print, refused.append)
    wait_until(lambda: refused)
    with qtbot.captureExceptions() as raised:
        worker.submit(lambda _: 1 / 0, print, refused.append)
        wait_until(lambda: not worker.busy)
    assert [str(error) for error in refused] == ["file: cause"] and raised[0][0] is ZeroDivisionError
