"""Sparse multi-indices, and downward-closed sets of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vfpuq._common.arguments import Ints
from vfpuq._common.arrays import with_room
from vfpuq._files.npz import Reader, expect
from vfpuq._inputs.inputs import Inputs

_MOST_FACTORS = 64  # a term in this many inputs would need 2^64 others below it
_PLACES = np.arange(_MOST_FACTORS)[:, None]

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
    last, highest = (0, -1), [marginal.max_degree for marginal in inputs.marginals]
    for row, j, degree in table.tolist():
        ordered = last < (row, j) and row < count and 0 <= j < inputs.dim
        if not (ordered and 0 < degree <= highest[j] and len(indices[row]) < _MOST_FACTORS):
            raise ValueError(f"degrees holds the entry {[row, j, degree]}")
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


class Factors(NamedTuple):
    """The inputs of several indices: a column for each index, and a row for each of its inputs.

    A column with fewer inputs than rows is filled up with its first entry.
    """

    dims: Ints
    degrees: Ints
    parents: Ints  # the row of the index that is one degree lower in that input
    used: NDArray[np.bool_]  # False for the filling


class IndexSet:
    """A downward-closed set that grows by one index at a time. An index's position is its row.

    The parents of an index are those that are one degree lower in one of its inputs.
    """

    def __init__(self, max_degrees: Sequence[int]) -> None:
        self.max_degrees = max_degrees
        self._varies = np.array(max_degrees) > 0
        self.indices: list[MultiIndex] = []
        self.rows: dict[MultiIndex, int] = {}
        self._raised: list[dict[int, int]] = []  # _raised[row][j] is the row of index + e_j
        # The same as arrays, for many indices at once.
        self._factors = np.zeros((1, 3, 0), dtype=np.int64)  # [place, field of `Factors`, row]
        self._widths = np.zeros(0, dtype=np.int64)  # the number of inputs in each index
        # The row of index + e_j, or 0, is _first[j] for the zero index, and for any other it is
        # _up[_slot[row], _column[j]]. Those without an entry share the empty slot or column 0.
        self._first, self._column = np.zeros((2, len(max_degrees)), dtype=np.int64)
        self._slot = np.zeros(0, dtype=np.int64)
        self._up = np.zeros((1, 1), dtype=np.int32)
        self._slots = self._columns = 1

    def parents(self, index: MultiIndex) -> list[int]:
        """The rows of the parents, with -1 for those that are missing."""
        return [self.rows.get(shifted(index, j, -1), -1) for j, _ in index]

    def admissible(self, index: MultiIndex) -> bool:
        return index not in self.rows and -1 not in self.parents(index)

    def add(self, index: MultiIndex) -> None:
        row, parents = len(self.indices), self.parents(index)
        if row == len(self._slot) or len(index) > len(self._factors):
            self._make_room(row + 1, len(index))
        for (j, _), parent in zip(index, parents, strict=True):
            self._link(parent, j, row)
        if index:
            column = [(*pair, parent) for pair, parent in zip(index, parents, strict=True)]
            self._factors[:, :, row] = column + column[:1] * (len(self._factors) - len(index))
            self._widths[row] = len(index)
        self.indices.append(index)
        self.rows[index] = row
        self._raised.append({})

    def below(self, index: MultiIndex) -> list[int]:
        """The rows of all mu <= index but itself, the first dimension varying fastest."""
        rows = [0]
        for j, degree in index:
            layer = rows.copy()
            for _ in range(degree):
                layer = [self._raised[row].get(j, 0) for row in layer]
                rows += layer
        return rows[:-1]

    def factors(self, rows: Ints) -> Factors:
        widths = self._widths[rows]
        table = self._factors[: widths.max(initial=1)].take(rows, axis=2)
        return Factors(table[:, 0], table[:, 1], table[:, 2], _PLACES[: len(table)] < widths)

    def above(self, rows: Ints, dims: Ints) -> Ints:
        """The rows of index + e_j, with 0 for any not in the set. The arguments broadcast."""
        return np.where(rows, self._up[self._slot[rows], self._column[dims]], self._first[dims])

    def children(self, rows: range) -> tuple[Ints, Ints]:
        """Each (row, j), in order, for which that row is the last parent of index + e_j to come.

        Row 0, which has no parents, must be asked for alone.
        """
        newest = np.arange(rows.start, rows.stop)[:, None]
        admissible = np.tile(self._varies, (len(rows), 1))
        width = max(len(self.indices[row]) for row in rows)
        for parents in self._factors[:width, 2, rows.start : rows.stop]:
            others = self._up[self._slot[parents]].take(self._column, axis=1)
            if not parents.all():
                others[parents == 0] = self._first
            admissible &= (others > 0) & (others <= newest)
        for row in rows:
            for j, degree in self.indices[row]:
                if degree == self.max_degrees[j]:
                    admissible[row - rows.start, j] = False
        positions, dims = np.divmod(np.flatnonzero(admissible), admissible.shape[1])
        return positions + rows.start, dims

    def _link(self, parent: int, j: int, row: int) -> None:
        self._raised[parent][j] = row
        if not parent:
            self._first[j] = row
            return
        if not self._slot.item(parent):
            self._slot[parent], self._slots = self._slots, self._slots + 1
            self._up = with_room(self._up, self._slots)
        if not self._column.item(j):
            self._column[j], self._columns = self._columns, self._columns + 1
            if (width := self._up.shape[1]) < self._columns:
                self._up = np.pad(self._up, [(0, 0), (0, min(width, len(self._first) + 1 - width))])
        self._up[self._slot.item(parent), self._column.item(j)] = row

    def _make_room(self, rows: int, width: int) -> None:
        self._slot, self._widths = with_room(self._slot, rows), with_room(self._widths, rows)
        old = self._factors
        self._factors = np.zeros((max(width, len(old)), 3, len(self._slot)), dtype=np.int64)
        self._factors[:, :, : old.shape[2]] = old[0]
        self._factors[: len(old), :, : old.shape[2]] = old
