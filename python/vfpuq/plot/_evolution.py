"""Figures of a `VFP`'s output against time: its size, and the inputs that matter."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from vfpuq._common.arguments import Array, flag, integer
from vfpuq._common.arrays import Stream, norms
from vfpuq._kinetic.outputs import OUTPUTS
from vfpuq._kinetic.vfp import VFP, settings_of
from vfpuq._polynomials.polynomial import Expansion, terms_of
from vfpuq._polynomials.sobol import Groups
from vfpuq._surrogate.surrogate import Surrogate, layout_of, record_of
from vfpuq.plot._axes import COLOURS, axes_for, line_style, typeset
from vfpuq.plot._outputs import QUANTITIES, band_edges, one_output

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BATCHES, _BATCH = 16, 512  # 8,192 samples give probabilities good to 0.6%
# The scale is logarithmic if a tenth of the times lie this far below the peak. On a linear scale
# they would merge with the axis.
_WIDE_RANGE = 30
_ROUNDING = 1e-13  # of the peak; a size below it is zero, which a log scale leaves out
_FEW_TIMES = 12  # so few are marked, since the lines between them are only a guide


def evolution(
    surrogate: Surrogate,
    model: VFP,
    ax: Axes | None = None,
    *,
    level: float = 0.9,
    log: bool | None = None,
) -> Axes:
    """The size of the output against time: its median, and a central band of its distribution.

    The size is `model.norm` of each sample of the surrogate. To follow one number instead, such
    as the value at one place, pass `surrogate.transform(lambda output: output[:, 3])`. On a log
    scale, a dotted line marks the surrogate's measured error if the band comes down to it.

    Parameters
    ----------
    surrogate : Surrogate
        The surrogate of the model's output; of named outputs, one such as `surrogate["flux"]`. It
        may be transformed to the shape of any output, or to one number per time.
    model : VFP
        The model that was fitted. It must have `times`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default on a new figure.
    level : float, optional
        The probability that the size at one time lies in the band.
    log : bool, optional
        Whether the scale is logarithmic; by default if the values are not negative and span a
        wide range. A number with a sign is then drawn as its magnitude.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    surrogate, times, cell = _over_time(surrogate, model)
    low, high = band_edges(level)
    log = None if log is None else flag("log", log)
    values = _samples(surrogate, cell)
    if log is None:
        typical = np.median(values, axis=1)
        log = bool(values.min() >= 0 and typical.max() > _WIDE_RANGE * np.quantile(typical, 0.1))
    curves = np.quantile(np.abs(values) if log else values, [low, 0.5, high], axis=1)
    if log and not curves.any():
        raise ValueError("log is True, but the output is zero at every time; leave it out")
    if log:
        curves[curves <= _ROUNDING * curves.max()] = np.nan
    lower, median, upper = curves

    ax = axes_for(ax)
    ax.set_yscale("log" if log else "linear")
    ax.plot(times, median, color=COLOURS[0], linewidth=1, marker=_marker(times), label="median")
    band = rf"${100 * level:g}\%$ band"
    ax.fill_between(times, lower, upper, color=COLOURS[0], alpha=0.25, linewidth=0, label=band)
    record = record_of(surrogate)
    if log and record.measured and not record.relative and record.error_estimate > ax.get_ylim()[0]:
        ax.axhline(record.error_estimate, color="0.4", linestyle=":", label="surrogate's error")
    what = QUANTITIES.get(layout_of(surrogate).parts[0].name, "the output")
    measure = "$L^2$ norm" if cell else "magnitude" if log else "value"
    ax.set(xlabel="$t$", ylabel=f"{measure} of {what}", xmargin=0)
    ax.legend(frameon=False, fontsize="small")
    return ax


def sobol_evolution(
    surrogate: Surrogate,
    model: VFP,
    ax: Axes | None = None,
    *,
    top: int = 5,
    groups: Groups | None = None,
) -> Axes:
    """Which input matters when: total Sobol indices against time.

    At each time they are aggregated over the grid by variance, so they describe the whole output
    and not only its norm. Times at which nothing varies are left out.

    Parameters
    ----------
    surrogate : Surrogate
        As for `evolution`.
    model : VFP
        The model that was fitted. It must have `times`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default on a new figure.
    top : int, optional
        The most inputs to show, by their largest index at any time.
    groups : dict, optional
        Lists of inputs that get one curve each, as for `Surrogate.sobol`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.
    """
    surrogate, times, _ = _over_time(surrogate, model)
    top = integer("top", top)
    terms = terms_of(surrogate.expansion())
    blocks = (np.split(array, len(times), axis=-1) for array in (terms.coefficients, terms.noise))
    instants = (Expansion(terms.inputs, terms.indices, *pair) for pair in zip(*blocks, strict=True))
    total = np.array([one.sobol(aggregate=True, groups=groups).total for one in instants])
    names = list(surrogate.names if groups is None else groups)
    peaks = total.max(axis=0)
    ranked = np.argsort(-peaks, kind="stable")[: min(top, np.count_nonzero(peaks))]
    total[~total.any(axis=1)] = np.nan

    ax = axes_for(ax)
    for count, j in enumerate(ranked):
        label = typeset(str(names[j]))
        ax.plot(times, total[:, j], marker=_marker(times), label=label, **line_style(count))
    ax.set(xlabel="$t$", ylabel="total Sobol index", ylim=(0, None), xmargin=0)
    ax.update_datalim([(times[0], 0), (times[-1], 0)])
    if len(ranked):
        above: dict[str, Any] = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0}
        ax.legend(frameon=False, fontsize="small", ncols=3, **above)
    else:
        ax.text(0.5, 0.5, "the output does not vary", ha="center", transform=ax.transAxes)
    return ax


def _over_time(surrogate: Surrogate, model: VFP) -> tuple[Surrogate, Array, float | None]:
    """The surrogate to draw, its times, and a value's weight in its norm (None for a number)."""
    surrogate = one_output(surrogate, model)
    if (times := model.times) is None:
        raise ValueError(
            "model has no times, so there is nothing to draw against time; fit one with "
            "times=np.linspace(0, final_time, 50), for example"
        )
    grid = settings_of(model).grid
    cells = {one.shape: one.cell for one in (replace(grid, output=name) for name in OUTPUTS)}
    if surrogate.shape not in (*cells, times.shape):
        raise ValueError(
            f"surrogate has shape {surrogate.shape}, but model has {grid.singles[0].shape}; pass "
            f"the surrogate of this model's output, or of one number per time, shape {times.shape}"
        )
    return surrogate, times, cells.get(surrogate.shape)


def _samples(surrogate: Surrogate, cell: float | None) -> Array:
    """The norm at random points, or the value if `cell` is None. The shape is (times, points)."""
    terms, rng = terms_of(surrogate.expansion()), Stream.QUANTILE.rng(0)
    batches = (terms.basis(terms.inputs.sample(rng, _BATCH)) for _ in range(_BATCHES))
    if cell is None:
        return np.hstack([terms.coefficients.T @ basis for basis in batches])
    # With coefficients C = Q R at one time, |C b| = |R b|, whose cost does not grow with the grid.
    blocks = np.split(terms.coefficients.T, surrogate.shape[0])
    factors = [np.asarray(np.linalg.qr(block, mode="r")) for block in blocks]
    return math.sqrt(cell) * np.hstack([[norms(b.T @ r.T) for r in factors] for b in batches])


def _marker(times: Array) -> str:
    return "." if len(times) <= _FEW_TIMES else ""
