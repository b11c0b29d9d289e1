"""What a surrogate remembers of the fit that made it."""

from __future__ import annotations

import dataclasses

from vfpuq._common.arguments import Array, Ints


@dataclasses.dataclass(frozen=True)
class FitRecord:
    method: str
    solves: int
    converged: bool
    error_estimate: float
    measured: bool  # whether error_estimate comes from random points
    weight: float  # the model's L2 norm is the root of weight * sum f^2
    solves_at: Ints  # per term, the solves made when it was added
    sizes: Array  # per term, the norm of its surplus times that of its basis function
