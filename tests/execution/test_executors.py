import concurrent.futures as futures
import faulthandler
import io
import multiprocessing
import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress

import numpy as np
import pytest
from scipy import stats
from threadpoolctl import threadpool_info, threadpool_limits

import vfpuq as vq
from vfpuq._common import thread_limits

# Python 3.12 warns of a fork while any other thread is alive.
pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")

METHODS = ["raspi+", "aspi+", "raspi", "aspi", "random"]
WEIGHTS = np.array([[0.3, 0.1, 0.02], [0.1, -0.2, 0.05]])
BAD = np.array([0.0, 1.0, 0.0])  # an early node, whichever worker is faster


def solution(z):
    return 1 / (2 + WEIGHTS @ z)


def model_of(function):
    return vq.Model(function, 3, operator=lambda z, f: (2 + WEIGHTS @ z) * f)


def logged(log, hook=lambda z: None):
    """A model that appends each point that it has solved to a file."""

    def solve(z):
        hook(z)
        with log.open("ab") as file:
            file.write(z.tobytes())
        return solution(z)

    log.touch()
    return model_of(solve)


def points_in(log):
    return list(map(tuple, np.fromfile(log).reshape(-1, 3)))


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def assert_interpolates(surrogate):
    expected = [solution(z) for z in surrogate.nodes]
    np.testing.assert_allclose(surrogate(surrogate.nodes), expected, rtol=1e-13)


def process_pool(start, workers=2):
    if start not in multiprocessing.get_all_start_methods():
        pytest.skip(f"no {start} here")
    return futures.ProcessPoolExecutor(workers, multiprocessing.get_context(start))


@pytest.fixture(autouse=True, scope="module")
def several_threads():
    """Undoes the limit of a parallel run, so that it is the library that limits its workers."""
    with pytest.MonkeyPatch.context() as patch, threadpool_limits(2):
        patch.delenv("OMP_NUM_THREADS", raising=False)
        yield


@pytest.fixture(autouse=True)
def hang_guard():
    faulthandler.dump_traceback_later(300, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


class OnEveryExecutor:
    """Each subclass gives an `executor`: None, or one of two workers."""

    @pytest.mark.parametrize("method", METHODS)
    def test_a_tolerance_is_met(self, executor, method, tmp_path):
        model = logged(log := tmp_path / "log")
        surrogate = vq.fit(model, rtol=1e-4, method=method, executor=executor)
        assert surrogate.converged
        assert surrogate.solves == len(points_in(log)) == len(set(points_in(log)))
        assert vq.validate(surrogate, solution, samples=200).relative_error < 1e-4

    @pytest.mark.parametrize("fault", ["raises", "exits", "nan", "shape"])
    def test_a_failure_gives_its_point_and_the_fit_so_far(self, executor, fault, tmp_path):
        def solve(z):
            class UnpicklableError(Exception):
                def __reduce__(self):
                    raise TypeError

            if not np.array_equal(z, BAD):
                return solution(z)
            if fault in ("raises", "exits"):
                raise UnpicklableError("diverged") if fault == "raises" else SystemExit("diverged")
            return [1, np.nan] if fault == "nan" else [1, 2, 3]

        keywords = {"terms": 30, "executor": executor, "checkpoint": tmp_path / "run"}
        message = {"nan": r"nan in component \[1\]", "shape": r"shape \(3,\)"}.get(
            fault, "diverged"
        )
        with pytest.raises(vq.ModelError, match=message) as caught:
            vq.fit(vq.Model(solve, 3, operator=lambda z, f: (2 + z.sum() / 9) * f), **keywords)
        # Once Dask is imported, its global hooks would pickle the cause too.
        pickler = pickle.Pickler(buffer := io.BytesIO())
        pickler.dispatch_table = {}
        pickler.dump(caught.value)
        error = pickle.loads(buffer.getvalue())
        np.testing.assert_array_equal(error.point, BAD)
        assert_interpolates(error.surrogate)
        resumed = vq.fit(logged(log := tmp_path / "log"), **keywords)
        assert_interpolates(resumed)
        assert len(resumed) == 30 == error.surrogate.solves + len(points_in(log))

    def test_a_failure_at_the_first_point_has_no_surrogate(self, executor):
        with pytest.raises(vq.ModelError, match="IndexError") as caught:
            vq.fit(vq.Model(lambda z: z[7], 1), terms=1, executor=executor)
        assert caught.value.surrogate is None and caught.value.point.tolist() == [0]

    def test_validation_reports_failures_as_it_does_here(self, executor):
        surrogate = vq.fit(model_of(solution), terms=3)
        with pytest.raises(ValueError, match=r"output shape \(3,\)"):
            vq.validate(surrogate, np.cos, samples=9, executor=executor)
        with pytest.raises(vq.ModelError, match="nan") as caught:
            vq.validate(surrogate, lambda z: [1, np.nan if z[0] > 0 else 1], executor=executor)
        assert caught.value.point[0] > 0


class OnWorkers(OnEveryExecutor):
    def test_solves_overlap(self, executor, tmp_path):
        def meet(z):
            if z.sum() == 1 and z.any():
                (tmp_path / f"at{z.argmax()}").touch()
                wait_for(lambda: len(list(tmp_path.glob("at*"))) >= 2)
            return solution(z)

        assert_interpolates(vq.fit(model_of(meet), terms=4, executor=executor))

    def test_vfp_fits_and_validates_as_it_does_here(self, executor):
        model = vq.benchmark("b", dim=8)
        here = vq.fit(model, terms=12, method="aspi")
        there = vq.fit(model, terms=12, method="aspi", executor=executor)
        np.testing.assert_array_equal(there.indices, here.indices)
        np.testing.assert_array_equal(there.mean, here.mean)
        surrogate = vq.fit(model, terms=30, executor=executor)
        np.testing.assert_allclose(surrogate(surrogate.nodes), model(surrogate.nodes), atol=1e-14)
        expected = vq.validate(surrogate, model, samples=50)
        for workers in None, 1, 5:
            report = vq.validate(surrogate, model, samples=50, executor=executor, workers=workers)
            np.testing.assert_array_equal(report.errors, expected.errors)
            assert report.standard_error == expected.standard_error

    @pytest.mark.parametrize("method", METHODS)
    def test_a_checkpoint_passes_between_serial_and_parallel(self, executor, method, tmp_path):
        model = logged(log := tmp_path / "log")
        keywords = {"method": method, "checkpoint": tmp_path / "run"}
        for terms, where in (5, None), (12, executor), (16, None), (22, executor):
            surrogate = vq.fit(model, terms=terms, executor=where, **keywords)
            assert len(surrogate) == terms
        again = vq.fit(model, terms=22, executor=executor, **keywords)
        np.testing.assert_array_equal(again.history, surrogate.history)
        assert_interpolates(again)
        assert again.solves == len(points_in(log)) == len(set(points_in(log)))

    def test_a_failure_waits_for_the_solves_in_flight(self, executor, tmp_path):
        def hook(z):
            if z[0] == 1:
                wait_for((tmp_path / "started").exists)
                (tmp_path / "failed").touch()
                raise OverflowError
            if z[1] == 1:
                (tmp_path / "started").touch()
                wait_for((tmp_path / "failed").exists)
                time.sleep(0.1)

        with pytest.raises(vq.ModelError) as caught:
            vq.fit(logged(tmp_path / "log", hook), terms=9, method="aspi+", executor=executor)
        assert caught.value.surrogate.solves == len(points_in(tmp_path / "log")) >= 2

    def test_workers_use_one_thread(self, executor):
        def threads(z):
            time.sleep(0.002)
            return max(
                thread_limits.allowed(None)[0], *(i["num_threads"] for i in threadpool_info())
            )

        before = threadpool_info(), dict(os.environ)
        surrogate = vq.fit(vq.Model(threads, 4), terms=8, executor=executor)
        most = thread_limits.threads_from_environment() or 1
        assert surrogate(surrogate.nodes).max() <= most
        assert (threadpool_info(), dict(os.environ)) == before


class OnProcesses(OnWorkers):
    def test_a_model_that_cannot_be_sent_is_refused(self, executor):
        class Local:
            def __reduce__(self):
                return __import__, ("only_on_the_driver",)

        for held, message in (threading.Lock(), "lock"), (Local(), "only_on_the_driver"):
            with pytest.raises(TypeError, match=f"cannot be sent.*{message}"):
                vq.fit(vq.Model(lambda z, held=held: z, 2), terms=5, executor=executor)

    def test_the_workers_traceback_is_the_cause(self, executor):
        def deep_inside(z):
            raise KeyError

        with pytest.raises(vq.ModelError) as caught:
            vq.fit(vq.Model(deep_inside, 1), terms=1, executor=executor)
        assert "in deep_inside" in str(caught.value.__cause__)

    def test_a_large_model_reaches_workers_that_missed_it(self, executor):
        table = np.ones(10_000)
        model = model_of(lambda z: table[0] * solution(z))
        assert_interpolates(vq.fit(model, terms=12, executor=executor, workers=1))


class TestSerial(OnEveryExecutor):
    @pytest.fixture
    def executor(self):
        return None

    def test_validation_does_not_depend_on_threads(self):
        model = vq.benchmark("b", threads=1)
        surrogate = vq.fit(model, terms=100)
        with threadpool_limits(1):
            expected = vq.validate(surrogate, model, samples=1000).errors
        for threads in 1, 2:
            report = vq.validate(surrogate, vq.benchmark("b", threads=threads), samples=1000)
            np.testing.assert_array_equal(report.errors, expected)


class TestThreads(OnWorkers):
    @pytest.fixture(scope="class")
    @staticmethod
    def executor():
        with futures.ThreadPoolExecutor(2) as pool:
            yield pool


class TestProcessPool(OnProcesses):
    @pytest.fixture(scope="class", params=["fork", "spawn"])
    @staticmethod
    def executor(request):
        with process_pool(request.param) as pool:
            yield pool


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_dead_pool_worker_loses_only_the_solves_in_flight(start, tmp_path):
    log, keywords = tmp_path / "log", {"terms": 30, "checkpoint": tmp_path / "run"}
    model = logged(log, lambda z: len(points_in(log)) >= 12 and os._exit(1))
    with process_pool(start) as pool:
        with pytest.raises(vq.ModelError, match="worker was lost") as caught:
            vq.fit(model, executor=pool, **keywords)
        assert caught.value.point.shape == (3,)
        assert_interpolates(caught.value.surrogate)
        with pytest.raises(vq.ModelError, match="start the executor again"):
            vq.fit(model, executor=pool, **keywords)
    assert_interpolates(vq.fit(logged(log), **keywords))
    assert len(set(points_in(log))) >= 30 and len(points_in(log)) <= 31


class Watched(futures.Executor):
    """An executor that this package knows nothing about, and that keeps what it was given."""

    def __init__(self, pool):
        self.pool, self.futures, self.sizes = pool, [], []

    def submit(self, function, *arguments):
        self.sizes.append(len(pickle.dumps(arguments)))
        self.futures.append(self.pool.submit(function, *arguments))
        return self.futures[-1]


def test_ctrl_c_keeps_the_solves_that_have_ended(tmp_path):
    def norm(value):  # runs on the driver, between solves
        futures.wait(watched.futures)
        raise KeyboardInterrupt

    model = vq.Model(lambda z: np.exp(z / 3), 8)
    keywords = {"method": "aspi+", "checkpoint": tmp_path / "run"}
    with process_pool("fork") as pool, pytest.raises(KeyboardInterrupt):
        watched = Watched(pool)
        vq.fit(model, terms=20, norm=norm, executor=watched, workers=7, **keywords)
    count = len(watched.futures)
    assert vq.fit(vq.Model(lambda z: 1 / 0, 8), max_solves=count, **keywords).solves == count >= 7


def test_validation_sends_seeds_and_receives_sums():
    model = vq.benchmark("b")
    surrogate = vq.fit(model, terms=20)
    with process_pool("fork", 1) as pool:
        watched = Watched(pool)
        vq.validate(surrogate, model, samples=1000, executor=watched, workers=1)
    assert max(watched.sizes[1:]) < 200
    assert max(len(pickle.dumps(future.result())) for future in watched.futures) < 1000


def test_jobs_that_are_cancelled_end_the_fit():
    class Cancelling(futures.Executor):
        def submit(self, *_):
            future = futures.Future()
            future.cancel()
            return future

    with pytest.raises(vq.ModelError, match="CancelledError"):
        vq.fit(model_of(solution), terms=3, executor=Cancelling())


@pytest.mark.parametrize("setting", [None, "64"])
def test_programs_that_a_model_starts_share_the_cores(setting, monkeypatch):
    def solve(z):
        command = [sys.executable, "-S", "-c", "import os; print(os.environ['OMP_NUM_THREADS'])"]
        return int(subprocess.check_output(command))

    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    share = max(1, thread_limits.default_threads() // 2)
    if setting:
        monkeypatch.setenv("OMP_NUM_THREADS", setting)
    with process_pool("fork") as pool:
        threads = vq.fit(vq.Model(solve, 1), terms=1, executor=pool).mean
    assert threads == min(share, int(setting or 1))


def test_custom_inputs_validate_alike_on_workers():
    class Ramp(stats.rv_continuous):
        def _pdf(self, x):
            return 2 * x

    model = vq.Model(solution, [Ramp(a=0, b=1)(), stats.beta(2, 3), stats.norm(0, 0.1)])
    surrogate = vq.fit(model, terms=9)
    with process_pool("fork") as pool:
        report = vq.validate(surrogate, model, samples=60, executor=pool)
    np.testing.assert_array_equal(report.errors, vq.validate(surrogate, model, samples=60).errors)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"executor": 4}, "executor must be"),
        ({"executor": futures.ProcessPoolExecutor}, "executor must be"),
        ({"workers": 4}, "executor is None"),
        ({"workers": 0}, "workers must be at least 1"),
    ],
)
def test_bad_executors_are_refused(keywords, message):
    with pytest.raises((TypeError, ValueError), match=message):
        vq.fit(model_of(solution), terms=3, **keywords)


class TestDask(OnProcesses):
    @pytest.fixture(scope="class")
    @staticmethod
    def executor():
        distributed = pytest.importorskip("distributed")
        cluster = distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            silence_logs=50,
        )
        with cluster, distributed.Client(cluster) as client:
            yield client

    def test_the_cluster_listens_on_loopback_only(self, executor):
        import psutil

        family = [psutil.Process(), *psutil.Process().children(recursive=True)]
        sockets = [s for process in family for s in process.net_connections()]
        assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}

    def test_a_closed_client_ends_the_fit(self, executor, tmp_path):
        def close():
            wait_for((tmp_path / "started").exists)
            client.close()
            (tmp_path / "closed").touch()

        def solve(z):
            (tmp_path / "started").touch()
            wait_for((tmp_path / "closed").exists)
            return z

        client = type(executor)(executor.scheduler.address, set_as_default=False)
        with futures.ThreadPoolExecutor(1) as thread:
            thread.submit(close)
            with pytest.raises(vq.ModelError, match="client was closed"):
                vq.fit(vq.Model(solve, 1), terms=3, executor=client)

    def test_a_killed_worker_does_not_stop_the_fit(self, executor, tmp_path):
        def die_once(z):
            if len(points_in(tmp_path / "log")) >= 12:
                with suppress(FileExistsError):
                    (tmp_path / "killed").touch(exist_ok=False)
                    os.kill(os.getpid(), 9)

        surrogate = vq.fit(logged(tmp_path / "log", die_once), terms=30, executor=executor)
        assert (tmp_path / "killed").exists() and len(surrogate) == surrogate.solves == 30
        assert_interpolates(surrogate)
        executor.wait_for_workers(2)
