"""Points and values that carry labels: frames, series, dicts, records and structured arrays.

They are known by their attributes, so that none of their libraries is imported.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, real_array, shown
from vfpuq._common.errors import warn


def in_input_order(points: Any, names: Sequence[str], named: bool, name: str) -> Array:
    """`points` as an array, with labelled columns in the order of `names` and no others.

    `named` is false if the names are only the default z1, z2, ...
    """
    if isinstance(points, list | tuple) and points and _labels(points[0]) is not None:
        rows = enumerate(points)
        return real_array(name, [in_input_order(p, names, named, f"{name}[{i}]") for i, p in rows])
    labels = _labels(points)
    if labels is None:
        return real_array(name, points)
    counts = Counter(labels)
    missing = [key for key in names if key not in counts]
    if not missing:
        if repeated := [key for key in names if counts[key] > 1]:
            raise ValueError(f"{name} has the label {repeated[0]!r} twice; drop one of them")
        return _gather(points, labels, names, name)
    if getattr(points, "ndim", 0) == 2 and set(names) <= set(_along(points, 0) or ()):
        raise ValueError(f"{name} has the inputs' names on its rows; transpose it")
    if not _is_positional(points, labels, names, named):
        raise ValueError(
            f"{name} lacks the label{'s' * (len(missing) > 1)} {shown(missing)[1:-1]}, and has "
            f"{shown(labels)}; label one column for each input, or pass a plain array"
        )
    if named and len(labels) == len(names) > 1 and all(isinstance(key, str) for key in labels):
        warn(
            f"{name} has the labels {shown(labels)}, and is read by position as the inputs "
            f"{shown(list(names))}; use those names, or pass a plain array",
            UserWarning,
        )
    return real_array(name, points)


def in_row_order(points: Any, values: Any, dim: int) -> Any:
    """`values`, with its rows in the order of those of `points` if both have row labels."""
    if isinstance(points, Mapping):
        rows = next(filter(None, (_along(column, 0) for column in points.values())), None)
    else:  # a series is one point, unless there is only one input
        several = isinstance(points, list | tuple) or getattr(points, "ndim", 0) == 2
        rows = _along(points, 0) if dim == 1 or several else None
    if isinstance(values, Mapping) and not rows and getattr(points, "ndim", 0) == 2:
        rows = next(filter(None, (_along(part, 0) for part in values.values())), None)
    if rows and isinstance(values, Mapping):
        return {key: _ordered(part, rows, f"values[{key!r}]") for key, part in values.items()}
    return _ordered(values, rows, "values")


def _labels(points: Any) -> list[Any] | None:
    """The labels that may name inputs, if there are any."""
    if isinstance(points, Mapping):
        return list(points)
    if isinstance(points, np.ndarray | np.generic):
        return list(points.dtype.names) if points.dtype.names else None
    for attribute in ("_fields", "column_names", "columns"):  # a named tuple, Arrow, Polars
        if hasattr(type(points), attribute):
            return list(getattr(points, attribute))
    return _along(points, -1) or list(getattr(points, "columns", ())) or None


def _along(table: Any, axis: int) -> list[Any] | None:
    """The labels along one axis of a pandas or xarray object."""
    if isinstance(table, list | tuple) and axis == 0:  # of rows, which carry their label as a name
        names = [row.name if hasattr(row, "iloc") and row.ndim == 1 else None for row in table]
        return names if None not in names and len(set(names)) == len(names) else None
    if not getattr(table, "ndim", 0):
        return None
    if hasattr(table, "iloc"):
        return list(table.axes[axis])
    if hasattr(table, "indexes") and table.dims[axis] in table.indexes:
        return list(table.indexes[table.dims[axis]])
    return None


def _is_positional(points: Any, labels: list[Any], names: Sequence[str], named: bool) -> bool:
    """Whether a table that lacks some names cannot be meant to name the inputs."""
    if isinstance(points, Mapping | np.ndarray | np.generic):
        return False
    if set(names).isdisjoint(labels):
        column = len(names) == 1 and getattr(points, "ndim", 0) == 1  # its labels are of rows
        textual = all(isinstance(key, str) for key in labels)
        return len(labels) == len(names) or column or not textual
    if named or len(labels) != len(names):
        return False
    in_place = all(key == own or key not in names for key, own in zip(labels, names, strict=True))
    return in_place or labels == [f"z{j}" for j in range(len(names))]


def _gather(points: Any, labels: list[Any], names: Sequence[str], name: str) -> Array:
    """The named columns side by side. A single number among them holds for every point."""
    if isinstance(points, tuple) or (hasattr(points, "indexes") and hasattr(points, "ndim")):
        table = points if isinstance(points, tuple) else np.moveaxis(np.asarray(points), -1, 0)
        points = dict(zip(labels, table, strict=True))
    parts = {f"{name}[{key!r}]": points[key] for key in names}
    rows = None
    if isinstance(points, Mapping):  # the columns of a frame share their rows, but these may not
        rows = next(filter(None, (_along(column, 0) for column in points.values())), None)
    columns = [real_array(key, _ordered(part, rows, key)) for key, part in parts.items()]
    shapes = {column.shape for column in columns} - {()}
    if len(shapes) > 1:
        raise ValueError(
            f"the columns of {name} have the shapes {shown(sorted(shapes))}; give each input one "
            "number, or one for every point"
        )
    shape = shapes.pop() if shapes else ()
    return np.stack([np.broadcast_to(column, shape) for column in columns], axis=-1)


def _ordered(table: Any, rows: list[Any] | None, name: str) -> Any:
    """`table` with its rows in the order `rows`. Unrelated labels leave it as it is."""
    own = _along(table, 0) if rows else None
    if not rows or own is None or own == rows or len(own) != len(rows):
        return table
    position = {label: row for row, label in enumerate(own)}
    absent = [label for label in rows if label not in position]
    if not absent and len(set(rows)) == len(rows):
        order = [position[label] for label in rows]
        if isinstance(table, list | tuple):
            return [table[row] for row in order]
        return getattr(table, "iloc", table)[order]
    default = list(range(len(rows)))
    if len(absent) == len(rows) or default in (own, rows):
        numbers = [int(label) for label in own if str(label).isdecimal()]
        if rows == default and len(numbers) == len(own) and numbers != sorted(numbers):
            warn(
                f"{name} has the unsorted row labels {shown(own)}, which are not those of the "
                "points, and is read by position; give both the same labels, or pass plain arrays",
                UserWarning,
            )
        return table
    flaw = f"has no row {shown(absent[0])}" if absent else "repeats row labels, in another order"
    raise ValueError(
        f"{name} {flaw}, so its rows cannot be matched with the points; give both the same "
        "distinct labels, or pass plain arrays"
    )
