"""Solves that exist already: the checks on a table of points and values."""

from __future__ import annotations

from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._inputs.inputs import Inputs
from vfpuq._inputs.labels import in_row_order
from vfpuq._models.gather import gather_like
from vfpuq._models.layout import Layout

# Points this close in the standard coordinates count as one, such as a point and its float32 copy.
_SAME_POINT = 1e-6


def checked_table(
    inputs: Inputs, points: Any, values: Any, known: Layout | None = None
) -> tuple[Array, Array, Layout]:
    """Points of the support, shape (n, dim), values that may not be finite, and their layout."""
    values, layout = gather_like("values", in_row_order(points, values, inputs.dim), known)
    points = inputs.array(points, "points")
    if points.ndim == 1 and inputs.dim == 1:
        points = points[:, None]
    if points.shape[1:] != (inputs.dim,):
        raise ValueError(
            f"points must have shape (n, {inputs.dim}), got {points.shape}; give one row per solve "
            "and one column per input"
        )
    if values.shape[:1] != points.shape[:1]:
        raise ValueError(
            f"values must have a row for each of the {len(points)} points, got shape "
            f"{values.shape}; put the solves along its first axis"
        )
    if not values.size:
        raise ValueError(f"values is empty, with shape {values.shape}; pass the model's outputs")
    require_finite_rows("points", points, "correct or remove those rows")
    points = inputs.check(points, "points")[0]
    _require_coordinates(inputs, points)
    return points, values, layout


def finite_rows(table: Array) -> np.typing.NDArray[np.bool_]:
    return np.asarray(np.isfinite(table).reshape(len(table), -1).all(axis=1))


def require_finite_rows(name: str, table: Array, remedy: str) -> None:
    bad = np.flatnonzero(~finite_rows(table))
    if len(bad):
        row = np.ravel(table[bad[0]])
        others = f", and {len(bad) - 1} more of the {len(table)} rows are not finite"
        raise ValueError(
            f"{name} must be finite, but row {bad[0]} holds {row[~np.isfinite(row)][0]}"
            f"{others if len(bad) > 1 else ''}; {remedy}"
        )


def sites(inputs: Inputs, points: Array) -> Ints:
    """For each point, the first row that holds it."""
    u = inputs.to_standard(points, np.arange(inputs.dim)).T
    return _first_alike(np.round(u / _SAME_POINT))


def without_repeats(inputs: Inputs, points: Array, values: Array) -> tuple[Array, Array]:
    """The table without the rows that repeat an earlier point and its value."""
    table = np.column_stack([sites(inputs, points), values.reshape(len(values), -1)])
    kept = np.unique(_first_alike(table))
    return (points, values) if len(kept) == len(points) else (points[kept], values[kept])


def _first_alike(table: Array) -> Ints:
    first: dict[bytes, int] = {}
    keys = ((row + 0.0).tobytes() for row in table)  # adding zero turns -0.0 into 0.0
    return np.array([first.setdefault(key, row) for row, key in enumerate(keys)], dtype=np.int64)


def _require_coordinates(inputs: Inputs, points: Array) -> None:
    """Refuse a point that has no standard coordinate, such as 0 for a log-normal input."""
    dims = np.arange(inputs.dim)
    try:
        inputs.to_standard(points, dims)
    except ValueError:
        for row, point in enumerate(points):
            try:
                inputs.to_standard(point[None], dims)
            except ValueError as error:
                raise ValueError(f"row {row} of points cannot be used: {error}") from None
