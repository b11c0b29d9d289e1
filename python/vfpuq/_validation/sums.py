"""The error of the first n terms, for every n, in one streaming pass.

The residual r = f - I of the whole surrogate is formed directly, and dropped terms are added back:
    |r + sum_{k >= n} H_k a_k|^2 = |r|^2 + 2 sum_k H_k <r, a_k> + sum_{k,l} H_k H_l <a_k, a_l>.
Here a_k is the coefficient of term k and H_k its basis function. Expanding |f - I|^2 instead would
cancel large numbers, and lose every relative error below 1e-8.
"""

from __future__ import annotations

import functools
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._polynomials.polynomial import Polynomial, terms_of

_GROUP = 256  # terms per Gram matrix, so that the cost is linear in the terms, not quadratic
_SMALL, _LARGE = 1e-30, 1e30  # between these, fourth powers of errors stay far inside a double
_LARGEST_SQUARE = 1e100  # of an error; beyond it, the fourth powers are rescaled


class Scaled(NamedTuple):
    """Sums over samples, with errors in units of `scale`."""

    scale: float
    squares: Array  # entry n: the squared error of the first n terms
    fourth: float  # the fourth power of the error of all the terms


def _scale(largest: float) -> float:
    """The unit for values up to `largest`: 1, unless their fourth powers leave the range."""
    return 1.0 if _SMALL < largest < _LARGE else max(largest, 1e-300)


NOTHING = Scaled(_scale(0.0), np.zeros(1), 0.0)


def plus(one: Scaled, other: Scaled) -> Scaled:
    small, large = (one, other) if one.scale <= other.scale else (other, one)
    ratio = (small.scale / large.scale) ** 2
    return Scaled(
        large.scale, large.squares + ratio * small.squares, large.fourth + ratio**2 * small.fourth
    )


class Sums:
    """The sums of one surrogate, for a batch of solves."""

    def __init__(self, surrogate: Polynomial) -> None:
        self.surrogate = surrogate
        self.scale = _scale(float(np.abs(terms_of(surrogate).coefficients).max()))

    @functools.cached_property
    def _groups(self) -> list[tuple[slice, Array, Array]]:
        groups = []
        for first in reversed(range(0, len(self.surrogate), _GROUP)):
            rows = slice(first, min(first + _GROUP, len(self.surrogate)))
            coefficients = terms_of(self.surrogate).coefficients[rows] / self.scale
            groups.append((rows, coefficients, coefficients @ coefficients.T))
        return groups

    def __call__(self, points: Array, values: Array) -> Scaled:
        basis = terms_of(self.surrogate).basis(points)
        residual = basis.T @ terms_of(self.surrogate).coefficients
        np.subtract(values.reshape(residual.shape), residual, out=residual)
        squared = np.einsum("ij,ij->i", residual, residual)
        scale = self.scale
        if scale != 1 or not squared.max() < _LARGEST_SQUARE:  # the model may dwarf its surrogate
            scale = max(scale, _scale(float(np.abs(residual).max())))
            residual /= scale
            basis *= self.scale / scale
            squared = np.einsum("ij,ij->i", residual, residual)
        restored = np.zeros(len(basis) + 1)  # entry k: what dropping term k adds
        for rows, coefficients, gram in self._groups:
            here = basis[rows]
            pairs = (here @ here.T) * gram
            restored[rows] = 2 * np.einsum("ki,ik->k", here, residual @ coefficients.T)
            restored[rows] += 2 * np.triu(pairs).sum(axis=1) - pairs.diagonal()
            if rows.start:
                residual += here.T @ coefficients
        return Scaled(scale, squared.sum() + np.cumsum(restored[::-1])[::-1], squared @ squared)
