"""Candidates as a residual sees them: by their stencils, or by their parents."""

from __future__ import annotations

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._models.protocol import Candidates, Parents, Scorer, Stencils
from vfpuq._polynomials.indices import shifted


class Children(Candidates):
    """The candidates index + e_j of the term in `row`, for each j in `dims`."""

    def __init__(self, interpolant: Interpolant, row: int, dims: Ints) -> None:
        self._interpolant, self._row, self._dims = interpolant, row, dims

    def __len__(self) -> int:
        return len(self._dims)

    def stencils(self) -> Stencils:
        return self._interpolant.child_stencils(self._row, self._dims)

    def parents(self) -> Parents:
        terms = self._interpolant.terms
        indices = [shifted(terms.indices[self._row], j, 1) for j in self._dims.tolist()]
        return Parents(
            np.cumsum([0, *map(len, indices)]),
            np.array([row for index in indices for row in terms.parents(index)]),
            np.array([j for index in indices for j, _ in index]),
            np.array([self._interpolant.step(*pair) for index in indices for pair in index]),
        )

    def residuals(self, scorer: Scorer) -> Array:
        """The size of the residual at each one's node."""
        sizes = scorer(self, self._interpolant.traces, self._interpolant.shape)
        return np.where(np.isnan(sizes), np.inf, sizes)  # let the solve there say what is wrong
