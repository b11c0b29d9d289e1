"""The matrix-free solver against the dense one and NumPy, its scaling, and the resolved job."""

import subprocess
import sys
import time
import warnings
from functools import partial

import numpy as np
from scipy import fft
from threadpoolctl import threadpool_limits

import vfpuq as vq
from harness import best_times, peak_megabytes, report
from reference import point
from spectral_reference import Scheme, field_and_start
from vfpuq import _core
from vfpuq._common.errors import Cautions
from vfpuq._kinetic.schemes.dense import Dense
from vfpuq._kinetic.schemes.matrix_free.scheme import MatrixFree
from vfpuq._kinetic.vfp import settings_of
from vfpuq._models.base import simulator_of

Z = point(100)


def field_b(**keywords: object) -> vq.VFP:
    return vq.benchmark("b", **{"scheme": "spectral", "threads": 1} | keywords)


def dense(model: vq.VFP) -> Dense:
    """The dense stepper with its own choice of steps and modes, as in release 0.1.0."""
    return Dense(settings_of(model), Cautions(muted=True))


def against_others(output: str) -> None:
    (build,) = best_times(partial(field_b, nx=256, output=output), repeats=3)
    model = field_b(nx=256, output=output)
    exact = field_b(nx=256, output=output, tolerance=1e-10, hermite=257)(Z)
    error = np.linalg.norm(model(Z) - exact) / np.linalg.norm(exact)
    # The dense stepper gets the fewest modes and steps with which it is as accurate.
    for hermite, steps in (24, 2), (36, 2), (44, 3), (54, 4), (81, 4), (100, 8), (121, 8):
        old = field_b(nx=256, output=output, hermite=hermite, steps=steps)
        old_error = np.linalg.norm(old(Z) - exact) / np.linalg.norm(exact)
        if old_error <= error:
            break
    field, density = field_and_start(Z)
    oracle = Scheme(field, 100, 256, model.hermite, 1)
    plan, start = simulator_of(model).choice.steps.plan, oracle.start(density)
    jobs = partial(model, Z), partial(old, Z), partial(oracle.run, start, plan)
    ours, theirs, numpy = best_times(*jobs, repeats=3)
    ours = min(ours, *best_times(jobs[0], repeats=20))
    detail = f"{ours * 1e3:.2f} ms, error {error:.0e}; {theirs * 1e3:.0f} ms, {old_error:.0e}"
    report(f"{output}, nx = 256: over the dense stepper", theirs / ours, detail, least=30)
    report("  over NumPy", numpy / ours, f"{numpy * 1e3:.0f} ms", least=8)
    points = _core.fast_size(2 * 128 + 100 + 1)
    rows = np.ones((model.hermite - 1, points // 2 + 1), complex)
    (bare,) = best_times(lambda: fft.rfft(fft.irfft(rows, points)), repeats=200)
    detail = f"{ours / model.steps * 1e6:.0f} us against {bare * 1e6:.0f}"
    report("  a substep over SciPy's two FFTs", ours / model.steps / bare, detail)
    report("  building, in solves", build / ours, f"{build * 1e3:.0f} ms", most=30)


def scaling() -> None:
    """With the modes of the field in proportion to nx, so that the FFTs grow tenfold too."""
    sizes = (256, 100), (2560, 1000)
    models = [field_b(nx=nx, dim=dim, output="density") for nx, dim in sizes]
    small, large = best_times(*(partial(model, point(model.dim)) for model in models), repeats=15)
    report("ten times nx: time", large / small, f"{large * 1e3:.1f} ms", most=18)
    small, large = (float(in_own_process(f"growth({nx}, {dim})")) for nx, dim in sizes)
    report("ten times nx: memory", large / small, f"{large:.1f} MB against {small:.1f}", most=12)


def growth(nx: int, dim: int) -> None:
    field_b(nx=8, dim=1)([0])  # loads what any model needs
    before = peak_megabytes()
    field_b(nx=nx, dim=dim)(point(dim))
    print(peak_megabytes() - before)


def small_grids() -> None:
    cases = [{"nx": 8, "dim": 2}, {"nx": 16, "dim": 2}, {"dim": 100}, {"nx": 64, "dim": 20}]
    cases += [{"dim": 4, "final_time": t, "epsilon": e} for t in (1, 10) for e in (1, 0.1, 1e-3)]
    cases += [{"dim": 4, "time_dependent": True}]
    for case in cases:
        model = field_b(**case)
        solvers = [simulator_of(model), dense(model), MatrixFree(settings_of(model), Cautions())]
        z = np.random.default_rng(0).uniform(-1, 1, (16, model.dim))
        ours, old, free = best_times(*(partial(solver.solve, z) for solver in solvers))
        detail = (
            f"{type(solvers[0]).__name__}, {ours / 16 * 1e3:.2f} ms; ns per unit of work: "
            f"dense {old / 16 / solvers[1].work * 1e9:.1f}, "
            f"matrix-free {free / 16 / solvers[2].work * 1e9:.1f}"
        )
        name = ", ".join(f"{key}={value}" for key, value in case.items())
        report(f"over dense, {name}", old / ours, detail, least=0.95)  # or level, within noise


def job(dim: int, epsilon: float, method: str) -> None:
    """From nothing to a confirmed 1e-6 in the density, on every core."""
    start = time.perf_counter()
    model = vq.benchmark(
        "b", dim=dim, epsilon=epsilon, scheme="spectral", nx="auto", output="density"
    )
    surrogate = vq.fit(model, atol=1e-6, method=method, progress=False)
    seconds, megabytes = time.perf_counter() - start, peak_megabytes()
    error = vq.validate(surrogate, model, samples=200, progress=False).error
    print(
        f"{seconds} {megabytes:.0f} MB, nx={len(model.x)}, {surrogate.solves} solves, error "
        f"{error:.1e}, the solver's {model.discretisation_error(samples=2):.1e}"
    )


def resolved_jobs() -> None:
    for dim in 100, 1000:
        for epsilon in 1, 1e-6:
            seconds = {}
            for method in "raspi+", "aspi+":
                lines = [in_own_process(f"job({dim}, {epsilon}, {method!r})") for _ in range(2)]
                seconds[method], detail = min(
                    (float(t.split()[0]), t.split(" ", 1)[1]) for t in lines
                )
                name = f"seconds, {dim} modes, epsilon = {epsilon:g}, {method}"
                report(name, seconds[method], detail, most=10)
            report("  aspi+ over raspi+", seconds["aspi+"] / seconds["raspi+"], "", least=1)


def in_own_process(call: str) -> str:
    command = [sys.executable, __file__, call]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


def main() -> None:
    with threadpool_limits(1):
        against_others("f")
        against_others("density")
        scaling()
        small_grids()
    resolved_jobs()


if __name__ == "__main__":
    warnings.simplefilter("ignore", vq.DiscretisationWarning)  # the small grids are coarse
    eval(sys.argv[1]) if len(sys.argv) > 1 else main()
