"""The posterior mean on given terms, and its exact leave-one-out residuals.

The coefficients minimise sum_i (y_i - c_0 - sum_t c_t p_t(u_i))^2 / noise_i + sum_t c_t^2 / var_t.
Both forms factor a triangle stacked on a rectangle as QR, since the normal equations would lose
half of the digits of an exact fit. The cost is linear in the larger of the points and the terms.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack, solve_triangular

from vfpuq._common.arguments import Array
from vfpuq._polynomials.basis import ProductBasis

_BLOCK = 32  # columns that LAPACK reflects at once
_CHUNK = 2048  # points at which the basis is held at once


class Solved(NamedTuple):
    coefficients: Array
    residuals: Array


def chunks(n: int) -> list[slice]:
    return [slice(start, start + _CHUNK) for start in range(0, n, _CHUNK)]


def ridge(
    basis: ProductBasis, variances: Array, points: Array, noise: Array, values: Array
) -> Solved:
    """For two or more points. The basis starts with the constant, which has no variance."""
    form = _dual if len(points) <= len(variances) else _primal
    return form(basis, variances, points, noise, values)


def _dual(
    basis: ProductBasis, variances: Array, points: Array, noise: Array, values: Array
) -> Solved:
    """The covariance is R'R, and residual i is (Py)_i / P_ii, with the likelihood's P = G'G."""
    n, deviations = len(points), np.sqrt(variances)[:, None]
    top, bottom = np.diag(np.sqrt(noise)), deviations * basis(points)[1:]
    r, reflectors, blocks, _ = lapack.dtpqrt(0, min(n, _BLOCK), top, bottom)
    g = lapack.dtrtri(r)[0].T
    ones = g.sum(axis=1)
    mean = ones @ g / (ones @ ones)
    g -= np.outer(ones, mean)
    lower = lapack.dtpmqrt(0, reflectors, blocks, g, np.zeros_like(bottom))[1]
    coefficients = np.vstack([mean, deviations * lower]) @ values
    return Solved(coefficients, (g / np.square(g).sum(axis=0)).T @ g @ values)


def _primal(
    basis: ProductBasis, variances: Array, points: Array, noise: Array, values: Array
) -> Solved:
    """Residual i is the fit's own, over one minus the leverage of point i."""
    r, deviations = np.diag(np.append(0.0, variances**-0.5)), np.sqrt(noise)[:, None]
    projected = np.zeros((len(r), values.shape[1]))
    for rows in chunks(len(points)):
        design, weighted = basis(points[rows]).T / deviations[rows], values[rows] / deviations[rows]
        r, reflectors, blocks, _ = lapack.dtpqrt(0, min(len(r), _BLOCK), r, design)
        projected = lapack.dtpmqrt(0, reflectors, blocks, projected, weighted, trans="T")[0]
    coefficients, residuals = solve_triangular(r, projected), np.empty_like(values)
    for rows in chunks(len(points)):
        terms = basis(points[rows])
        leverage = np.square(solve_triangular(r, terms, trans="T")).sum(axis=0) / noise[rows]
        slack = np.maximum(1 - leverage, np.finfo(float).eps)
        residuals[rows] = (values[rows] - terms.T @ coefficients) / slack[:, None]
    return Solved(coefficients, residuals)
