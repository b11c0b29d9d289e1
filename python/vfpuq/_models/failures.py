"""Turns whatever goes wrong in a model into a ModelError that names the point."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.errors import DiscretisationWarning, ModelError

_T = TypeVar("_T")


class ShapeError(ModelError):
    """An output of the wrong shape: a bug in the model, which is never skipped as a failure."""


def describe(point: Array) -> str:
    """A point as a message shows it."""
    return "z = " + np.array2string(point, threshold=8, edgeitems=3, precision=6, separator=", ")


def blaming(function: Callable[[Array], _T], points: Array, what: str = "the model") -> _T:
    """function(points), with any exception turned into a ModelError that names its point."""
    try:
        return function(points)
    except DiscretisationWarning:  # the user has made warnings errors
        raise
    except (Exception, SystemExit) as error:
        if len(points) > 1:  # find the point by bisection
            for half in np.array_split(points, 2):
                blaming(function, half, what)
        where = describe(points[0]) if len(points) == 1 else f"a batch of {len(points)} points"
        raise ModelError(
            f"{what} raised {type(error).__name__} at {where}: {error}", points[0].copy()
        ) from error


def require_finite(what: str, values: Array, points: Array) -> None:
    finite = np.isfinite(values)
    if not finite.all():
        row, *where = (int(i) for i in np.argwhere(~finite)[0])
        raise ModelError(
            f"{what} returned {values[(row, *where)]}{f' in component {where}' if where else ''} "
            f"at {describe(points[row])}; it must be finite wherever the inputs can be, so correct "
            "it or narrow the inputs",
            points[row].copy(),
        )


def changed_shape(shape: tuple[int, ...], before: tuple[int, ...], point: Array) -> ModelError:
    return ShapeError(
        f"the model returned shape {shape} at {describe(point)}, but {before} before; make it "
        "return one shape everywhere",
        point.copy(),
    )
