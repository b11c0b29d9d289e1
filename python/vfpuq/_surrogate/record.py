"""What a surrogate remembers of the fit that made it."""

from __future__ import annotations

import dataclasses

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._models.layout import Layout


@dataclasses.dataclass(frozen=True)
class FitRecord:
    method: str
    solves: int
    converged: bool
    error_estimate: float
    measured: bool  # whether error_estimate comes from points left out of the fit
    weight: float  # the model's L2 norm is the root of weight * sum f^2
    solves_at: Ints  # per term, the solves made when it was added
    sizes: Array  # per term, the norm of its coefficient times that of its basis function
    # The solved points of a regression, shape (n, dim). If there are any, the coefficients are
    # orthonormal, and the indices need not be downward closed.
    points: Array | None = None
    failed: Array | None = None  # the points whose solves failed
    missing: Array | None = None  # points still out, whose absence may keep inputs out of the fit
    relative: bool = False  # whether error_estimate is a share of each output's standard deviation
    layout: Layout | None = None  # None for a bare array
    errors: tuple[float, ...] = ()  # the L2 error of each named output, if it was measured


def rows_of(points: Array | None, dim: int) -> Array:
    """A copy of one of a record's lists of points, with shape (k, dim) even if it has none."""
    return np.array([] if points is None else points, dtype=float).reshape(-1, dim)
