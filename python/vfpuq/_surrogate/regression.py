"""A surrogate from the orthonormal coefficients of a regression."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms
from vfpuq._inputs.inputs import Inputs
from vfpuq._models.protocol import Norm
from vfpuq._polynomials.indices import MultiIndex
from vfpuq._polynomials.polynomial import ROUNDING_MARGIN
from vfpuq._surrogate.record import FitRecord
from vfpuq._surrogate.surrogate import Surrogate


def from_regression(
    inputs: Inputs,
    indices: Sequence[MultiIndex],
    coefficients: Array,
    points: Array,
    values: Array,
    *,
    solves: int,
    error_estimate: float,
    converged: bool = False,
    weight: float = 1.0,
    norm: Norm | None = None,
    failed: Array | None = None,
    missing: Array | None = None,
    relative: bool = False,
) -> Surrogate:
    """The constant term must come first. The others are put in order of falling size."""
    flat = values.reshape(len(values), -1)
    noise = np.finfo(float).eps * norms(flat.T) / math.sqrt(len(flat))
    # A regression can magnify rounding without limit, so an output with nothing else is a constant.
    offsets = flat - flat[0]
    shift = offsets.mean(axis=0)
    constant = norms((offsets - shift).T) / math.sqrt(len(flat)) <= ROUNDING_MARGIN * noise
    table = coefficients.reshape(len(indices), -1).copy()
    table[:, constant] = 0
    table[0, constant] = (flat[0] + shift)[constant]
    table = table.reshape(len(indices), *values.shape[1:])

    sizes = math.sqrt(weight) * norms(table) if norm is None else norm(table)
    order = np.append(0, 1 + np.argsort(-sizes[1:], kind="stable"))
    record = FitRecord(
        method="regression",
        solves=solves,
        converged=converged,
        error_estimate=float(error_estimate),
        measured=True,
        weight=weight,
        solves_at=np.full(len(indices), solves, dtype=np.int64),
        sizes=sizes[order],
        points=points.copy(),
        failed=failed,
        missing=missing,
        relative=relative,
    )
    return Surrogate(inputs, [indices[row] for row in order], table[order], noise, record)
