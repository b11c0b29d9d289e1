"""Turns whatever goes wrong in a model into a ModelError that names the point."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.errors import DiscretisationWarning, ModelError
from vfpuq._models.layout import Mismatch

_T = TypeVar("_T")
BIASING_SHARE = 0.01  # of random solves; failures over less probability seldom move the statistics
# What NumPy says of z["a"] and z.get("a"), and Python of a function of several arguments.
_BY_NAME = re.compile(
    r"^only integers, slices|ndarray' object has no attribute '(get|keys|items|values)'"
    r"|missing \d+ required (positional|keyword-only) argument"
)


class ShapeError(ModelError):
    """An output of the wrong shape: a bug in the model, which is never skipped as a failure."""


class Unusable(Exception):
    """The model returned, but not what an output may be."""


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
        message = f"{what} raised {type(error).__name__} at {where}: {error}{_hint(error)}"
        if isinstance(error, Unusable):
            message = f"{what} gave no usable result at {where}: {error}"
        raise ModelError(message, points[0].copy()) from error


def _hint(error: BaseException) -> str:
    """The remedy, if a function seems to expect its inputs by name."""
    if _BY_NAME.search(str(error)) is None:
        return ""
    return (
        "; z is an array, so to take the inputs by name, write function(a, b) and pass "
        "keywords=True to Model, which validate then takes in place of the function"
    )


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


def changed_shape(change: Mismatch, point: Array) -> ModelError:
    before = change.expected.removeprefix("shape ")
    return ShapeError(
        f"the model returned {change.found} at {describe(point)}, but {before} before; make it "
        "return one shape everywhere, with the same names",
        point.copy(),
    )
