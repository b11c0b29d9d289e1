"""Figures of any fit: its error, and the inputs that matter."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, finite_array, integer, shown
from vfpuq._polynomials.polynomial import terms_of
from vfpuq._surrogate.surrogate import Surrogate
from vfpuq._validation.report import Report, rate_of
from vfpuq.plot._axes import COLOURS, axes_for, line_style, require, typeset

if TYPE_CHECKING:
    from matplotlib.axes import Axes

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
    require("report", report, Report, "the result of validate")
    errors = report.errors
    costs = np.arange(1.0, len(errors) + 1) if solves is None else _costs(solves, len(errors))
    rate, visible = rate_of(errors, costs), errors > 0
    words = [] if label is None else [str(label)]
    if not visible[-1]:
        words.append("reaches zero")
    elif math.isfinite(rate):
        words.append(f"rate {round(rate, 2) + 0:.2f}")

    ax = axes_for(ax)
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.lines import Line2D

    count = sum((line.get_gid() or "").startswith(_CURVE) for line in ax.lines)
    defaults: dict[str, Any] = {
        **line_style(count),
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


def sobol(surrogate: Surrogate, ax: Axes | None = None, *, top: int = 10) -> Axes:
    """First-order and total Sobol indices, aggregated over the outputs by variance.

    Named outputs count equally, since their units differ; `surrogate["name"]` shows one.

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
    require("surrogate", surrogate, Surrogate, "the result of fit or load")
    top = integer("top", top)
    parts = [surrogate[name] for name in surrogate.outputs] or [surrogate]
    shares = np.array([tuple(part.sobol(aggregate=True)) for part in parts])
    first, total = shares.sum(axis=0) / max(shares.any(axis=(1, 2)).sum(), 1)
    ranked = np.argsort(-total, kind="stable")[: min(top, np.count_nonzero(total))]

    ax = axes_for(ax)
    rows = np.arange(len(ranked))
    ax.barh(rows - 0.2, first[ranked], 0.4, color=COLOURS[0], label="first order")
    bars = ax.barh(rows + 0.2, total[ranked], 0.4, color=COLOURS[4], label="total")
    ax.bar_label(bars, fmt="%.2g", padding=3, fontsize="small")  # most bars are too short to read
    ax.set_yticks(rows, [typeset(surrogate.names[j]) for j in ranked])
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

    A regression's points differ in every input, so its figure shows the highest degree instead.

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
    require("surrogate", surrogate, Surrogate, "the result of fit or load")
    terms, dim = terms_of(surrogate), surrogate.dim
    counts = terms.basis.degrees + (0 if terms.orthonormal else 1)

    ax = axes_for(ax)
    from matplotlib.ticker import MaxNLocator

    if dim <= _MOST_NAMES:
        positions = np.arange(1, dim + 1)
        ax.bar(positions, counts, color=COLOURS[0])
        crowded = dim * max(map(len, surrogate.names)) > 3 * _MOST_NAMES
        slant = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
        ax.set_xticks(positions, list(map(typeset, surrogate.names)), minor=False, **slant)
        ax.set_xlabel("input")
    else:
        ax.stairs(counts, np.arange(dim + 1) + 0.5, fill=True, color=COLOURS[0])
        ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
        ax.set(xlim=(0.5, dim + 0.5), xlabel="dimension $j$")
    ax.yaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    ax.set_ylabel("highest degree" if terms.orthonormal else "distinct nodes")
    return ax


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
