"""The random points at which a fit is checked, and its errors there.

Error often gathers in a corner or a tail, which a few dozen plain draws miss. The latest terms are
large in the same places and cost no solve, so two draws in three follow their square, from a fresh
pool of points. Weights keep the mean square unbiased.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream, norms
from vfpuq._fitting.evidence import Evidence
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._polynomials.basis import ProductBasis

# Saved files name a point by its number, so a resumed check needs these to stay as they are.
_BLOCK = 256  # points from one random stream
_POOL = 64  # blocks for one check: enough to hold a corner with a probability of 1e-4
_DRAWS = 1024  # from the pool; they repeat, and a check needs up to 64 distinct points
_SKETCH = 8  # random combinations that stand in for a larger output


class Draw(NamedTuple):
    number: int
    weight: float


class CheckPoints:
    def __init__(self, interpolant: Interpolant, seed: int) -> None:
        self._interpolant = interpolant
        self._seed = seed
        self._points: dict[int, Array] = {}
        self._rows: dict[int, int] = {}  # of the solved points in the two arrays below, by number
        self._outputs = np.zeros(0)
        self._errors = np.zeros((0, 0))  # the model minus the first `_terms` terms
        self._terms = 0

    def __len__(self) -> int:
        """The number of solved points."""
        return len(self._rows)

    def __contains__(self, number: int) -> bool:
        return number in self._rows

    def point(self, number: int) -> Array:
        if number not in self._points:
            self._points[number] = self._block(number // _BLOCK)[number % _BLOCK].copy()
        return self._points[number]

    def plan(self, check: int) -> list[Draw]:
        """Independent draws for check number `check`. A point may come up more than once."""
        rng = Stream.DRAW.rng(self._seed, check)
        blocks = range(check * _POOL, (check + 1) * _POOL)
        sizes = self._latest_terms(blocks, rng)
        chances = np.full(sizes.shape[1], 1 / sizes.shape[1])
        for size, total in zip(sizes, norms(sizes), strict=True):
            if 0 < total < np.inf:
                chances += (size / total) ** 2
        chances /= chances.sum()
        drawn = rng.choice(len(chances), _DRAWS, p=chances).tolist()
        return [Draw(blocks[0] * _BLOCK + i, 1 / (len(chances) * chances[i])) for i in drawn]

    def add(self, values: dict[int, Array]) -> None:
        """Take the model's outputs at some points, by number."""
        self.catch_up()
        outputs = np.array(list(values.values()))
        errors = outputs.reshape(len(values), -1) - self._terms_from(0, list(values))
        self._errors = np.concatenate([self._errors, errors]) if self._rows else errors
        self._outputs = np.concatenate([self._outputs, outputs]) if self._rows else outputs
        self._rows.update({number: len(self) + row for row, number in enumerate(values)})

    def catch_up(self) -> None:
        """Subtract the new terms from the errors for good, so that each is evaluated only once."""
        self._errors, self._terms = self._current_errors(), len(self._interpolant)

    def evidence(self, draws: list[Draw]) -> Evidence:
        rows = [self._rows[draw.number] for draw in draws]
        errors = self._current_errors()[rows].reshape(len(rows), *self._interpolant.shape)
        return Evidence(self._outputs[rows], errors, np.array([draw.weight for draw in draws]))

    def _current_errors(self) -> Array:
        if not self._rows or self._terms == len(self._interpolant):
            return self._errors
        return self._errors - self._terms_from(self._terms, list(self._rows))

    def _terms_from(self, first: int, numbers: list[int]) -> Array:
        """The sum of the terms from row `first` on, at each of these points."""
        interpolant = self._interpolant
        indices = interpolant.terms.indices[first:]
        basis = ProductBasis(interpolant.inputs, indices, orthonormal=False)
        values = basis(np.array([self.point(number) for number in numbers]))
        return values.T @ interpolant.surpluses[first : len(interpolant)]

    def _block(self, block: int) -> Array:
        return self._interpolant.inputs.sample(Stream.CHECK.rng(self._seed, block), _BLOCK)

    def _latest_terms(self, blocks: range, rng: np.random.Generator) -> Array:
        """The norms of the last three quarters of the terms, and of the last quarter, at the pool.

        The long sum has had time to localise, and the short one has the degree of the error.
        """
        interpolant = self._interpolant
        first = max(1, len(interpolant) // 4)
        indices = interpolant.terms.indices[first:]
        long = interpolant.surpluses[first : len(interpolant)] * interpolant.norm.factors()
        if long.shape[1] > _SKETCH:
            long = long @ rng.standard_normal((long.shape[1], _SKETCH))
        short = long.copy()
        short[: len(long) * 2 // 3] = 0
        # The basis is quickest to evaluate in order of the number of inputs.
        rows = sorted(range(len(indices)), key=lambda row: len(indices[row]))
        basis = ProductBasis(interpolant.inputs, [indices[row] for row in rows], orthonormal=False)
        both = np.hstack([long, short])[rows]
        sums = np.concatenate([basis(self._block(block)).T @ both for block in blocks])
        return np.array([norms(half) for half in np.hsplit(sums, 2)])
