"""The solver in two dimensions: against NumPy, on two threads, and on a finer grid."""

import numpy as np
from threadpoolctl import threadpool_limits

import vfpuq as vq
from harness import best_times, report
from planar_reference import Scheme
from vfpuq._models.base import simulator_of

DIM, REACH = 100, 6  # modes, and their highest wavenumber along an axis
SECONDS, LEAST_TURNS = 60, 12  # for the threads, at each epsilon
FIELD = vq.Field.random_potential(
    lambda dx, dy: 0.05 * np.exp(-(dx**2 + dy**2) / 2), DIM, length=(2 * np.pi, 2 * np.pi)
)
POINTS = np.random.default_rng(0).uniform(-1, 1, (4, DIM))


def landscape(epsilon: float, nx: int = 32, threads: int = 1, **keywords: int) -> vq.VFP:
    return vq.VFP(
        FIELD, epsilon=epsilon, final_time=0.5, nx=nx, tolerance=1e-6, threads=threads, **keywords
    )


def compare(epsilon: float) -> None:
    one, z = landscape(epsilon), POINTS[0]
    two, finer = landscape(epsilon, threads=2), landscape(epsilon, 64, hermite=one.hermite)
    print(f"epsilon = {epsilon:g}: hermite = {one.hermite}, {one.steps} substeps")

    oracle = Scheme(lambda x, y: FIELD(0, (x, y), z), REACH, 32, one.hermite, epsilon)
    plan, start = simulator_of(one).choice.steps.plan, oracle.start(lambda x, y: 1 + 0 * x)
    gap = np.abs(oracle.on_grid(oracle.run(start, plan)[0], 32) - one(z)).max()
    numpy, alone = best_times(lambda: oracle.run(start, plan), lambda: one(z), repeats=3)
    # A shared host seldom leaves both cores alone at once, so short solves take many turns.
    turns = max(LEAST_TURNS, round(SECONDS / alone / 10))
    single, shared, batch, both = best_times(
        lambda: one(z), lambda: two(z), lambda: one(POINTS), lambda: two(POINTS), repeats=turns
    )
    coarse, fine = best_times(lambda: one(z), lambda: finer(z))
    detail = f"{1e3 * numpy:.0f} ms against {1e3 * alone:.1f} ms; they differ by {gap:.0e}"
    report("  NumPy over one thread", numpy / alone, detail, least=5)
    report("  one thread over two, one solve", single / shared, f"{1e3 * shared:.1f} ms", least=1.7)
    report("  one thread over two, a batch", batch / both, f"{len(POINTS)} solves", least=1.7)
    growth = fine / finer.steps / (coarse / one.steps)
    detail = f"{1e6 * single / one.steps:.0f} us at 32 by 32"
    report("  a substep at 64 by 64 over 32 by 32", growth, detail, most=5.5)


if __name__ == "__main__":
    with threadpool_limits(1):
        for epsilon in 1, 0.1, 1e-3:
            compare(epsilon)
