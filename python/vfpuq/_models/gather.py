"""Reads outputs as users hold them: arrays, pandas objects, dicts of those, and lists of solves."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, real_array, shown
from vfpuq._models.layout import Layout, Mismatch, Part, as_label, joined, plain


def gather(name: str, value: Any, single: bool = False) -> tuple[Array, Layout]:
    """An array with a row for each solve, and its layout. `single` is for one solve's output."""
    if isinstance(value, Mapping):
        return _named(name, value, single)
    if not single and isinstance(value, list | tuple) and any(map(_has_labels, value)):
        return _listed(name, value)
    array, labels = _rows(name, value, single), _labels(value, single)
    shape = array.shape[1:]
    return array, Layout((Part("", shape, labels),)) if labels else plain(shape)


def gather_like(
    name: str, value: Any, known: Layout | None, single: bool = False
) -> tuple[Array, Layout]:
    """As `gather`, but with names and labels in the order of earlier outputs, if there are any."""
    values, layout = gather(name, value, single)
    if not (known and values.size and (known.named or layout.named or known.parts[0].labels)):
        return values, layout
    try:
        return known.arrange(values, layout), known
    except Mismatch as error:
        raise ValueError(
            f"{name} has {error.found} for each point, in place of {error.expected}; give every "
            "solve the same outputs"
        ) from None


def _named(name: str, value: Mapping[Any, Any], single: bool) -> tuple[Array, Layout]:
    if not value or not all(isinstance(key, str) and key for key in value):
        raise TypeError(
            f"{name} must have names as its keys, got {shown(list(value))}; use strings"
        )
    arrays, parts = [], []
    for key, item in value.items():
        title = f"{key!r} in {name}"
        array, layout = gather(title, item, single)
        if layout.named:
            raise TypeError(f"{title} is itself a dict; give each of its items a name in {name}")
        if not all(layout.shape):
            raise ValueError(f"{title} is empty; give it at least one value, or leave it out")
        arrays.append(array)
        parts.append(Part(str(key), layout.shape, layout.parts[0].labels))
    if len({array.shape[:1] for array in arrays}) > 1 or not arrays[0].ndim:
        shapes = {part.name: array.shape for part, array in zip(parts, arrays, strict=True)}
        raise ValueError(f"{name} has the shapes {shapes}; give each output one row per point")
    return joined(arrays), Layout(tuple(parts), named=True)


def _listed(name: str, solves: Any) -> tuple[Array, Layout]:
    rows = [gather(f"{name}[{row}]", item, single=True) for row, item in enumerate(solves)]
    first, arrays = rows[0][1], []
    for row, (array, layout) in enumerate(rows):
        try:
            arrays.append(first.arrange(array, layout))
        except Mismatch as error:
            raise ValueError(
                f"{name}[{row}] has {error.found}, but {name}[0] has {error.expected}; give every "
                "solve the same outputs"
            ) from None
    return np.concatenate(arrays), first


def _rows(name: str, value: Any, single: bool) -> Array:
    try:
        array = real_array(name, value)
    except TypeError:
        if not np.iscomplexobj(value):
            raise
        raise TypeError(
            f"{name} must hold real numbers, got the complex {shown(value)}; split it, as in "
            "{'real': y.real, 'imag': y.imag}, or take abs(y)"
        ) from None
    return array[None] if single else array


def _is_pandas(value: Any) -> bool:
    return hasattr(value, "axes") and hasattr(value, "to_numpy")


def _has_labels(value: Any) -> bool:
    return not isinstance(value, float) and (isinstance(value, Mapping) or _is_pandas(value))


def _labels(value: Any, single: bool) -> Any:
    if not _is_pandas(value):
        return ()
    return tuple(tuple(map(as_label, axis.tolist())) for axis in value.axes[0 if single else 1 :])
