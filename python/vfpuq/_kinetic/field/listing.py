"""Arguments that hold one item per mode, and the mistakes that are often made in them."""

from __future__ import annotations

import inspect
from collections.abc import Mapping, Set
from itertools import pairwise
from typing import Any

import numpy as np

from vfpuq._common.arguments import shown
from vfpuq._common.errors import warn


def listed(name: str, entries: Any) -> list[Any]:
    """The entries of an argument that holds one item per mode."""
    if isinstance(entries, str | bytes | Mapping | Set) or not np.iterable(entries):
        raise TypeError(
            f"{name} must be a list with one entry per mode, got {shown(entries)}; "
            "put a single mode in a list too"
        )
    if isinstance(entries, np.ndarray) and entries.ndim == 1 and entries.dtype != object:
        raise ValueError(
            f"{name} is an array of shape {entries.shape}, which is ambiguous; pass [array] for "
            "one mode on a grid, or list(array) for modes that are constant in x"
        )
    items = list(entries)
    for j, pair in enumerate(pairwise(items)):
        if _late_bound(*pair):
            warn(
                f"{name}[{j}] and {name}[{j + 1}] are the same function, since functions made in "
                "a loop all see its last value; bind the variable, as in `lambda x, j=j: ...`",
                UserWarning,
            )
            break
    return items


def _late_bound(f: object, g: object) -> bool:
    """Whether f and g come from one definition in a loop and share all the variables they read."""
    if f is g or not (inspect.isfunction(f) and inspect.isfunction(g)):
        return False
    if f.__code__ is not g.__code__ or f.__defaults__ or f.__kwdefaults__:
        return False
    cells = list(zip(f.__closure__ or (), g.__closure__ or (), strict=True))
    outer = [f.__globals__[name] for name in f.__code__.co_names if name in f.__globals__]
    reads_variables = bool(cells) or any(np.isscalar(value) for value in outer)
    return reads_variables and all(a is b for a, b in cells)
