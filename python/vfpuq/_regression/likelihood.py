"""The marginal likelihood of a prior, with its gradient and curvature.

Under the prior, the values y have covariance s^2 C, where C = K + diag(noise) and

    K(u, u') = prod_j (1 + k_j) - 1,    k_j = sum_k w(j, k) p_k(u_j) p_k(u'_j).

The mean has a flat prior, and s^2 takes its best value, y'Py / (n - 1), where
P = C^-1 - C^-1 1 1' C^-1 / 1' C^-1 1. Minus twice the log likelihood is, but for a constant,

    L = (n - 1) log y'Py + log det C + log 1' C^-1 1,    dL = trace((P - Py y'P / s^2) dC).

With v_a = (dC / da) Py / s, the second derivatives are near v_a' P v_b: the "average information"
of Gilmour, Thompson and Cullis. Several outputs share one prior, and add their y'Py and Py y'P.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from vfpuq._common.arguments import Array
from vfpuq._regression.data import Data
from vfpuq._regression.prior import Prior

_STRIP = 100  # rows of K's lower triangle that are formed at once, so that they stay in the cache


class Slopes(NamedTuple):
    """Derivatives in the logs of the prior's nuggets, and then of its weights, row by row."""

    gradient: Array
    directions: Array  # the v_a, with shape (parameters, n)
    precision: Array  # P


class Likelihood:
    """`loss` is L, or infinite where rounding leaves C indefinite. `scale` is s^2."""

    def __init__(self, prior: Prior, data: Data) -> None:
        self.prior, self._data, self.loss = prior, data, np.inf
        n = len(data.values)
        pairs = zip(prior.weights, data.tables, strict=True)
        weighted = [table.T * weights[: len(table)] for weights, table in pairs]
        covariance, self._strips = np.zeros((n, n)), []
        for start in range(0, n, _STRIP):
            rows = slice(start, stop := min(start + _STRIP, n))
            kernel, factors = np.zeros((stop - start, stop)), []
            for left, table in zip(weighted, data.tables, strict=True):
                part = left[rows] @ table[:, :stop]
                factors.append(part + 1)
                kernel *= factors[-1]
                kernel += part  # never forms the whole product, whose 1 would swamp small terms
            covariance[rows, :stop] = kernel
            self._strips.append((rows, kernel, factors))
        self._noises = prior.noises(covariance.diagonal(), data.doubt)
        covariance.flat[:: n + 1] += self._noises.sum(axis=0)
        self._root, failed = lapack.dpotrf(covariance, lower=True)
        if failed:
            return
        sides = np.column_stack([np.ones(n), data.values])
        solved = lapack.dpotrs(self._root, sides, lower=True)[0]
        total = solved[:, 0].sum()
        self._mean = solved[:, 0] / np.sqrt(total)
        self._pulls = solved[:, 1:] - np.outer(self._mean, self._mean @ data.values)  # Py
        self._misfits = (self._pulls * data.values).sum(axis=0)
        self.scale = float(self._misfits.sum() / (n - 1))
        loss = (
            (n - 1) * np.log(self.scale) + 2 * np.log(self._root.diagonal()).sum() + np.log(total)
        )
        if np.isfinite(loss):
            self.loss = float(loss)

    def slopes(self) -> Slopes:
        prior, n = self.prior, len(self._mean)
        inverse = lapack.dpotri(self._root, lower=True)[0]
        precision = inverse.T + np.tril(inverse, -1) - np.outer(self._mean, self._mean)
        w = precision - self._pulls / self.scale @ self._pulls.T
        by_nugget = self._noises @ w.diagonal()
        # The curvature only steers the search, so the output that fits worst stands for all.
        worst = self._misfits.argmax()
        pull = self._pulls[:, worst] * np.sqrt((n - 1) / self._misfits[worst])

        by_weight = np.zeros_like(prior.weights)
        directions = np.zeros((*prior.weights.shape, n))
        pulled = [table * pull for table in self._data.tables]
        for rows, kernel, factors in self._strips:
            stop, product = rows.stop, kernel + 1
            product[:, rows] /= 2  # a strip is used with its mirror image, which shares this block
            product.flat[rows.start :: stop + 1] *= 1 + prior.nuggets[0]
            twice = 2 * w[rows, :stop]
            for j, table in enumerate(self._data.tables):
                others, top = product / factors[j], len(table)  # dK / dw(j, k) = others p_k p_k'
                directions[j, :top, :stop] += pulled[j][:, rows] @ others * table[:, :stop]
                directions[j, :top, rows] += pulled[j][:, :stop] @ others.T * table[:, rows]
                others *= twice
                by_weight[j, :top] += np.einsum(
                    "ki,ki->k", table[:, rows] @ others, table[:, :stop]
                )
        # Two parts of the noise are in proportion to the variance V.
        growth = (1 + 1 / prior.variance) / (1 + prior.weights.sum(axis=1, keepdims=True))
        by_weight += growth * by_nugget[1:].sum()
        directions += growth[..., None] * (self._noises[1:].sum(axis=0) * pull)
        directions *= prior.weights[..., None]
        directions = np.vstack([self._noises * pull, directions.reshape(-1, n)])
        # A change that only rescales C is undone by s^2, so it has no curvature.
        y = self._data.values[:, worst] * np.sqrt((n - 1) / self._misfits[worst])
        directions -= np.outer(directions @ pull / (n - 1), y)
        return Slopes(np.append(by_nugget, by_weight * prior.weights), directions, precision)
