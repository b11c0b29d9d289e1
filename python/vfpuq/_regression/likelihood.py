"""The marginal likelihood of a prior, and its gradient.

If the coefficient of p_nu has variance s^2 prod_j w(j, nu_j), with w(j, 0) = 1, the values have
covariance s^2 C, where C = K + diag(noise) and

    K(u, u') = prod_j (1 + k_j) - 1,    k_j = sum_k w(j, k) p_k(u_j) p_k(u'_j).

The mean has a flat prior, and s^2 takes its best value. With P = C^-1 - C^-1 1 1' C^-1 / 1' C^-1 1,
minus twice the log likelihood is, but for a constant,

    L = (n - 1) log y'Py + log det C + log 1' C^-1 1,
    dL = trace(W dC),    W = P - (n - 1) Py y'P / y'Py.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import lapack

from vfpuq._common.arguments import Array
from vfpuq._regression.data import Data
from vfpuq._regression.prior import Prior


def likelihood(prior: Prior, data: Data) -> tuple[float, Array, Array]:
    """L, and its derivatives in the logs of the prior's weights and of its nuggets."""
    n = len(data.values)
    kernel, factors = np.zeros((n, n)), []
    for weights, table in zip(prior.weights, data.tables, strict=True):
        factor = (table.T * weights[: len(table)]) @ table
        kernel += factor * (1 + kernel)  # never forms the product, whose 1 would swamp small terms
        factor += 1
        factors.append(factor)
    noises = prior.noises(kernel.diagonal(), data.doubt)
    root, failed = lapack.dpotrf(kernel + np.diag(noises.sum(axis=0)), lower=True)
    if failed or not np.isfinite(root.diagonal()).all():
        return np.inf, np.zeros_like(prior.weights), np.zeros_like(prior.nuggets)
    solved = lapack.dpotrs(root, np.column_stack([np.ones(n), data.values]), lower=True)[0]
    ones, total = solved[:, 0], solved[:, 0].sum()
    pulls = solved[:, 1:] - np.outer(ones, ones @ data.values / total)
    misfit = np.vdot(pulls, data.values)
    if not (misfit > 0 and total > 0):
        return np.inf, np.zeros_like(prior.weights), np.zeros_like(prior.nuggets)
    loss = (n - 1) * np.log(misfit) + 2 * np.log(root.diagonal()).sum() + np.log(total)

    w = lapack.dpotri(root, lower=True)[0]
    w = w.T + np.tril(w, -1)
    low_rank = np.column_stack([ones / np.sqrt(total), pulls * np.sqrt((n - 1) / misfit)])
    w -= low_rank @ low_rank.T
    by_nugget = noises @ w.diagonal()
    w[np.diag_indices(n)] *= 1 + prior.nuggets[0]
    kernel += 1
    w *= kernel
    by_weight = np.zeros_like(prior.weights)
    for row, factor, table in zip(by_weight, factors, data.tables, strict=True):
        row[: len(table)] = ((table @ np.divide(w, factor, out=factor)) * table).sum(axis=1)
    others = (1 + prior.variance) / (1 + prior.weights.sum(axis=1, keepdims=True))
    by_weight += by_nugget[1:].sum() / prior.variance * others
    return float(loss), by_weight * prior.weights, by_nugget
