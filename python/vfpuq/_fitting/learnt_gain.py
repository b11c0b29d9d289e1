"""`raspi+` for a bare residual S, from a user's operator that cannot be inverted here.

A solve shows the gain |alpha| / |S| of its term, and a candidate takes the least gain among its
parents. S is blind to inputs that bypass the operator, as in a source; `aspi+` predicts those.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import with_room
from vfpuq._fitting.aspi_plus import AspiPlus
from vfpuq._fitting.frontier import WITHDRAWN
from vfpuq._fitting.rules import Context, coarse

_ROUNDING = 1e-12  # the operator does not see an input whose residual is this share of the largest


class LearntGain(AspiPlus):
    lists_all_pairs = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._residuals = np.zeros(0)  # |S| |H|, by candidate
        self._gains = np.zeros(0)  # by term, and infinite where unknown; entry 0 is for new inputs
        # By input: is the operator blind to it?
        self._unseen = np.zeros(self.interpolant.inputs.dim, dtype=bool)
        self._last_first_gain = 0.0

    def learn(self, rows: range) -> None:
        self._gains = with_room(self._gains, rows.stop, np.inf)
        super().learn(rows)

    def scores(self, numbers: Ints) -> Array:
        children, residuals = self.children(numbers), self._residuals[numbers]
        gains = np.minimum(self._gains[children.rows], self._gains[children.others].min(axis=0))
        known = (gains < np.inf) & (residuals < np.inf)
        scores = super().scores(numbers)
        scores[known] = coarse(residuals[known] * gains[known])
        scores[(children.rows == 0) & self._unseen[children.dims]] = WITHDRAWN
        scores[residuals == np.inf] = np.inf
        return scores

    def _extend(self, rows: range) -> Ints:
        numbers = super()._extend(rows)
        children = self.children(numbers)
        sizes = self.residuals(children) * children.basis_norms()
        self._residuals = with_room(self._residuals, len(self.frontier))
        self._residuals[numbers] = sizes
        if not rows.start:
            self._unseen[self.varying] = unseen = sizes <= _ROUNDING * sizes.max()
            if not unseen.all():  # the inputs that it sees are ranked like any candidate
                self._open(numbers[~unseen].tolist())
                self._gains[0], self._next_input_score = 1 / sizes.max(), 0.0
        return numbers

    def _observe(self, rows: range) -> None:
        super()._observe(rows)
        dim = len(self.varying)
        for row in rows:
            index = self.terms.indices[row]
            number = self.frontier.number(index)
            assert number is not None
            residual = self._residuals[number]
            if residual and self._sizes[row] and not all(self._unseen[j] for j, _ in index):
                self._gains[row] = gain = self._sizes[row] / residual
                if number < dim:  # a first term: the other inputs take the larger of the last two
                    self._gains[0], self._last_first_gain = max(gain, self._last_first_gain), gain
                    self._rank(self.ranking.offered(0, dim))

    def _guess_next_input(self, first_rows: Sequence[int]) -> float:
        unseen = [row for row in first_rows[1:] if self._unseen[self.terms.indices[row][0][0]]]
        return super()._guess_next_input([first_rows[0], *unseen])
