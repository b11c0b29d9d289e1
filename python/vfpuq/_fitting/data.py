"""A surrogate from solves that exist already."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import Stream, norms, total_norm
from vfpuq._common.errors import ConvergenceWarning, warn
from vfpuq._fitting.measure import ROUNDING
from vfpuq._inputs.coverage import coverage_flaw
from vfpuq._inputs.inputs import Inputs
from vfpuq._models.layout import Layout
from vfpuq._models.stored import checked_table, require_finite_rows, sites, without_repeats
from vfpuq._polynomials.basis import ProductBasis
from vfpuq._polynomials.polynomial import ROUNDING_MARGIN, terms_of
from vfpuq._regression.regress import regress
from vfpuq._surrogate.named import laid_out
from vfpuq._surrogate.regression import from_regression
from vfpuq._surrogate.summary import UNRELIABLE_SHARE
from vfpuq._surrogate.surrogate import Surrogate

_FEWEST_POINTS = 5
_FOLDS = 5  # each refit then has four fifths of the points, and behaves much like the whole fit
_HELD_OUT = 40  # points; these measure an RMS well enough, so larger tables need fewer refits


def fit_data(points: ArrayLike, values: Any, inputs: Any) -> Surrogate:
    """Fit a surrogate to solves that exist already, by regression.

    A repeated row counts once. Different values at one point are taken for noise, and averaged.

    Parameters
    ----------
    points : array_like
        Shape (n, dim), or (n,) for one input, in the inputs' own units. Labelled columns are
        matched with the inputs' names.
    values : array_like or dict
        The output at each point, shape (n, *shape). Labelled rows are matched with the points'.
        Named outputs are a dict of those, or a list with a dict for each point.
    inputs : int, list or dict
        The inputs' distributions, as for `Model`. The statistics are taken over these.

    Returns
    -------
    Surrogate
        Its `error_estimate` is the leave-one-out RMS error, noise included, and raised if refits
        on part of the points show it to be too hopeful. It is the error over the inputs only if the
        points follow their distribution.

    Raises
    ------
    ValueError
        If the shapes do not match, a number is not finite, a point is outside the inputs' support,
        or there are fewer than 5 distinct points.

    Warns
    -----
    ConvergenceWarning
        If the error is above 0.2 of the values' standard deviation, or the points plainly do not
        cover the inputs' distribution.

    Examples
    --------
    >>> import numpy as np
    >>> import vfpuq as vq
    >>> points = np.random.default_rng(0).uniform(-1, 1, (40, 2))
    >>> surrogate = vq.fit_data(points, 1 + points[:, 0] + 2 * points[:, 1], 2)
    >>> surrogate.sobol().total.round(3).tolist()
    [0.2, 0.8]
    """
    inputs = Inputs(inputs)
    points, values, layout = checked_table(inputs, points, values)
    require_finite_rows("values", values, "remove the failed solves from points and values")
    points, values = without_repeats(inputs, points, values)
    rows, site = np.unique(sites(inputs, points), return_inverse=True)
    if len(rows) < _FEWEST_POINTS:
        raise ValueError(
            f"points must hold at least {_FEWEST_POINTS} distinct points, got {len(rows)}; add "
            "solves, since so few cannot show a fit's error"
        )
    # A point is left out with all its values, or one of them would give the others away.
    flat = values.reshape(len(values), -1)
    distinct, means = points[rows], _means(flat, site)
    units = _units(flat, layout)
    fitted = regress(inputs, distinct, means / units)
    residuals = fitted.residuals * units
    left_out = _each(residuals[site] + (flat - means[site]), layout)
    refitted = _without_optimism(_each(residuals, layout), inputs, distinct, means, layout)
    errors = np.maximum(left_out, refitted)
    sizes = _each(flat, layout)
    surrogate = from_regression(
        inputs,
        fitted.indices,
        (fitted.coefficients * units).reshape(-1, *values.shape[1:]),
        distinct,
        means.reshape(-1, *values.shape[1:]),
        solves=len(points),
        error_estimate=total_norm(errors[sizes > 0] / sizes[sizes > 0])
        if layout.named
        else errors[0],
    )

    if flaw := coverage_flaw(inputs, distinct):
        warn(
            f"the points do not cover the inputs' distribution: {flaw}. The statistics are "
            "extrapolated, and error_estimate may be far too small; add solves there, or pass the "
            "inputs that the points were drawn from",
            ConvergenceWarning,
        )
    spreads = _each(flat - flat.mean(axis=0), layout)
    roundings = ROUNDING_MARGIN * _each(terms_of(surrogate).noise[None], layout)
    for part, error, spread, rounding in zip(layout.parts, errors, spreads, roundings, strict=True):
        if spread > rounding and error > UNRELIABLE_SHARE * spread:
            warn(
                f"the error{f' in {part.name!r}' if layout.named else ''} is about {error:.2g}, or "
                f"{error / spread:.2f} of the values' standard deviation, so the statistics are "
                "unreliable; add solves, see that no input is missing, or fit a smoother output "
                "such as a logarithm",
                ConvergenceWarning,
            )
    return laid_out(surrogate, layout, tuple(errors.tolist()) if layout.named else ())


def _units(values: Array, layout: Layout) -> Array | float:
    """What to divide flat values by, so that every named output that varies counts the same."""
    if not layout.named:
        return 1.0
    spreads, sizes = _each(values - values.mean(axis=0), layout), _each(values, layout)
    units = np.where(spreads > ROUNDING * sizes, spreads, np.where(sizes > 0, sizes, 1.0))
    return np.repeat(units, [where.stop - where.start for where in layout.slices])


def _without_optimism(
    errors: Array, inputs: Inputs, points: Array, values: Array, layout: Layout
) -> Array:
    """Leave-one-out errors, each times the factor by which refits show it to be too small.

    The regression's prior has seen every point. With few points for each input, that is enough to
    "predict" pure noise. So compare each refit's own estimate with its error at unseen points.
    """
    folds = np.array_split(Stream.PROBE.rng().permutation(len(points)), _FOLDS)
    claimed, found, units = [], [], _units(values, layout)
    for held in folds[: math.ceil(_HELD_OUT / len(folds[0]))]:
        refit = regress(
            inputs, np.delete(points, held, axis=0), np.delete(values, held, axis=0) / units
        )
        basis = ProductBasis(inputs, refit.indices, orthonormal=True)(points[held])
        claimed.append(_each(refit.residuals * units, layout))
        found.append(_each(values[held] - basis.T @ refit.coefficients * units, layout))
    estimate, actual = (norms(np.array(rows).T) / math.sqrt(len(rows)) for rows in (claimed, found))
    return actual * np.divide(errors, estimate, out=np.ones(len(errors)), where=errors < estimate)


def _means(values: Array, site: Ints) -> Array:
    counts = np.bincount(site)
    means = np.zeros((len(counts), values.shape[1]))
    np.add.at(means, site, values / counts[site, None])
    return means


def _each(rows: Array, layout: Layout) -> Array:
    """The RMS over flat rows of the Euclidean norm of each part."""
    return np.array([total_norm(rows[:, where]) for where in layout.slices]) / math.sqrt(len(rows))
