"""Rules that predict each size from its parents': `aspi+`, and `raspi+` for a user's operator.

With s = |alpha| |H|, sizes tend to factorise: s(nu + e_j) s(nu - e_i) = s(nu) s(nu - e_i + e_j).
That says nothing where the model vanishes on the first nodes, so some steps explore instead.
"""

from __future__ import annotations

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import with_room
from vfpuq._fitting.candidates import Children
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._fitting.rules import Rule, coarse
from vfpuq._models.protocol import Scorer
from vfpuq._polynomials.indices import Frontier, MultiIndex, order

_EXPLORE_EVERY = 8  # steps
_DOUBT = 0.03  # a size is not believed to be less than this share of its prediction
_AXIS_DEGREE = 4  # how far along its own axis an input is tried before it passes for inert


def _geometric_mean(values: Array) -> Array:
    with np.errstate(divide="ignore"):
        return coarse(np.exp(np.log(values).mean(axis=0)))


class AspiPlus(Rule):
    anchored = False

    def __init__(self, fit: Interpolant) -> None:
        super().__init__(fit)
        self._sizes = np.zeros(0)  # what predictions start from; zero at the level of rounding
        self._unit = 0.0  # of those sizes: the first that is not zero
        self._live = np.zeros(0, dtype=bool)  # is this term, or one above it, not zero?
        self._hollow = np.zeros(0, dtype=bool)  # is it zero, below a term that is not?
        self._suspects = Frontier(fit.terms)  # 1 next to a live term or early on an axis, else 0
        self._first_rows: list[int] = []
        self._opened = np.zeros(fit.inputs.dim, dtype=bool)
        self._next_dim = 0
        self._next_score = np.inf
        # s(e_i) s(e_j) / s(e_i + e_j), for i != j and for i = j. It stands in for the constant
        # term, whose own size would change with the offset of the output.
        self._seen: tuple[list[float], list[float]] = ([], [])
        self._constant = np.zeros(2)
        self._revived = False
        self._revise_at = 0

    def scores(self, row: int, dims: Ints) -> Array:
        if row == 0:
            return np.full(len(dims), -1.0)  # `choose` offers new dimensions one by one
        terms = self.fit.terms
        index = terms.indices[row]
        parents = terms.parents(index)
        sideways = self._sizes[terms.above(parents, dims)]
        below = self._sizes[parents][:, None]
        if parents == [0]:
            below = self._constant[(dims == index[0][0]).astype(int)]
        small = np.minimum(self._sizes[row], sideways)
        large = np.maximum(self._sizes[row], sideways)
        with np.errstate(all="ignore"):  # never assume growth
            guesses = np.where(below > 0, small * np.minimum(1, large / below), large)
        return _geometric_mean(guesses)

    def grown(self, row: int) -> None:
        self._sizes = with_room(self._sizes, row + 1)
        self._live = with_room(self._live, row + 1)
        self._hollow = with_room(self._hollow, row + 1)
        if row:
            self._learn(row)
        if row >= self._revise_at or (self._sizes[row] and not self._constant[0]):
            self._revise(row)
        dims = self.fit.children(row)
        self.frontier.add_group(dims, self.scores(row, dims))
        self._suspects.add_group(dims, self._suspicion(row, dims))

    def choose(self, step: int, lagging: bool) -> MultiIndex | None:
        new = ((self._next_dim, 1),) if self._next_dim < len(self._opened) else None
        if not len(self.fit):
            return new
        score, best = self.frontier.best()
        if new and self._next_score == np.inf:  # no input has had an effect on its own yet
            return new if step % _EXPLORE_EVERY else self.frontier.oldest() or new
        # One step in each period explores, and the rest take the best prediction.
        period = 1 if score <= 0 else 2 if lagging else _EXPLORE_EVERY
        turn, rest = divmod(step, period)
        if rest:
            return new if new and self._next_score >= score else best
        unpredictable = lagging or score <= 0 or not self._sizes[self._first_rows[-1:]].any()
        if new and unpredictable and turn % 2:
            return new
        return (self.frontier.oldest() if turn % 3 == 0 else self._suspects.best()[1]) or new

    def withdraw(self, index: MultiIndex) -> None:
        if order(index) == 1:
            self._open(index[0][0])
        if index and self.fit.terms.admissible(index):
            self.frontier.set(index, -1.0)
            self._suspects.set(index, -1.0)

    def _open(self, dims: int | Ints) -> None:
        self._opened[dims] = True
        while self._next_dim < len(self._opened) and self._opened[self._next_dim]:
            self._next_dim += 1

    def _learn(self, row: int) -> None:
        fit = self.fit
        index = fit.terms.indices[row]
        parents = fit.terms.parents(index)
        above_noise = np.abs(fit.surpluses[row]) * fit.basis_norm(index) > 4 * fit.noise
        live = fit.sizes[row] > 0 and above_noise.any()  # a user's norm may ignore some outputs
        if live:
            self._unit = self._unit or fit.sizes[row]
            self._sizes[row] = fit.sizes[row] / self._unit
        size = self._sizes[row]
        self._live[row] = live
        if parents == [0]:
            self._first_rows.append(row)
            self._next_score = self._new_dimension_score(self._first_rows)
            return
        if live and not self._live[parents].all():
            # The zeros below lie on the way to more such terms, so they take on this size.
            below = fit.terms.box(index)[1:-1]
            hollow = below[~self._live[below]]
            self._sizes[hollow] = np.maximum(self._sizes[hollow], size)
            self._live[hollow] = self._hollow[hollow] = self._revived = True
            beside = fit.terms.above(hollow, np.array([j for j, _ in index]))
            beside = beside[~self._live[beside] & (beside > 0)]
            self._sizes[beside] = np.maximum(self._sizes[beside], _DOUBT * size)
        # A small size may be an accident of the nodes. So may a zero at degree 2, where every odd
        # function has one, or next to a hollow term. Other zeros mean that inputs do not interact.
        if live or self._hollow[parents].any() or any(degree == 2 for _, degree in index):
            newest, j = fit.terms.newest_parent(index)
            self._sizes[row] = max(size, _DOUBT * self.scores(newest, np.array([j]))[0])
        one, other = self._sizes[[parents[0], parents[-1]]]
        if order(index) == 2 and one and other:
            self._seen[len(index) == 1].append(one * (other / size) if live else np.inf)

    def _new_dimension_score(self, rows: list[int]) -> float:
        """The largest recent first-order size. Older ones fade, slowly across inert inputs.

        Once an input has far outdone the three before it, their order means little: the next may
        be as large as the average.
        """
        sizes = self._sizes[rows[::-1]]
        if not sizes.any():
            return np.inf
        active, inert = np.cumsum(sizes > 0), np.cumsum(sizes == 0)
        fade = np.where(active <= 2, 1.0, np.maximum(active, 1) ** -5.0) * (1 + inert / 4) ** -3
        score, felt = (sizes * fade).max(), sizes[sizes > 0]
        if np.any(felt[:-3] > 8 * np.max([felt[1:-2], felt[2:-1], felt[3:]], axis=0)):
            score = max(score, sizes.mean() * (len(felt) / len(sizes)) ** 2)
        return float(coarse(score))

    def _suspicion(self, row: int, dims: Ints) -> Array:
        if row == 0:
            return np.full(len(dims), -1.0)
        terms = self.fit.terms
        index = terms.indices[row]
        suspect = self._live[row] | self._live[terms.above(terms.parents(index), dims)].any(axis=0)
        if len(index) == 1 and index[0][1] < _AXIS_DEGREE:
            suspect |= dims == index[0][0]
        return suspect.astype(float)

    def _revise(self, row: int) -> None:
        """Score again what rests on learnt values, at growing intervals so the cost is linear."""
        self._revise_at = row + 1 + row // 8
        for kind, seen in enumerate(self._seen):
            finite = [value for value in seen if value < np.inf]
            typical = np.median(finite) if finite else self._sizes[self._first_rows].max(initial=0)
            zeros = (len(seen) + 1) / (len(finite) + 1)
            self._constant[kind] = typical * (1 if kind else zeros**4)
        # The constants enter only the first-order groups, but a revival may touch any.
        stale = range(1, row) if self._revived else [old for old in self._first_rows if old < row]
        for old in stale:
            self.frontier.rescore(old, self.scores(old, self.frontier.offered(old)))
            if self._revived:
                self._suspects.rescore(old, self._suspicion(old, self._suspects.offered(old)))
        self._revived = False


class Calibrated(AspiPlus):
    """`raspi+` for a bare residual S, from a user's operator that cannot be inverted here.

    A solve shows the gain |alpha| / |S| of its term, and a candidate takes the least gain among its
    parents. S is blind to inputs that bypass the operator, as in a source; `aspi+` predicts those.
    """

    def __init__(self, fit: Interpolant, scorer: Scorer) -> None:
        super().__init__(fit)
        self._scorer = scorer
        self._residuals: list[tuple[Ints, Array]] = []  # per term: children, and their |S| |H|
        self._gains = np.zeros(0)  # infinite where unknown; entry 0 is for a new dimension
        self._blind = np.zeros(fit.inputs.dim, dtype=bool)
        self._last_gain = 0.0

    def scores(self, row: int, dims: Ints) -> Array:
        terms = self.fit.terms
        index = terms.indices[row]
        gains = self._gains[terms.above(terms.parents(index), dims)].min(axis=0, initial=np.inf)
        gains = np.minimum(gains, self._gains[row])
        residual = self._residual(row, dims)
        known = (gains < np.inf) & (residual < np.inf)
        scores = super().scores(row, dims)
        scores[known] = coarse(residual[known] * gains[known])
        if row == 0:
            scores[self._blind[dims]] = -1.0
        scores[residual == np.inf] = np.inf
        return scores

    def grown(self, row: int) -> None:
        dims = self.fit.children(row)
        sizes = np.zeros(0)
        if len(dims):
            sizes = Children(self.fit, row, dims).residuals(self._scorer)
            sizes *= self.fit.child_norms(row, dims)
        self._residuals.append((dims, sizes))
        self._gains = with_room(self._gains, row + 1)
        self._gains[row] = np.inf
        if row == 0:
            self._blind = sizes <= 1e-12 * sizes.max()
            if not self._blind.all():
                self._open(dims[~self._blind])
                self._gains[0], self._next_score = 1 / sizes.max(), 0.0
        super().grown(row)

    def _learn(self, row: int) -> None:
        super()._learn(row)
        terms = self.fit.terms
        index = terms.indices[row]
        newest, j = terms.newest_parent(index)
        residual = self._residual(newest, np.array([j]))[0]
        if residual and self._sizes[row] and not all(self._blind[i] for i, _ in index):
            self._gains[row] = gain = self._sizes[row] / residual
            if newest == 0:
                self._gains[0], self._last_gain = max(gain, self._last_gain), gain
                self.frontier.rescore(0, self.scores(0, self.frontier.offered(0)))

    def _new_dimension_score(self, rows: list[int]) -> float:
        indices = self.fit.terms.indices
        blind = [row for row in rows[1:] if self._blind[indices[row][0][0]]]
        return super()._new_dimension_score(rows[:1] + blind)

    def _residual(self, row: int, dims: Ints) -> Array:
        children, sizes = self._residuals[row]
        return sizes[children.searchsorted(dims)]
