"""Sobol indices from orthonormal coefficients.

A term's share of the variance is c_nu^2 / variance. An index is the sum of the shares of the terms
that hold only a group's inputs (first), any of them (total), or inputs of exactly two groups and no
others (second). By default each input is a group of its own.
"""

from __future__ import annotations

import functools
import numbers
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from vfpuq._common.arguments import Array, shown
from vfpuq._common.arrays import column_blocks, total_norm
from vfpuq._common.memory import fits_in_memory
from vfpuq._polynomials.indices import MultiIndex

Groups = Mapping[str, Iterable[str | int] | str | int]


class _Pair(NamedTuple):
    first: Array
    total: Array


class Sobol(_Pair):
    """Shares of the variance, with one row per input or group. It unpacks as `first, total`.

    Attributes
    ----------
    first : ndarray
        The share that comes from the input alone.
    total : ndarray
        The share that comes from the input and all its interactions with others.
    """

    _second: Callable[[], Array]

    @functools.cached_property
    def second(self) -> Array:
        """The share of each pair's interaction, shape (dim, dim, *shape); 0 on the diagonal."""
        return self._second()


@dataclass(frozen=True, eq=False)
class Shares:
    """The terms' shares of the variance, which are only ever held for a block of outputs."""

    indices: Sequence[MultiIndex]
    coefficients: Array  # (terms, outputs)
    std: Array  # (outputs,), and 0 for an output that counts as constant
    shape: tuple[int, ...] | None  # of an output, or None to aggregate over the outputs

    def sums(self, pairs: list[tuple[int, int]], count: int) -> Array:
        """`count` sums of shares, where a pair (sum, term) says that the sum holds the term."""
        targets, rows = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
        width = 1 if self.shape is None else len(self.std)
        fits_in_memory(f"{count} Sobol indices", count * width, "pass groups, or aggregate=True")
        result = np.zeros((count, width))
        scale = np.where(self.std > 0, self.std if self.shape is not None else self._whole, np.inf)
        for block in column_blocks(max(len(rows), len(self.indices)), len(self.std)):
            shares = self.coefficients[:, block] / scale[block]
            shares *= shares
            if self.shape is None:
                np.add.at(result[:, 0], targets, shares.sum(axis=1)[rows])
            else:
                np.add.at(result[:, block], targets, shares[rows])
        return result.reshape(count, *(self.shape or ()))

    @property
    def _whole(self) -> float:
        return total_norm(self.std)


def sobol_indices(shares: Shares, names: Sequence[str], groups: Groups | None) -> Sobol:
    members = [[j] for j in range(len(names))] if groups is None else _members(groups, names)
    groups_of: list[list[int]] = [[] for _ in names]
    for group, dims in enumerate(members):
        for j in dims:
            groups_of[j].append(group)
    count, pairs = len(members), []
    for row, index in enumerate(shares.indices):
        for group, held in Counter(g for j, _ in index for g in groups_of[j]).items():
            pairs.append((count + group, row))
            if held == len(index):
                pairs.append((group, row))
    result = Sobol(*np.split(shares.sums(pairs, 2 * count), 2))
    vars(result)["_second"] = functools.partial(_second, shares, names, groups_of, count)
    return result


def _second(shares: Shares, names: Sequence[str], groups_of: list[list[int]], count: int) -> Array:
    if shared := [name for name, own in zip(names, groups_of, strict=True) if len(own) > 1]:
        raise ValueError(
            f"second needs groups that do not overlap, but {shared[0]!r} is in several; keep each "
            "input in one group"
        )
    pairs = []
    for row, index in enumerate(shares.indices):
        held = {group for j, _ in index for group in groups_of[j]}
        if len(held) == 2 and all(groups_of[j] for j, _ in index):
            one, other = held
            pairs += [(one * count + other, row), (other * count + one, row)]
    sums = shares.sums(pairs, count * count)
    return sums.reshape(count, count, *sums.shape[1:])


def _members(groups: Any, names: Sequence[str]) -> list[list[int]]:
    """The positions of each group's inputs."""
    if not isinstance(groups, Mapping) or not groups:
        raise TypeError(
            f"groups must be a dict with at least one group, got {shown(groups)}; pass one such as "
            f"{{'name': [{names[0]!r}]}}"
        )
    position = {name: j for j, name in enumerate(names)}

    def find(group: object, key: Any) -> int:
        if isinstance(key, str) and key in position:
            return position[key]
        whole = isinstance(key, numbers.Integral) and not isinstance(key, bool)
        if whole and 0 <= int(key) < len(names):
            return int(key)
        raise ValueError(
            f"groups[{group!r}] holds {shown(key)}, which is no input; use the names "
            f"{shown(list(names))}, or positions from 0 to {len(names) - 1}"
        )

    members = []
    for group, keys in groups.items():
        listed = keys if isinstance(keys, Iterable) and not isinstance(keys, str) else [keys]
        members.append(sorted({find(group, key) for key in listed}))
        if not members[-1]:
            raise ValueError(f"groups[{group!r}] is empty; list at least one input in it")
    return members
