"""Argument checks. Every message names the argument, the value and the remedy."""

from __future__ import annotations

import math
import numbers
import reprlib
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Ints = NDArray[np.int64]


def shown(value: object) -> str:
    """A repr short enough for a message."""
    return " ".join(reprlib.repr(value.item() if isinstance(value, np.generic) else value).split())


def integer(name: str, value: object, minimum: int = 1) -> int:
    """`value` as an int of at least `minimum`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer, got {shown(value)}; pass a whole number")
    if int(value) < minimum:
        raise ValueError(f"{name} must be at least {minimum}, got {value}; raise it")
    return int(value)


def positive(name: str, value: object) -> float:
    """`value` as a finite float above zero."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, got {shown(value)}; pass a positive float")
    if not 0 < float(value) < math.inf:
        raise ValueError(f"{name} must be positive and finite, got {value}; pass a number above 0")
    return float(value)


def flag(name: str, value: object) -> bool:
    """`value` as a bool."""
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, got {shown(value)}")
    return bool(value)


def option(name: str, value: object, choices: Collection[str]) -> str:
    """`value` if it is one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"unknown {name} {shown(value)}; choose one of {listed}")
    return value


def real_array(name: str, value: object) -> Array:
    """`value` as a float64 array, not copied if it already is one. It may hold NaN."""
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries; fill or remove them")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(
            f"{name} is ragged, got {shown(value)}; give every row the same length"
        ) from error
    if array.dtype.kind not in "biuf" and not (
        array.dtype.kind == "O" and all(isinstance(item, numbers.Real) for item in array.flat)
    ):
        raise TypeError(f"{name} must hold real numbers, got {shown(value)}; pass floats")
    return array.astype(np.float64, copy=False)


def finite_array(name: str, value: object) -> Array:
    """`value` as a float64 array with no NaN or infinity."""
    array = real_array(name, value)
    finite = np.isfinite(array)
    if not finite.all():
        where = [int(i) for i in np.argwhere(~finite)[0]] if array.ndim else []
        raise ValueError(
            f"{name} must be finite, got {array[tuple(where)]}"
            f"{f' at index {where}' if where else ''}; remove NaN and infinite values"
        )
    return array
