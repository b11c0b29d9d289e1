"""A rule chooses the next solves of the greedy loop. Here are the base, and the published rules.

A rule depends only on the terms so far and their order, so a fit can be rebuilt from its solves.
A candidate's surplus cannot change once its parents are terms, so one score serves for good.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import Stream
from vfpuq._fitting.candidates import Children
from vfpuq._fitting.frontier import WITHDRAWN, Frontier, Ranking
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._models.protocol import Scorer, Solution
from vfpuq._polynomials.indices import MultiIndex, order


class Context(NamedTuple):
    """What a rule works from."""

    interpolant: Interpolant
    scorer: Scorer | None  # the model's residual, for a method that needs one
    scores_per_term: float  # how many of its scores a term is worth
    seed: int
    unordered: range = range(0)  # as in `Problem`


def coarse(scores: Array) -> Array:
    """Six digits of each, so that rounding errors do not decide between ties."""
    with np.errstate(divide="ignore"):
        return np.exp(np.log(scores).round(6))


class Rule:
    """Takes the candidate with the best score, and makes every solve a term."""

    one_solve_per_term = True

    def __init__(self, context: Context) -> None:
        self.interpolant, self._scorer, self._scores_per_term, self._seed, unordered = context
        self.terms = self.interpolant.terms
        self.frontier = Frontier(self.terms)
        self.ranking = Ranking(self.frontier)
        # The inputs but for constants. Candidate number n is the first term in the n-th of them.
        self.varying: list[int] = self.interpolant.inputs.varying.tolist()
        self.place = {j: n for n, j in enumerate(self.varying)}
        self.unordered = [self.place[j] for j in unordered if j in self.place]

    def learn(self, rows: range) -> None:
        """Take in the next terms, none a parent of another, and rank the candidates they open."""
        raise NotImplementedError

    def choose(self, step: int, lagging: bool) -> int | None:
        """The number of the candidate to solve after `step` earlier choices.

        `lagging` means that random points show far more error than the latest terms explain.
        """
        return self.ranking.best()

    def offer(self, step: int, lagging: bool) -> MultiIndex | None:
        """The index that `choose` gives."""
        number = self.choose(step, lagging)
        return None if number is None else self.frontier.index(number)

    def withdraw(self, index: MultiIndex) -> None:
        """Stop offering an index."""
        if (number := self.frontier.number(index)) is not None:
            self.ranking.withdraw(number)

    def give_up(self, index: MultiIndex) -> None:
        """Stop waiting for an index whose solve has failed."""

    def promote(self, solved: Mapping[Any, Solution]) -> MultiIndex | None:
        """The solved index that becomes the next term."""
        for key in solved:
            if isinstance(key, tuple) and self.terms.admissible(key):
                return key
        return None

    def backlog(self) -> int:
        """The number of solves that are needed whatever their results."""
        return 0

    def children(self, numbers: Ints) -> Children:
        return Children(self.interpolant, self.frontier.rows[numbers], self.frontier.dims[numbers])

    def residuals(self, children: Children) -> Array:
        assert self._scorer is not None
        return children.residuals(self._scorer)


class Anchored(Rule):
    """The paper's candidates: an input is on offer only once the one before it is in use."""

    def scores(self, numbers: Ints) -> Array:
        raise NotImplementedError

    def learn(self, rows: range) -> None:
        numbers = self.frontier.extend(rows)
        if 0 in rows:
            numbers = numbers[sorted({0, *self.unordered})]
        new = self.terms.indices[rows.start : rows.stop]
        following = sorted(self.place[index[0][0]] + 1 for index in new if order(index) == 1)
        varying, rows_of = self.varying, self.terms.rows
        opened = [n for n in following if n < len(varying) and ((varying[n], 1),) not in rows_of]
        opened = [n for n in opened if n not in self.unordered]
        for part in filter(len, (numbers, np.array(opened))):
            self.ranking.set(part, self.scores(part))


class Raspi(Anchored):
    """Takes the largest residual."""

    def scores(self, numbers: Ints) -> Array:
        return self.residuals(self.children(numbers))


class Random(Anchored):
    """The paper's anisotropic Monte Carlo: a uniform draw among the candidates."""

    def scores(self, numbers: Ints) -> Array:
        return np.zeros(len(numbers))

    def choose(self, step: int, lagging: bool) -> int | None:
        offered = self.ranking.offered()
        rng = Stream.SELECTION.rng(self._seed, step)
        return int(offered[rng.integers(len(offered))]) if len(offered) else None


class Aspi(Anchored):
    """Solves at every candidate, and takes the one with the largest size."""

    one_solve_per_term = False

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._unscored: dict[MultiIndex, int] = {}  # with their numbers
        self._unasked: dict[MultiIndex, int] = {}

    def scores(self, numbers: Ints) -> Array:
        """None yet: they come from the solves."""
        children = {self.frontier.index(number): number for number in numbers.tolist()}
        self._unscored.update(children)
        self._unasked.update(children)
        return np.full(len(numbers), WITHDRAWN)

    def choose(self, step: int, lagging: bool) -> int | None:
        return next(iter(self._unasked.values()), None)

    def withdraw(self, index: MultiIndex) -> None:
        self._unasked.pop(index, None)

    def give_up(self, index: MultiIndex) -> None:
        self._unscored.pop(index, None)

    def backlog(self) -> int:
        return len(self._unasked)

    def promote(self, solved: Mapping[Any, Solution]) -> MultiIndex | None:
        if not len(self.interpolant):
            return super().promote(solved)
        if not all(index in solved for index in self._unscored):
            return None
        indices = sorted(self._unscored, key=self._unscored.__getitem__)
        sizes = [self.interpolant.size_of(index, solved[index].value) for index in indices]
        if indices:
            self.ranking.set(np.array(sorted(self._unscored.values())), np.array(sizes))
        self._unscored.clear()
        self._unasked.clear()
        if (best := self.ranking.best()) is None:
            return None
        self.ranking.withdraw(best)
        return self.frontier.index(best)
