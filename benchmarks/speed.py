"""The solvers, the surrogate and the main job against NumPy and SciPy, on the default grid."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy.sparse.linalg import splu
from threadpoolctl import threadpool_limits

import vfpuq as vq
from harness import best_times, peak_megabytes, report
from reference import Reference

REFERENCE = Reference("b", steps=5)
POINTS = np.random.default_rng(0).uniform(-1, 1, (4096, 100))


def numpy_solve() -> float:
    """Seconds per solve of the NumPy version, at the batch size that suits it best."""
    sizes = (32, 64, 128, 256, 1024)
    times = best_times(*(lambda n=n: REFERENCE.imex(POINTS[:n]) for n in sizes))
    return min(seconds / n for seconds, n in zip(times, sizes, strict=True))


def imex(baseline: float) -> None:
    one, two = vq.benchmark("b", threads=1), vq.benchmark("b", threads=2)
    np.testing.assert_allclose(one(POINTS[:4]), REFERENCE.imex(POINTS[:4]), atol=1e-13)
    times = best_times(lambda: one(POINTS), lambda: two(POINTS), repeats=30)
    alone, shared = (seconds / len(POINTS) for seconds in times)
    detail = f"{alone * 1e6:.1f} us a solve against {baseline * 1e6:.0f}"
    report("imex, one thread, over NumPy", baseline / alone, detail, least=15)
    report("imex, two threads over one", alone / shared, f"{shared * 1e6:.1f} us", least=1.7)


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
        baseline = numpy_solve()
        imex(baseline)
        implicit()
        evaluation()
    selection(1)
    selection(2)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        runs = [fresh.submit(main_job).result() for _ in range(3)]
    seconds, megabytes = min(runs)[0], runs[-1][1]
    detail = f"{seconds:.2f} s against {1e5 * baseline:.1f}"
    report(
        "fit and validation over NumPy's solves alone", 1e5 * baseline / seconds, detail, least=5
    )
    report("fit and validation, peak MB", megabytes, "", most=500)


if __name__ == "__main__":
    main()
