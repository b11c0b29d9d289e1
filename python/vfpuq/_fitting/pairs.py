"""Candidates e_i + e_j that are ranked without being listed, since d inputs have d^2 / 2 of them.

The score of a pair grows with a value of each of its two first terms. So each first term has one
bound for all its pairs with earlier ones, and those are scored only when that bound is the best.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import groupby

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._fitting.frontier import WITHDRAWN, Frontier, Ranking
from vfpuq._polynomials.indices import IndexSet, MultiIndex

# The pairs of so many first terms are ordinary candidates, which is quicker while they are few.
_LISTED = 128


class PairFrontier(Frontier):
    """Numbers a pair only when it is looked up. A first term's place is its rank by age."""

    def __init__(self, terms: IndexSet, list_all: bool) -> None:
        super().__init__(terms)
        self.listed = len(terms.max_degrees) if list_all else _LISTED
        self.places: dict[int, int] = {}  # by row
        self.first_rows, self.first_dims = np.zeros((2, len(terms.max_degrees)), dtype=np.int64)
        self.pairs: dict[int, tuple[int, int]] = {}  # the later and earlier place, by number

    def number(self, index: MultiIndex) -> int | None:
        if len(index) == 2 and index[0][1] == index[1][1] == 1:
            earlier, later = sorted(self.places.get(row, -1) for row in self._terms.parents(index))
            if earlier >= 0 and later >= self.listed:
                return self.pair(later, earlier)
        return super().number(index)

    def pair(self, later: int, earlier: int) -> int:
        i, j = self.first_dims.item(later), self.first_dims.item(earlier)
        index = ((min(i, j), 1), (max(i, j), 1))
        if index not in self._numbers:
            self._numbers[index] = number = len(self)
            self.pairs[number] = later, earlier
            self._append(self.first_rows[[later]], self.first_dims[[earlier]])
        return self._numbers[index]

    def _children(self, rows: range) -> tuple[Ints, Ints]:
        indices, places = self._terms.indices, self.places
        for row in rows:
            if len(index := indices[row]) == 1 and index[0][1] == 1:
                self.first_rows[len(places)], self.first_dims[len(places)] = row, index[0][0]
                places[row] = len(places)
        if len(places) <= self.listed:
            return super()._children(rows)
        parts = []
        for late, group in groupby(rows, lambda row: places.get(row, 0) >= self.listed):
            run = list(group)
            if late:  # their squares are left
                dims = [(row, indices[row][0][0]) for row in run]
                kept = [(row, j) for row, j in dims if self._terms.max_degrees[j] > 1]
                parts.append(np.array(kept, dtype=np.int64).reshape(-1, 2).T)
            else:
                parts.append(np.array(super()._children(range(run[0], run[-1] + 1))))
        parents, children = np.hstack(parts)
        return parents, children


class PairRanking(Ranking):
    """`best` and `oldest` answer as if every pair were listed."""

    def __init__(self, frontier: PairFrontier, score: Callable[[Array, Array], Array]) -> None:
        super().__init__(frontier)
        self._pairs, self._score = frontier, score
        # These are all by place.
        self._values = np.zeros(len(frontier.first_rows))
        self._bounds = np.full(len(self._values), WITHDRAWN)
        self._taken: dict[int, set[int]] = defaultdict(set)  # the partners no longer on offer
        self._partners: dict[int, int] = {}  # the best one, where the bound is its very score
        self._count = 0
        self._oldest = frontier.listed

    def update(self, values: Array, afresh: bool = False) -> None:
        """Take the values, by row, of the new first terms or of all."""
        start, end = 0 if afresh else self._count, len(self._pairs.places)
        if end <= max(start, self._pairs.listed):
            return
        self._values[start:end] = values[self._pairs.first_rows[start:end]]
        self._count, start = end, max(start, self._pairs.listed)
        largest = np.maximum.accumulate(self._values[start - 1 : end - 1])
        largest = np.maximum(largest, self._values[:start].max())
        self._bounds[start:end] = self._score(self._values[start:end], largest)
        if afresh:
            self._partners.clear()

    def score(self, number: int) -> float:
        """Of a candidate that `best` or `oldest` has just given."""
        pair = self._pairs.pairs.get(number)
        return self._bounds.item(pair[0]) if pair else self.scores.item(number)

    def withdraw(self, number: int) -> None:
        if pair := self._pairs.pairs.get(number):
            self._taken[pair[0]].add(pair[1])
            if self._partners.get(pair[0]) == pair[1]:
                del self._partners[pair[0]]
        super().withdraw(number)

    def best(self) -> int | None:
        if not self._count:
            return super().best()
        while (place := int(self._bounds.argmax())) not in self._partners and place:
            self._settle(place)
        return self._first(super().best(), place, lambda row, score: (-score, row))

    def oldest(self) -> int | None:
        while len(self._taken[self._oldest]) == self._oldest:
            self._oldest += 1
        place = self._oldest if self._oldest < self._count else 0
        if place and place not in self._partners:
            self._settle(place)
        return self._first(super().oldest(), place, lambda row, score: (row, -score))

    def _settle(self, place: int) -> None:
        """Find a first term's best pair, and lower its bound to that."""
        scores = self._score(self._values[place : place + 1], self._values[:place])
        scores[list(self._taken[place])] = WITHDRAWN
        self._bounds[place] = scores.max()
        ties = np.flatnonzero(scores == self._bounds[place])
        self._partners[place] = ties.item(self._pairs.first_dims[ties].argmin())

    def _first(
        self, listed: int | None, place: int, key: Callable[[int, float], tuple[float, float]]
    ) -> int | None:
        """The listed candidate or the best pair of a place, where place 0 stands for none."""
        if not place:
            return listed
        pairs = self._pairs
        pair = pairs.pair(place, self._partners[place])
        return min(
            [pair] if listed is None else [pair, listed],
            key=lambda n: (key(pairs.rows.item(n), self.score(n)), pairs.dims.item(n)),
        )
