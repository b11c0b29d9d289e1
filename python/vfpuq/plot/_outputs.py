"""What the figures of a `VFP` share: the words for its outputs, and the checks of arguments."""

from __future__ import annotations

from vfpuq._common.arguments import positive
from vfpuq._kinetic.vfp import VFP
from vfpuq._surrogate.surrogate import Surrogate
from vfpuq.plot._axes import require

QUANTITIES = {
    "f": "$f$",
    "density": r"the density $\rho$",
    "flux": "the flux",
    "energy": "the kinetic energy",
    "field": "the field $E$",
}


def one_output(surrogate: Surrogate, model: VFP, preferred: tuple[str, ...] = ()) -> Surrogate:
    """The surrogate of a single output. Only with `preferred` is one chosen from several."""
    require("surrogate", surrogate, Surrogate, "the result of fit or load")
    require("model", model, VFP, "the VFP that was fitted, which has the grid")
    names = surrogate.outputs
    if len(names) > 1 and not preferred:
        raise ValueError(
            f"surrogate has the outputs {list(names)}, and a figure shows one; pass "
            f"surrogate[{names[0]!r}], for example"
        )
    return surrogate[next((n for n in preferred if n in names), names[0])] if names else surrogate


def band_edges(level: float) -> tuple[float, float]:
    """The probabilities at the edges of a central band."""
    level = positive("level", level)
    if level >= 1:
        raise ValueError(f"level must be below 1, got {level:g}; give 0.9 for a 90% band")
    return (1 - level) / 2, (1 + level) / 2
