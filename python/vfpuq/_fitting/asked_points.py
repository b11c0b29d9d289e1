"""The points that a study has asked for, and which of them a user means after a trip through text.

Rounding defeats a plain hash. So the points are kept in order of their projection on one random
direction, which rounding moves by a known bound, and only those within that bound are compared.
"""

from __future__ import annotations

import bisect
from collections.abc import Container, Iterable

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import with_room
from vfpuq._fitting.greedy import Key
from vfpuq._models.failures import describe

DIGITS = 1e-11  # the relative change that 12 digits can make, twice over
_DECIMALS = 1e-12  # the absolute change that 12 decimals can make, twice over
_SAME_NODE = 1e-9  # of an input's spread: points closer than this have as good as the same output


class AskedPoints:
    def __init__(self, centre: Array, spread: Array) -> None:
        self._spread = spread
        # Rounding to 12 decimals is allowed for only where it leaves the input three digits.
        self._decimals = _SAME_NODE * spread + np.where(spread > 1000 * _DECIMALS, _DECIMALS, 0.0)
        # Each input is measured in its own rounding, so that none blurs the others.
        self._unit = np.maximum(DIGITS * np.abs(centre) + self._decimals, np.finfo(float).tiny)
        self._direction = np.random.default_rng(0).uniform(1, 2, len(centre))
        self._keys: list[Key] = []
        self._rows: dict[Key, int] = {}
        self._table = np.zeros((0, len(centre)))
        self._projections: list[float] = []  # in increasing order
        self._order: list[int] = []  # the row of each

    def __getitem__(self, keys: Iterable[Key]) -> Array:
        return self._table[[self._rows[key] for key in keys]]

    def add(self, keys: list[Key], points: Array) -> None:
        start, end = len(self._keys), len(self._keys) + len(keys)
        self._keys += keys
        self._rows.update(zip(keys, range(start, end), strict=True))
        self._table = with_room(self._table, end)
        self._table[start:end] = points
        projections = self._project(points)
        if not start:
            order = np.argsort(projections)
            self._projections, self._order = projections[order].tolist(), order.tolist()
            return
        for row, projection in enumerate(projections.tolist(), start):
            place = bisect.bisect(self._projections, projection)
            self._projections.insert(place, projection)
            self._order.insert(place, row)

    def recognise(self, points: Array, told: Container[Key]) -> list[Key]:
        """The key of each point."""
        found: list[Key] = []
        taken: set[Key] = set()
        for row, point in enumerate(points):
            rows = self._matches(point, f"points[{row}]")
            keys = [self._keys[i] for i in rows]
            gaps = np.abs(self._table[rows] - point).max(axis=1)
            # Prefer a point that still waits for its value, and then the nearest.
            ranks = [(key in told or key in taken, gaps[i], i) for i, key in enumerate(keys)]
            found.append(keys[min(ranks)[2]])
            taken.add(found[-1])
        return found

    def _matches(self, point: Array, name: str) -> Ints:
        """The rows that a point may stand for: at least one, and all with the same output."""
        digits = DIGITS * np.abs(point)
        middle, reach = self._project(np.array([point, 2 * (digits + self._decimals)])).tolist()
        first = bisect.bisect_left(self._projections, middle - reach)
        last = bisect.bisect_right(self._projections, middle + reach)
        rows = np.array(sorted(self._order[first:last]), dtype=np.int64)
        gaps = np.abs(self._table[rows] - point)
        near = (gaps <= digits).all(axis=1)
        if not near.any():
            near = (gaps <= digits + self._decimals).all(axis=1)
        if not near.any():
            raise ValueError(
                f"{name}, {describe(point)}, was never asked for; tell the points that ask "
                "returned, with at least 12 significant digits"
            )
        # Nodes that crowd next to a bound may stand in for each other; others may not.
        if np.any(np.ptp(self._table[rows[near]], axis=0) > _SAME_NODE * self._spread):
            near &= ~gaps.any(axis=1)
        if not near.any():
            raise ValueError(
                f"{name}, {describe(point)}, could be any of several points that were asked for; "
                "tell it with 17 significant digits"
            )
        return rows[near]

    def _project(self, points: Array) -> Array:
        with np.errstate(over="ignore", invalid="ignore"):  # at a point far from any asked for
            return (points / self._unit) @ self._direction
