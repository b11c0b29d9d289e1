"""The methods: each is a rule that scores the candidates of the one greedy loop.

A rule depends only on the terms so far and their order, so a fit can be rebuilt from its solves.
A candidate's surplus cannot change once it is admissible, so it is scored once.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import Stream
from vfpuq._fitting.candidates import Children
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._models.protocol import Scorer, Solution
from vfpuq._polynomials.indices import Frontier, MultiIndex, order, shifted


class Rule:
    """Takes the best candidate, and makes every solve a term."""

    anchored = True  # are dimensions opened in order, one past the highest in use?
    one_solve_per_term = True

    def __init__(self, fit: Interpolant) -> None:
        self.fit = fit
        self.frontier = Frontier(fit.terms)

    def scores(self, row: int, dims: Ints) -> Array:
        """The scores of index + e_j, for the term in `row`."""
        return np.zeros(len(dims))

    def grown(self, row: int) -> None:
        """Score the candidates that the new term in `row` opens."""
        index = self.fit.terms.indices[row]
        dims = self.fit.children(row)
        closed = not len(dims) or (self.anchored and not index)
        scores = np.full(len(dims), -1.0) if closed else self.scores(row, dims)
        self.frontier.add_group(dims, scores)
        if self.anchored and order(index) <= 1:
            j = index[0][0] + 1 if index else 0
            if j < self.fit.inputs.dim:
                self.frontier.set(((j, 1),), self.scores(0, np.array([j]))[0])

    def choose(self, step: int, lagging: bool) -> MultiIndex | None:
        """What to solve after `step` earlier choices.

        `lagging` means that random points show far more error than the latest terms explain.
        """
        return self.frontier.best()[1] if len(self.fit) else None

    def withdraw(self, index: MultiIndex) -> None:
        """Stop offering an index."""
        if index and self.fit.terms.admissible(index):
            self.frontier.set(index, -1.0)

    def promote(self, solved: Mapping[Any, Solution]) -> MultiIndex | None:
        """The solved index that becomes the next term."""
        admissible = self.fit.terms.admissible
        return next((key for key in solved if isinstance(key, tuple) and admissible(key)), None)

    def backlog(self) -> int:
        """The number of solves that are needed whatever their results."""
        return 0


class Random(Rule):
    """The paper's anisotropic Monte Carlo: a uniform draw among the candidates."""

    def __init__(self, fit: Interpolant, seed: int) -> None:
        super().__init__(fit)
        self._seed = seed

    def choose(self, step: int, lagging: bool) -> MultiIndex | None:
        rng = Stream.SELECTION.rng(self._seed, step)
        return self.frontier.draw(rng) if len(self.fit) else None


class Aspi(Rule):
    """Solves at every candidate, and takes the largest |alpha_nu| |H_nu|."""

    one_solve_per_term = False

    def __init__(self, fit: Interpolant) -> None:
        super().__init__(fit)
        self._unasked: dict[MultiIndex, None] = {}
        self._unscored: set[MultiIndex] = set()

    def scores(self, row: int, dims: Ints) -> Array:
        children = [shifted(self.fit.terms.indices[row], j, 1) for j in dims.tolist()]
        self._unasked.update(dict.fromkeys(children))
        self._unscored.update(children)
        return np.full(len(dims), -1.0)

    def choose(self, step: int, lagging: bool) -> MultiIndex | None:
        return next(iter(self._unasked), None)

    def withdraw(self, index: MultiIndex) -> None:
        self._unasked.pop(index, None)

    def backlog(self) -> int:
        return len(self._unasked)

    def promote(self, solved: Mapping[Any, Solution]) -> MultiIndex | None:
        if not len(self.fit):
            return super().promote(solved)
        if not all(index in solved for index in self._unscored):
            return None
        for index in self._unscored:
            surplus = self.fit.surplus(index, solved[index].value)
            self.frontier.set(index, self.fit.size(index, surplus))
        self._unscored.clear()
        self._unasked.clear()
        best = self.frontier.best()[1]
        if best is not None:
            super().withdraw(best)
        return best


def coarse(scores: Array) -> Array:
    """Six digits of each, so that rounding errors do not decide between ties."""
    with np.errstate(divide="ignore"):
        return np.exp(np.log(scores).round(6))


class Raspi(Rule):
    """Takes the largest residual."""

    def __init__(self, fit: Interpolant, scorer: Scorer) -> None:
        super().__init__(fit)
        self._scorer = scorer

    def scores(self, row: int, dims: Ints) -> Array:
        return Children(self.fit, row, dims).residuals(self._scorer)


class RaspiPlus(Raspi):
    """Takes the largest estimated surplus times |H_nu|, with every dimension open."""

    anchored = False

    def scores(self, row: int, dims: Ints) -> Array:
        return coarse(super().scores(row, dims) * self.fit.child_norms(row, dims))

    def choose(self, step: int, lagging: bool) -> MultiIndex | None:
        # The estimate is approximate, so explore when random points contradict it.
        return self.frontier.oldest() if lagging and step % 2 else super().choose(step, lagging)
