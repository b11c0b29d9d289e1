"""What a `VFP` returns: f, one of its moments in v, or the field."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array


class Moment(NamedTuple):
    """int weight(v) f dv, which is also the sum of hermite[k] c_k."""

    weight: Callable[[Array], Array]
    hermite: tuple[float, ...]


MOMENTS = {
    "density": Moment(np.ones_like, (1.0,)),
    "flux": Moment(lambda v: v, (0.0, 1.0)),
    "energy": Moment(lambda v: v**2 / 2, (0.5, 0.0, math.sqrt(0.5))),
}
OUTPUTS = ("f", *MOMENTS, "field")


def moment_for(output: str) -> Moment:
    """What a solver computes for an output other than f. The field needs only the density."""
    return MOMENTS.get(output, MOMENTS["density"])
