"""Figures of the statistics of a `VFP`, on its grid."""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING

import numpy as np

from vfpuq._common.arguments import Array, positive, shown
from vfpuq._kinetic.vfp import VFP, settings_of
from vfpuq._surrogate.surrogate import Surrogate, layout_of
from vfpuq.plot._axes import COLOURS, axes_for, require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_QUANTITIES = {
    "f": "$f$",
    "density": r"the density $\rho$",
    "flux": "the flux",
    "energy": "the kinetic energy",
    "field": "the field $E$",
}
_LONGEST_LABEL = 42  # characters that fit beside the axes of a small figure


def mean(surrogate: Surrogate, model: VFP, ax: Axes | None = None, *, time: int = -1) -> Axes:
    """The mean of the model's output: f over phase space, or a moment or the field over x.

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
    surrogate, output = _checked(surrogate, model)
    index, when = _instant(model, time)
    label = f"mean of {_QUANTITIES[output]} {when}"
    return _draw(ax, model, surrogate.mean[index], label, "viridis")


def std(surrogate: Surrogate, model: VFP, ax: Axes | None = None, *, time: int = -1) -> Axes:
    """The standard deviation of the model's output, drawn as for `mean`.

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
    surrogate, output = _checked(surrogate, model)
    index, when = _instant(model, time)
    label = f"standard deviation of {_QUANTITIES[output]} {when}"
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
    level = positive("level", level)
    if level >= 1:
        raise ValueError(f"level must be below 1, got {level:g}; give 0.9 for a 90% band")
    rho = surrogate.transform(lambda f: model.density(f[index]) if output == "f" else f[index])
    lower, upper = map(_closed, rho.quantile([(1 - level) / 2, (1 + level) / 2]))

    ax = axes_for(ax)
    x = np.append(model.x, model.field.length)
    ax.plot(x, _closed(rho.mean), color=COLOURS[0], linewidth=1, label="mean")
    # The width is spelled out because a band can be thinner than the line.
    band = rf"${100 * level:g}\%$ band, up to {(upper - lower).max():.2g} wide"
    ax.fill_between(x, lower, upper, color=COLOURS[0], alpha=0.25, linewidth=0, label=band)
    ax.set(xlim=(0, x[-1]), xlabel="$x$", ylabel=_wrapped(rf"density $\rho$ {when}"))
    ax.set_ymargin(0.15)  # room for the legend
    ax.legend(frameon=False, fontsize="small")
    return ax


def _checked(surrogate: Surrogate, model: VFP, for_density: bool = False) -> tuple[Surrogate, str]:
    """The surrogate to draw, and what it is a surrogate of."""
    require("surrogate", surrogate, Surrogate, "the result of fit or load")
    require("model", model, VFP, "the VFP that was fitted, which has the grid")
    settings = settings_of(model).grid
    if names := surrogate.outputs:
        fitting = [name for name in ("density", "f") if for_density and name in names]
        if len(names) > 1 and not for_density:
            raise ValueError(
                f"surrogate has the outputs {list(names)}, and a figure shows one; pass "
                f"surrogate[{names[0]!r}], for example"
            )
        surrogate = surrogate[(fitting or names)[0]]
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
    if or_density and surrogate.shape == shapes["f"][:-1]:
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
    """A statistic of one output: a picture for f, and otherwise a curve."""
    ax, label = axes_for(ax), _wrapped(label)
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
