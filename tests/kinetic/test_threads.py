"""Threads, interruption, forking and the choice of instruction set."""

import os
import subprocess
import sys
import threading

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import vfpuq as vq
from vfpuq import _core
from vfpuq._common import thread_limits

SCHEMES = ["imex", "implicit", "spectral"]
POINTS = np.random.default_rng(0).uniform(-1, 1, (101, 3))
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")


def run(script, *arguments, **environment):
    return subprocess.run(
        [sys.executable, "-c", "import numpy as np, vfpuq as vq\n" + script, *arguments],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )


@pytest.mark.parametrize("scheme", SCHEMES)
def test_results_depend_on_neither_threads_nor_batch(scheme):
    one, many = (vq.benchmark("b", dim=3, scheme=scheme, threads=n) for n in (1, 5))
    expected = one(POINTS)
    assert_array_equal(many(POINTS), expected)
    assert_array_equal(many(POINTS[57]), expected[57])


def test_one_model_serves_several_threads_at_once():
    model = vq.benchmark("b", dim=3, scheme="spectral")
    results = {}
    workers = [
        threading.Thread(target=lambda k=k: results.update({k: model(POINTS[k::4])}))
        for k in range(4)
    ]
    for worker in workers:
        worker.start()
    expected = model(POINTS)
    for k, worker in enumerate(workers):
        worker.join()
        assert_array_equal(results[k], expected[k::4])


@pytest.mark.parametrize(("setting", "expected"), [("3", 3), ("5,2", 5), ("0", 2), ("many", 2)])
def test_default_threads_follow_the_environment_then_affinity(monkeypatch, setting, expected):
    monkeypatch.setenv("OMP_NUM_THREADS", setting)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: {4, 7}, raising=False)
    monkeypatch.setattr(thread_limits, "_quota", lambda: np.inf)
    assert thread_limits.allowed(None) == (expected, None)
    assert thread_limits.allowed(9) == (9, None)
    with thread_limits.limited(1):
        assert thread_limits.allowed(9) == (1, None)


def test_python_runs_while_the_solver_does():
    model = vq.benchmark("b", dim=3, steps=2**22)
    asked, answered = threading.Event(), threading.Event()

    def poll():
        # The other thread cannot take the GIL by force, as the switch interval is so long.
        if answered.is_set():
            raise InterruptedError
        asked.set()

    other = threading.Thread(target=lambda: asked.wait() and answered.set())
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        with thread_limits.limited(2, poll), pytest.raises(InterruptedError):
            model(POINTS[:2])
    finally:
        sys.setswitchinterval(interval)
        asked.set()
        other.join()


@posix_only
def test_ctrl_c_stops_endless_solves():
    result = run("""
import os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
for scheme, hermite in ("imex", None), ("implicit", None), ("spectral", 24):
    model = vq.benchmark("b", dim=3, scheme=scheme, hermite=hermite, steps=2**31, threads=2)
    try:
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        model(np.zeros((4, 3)))
    except KeyboardInterrupt:
        print(scheme)
""")
    assert result.stdout.split() == SCHEMES, result.stderr


@posix_only
def test_a_stopped_sparse_factorisation_does_no_harm():
    result = run("""
from vfpuq._common import thread_limits
def stop():
    raise KeyboardInterrupt
model = vq.benchmark("b", dim=3, scheme="implicit", nx=256, nv=128, steps=1)
try:
    with thread_limits.limited(1, stop):
        model(np.ones(3))
except KeyboardInterrupt as error:
    print("stopped")
print(np.isclose(model(np.ones(3)).sum(), model(np.zeros(3)).sum(), rtol=1e-13))
""")
    assert result.stdout.split() == ["stopped", "True"], result.stderr


@posix_only
def test_a_child_forked_during_a_solve_can_solve():
    result = run("""
import os, threading
model, z = vq.benchmark("b", dim=3, scheme="implicit", threads=2), np.ones((40, 3))
expected, done = model(z), threading.Event()
def busy():
    while not done.is_set():
        model(z)
threading.Thread(target=busy).start()
for _ in range(3):
    if not (child := os.fork()):
        os._exit(int(not np.array_equal(model(z), expected)))
    print(os.waitpid(child, 0)[1], flush=True)
done.set()
""")
    assert result.stdout.split() == ["0"] * 3, result.stderr


@pytest.mark.parametrize("level", _core.simd_levels())
def test_every_instruction_set_gives_the_same_solutions(level, tmp_path):
    keywords = {"dim": 3, "nx": 43, "nv": 37, "time_dependent": True, "steps": 6}
    script = f"""
import sys
np.save(sys.argv[1], [vq.benchmark("b", scheme=s, **{keywords})([1, -1, 0.5]) for s in {SCHEMES}])
print(vq._core.simd_level())
"""
    result = run(script, tmp_path / "f.npy", VFPUQ_SIMD=level)
    assert result.stdout.strip() == level, result.stderr
    expected = [vq.benchmark("b", scheme=s, **keywords)([1, -1, 0.5]) for s in SCHEMES]
    assert_allclose(np.load(tmp_path / "f.npy"), expected, rtol=0, atol=1e-12)


def test_an_unknown_instruction_set_is_named():
    result = run("vq.benchmark('a', dim=1)([0])", VFPUQ_SIMD="sse9")
    assert "ValueError: unknown VFPUQ_SIMD 'sse9'" in result.stderr
