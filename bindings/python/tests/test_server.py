import multiprocessing
import os
import signal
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
