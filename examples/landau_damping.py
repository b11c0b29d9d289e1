"""Landau damping of a plasma wave, whose amplitude and collision rate are uncertain."""

import numpy as np
from matplotlib import pyplot
from scipy import stats

import vfpuq as vq
from vfpuq import plot


def ripple(x: np.ndarray, v: np.ndarray, amplitude: float) -> np.ndarray:
    """A wave in the density, of wavenumber 0.5 per Debye length."""
    return amplitude * np.cos(x / 2) * np.exp(-(v**2) / 2) / np.sqrt(2 * np.pi)


model = vq.VFP(
    vq.Field(0.0, [], length=4 * np.pi),  # no field but the plasma's own
    debye_length=1.0,
    collision_rate=stats.uniform(0.02, 0.18),  # from 0.02 to 0.2
    perturbation=ripple,
    parameters={"amplitude": stats.uniform(0.007, 0.006)},  # from 0.007 to 0.013
    final_time=20.0,
    times=np.linspace(0, 20, 201),
    nx=8,
    tolerance=1e-5,
    output="field",
)
surrogate = vq.fit(model, rtol=1e-4)
print(f"surrogate error {surrogate.error_estimate:.0e} from {surrogate.solves} solves")
print(f"solver's own error {model.discretisation_error(samples=2):.0e}")

figure, (top, bottom) = pyplot.subplots(
    2, sharex=True, figsize=(6.4, 4.8), height_ratios=(3, 2), layout="constrained"
)
plot.evolution(surrogate, model, top).label_outer()
plot.sobol_evolution(surrogate, model, bottom)
figure.savefig("landau_damping.png", dpi=100)
