"""A user's functions of the place, and checked tables of their values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from vfpuq._common.arguments import real_array, shown
from vfpuq._kinetic.field.domain import Places, coordinates

Function = Callable[..., Any]


class Profile(NamedTuple):
    """A function whose last argument is the position, and the name that errors give it."""

    name: str
    function: Function


def tabulate(profiles: Sequence[Profile | None], x: Places, *first: float) -> Places:
    """One row of checked values `function(*first, x)` per profile; zeros for None."""
    if 0 < len(x) < 3:  # an array of one would pass for a scalar, and one of two for a pair
        return tabulate(profiles, np.resize(x, 3), *first)[:, : len(x)]
    table = np.zeros((len(profiles), len(x)), np.result_type(x, float))
    with np.errstate(all="ignore"):
        for row, profile in enumerate(profiles):
            if profile is not None and len(x):
                table[row] = _values(profile, x, first)
    if not np.isfinite(table).all():
        row, column = np.argwhere(~np.isfinite(table))[0]
        culprit = profiles[row]
        assert culprit is not None
        raise ValueError(
            f"{_call(culprit, *first, x[column])} is {table[row, column]}; "
            "make the function finite over the whole period"
        )
    return table


def _values(profile: Profile, x: Places, first: tuple[float, ...]) -> Places | complex:
    """Values at x from one call, or point by point if the function only understands scalars."""
    if first and isinstance(profile.function, np.ufunc) and profile.function.nin == 1:
        # A ufunc such as np.sin would treat x as its `out` argument, and overwrite it.
        raise TypeError(
            f"{profile.name} must take two arguments, got {profile.function.__name__}, "
            "which takes one; wrap it in a function of both"
        )
    try:
        values = profile.function(*first, x.copy())
    except MemoryError:
        raise
    except Exception:
        pass
    else:
        if not isinstance(values, float):
            if type(values) is not np.ndarray or values.dtype not in (np.float64, x.dtype):
                values = real_array(f"the result of {profile.name}", values)
            if values.shape == x.shape:
                return values
            if values.shape not in ((), (1,)):
                raise ValueError(
                    f"{profile.name} returned shape {values.shape} for {len(x)} points; "
                    "return one value per point, or one number"
                )
            values = values.item()
        # One number came back. The function is constant, unless it summed over x by mistake, as
        # np.sum([...]) does. A call at a single point tells which.
        if values == _value(profile, *first, x[len(x) // 3]):
            return values
    return np.array([_value(profile, *first, point) for point in x])


def _value(profile: Profile, *arguments: complex) -> complex:
    """The value at one point."""
    try:
        value = profile.function(*arguments)
    except Exception as error:
        remedy = "its value there" if np.iscomplexobj(arguments) else "a number"
        if "argument: 'y'" in str(error):
            remedy += ", or for two dimensions, length=(Lx, Ly)"
        raise (TypeError if isinstance(error, TypeError) else ValueError)(
            f"{_call(profile, *arguments)} raised {type(error).__name__}: {error}; "
            f"pass a function that accepts these arguments and returns {remedy}"
        ) from error
    if isinstance(value, float):
        return value
    array = (
        value if np.iscomplexobj(arguments) else real_array(f"the result of {profile.name}", value)
    )
    if array.size != 1:
        raise ValueError(
            f"{_call(profile, *arguments)} is {shown(value)}; return one value per point"
        )
    return array.item()


def _call(profile: Profile, *arguments: complex) -> str:
    """A call as a message shows it."""
    numbers = [*arguments[:-1], *coordinates(np.asarray(arguments[-1]))]
    return f"{profile.name}({', '.join(f'{number:.6g}' for number in numbers)})"
