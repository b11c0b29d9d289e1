"""Many candidates at once, as arrays: their parents, their basis functions and their residuals."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._models.protocol import Candidates, Parents, Scorer, Stencils
from vfpuq._polynomials.indices import Factors, shifted


class Children(Candidates):
    """The candidates nu + e_j, with nu the term in `rows` and j in `dims`.

    The two-dimensional arrays have a column for each candidate, and a row for each input i of nu.
    Shorter columns repeat their first entry.
    """

    def __init__(self, interpolant: Interpolant, rows: Ints, dims: Ints) -> None:
        self._interpolant = interpolant
        self.rows, self.dims = rows, dims

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def factors(self) -> Factors:
        """Those of nu."""
        return self._interpolant.terms.factors(self.rows)

    @cached_property
    def others(self) -> Ints:
        """The rows of nu - e_i + e_j: the candidate's other parents, and nu itself for i = j."""
        return self._interpolant.terms.above(self.factors.parents, self.dims)

    @cached_property
    def degrees(self) -> Ints:
        """The candidate's degree in its input j."""
        dims, degrees, *_ = self.factors
        return 1 + np.where(dims == self.dims, degrees, 0).max(axis=0)

    def basis_norms(self) -> Array:
        """The L2 norm of each one's H."""
        growth = self._interpolant.axes.growth(self.dims, self.degrees)
        return self._interpolant.basis_norms[self.rows] * growth

    def stencils(self) -> Stencils:
        interpolant = self._interpolant
        pairs = zip(self.rows.tolist(), self.dims.tolist(), strict=True)
        indices = [shifted(interpolant.terms.indices[row], j, 1) for row, j in pairs]
        rows: list[int] = []
        offsets = [0]
        for index in indices:
            rows += interpolant.terms.below(index)
            offsets.append(len(rows))
        weights = np.concatenate([interpolant.axes.weights(index) for index in indices])
        return Stencils(
            interpolant.axes.points(indices), np.array(offsets), np.array(rows), weights
        )

    def parents(self) -> Parents:
        dims, degrees, _, used = self.factors
        # The entry for j comes first, and then one for each other input.
        kept = np.vstack([np.ones(len(self), dtype=bool), used & (dims != self.dims)]).T
        rows, dims, degrees = (
            np.vstack(parts).T[kept]
            for parts in ((self.rows, self.others), (self.dims, dims), (self.degrees, degrees))
        )
        offsets = np.append(0, kept.sum(axis=1).cumsum())
        return Parents(offsets, rows, dims, self._interpolant.axes.steps(dims, degrees))

    def residuals(self, scorer: Scorer) -> Array:
        """The size of the residual at each one's node."""
        if not len(self):
            return np.zeros(0)
        sizes = scorer(self, self._interpolant.traces, self._interpolant.shape)
        return np.where(np.isnan(sizes), np.inf, sizes)  # let the solve there say what is wrong
