"""Watches the transient parts of a field over a run, closely enough to see short pulses."""

from __future__ import annotations

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream
from vfpuq._kinetic.field.domain import Places, coordinates
from vfpuq._kinetic.field.fourier import EPS
from vfpuq._kinetic.field.parts import Parts
from vfpuq._kinetic.field.profile import Profile, tabulate

SHORTEST_PULSE = 1e-4  # share of the run that a full scan cannot step over
_TIMES = 2**14  # of a full scan
_FEWEST_TIMES = 2**7
# The points in x are as many as this many for all parts together, within these bounds.
_ALL_PLACES, _FEWEST_PLACES, _MOST_PLACES = 512, 12, 128
_SAME = 1e-12  # the relative difference that rounding may make between array and scalar arithmetic
ROUNDING = 256 * EPS  # of a signal's values, relative to the largest
_SPARSE = 61  # a part's precision is read from every so many times
_MANY_VALUES = 32  # distinct ones; a switch between a few is exact in any precision
_MOST_CALLS = 400_000  # of functions that take one time at once; a few seconds' worth


class Transient:
    """One transient profile. It is called with many times at once if that is seen to work."""

    def __init__(self, row: int, profile: Profile, end: float, x: Places) -> None:
        self.row = row
        self._profile = profile
        self.calls_per_time = 0
        t = _times(end, _TIMES)
        values = self._together(t, x)
        if values is not None:
            # A function that mixes up its times shows it at some of these.
            sizes = np.abs(values[:, 0])
            picks = [0, len(t) // 3, len(t) - 1, int(sizes.argmax()), int(sizes.argmin())]
            singly = self._singly(t[picks], x)
            if np.allclose(values[picks], singly, rtol=0, atol=_SAME * np.abs(singly).max()):
                return
        self.calls_per_time = 1 if self._together(t[0], x) is not None else _FEWEST_PLACES

    def __call__(self, t: Array, x: Places) -> Places:
        """Shape (len(t), len(x)); it may be a broadcast view."""
        values = None if self.calls_per_time else self._together(t, x)
        return self._singly(t, x) if values is None else values

    def _singly(self, t: Array, x: Places) -> Places:
        return np.concatenate([tabulate([self._profile], x, time) for time in t.tolist()])

    def _together(self, t: Array, x: Places) -> Places | None:
        """The values from one call, or None if it fails in any way."""
        times = t[:, None].copy() if t.ndim else float(t)
        try:
            with np.errstate(all="ignore"):
                values = np.asarray(self._profile.function(times, x.copy()))
            # Without a row per time, it may have reduced over the times.
            each_time = not t.ndim or values.shape[:-1] == t.shape
            if (
                each_time
                and values.dtype.kind in "biuf" + x.dtype.kind
                and np.isfinite(values).all()
            ):
                return np.broadcast_to(values.astype(x.dtype, copy=False), (t.size, len(x)))
        except Exception:  # the plain calls will report what is wrong, if anything is
            pass
        return None


class Scan:
    """A sum of the transient parts with random weights, at a few places and many times.

    `gap` is the share of the run between two of those times, and `noise` the rounding in the sum.
    """

    def __init__(self, parts: Parts, end: float) -> None:
        self.end = end
        rows, x = enumerate(parts.transients), parts.domain.scattered(_FEWEST_PLACES // 4)
        self.parts = [Transient(row, profile, end, x) for row, profile in rows if profile]
        places = min(max(_ALL_PLACES // len(self.parts), _FEWEST_PLACES), _MOST_PLACES)
        if any(part.calls_per_time > 1 for part in self.parts):  # each place is a call
            places = _FEWEST_PLACES
        self._x = parts.domain.scattered(places)
        scales = parts.scales()[[part.row for part in self.parts]]
        self._weights = scales * Stream.PROBE.rng(number=3).uniform(1, 2, len(scales))
        self._weights[1::2] *= -1  # so that many small modes add up as they do in a sample
        self.calls_per_time = sum(part.calls_per_time for part in self.parts)
        count = max(_FEWEST_TIMES, min(_TIMES, _MOST_CALLS // max(self.calls_per_time, 1)))
        self.gap = 1 / count
        self.times = _times(end, count)
        self.values = self.signal(self.times)
        steady = np.abs(parts.steady(self._x)).max(axis=1) @ parts.scales()
        single = [_single_rounding(part(self.times[::_SPARSE], self._x[:2])) for part in self.parts]
        self.noise = float(ROUNDING * steady + np.abs(self._weights) @ single)
        self.level = float(np.abs(self.values).max(axis=1).mean())

    def signal(self, t: Array) -> Array:
        """The weighted sum at these times, with a row for each and a column per place."""
        total = np.zeros((len(t), 1))  # one column serves while no part depends on x
        for weight, part in zip(self._weights, self.parts, strict=True):
            values = part(t, self._x)
            total = total + weight * (values if values.strides[1] else values[:, :1])
        return total

    def settles_at(self, accuracy: float) -> float:
        """The time from which the signal stays this close to its last value, for its size."""
        gaps = np.abs(self.values - self.values[-1]).max(axis=1)
        return float(self.times[gaps > accuracy * gaps.max()].max(initial=0))

    def missed_by(self, t: Array) -> float:
        """The share of the signal that straight lines through it at these times get wrong."""
        t = np.unique(t)
        seen = np.transpose([np.interp(self.times, t, column) for column in self.signal(t).T])
        return float(np.abs(seen - self.values).max(axis=1).mean()) / (self.level or 1.0)


def _single_rounding(values: Places) -> float:
    """The rounding in values that were computed in single precision, or else 0."""
    numbers = np.array(coordinates(values))
    with np.errstate(over="ignore"):
        single = (numbers == numbers.astype(np.float32)).all()
    if not single or len(np.unique(numbers)) < _MANY_VALUES:
        return 0.0
    return float(4 * np.finfo(np.float32).eps * np.abs(numbers).max())


def _times(end: float, count: int) -> Array:
    return (np.arange(count) + 0.5) * (end / count)
