"""The equilibrium density exp(-phi - phi_s) of a potential phi, with or without a self-field.

phi_s has zero mean, and solves the Poisson-Boltzmann equation
    -lambda^2 laplace phi_s = rho - mean(rho).
It minimises the mean of lambda^2 |grad phi_s|^2 / 2 + rho, which is convex, so Newton's method with
shortened steps finds it from anywhere.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._kinetic.field.domain import Domain
from vfpuq._kinetic.field.fourier import Complex, Counts, Spectrum, restored, transformed

_MOST_STEPS = 400  # far from the solution, a step lowers the highest peak of rho about e-fold
_MOST_DIRECTIONS = 200  # of conjugate gradients, whose count grows like sqrt(max rho / min rho)
_GAIN = 1e-6  # on the residual in one step
_NEAR = 0.1  # a step that changes phi_s by less is taken whole
_LAST = 1e-9  # after a step this small, the error is at rounding


def equilibrium(phi: Array, domain: Domain, counts: Counts, debye: float | None) -> Spectrum:
    """The density's series, from phi on a flattened grid. It is not finite if that overflows."""
    with np.errstate(all="ignore"):
        if debye is None or not phi.any():
            return Spectrum.of(np.exp(-phi), counts)
        return _screened(phi.reshape(counts), domain, debye)


def _screened(phi: Array, domain: Domain, debye: float) -> Spectrum:
    counts, dims = phi.shape, domain.dims
    numbers = [np.arange(counts[0] // 2 + 1), *(np.fft.fftfreq(n, 1 / n) for n in counts[1:])]
    vectors = [2 * math.pi * m / side for m, side in zip(numbers, domain.lengths, strict=True)]
    stiffness = debye**2 * functools.reduce(np.add.outer, [k**2 for k in vectors])
    waves = stiffness > 0
    repeats = np.where(2 * np.ix_(*numbers)[0] % counts[0] == 0, 1, 2)

    def dot(a: Complex, b: Complex) -> float:
        return float((repeats * (a.conj() * b).real).sum())

    def density(own: Complex) -> Array:
        return np.exp(-phi - restored(own, counts))

    def energy(own: Complex) -> float:
        return dot(own, stiffness * own) / (2 * phi.size) + float(density(own).sum())

    own: Any = -transformed(phi, dims) * waves / (1 + stiffness)  # the linear response
    for _ in range(_MOST_STEPS):
        rho = density(own)

        def curvature(c: Complex, rho: Array = rho) -> Complex:
            return np.asarray(stiffness * c + waves * transformed(rho * restored(c, counts), dims))

        residual = waves * transformed(rho, dims) - stiffness * own
        step = _conjugate_gradients(curvature, residual, stiffness + rho.mean(), dot)
        size, before = np.abs(restored(step, counts)).max(), energy(own)
        while _NEAR < size < math.inf and not energy(own + step) < before:
            step, size = step / 2, size / 2
        own = own + step
        if not size > _LAST:
            break
    # At a small lambda, the waves of rho are below the rounding of its values.
    mass = density(own).sum() if size <= _LAST else math.nan
    c = stiffness * own
    c.flat[0] = mass
    return Spectrum.picked(c / phi.size, counts)


def _conjugate_gradients(
    apply: Callable[[Complex], Complex],
    residual: Complex,
    diagonal: Array,
    dot: Callable[[Complex, Complex], float],
) -> Complex:
    solution, direction = np.zeros_like(residual), residual / diagonal
    first = size = dot(residual, direction)
    for _ in range(_MOST_DIRECTIONS):
        if not size > _GAIN**2 * first:
            break
        image = apply(direction)
        length = size / dot(direction, image)
        solution, residual = solution + length * direction, residual - length * image
        before, size = size, dot(residual, residual / diagonal)
        direction = residual / diagonal + size / before * direction
    return solution
