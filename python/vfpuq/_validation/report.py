"""`Report`: what a validation found, from its sums."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import frozen
from vfpuq._polynomials.polynomial import Polynomial
from vfpuq._surrogate.surrogate import layout_of
from vfpuq._validation.sums import Scaled

# The shares of the terms at which the rate is fitted: about evenly spaced in log n, so that the
# many late terms do not outweigh the early ones.
_RATE_AT = np.array([10, 15, 20, 30, 40, 50, 60, 80, 100]) / 100


@dataclass(frozen=True, eq=False)
class Report:
    """The error of a surrogate at random points, from `validate`.

    Attributes
    ----------
    error : float
        The RMS over random inputs of the L2 norm of model minus surrogate.
    standard_error : float
        The sampling uncertainty of `error`.
    rate : float
        Minus the least-squares slope of log error on log n, over the last nine tenths of the terms.
    relative_error : float
        `error` over the RMS norm of the model's output.
    samples : int
        The number of points at which the model was solved, failures aside.
    errors : ndarray
        Entry n - 1 is the error of the first n terms.
    failed : ndarray
        The points whose solves failed and were skipped, shape (k, dim).
    outputs : dict
        A `Report` for each named output, in its own units. The other attributes are then those of
        the output that is worst for its size, and are divided by that size.
    """

    error: float
    standard_error: float
    rate: float
    relative_error: float
    samples: int
    errors: Array = field(repr=False)
    failed: Array = field(repr=False, default_factory=lambda: np.empty((0, 0)))
    outputs: dict[str, Report] = field(repr=False, default_factory=dict)

    def __str__(self) -> str:
        if self.outputs:
            return "\n".join(f"{name}: {report}" for name, report in self.outputs.items())
        failed = f", {len(self.failed):,} failed" if len(self.failed) else ""
        return (
            f"error {self.error:.3e} +/- {self.standard_error:.1e} "
            f"(relative {self.relative_error:.2e}, {self.samples:,} samples{failed}), "
            f"rate {self.rate:.2f}"
        )


def rate_of(errors: Array, costs: Array | None = None) -> float:
    """The rate per term, or per unit of `costs`; NaN if fewer than two errors are above zero."""
    rows = np.unique(np.maximum(1, np.round(_RATE_AT * len(errors))).astype(int)) - 1
    rows = rows[errors[rows] > 0]
    x = np.log(rows + 1 if costs is None else costs[rows])
    return -float(np.polyfit(x, np.log(errors[rows]), 1)[0]) if len(set(x)) > 1 else math.nan


def report_of(total: Scaled, samples: int, weight: float, failed: Array) -> Report:
    means = np.maximum(total.squares / samples, 0)
    output, squares, fourth = means[0], means[1:], total.fourth / samples
    unit = total.scale * math.sqrt(weight)
    error = math.sqrt(squares[-1])
    variance = max(fourth - squares[-1] ** 2, 0) / (samples - 1) if samples > 1 else math.inf
    errors = frozen(unit * np.sqrt(squares))
    return Report(
        error=float(errors[-1]),
        standard_error=unit * math.sqrt(variance) / (2 * error) if error else 0.0,
        rate=rate_of(errors),
        relative_error=error / math.sqrt(output) if output else math.inf if error else 0.0,
        samples=samples,
        errors=errors,
        failed=failed,
    )


def combined(surrogate: Polynomial, reports: list[Report]) -> Report:
    """One report from those of `each_output`."""
    if not (names := layout_of(surrogate).names):
        return reports[0]
    worst = max(reports, key=lambda report: report.relative_error)
    factor = worst.relative_error / worst.error if worst.error else 0.0
    with np.errstate(invalid="ignore"):  # the size may be zero
        errors = frozen(factor * worst.errors)
    return replace(
        worst,
        error=worst.relative_error,
        standard_error=factor * worst.standard_error,
        errors=errors,
        outputs=dict(zip(names, reports, strict=True)),
    )
