"""Reads outputs as users hold them: plain or labelled arrays, dicts, and lists of solves."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, real_array, shown
from vfpuq._models.layout import Layout, Mismatch, Part, as_label, joined, plain


def gather(name: str, value: Any, single: bool = False) -> tuple[Array, Layout]:
    """An array with a row for each solve, and its layout. `single` is for one solve's output."""
    if isinstance(value, Mapping):
        return _named(name, value, single)
    if isinstance(value, list | tuple) and any(map(_has_labels, value)):
        if not single:
            return _listed(name, value)
        if not any(isinstance(item, Mapping) for item in value):  # the list is one more axis
            array, layout = _listed(name, value)
            labels = layout.parts[0].labels and (tuple(range(len(array))), *layout.parts[0].labels)
            return array[None], Layout((Part("", array.shape, labels),))
    array, labels = _rows(name, value, single), _labels(value, single)
    shape, axes = array.shape[1:], tuple(map(str, getattr(value, "dims", ())))[not single :]
    return array, Layout((Part("", shape, labels, axes=axes),)) if labels else plain(shape)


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
            "solve the same outputs, and pass named ones as a dict, such as dict(frame)"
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
        parts.append(dataclasses.replace(layout.parts[0], name=str(key)))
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


def _indexes(value: Any) -> list[Any] | None:
    """The labels of each axis of a pandas or xarray object."""
    if hasattr(value, "axes") and hasattr(value, "to_numpy"):
        return [axis.tolist() for axis in value.axes]
    if hasattr(value, "dims") and hasattr(value, "get_index"):
        return [value.get_index(axis).tolist() for axis in value.dims]
    return None


def _has_labels(value: Any) -> bool:
    return not isinstance(value, float) and (isinstance(value, Mapping) or bool(_indexes(value)))


def _labels(value: Any, single: bool) -> Any:
    return tuple(tuple(map(as_label, axis)) for axis in (_indexes(value) or ())[not single :])
