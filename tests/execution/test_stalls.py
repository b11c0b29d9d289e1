"""Solves that hang, schedulers that stop, and processes that end in the middle of their work."""

import subprocess
import sys
import threading
import time
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import vfpuq as vq
from execution.test_executors import wait_for
from vfpuq._execution import executors
from vfpuq._fitting import patience


@pytest.fixture
def hanging(monkeypatch):
    """Two threads, and an event that is not set until the test is over."""
    monkeypatch.setattr(patience, "_GRACE_SECONDS", 0.1)
    monkeypatch.setattr(patience, "_QUIET_SECONDS", 0)
    with ThreadPoolExecutor(2) as pool:
        yield pool, (over := threading.Event())
        over.set()


def test_a_fit_that_meets_its_tolerance_leaves_a_hung_solve(hanging, caplog):
    pool, over = hanging

    def solve(z):
        assert z[1] != 1 or over.wait(60)
        return np.exp(z[0])

    surrogate = vq.fit(vq.Model(solve, 2), atol=1e-6, executor=pool)
    assert surrogate.converged and surrogate.mean == pytest.approx(np.sinh(1), abs=1e-6)
    assert "leaves 1 job(s) in flight, the oldest at z = [0., 1.]" in caplog.text


def test_a_failure_is_reported_while_another_solve_hangs(hanging, caplog, tmp_path):
    pool, over = hanging

    def solve(z):
        assert z[0] != 1 or over.wait(60)
        return 1 / float(1 - z[1])

    with pytest.raises(vq.ModelError, match="ZeroDivisionError"):
        vq.fit(vq.Model(solve, 2), terms=9, executor=pool, checkpoint=tmp_path / "run")
    assert "ZeroDivisionError" in caplog.messages[0] and "at z = [1., 0.]" in caplog.messages[0]
    assert vq.fit(vq.Model(lambda z: 5, 2), terms=1, checkpoint=tmp_path / "run").mean == 1


def test_an_overdue_solve_that_is_needed_is_named(hanging, caplog, monkeypatch):
    monkeypatch.setattr(patience, "_STALLED_SECONDS", 0)

    def solve(z):
        wait_for(lambda: z[0] != 1 or "for the solve at z = [1.]" in caplog.text)
        return z[0]

    assert len(vq.fit(vq.Model(solve, 1), terms=3, executor=hanging[0])) == 3


EXITING = """
import sys, threading, time
import numpy as np
import vfpuq as vq

class Slow:
    def __del__(self, sleep=time.sleep):  # holds the exit open while the solves want the GIL
        sleep(0.3)

def solve(model, points, started):
    model(np.zeros(model.dim))
    started.set()
    while True:
        model(np.zeros((points, model.dim)))

for points, threads in (1, 1), (2000, 2):
    job = vq.benchmark("b", threads=threads), points, (started := threading.Event())
    threading.Thread(target=solve, args=job, daemon=True).start()
    started.wait()
sys.slow = Slow()
"""


def test_python_exits_cleanly_while_daemon_threads_solve():
    ended = subprocess.run([sys.executable, "-c", EXITING], capture_output=True, timeout=120)
    assert (ended.returncode, ended.stderr) == (0, b"")


STUCK = """
import os, time
import vfpuq as vq

def solve(z):
    os.write(1, b"solving\\n")
    time.sleep(100)

model = vq.Model(solve, 2)
"""


def test_the_commands_workers_end_when_it_is_killed(tmp_path):
    (tmp_path / "stuck.py").write_text(STUCK)
    command = [sys.executable, "-m", "vfpuq", "run", "stuck.py:model", "--workers", "2"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        assert b"solving\n" in process.stdout
        process.kill()
        process.communicate(timeout=30)  # the pipe stays open for as long as a worker lives


@pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
def test_the_commands_pool_closes_over_a_hung_solve(monkeypatch):
    monkeypatch.setattr(executors, "_CLOSING_SECONDS", 0)
    with executors.process_pool(1) as pool:
        hung = pool.submit(time.sleep, 100)
    assert isinstance(hung.exception(), BrokenExecutor)


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=0,
        threads_per_worker=1,
        processes=False,
        host="127.0.0.1",
        protocol="tcp://",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=50,
    ) as cluster:
        yield cluster
        with pytest.importorskip("dask").config.set({"distributed.comm.timeouts.connect": 0.1}):
            cluster.close()


def test_an_empty_cluster_and_a_lost_scheduler_are_named(cluster, caplog):
    from distributed import Client

    def stop():
        wait_for(lambda: cluster.scheduler.tasks)
        cluster.sync(cluster.scheduler.close)

    with Client(cluster.scheduler_address, timeout=2) as client, ThreadPoolExecutor(1) as thread:
        thread.submit(stop)
        for _ in range(2):
            with pytest.raises(vq.ModelError, match="connection to the Dask scheduler was lost"):
                vq.fit(vq.Model(sum, 2), terms=5, executor=client)
    assert "pass workers= with its maximum" in caplog.text
