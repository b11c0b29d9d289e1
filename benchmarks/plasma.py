"""Strong Landau damping beside SPECTRAX, on one core: pip install ".[peers]".

    python benchmarks/plasma.py

Both must give the field at t = 1, ..., 20 to a relative L2 error of ACCURACY. vfpuq is told only
that. SPECTRAX gets the cheapest settings of a search against the reference, and is not charged for
it. At the higher collision rate, 19 Fourier modes miss, and so do 84 Hermite modes, while adding
its hypercollisions to 72 or 80 does not rescue them. Tsit5 is quicker than Dopri5 and Dopri8.
Stability limits the steps, so a looser tolerance saves no time. At the lower rate only the Hermite
modes were searched again, and 240 miss.

Its `simulation` cannot take Lenard-Bernstein collisions, so we hand its `ode_system` to diffrax as
that function does, which also spares it the progress bar and the diagnostics.
"""

# ruff: noqa: E402

import os
import time
import warnings
from collections.abc import Callable
from typing import NamedTuple

# Before NumPy and JAX start their threads, which inherit the pinning.
os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
os.environ["OMP_NUM_THREADS"] = "1"
os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false"

import diffrax
import jax
import numpy as np
import spectrax
from scipy import fft
from scipy.integrate import solve_ivp
from scipy.signal import resample

import vfpuq as vq
from harness import best_times, report

K, AMPLITUDE = 0.5, 0.5
LENGTH = 2 * np.pi / K
TIMES = np.arange(1.0, 21)
ACCURACY = 1e-6


class Peer(NamedTuple):
    """SPECTRAX's settings."""

    fourier: int
    hermite: int
    solver: str
    tolerance: float


PEER_BY_COLLISION_RATE = {0.05: Peer(21, 86, "Tsit5", 1e-8), 0.01: Peer(21, 272, "Tsit5", 1e-8)}


def start(x: np.ndarray, v: np.ndarray) -> np.ndarray:
    return (1 + AMPLITUDE * np.cos(K * x)) * np.exp(-(v**2) / 2) / np.sqrt(2 * np.pi)


def reference(rate: float, nx: int = 48, nv: int = 160, tolerance: float = 1e-11) -> np.ndarray:
    """The field at TIMES from a periodic grid in v, so without the Hermite series of both tools.

    On 64 by 224 points with a tenth of the tolerance, it changes by less than 2e-10.
    """
    x = np.linspace(0, LENGTH, nx, endpoint=False)
    v, dv = np.linspace(-9, 9, nv, endpoint=False, retstep=True)
    d_dx = 2j * np.pi * fft.rfftfreq(nx, LENGTH / nx)
    d_dv = 2j * np.pi * fft.rfftfreq(nv, dv)

    def field(f: np.ndarray) -> np.ndarray:
        modes = fft.rfft(f.sum(axis=1) * dv)
        return fft.irfft(np.r_[0, modes[1:] / d_dx[1:]], nx)

    def slope(_: float, state: np.ndarray) -> np.ndarray:
        """f_t = -v f_x + ((nu v - E) f + nu f_v)_v."""
        f = state.reshape(nx, nv)
        f_x = fft.irfft(d_dx[:, None] * fft.rfft(f, axis=0), nx, axis=0)
        flux = fft.rfft((rate * v - field(f)[:, None]) * f) + rate * d_dv * fft.rfft(f)
        return (fft.irfft(d_dv * flux, nv) - v * f_x).ravel()

    first = start(x[:, None], v).ravel()
    run = solve_ivp(slope, (0, TIMES[-1]), first, "DOP853", TIMES, rtol=tolerance, atol=tolerance)
    return np.array([field(state.reshape(nx, nv)) for state in run.y.T])


def error(field: np.ndarray, exact: np.ndarray) -> float:
    """The relative L2 error over x and TIMES, against a field on a finer grid."""
    gap = resample(field, exact.shape[1], axis=1) - exact
    return float(np.linalg.norm(gap) / np.linalg.norm(exact))


def build_vfpuq(rate: float) -> vq.VFP:
    return vq.VFP(
        vq.Field(0.0, [], length=LENGTH),
        initial=start,
        debye_length=1.0,
        collision_rate=rate,
        times=TIMES,
        final_time=TIMES[-1],
        output="field",
        nx="auto",
        tolerance=ACCURACY,
        threads=1,
    )


def compile_spectrax(rate: float, peer: Peer) -> Callable[[], np.ndarray]:
    """One species in Hermite functions of width sqrt(2), whose weight is the Maxwellian."""
    nx, hermite, width = peer.fourier, peer.hermite, np.sqrt(2)
    sizes = (nx, 1, 1, hermite, 1, 1, 1)
    given = {"Lx": LENGTH, "nu": rate, "qs": np.ones(1), "Omega_cs": np.ones(1)}
    given |= {"alpha_s": np.full(3, width), "u_s": np.zeros(3)}
    parameters = spectrax.initialize_simulation_parameters(given, *sizes)
    parameters["collision_matrix"] = np.arange(float(hermite))[None, None]  # Lenard-Bernstein
    names = ["qs", "nu", "D", "Omega_cs", "alpha_s", "u_s", "Lx", "Ly", "Lz"]
    names += ["kx_grid", "ky_grid", "kz_grid", "k2_grid", "nabla", "collision_matrix"]
    names += [f"sqrt_{axis}_{side}" for axis in "nmp" for side in ("plus", "minus")]
    arguments = (*sizes, *(parameters[name] for name in names))

    # The rows are the Hermite modes, then E and B. Wavenumber 0 is the middle column.
    first = np.zeros((hermite + 6, nx), complex)
    wave = slice(nx // 2 - 1, nx // 2 + 2)
    first[0, wave] = np.array([AMPLITUDE / 2, 1, AMPLITUDE / 2]) / width**3
    first[hermite, wave] = np.array([1j, 0, -1j]) * AMPLITUDE / (2 * K)

    def run(state: jax.Array) -> jax.Array:
        return diffrax.diffeqsolve(
            diffrax.ODETerm(lambda t, y, _: spectrax.ode_system(*sizes, t, y, arguments)),
            getattr(diffrax, peer.solver)(),
            t0=0,
            t1=TIMES[-1],
            dt0=0.01,
            y0=state,
            saveat=diffrax.SaveAt(ts=TIMES, fn=lambda t, y, _: y.reshape(-1, nx)[hermite]),
            stepsize_controller=diffrax.PIDController(rtol=peer.tolerance, atol=peer.tolerance),
            max_steps=100_000,
        ).ys

    compiled = jax.jit(run).lower(first.ravel()).compile()

    def solve() -> np.ndarray:
        modes = np.asarray(compiled(first.ravel()))
        return fft.irfft(modes[:, nx // 2 :], nx, norm="forward")

    return solve


def compare(rate: float, peer: Peer) -> None:
    exact = reference(rate)
    began = time.perf_counter()
    model = build_vfpuq(rate)
    built = time.perf_counter()
    solve = compile_spectrax(rate, peer)
    building, compiling = built - began, time.perf_counter() - built
    errors = error(model([]), exact), error(solve(), exact)
    ours, theirs = best_times(lambda: model([]), solve, repeats=3)
    chosen = f"nx={len(model.x)}, hermite={model.hermite}, {model.steps} substeps"
    print(f"collision_rate={rate}")
    print(f"  vfpuq     error {errors[0]:.1e} in {ours:.3f} s: tolerance={ACCURACY:g}, so {chosen}")
    print(f"  SPECTRAX  error {errors[1]:.1e} in {theirs:.3f} s: {peer}")
    report("  the larger error over the accuracy asked for", max(errors) / ACCURACY, "", most=1)
    report("  SPECTRAX's solve over ours", theirs / ours, "", least=30)
    detail = f"{compiling:.2f} s and {building:.2f} s"
    report("  SPECTRAX's compilation over our build", compiling / building, detail)


def main() -> None:
    warnings.filterwarnings("ignore", "Complex dtype support")  # diffrax, on any SPECTRAX run
    for rate, peer in PEER_BY_COLLISION_RATE.items():
        compare(rate, peer)


if __name__ == "__main__":
    main()
