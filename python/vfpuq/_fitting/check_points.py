"""Where to check a fit: importance sampling from a fresh pool of random points.

Error often gathers in a corner or a tail, which a few dozen plain draws miss. The latest terms are
large in the same places and cost no solve, so two draws in three follow their square. The
weights keep the mean square unbiased.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream, norms
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import ProductBasis

BLOCK = 256  # points per random stream; saved files name a point by its number
_POOL = 64  # blocks
_DRAWS = 1024
_SKETCH = 8  # random combinations that stand in for a larger output


class Draw(NamedTuple):
    number: int
    weight: float


def random_points(inputs: Inputs, seed: int, block: int) -> Array:
    return inputs.sample(Stream.CHECK.rng(seed, block), BLOCK)


def plan(fit: Interpolant, seed: int, check: int) -> list[Draw]:
    """Independent draws for check number `check`. A point may come up more than once."""
    rng = Stream.DRAW.rng(seed, check)
    terms = len(fit)
    first = max(1, terms // 4)
    surpluses = fit.surpluses[first:terms]
    if surpluses.shape[1] > _SKETCH:
        surpluses = surpluses @ rng.standard_normal((surpluses.shape[1], _SKETCH))
    basis = ProductBasis(fit.inputs, fit.terms.indices[first:], orthonormal=False)
    # A short sum of terms has the error's degree; a long one has had time to localise.
    starts = [0, len(surpluses) * 2 // 3]
    blocks = range(check * _POOL, (check + 1) * _POOL)
    parts = []
    for block in blocks:
        values = basis(random_points(fit.inputs, seed, block))
        parts.append([norms(values[start:].T @ surpluses[start:]) for start in starts])
    sizes = np.concatenate(parts, axis=1)
    chances = np.full(sizes.shape[1], 1 / sizes.shape[1])
    for size, total in zip(sizes, norms(sizes), strict=True):
        if 0 < total < np.inf:
            chances += (size / total) ** 2
    chances /= chances.sum()
    drawn = rng.choice(len(chances), _DRAWS, p=chances).tolist()
    return [Draw(blocks[0] * BLOCK + i, 1 / (len(chances) * chances[i])) for i in drawn]
