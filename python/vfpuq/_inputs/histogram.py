"""The bins of a `scipy.stats.rv_histogram`, found from its public functions alone.

SciPy does not publish the bins, and what it keeps privately may be the caller's own arrays, changed
since. So the edges are found by bisection, as the places where the density jumps.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, Ints

_FIRST_CELLS = 1021  # a prime, so that the cells do not keep step with even bins
_CELLS_PER_BIN = 4  # with so many, hardly any cell holds several edges that cancel
_MASS_ROUNDING = 1e-12  # of a difference of the cdf, which is a running sum
_MOST_CELLS = 2**22  # only a cdf that disagrees with its pdf needs more
_SAME_CDF = 1e-9


def bins_of(generator: Any) -> tuple[Array, Array]:
    """The edges and the densities. Neighbouring bins of one height come out as one."""
    lower, upper = map(float, generator.support())
    edges, cells = np.array([lower, upper]), 0
    valid = lower < upper and np.isfinite([upper - lower, generator.pdf(lower)]).all()
    while valid and cells < min(_CELLS_PER_BIN * len(edges), _MOST_CELLS):
        cells = _FIRST_CELLS + 2 * _CELLS_PER_BIN * len(edges)
        quantiles = generator.ppf(np.linspace(0, 1, cells)).clip(lower, upper)
        grid = np.union1d(np.linspace(lower, upper, cells), quantiles)
        edges = np.union1d([lower, upper], _jumps(generator, grid))
    heights = generator.pdf(edges[:-1])
    masses = np.diff(generator.cdf(edges))
    return edges, np.where(np.abs(heights * np.diff(edges) - masses) < _SAME_CDF, heights, np.nan)


def same_histogram(one: Any, other: Any) -> bool:
    """Whether two tables (edges, heights) give one distribution, however their bins are cut."""
    if (one[0][0], one[0][-1]) != (other[0][0], other[0][-1]):
        return False
    points, cdfs = np.union1d(one[0], other[0]), []
    for edges, heights in (one, other):
        sums = np.append(0, np.cumsum(np.diff(edges) * heights))
        cdfs.append(np.interp(points, edges, sums / sums[-1]))
    return bool(np.abs(cdfs[0] - cdfs[1]).max() < _SAME_CDF)


def _jumps(generator: Any, grid: Array) -> Array:
    """Each number at which the density differs from that at the double before it."""
    left, right = _mirrored(grid[:-1].view(np.int64)), _mirrored(grid[1:].view(np.int64))
    right[-1] -= 1  # the density is zero at the upper end itself
    found = []
    while 0 < len(left) < _MOST_CELLS:
        x = _mirrored(np.array([left, right])).view(np.float64)
        pdf, cdf = generator.pdf(x), generator.cdf(x)
        jump, adjacent = pdf[0] != pdf[1], right <= left + 1
        found.append(x[1, jump & adjacent])
        uneven = np.abs(cdf[1] - cdf[0] - pdf[0] * (x[1] - x[0])) > _MASS_ROUNDING
        left, right = (side[(jump | uneven) & ~adjacent] for side in (left, right))
        middle = left // 2 + right // 2 + (left & right & 1)
        left, right = np.append(left, middle), np.append(middle, right)
    return np.concatenate(found)


def _mirrored(bits: Ints) -> Ints:
    """From the bits of doubles to integers in the same order, and back. 64 halvings reach any."""
    return np.where(bits < 0, np.iinfo(np.int64).min - bits, bits)
