"""What a `VFP` returns: f, one of its moments in v, or the field."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array, option, shown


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


def moment_for(output: str) -> Moment:
    """What a solver computes for an output other than f. The field needs only the density."""
    return MOMENTS.get(output, MOMENTS["density"])
