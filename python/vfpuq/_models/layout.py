"""What the entries of an output are: their names, shapes, labels and coordinates.

The loop, the workers and the files see one array for each solve. Named outputs lie in it flat, one
after another, and the `Layout` beside it says where.
"""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, finite_array, integer, positive, shown

Label = str | float | tuple[str]  # any other kind of label is kept as its text, in a tuple


class Mismatch(ValueError):
    """Two outputs differ in more than their order."""

    def __init__(self, found: str, expected: str) -> None:
        super().__init__(found, expected)
        self.found, self.expected = found, expected


@dataclass(frozen=True)
class Part:
    """One array of an output. Its squared L2 norm is `weight` times its sum of squares."""

    name: str
    shape: tuple[int, ...]
    labels: tuple[tuple[Label, ...], ...] = ()  # of each axis, if it came from pandas or xarray
    weight: float = field(default=1.0, compare=False)
    grid: dict[str, list[float]] = field(default_factory=dict, compare=False)  # of each axis
    axes: tuple[str, ...] = ()  # their names, if it came from xarray

    def arrange(self, values: Array, source: Part, title: str = "") -> Array:
        """Rows of `source`, with their entries moved to where this part has those labels."""
        if self.axes != source.axes and sorted(self.axes) == sorted(source.axes):
            order = [source.axes.index(axis) for axis in self.axes]
            values = values.transpose(0, *(1 + axis for axis in order))
            source = Part("", values.shape[1:], tuple(source.labels[axis] for axis in order))
        if source.shape != self.shape:
            raise Mismatch(f"shape {source.shape}{title}", f"shape {self.shape}")
        for axis, (ours, theirs) in enumerate(zip(self.labels, source.labels, strict=False), 1):
            if ours == theirs:
                continue
            places = {label: place for place, label in enumerate(theirs)}
            if len(places) == len(ours) and places.keys() == set(ours):
                values = values.take([places[label] for label in ours], axis)
            elif not _is_moving_grid(ours, theirs):
                raise Mismatch(
                    f"the labels {shown(list(theirs))}{title}", f"the labels {shown(list(ours))}"
                )
        return values


def _is_moving_grid(ours: tuple[Label, ...], theirs: tuple[Label, ...]) -> bool:
    """Whether labels that have changed go by position. Names and shifted whole numbers do not."""
    if all(isinstance(label, str) for label in ours + theirs):
        return False
    others = set(theirs)
    whole = all(isinstance(label, int) for label in ours + theirs)
    return not (whole and any(a != b and a in others for a, b in zip(ours, theirs, strict=True)))


@dataclass(frozen=True)
class Layout:
    """The parts of a dict if `named`, and otherwise one part, which keeps its shape."""

    parts: tuple[Part, ...]
    named: bool = False

    @functools.cached_property
    def shape(self) -> tuple[int, ...]:
        """Of the array that holds one whole output."""
        return (self.slices[-1].stop,) if self.named else self.parts[0].shape

    @functools.cached_property
    def slices(self) -> list[slice]:
        """Where each part lies in a flat output."""
        ends = list(accumulate(math.prod(part.shape) for part in self.parts))
        return list(map(slice, [0, *ends], ends))

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(part.name for part in self.parts) if self.named else ()

    @property
    def shapes(self) -> Any:
        """The shape as a user sees it."""
        return {part.name: part.shape for part in self.parts} if self.named else self.shape

    def __str__(self) -> str:
        return f"the outputs {list(self.names)}" if self.named else f"shape {self.shape}"

    def split(self, values: Array) -> Any:
        """An array that ends in `shape` as a user sees it: a dict, if the outputs are named."""
        if not self.named:
            return values
        return {
            part.name: values[..., where].reshape(values.shape[:-1] + part.shape)[()]
            for part, where in zip(self.parts, self.slices, strict=True)
        }

    def arrange(self, values: Array, source: Layout) -> Array:
        """Rows in the layout `source`, in this one. Raises Mismatch if they hold other things."""
        if source is self or source == self:
            return values
        if set(source.names) != set(self.names):
            raise Mismatch(str(source), str(self))
        if not self.named:
            return self.parts[0].arrange(values, source.parts[0])
        arrays, theirs = source.split(values), {part.name: part for part in source.parts}
        return joined(
            [p.arrange(arrays[p.name], theirs[p.name], f" for {p.name!r}") for p in self.parts]
        )

    def only(self, name: str) -> Layout:
        """The layout of one named output by itself."""
        return Layout((self.parts[self.names.index(name)],))

    def describe(self) -> dict[str, Any] | None:
        """As docs/formats.md has it; None for a bare array."""
        first = self.parts[0]
        if not (self.named or first.name or first.labels or first.grid):
            return None
        return {"named": self.named, "parts": [vars(part) for part in self.parts]}


@functools.lru_cache(64)
def plain(shape: tuple[int, ...]) -> Layout:
    """The layout of a bare array."""
    return Layout((Part("", shape),))


def joined(arrays: list[Array]) -> Array:
    """The flat rows that hold these parts' rows."""
    return np.hstack([array.reshape(len(array), math.prod(array.shape[1:])) for array in arrays])


def read_layout(description: Any, shape: tuple[int, ...]) -> Layout:
    """The inverse of `Layout.describe`, for a file whose outputs have this shape."""
    if description is None:
        return plain(shape)
    layout = Layout(tuple(map(_read_part, description["parts"])), description["named"] is True)
    count = len(set(layout.names)) if layout.named else 1
    if not 0 < count == len(layout.parts) or layout.shape != shape:
        raise ValueError("its outputs and its values disagree")
    return layout


def _read_part(description: Any) -> Part:
    part = Part(**description)
    shape = tuple(integer("shape", n) for n in part.shape)
    labels = tuple(tuple(map(as_label, axis)) for axis in part.labels)
    grid = {name: finite_array(name, axis).tolist() for name, axis in dict(part.grid).items()}
    sizes = {tuple(map(len, axes)) for axes in (labels, grid.values()) if axes}
    axes = tuple(map(str, part.axes))
    one_name_each = not axes or len(set(axes)) == len(labels) == len(axes)
    if not isinstance(part.name, str) or sizes - {shape} or not one_name_each:
        raise ValueError(f"its output {shown(part.name)} and its axes disagree")
    return Part(part.name, shape, labels, positive("weight", part.weight), grid, axes)


def as_label(value: Any) -> Label:
    """A label of pandas, or one that has been through JSON."""
    if isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    if isinstance(value, tuple):  # of several levels
        return str(value)
    return (str(value[0] if isinstance(value, list) else value),)
