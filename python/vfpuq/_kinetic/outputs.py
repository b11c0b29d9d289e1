"""What a `VFP` returns: f, one of its moments in v, or the field."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array, option, shown


class Moment(NamedTuple):
    """Along one axis, int weight(v) f dv, which is also the sum of hermite[k] c_k."""

    weight: Callable[[Array], Array]
    hermite: tuple[float, float, float]


MOMENTS = {
    "density": Moment(np.ones_like, (1.0, 0.0, 0.0)),
    "flux": Moment(lambda v: v, (0.0, 1.0, 0.0)),
    "energy": Moment(lambda v: v**2 / 2, (0.5, 0.0, math.sqrt(0.5))),
}
OUTPUTS = ("f", *MOMENTS, "field")
VECTORS = ("flux", "field")  # these have a component for each dimension


def checked_output(output: object) -> str | tuple[str, ...]:
    """One of OUTPUTS, or several as a tuple."""
    if not isinstance(output, list | tuple):
        return option("output", output, OUTPUTS)
    names = tuple(option("output", name, OUTPUTS) for name in output)
    if not names or len(set(names)) < len(names):
        raise ValueError(
            f"output must list at least one name, and each once, got {shown(output)}; pass "
            "['density', 'flux'], for example"
        )
    return names


def moment_weights(name: str, dims: int, along: Callable[[Moment], Array]) -> Array:
    """A moment's weights, shape (components, n) or (components, n, n), from those along an axis."""
    own, plain = along(MOMENTS[name]), along(MOMENTS["density"])
    factors = [[own if a == axis else plain for a in range(dims)] for axis in range(dims)]
    each = np.array([functools.reduce(np.multiply.outer, row) for row in factors])
    return {"density": each[:1], "flux": each, "energy": each.sum(axis=0)[None]}[name]
