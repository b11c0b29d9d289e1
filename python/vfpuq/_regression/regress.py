"""A sparse polynomial from values at any points: learn a prior, keep its likeliest terms, solve."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.thread_limits import one_thread
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import ProductBasis
from vfpuq._polynomials.indices import MultiIndex, sparse
from vfpuq._regression.data import Data, in_tails, sketch, standardise, table
from vfpuq._regression.learning import learn
from vfpuq._regression.ridge import ridge

_MOST_TERMS = 2000  # more changed the errors of trials by under 10%
_MOST_COEFFICIENTS = 25_000_000  # 200 MB
_LEARNING_POINTS = 400  # learning costs their cube


class Regression(NamedTuple):
    indices: list[MultiIndex]  # the constant first, then by falling size; not downward closed
    coefficients: Array  # (terms, outputs), in the orthonormal basis
    residuals: Array  # (n, outputs): each value minus its prediction from the other points


def regress(inputs: Inputs, points: Array, values: Array) -> Regression:
    """Fit finite `values` (n, outputs) at n >= 1 `points`.

    One point has no others to be predicted from, so its residual is its value.
    """
    with one_thread():
        return _regress(inputs, points, values)


def _regress(inputs: Inputs, points: Array, values: Array) -> Regression:
    n, outputs = values.shape
    far = in_tails(inputs, points)
    scaled, centre, spread = standardise(values, far)
    if spread == 0:
        return Regression([()], centre[None], values - centre if n > 1 else values.copy())
    few = sketch(scaled)
    degree = 30 if inputs.dim <= 3 else 16
    tables = [table(inputs, points, j, degree) for j in range(inputs.dim)]
    data = Data(tables, few, far * (1 + np.square(few).sum(axis=1)))
    prior = learn(data.rows(np.sort(np.random.default_rng(0).permutation(n)[:_LEARNING_POINTS])))
    degrees, variances = prior.largest_terms(min(_MOST_TERMS, _MOST_COEFFICIENTS // outputs + 1))
    indices = [sparse(row) for row in degrees]
    basis = ProductBasis(inputs, indices, orthonormal=True)(points)
    diagonal = prior.diagonal(tables)
    dropped = np.maximum(diagonal - variances @ basis**2, 0)
    noise = prior.noises(diagonal, data.doubt).sum(axis=0) + dropped
    coefficients, residuals = ridge(basis, variances, noise, scaled)
    order = np.argsort(-np.linalg.norm(coefficients[1:], axis=1), kind="stable")
    coefficients = spread * coefficients[np.append(0, order + 1)]
    coefficients[0] += centre
    return Regression([(), *(indices[t] for t in order)], coefficients, spread * residuals)
