"""What all figures share: the axes, the colours and the names of inputs."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

from vfpuq._common.arguments import shown

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's colour-blind-safe palette, without its yellow.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", "--", "-.")  # for when the colours run out


def axes_for(ax: Axes | None) -> Axes:
    try:
        from matplotlib.axes import Axes
    except ImportError as error:
        raise ImportError(
            'vfpuq.plot needs matplotlib; install it with pip install "vfpuq[plot]"',
            name="matplotlib",
        ) from error
    if ax is None:
        from matplotlib import pyplot

        return pyplot.subplots(figsize=(4.8, 3.4), layout="constrained")[1]
    require("ax", ax, Axes, "one matplotlib Axes, or None for a new figure")
    return ax


def line_style(count: int) -> dict[str, Any]:
    """The look of a curve that follows `count` others."""
    rounds, colour = divmod(count, len(COLOURS))
    return {"color": COLOURS[colour], "linestyle": _DASHES[rounds % len(_DASHES)]}


def typeset(name: str) -> str:
    """The default names as math, and others as they are."""
    return re.sub(r"^z(\d+)$", r"$z_{\1}$", name)


def require(name: str, value: object, kind: type, remedy: str) -> None:
    if not isinstance(value, kind):
        raise TypeError(
            f"{name} must be of type {kind.__name__}, got {shown(value)}; pass {remedy}"
        )
