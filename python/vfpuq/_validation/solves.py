"""The solves that a validation compares with: new ones that may fail, or stored ones."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.errors import ConvergenceWarning, ModelError, warn
from vfpuq._inputs.coverage import coverage_flaw
from vfpuq._models.failures import ShapeError
from vfpuq._models.protocol import Simulator
from vfpuq._models.stored import (
    checked_table,
    finite_rows,
    require_finite_rows,
    sites,
    without_repeats,
)
from vfpuq._polynomials.polynomial import Polynomial, terms_of
from vfpuq._surrogate.surrogate import Surrogate, layout_of


class Failure(NamedTuple):
    """A failed solve in plain data, since it may come from another process."""

    point: Array
    message: str


class Solves(NamedTuple):
    points: Array  # of those that worked
    values: Array
    failures: list[Failure]


def solve(simulator: Simulator, points: Array, skip: bool) -> Solves:
    """With `skip`, only the failing points are lost. A wrong shape is a bug, and always raises."""
    if simulator.vectorized or not skip or len(points) == 1:
        try:
            return Solves(points, simulator.attempt(points).value, [])
        except ModelError as error:
            if not skip or isinstance(error, ShapeError):
                raise
            if len(points) == 1:
                return Solves(points[:0], np.empty(0), [Failure(points[0], str(error))])
    pieces = np.array_split(points, 2 if simulator.vectorized else len(points))
    parts = [solve(simulator, piece, skip) for piece in pieces]
    return Solves(
        np.concatenate([part.points for part in parts]),
        np.concatenate([part.values for part in parts if len(part.points)] or [np.empty(0)]),
        [failure for part in parts for failure in part.failures],
    )


def stored(surrogate: Polynomial, pair: Any, skip: bool) -> Solves:
    """A user's (points, values), with a warning for whatever makes them a poor test."""
    if len(pair) != 2:
        raise ValueError(
            f"stored solves must be a pair, got {len(pair)} items; pass (points, values)"
        )
    inputs, layout = terms_of(surrogate).inputs, layout_of(surrogate)
    points, values, _ = checked_table(inputs, pair[0], pair[1], layout)
    if values.shape[1:] != layout.shape:
        raise ValueError(
            f"values must have shape {(len(points), *surrogate.shape)}, got {values.shape}; give "
            "one output of the surrogate's shape for each point"
        )
    if not skip:
        require_finite_rows("values", values, "remove those rows, or pass on_error='skip'")
    points, values = without_repeats(inputs, points, values)
    if isinstance(surrogate, Surrogate):
        nodes = surrogate.nodes
        seen = np.count_nonzero(
            sites(inputs, np.vstack([nodes, points]))[len(nodes) :] < len(nodes)
        )
        if seen:
            warn(
                f"{seen} of the {len(points)} points are the surrogate's own nodes, where its "
                "error is smaller than elsewhere; validate on solves that it was not fitted to",
                ConvergenceWarning,
            )
    if flaw := coverage_flaw(inputs, points):
        warn(
            f"the points do not cover the inputs' distribution: {flaw}. The error holds only at "
            "these points; validate on random draws of the inputs",
            ConvergenceWarning,
        )
    good = finite_rows(values)
    failures = [Failure(point, "a stored value is not finite") for point in points[~good]]
    return Solves(points[good], values[good], failures)
