"""Sparse multi-indices, downward-closed sets of them, and the frontier of candidates."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import with_room
from vfpuq._files.npz import Reader, expect
from vfpuq._inputs.inputs import Inputs

_MOST_FACTORS = 64  # a term in this many inputs would need 2^64 others below it

# (dimension, degree) pairs with degree > 0, by increasing dimension. The zero index is ().
MultiIndex = tuple[tuple[int, int], ...]


def shifted(index: MultiIndex, dimension: int, by: int) -> MultiIndex:
    """index + by * e_dimension"""
    for position, (j, degree) in enumerate(index):
        if j == dimension:
            middle = ((j, degree + by),) if degree + by else ()
            return index[:position] + middle + index[position + 1 :]
        if j > dimension:
            return (*index[:position], (dimension, by), *index[position:])
    return (*index, (dimension, by))


def order(index: MultiIndex) -> int:
    return sum(degree for _, degree in index)


def sparse(degrees: NDArray[np.integer]) -> MultiIndex:
    dims = np.flatnonzero(degrees)
    return tuple(zip(dims.tolist(), degrees[dims].tolist(), strict=True))


def entries(indices: Sequence[MultiIndex]) -> Ints:
    """Rows (position, dimension, degree), one for every nonzero degree."""
    flat = [(row, j, degree) for row, index in enumerate(indices) for j, degree in index]
    return np.array(flat, dtype=np.int64).reshape(-1, 3)


def read_indices(file: Reader, count: int, inputs: Inputs) -> list[MultiIndex]:
    """`count` multi-indices from a file's table of `entries`."""
    table = file.array("degrees", "i")
    expect(table.ndim == 2 and table.shape[1] == 3, f"degrees has shape {table.shape}")
    indices: list[MultiIndex] = [()] * count
    last = (0, -1)
    for row, j, degree in table.tolist():
        ordered = last < (row, j) and row < count and 0 <= j < inputs.dim
        expect(
            ordered
            and 0 < degree <= inputs.marginals[j].max_degree
            and len(indices[row]) < _MOST_FACTORS,
            f"degrees holds the entry {[row, j, degree]}",
        )
        indices[row] += ((j, degree),)
        last = (row, j)
    return indices


def dense(indices: Sequence[MultiIndex], dim: int) -> Ints:
    rows, dims, degrees = entries(indices).T
    table = np.zeros((len(indices), dim), dtype=np.int64)
    table[rows, dims] = degrees
    return table


def downward_closed(indices: Sequence[MultiIndex]) -> bool:
    """Whether the indices are distinct, and each comes after all its backward neighbours."""
    seen: set[MultiIndex] = set()
    for index in indices:
        if index in seen or not all(shifted(index, j, -1) in seen for j, _ in index):
            return False
        seen.add(index)
    return True


class IndexSet:
    """A downward-closed set that grows by one index at a time. An index's position is its row."""

    def __init__(self, dim: int) -> None:
        self.dim = dim
        self.indices: list[MultiIndex] = []
        self.rows: dict[MultiIndex, int] = {}
        # _up[_slot[row], j] is the row of index + e_j, or 0. Leaves share the empty slot 0.
        self._slot = np.zeros(0, dtype=np.int64)
        self._up = np.zeros((1, dim), dtype=np.int32)
        self._slots = 1

    def __len__(self) -> int:
        return len(self.indices)

    def parents(self, index: MultiIndex) -> list[int]:
        """The rows of the backward neighbours, with -1 for those that are missing."""
        return [self.rows.get(shifted(index, j, -1), -1) for j, _ in index]

    def newest_parent(self, index: MultiIndex) -> tuple[int, int]:
        """The row of the parent that made `index` admissible, and the j that leads up from it."""
        row, (j, _) = max(zip(self.parents(index), index, strict=True))
        return row, j

    def admissible(self, index: MultiIndex) -> bool:
        return index not in self.rows and -1 not in self.parents(index)

    def add(self, index: MultiIndex) -> int:
        row = len(self.indices)
        self._slot = with_room(self._slot, row + 1)
        for (j, _), parent in zip(index, self.parents(index), strict=True):
            if not self._slot[parent]:
                self._slot[parent] = self._slots
                self._slots += 1
                self._up = with_room(self._up, self._slots)
            self._up[self._slot[parent], j] = row
        self.indices.append(index)
        self.rows[index] = row
        return row

    def above(self, rows: Ints | list[int], dims: Ints) -> NDArray[np.int32]:
        """The rows of index + e_j, shape (len(rows), len(dims)), with 0 for any not in the set."""
        return self._up[self._slot[rows][:, None], dims]

    def children(self, row: int) -> Ints:
        """The j for which every backward neighbour of index + e_j is in the set."""
        return np.flatnonzero(self._up[self._slot[self.parents(self.indices[row])]].all(axis=0))

    def box(self, index: MultiIndex) -> Ints:
        """The rows of all mu <= index, the first dimension varying fastest.

        The last entry is the index itself, which is 0 if it is only a candidate.
        """
        rows = np.zeros(1, dtype=np.int64)
        for j, degree in index:
            layers = [rows]
            for _ in range(degree):
                layers.append(self._up[self._slot[layers[-1]], j].astype(np.int64))
            rows = np.concatenate(layers)
        return rows


class Frontier:
    """Scored candidates, grouped under the term whose arrival made them admissible.

    A group is two arrays, so half a million candidates cost little. A negative score marks one that
    is not on offer. Ties go to the oldest.
    """

    def __init__(self, terms: IndexSet) -> None:
        self._terms = terms
        self._dims: list[Ints] = []
        self._scores: list[Array] = []
        self._best = np.zeros(0)

    def add_group(self, dims: Ints, scores: Array) -> None:
        """The candidates index + e_j of the next term, for increasing j."""
        self._dims.append(dims)
        self._scores.append(scores)
        self._best = with_room(self._best, len(self._dims))
        self._best[len(self._dims) - 1] = scores.max(initial=-1.0)

    def offered(self, row: int) -> Ints:
        return self._dims[row][self._scores[row] >= 0]

    def rescore(self, row: int, scores: Array) -> None:
        """New scores for `offered(row)`."""
        self._scores[row][self._scores[row] >= 0] = scores
        self._best[row] = scores.max(initial=-1.0)

    def set(self, index: MultiIndex, score: float) -> None:
        """Score an admissible index; a negative score withdraws it."""
        row, j = self._terms.newest_parent(index)
        scores = self._scores[row]
        scores[self._dims[row].searchsorted(j)] = score
        self._best[row] = scores.max()

    def best(self) -> tuple[float, MultiIndex | None]:
        row = int(self._best[: len(self._dims)].argmax())
        return self._best[row], self._best_of(row)

    def oldest(self) -> MultiIndex | None:
        """The best candidate of the oldest group."""
        return self._best_of(int((self._best[: len(self._dims)] >= 0).argmax()))

    def draw(self, rng: np.random.Generator) -> MultiIndex | None:
        """A candidate chosen uniformly."""
        offered = np.flatnonzero(np.concatenate(self._scores) >= 0)
        if not len(offered):
            return None
        position = offered[rng.integers(len(offered))]
        ends = np.cumsum([len(dims) for dims in self._dims])
        row = int(ends.searchsorted(position, side="right"))
        return self._child(row, position - ends[row])

    def _best_of(self, row: int) -> MultiIndex | None:
        return self._child(row, int(self._scores[row].argmax())) if self._best[row] >= 0 else None

    def _child(self, row: int, position: int) -> MultiIndex:
        return shifted(self._terms.indices[row], int(self._dims[row][position]), 1)
