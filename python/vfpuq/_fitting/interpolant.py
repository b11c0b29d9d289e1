"""The interpolant while it grows: I = sum_nu alpha_nu H_nu, with alpha_nu = f(z_nu) - I(z_nu)."""

from __future__ import annotations

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import with_room
from vfpuq._inputs.inputs import Inputs
from vfpuq._models.protocol import Norm, Solution, Stencils
from vfpuq._polynomials.basis import basis_norm, newton_tables
from vfpuq._polynomials.indices import IndexSet, MultiIndex, shifted


class Interpolant:
    def __init__(self, inputs: Inputs, norm: Norm) -> None:
        self.inputs = inputs
        self.norm = norm
        self.terms = IndexSet(inputs.dim)
        self.shape: tuple[int, ...] = ()
        # One row per term, and spare rows after them.
        self.surpluses = np.zeros((0, 0))
        self.traces = np.zeros((0, 0))  # the surpluses of the traces
        self.sizes = np.zeros(0)  # |alpha_nu| times the L2 norm of H_nu
        self.noise = np.zeros(0)  # per output, the L2 size of the rounding that the terms carry
        self._tables = newton_tables(inputs)
        self._top = np.array([marginal.max_degree for marginal in inputs.marginals])
        self._second_nodes = np.array([marginal.points(2)[1] for marginal in inputs.marginals])
        self.spread = np.abs(self._second_nodes - inputs.centre)  # the scale of each input
        self._first_norms = np.array([table.up_to(1).norms[1] for table in self._tables])

    def __len__(self) -> int:
        return len(self.terms)

    def point(self, index: MultiIndex) -> Array:
        point = self.inputs.centre.copy()
        for j, degree in index:
            point[j] = self.inputs.marginals[j].points(degree + 1)[degree]
        return point

    def basis_norm(self, index: MultiIndex) -> float:
        return basis_norm(self._tables, index)

    def step(self, j: int, degree: int) -> float:
        """The weight w_j of `Parents`, for a candidate of this degree in input j."""
        before, node = self.inputs.marginals[j].points(degree + 1)[-2:]
        return float((node - before) * self._tables[j].up_to(degree).at_node[degree][-2])

    def surplus(self, index: MultiIndex, value: Array) -> Array:
        rows, weights = self._stencil(index)
        return value - (weights[:-1] @ self.surpluses[rows[:-1]]).reshape(self.shape)

    def size(self, index: MultiIndex, surplus: Array) -> float:
        return float(self.norm(surplus[None])[0]) * self.basis_norm(index)

    def add(self, index: MultiIndex, solution: Solution) -> int:
        value, trace = solution
        if not index:
            self.shape = value.shape
            self.surpluses = np.zeros((0, value.size))
            self.traces = np.zeros((0, trace.size))
            self.noise = np.zeros(value.size)
        row = len(self)
        self.surpluses = with_room(self.surpluses, row + 1)
        self.traces = with_room(self.traces, row + 1)
        self.sizes = with_room(self.sizes, row + 1)
        rows, weights = self._stencil(index)
        for table, new in ((self.surpluses, value.ravel()), (self.traces, trace)):
            np.subtract(new, weights[:-1] @ table[rows[:-1]], out=table[row])
        self.sizes[row] = self.size(index, self.surpluses[row].reshape(self.shape))
        rounding = np.finfo(float).eps * self.basis_norm(index)
        self.noise = np.hypot(self.noise, rounding * value.ravel())
        return self.terms.add(index)

    def children(self, row: int) -> Ints:
        """The dimensions along which the term in `row`, just added, opens a candidate."""
        dims = self.terms.children(row)
        for j, degree in self.terms.indices[row]:
            if degree == self._top[j]:
                dims = dims[dims != j]
        return dims

    def child_norms(self, row: int, dims: Ints) -> Array:
        """The L2 norm of H for each index + e_j."""
        index = self.terms.indices[row]
        result = self.basis_norm(index) * self._first_norms[dims]
        for position, child in self._raised(index, dims):
            result[position] = self.basis_norm(child)
        return result

    def child_stencils(self, row: int, dims: Ints) -> Stencils:
        """How to interpolate at the node of each index + e_j.

        For a new dimension j the box is the parent's and a copy of it moved along e_j. Both have
        the parent's weights, since l_0 = l_1 = 1 at the second node.
        """
        index = self.terms.indices[row]
        box, shared = self._stencil(index)
        points = np.tile(self.point(index), (len(dims), 1))
        points[np.arange(len(dims)), dims] = self._second_nodes[dims]
        moved = self.terms.above(box[:-1], dims).T
        rows = list(np.concatenate([np.broadcast_to(box, (len(dims), len(box))), moved], axis=1))
        weights = [np.concatenate([shared, shared[:-1]])] * len(dims)
        for position, child in self._raised(index, dims):
            points[position] = self.point(child)
            rows[position], weights[position] = (part[:-1] for part in self._stencil(child))
        offsets = np.cumsum([0, *map(len, rows)])
        return Stencils(points, offsets, np.concatenate(rows), np.concatenate(weights))

    def _raised(self, index: MultiIndex, dims: Ints) -> list[tuple[int, MultiIndex]]:
        """The children that raise a degree already there, with their positions in `dims`."""
        found = ((int(dims.searchsorted(j)), j) for j, _ in index)
        return [(at, shifted(index, j, 1)) for at, j in found if at < len(dims) and dims[at] == j]

    def _stencil(self, index: MultiIndex) -> tuple[Ints, Array]:
        """The rows of all mu <= index, and H_mu at its node."""
        weights = np.ones(1)
        for j, degree in index:
            weights = (self._tables[j].up_to(degree).at_node[degree][:, None] * weights).ravel()
        return self.terms.box(index), weights
