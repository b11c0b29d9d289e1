"""From the covariance of a random field to the density, with its uncertainty band."""

import numpy as np

import vfpuq as vq
import vfpuq.plot


def covariance(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return 0.1 * np.exp(2 * (np.cos(x - y) - 1))


field = vq.Field.from_covariance(covariance, dim=9, mean=lambda x: np.sin(x) / 2)
model = vq.VFP(field, epsilon=0.1, final_time=0.5)
surrogate = vq.fit(model, rtol=1e-4)
density = surrogate.transform(model.density)

print(f"{field.dim} modes keep {field.variance_kept:.2%} of the field's variance")
print(f"surrogate error {surrogate.error_estimate:.0e} from {surrogate.solves} solves")
print(f"discretisation error {model.discretisation_error():.0e}")
print(f"largest standard deviation of the density {density.std.max():.3f}")

vq.plot.density(density, model, level=0.9).figure.savefig("covariance_band.png")
