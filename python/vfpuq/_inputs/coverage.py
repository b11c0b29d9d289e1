"""Whether given points plainly fail to follow the inputs' distribution.

A flaw counts only if it is large, and random points would hardly ever show it.
"""

from __future__ import annotations

import math

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream
from vfpuq._inputs.inputs import Inputs

_DRAWS = 2**14  # stand in for each distribution function, to within 1%
_WIDE_GAP = 0.2  # of an input's probability; a grid of seven levels passes
_STRONG_CORRELATION = 0.7  # one input then explains half the variance of another
_FALSE_ALARM = 1e-4  # the chance that random points are taken for a flaw
_MOST_CORRELATED = 2000  # inputs whose pairs are compared, in 32 MB


def coverage_flaw(inputs: Inputs, points: Array) -> str | None:
    """What the points leave out, as a clause of a message."""
    if len(points) < 3:
        return None
    inputs, points = inputs.without_constants, points[:, inputs.varying]
    rng = Stream.PROBE.rng()
    draws = {m: np.sort(m.sample(rng, (_DRAWS,))) for m in dict.fromkeys(inputs.marginals)}
    pairs = zip(inputs.marginals, points.T, strict=True)
    levels = np.array([draws[marginal].searchsorted(x) for marginal, x in pairs]) / _DRAWS
    return _gap(inputs, points, levels) or _correlation(inputs, levels[:_MOST_CORRELATED])


def _gap(inputs: Inputs, points: Array, levels: Array) -> str | None:
    """The most probability of one input that lies between two points, or beyond them all."""
    n, ordered = len(points), np.sort(levels, axis=1)
    gaps = np.diff(ordered, axis=1, append=ordered[:, :1] + 1)
    j, k = (int(i) for i in np.unravel_index(gaps.argmax(), gaps.shape))
    # Each of the n + 1 spacings of random points exceeds p with the chance (1 - p)^n.
    chance = 2 * n * inputs.dim * (1 - gaps[j, k]) ** (n - 1)
    if gaps[j, k] < _WIDE_GAP or chance > _FALSE_ALARM:
        return None
    name, x = f"input {inputs.names[j]!r}", np.sort(points[:, j])
    if x[0] == x[-1]:
        return f"{name} never varies from {x[0]:.6g}"
    if k == n - 1:
        where = f"only runs from {x[0]:.6g} to {x[-1]:.6g}"
    else:
        where = f"has no value between {x[k]:.6g} and {x[k + 1]:.6g}"
    return f"{name} {where}, which leaves out {gaps[j, k]:.0%} of its probability"


def _correlation(inputs: Inputs, levels: Array) -> str | None:
    dim, n = levels.shape
    if dim == 1 or not np.ptp(levels, axis=1).all():
        return None
    matrix = np.triu(np.corrcoef(levels), 1)
    i, j = (int(i) for i in np.unravel_index(np.abs(matrix).argmax(), matrix.shape))
    # For independent inputs, a correlation beyond r has a chance of about (1 - r^2)^(n / 2 - 1).
    chance = math.comb(dim, 2) * (1 - matrix[i, j] ** 2) ** (n / 2 - 1)
    if abs(matrix[i, j]) < _STRONG_CORRELATION or chance > _FALSE_ALARM:
        return None
    return (
        f"the independent inputs {inputs.names[i]!r} and {inputs.names[j]!r} have a correlation "
        f"of {matrix[i, j]:.2f}"
    )
