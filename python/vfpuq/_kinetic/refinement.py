"""The error of a `VFP`'s own discretisation, estimated by solving again more finely."""

from __future__ import annotations

from dataclasses import replace

from vfpuq._common.arguments import Array
from vfpuq._common.errors import Cautions
from vfpuq._kinetic.schemes import spectral
from vfpuq._kinetic.schemes.base import Scheme
from vfpuq._kinetic.settings import LEAST_TOLERANCE

_TIGHTER = 30  # the reference's error then changes the estimate by a few per cent


def solver_error(scheme: Scheme, points: Array) -> Array:
    """The estimated error in each value of `scheme.solve(points)`."""
    settings, doubts = scheme.settings, Cautions(muted=True)
    if settings.extensions:  # only one scheme covers them, and choosing its settings anew is dear
        return scheme.own_error(points)
    finer = replace(
        settings.refined(),
        scheme="spectral",
        steps=None,
        hermite=None,
        tolerance=max(settings.tolerance / _TIGHTER, LEAST_TOLERANCE),
    )
    values = scheme.solve(points)
    try:
        exact = spectral.build(finer, doubts).solve(points)
    except ValueError:  # that scheme refuses the problem, as it does a hot start
        return scheme.own_error(points)
    if "hermite" in doubts.given:
        return scheme.own_error(points)
    return values - settings.grid.sampled(finer.grid, exact)
