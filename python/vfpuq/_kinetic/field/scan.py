"""Watches the transient parts of a field over a run, closely enough to see short pulses."""

from __future__ import annotations

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream
from vfpuq._kinetic.field.parts import Parts
from vfpuq._kinetic.field.profile import Profile, scattered, tabulate

SHORTEST_PULSE = 1e-4  # share of the run that a full scan cannot step over
_TIMES = 2**14  # of a full scan
_FEWEST_TIMES = 2**7
_PLACES = 12  # points in x
_MOST_CALLS = 400_000  # of functions that take one time at once; a few seconds' worth


class Moving:
    """One transient profile. It is called with many times at once if that is seen to work."""

    def __init__(self, row: int, profile: Profile, end: float, x: Array) -> None:
        self.row = row
        self._profile = profile
        # Three unequal times and the largest value expose a function that mixes up its times.
        t = scattered(_FEWEST_TIMES, end)
        values = self._together(t, x)
        self.calls_per_time = 0
        if values is not None:
            picks = [0, 1, 2, int(np.abs(values).max(axis=1).argmax())]
            singly = self._singly(t[picks], x)
            if np.allclose(values[picks], singly, rtol=0, atol=1e-12 * np.abs(singly).max()):
                return
        self.calls_per_time = 1 if self._together(t[0], x) is not None else len(x)

    def __call__(self, t: Array, x: Array) -> Array:
        """Shape (len(t), len(x)); it may be a broadcast view."""
        values = None if self.calls_per_time else self._together(t, x)
        return self._singly(t, x) if values is None else values

    def _singly(self, t: Array, x: Array) -> Array:
        return np.concatenate([tabulate([self._profile], x, time) for time in t.tolist()])

    def _together(self, t: Array, x: Array) -> Array | None:
        """The values from one call, or None if it fails in any way."""
        times = t[:, None].copy() if t.ndim else float(t)
        try:
            with np.errstate(all="ignore"):
                values = np.asarray(self._profile.function(times, x.copy()))
            if values.dtype.kind in "biuf" and np.isfinite(values).all():
                return np.broadcast_to(values.astype(float, copy=False), (t.size, len(x)))
        except Exception:  # the plain calls will report what is wrong, if anything is
            pass
        return None


class Scan:
    """A sum of the transient parts with random weights, at a few places and many times.

    `gap` is the share of the run between two of those times.
    """

    def __init__(self, parts: Parts, end: float) -> None:
        self.end = end
        self._x = scattered(_PLACES, parts.length)
        rows = enumerate(parts.transients)
        self.moving = [Moving(row, profile, end, self._x) for row, profile in rows if profile]
        scales = parts.scales()[[part.row for part in self.moving]]
        self._weights = scales * Stream.PROBE.rng(number=3).uniform(1, 2, len(scales))
        self._weights[1::2] *= -1  # so that many small modes add up as they do in a sample
        self.calls_per_time = sum(part.calls_per_time for part in self.moving)
        count = max(_FEWEST_TIMES, min(_TIMES, _MOST_CALLS // max(self.calls_per_time, 1)))
        self.gap = 1 / count
        self.times = (np.arange(count) + 0.5) * (end / count)
        self.values = self.signal(self.times)
        self.level = float(np.abs(self.values).max(axis=1).mean())

    def signal(self, t: Array) -> Array:
        """The weighted sum at these times, shape (len(t), places)."""
        total, uniform = np.zeros((len(t), _PLACES)), np.zeros(len(t))
        for weight, part in zip(self._weights, self.moving, strict=True):
            values = part(t, self._x)
            if values.strides[1]:
                total += weight * values
            else:
                uniform += weight * values[:, 0]
        return total + uniform[:, None]

    def missed_by(self, t: Array) -> float:
        """The share of the signal that straight lines through it at these times get wrong."""
        t = np.unique(t)
        seen = np.transpose([np.interp(self.times, t, column) for column in self.signal(t).T])
        return float(np.abs(seen - self.values).max(axis=1).mean()) / (self.level or 1.0)
