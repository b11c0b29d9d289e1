"""What each scheme pays for an accurate density, and where sparse LU overtakes dense blocks."""

import itertools
import math
import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

import vfpuq as vq
from harness import best_times, report
from reference import point
from vfpuq import _core

Z = point(4)
TARGETS = (1e-2, 1e-3, 1e-6)
PATIENCE = 1.0  # seconds a solve, after which a scheme is not refined again


def problem(epsilon: float, scheme: str, **grid: int) -> vq.VFP:
    return vq.benchmark("b", dim=4, epsilon=epsilon, scheme=scheme, threads=1, **grid)


def refinements(epsilon: float, scheme: str) -> Iterator[vq.VFP]:
    """Upwinding limits the finite differences, so nv grows only as the root of nx."""
    if scheme == "spectral":
        for level in range(1, 9):
            yield problem(epsilon, scheme, nx=8 * level, hermite=4 * level, steps=level)
    else:
        for level in itertools.count():
            nx = 16 * round(2 ** (1 + level / 2))
            yield problem(epsilon, scheme, nx=nx, nv=max(16, round(math.sqrt(nx))))


def times_to_targets(epsilon: float, scheme: str) -> dict[float, float]:
    """Seconds a solve on the first grid whose relative L2 error in the density is that small."""
    finest = problem(epsilon, "spectral", nx=64, hermite=48, steps=32)
    series = np.fft.rfft(finest.density(finest(Z)), norm="forward")
    found: dict[float, float] = {}
    for model in refinements(epsilon, scheme):
        exact = 2 * (np.exp(1j * np.outer(model.x, np.arange(33))) @ series).real - series[0].real
        error = np.linalg.norm(model.density(model(Z)) - exact) / np.linalg.norm(exact)
        (seconds,) = best_times(partial(model, Z), repeats=1)
        reached = [target for target in TARGETS if error <= target and target not in found]
        if reached:
            (seconds,) = best_times(partial(model, Z), repeats=30 if seconds < 0.01 else 2)
            found |= dict.fromkeys(reached, seconds)
        last = seconds > PATIENCE or len(found) == len(TARGETS)
        if reached or last:
            grid = f"{model.shape}, {model.steps} steps"
            print(f"{epsilon:<9g}{scheme:<10}{error:<10.1e}{seconds * 1e3:>10.3f}  {grid}")
        if last:
            break
    return found


def accuracy() -> None:
    print(f"{'epsilon':<9}{'scheme':<10}{'error':<10}{'ms':>10}  grid")
    schemes = "spectral", "imex", "implicit"
    times = {case: times_to_targets(*case) for case in itertools.product((1, 0.1), schemes)}
    ours, theirs = times[0.1, "spectral"][1e-3], times[0.1, "imex"].get(1e-3)
    detail = f"{ours * 1e3:.3f} ms against {'' if theirs else 'over '}{theirs or PATIENCE:.2f} s"
    ratio = (theirs or PATIENCE) / ours
    report("spectral over imex, 1e-3 at epsilon = 0.1", ratio, detail, least=100)


def implicit_solver(stepper: str, nx: int, nv: int) -> _core.Solver:
    """The default run on this grid, which `VFP` would give to only one of the steppers."""
    model = problem(1, "implicit", nx=nx, nv=nv)
    scheme = _core.Scheme(f"implicit-{stepper}", nx, nv, 2 * math.pi, 6, 1, 0)
    legs = [(model.steps, model.final_time / model.steps)]
    return _core.Solver(scheme, 0, legs, model.field(0, model.x, Z), model(Z).T, np.empty(0))


def steppers() -> None:
    for nv, nx in itertools.product((32, 64, 256), (32, 64, 96, 128, 160, 192)):
        solvers = [implicit_solver(stepper, nx, nv) for stepper in ("blocks", "sparse")]
        jobs = [partial(solver.solve, np.empty((1, 0)), 1, None) for solver in solvers]
        blocks, sparse = best_times(*jobs, repeats=3)
        detail = f"{blocks * 1e3:.1f} ms against {sparse * 1e3:.1f}"
        report(f"blocks over sparse LU, nx = {nx}, nv = {nv}", sparse / blocks, detail)


def main() -> None:
    warnings.simplefilter("ignore", vq.DiscretisationWarning)  # refinement starts coarse
    with threadpool_limits(1):
        accuracy()
        steppers()


if __name__ == "__main__":
    main()
