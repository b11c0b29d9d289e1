"""Of many inputs, the few that deserve a prior of their own.

The values are regressed on p_1 and p_2 of every input. A coefficient c with prior variance var and
posterior variance v is determined to the extent g = 1 - v / var, and is significant if
c^2 / (v g) exceeds 2 log(columns), which chance rarely does. MacKay's iteration then sets
var = c^2 / g for a significant coefficient, and sum c^2 / sum g for the others of each degree.
Inputs that act only in pairs show as a correlation of the residual with p_1(u_i) p_1(u_j).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from vfpuq._common.arguments import Array, Ints
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import ProductBasis

_MOST_ACTIVE = 32  # each costs several n x n arrays in every step of the learning
_LEAST_ACTIVE = 4
_MOST_COLUMNS, _COLUMNS_PER_POINT = 2000, 6  # beyond these, the least correlated are left out
_MOST_ENTRIES = 20_000_000  # of the table of all columns; further points are not looked at
_ITERATIONS = 15
_LEAST_NOISE = 1e-10  # of the variance; the normal equations resolve no less
_NEGLIGIBLE = 1e-4  # a variance, over the least that the data could detect


class Screened(NamedTuple):
    active: Ints
    variances: Array  # (inputs, 2): of the terms p_1 and p_2 of the others, and 0 for the active
    effects: Array  # what those terms add to the values


def screen(inputs: Inputs, points: Array, values: Array, bulk: Ints) -> Screened:
    """Judge the inputs by the rows `bulk`, of which a leading part must be representative."""
    variances, effects = np.zeros((inputs.dim, 2)), np.zeros_like(values)
    if inputs.dim <= _MOST_ACTIVE:
        return Screened(np.arange(inputs.dim), variances, effects)
    bulk = bulk[: max(_MOST_COLUMNS // _COLUMNS_PER_POINT, _MOST_ENTRIES // (2 * inputs.dim))]
    terms = [(j, k) for j, m in enumerate(inputs.marginals) for k in (1, 2) if k <= m.max_degree]
    columns = ProductBasis(inputs, [(term,) for term in terms], orthonormal=True)(points[bulk])
    columns -= columns.mean(axis=1, keepdims=True)
    y = values[bulk] - values[bulk].mean(axis=0)
    ranked = np.argsort(-np.square(columns @ y).sum(axis=1), kind="stable")
    kept = np.sort(ranked[: min(_MOST_COLUMNS, _COLUMNS_PER_POINT * len(bulk))])
    columns, (dims, degrees) = columns[kept], np.array(terms)[kept].T
    coefficients, sizes, significant = _main_effects(columns, degrees, y, len(terms))

    score = np.bincount(dims, np.square(coefficients).sum(axis=1) * significant, inputs.dim)
    score[dims[degrees == 1]] += _pair_effects(columns[degrees == 1], y - columns.T @ coefficients)
    count = np.clip(np.count_nonzero(score), _LEAST_ACTIVE, _MOST_ACTIVE)
    faint = np.bincount(dims, np.square(coefficients).sum(axis=1), inputs.dim)
    active = np.sort(np.lexsort([-faint, -score])[:count])
    rest = np.flatnonzero(~np.isin(dims, active))
    variances[dims[rest], degrees[rest] - 1] = sizes[rest]
    basis = ProductBasis(inputs, [(terms[t],) for t in kept[rest]], orthonormal=True)
    return Screened(active, variances, basis.combined(coefficients[rest], points))


def _main_effects(
    columns: Array, degrees: Ints, y: Array, candidates: int
) -> tuple[Array, Array, Array]:
    """The coefficients, their prior variances (0 if negligible), and 1 for each significant one."""
    n, total = len(y), np.vdot(y, y) / len(y)
    gram, moments = columns @ columns.T, columns @ y
    noise, variances = total / 2, np.full(len(columns), total / len(columns))
    for _ in range(_ITERATIONS):
        root = lapack.dpotrf(gram + np.diag(noise / variances), lower=True)[0]
        inverse = lapack.dtrtri(root, lower=True)[0]
        coefficients = inverse.T @ (inverse @ moments)
        posterior = noise * np.square(inverse).sum(axis=0)
        determined = np.maximum(1 - posterior / variances, np.finfo(float).eps)
        squares = np.square(coefficients).sum(axis=1)
        significant = squares > 2 * np.log(candidates) * posterior * determined
        variances = squares / determined
        for degree in 1, 2:
            if (group := ~significant & (degrees == degree)).any():
                variances[group] = squares[group].sum() / determined[group].sum()
        misfit = np.square(y - columns.T @ coefficients).sum()
        noise = max(misfit / max(n - 1 - determined.sum(), 1), _LEAST_NOISE * total)
        least = _NEGLIGIBLE * noise / n
        variances = variances.clip(least, total)
    return coefficients, variances * (variances > least), significant.astype(float)


def _pair_effects(linear: Array, residuals: Array) -> Array:
    """For each input, the sum of the squared coefficients of its significant pairs."""
    worst = residuals[:, np.square(residuals).sum(axis=0).argmax()]
    squares = np.square(linear * worst @ linear.T)
    np.fill_diagonal(squares, 0)
    by_chance = np.square(linear * worst) @ np.square(linear).T
    significant = squares > 2 * np.log(max(squares.size, 2)) * by_chance
    return (squares * significant).sum(axis=1) / len(worst) ** 2
