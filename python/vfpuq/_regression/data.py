"""The solves in the form that the regression learns from.

The inputs become tables of p_k(u_j), and the outputs are centred and scaled by their bulk: the
points that are not far out in a tail, where a model may return anything.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from vfpuq._common.arguments import Array, Ints
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import ProductBasis

# sum_k p_k(u)^2 grows as the density falls. To degree 8, it passes this at 4.2 sigma of a Gaussian.
_TAIL_DEGREE, _TAIL_SUM = 8, 1e4
_WILDEST = 1e60  # spreads from the centre; a value beyond it says nothing more, and would overflow
_TWIN = 1e-5  # in u; averaging points this close errs by about its square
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


def twins(inputs: Inputs, points: Array) -> tuple[csr_array, Ints]:
    """The matrix that averages points which all but coincide, and each point's row in it."""
    cells = np.round(inputs.to_standard(points, np.arange(inputs.dim)).T / _TWIN) + 0.0  # no -0.0
    seen: dict[bytes, int] = {}
    groups = np.array([seen.setdefault(cell.tobytes(), len(seen)) for cell in cells])
    shares = 1 / np.bincount(groups)[groups]
    return csr_array((shares, (groups, np.arange(len(points))))), groups


def off_grid(points: Array) -> Mask:
    """Which points share no coordinate with another, as random ones do and nodes do not."""
    alone = np.ones(len(points), dtype=bool)
    for column in points.T:
        _, positions, counts = np.unique(column, return_inverse=True, return_counts=True)
        alone &= counts[positions] == 1
    return alone


def remoteness(inputs: Inputs, points: Array) -> Array:
    """0 where random inputs fall, and about minus the log of the density further out."""
    total = np.zeros(len(points))
    for j in range(inputs.dim):
        with np.errstate(all="ignore"):
            sums = np.square(table(inputs, points, j, _TAIL_DEGREE)).sum(axis=0)
            total += np.log(np.maximum(sums / _TAIL_SUM, 1))
    return np.nan_to_num(total, nan=np.inf)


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
