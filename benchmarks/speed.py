"""The solvers, the surrogate and the main job against NumPy and SciPy, on the default grid."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from scipy.sparse.linalg import splu
from threadpoolctl import threadpool_limits

import vfpuq as vq
from harness import best_times, peak_megabytes, report
from reference import Reference

REFERENCE = Reference("b", steps=5)
POINTS = np.random.default_rng(0).uniform(-1, 1, (4096, 100))
BATCHES = {"batches of 1,024": lambda times: times[-1], "its best batch size": min}


def imex() -> np.ndarray:
    """Returns the microseconds per solve of the NumPy version, for each batch size."""
    one, two = vq.benchmark("b", threads=1), vq.benchmark("b", threads=2)
    np.testing.assert_allclose(one(POINTS[:4]), REFERENCE.imex(POINTS[:4]), atol=1e-13)
    sizes = (32, 64, 128, 256, 1024)
    jobs = [partial(solve, POINTS[:n]) for solve in (REFERENCE.imex, one, two) for n in sizes]
    # Each job runs three times in a row, so that its memory is warm.
    seconds = best_times(*(job for job in jobs for _ in range(3)), repeats=10)
    theirs, alone, shared = np.reshape(seconds, (3, -1, 3)).min(axis=2) / sizes * 1e6
    for name, pick in BATCHES.items():
        detail = f"{pick(alone):.1f} us a solve against {pick(theirs):.0f}"
        report(f"imex over NumPy, {name}", pick(theirs) / pick(alone), detail, least=15)
    detail = f"{shared[-1]:.1f} us"
    report("imex, two threads over one", alone[-1] / shared[-1], detail, least=1.7)
    return theirs


def implicit() -> None:
    model = vq.benchmark("b", scheme="implicit", threads=1)
    spectral = vq.benchmark("b", scheme="spectral", threads=1)
    z = POINTS[0]
    matrix, start = REFERENCE.implicit_matrix(0, z), REFERENCE.start(z).ravel()

    def scipy_solve(ordering: str) -> np.ndarray:  # assembly is not counted
        factors, f = splu(matrix, permc_spec=ordering), start
        for _ in range(model.steps):
            f = factors.solve(f)
        return f

    np.testing.assert_allclose(model(z).ravel(), scipy_solve("COLAMD"), atol=1e-13)
    orderings = [lambda name=name: scipy_solve(name) for name in ("COLAMD", "MMD_AT_PLUS_A")]
    ours, modal, *theirs = best_times(lambda: model(z), lambda: spectral(z), *orderings, repeats=30)
    detail = f"{ours * 1e3:.2f} ms a solve against {min(theirs) * 1e3:.2f}"
    report("implicit, one thread, over splu", min(theirs) / ours, detail, least=5)
    report("spectral, one thread, over splu", min(theirs) / modal, f"{modal * 1e3:.2f} ms", least=1)


def evaluation() -> None:
    surrogate = vq.fit(vq.benchmark("b"), terms=100, progress=False)
    rng = np.random.default_rng(0)
    basis, coefficients = rng.random((len(POINTS), 100)), rng.random((100, 2048))
    ours, bare = best_times(lambda: surrogate(POINTS), lambda: basis @ coefficients, repeats=20)
    detail = f"{ours / len(POINTS) * 1e6:.1f} us a point"
    report("evaluation over the bare matrix product", ours / bare, detail, most=1.3)


def selection(threads: int) -> None:
    model = vq.benchmark("b", scheme="implicit", threads=threads)
    raspi, aspi = best_times(
        lambda: vq.fit(model, terms=100, method="raspi", progress=False),
        lambda: vq.fit(model, terms=100, method="aspi", progress=False),
    )
    detail = f"{raspi * 1e3:.0f} ms against {aspi * 1e3:.0f}"
    report(f"raspi over aspi, implicit, {threads} thread(s)", aspi / raspi, detail, least=5)


def main_job() -> tuple[float, float]:
    start = time.perf_counter()
    model = vq.benchmark("b")
    vq.validate(vq.fit(model, terms=100, progress=False), model, samples=100_000, progress=False)
    return time.perf_counter() - start, peak_megabytes()


def main() -> None:
    with threadpool_limits(1):
        baseline = imex()
        implicit()
        evaluation()
    selection(1)
    selection(2)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        runs = [fresh.submit(main_job).result() for _ in range(3)]
    seconds, megabytes = min(runs)[0], runs[-1][1]
    for name, pick in BATCHES.items():
        solves = 100_000 * pick(baseline) / 1e6
        detail = f"{seconds:.2f} s against {solves:.1f}"
        report(f"main job over NumPy's solves, {name}", solves / seconds, detail, least=5)
    report("main job, peak MB", megabytes, "", most=500)


if __name__ == "__main__":
    main()
