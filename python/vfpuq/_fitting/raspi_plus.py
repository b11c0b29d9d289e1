"""`raspi+`: estimates the size of a candidate from the residual, if a guess says it could win."""

from __future__ import annotations

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._fitting.frontier import WITHDRAWN, Ranking
from vfpuq._fitting.rules import Context, Rule, coarse
from vfpuq._polynomials.indices import MultiIndex

_FEWEST_ESTIMATES = 8  # per batch: the first terms matter most, and a call has a fixed cost anyway


class RaspiPlus(Rule):
    """Takes the largest estimate. Every input is on offer from the start.

    A candidate first waits under a guess from its parents' sizes. With each batch of
    terms, the best guesses get their estimates, in one call of the scorer.
    """

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._waiting = Ranking(self.frontier)
        # Of each input: the estimate for e_j, over the largest one.
        self._strengths = np.zeros(self.interpolant.inputs.dim)

    def learn(self, rows: range) -> None:
        numbers = self.frontier.extend(rows)
        if 0 in rows:
            sizes = self._estimate(numbers)
            largest = sizes.max(initial=0, where=sizes < np.inf) or 1.0
            self._strengths[self.varying] = np.minimum(sizes, largest) / largest
            return
        self._waiting.set(numbers, self._guess(numbers))
        count = max(_FEWEST_ESTIMATES, round(self._scores_per_term * len(rows)))
        shortlist = self._waiting.top(count)
        self._estimate(shortlist)
        self._waiting.set(shortlist, WITHDRAWN)

    def choose(self, step: int, lagging: bool) -> int | None:
        if lagging and step % 2:  # random points contradict the estimates, so explore
            oldest = self.ranking.oldest(), self._waiting.oldest()
            return min((number for number in oldest if number is not None), default=None)
        best = self.ranking.best()
        return self._waiting.best() if best is None else best

    def withdraw(self, index: MultiIndex) -> None:
        if (number := self.frontier.number(index)) is not None:
            self.ranking.withdraw(number)
            self._waiting.withdraw(number)

    def _estimate(self, numbers: Ints) -> Array:
        children = self.children(numbers)
        sizes = coarse(self.residuals(children) * children.basis_norms())
        self.ranking.set(numbers, sizes)
        return sizes

    def _guess(self, numbers: Ints) -> Array:
        """The largest s(nu - e_j) times the strength of j, over the inputs j of a candidate nu.

        An input with a curved map is no polynomial of its standard coordinate, so its higher
        degrees fall off slowly, however weak it is. It counts there as the strongest.
        """
        children, sizes = self.children(numbers), self.interpolant.sizes
        dims, degrees, *_ = children.factors
        strengths = self._strengths[dims]
        if (curved := self.interpolant.inputs.curved).any():
            strengths[curved[dims] & ((degrees > 1) | (dims == children.dims))] = 1.0
        through_others = (sizes[children.others] * strengths).max(axis=0)
        through_newest = sizes[children.rows] * self._strengths[children.dims]
        return coarse(np.maximum(through_newest, through_others))
