"""`aspi+`: one solve per term with no residual, by predicting each size from its parents'.

With s = |alpha| |H|, sizes tend to factorise: s(nu + e_j) s(nu - e_i) = s(nu) s(nu - e_i + e_j).
"""

from __future__ import annotations

import os

import numpy as np

from ._arrays import with_room
from ._checks import Array, Ints
from ._indices import MultiIndex
from ._interpolant import Interpolant
from ._rules import Rule, order

_DOUBT = float(os.environ.get("DOUBT", 0.03))
_EXPLORE = int(os.environ.get("EXPLORE", 8))
_WINDOW = int(os.environ.get("WINDOW", 3))
_POWER = float(os.environ.get("POWER", 5))
_QUANT = float(os.environ.get("QUANT", 0.5))


class AspiPlus(Rule):
    anchored = False

    def __init__(self, fit: Interpolant) -> None:
        super().__init__(fit)
        # The sizes that predictions start from. Entry 0 is learnt from the terms of order 2, since
        # the constant term itself changes with the offset of the output.
        self._trusted = np.zeros(0)
        self._references: list[float] = []
        self._first_rows: list[int] = []
        self._first_sizes: list[float] = []
        self._opened = np.zeros(fit.inputs.dim, dtype=bool)
        self._next_dim = 0
        self._next_score = np.inf
        self._relearn_at = 2

    def scores(self, row: int, dims: Ints) -> Array:
        if row == 0:
            return np.full(len(dims), -1.0)  # new dimensions are offered one by one in `choose`
        parents = self.fit.terms.parents(self.fit.terms.indices[row])
        own = self._trusted[row]
        sideways = self._trusted[self.fit.terms.above(parents, dims)]
        return _extrapolate(own, sideways, self._trusted[parents][:, None])

    def grown(self, row: int) -> None:
        fit = self.fit
        index = fit.terms.indices[row]
        self._trusted = with_room(self._trusted, row + 1)
        size = fit.sizes[row] if self._above_rounding(row) else 0.0
        if order(index) == 1:
            self._trusted[row] = size
            self._first_rows.append(row)
            self._first_sizes.append(size)
            self._next_score = self._new_dimension_score()
        elif index:
            parents = fit.terms.parents(index)
            newest, (j, _) = max(zip(parents, index, strict=True))
            # One small surplus may be an accident of the nodes, as at degree 2 of an odd function.
            self._trusted[row] = max(size, _DOUBT * self.scores(newest, np.array([j]))[0])
            pair = self._trusted[[parents[0], parents[-1]]]
            if order(index) == 2 and pair.min() > 0 and size > 0:
                self._references.append(pair[0] * (pair[1] / size))
        if row >= self._relearn_at or not self._trusted[0]:
            self._relearn(row)
        super().grown(row)

    def choose(self, step: int, lagging: bool) -> MultiIndex | None:
        new = ((self._next_dim, 1),) if self._next_dim < len(self._opened) else None
        if not len(self.fit):
            return new
        score, best = self.frontier.best()
        if step % (2 if lagging else _EXPLORE) == 0:
            return new if new and (lagging and step % 4 == 0) else self.frontier.oldest() or new
        if new and self._next_score >= score:
            return new
        return best if score > 0 else self.frontier.oldest()

    def withdraw(self, index: MultiIndex) -> None:
        super().withdraw(index)
        if order(index) == 1:
            self._opened[index[0][0]] = True
            while self._next_dim < len(self._opened) and self._opened[self._next_dim]:
                self._next_dim += 1

    def _above_rounding(self, row: int) -> bool:
        fit = self.fit
        size = np.abs(fit.surpluses[row]) * fit.basis_norm(fit.terms.indices[row])
        return bool(np.any(size > 4 * fit.noise))

    def _new_dimension_score(self) -> float:
        """The largest recent first-order size; older ones fade, and inert inputs hardly count."""
        sizes = np.array(self._first_sizes[::-1])
        active = np.cumsum(sizes > 0)
        distance = active + np.log2(1 + np.cumsum(sizes == 0)) / 2
        if not sizes.any():
            return np.inf
        fade = np.where(distance <= _WINDOW, 1.0, distance**-_POWER)
        return float((sizes * fade).max())

    def _relearn(self, row: int) -> None:
        self._relearn_at = row + 1 + row // 4
        largest = max(self._first_sizes, default=0.0)
        self._trusted[0] = np.quantile(self._references, _QUANT) if self._references else largest
        for first in self._first_rows:
            if first < row and self._trusted[0]:
                self.frontier.rescore(first, self.scores(first, self.frontier.offered(first)))


def _extrapolate(own: float, sideways: Array, below: Array) -> Array:
    """The geometric mean over the parents of own * sideways / below, not assuming growth."""
    small, large = np.minimum(own, sideways), np.maximum(own, sideways)
    with np.errstate(divide="ignore", invalid="ignore"):
        guesses = np.where(below > 0, small * np.minimum(1, large / below), large)
        return np.exp(np.log(guesses).mean(axis=0))
