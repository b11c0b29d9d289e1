"""The interpolant while it grows: I = sum_nu alpha_nu H_nu.

The surplus alpha_nu is the model minus the earlier terms at the node z_nu. The size of a term is
s_nu = |alpha_nu| |H_nu|, its norm in L2 over the inputs.
"""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms, with_room
from vfpuq._fitting.measure import Measure
from vfpuq._inputs.inputs import Inputs
from vfpuq._models.protocol import Solution
from vfpuq._polynomials.axes import Axes
from vfpuq._polynomials.indices import IndexSet, MultiIndex

# Traces are the bulk of a fit's memory, and to double their array would hold them twice. So up to
# this many doubles are set aside at the start. Pages that are never written take no memory.
_RESERVED_DOUBLES = 2**27


class Interpolant:
    def __init__(self, inputs: Inputs, norm: Measure, most_terms: int) -> None:
        self.inputs = inputs
        self.norm = norm
        self.axes = Axes(inputs)
        self.terms = IndexSet([marginal.max_degree for marginal in inputs.marginals])
        self.shape: tuple[int, ...] = ()
        # These have one row per term, and spare rows after them.
        self.surpluses = np.zeros((0, 0))
        self._traces = np.zeros((0, 0))  # as solved, or their surpluses
        self.basis_norms = np.zeros(0)  # |H_nu|
        self._sizes = np.zeros(0)
        self._raw_traces: set[int] = set()  # the rows that are still as solved
        self._most_terms = most_terms
        self._noise = np.zeros(0)
        self._unmeasured: list[Array] = []  # the outputs that the sizes and the noise still lack

    def __len__(self) -> int:
        return len(self.terms.indices)

    @property
    def sizes(self) -> Array:
        """The size of each term."""
        self._measure()
        return self._sizes[: len(self)]

    @property
    def noise(self) -> Array:
        """For each entry of the output, the L2 size of the rounding that the terms carry."""
        self._measure()
        return self._noise

    def size_of(self, index: MultiIndex, value: Array) -> float:
        """The size that a candidate would have as a term, given the output at its node."""
        self._measure()  # the norm may depend on the terms so far
        surplus = value - self._at_node(index, self.surpluses).reshape(self.shape)
        return float(self.norm(surplus[None])[0]) * self.axes.basis_norm(index)

    def add(self, index: MultiIndex, solution: Solution) -> None:
        value, trace = solution
        row = len(self)
        if not row:
            self.shape = value.shape
            self.surpluses = np.zeros((0, value.size))
            self._traces = np.zeros((0, trace.size))
            with suppress(MemoryError):  # the address space may be limited
                reserved = min(self._most_terms, _RESERVED_DOUBLES // max(trace.size, 1))
                self._traces = np.empty((reserved, trace.size))
            self._noise = np.zeros(value.size)
        if row == len(self.surpluses):
            self.surpluses = with_room(self.surpluses, row + 1)
            self.basis_norms = with_room(self.basis_norms, row + 1)
            self._sizes = with_room(self._sizes, row + 1)
        value = value.ravel()
        np.subtract(value, self._at_node(index, self.surpluses), out=self.surpluses[row])
        if trace.size:
            self._traces = with_room(self._traces, row + 1)
            self._traces[row] = trace
            self._raw_traces.add(row)
        self.basis_norms[row] = self.axes.basis_norm(index)
        self._unmeasured.append(value)
        self.terms.add(index)

    def traces(self, needed: set[int]) -> Array:
        """A row for each term. Those that are needed, and all below them, are trace surpluses.

        Most terms never become the parent of a scored candidate, so theirs are never worked out.
        """
        indices = self.terms.indices
        below = (
            lower for row in needed & self._raw_traces for lower in self.terms.below(indices[row])
        )
        for row in sorted(self._raw_traces & needed.union(below)):
            self._traces[row] -= self._at_node(indices[row], self._traces)
            self._raw_traces.remove(row)
        return self._traces[: len(self)]

    def _at_node(self, index: MultiIndex, surpluses: Array) -> Array:
        """The sum of the terms below an index, at its node."""
        rows = np.array(self.terms.below(index), dtype=np.intp)
        return self.axes.weights(index) @ surpluses.take(rows, axis=0)

    def _measure(self) -> None:
        """Bring the sizes and the noise up to date, for a whole batch of terms at once."""
        if not self._unmeasured:
            return
        new = slice(len(self) - len(self._unmeasured), len(self))
        surpluses, scales = self.surpluses[new], self.basis_norms[new]
        self._sizes[new] = self.norm.sizes(
            surpluses.reshape(len(scales), *self.shape), scales, new.start
        )
        rounding = np.array(self._unmeasured)
        rounding *= np.finfo(float).eps * scales[:, None]
        self._noise = np.hypot(self._noise, rounding[0] if len(scales) == 1 else norms(rounding.T))
        self._unmeasured.clear()
