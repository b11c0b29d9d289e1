"""The candidates for the next term, and rankings of them.

A candidate is an index whose parents are all terms. It is held as two numbers, the row of its
newest parent and the dimension that leads up from there, so that a million of them cost little.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import with_room
from vfpuq._polynomials.indices import IndexSet, MultiIndex, shifted

WITHDRAWN = -1.0  # the score of a candidate that is not on offer
_BLOCK = 256  # scores under one stored maximum: few to search again, and few maxima to compare


class Frontier:
    """Every candidate so far, numbered by its newest parent's row and then by its dimension."""

    def __init__(self, terms: IndexSet) -> None:
        self._terms = terms
        self.rows = np.zeros(0, dtype=np.int64)  # of the newest parent, by number
        self.dims = np.zeros(0, dtype=np.int64)
        self.spans: list[tuple[int, int]] = []  # the range of numbers of each row's children
        self._count = 0
        self._numbers: dict[MultiIndex, int] = {}  # those that have been looked up

    def __len__(self) -> int:
        return self._count

    def extend(self, rows: range) -> Ints:
        """Add the children of the next terms, and return their numbers."""
        parents, dims = self._children(rows)
        start = len(self)
        self._append(parents, dims)
        ends = [start + n for n in parents.searchsorted(rows, side="right").tolist()]
        self.spans += pairwise([start, *ends])
        return np.arange(start, len(self))

    def index(self, number: int) -> MultiIndex:
        parent = self._terms.indices[self.rows.item(number)]
        index = shifted(parent, self.dims.item(number), 1)
        self._numbers[index] = number
        return index

    def number(self, index: MultiIndex) -> int | None:
        """The number of an index, or None if it has never been a candidate."""
        if index and index not in self._numbers:
            parents = self._terms.parents(index)
            row, (j, _) = max(zip(parents, index, strict=True))
            if -1 not in parents and row < len(self.spans):
                start, end = self.spans[row]
                self._numbers[index] = start + int(self.dims[start:end].searchsorted(j))
        return self._numbers.get(index)

    def _children(self, rows: range) -> tuple[Ints, Ints]:
        return self._terms.children(rows)

    def _append(self, parents: Ints, dims: Ints) -> None:
        start, end = len(self), len(self) + len(dims)
        self.rows, self.dims = with_room(self.rows, end), with_room(self.dims, end)
        self.rows[start:end], self.dims[start:end], self._count = parents, dims, end


class Ranking:
    """A score for each candidate that is on offer. Ties go to the oldest."""

    def __init__(self, frontier: Frontier) -> None:
        self._frontier = frontier
        self._blocks = np.full((1, _BLOCK), WITHDRAWN)
        self._maxima = np.full(1, WITHDRAWN)
        self.scores = self._blocks.reshape(-1)

    def set(self, numbers: Ints, scores: Array | float) -> None:
        """Score some candidates, given in increasing order."""
        if not len(numbers):
            return
        first, last = numbers.item(0) // _BLOCK, numbers.item(-1) // _BLOCK + 1
        self._blocks = with_room(self._blocks, last, WITHDRAWN)
        self._maxima = with_room(self._maxima, last, WITHDRAWN)
        self.scores = self._blocks.reshape(-1)
        self.scores[numbers] = scores
        self._maxima[first:last] = self._blocks[first:last].max(axis=1)

    def withdraw(self, number: int) -> None:
        if number < len(self.scores) and self.scores.item(number) >= 0:
            self.scores[number] = WITHDRAWN
            block = self._blocks[number // _BLOCK]
            self._maxima[number // _BLOCK] = block[block.argmax()]

    def offered(self, start: int = 0, end: int | None = None) -> Ints:
        """The numbers on offer, within a range."""
        return start + np.flatnonzero(self.scores[start:end] >= 0)

    def best(self) -> int | None:
        block = int(self._maxima.argmax())
        if self._maxima.item(block) < 0:
            return None
        return block * _BLOCK + int(self._blocks[block].argmax())

    def top(self, count: int) -> Ints:
        """The `count` best, or all if there are fewer, in increasing order of number."""
        blocks = np.sort(np.argsort(-self._maxima, kind="stable")[:count])
        floor = self._maxima[blocks].min() if len(blocks) == count else 0.0
        rows, columns = np.nonzero(self._blocks[blocks] >= max(floor, 0.0))
        numbers = blocks[rows] * _BLOCK + columns
        if len(numbers) <= count:
            return numbers
        scores = self.scores[numbers]
        least = np.partition(scores, -count)[-count]
        kept = scores > least
        kept[np.flatnonzero(scores == least)[: count - np.count_nonzero(kept)]] = True
        return numbers[kept]

    def oldest(self) -> int | None:
        """The best child of the oldest term that has any on offer."""
        block = int((self._maxima >= 0).argmax())
        if self._maxima.item(block) < 0:
            return None
        first = block * _BLOCK + int((self._blocks[block] >= 0).argmax())
        end = self._frontier.spans[self._frontier.rows.item(first)][1]
        return first + int(self.scores[first:end].argmax())
