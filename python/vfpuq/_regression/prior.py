"""The prior: how large each coefficient and the noise are expected to be.

The coefficient of p_nu has a variance in proportion to prod_j w(j, nu_j), with w(j, 0) = 1. In the
same unit, the function has variance V = prod_j (1 + sum_k w(j, k)) - 1, and value i has noise

    nugget_0 K(u_i, u_i) + nugget_1 V + nugget_2 V doubt_i.

The first part stands for degrees that the basis lacks, the second for a noisy model, and the third
lets the fit disbelieve what the model returns far out in a tail.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array, Ints


class Prior(NamedTuple):
    weights: Array  # w(j, k) for k >= 1, and 0 for degrees that input j lacks
    nuggets: Array

    @property
    def variance(self) -> float:
        return float(np.expm1(np.log1p(self.weights.sum(axis=1)).sum()))

    def diagonal(self, tables: list[Array]) -> Array:
        """K(u_i, u_i)"""
        pairs = zip(self.weights, tables, strict=True)
        return np.expm1(sum(np.log1p(w[: len(table)] @ table**2) for w, table in pairs))

    def noises(self, diagonal: Array, doubt: Array) -> Array:
        """The three parts of the noise, with shape (3, n)."""
        level = np.full(len(doubt), self.variance)
        return self.nuggets[:, None] * np.array([diagonal, level, level * doubt])

    def largest_terms(self, count: int) -> tuple[Ints, Array]:
        """The degrees (terms, inputs) and variances of the likeliest terms, but for the constant.

        The best products over j inputs extend the best over j - 1, so no others need be kept.
        """
        degrees, variances = np.zeros((1, 0), dtype=np.int64), np.ones(1)
        for weights in self.weights:
            products = np.outer(variances, np.append(1.0, weights)).ravel()
            products[0] = np.inf  # the constant stays, and stays first
            kept = np.argsort(-products, kind="stable")[: min(count + 1, (products > 0).sum())]
            rows, last = np.divmod(kept, len(weights) + 1)
            degrees, variances = np.column_stack([degrees[rows], last]), products[kept]
            variances[0] = 1
        return degrees[1:], variances[1:]
