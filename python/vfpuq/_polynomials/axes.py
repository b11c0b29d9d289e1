"""The nodes of each input, and what the hierarchical basis needs of them, looked up by degree."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import basis_norm, newton_tables
from vfpuq._polynomials.indices import MultiIndex

_REMEMBERED = 512  # patterns of degrees; sparse fits have fewer, and dense ones never repeat any


class Axes:
    """Each table grows only as far as it is asked, since a further Leja node is a search."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self._tables = newton_tables(inputs)
        # Inputs with one distribution share their entries, under the first such input's number.
        first: dict[int, int] = {}
        self._kinds = [first.setdefault(id(m), j) for j, m in enumerate(inputs.marginals)]
        self._kind_array = np.array(self._kinds)
        self._nodes: dict[tuple[int, int], float] = {}  # by input and degree
        self._weights: dict[MultiIndex, Array] = {}
        self._products: dict[int, list[Array]] = {}

    @functools.cached_property
    def spread(self) -> Array:
        """The scale of each input: the distance between its first two nodes, if it has two."""
        gaps = {m: np.ptp(m.first_nodes) or m.map.unit for m in set(self._inputs.marginals)}
        return np.array([gaps[marginal] for marginal in self._inputs.marginals])

    def points(self, indices: Sequence[MultiIndex]) -> Array:
        """The node of each index, shape (n, dim)."""
        points = np.empty((len(indices), self._inputs.dim))
        points[:] = self._inputs.centre
        nodes = self._nodes
        for row, index in enumerate(indices):
            for pair in index:
                j, degree = pair
                if pair not in nodes:
                    nodes[pair] = self._inputs.marginals[j].points(degree + 1)[degree]
                points[row, j] = nodes[pair]
        return points

    def basis_norm(self, index: MultiIndex) -> float:
        """The L2 norm of H_index."""
        return basis_norm(self._tables, index)

    def weights(self, index: MultiIndex) -> Array:
        """H_mu at the node of `index`, for each mu in `IndexSet.below(index)`."""
        pattern = tuple([(self._kinds[j], degree) for j, degree in index])
        if pattern not in self._weights:
            if len(self._weights) == _REMEMBERED:
                self._weights.clear()
            weights = np.ones(1)
            for j, degree in index:
                weights = (self._tables[j].up_to(degree).at_node[degree][:, None] * weights).ravel()
            self._weights[pattern] = weights[:-1]
        return self._weights[pattern]

    def growth(self, dims: Ints, degrees: Ints) -> Array:
        """|l_k| / |l_{k-1}| in L2, for each pair of an input and a degree k."""

        def ratio(j: int, k: int) -> float:
            norms = self._tables[j].up_to(k).norms
            return norms[k] / norms[k - 1]

        return self._each(ratio, dims, degrees)

    def products(self, j: int, degree: int) -> Array:
        """For each m <= degree, the coefficient of l_degree in the interpolant of z_j l_m.

        Under an affine map z_j l_m has degree m + 1, so only the last two are not zero.
        """
        rows = self._products.setdefault(self._kinds[j], [])
        for k in range(len(rows), degree + 1):
            at_node = self._tables[j].up_to(k).at_node[k]
            row = self._inputs.marginals[j].points(k + 1)[k] * at_node
            for i, earlier in enumerate(rows):
                row[: i + 1] -= at_node[i] * earlier
            rows.append(row)
        return rows[degree]

    def steps(self, dims: Ints, degrees: Ints) -> Array:
        """`products(j, k)[k - 1]`, for each pair of an input and a degree k."""
        return self._each(lambda j, k: self.products(j, k)[k - 1], dims, degrees)

    def _each(self, function: Callable[[int, int], float], dims: Ints, degrees: Ints) -> Array:
        """function(j, k) for each pair, with one call for each distinct distribution and degree."""
        dim = self._inputs.dim
        codes = (degrees * dim + self._kind_array[dims]).tolist()
        values = {code: function(code % dim, code // dim) for code in set(codes)}
        return np.array([values[code] for code in codes])
