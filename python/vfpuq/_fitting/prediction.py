"""Predicts the size of a candidate from the sizes of the terms below it.

Sizes tend to factorise over the inputs, so that for each input i of a term nu,

    s(nu + e_j) = s(nu) s(nu - e_i + e_j) / s(nu - e_i)

The prediction is the geometric mean of these. Most of this file is for sizes that mislead, because
the model happens to vanish on the first nodes, as sin(pi z) and z_1 z_2 do.
"""

from __future__ import annotations

from array import array

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import with_room
from vfpuq._fitting.frontier import WITHDRAWN
from vfpuq._fitting.masked import Masked
from vfpuq._fitting.rules import Context, Rule, coarse
from vfpuq._polynomials.indices import order

_NOISE_MARGIN = 4  # a term counts as zero unless it is this many times the rounding of the outputs
_DOUBT = 0.03  # a doubtful size is raised to this share of its prediction: tried later, not never
# Where only a share q of the pairs of inputs interact, the predictions for pairs shrink by q to
# this power. It is steep so that an additive model wastes few solves on them.
_ADDITIVE_POWER = 4
_REVISE_SHARE = 8  # rescore once the terms have grown by 1 / this, which keeps the cost linear
_CHUNK = 2**15  # candidates that are rescored at once, to bound the memory


def _predict(own: Array, other: Array, below: Array) -> Array:
    """A child is never predicted to outgrow a parent, which a small divisor would suggest."""
    small, large = np.minimum(own, other), np.maximum(own, other)
    return np.where(below > 0, small * np.minimum(1, large / below), large)


class Predicted(Rule):
    """Ranks candidates by their predicted sizes, except for the first term of each input."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        # Per term. The sizes are those that predictions start from, in units of the first nonzero
        # one, so that their products stay within the range of a double.
        self._sizes = np.zeros(0)
        self._unit = 0.0
        self._masked = Masked(self.terms, context.unordered)
        self._own_sizes = np.zeros(0)  # the same, without the worth of a masked term
        self._matters = np.zeros(0, dtype=bool)  # is it, or some term above it, not zero?
        self._false_zeros: set[int] = set()  # the rows that are zero, below a term that is not
        self._first_rows = array("q")  # of the terms e_j, in their order
        # s(0) would change with an offset of the output, so the formula above uses in its place the
        # typical s(e_i) s(e_j) / s(e_i + e_j). There is one for i != j, and one for i = j.
        self._ratios: tuple[list[float], list[float]] = ([], [])
        self._constant_size = np.zeros(2)
        self._all_stale = False  # have old terms changed their sizes since the last revision?
        self._revise_at = 0

    def learn(self, rows: range) -> None:
        self._sizes = with_room(self._sizes, rows.stop)
        self._own_sizes = with_room(self._own_sizes, rows.stop)
        self._matters = with_room(self._matters, rows.stop)
        if rows.start:
            self._observe(rows)
        first_effect = not self._constant_size[0] and self._sizes[rows.start : rows.stop].any()
        if rows[-1] >= self._revise_at or first_effect:
            self._revise_at = rows.stop + rows[-1] // _REVISE_SHARE
            self._revise()
        self._rank(self._extend(rows))

    def scores(self, numbers: Ints) -> Array:
        children = self.children(numbers)
        dims, _, parents, used = children.factors
        own, other = self._sizes[children.rows], self._sizes[children.others]
        constant = np.where(dims == children.dims, *self._constant_size[::-1])
        below = np.where(parents, self._sizes[parents], constant)
        with np.errstate(all="ignore"):
            guesses = _predict(own, other, below)
            means = np.exp(np.log(guesses).sum(axis=0, where=used) / used.sum(axis=0))
        return np.where(children.rows, coarse(means), WITHDRAWN)

    def _pair_scores(self, own: Array, other: Array) -> Array:
        """What `scores` gives for e_i + e_j, from the sizes of e_i and e_j."""
        with np.errstate(all="ignore"):
            return coarse(_predict(own, other, self._constant_size[:1]))

    def _extend(self, rows: range) -> Ints:
        return self.frontier.extend(rows)

    def _rank(self, numbers: Ints) -> None:
        if len(numbers):
            self.ranking.set(numbers, self.scores(numbers))

    def _observe(self, rows: range) -> None:
        """Record the sizes of new terms, raised where they may be small by accident."""
        sizes = self._measured_sizes(rows)
        self._raise(slice(rows.start, rows.stop), sizes)
        self._matters[rows.start : rows.stop] = sizes > 0
        doubtful: dict[int, int | None] = {}  # the candidate's number, by row
        second_order = []
        for row, size in zip(rows, sizes.tolist(), strict=True):
            index = self.terms.indices[row]
            parents = self.terms.parents(index)
            if self.unordered:
                self._masked.observe(row, self._own_sizes)
            if parents == [0]:
                self._first_rows.append(row)
                continue
            if size and not all(map(self._matters.item, parents)):
                self._raise_false_zeros(row, size)
            # A zero means that inputs do not interact, except next to a false zero, or at degree 2,
            # where every odd function has one.
            if size or self._false_zeros.intersection(parents) or any(k == 2 for _, k in index):
                doubtful[row] = self.frontier.number(index)
            if order(index) == 2:
                second_order.append((len(index) == 1, parents, size))
        if doubtful:
            self._raise(list(doubtful), _DOUBT * self.scores(np.array(list(doubtful.values()))))
        self._presume([row for row in rows if row in self._masked.presumed])
        for square, parents, size in second_order:
            one, other = self._own_sizes.item(parents[0]), self._own_sizes.item(parents[-1])
            masked = (self._own_sizes[p] <= size for p in parents if p in self._masked.presumed)
            if one and other and not any(masked):
                self._ratios[square].append(one * (other / size) if size else np.inf)

    def _raise(self, rows: slice | list[int] | Ints, sizes: Array | float) -> None:
        for table in self._own_sizes, self._sizes:
            table[rows] = np.maximum(table[rows], sizes)

    def _presume(self, rows: list[int]) -> None:
        """Above a masked term, take the next to be masked too, and worth what was predicted."""
        for row in rows:
            index = self.terms.indices[row]
            parents = self.terms.parents(index)
            if (self._own_sizes[parents] < _DOUBT * self._sizes[parents]).any():
                worth = self.scores(np.array([self.frontier.number(index)])).item()
                self._masked.presumed[row] = worth
                self._sizes[row] = max(self._sizes[row], worth)

    def _unmask(self) -> None:
        """Raise the masked terms to their worth. A first term is presumed to match the largest."""
        masked, largest = self._masked, self._own_sizes[self._first_rows].max(initial=0)
        masked.presumed |= {row: largest for row in self._first_rows if row in masked.presumed}
        for row, worth in masked.worths(self._constant_size[0]):
            size = max(self._own_sizes[row], worth)
            self._all_stale |= size != self._sizes[row]
            self._sizes[row] = size

    def _measured_sizes(self, rows: range) -> Array:
        """The terms' sizes in our unit, with zero for those at the level of rounding."""
        interpolant, new = self.interpolant, slice(rows.start, rows.stop)
        entries = np.abs(interpolant.surpluses[new])
        entries *= interpolant.basis_norms[new, None]
        sizes = interpolant.sizes[new] * (entries > _NOISE_MARGIN * interpolant.noise).any(axis=1)
        if not self._unit and sizes.any():
            self._unit = sizes[sizes > 0][0]
        return sizes / (self._unit or 1.0)

    def _raise_false_zeros(self, row: int, size: float) -> None:
        """The zeros below a term that is not zero lead to more such terms, so they take its size.

        Zeros one step beside them are then in doubt too. The Ishigami function needs both.
        """
        index = self.terms.indices[row]
        below = np.array(self.terms.below(index)[1:])
        zeros = below[~self._matters[below]]
        self._raise(zeros, size)
        self._matters[zeros] = self._all_stale = True
        self._false_zeros.update(zeros.tolist())
        beside = self.terms.above(zeros[:, None], np.array([j for j, _ in index]))
        beside = beside[~self._matters[beside] & (beside > 0)]
        self._raise(beside, _DOUBT * size)

    def _revise(self) -> None:
        """Estimate the stand-ins for s(0) anew, and rescore the candidates that are out of date."""
        for square, ratios in enumerate(self._ratios):
            finite = [ratio for ratio in ratios if ratio < np.inf]
            typical = np.median(finite) if finite else self._sizes[self._first_rows].max(initial=0)
            rarity = (len(ratios) + 1) / (len(finite) + 1)
            self._constant_size[square] = typical * (1 if square else rarity**_ADDITIVE_POWER)
        if self.unordered:
            self._unmask()
        # s(0) enters only the predictions for the children of first terms.
        stale = np.full(len(self.interpolant), self._all_stale)
        stale[self._first_rows], stale[0] = True, False
        numbers = self.ranking.offered()
        numbers = numbers[stale[self.frontier.rows[numbers]]]
        for start in range(0, len(numbers), _CHUNK):
            self._rank(numbers[start : start + _CHUNK])
        self._all_stale = False
