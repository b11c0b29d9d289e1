"""Growing and read-only arrays, norms that cannot overflow, and random streams."""

from __future__ import annotations

import enum
from collections.abc import Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from vfpuq._common.arguments import Array

_A = TypeVar("_A", bound=NDArray[Any])

_TINY, _HUGE = 1e-140, 1e140  # between these, the squares in a norm neither underflow nor overflow
_BLOCK_DOUBLES = 2**17  # 1 MiB, which stays in the cache


def with_room(array: _A, rows: int, fill: float = 0) -> _A:
    """`array`, or a longer copy padded with `fill`, with at least `rows` rows."""
    if rows <= len(array):
        return array
    longer = np.zeros((max(rows, 2 * len(array), 16), *array.shape[1:]), array.dtype)
    longer[: len(array)] = array
    if fill:
        longer[len(array) :] = fill
    return longer  # type: ignore[return-value]


def frozen(array: _A) -> _A:
    """`array` itself, made read-only so that it can be shared."""
    array.flags.writeable = False
    return array


def column_blocks(rows: int, columns: int) -> Iterator[slice]:
    """Slices of a table's columns, so that work on each needs only small temporary arrays."""
    step = max(1, _BLOCK_DOUBLES // rows)
    return (slice(first, first + step) for first in range(0, columns, step))


def norms(values: Array) -> Array:
    """The Euclidean norm of each entry along the first axis, at any scale."""
    rows = values.reshape(len(values), -1) if len(values) else values.reshape(0, 1)
    result = np.sqrt(np.einsum("ij,ij->i", rows, rows))
    if len(rows) and not _TINY < result.min() <= result.max() < _HUGE:
        unsafe = ~((result > _TINY) & (result < _HUGE))
        result[unsafe] = np.hypot.reduce(rows[unsafe], axis=1, initial=0.0)
    return result


def total_norm(values: Array) -> float:
    """The Euclidean norm of the whole array, at any scale."""
    return float(norms(np.reshape(values, (1, -1)))[0])


def rms(values: Array) -> float:
    return float(total_norm(values) / np.sqrt(np.size(values)))


def norm_share(part: Array, whole: Array) -> float:
    """|part| / |whole|, or zero if the whole is."""
    total = total_norm(whole)
    return total_norm(part) / total if total else 0.0


class Stream(enum.IntEnum):
    """Uses of a seed that must not share their numbers. Checkpoints depend on these values."""

    SELECTION = 1
    CHECK = 2
    VALIDATION = 3
    QUANTILE = 4
    PROBE = 5
    DRAW = 6
    SOBOL = 7

    def rng(self, seed: int = 0, number: int = 0) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(int(self), number)))
