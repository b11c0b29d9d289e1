"""The hierarchical and the orthonormal product bases, and the change from one to the other.

In one dimension, l_k(u) = prod_{m<k} (u - beta_m) / (beta_k - beta_m) on the Leja nodes beta, and
H_nu is the product of l_{nu_j}(u_j). So H_mu(z_nu) is 1 if mu = nu, and 0 unless mu <= nu.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import column_blocks
from vfpuq._inputs.inputs import Inputs
from vfpuq._inputs.leja import Family
from vfpuq._polynomials.indices import MultiIndex, entries, shifted

_HELD_DOUBLES = 2**22  # of basis values, while a sum of terms is evaluated: 32 MiB


class Newton:
    """The l_k of one family of nodes, tabulated as far as they have been asked for."""

    def __init__(self, family: Family) -> None:
        self.family = family
        self.scales = np.zeros(0)  # l_{k+1} = scales[k] (u - beta_k) l_k
        self.at_node = [np.ones(1)]  # at_node[k][m] = l_m(beta_k)
        self.orthonormal = [np.ones(1)]  # l_k = sum_m orthonormal[k][m] p_m
        self.norms = [1.0]  # of l_k in L2

    def up_to(self, degree: int) -> Newton:
        for k in range(len(self.norms), degree + 1):
            nodes = self.family.nodes(k + 1)
            gaps = nodes[k] - nodes[:k]
            lower = np.cumprod(np.append(1.0, gaps[:-1] * self.scales))
            self.scales = np.append(self.scales, 1 / (lower[-1] * gaps[-1]))
            self.at_node.append(np.append(lower, 1.0))
            # Multiplication by u is the Jacobi matrix of the recurrence.
            a, b = self.family.recurrence(k)
            last = self.orthonormal[-1]
            product = np.append((a - nodes[k - 1]) * last, 0.0)
            product[1:] += b * last
            product[:-2] += b[:-1] * last[1:]
            self.orthonormal.append(self.scales[-1] * product)
            self.norms.append(float(np.linalg.norm(self.orthonormal[-1])))
        return self


def newton_tables(inputs: Inputs) -> list[Newton]:
    """One table per input, shared among inputs of one family."""
    families = [marginal.family for marginal in inputs.marginals]
    shared = {family: Newton(family) for family in set(families)}
    return [shared[family] for family in families]


def basis_norm(tables: Sequence[Newton], index: MultiIndex) -> float:
    """The L2 norm of H_index."""
    return math.prod(tables[j].up_to(degree).norms[degree] for j, degree in index)


def to_orthonormal(inputs: Inputs, indices: Sequence[MultiIndex], surpluses: Array) -> Array:
    """Orthonormal coefficients on the same downward-closed set, one dimension at a time."""
    tables = newton_tables(inputs)
    row_of = {index: row for row, index in enumerate(indices)}
    layers: dict[tuple[int, int], list[int]] = {}
    for row, index in enumerate(indices):
        for pair in index:
            layers.setdefault(pair, []).append(row)
    result = surpluses.copy()
    flat = result.reshape(len(result), -1)
    below = np.zeros(len(indices), dtype=np.int64)
    for (j, degree), layer in sorted(layers.items()):  # lower degrees first: they only receive
        below[layer] = [row_of[shifted(indices[row], j, -1)] for row in layer]
        weights = tables[j].up_to(degree).orthonormal[degree]
        for block in column_blocks(len(layer), flat.shape[1]):
            source, rows = flat[layer, block], below[layer]
            flat[layer, block] = weights[degree] * source
            for weight in weights[-2::-1]:
                flat[rows, block] += weight * source
                rows = below[rows]
    return result


class ProductBasis:
    """Evaluates prod_j q_{nu_j}(u_j) for a list of indices, where q is l or the orthonormal p.

    Both obey q_{k+1} = s_k ((u - a_k) q_k - b_k q_{k-1}). Each factor in use is one row of a table.
    """

    def __init__(self, inputs: Inputs, indices: Sequence[MultiIndex], orthonormal: bool) -> None:
        self._inputs = inputs
        rows, dims, degrees = entries(indices).T
        self.degrees = np.zeros(inputs.dim, dtype=np.int64)
        np.maximum.at(self.degrees, dims, degrees)
        # Dimensions by falling degree: those that reach a given degree are then a leading slice.
        order = np.argsort(-self.degrees, kind="stable")
        self._dims = order[: np.count_nonzero(self.degrees)]
        self._counts = np.cumsum(np.bincount(self.degrees)[:0:-1])[::-1]
        self._starts = 1 + np.cumsum(self._counts) - self._counts  # row 0 is the constant
        self._recurrence = np.zeros((3, 1 + self._counts.sum(), 1))
        tables = newton_tables(inputs)
        alike: dict[tuple[Newton, int], list[int]] = {}  # positions, by table and highest degree
        for position, j in enumerate(self._dims.tolist()):
            alike.setdefault((tables[j], self.degrees.item(j)), []).append(position)
        for (table, top), positions in alike.items():
            if orthonormal:
                a, b = table.family.recurrence(top)
                terms = (a, np.append(0.0, b[:-1]), 1 / b)
            else:
                terms = (table.family.nodes(top), np.zeros(top), table.up_to(top).scales)
            places = self._starts[:top, None] + positions
            self._recurrence[:, places, 0] = [part[:top, None] for part in terms]
        # A term's first factor is in slot 0, its second in slot 1, and so on.
        slots = np.arange(len(rows)) - rows.searchsorted(rows)
        self._factors = np.zeros((slots.max(initial=0) + 1, len(indices)), dtype=np.int64)
        self._factors[slots, rows] = self._starts[degrees - 1] + np.argsort(order)[dims]
        # The terms before these have no factor in that slot, and need no product with 1.
        self._first_users = (self._factors.cumsum(axis=1) == 0).sum(axis=1).tolist()
        self._entries = (rows, dims, slots)
        self.width = len(indices) + self._recurrence.shape[1]  # doubles held per point

    def __call__(self, points: Array) -> Array:
        """Shape (terms, points)."""
        table = self._tables(points, slopes=False)[0]
        values = table[self._factors[0]]
        for factors, first in zip(self._factors[1:], self._first_users[1:], strict=True):
            values[first:] *= table[factors[first:]]
        return values

    def combined(self, coefficients: Array, points: Array) -> Array:
        """The sum of the terms times their coefficients, shape (points, outputs)."""
        parts = np.array_split(points, 1 + len(points) * self.width // _HELD_DOUBLES)
        return np.concatenate([self(part).T @ coefficients for part in parts if len(part)])

    def slopes(self, points: Array) -> tuple[Ints, Ints, Array]:
        """(term, dimension, derivative at each point) for every dimension that a term holds."""
        table, derivatives = self._tables(points, slopes=True)
        rows, dims, slots = self._entries
        values = derivatives[self._factors[slots, rows]]
        for slot, factors in enumerate(self._factors):
            values *= table[np.where(slots == slot, 0, factors[rows])]
        return rows, dims, values * self._inputs.slope(points, dims)

    def _tables(self, points: Array, slopes: bool) -> tuple[Array, Array]:
        u = self._inputs.to_standard(points, self._dims)
        table = np.empty((self._recurrence.shape[1], len(points)))
        table[0] = 1
        derivatives = np.zeros(table.shape if slopes else 0)
        last = before = 0
        for k, (start, count) in enumerate(zip(self._starts, self._counts, strict=True)):
            here = slice(start, start + count)
            one = slice(last, last + (count if k > 0 else 1))
            two = slice(before, before + (count if k > 1 else 1))
            a, b, s = self._recurrence[:, here]
            factor = np.subtract(u[:count], a, out=table[here])
            if slopes:
                derivatives[here] = s * (
                    table[one] + factor * derivatives[one] - b * derivatives[two]
                )
            if k > 0:
                factor *= table[one]
                factor -= b * table[two]
            factor *= s
            before, last = last, start
        return table, derivatives
