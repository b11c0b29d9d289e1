"""The interpolant while it grows: I = sum_nu alpha_nu H_nu.

The surplus alpha_nu is the model minus the earlier terms at the node z_nu. The size of a term is
s_nu = |alpha_nu| |H_nu|, its norm in L2 over the inputs.
"""

from __future__ import annotations

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms, with_room
from vfpuq._inputs.inputs import Inputs
from vfpuq._models.protocol import Norm, Solution
from vfpuq._polynomials.axes import Axes
from vfpuq._polynomials.indices import IndexSet, MultiIndex


class Interpolant:
    def __init__(self, inputs: Inputs, norm: Norm) -> None:
        self.inputs = inputs
        self.norm = norm
        self.axes = Axes(inputs)
        self.terms = IndexSet([marginal.max_degree for marginal in inputs.marginals])
        self.shape: tuple[int, ...] = ()
        # These have one row per term, and spare rows after them.
        self.surpluses = np.zeros((0, 0))
        self.traces = np.zeros((0, 0))  # the surpluses of the traces
        self.basis_norms = np.zeros(0)  # |H_nu|
        self._sizes = np.zeros(0)
        self._noise = np.zeros(0)
        self._unmeasured: list[Array] = []  # the latest outputs, which the last two do not yet hold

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
        below = self.axes.weights(index) @ self.surpluses[self.terms.below(index)]
        surplus = value - below.reshape(self.shape)
        return float(self.norm(surplus[None])[0]) * self.axes.basis_norm(index)

    def add(self, index: MultiIndex, solution: Solution) -> None:
        value, trace = solution
        row = len(self)
        if not row:
            self.shape = value.shape
            self.surpluses = np.zeros((0, value.size))
            self.traces = np.zeros((0, trace.size))
            self._noise = np.zeros(value.size)
        if row == len(self.surpluses):
            self._make_room(row + 1)
        rows, weights = np.array(self.terms.below(index), dtype=np.intp), self.axes.weights(index)
        value = value.ravel()
        np.subtract(value, weights @ self.surpluses.take(rows, axis=0), out=self.surpluses[row])
        if trace.size:
            np.subtract(trace, weights @ self.traces.take(rows, axis=0), out=self.traces[row])
        self.basis_norms[row] = self.axes.basis_norm(index)
        self._unmeasured.append(value)
        self.terms.add(index)

    def _make_room(self, rows: int) -> None:
        self.surpluses = with_room(self.surpluses, rows)
        self.traces = with_room(self.traces, rows)
        self.basis_norms = with_room(self.basis_norms, rows)
        self._sizes = with_room(self._sizes, rows)

    def _measure(self) -> None:
        """Bring the sizes and the noise up to date, for a whole batch of terms at once."""
        if not self._unmeasured:
            return
        new = slice(len(self) - len(self._unmeasured), len(self))
        surpluses, scales = self.surpluses[new], self.basis_norms[new]
        self._sizes[new] = self.norm(surpluses.reshape(len(scales), *self.shape)) * scales
        rounding = np.array(self._unmeasured)
        rounding *= np.finfo(float).eps * scales[:, None]
        self._noise = np.hypot(self._noise, rounding[0] if len(scales) == 1 else norms(rounding.T))
        self._unmeasured.clear()
