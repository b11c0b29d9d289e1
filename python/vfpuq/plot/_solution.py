"""Figures of the statistics of a `VFP`, on its grid."""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING

import numpy as np

from vfpuq._common.arguments import Array, shown
from vfpuq._kinetic.vfp import VFP, settings_of
from vfpuq._surrogate.surrogate import Surrogate, layout_of
from vfpuq.plot._axes import COLOURS, axes_for
from vfpuq.plot._maps import draw_arrows, draw_contours, draw_map
from vfpuq.plot._outputs import QUANTITIES, band_edges, one_output

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_VECTORS = 3  # the axes of a vector in two dimensions: component, x and y
_LONGEST_LABEL = 42  # characters that fit beside the axes of a small figure


def mean(surrogate: Surrogate, model: VFP, ax: Axes | None = None, *, time: int = -1) -> Axes:
    """The mean of the model's output: f over phase space, or a moment or the field over x.

    In two dimensions it is a map. The flux and the field get arrows, over the length of their mean
    in colour. For f, which then has four axes, the map shows its density.

    Parameters
    ----------
    surrogate : Surrogate
        The surrogate of the model's output; of named outputs, one such as `surrogate["flux"]`.
    model : VFP
        The model that was fitted, which has the grid.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default on a new figure.
    time : int, optional
        An index into the model's `times`; by default the last.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    surrogate, what = _drawable(surrogate, model)
    index, when = _instant(model, time)
    values = surrogate.mean[index]
    ax = _draw(ax, model, values, f"mean of {what} {when}", "viridis")
    if values.ndim == _VECTORS:
        draw_arrows(ax, settings_of(model).grid, values)
    return ax


def std(surrogate: Surrogate, model: VFP, ax: Axes | None = None, *, time: int = -1) -> Axes:
    """The standard deviation of the model's output, drawn as for `mean`.

    For a vector in two dimensions, it is the RMS distance from the mean vector.

    Parameters
    ----------
    surrogate : Surrogate
        The surrogate of the model's output; of named outputs, one such as `surrogate["flux"]`.
    model : VFP
        The model that was fitted, which has the grid.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default on a new figure.
    time : int, optional
        An index into the model's `times`; by default the last.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    surrogate, what = _drawable(surrogate, model)
    index, when = _instant(model, time)
    label = f"standard deviation of {what} {when}"
    return _draw(ax, model, surrogate.std[index], label, "magma", lowest=0.0)


def density(
    surrogate: Surrogate,
    model: VFP,
    ax: Axes | None = None,
    *,
    time: int = -1,
    level: float = 0.9,
) -> Axes:
    """The mean density, and a central band of its distribution at each x.

    In two dimensions the mean is a map, and contours give the width of the band.

    Parameters
    ----------
    surrogate : Surrogate
        The surrogate of the model's output or, if that is f, `surrogate.transform(model.density)`.
    model : VFP
        The model that was fitted, which has the grid. Its `output` must hold "f" or "density".
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default on a new figure.
    time : int, optional
        An index into the model's `times`; by default the last.
    level : float, optional
        The probability that the density at one x lies in the band.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    surrogate, output = _checked(surrogate, model, for_density=True)
    index, when = _instant(model, time)
    edges = band_edges(level)
    rho = surrogate.transform(lambda f: model.density(f[index]) if output == "f" else f[index])
    lower, upper = rho.quantile(edges)

    ax, grid = axes_for(ax), settings_of(model).grid
    if grid.dims > 1:
        title = (
            rf"mean density $\rho$ {when}" "\n" rf"contours: width of the ${100 * level:g}\%$ band"
        )
        draw_map(ax, grid, rho.mean, title, "viridis")
        draw_contours(ax, grid, upper - lower)
        return ax
    lower, upper = _closed(lower), _closed(upper)
    x = np.append(model.x, model.field.length)
    ax.plot(x, _closed(rho.mean), color=COLOURS[0], linewidth=1, label="mean")
    # The width is spelled out because a band can be thinner than the line.
    band = rf"${100 * level:g}\%$ band, up to {(upper - lower).max():.2g} wide"
    ax.fill_between(x, lower, upper, color=COLOURS[0], alpha=0.25, linewidth=0, label=band)
    ax.set(xlim=(0, x[-1]), xlabel="$x$", ylabel=_wrapped(rf"density $\rho$ {when}"))
    ax.set_ymargin(0.15)  # room for the legend
    ax.legend(frameon=False, fontsize="small")
    return ax


def _drawable(surrogate: Surrogate, model: VFP) -> tuple[Surrogate, str]:
    """The surrogate of what `mean` and `std` show, and the words for it."""
    surrogate, output = _checked(surrogate, model)
    if output == "f" and model.y is not None:
        surrogate, output = surrogate.transform(model.density), "density"
    return surrogate, QUANTITIES[output]


def _checked(surrogate: Surrogate, model: VFP, for_density: bool = False) -> tuple[Surrogate, str]:
    """The surrogate to draw, and what it is a surrogate of."""
    surrogate = one_output(surrogate, model, ("density", "f") if for_density else ())
    settings = settings_of(model).grid
    shapes = {single.output: single.shape for single in settings.singles}
    output = layout_of(surrogate).parts[0].name if settings.named else settings.names[0]
    if for_density and not output and "f" in shapes:  # it is transformed, and has lost its name
        output = "f"
    if output not in shapes:
        raise ValueError(
            f"surrogate is of none of the model's outputs, {list(shapes)}; pass "
            f"surrogate[{settings.names[0]!r}], for example"
        )
    if for_density and output not in ("f", "density"):
        raise ValueError(
            f"model has output={output!r}, which does not give the density; draw it with "
            "plot.mean and plot.std, or fit a model with output='density'"
        )
    or_density = for_density and output == "f"
    if or_density and surrogate.shape == shapes["f"][: -settings.dims]:
        return surrogate, "density"
    if surrogate.shape != shapes[output]:
        raise ValueError(
            f"surrogate has shape {surrogate.shape}, but model has {shapes[output]}; "
            f"pass the surrogate of this model's {'f or density' if or_density else output}"
        )
    return surrogate, output


def _instant(model: VFP, time: int) -> tuple[tuple[int, ...], str]:
    """The index of one output time in the model's output, and the words for that time."""
    stationary = math.isinf(model.final_time)
    times = [model.final_time] if model.times is None else model.times.tolist()
    remedy = f"pass an index from {-len(times)} to {len(times) - 1} into the times {shown(times)}"
    if stationary:
        remedy = "leave it out, since the model gives only the stationary state"
    if isinstance(time, bool) or not isinstance(time, int | np.integer):
        raise TypeError(f"time must be an integer, got {shown(time)}; {remedy}")
    if not -len(times) <= time < len(times):
        raise ValueError(f"time is out of range, got {time}; {remedy}")
    when = "in the stationary state" if stationary else f"at $t = {times[time]:g}$"
    return () if model.times is None else (time,), when


def _wrapped(label: str) -> str:
    """A label on two lines if one would be longer than an axis, broken before the time."""
    return re.sub(" (?=at |in the )", "\n", label) if len(label) > _LONGEST_LABEL else label


def _closed(values: Array) -> Array:
    """Periodic values, with those at x = 0 repeated at x = length."""
    return np.concatenate([values, values[:1]])


def _draw(
    ax: Axes | None, model: VFP, f: Array, label: str, colours: str, lowest: float | None = None
) -> Axes:
    """A statistic of one output: a map in two dimensions, a picture for f, or else a curve."""
    ax, grid = axes_for(ax), settings_of(model).grid
    if grid.dims > 1:
        draw_map(ax, grid, np.hypot(*f) if f.ndim == _VECTORS else f, label, colours, lowest)
        return ax
    label = _wrapped(label)
    x = np.append(model.x, model.field.length)
    if f.ndim == 1:
        ax.plot(x, _closed(f), color=COLOURS[0])
        ax.set(xlim=(0, x[-1]), ylim=(lowest, None), xlabel="$x$", ylabel=label)
        return ax
    mesh = ax.pcolormesh(
        x, model.v, _closed(f).T, shading="gouraud", cmap=colours, vmin=lowest, rasterized=True
    )
    if lowest is not None and not f.any():
        mesh.set_clim(lowest, 1)  # matplotlib would centre an empty range on zero
    ax.figure.colorbar(mesh, ax=ax, label=label)
    ax.set(xlabel="$x$", ylabel="$v$")
    return ax
