"""Many candidates at once, as arrays: their parents, their basis functions and their residuals."""

from __future__ import annotations

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._models.protocol import Candidates, Parents, Scorer, Stencils
from vfpuq._polynomials.indices import shifted


class Children(Candidates):
    """The candidates nu + e_j, with nu the term in `rows` and j in `dims`.

    The two-dimensional arrays have a column for each candidate, and a row for each input i of nu.
    Shorter columns repeat their first entry.
    """

    def __init__(self, interpolant: Interpolant, rows: Ints, dims: Ints) -> None:
        self._interpolant = interpolant
        self.rows, self.dims = rows, dims
        self.factors = interpolant.terms.factors(rows)  # of nu
        # The rows of nu - e_i + e_j: the candidate's other parents, and nu itself for i = j.
        self.others = interpolant.terms.above(self.factors.parents, dims)

    def __len__(self) -> int:
        return len(self.rows)

    @property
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
        axes, terms = self._interpolant.axes, self._interpolant.terms
        curved = self._interpolant.inputs.curved[dims]
        if not curved.any():
            return Parents(offsets, rows, dims, axes.steps(dims, degrees))
        # A curved input has an entry for every lower degree, and not only for the next.
        counts = np.where(curved, degrees, 1)
        lower, weights = [], []
        for row, j, degree, count in np.column_stack([rows, dims, degrees, counts]).tolist():
            lower += [row] + [
                terms.rows[shifted(terms.indices[row], j, -n)] for n in range(1, count)
            ]
            weights.append(axes.products(j, degree)[degree - count : degree][::-1])
        offsets = np.append(0, counts.cumsum())[offsets]
        return Parents(offsets, np.array(lower), dims.repeat(counts), np.concatenate(weights))

    def residuals(self, scorer: Scorer) -> Array:
        """The size of the residual at each one's node."""
        if not len(self):
            return np.zeros(0)
        parents = {*self.rows.tolist(), *self.others.ravel().tolist()}
        sizes = scorer(self, self._interpolant.traces(parents), self._interpolant.shape)
        return np.where(np.isnan(sizes), np.inf, sizes)  # let the solve there say what is wrong
