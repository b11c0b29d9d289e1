"""Checksums of a loaded module's code and constants, which are the same in every process."""

from __future__ import annotations

import functools
import zlib
from types import CodeType, FunctionType, SimpleNamespace
from typing import Any

import numpy as np

_DEPTH = 8  # of nested objects that are looked into
_MOST_ITEMS = 1000  # of one container; a constant that is typed by hand has fewer
_PLAIN = (bool, int, float, complex, str, bytes, type(None), np.number)


def fingerprints(namespace: dict[str, Any]) -> dict[str, int]:
    """One for each global. Objects of other modules' classes all count as alike."""
    home = namespace.get("__name__")

    def summary(value: Any, within: tuple[int, ...]) -> int:
        kind = type(value)
        if issubclass(kind, _PLAIN):
            return zlib.crc32((hex(value) if kind is int else ascii(value)).encode())
        if kind is np.ndarray and not value.dtype.hasobject:
            return zlib.crc32(value.tobytes())
        if id(value) in within or len(within) == _DEPTH:
            return 0
        if id(value) not in done:
            parts = [summary(part, (*within, id(value))) for part in _parts(value, home)]
            ordered = sorted(parts) if kind in (set, frozenset) else parts
            done[id(value)] = value, zlib.crc32(repr(ordered).encode())
        return done[id(value)][1]

    done: dict[int, tuple[Any, int]] = {}  # holds each value, so that its id is not used again
    return {name: summary(value, ()) for name, value in _public(namespace).items()}


def _public(namespace: Any) -> dict[str, Any]:
    """Without Python's own entries, such as paths and caches, but with special methods."""
    return {
        name: value
        for name, value in dict(namespace).items()
        if not str(name).startswith("__") or type(value) is FunctionType
    }


def _parts(value: Any, home: str | None) -> list[Any]:
    kind = type(value)
    if issubclass(kind, tuple | list | set | frozenset):
        return list(value) if len(value) <= _MOST_ITEMS else []
    if kind is dict:
        return [set(value), *value.values()] if len(value) <= _MOST_ITEMS else []
    if kind is CodeType:
        return [value.co_code, value.co_consts, value.co_names]
    if kind is FunctionType:
        own = [value.__code__, value.__defaults__, value.__kwdefaults__]
        return [*own, vars(value).get("__wrapped__")] if value.__module__ == home else []
    if kind is functools.partial:
        return [value.func, value.args, value.keywords]
    if kind in (staticmethod, classmethod, property):
        return [value.fget if kind is property else value.__func__]
    owner = value if issubclass(kind, type) else kind
    if kind is SimpleNamespace or getattr(owner, "__module__", None) == home:
        return [_public(getattr(value, "__dict__", {}))]
    return []
