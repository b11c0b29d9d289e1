"""How the cost of a fit grows with its terms and inputs, and that of a study with its solves."""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import vfpuq as vq
from harness import best_times, peak_megabytes, report

J = np.arange(1.0, 1001.0)
FUNCTIONS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "weights j^-2": lambda z: 1 / (2 + z @ J**-2),
    "weights 1/j": lambda z: np.cos(1 + z @ (1 / J)),
    "equal weights": lambda z: np.exp(z.mean(axis=1)),
    "additive": lambda z: np.sin(z + 0.3) @ (1 / J),
    "two active inputs": lambda z: np.exp(z[:, 0] + z[:, 500]),
}


def growth(name: str, model: vq.Model) -> None:
    small, large = best_times(
        lambda: vq.fit(model, terms=1_000, progress=False),
        lambda: vq.fit(model, terms=10_000, progress=False),
        repeats=3,
    )
    detail = f"{large:.2f} s against {small:.2f}"
    report(f"10,000 terms over 1,000, {name}", large / small, detail, most=20)


def many_inputs() -> None:
    def job(dim: int) -> Callable[[], object]:
        weights = np.random.default_rng(0).uniform(0.5, 1, dim) / dim
        model = vq.Model(lambda z: np.exp(z @ weights), dim, vectorized=True)
        return lambda: vq.fit(model, terms=dim * 6 // 5, progress=False)

    def megabytes(dim: int) -> float:
        tracemalloc.start()
        job(dim)()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak / 1e6

    for what, unit, (small, large) in (
        ("time", "s", best_times(job(1_000), job(10_000), repeats=2)),
        ("memory", "MB", [megabytes(1_000), megabytes(10_000)]),
    ):
        detail = f"{large:.2f} {unit} against {small:.2f}"
        report(f"10,000 inputs over 1,000, {what}", large / small, detail, most=15)


def long_study(path: Path) -> None:
    study, tells = vq.Study(20, method="aspi+"), []
    start = time.perf_counter()
    while study.solves < 10_000:
        points = study.ask(8)
        values = 1 / (2 + points @ J[:20] ** -2)
        tells += best_times(partial(study.tell, points, values), repeats=1)
    building = time.perf_counter() - start
    early, late = np.median(tells[75:125]), np.median(tells[-50:])
    report("tell at 10,000 solves over 1,000", late / early, f"{1e3 * late:.2f} ms", most=2)
    study.save(path)
    study.surrogate().save(fitted := path.with_name("surrogate.npz"))
    read, other, load, ask = best_times(
        lambda: dict(np.load(path)),
        lambda: vq.load(fitted),
        lambda: vq.Study.load(path),
        lambda: vq.Study.load(path).ask(8),
        repeats=2,
    )
    report("Study.load over reading its arrays", load / read, f"{load:.3f} s against {read:.3f}")
    report("Study.load over loading its surrogate", load / other, f"against {other:.3f} s")
    report("load and ask over the whole study in memory", ask / building, f"{ask:.2f} s")


def main() -> None:
    for name, function in FUNCTIONS.items():
        growth(name, vq.Model(function, len(J), vectorized=True))
    many_inputs()
    with tempfile.TemporaryDirectory() as folder:
        long_study(Path(folder) / "study.npz")
    report("peak MB", peak_megabytes(), "", most=1000)


if __name__ == "__main__":
    main()
