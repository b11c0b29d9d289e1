"""Maps of values on a `VFP`'s periodic rectangle, true to scale unless it is a thin strip."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._kinetic.grid import Grid

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ARROWS = 20  # the most along the longer side
_THINNEST = 5  # ratio of the sides; beyond it the labels of the shorter one would overlap
_CONTOURS = 4  # about so many levels leave the colours readable


def draw_map(
    ax: Axes, grid: Grid, values: Array, title: str, colours: str, lowest: float | None = None
) -> None:
    """Values of shape (nx, ny) in colour."""
    x, y, table = _closed(grid, values)
    mesh = ax.pcolormesh(x, y, table, shading="gouraud", cmap=colours, vmin=lowest, rasterized=True)
    if lowest is not None and not values.any():
        mesh.set_clim(lowest, 1)  # matplotlib would centre an empty range on zero
    ratio = y[-1] / x[-1]
    drawn = float(np.clip(ratio, 1 / _THINNEST, _THINNEST))
    # An inset keeps the height of the map, whatever its sides.
    width = 0.04 * max(1, drawn)
    ax.figure.colorbar(mesh, cax=ax.inset_axes((1 + width, 0, width, 1)))
    ax.set(xlim=(0, x[-1]), ylim=(0, y[-1]), xlabel="$x$", ylabel="$y$", aspect=drawn / ratio)
    ax.set_title(title, fontsize="medium")


def draw_arrows(ax: Axes, grid: Grid, vectors: Array) -> None:
    """Vectors of shape (2, nx, ny). The longest arrow reaches about to its neighbour."""
    if not (longest := np.hypot(*vectors).max()):
        return
    gap = max(max(grid.domain.lengths) / _ARROWS, grid.spacings.min())
    i, j = (slice(n // 2, None, n) for n in np.ceil(gap / grid.spacings).astype(int))
    (x, y), (u, v) = grid.axes, vectors[:, i, j] * (gap / longest)
    outlined: dict[str, Any] = {"color": "white", "edgecolor": "black", "linewidth": 0.3}
    ax.quiver(x[i], y[j], u.T, v.T, pivot="mid", scale_units="x", scale=1, width=0.006, **outlined)


def draw_contours(ax: Axes, grid: Grid, values: Array) -> None:
    """Values of shape (nx, ny) as labelled lines."""
    if np.ptp(values):
        lines = ax.contour(*_closed(grid, values), _CONTOURS, colors="white", linewidths=0.6)
        ax.clabel(lines, fmt="%.2g", fontsize="x-small")


def _closed(grid: Grid, values: Array) -> tuple[Array, Array, Array]:
    """x, y and a table with a row per y, in which the near edges are repeated at the far ones."""
    x, y = map(np.append, grid.axes, grid.domain.lengths)
    return x, y, np.pad(values, (0, 1), mode="wrap").T
