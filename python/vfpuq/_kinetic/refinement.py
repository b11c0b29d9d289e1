"""The error of a `VFP`'s own discretisation, estimated by solving again on finer grids."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._kinetic.settings import HERMITE_LIMIT, LEAST_HERMITE

if TYPE_CHECKING:
    from vfpuq._kinetic.vfp import VFP

_WIDEST_REFERENCE = 128  # the spectral scheme costs nx^3, too much to follow a fine upwind grid


def solver_error(model: VFP, points: Array) -> Array:
    """The estimated error in each value of `model(points)`."""
    values = model(points)
    if model._settings.spectral:
        return values - _spectral_reference(model, points)[0]
    try:
        reference, resolved = _spectral_reference(model, points)
    except ValueError:  # that scheme refuses the problem, as it does a hot start
        resolved = False
    if resolved:
        return values - reference
    # Thirds keep the centres of the velocity cells. At first order, 2/3 of the error shows.
    own = model._settings
    finer = replace(own, nx=3 * own.nx, nv=3 * own.nv, steps=3 * model.steps)
    return 1.5 * (values - model._of(finer, muted=True)(points)[..., ::3, 1::3])


def _spectral_reference(model: VFP, points: Array) -> tuple[Array, bool]:
    """Finer spectral solutions on the model's grid, and whether they are resolved themselves."""
    own = model._settings
    wide = not own.spectral and own.nx > _WIDEST_REFERENCE
    nx = _WIDEST_REFERENCE if wide else 2 * own.nx
    finer = replace(own, nx=nx, scheme="spectral", steps=None)
    if own.hermite:
        hermite = min(max(own.hermite * 3 // 2, LEAST_HERMITE), HERMITE_LIMIT)
        finer = replace(finer, steps=2 * model.steps, hermite=hermite)
    reference = model._of(finer, muted=True)
    series = np.fft.rfft(reference(points), axis=-2, norm="forward")
    values = np.fft.irfft(series, 2 * own.nx, axis=-2, norm="forward")[..., ::2, :]
    doubts = {"hermite", "fourier"} if wide else {"hermite"}
    return values, doubts.isdisjoint(reference._cautions)
