"""Figures of surrogates and their errors. They need matplotlib, which is imported on first use.

Each function draws on `ax`, or on a new pyplot figure, and returns the axes.
"""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, finite_array, integer, positive, shown
from vfpuq._kinetic.vfp import VFP
from vfpuq._polynomials.polynomial import terms_of
from vfpuq._surrogate.surrogate import Surrogate
from vfpuq._validation.validate import Report, rate_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["convergence", "density", "mean", "nodes", "sobol", "std"]

# Okabe and Ito's colour-blind-safe palette, without its yellow.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", "--", "-.")  # for when the colours run out
_CURVE, _GUIDE = "vfpuq-error-", "vfpuq-monte-carlo"  # ids by which later calls find these lines
_MOST_NAMES = 12  # more inputs than this are numbered, since their names would not fit on an axis


def convergence(
    report: Report,
    ax: Axes | None = None,
    *,
    label: str | None = None,
    solves: ArrayLike | None = None,
    monte_carlo: bool = True,
    **style: Any,
) -> Axes:
    """The error against the number of terms, on log axes, with the fitted rate in the legend.

    Call it again with the same `ax` to compare several reports. Zero errors are left out.

    Parameters
    ----------
    report : Report
        The result of `validate`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default on a new figure.
    label : str, optional
        The curve's name in the legend.
    solves : array_like, optional
        One cost per term to plot against instead, such as `surrogate.history["solves"]`.
    monte_carlo : bool, optional
        Whether to draw the slope n^-1/2, once per axes, from the start of the first curve.
    **style
        Passed to `Axes.plot`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    _require("report", report, Report, "the result of validate")
    errors = report.errors
    costs = np.arange(1.0, len(errors) + 1) if solves is None else _costs(solves, len(errors))
    rate, visible = rate_of(errors, costs), errors > 0
    words = [] if label is None else [str(label)]
    if not visible[-1]:
        words.append("reaches zero")
    elif math.isfinite(rate):
        words.append(f"rate {round(rate, 2) + 0:.2f}")

    ax = _axes(ax)
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.lines import Line2D

    count = sum((line.get_gid() or "").startswith(_CURVE) for line in ax.lines)
    defaults: dict[str, Any] = {
        "color": _COLOURS[count % len(_COLOURS)],
        "linestyle": _DASHES[count // len(_COLOURS) % len(_DASHES)],
        "marker": "o" if visible.sum() == 1 else "",
        "label": ", ".join(words),
        "gid": f"{_CURVE}{count}",
    }
    ax.set(xscale="log", yscale="log", ylabel=r"RMS error in $L^2$")
    ax.plot(costs[visible], errors[visible], **(defaults | normalize_kwargs(style, Line2D)))
    unit = "terms $n$" if solves is None else "solves $n$"
    ax.set_xlabel("terms or solves $n$" if count and ax.get_xlabel() != unit else unit)
    _guide(ax, monte_carlo)
    entries = list(zip(*ax.get_legend_handles_labels(), strict=True))
    if entries:
        entries.sort(key=lambda entry: entry[0].get_gid() == _GUIDE)
        ax.legend(*zip(*entries, strict=True), frameon=False, fontsize="small")
    return ax


def mean(surrogate: Surrogate, model: VFP, ax: Axes | None = None, *, time: int = -1) -> Axes:
    """The mean of f over phase space.

    Parameters
    ----------
    surrogate : Surrogate
        The surrogate of f.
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
    _check_pair(surrogate, model)
    index, t = _moment(model, time)
    return _picture(ax, model, surrogate.mean[index], f"mean of $f$ at $t = {t:g}$", "viridis")


def std(surrogate: Surrogate, model: VFP, ax: Axes | None = None, *, time: int = -1) -> Axes:
    """The standard deviation of f over phase space.

    Parameters
    ----------
    surrogate : Surrogate
        The surrogate of f.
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
    _check_pair(surrogate, model)
    index, t = _moment(model, time)
    label = f"standard deviation of $f$ at $t = {t:g}$"
    return _picture(ax, model, surrogate.std[index], label, "magma", lowest=0.0)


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
        The surrogate of f, or `surrogate.transform(model.density)`.
    model : VFP
        The model that was fitted, which has the grid.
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
    _check_pair(surrogate, model, or_density=True)
    index, t = _moment(model, time)
    level = positive("level", level)
    if level >= 1:
        raise ValueError(f"level must be below 1, got {level:g}; give 0.9 for a 90% band")
    of_f = surrogate.shape == model.shape
    rho = surrogate.transform(lambda f: model.density(f[index]) if of_f else f[index])
    lower, upper = map(_closed, rho.quantile([(1 - level) / 2, (1 + level) / 2]))

    ax = _axes(ax)
    x = np.append(model.x, model.field.length)
    ax.plot(x, _closed(rho.mean), color=_COLOURS[0], linewidth=1, label="mean")
    # The width is spelled out because a band can be thinner than the line.
    band = rf"${100 * level:g}\%$ band, up to {(upper - lower).max():.2g} wide"
    ax.fill_between(x, lower, upper, color=_COLOURS[0], alpha=0.25, linewidth=0, label=band)
    ax.set(xlim=(0, x[-1]), xlabel="$x$", ylabel=rf"density $\rho$ at $t = {t:g}$")
    ax.set_ymargin(0.15)  # room for the legend
    ax.legend(frameon=False, fontsize="small")
    return ax


def sobol(surrogate: Surrogate, ax: Axes | None = None, *, top: int = 10) -> Axes:
    """First-order and total Sobol indices, aggregated over the outputs by variance.

    Parameters
    ----------
    surrogate : Surrogate
        The result of `fit` or `load`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default on a new figure.
    top : int, optional
        The most inputs to show, by total index. Those with no effect are left out.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    _require("surrogate", surrogate, Surrogate, "the result of fit or load")
    top = integer("top", top)
    first, total = surrogate.sobol(aggregate=True)
    ranked = np.argsort(-total, kind="stable")[: min(top, np.count_nonzero(total))]

    ax = _axes(ax)
    rows = np.arange(len(ranked))
    ax.barh(rows - 0.2, first[ranked], 0.4, color=_COLOURS[0], label="first order")
    bars = ax.barh(rows + 0.2, total[ranked], 0.4, color=_COLOURS[4], label="total")
    ax.bar_label(bars, fmt="%.2g", padding=3, fontsize="small")  # most bars are too short to read
    ax.set_yticks(rows, [_typeset(surrogate.names[j]) for j in ranked])
    ax.set(xlabel="Sobol index (share of the variance)", ylabel="input")
    if len(ranked):
        ax.set(xlim=(0, 1.15 * total.max()), ylim=(len(ranked) - 0.4, -0.6))
        ax.legend(frameon=False, loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
    else:
        ax.set_xlim(0, 1)
        ax.text(0.5, 0.5, "the output does not vary", ha="center", transform=ax.transAxes)
    return ax


def nodes(surrogate: Surrogate, ax: Axes | None = None) -> Axes:
    """The number of distinct nodes in each dimension. An input that is not in use has one.

    Parameters
    ----------
    surrogate : Surrogate
        The result of `fit` or `load`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default on a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    _require("surrogate", surrogate, Surrogate, "the result of fit or load")
    counts, dim = terms_of(surrogate).basis.degrees + 1, surrogate.dim

    ax = _axes(ax)
    from matplotlib.ticker import MaxNLocator

    if dim <= _MOST_NAMES:
        positions = np.arange(1, dim + 1)
        ax.bar(positions, counts, color=_COLOURS[0])
        crowded = dim * max(map(len, surrogate.names)) > 3 * _MOST_NAMES
        slant = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
        ax.set_xticks(positions, list(map(_typeset, surrogate.names)), minor=False, **slant)
        ax.set_xlabel("input")
    else:
        ax.stairs(counts, np.arange(dim + 1) + 0.5, fill=True, color=_COLOURS[0])
        ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
        ax.set(xlim=(0.5, dim + 0.5), xlabel="dimension $j$")
    ax.yaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    ax.set_ylabel("distinct nodes")
    return ax


def _axes(ax: Axes | None) -> Axes:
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
    _require("ax", ax, Axes, "one matplotlib Axes, or None for a new figure")
    return ax


def _require(name: str, value: object, kind: type, remedy: str) -> None:
    if not isinstance(value, kind):
        raise TypeError(
            f"{name} must be of type {kind.__name__}, got {shown(value)}; pass {remedy}"
        )


def _costs(solves: ArrayLike, terms: int) -> Array:
    costs = finite_array("solves", solves)
    if costs.shape != (terms,) or costs.min() <= 0:
        raise ValueError(
            f"solves must hold a positive cost for each of the {terms} terms, got {shown(solves)}; "
            'pass surrogate.history["solves"]'
        )
    return costs


def _guide(ax: Axes, wanted: bool) -> None:
    """Add the n^-1/2 line if it is wanted, and stretch it over every curve."""
    curves = [line for line in ax.lines if (line.get_gid() or "").startswith(_CURVE)]
    points = np.vstack([np.empty((0, 2)), *(line.get_xydata() for line in curves)])
    guide = next((line for line in ax.lines if line.get_gid() == _GUIDE), None)
    if not len(points) or np.ptp(points[:, 0]) == 0 or not (wanted or guide):
        return
    n = np.array([points[:, 0].min(), points[:, 0].max()])
    errors = points[0, 1] * np.sqrt(points[0, 0] / n)
    if guide is None:
        ax.plot(n, errors, ":", color="0.4", label="Monte Carlo, $n^{-1/2}$", gid=_GUIDE)
    else:
        guide.set_data(n, errors)
        ax.update_datalim(guide.get_xydata())


def _check_pair(surrogate: Surrogate, model: VFP, or_density: bool = False) -> None:
    _require("surrogate", surrogate, Surrogate, "the result of fit or load")
    _require("model", model, VFP, "the VFP that was fitted, which has the grid")
    if surrogate.shape != model.shape and not (or_density and surrogate.shape == model.shape[:-1]):
        raise ValueError(
            f"surrogate has shape {surrogate.shape}, but model has {model.shape}; "
            f"pass the surrogate of this model's f{' or density' if or_density else ''}"
        )


def _moment(model: VFP, time: int) -> tuple[tuple[int, ...], float]:
    """The index of one output time in the model's output, and that time."""
    times = [model.final_time] if model.times is None else model.times.tolist()
    remedy = f"pass an index from {-len(times)} to {len(times) - 1} into the times {shown(times)}"
    if isinstance(time, bool) or not isinstance(time, int | np.integer):
        raise TypeError(f"time must be an integer, got {shown(time)}; {remedy}")
    if not -len(times) <= time < len(times):
        raise ValueError(f"time is out of range, got {time}; {remedy}")
    return () if model.times is None else (time,), times[time]


def _closed(values: Array) -> Array:
    """Periodic values, with those at x = 0 repeated at x = length."""
    return np.concatenate([values, values[:1]])


def _picture(
    ax: Axes | None, model: VFP, f: Array, label: str, colours: str, lowest: float | None = None
) -> Axes:
    ax = _axes(ax)
    x = np.append(model.x, model.field.length)
    mesh = ax.pcolormesh(
        x, model.v, _closed(f).T, shading="gouraud", cmap=colours, vmin=lowest, rasterized=True
    )
    if lowest is not None and not f.any():
        mesh.set_clim(lowest, 1)  # matplotlib would centre an empty range on zero
    ax.figure.colorbar(mesh, ax=ax, label=label)
    ax.set(xlabel="$x$", ylabel="$v$")
    return ax


def _typeset(name: str) -> str:
    """The default names as math, and others as they are."""
    return re.sub(r"^z(\d+)$", r"$z_{\1}$", name)
