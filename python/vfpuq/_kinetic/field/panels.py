"""Cuts a run into panels, on each of which the transient field is a polynomial in time.

Panels are halved until a Chebyshev series fits, and neighbours are then joined while one still
does. So a pulse gets panels of its own, and a jump ends up between two.
"""

from __future__ import annotations

import numpy as np
from numpy.polynomial import chebyshev

from vfpuq._common.arguments import Array
from vfpuq._kinetic.field.fourier import EPS
from vfpuq._kinetic.field.scan import ROUNDING, SHORTEST_PULSE, Scan

TERMS = 16  # enough for about one period of a sine per panel, which is a few steps
_NODES = chebyshev.chebpts2(TERMS)
TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, TERMS - 1))  # from values at the nodes
_MOST_PANELS = 2**13  # each costs every solve a step
_MOST_CALLS = 200_000  # of the user's functions, per level of halving; a second or two


def nodes(begin: Array, end: Array) -> Array:
    """The times at which panels are sampled. They stop just short of a jump at either end."""
    inset = np.minimum(4 * EPS * end, (end - begin) / 4)[:, None]
    half = (end - begin)[:, None] / 2
    return begin[:, None] + half + (half - inset) * _NODES


def cut(scan: Scan, accuracy: float) -> tuple[Array, float]:
    """The ends of the panels from 0 on, and the mean relative error of those that do not fit."""
    calls = len(scan.parts) + TERMS * scan.calls_per_time
    most = min(_MOST_PANELS, max(8, _MOST_CALLS // calls))
    begin, end = np.zeros(1), np.array([scan.end])
    breaks, left_over = [0.0], 0.0
    while len(begin):
        errors = _excess(scan, begin, end, accuracy)
        split = errors > 0
        if len(breaks) + len(begin) + split.sum() > most:
            left_over = float(errors @ (end - begin)) / scan.end / (scan.level or 1.0)
            split[:] = False
        breaks += end[~split].tolist()
        middle = (begin + end)[split] / 2
        begin, end = np.append(begin[split], middle), np.append(middle, end[split])
    ordered = np.sort(breaks)
    return ordered if left_over else _joined(scan, ordered, accuracy), left_over


def _joined(scan: Scan, breaks: Array, accuracy: float) -> Array:
    """Drops every break that the series does not need, trying every other one at a time."""
    needed = np.zeros(len(breaks), dtype=bool)
    needed[[0, -1]] = True
    while not needed.all():
        open_ = np.flatnonzero(~needed)
        tried = open_[(open_ % 2 == open_[0] % 2)]
        fits = _excess(scan, breaks[tried - 1], breaks[tried + 1], accuracy) == 0
        needed[tried[~fits]] = True
        breaks, needed = np.delete(breaks, tried[fits]), np.delete(needed, tried[fits])
    return breaks


def _excess(scan: Scan, begin: Array, end: Array, accuracy: float) -> Array:
    """The error of the series on each panel, or 0 where it is small enough."""
    values = scan.signal(nodes(begin, end).ravel()).reshape(len(begin), TERMS, -1)
    series = TO_SERIES @ values
    # A narrow panel, around a jump or a kink, is held only to the integral of its error.
    width = (end - begin) / scan.end
    allowed = accuracy * scan.level * np.maximum(1, SHORTEST_PULSE / width)
    allowed = np.maximum(allowed, ROUNDING * np.abs(values).max(axis=(1, 2)) + scan.noise)
    allowed[width < ROUNDING] = np.inf
    errors = np.abs(series[:, -2:]).max(axis=(1, 2))
    first, last = scan.times.searchsorted(begin, "right"), scan.times.searchsorted(end)
    for p in np.flatnonzero((errors <= allowed) & (last > first)):  # a pulse between the nodes
        inside = slice(first[p], last[p])
        u = 2 * (scan.times[inside] - begin[p]) / (end[p] - begin[p]) - 1
        gaps = chebyshev.chebvander(u, TERMS - 1) @ series[p] - scan.values[inside]
        errors[p] = np.abs(gaps).max()
    return np.where(errors > allowed, errors, 0.0)
