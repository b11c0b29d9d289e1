"""vfpuq beside Tasmanian and smolyax, all driving our solver: pip install ".[peers]".

The peers take an index set from weights that are linear in the log of the field's amplitudes. They
get the set with the least validation error for each field and budget, and are not charged for that
search; vfpuq is given no such knowledge.
Each tool runs in a fresh process on one core.
"""

import itertools
import multiprocessing
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

import vfpuq as vq
from harness import best_times, peak_megabytes, report
from reference import AMPLITUDES

Evaluate = Callable[[np.ndarray], np.ndarray]
Solve = Callable[[np.ndarray], np.ndarray]

DIM, OUTPUTS = 100, 32 * 64
BUDGETS = (100, 300)
POINTS = np.random.default_rng(0).uniform(-1, 1, (1024, DIM))
DEPTHS = np.arange(2, 7, 0.5)  # Tasmanian takes only the whole ones
Tuning = tuple[np.ndarray, float] | None


def link_tasmanian() -> None:
    """Its wheel may lack the links to its own libraries, which wheels cannot hold."""
    for library in Path(sys.prefix, "lib").glob("libtasmanian*.so.*.*.*"):
        stem, version = library.name.split(".so.")
        for name in f"{stem}.so", f"{stem}.so.{version.split('.')[0]}":
            if not library.with_name(name).exists():
                library.with_name(name).symlink_to(library.name)


def weights_for(case: str, budget: int, depth: float) -> np.ndarray:
    """Whole weights, linear in log c_j, for which sum w_j nu_j <= depth w_1 fills the budget."""
    from smolyax.indices import indexset_cardinality

    sizes = AMPLITUDES[case](np.arange(1, DIM + 1))
    low, high = 0.0, 2.0 * depth
    for _ in range(20):
        slope = (low + high) / 2
        weights = np.round(1000 * (1 - slope * np.log(sizes / sizes[0])))
        if indexset_cardinality(weights, 1000 * depth + 0.5) > budget:
            low = slope
        else:
            high, fitting = slope, weights
    return fitting


def tasmanian(solve: Solve, weights: np.ndarray, depth: float, own_product: bool) -> Evaluate:
    import Tasmanian

    whole = weights.astype(int).tolist()
    grid = Tasmanian.makeSequenceGrid(DIM, OUTPUTS, int(depth), "level", "leja", whole)
    grid.loadNeededPoints(np.array([solve(point) for point in grid.getNeededPoints()]))
    if own_product:
        return grid.evaluateBatch
    # Its wheel has no BLAS, but a user can hand the product to NumPy.
    coefficients = grid.getHierarchicalCoefficients()
    return lambda points: grid.evaluateHierarchicalFunctions(points) @ coefficients


def smolyax(solve: Solve, weights: np.ndarray, depth: float) -> Evaluate:
    from smolyax import interpolation, nodes

    interpolant = interpolation.SmolyakBarycentricInterpolator(
        d_out=OUTPUTS,
        node_gen=nodes.Leja(dim=DIM),
        k=weights,
        t=1000 * depth + 0.5,
        f=solve,
        memory_limit=0.25,
    )
    return lambda points: np.asarray(interpolant(points))


PEERS = {
    "Tasmanian": partial(tasmanian, own_product=True),
    "Tasmanian's basis times NumPy": partial(tasmanian, own_product=False),
    "smolyax": smolyax,
}


def measure(tool: str, case: str, budget: int, tuning: Tuning) -> dict:
    """Build one surrogate. Without `tuning`, a peer first searches for its best."""
    model = vq.benchmark(case, threads=1)
    solves = 0

    def solve(point: np.ndarray) -> np.ndarray:
        nonlocal solves
        solves += 1
        return model(np.asarray(point)).ravel()

    def build(tuning: Tuning) -> Evaluate:
        nonlocal solves
        if tool not in PEERS:
            surrogate = vq.fit(model, terms=budget, method=tool, progress=False)
            solves = surrogate.solves
            return surrogate
        solves = 0
        return PEERS[tool](solve, *tuning)

    def error(evaluate: Evaluate, points: np.ndarray) -> float:
        gaps = model(points) - evaluate(points).reshape(-1, *model.shape)
        return float(np.sqrt(np.mean(model.norm(gaps) ** 2)))

    if tool in PEERS and tuning is None:
        depths = DEPTHS if tool == "smolyax" else DEPTHS[::2]
        choices = [(weights_for(case, budget, depth), depth) for depth in depths]
        return {"tuning": min(choices, key=lambda choice: error(build(choice), POINTS[:64]))}
    build(tuning)(POINTS[:2])  # imports and compilation are not timed
    start = time.perf_counter()
    evaluate = build(tuning)
    seconds = time.perf_counter() - start
    rms = error(evaluate, POINTS)
    each = best_times(lambda: evaluate(POINTS), repeats=2 if tool == "smolyax" else 9)[0]
    return {
        "solves": solves,
        "error": rms,
        "build": seconds,
        "point": each / len(POINTS),
        "megabytes": peak_megabytes(),
    }


def alone(*arguments: object) -> dict:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(measure, *arguments).result()


def main() -> None:
    link_tasmanian()
    os.environ["OMP_NUM_THREADS"] = "1"
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print("| field | tool | solves | error | build, s | evaluation, us a point | peak MB |")
    print("|---|---|---|---|---|---|---|")
    times = {}
    for case, budget in itertools.product("abc", BUDGETS):
        for tool in ("raspi+", "aspi+", *PEERS):
            if "NumPy" in tool and (case, budget) != ("b", 100):
                continue
            tuning = alone(tool, case, budget, None)["tuning"] if tool in PEERS else None
            row = alone(tool, case, budget, tuning)
            times[case, budget, tool] = row["point"]
            print(
                f"| {case} | {tool} | {row['solves']} | {row['error']:.1e} | {row['build']:.2f} "
                f"| {row['point'] * 1e6:.1f} | {row['megabytes']:.0f} |",
                flush=True,
            )
    for tool in PEERS:
        ratio = times["b", 100, tool] / times["b", 100, "raspi+"]
        report(f"evaluation over {tool}", ratio, "", least=0 if "NumPy" in tool else 4)


if __name__ == "__main__":
    main()
