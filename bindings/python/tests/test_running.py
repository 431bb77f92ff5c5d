"""Signals, callbacks and threads."""
import concurrent.futures
import contextlib
import gc
import ctypes.util
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cdpp

# Draws that would take many minutes.
ENDLESS = 10**6


class Stop(BaseException):
    pass


def stop(*arguments):
    raise Stop


@contextlib.contextmanager
def signalled(number, handler, seconds=0.05):
    before = signal.signal(number, handler)
    timer = threading.Timer(seconds, os.kill, (os.getpid(), number))
    try:
        timer.start()
        yield
    finally:
        timer.join()
        assert signal.signal(number, before) is handler


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGALRM, signal.SIGTERM, signal.SIGUSR1])
def test_any_handlers_exception_cancels(truth, model, number):
    for work in (lambda: truth.sample(ENDLESS), lambda: model.test_fit(simulations=ENDLESS // 20),
                 lambda: cdpp.Fit.from_bytes(truth.to_bytes()).sample(ENDLESS)):
        with signalled(number, stop), pytest.raises(Stop):
            work()


def test_a_handler_that_returns_changes_nothing(truth):
    heard = []
    with signalled(signal.SIGALRM, lambda *_: heard.append(truth.expected_count()), 0.01):
        drawn = truth.sample(50, 1)
    assert heard == [pytest.approx(50)]
    assert_array_equal(drawn[-1], truth.sample(50, 1)[-1])


def test_a_signal_reaches_a_callable_that_is_stuck(points, square):
    stuck = cdpp.DPP(covariates={"slow": lambda at: time.sleep(1000)})
    with signalled(signal.SIGALRM, stop), pytest.raises(Stop):
        stuck.fit(points, window=square)


def test_no_signal_is_lost_between_callbacks(points, square):
    fit = cdpp.DPP("poisson", covariates={"x": lambda x, y: x}).fit(points, window=square)
    for seconds in np.linspace(0.02, 0.04, 10):
        with signalled(signal.SIGALRM, stop, seconds), pytest.raises(Stop):
            fit.sample(ENDLESS)


@pytest.mark.parametrize("method", ["score", "intensity"])
def test_no_signal_is_lost_or_changed_in_short_calls(points, square, method):
    use = getattr(cdpp.DPP("poisson").fit(points, window=square), method)
    before, threads = signal.signal(signal.SIGALRM, stop), cdpp.library_info()["blas_threads"]
    gc.disable()  # which would run other packages' finalizers
    try:
        for seconds in np.random.default_rng(1).uniform(1e-5, 2e-3, 300):
            with pytest.raises(Stop):
                signal.setitimer(signal.ITIMER_REAL, seconds)
                for _ in range(10000):
                    use(points)
    finally:
        gc.enable()
        signal.signal(signal.SIGALRM, before)
    assert cdpp.library_info()["blas_threads"] == threads


def test_handles_are_freed():
    handle, freed = cdpp.Window.box([0], [1])._handle, []
    free = handle.free
    handle.free = lambda: freed.append(free())
    del handle
    assert freed == [None]


def on_another_thread(work):
    with concurrent.futures.ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


@pytest.mark.parametrize("run", [lambda work: work(), on_another_thread])
def test_a_callables_exception_comes_out(points, square, run):
    for params in ({"covariates": {"a": lambda at: stop()}}, {"kernel": stop, "sigma": 0.1},
                   {"progress": stop}):
        with pytest.raises(Stop):
            run(lambda: cdpp.DPP(**params).fit(points, window=square))
    faults = []
    fit = cdpp.DPP("poisson", covariates={"x": lambda x, y: stop() if faults else x})
    fit.fit(points, window=square)
    faults.append(True)
    for use in lambda: fit.intensity(points), fit.sample, lambda: fit.score(points), fit.intervals:
        with pytest.raises(Stop):
            run(use)


@pytest.mark.parametrize("run", [lambda work: work(), on_another_thread])
def test_a_callable_runs_on_the_callers_thread_and_may_use_a_model(points, square, run):
    trend, threads = cdpp.DPP("poisson", covariates={"x": lambda x, y: x}), set()
    trend.fit(points, window=square)

    def covariate(at):
        threads.add(threading.get_ident())
        return np.log(trend.intensity(at))

    caller, fit = run(lambda: (threading.get_ident(), cdpp.DPP(
        "poisson", covariates={"log": covariate}).fit(points, window=square)))
    assert threads == {caller} and fit.coef_ == pytest.approx(1, 1e-3)


def test_a_callback_outlives_the_estimator_that_made_it(points, square):
    fit = cdpp.DPP("poisson", covariates={"x": lambda x, y: x}).fit(points, window=square)
    expected, own, given = fit.intensity(points), fit.for_pattern(0), fit.given([], (2, 2, 3, 3))
    fit.set_params(covariates=None).fit(points[:5], window=square)
    del fit
    gc.collect()
    assert own.intensity(points) == pytest.approx(expected) == given.intensity(points)


def test_blas_has_one_thread_during_a_call_and_its_own_after(points, square):
    before, during = cdpp.library_info()["blas_threads"], set()

    def listen(stage, fraction):
        during.add(cdpp.library_info()["blas_threads"])
        raise Stop

    with pytest.raises(Stop):
        cdpp.DPP(progress=listen).fit(points, window=square)
    assert during == {1} and cdpp.library_info()["blas_threads"] == before


def test_threads_share_a_model_and_change_no_draw(truth):
    before, expected = cdpp.library_info(), truth.sample(4, 1)[-1]
    models = [cdpp.DPP.from_bytes(truth.to_bytes(), n_jobs=jobs) for jobs in (1, 2, -1, -2)]
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        for drawn in pool.map(lambda one: one.sample(4, 1)[-1], models + [truth] * 4):
            assert_array_equal(drawn, expected)
    assert cdpp.library_info() == before


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_works(truth):
    expected = truth.sample(4, 1)[-1]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_array_equal(pool.apply_async(truth.sample, (4, 1)).get(60)[-1], expected)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells that a process was forked")
def test_a_child_may_be_the_first_to_load_the_library():
    script = """if True:
        import ctypes, os, signal
        ctypes.CDLL("libgomp.so.1").GOMP_parallel(ctypes.CDLL(None).getpid, None, 2, 0)
        if os.fork() == 0:
            signal.alarm(60)  # ends a child that hangs
            import cdpp
            cdpp._running._started = lambda function: False  # so it works on the forking thread
            model = cdpp.DPP.from_family("gauss", intensity=9, alpha=0.1, window=(0, 0, 1, 1))
            print(len(model.set_params(n_jobs=2).sample(8)), flush=True)
            os._exit(0)
        os.wait()
    """
    if not ctypes.util.find_library("gomp"):
        pytest.skip("there is no GNU OpenMP")
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "8\n"


def test_it_works_as_the_interpreter_exits():
    script = """if True:
        import atexit, cdpp
        model = cdpp.DPP.from_family("gauss", intensity=9, alpha=0.1, window=(0, 0, 1, 1))
        atexit.register(lambda: print(len(model.sample(3))))
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "3\n"
