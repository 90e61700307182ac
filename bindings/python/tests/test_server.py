import math
import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import lpgb
from lpgb._client import session

posix = pytest.mark.skipif(os.name != "posix", reason="it sends signals")


@posix
def test_an_interrupt_cancels_the_call_and_keeps_the_handle(request):
    # A shell starts its background jobs with this signal ignored.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, inherited))
    A, server = lpgb.example("lp1", field=32003), session.server()
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        A.groebner_basis(timeout=10)
    assert A.hilbert_function(2) == [1, 3, 9] and session.server() is server


def test_progress_can_end_a_call():
    def enough(news):
        raise StopIteration(news)

    with pytest.raises(StopIteration) as stop:
        lpgb.example("lp1", field=32003).groebner_basis(progress=enough, timeout=10)
    assert stop.value.value.degree > 3


@posix
def test_a_dead_server_is_reported_and_replaced():
    A = lpgb.example("coxeter", "H3")
    s1, *_ = A.gens()
    session.server().process.kill()
    with pytest.raises(lpgb.ServerError, match="signal 9"):
        A.dimension()
    assert A.dimension() == 120 and A.reduce(s1**3) == s1


@posix
def test_a_changed_file_is_not_opened_again(tmp_path):
    path = tmp_path / "a.alg"
    path.write_text("vars: x\nrelations:\nx^2\n")
    A = lpgb.load(path)
    path.write_text("vars: x\nrelations:\nx^30\n")
    assert A.dimension() == 2
    session.end()
    with pytest.raises(ValueError, match="changed"):
        A.dimension()


def order(n):
    return lpgb.example("coxeter", f"I2({n})").order()


@posix
@pytest.mark.filterwarnings("ignore:.*fork")
def test_threads_and_forks():
    with ThreadPoolExecutor(4) as threads, multiprocessing.get_context("fork").Pool(2) as forks:
        assert list(threads.map(order, range(3, 20))) == forks.map(order, range(3, 20)) == list(range(6, 40, 2))


def test_a_timeout_may_be_infinite():
    A = lpgb.example("coxeter", "A3")
    assert A.order(timeout=math.inf) == 24
    for bad in (math.nan, -math.inf, 0):
        with pytest.raises(lpgb.InputError):
            A.order(timeout=bad)


@pytest.mark.parametrize("in_thread", [False, True])
def test_a_progress_function_may_use_lpgb(in_thread, monkeypatch):
    monkeypatch.setattr("lpgb._client.PATIENCE", 0.1)
    A, server, seen = lpgb.example("lp1", field=32003), session.server(), []

    def ask():
        return order(5), A.hilbert_function(2)

    def progress(news):
        with ThreadPoolExecutor(1) as thread:
            seen.append(thread.submit(ask).result() if in_thread else ask())

    with pytest.raises(lpgb.Unknown, match="time limit"):
        A.groebner_basis(progress=progress, timeout=0.7)
    assert seen and all(answer == (10, [1, 3, 9]) for answer in seen)
    assert A.hilbert_function(2) == [1, 3, 9] and session.server() is server


# It answers the first request as a server does, and then does as it is told.
FAULTY = """#!{python}
import os, subprocess, sys, time
sys.stdin.readline()
print('{{"jsonrpc": "2.0", "id": 1, "result": {{"protocol": 1, "max-request": 1000}}}}', flush=True)
sys.stdin.readline()
{fault}
sys.stdout.flush()
sys.stdin.read()
"""


@posix
@pytest.mark.parametrize(
    ("fault", "error", "message"),
    [
        ("""print('{"id": null, "error": {"code": -32700, "message": "not JSON"}}')""", lpgb.InputError, "not JSON"),
        ("""print('{"id": 77, "result": {}}')""", lpgb.ServerError, "77"),
        ("""print('{"id": 2}')""", lpgb.ServerError, "does not answer"),
        ("print('[]')", lpgb.ServerError, "does not answer"),
        ("print('hello')", lpgb.ServerError, "hello"),
        ("print('{', end=''); sys.exit('no room')", lpgb.ServerError, "exit code 1: no room"),
        ("subprocess.Popen(['sh', '-c', 'read line; :']); os._exit(4)", lpgb.ServerError, "exit code 4"),
    ],
    ids=["null id", "other id", "no result", "no object", "no JSON", "half a line", "output left open"],
)
def test_no_call_waits_for_a_reply_that_will_not_come(fault, error, message, tmp_path, monkeypatch):
    command = tmp_path / "lpgb"
    command.write_text(FAULTY.format(python=sys.executable, fault=fault))
    command.chmod(0o700)
    session.end()
    with monkeypatch.context() as patch, pytest.raises(error, match=message):
        patch.setenv("LPGB", str(command))
        order(3)
    session.end()
    assert order(3) == 6
