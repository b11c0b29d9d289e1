"""Particles in a ring-shaped trap are stirred through a random landscape of 100 modes.

`python random_landscape.py 100` fits only 100 terms, for a quick look.
"""

import sys
import time

import numpy as np
from matplotlib import pyplot

import vfpuq as vq
from vfpuq import plot

TERMS = int(sys.argv[1]) if len(sys.argv) > 1 else 1200
SAMPLES = max(TERMS // 12, 2)  # to validate on, and to time
LX, LY = 12.0, 8.0
KX, KY = 2 * np.pi / LX, 2 * np.pi / LY


def trap(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The force of the potential -2 exp(-1.5 u^2) across the ring u = 0, and a drive along it."""
    u = np.cos(KX * x) + np.cos(KY * y) + 0.9
    ux, uy = -KX * np.sin(KX * x), -KY * np.sin(KY * y)
    pull = -6 * u * np.exp(-1.5 * u**2)
    return pull * ux - 2 * uy, pull * uy + 2 * ux


def roughness(dx: np.ndarray, dy: np.ndarray) -> np.ndarray:
    """The covariance of the random potential, whose RMS is 0.2 of the thermal energy."""
    return 0.2**2 * np.exp(-(dx**2 + dy**2) / (2 * 1.3**2))


def uniform(x: np.ndarray, y: np.ndarray, vx: np.ndarray, vy: np.ndarray) -> np.ndarray:
    return np.exp(-(vx**2 + vy**2) / 2) / (2 * np.pi)


field = vq.Field.random_potential(roughness, 100, mean=trap, length=(LX, LY))
model = vq.VFP(
    field,
    epsilon=1e-3,  # strong collisions: drift and diffusion
    final_time=1.0,
    nx=(36, 28),
    initial=uniform,
    tolerance=1e-3,
    output=["density", "flux"],
)
surrogate = vq.fit(model, terms=TERMS)
report = vq.validate(surrogate, model, samples=SAMPLES)
spread, grid_error = model.norm(surrogate.std), model.discretisation_error(samples=1)

print(f"{surrogate.solves} solves, validated on {SAMPLES} more")
for name, own in report.outputs.items():
    print(
        f"{name}: error {own.error:.1e}, which is {own.relative_error:.2%} of its size and "
        f"{own.error / spread[name]:.1%} of its spread; the solver's own is {grid_error[name]:.1e}"
    )

z = np.random.default_rng(1).uniform(-1, 1, (SAMPLES, field.dim))
for name, sample in ("solver", model), ("surrogate", surrogate):
    start = time.process_time()
    sample(z)
    cost = (time.process_time() - start) / SAMPLES
    print(f"a sample from the {name} costs {1e3 * cost:.3f} ms of CPU time")

figure, axes = pyplot.subplots(2, 2, figsize=(8.4, 5.4), layout="constrained")
for (left, right), name in zip(axes, surrogate.outputs, strict=True):
    plot.mean(surrogate[name], model, left).label_outer()
    plot.std(surrogate[name], model, right).label_outer()
figure.savefig("random_landscape.png", dpi=100)
