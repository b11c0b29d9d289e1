"""The posterior mean on given terms, and its exact leave-one-out residuals.

The coefficients minimise sum_i (y_i - c_0 - sum_t c_t p_t(u_i))^2 / noise_i + sum_t c_t^2 / var_t.
Both forms use QR, since normal equations would lose half of the digits of an exact fit.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import lapack, qr, solve_triangular

from vfpuq._common.arguments import Array


def ridge(basis: Array, variances: Array, noise: Array, values: Array) -> tuple[Array, Array]:
    """Coefficients, the constant's first, and residuals. `basis` (terms, n) has no constant."""
    terms, n = basis.shape
    return (_dual if n <= 2 * terms else _primal)(basis, variances, noise, values)


def _dual(basis: Array, variances: Array, noise: Array, values: Array) -> tuple[Array, Array]:
    """For few points. The covariance is R'R, and residual i is (Py)_i / P_ii with P = G'G."""
    deviations = np.sqrt(variances)[:, None]
    q, r = qr(np.vstack([deviations * basis, np.diag(np.sqrt(noise))]), mode="economic")
    g = lapack.dtrtri(r)[0].T
    ones = g.sum(axis=1)
    mean = ones @ g / (ones @ ones)
    g -= np.outer(ones, mean)
    white = g @ values
    coefficients = np.vstack([mean @ values, deviations * q[: len(basis)] @ white])
    return coefficients, (g / np.square(g).sum(axis=0)).T @ white


def _primal(basis: Array, variances: Array, noise: Array, values: Array) -> tuple[Array, Array]:
    """For few terms. Residual i is the fit's own, over one minus the leverage of point i."""
    n, deviations = len(noise), np.sqrt(noise)[:, None]
    design = np.vstack([np.ones(n), basis]).T / deviations
    q, r = qr(np.vstack([design, np.diag(np.append(0.0, variances**-0.5))]), mode="economic")
    q = q[:n]
    projected = (q / deviations).T @ values
    slack = np.maximum(1 - np.square(q).sum(axis=1, keepdims=True), np.finfo(float).eps)
    return solve_triangular(r, projected), (values - (q * deviations) @ projected) / slack
