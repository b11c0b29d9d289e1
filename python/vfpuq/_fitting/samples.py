"""Solves at scrambled Sobol points, which check an interpolant and feed a regression."""

from __future__ import annotations

from typing import TypeGuard

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream
from vfpuq._common.memory import fits_in_memory
from vfpuq._inputs.inputs import Inputs

# Keys count down from here; files mark a node by -1, and a check point by its number.
_FIRST_KEY = -2
_FEWEST = 64  # points that are generated at once
_HALF_CELL = 2.0**-31  # moves a Sobol point off the edge of its cell, and so off 0


def is_sample(key: object) -> TypeGuard[int]:
    return isinstance(key, int) and key <= _FIRST_KEY


class Samples:
    def __init__(self, inputs: Inputs, seed: int) -> None:
        self._inputs, self._seed = inputs, seed
        self._points = np.empty((0, inputs.dim))
        self._asked: set[int] = set()
        self._next = _FIRST_KEY
        self._values: dict[int, Array] = {}  # by key, in the order told
        self.pending = 0
        self.failed = 0

    def __len__(self) -> int:
        """The number of outputs."""
        return len(self._values)

    @property
    def asked(self) -> int:
        return len(self._asked)

    def peek(self) -> int:
        """The first key that has not been asked for."""
        while self._next in self._asked:
            self._next -= 1
        return self._next

    def reserve(self, key: int) -> None:
        self._asked.add(key)
        self.pending += 1

    def tell(self, key: int, value: Array | None) -> None:
        """Take the output at a reserved point, or None if its solve failed."""
        self.pending -= 1
        if value is None:
            self.failed += 1
        else:
            self._values[key] = value

    def point(self, key: int) -> Array:
        number = _FIRST_KEY - key
        if number >= len(self._points):
            self._points = self._generate(max(_FEWEST, 2 ** number.bit_length()))
        return self._points[number]

    def solved(self) -> tuple[Array, Array]:
        """The points and their outputs."""
        points = [self.point(key) for key in self._values]
        return np.array(points), np.array([*self._values.values()])

    def _generate(self, count: int) -> Array:
        from scipy.stats import qmc  # slow to import

        dim, rng = len(self._inputs.varying), Stream.SOBOL.rng(self._seed)
        fits_in_memory(f"{count} random points", 3 * count * dim, "lower max_solves")
        leading = min(dim, qmc.Sobol.MAXDIM)  # any further inputs are plainly random
        levels = qmc.Sobol(leading, seed=rng).random(count) + _HALF_CELL
        others = Stream.SOBOL.rng(self._seed, 1).random((count, dim - leading))
        return self._inputs.quantiles(np.hstack([levels, others]))
