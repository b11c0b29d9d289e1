"""The solves in the form that the regression learns from.

The inputs become tables of p_k(u_j), and the outputs are centred and scaled by their bulk: the
points that are not far out in a tail, where a model may return anything.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vfpuq._common.arguments import Array, Ints
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import ProductBasis

# sum_k p_k(u)^2 grows as the density falls. To degree 8, it passes this at 4.2 sigma of a Gaussian.
_TAIL_DEGREE, _TAIL_SUM = 8, 1e4
_WILDEST = 1e60  # spreads from the centre; a value beyond it says nothing more, and would overflow
_SKETCH = 24  # random mixtures of many outputs; they keep a sum of squares to about 30%

Mask = NDArray[np.bool_]


class Data(NamedTuple):
    """What the prior is learnt from."""

    tables: list[Array]  # for each input, p_1, p_2, ... at the points: shape (degrees, n)
    values: Array  # (n, a few)
    doubt: Array  # (n,): 0 in the bulk, and 1 + value^2 in the tails

    def rows(self, rows: Ints) -> Data:
        return Data([table[:, rows] for table in self.tables], self.values[rows], self.doubt[rows])


def table(inputs: Inputs, points: Array, j: int, degree: int) -> Array:
    """p_1, ..., p_degree of input j at the points, or as many as it has."""
    degrees = range(1, min(degree, inputs.marginals[j].max_degree) + 1)
    return ProductBasis(inputs, [((j, k),) for k in degrees], orthonormal=True)(points)


def in_tails(inputs: Inputs, points: Array) -> Mask:
    """Which points lie where random inputs hardly ever do. If all do, none counts."""
    far = np.zeros(len(points), dtype=bool)
    for j in range(inputs.dim):
        with np.errstate(over="ignore", invalid="ignore"):
            far |= ~(np.square(table(inputs, points, j, _TAIL_DEGREE)).sum(axis=0) < _TAIL_SUM)
    return far & ~far.all()


def standardise(values: Array, far: Mask) -> tuple[Array, Array, float]:
    """(values - centre) / spread, with the centre of each output and the spread of them all."""
    bulk = values[~far]
    centre = bulk.min(axis=0) / 2 + bulk.max(axis=0) / 2
    bulk -= centre
    largest = max(bulk.max(), -bulk.min())
    if largest == 0:
        return np.zeros_like(values), centre, 0.0
    bulk /= largest  # so that squares neither overflow nor vanish
    mean = bulk.mean(axis=0)
    bulk -= mean
    centre += largest * mean
    spread = float(largest * np.sqrt(np.vdot(bulk, bulk) / bulk.size))
    with np.errstate(over="ignore"):
        scaled = values - centre
        scaled /= spread
    return scaled.clip(-_WILDEST, _WILDEST, out=scaled), centre, spread


def sketch(values: Array) -> Array:
    """A few columns S with S S' near V V' / outputs, which is all that the likelihood uses of V."""
    outputs = values.shape[1]
    if outputs <= _SKETCH:
        return values / np.sqrt(outputs)
    signs = np.random.default_rng(0).choice([-1.0, 1.0], (outputs, _SKETCH))
    return values @ signs / np.sqrt(outputs * _SKETCH)
