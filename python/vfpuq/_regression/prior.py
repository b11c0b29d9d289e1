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

from vfpuq._common.arguments import Array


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
