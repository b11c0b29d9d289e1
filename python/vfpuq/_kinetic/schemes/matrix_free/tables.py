"""The field and the start as the matrix-free solver takes them, for any nx.

Here a function is an array of the c_m in sum_m c_m exp(2 pi i m x / length), for m >= 0. A table
has a column for the mean and for each mode, and is sparse, since many fields are Fourier modes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream, norms
from vfpuq._common.memory import fits_in_memory
from vfpuq._kinetic import start
from vfpuq._kinetic.field import panels
from vfpuq._kinetic.field.profile import Complex, rounding, scattered
from vfpuq._kinetic.field.scan import SHORTEST_PULSE, Scan, Transient
from vfpuq._kinetic.schemes.diagnosis import WARN_AT, Caution
from vfpuq._kinetic.settings import Settings

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_PANEL_SHARE = 0.02  # of the tolerance, for the series in time
_FEWEST_POINTS = 256  # in x, at which a transient part is sampled
_ROUNDING_MARGIN = 64  # a value sums the rounding of many terms of a series
_CORNERS = 64  # from which the probes are picked
_PROBED_WAVES = 256  # wavenumbers of each that are looked at
_DRAWS = 256  # of each input
_EXTREME = 3  # the rank among them of a probe's inputs: 0.97 of a uniform range, or 2.2 sigma


class FieldTables:
    """`steady` has a row per wavenumber, and `transient` one per wavenumber, panel and term."""

    def __init__(self, settings: Settings, top: int) -> None:
        self._settings = settings
        self.steady = _table(_halved(c[: top + 1]) for c in settings.parts.spectra())
        self.potential = _table(_halved(c[: top + 1]) for c in start.potentials(settings))
        self.breaks, self.scan, self._error = np.empty(0), None, 0.0
        self._size = self._unfinished = 0.0  # of the series in time, and of their last terms
        self.transient = _table([np.zeros(0, complex)] * (settings.field.dim + 1))
        if settings.field.time_dependent:
            self.scan = Scan(settings.parts, settings.ends[-1])
            self.breaks, self._error = panels.cut(self.scan, _PANEL_SHARE * settings.tolerance)
            parts = {part.row: part for part in self.scan.parts}
            rows = (parts.get(row) for row in range(settings.field.dim + 1))
            self.transient = _table(self._series(part, top) for part in rows)
        self.panels = max(len(self.breaks) - 1, 0)
        self._slots = max(self.panels, 1) * panels.TERMS  # per wavenumber
        self.transient_top = (self.transient.shape[0] - 1) // self._slots
        self.top = max(self.steady.shape[0] - 1, self.transient_top)

    def fields(self, affine: Array, top: int) -> Complex:
        """The steady part for each row (1, z), shape (n, top + 1)."""
        return evaluate(self.steady, affine, top + 1)

    def transients(self, affine: Array, top: int) -> Complex:
        """The Chebyshev series in time, shape (n, panels, terms, top + 1)."""
        if not self.panels:
            return np.empty((len(affine), 0, panels.TERMS, top + 1), complex)
        flat = evaluate(self.transient, affine, (top + 1) * self._slots)
        return np.moveaxis(flat.reshape(len(affine), top + 1, self.panels, panels.TERMS), 1, -1)

    def probes(self) -> Array:
        """Two hard cases among points with every input extreme: the largest RMS and peak of E."""
        rng = Stream.PROBE.rng()
        ranked = np.sort(self._settings.parts.inputs.sample(rng, _DRAWS), axis=0)
        low, high = ranked[[_EXTREME, -1 - _EXTREME]]
        raised = rng.random((_CORNERS, len(low))) < 0.5
        affine = with_one(np.where(raised, high, low))
        steady = self.fields(affine, min(self.top, _PROBED_WAVES))
        values = np.fft.irfft(steady, 2 * steady.shape[1], norm="forward")
        rows = self.transient[: _PROBED_WAVES * panels.TERMS]
        moving = norms(np.abs(rows @ affine.T).T) / np.sqrt(max(self.panels, 1))
        first = (norms(values) / np.sqrt(values.shape[1]) + moving).argmax()
        peaks = np.abs(values).max(axis=1) + moving
        peaks[(raised == raised[first]).all(axis=1)] = -1
        return affine[[first, peaks.argmax()], 1:]

    def sketch(self) -> Array:
        """A few numbers that depend on every part of the field."""
        settings = self._settings
        steady = settings.parts.steady(scattered(16, settings.field.length)).ravel()
        if self.scan is None:
            return steady
        return np.append(steady, np.cos(3 * self.scan.times / self.scan.end) @ self.scan.values)

    def cautions(self) -> Iterator[Caution]:
        if self._error > WARN_AT * self._settings.tolerance:
            yield (
                "steps",
                f"the field jumps or varies too often in time: {self.panels} pieces leave a "
                f"relative error of about {self._error:.0e} in it; shorten final_time, smooth the "
                "field, or raise tolerance",
            )
        elif self._unfinished > WARN_AT * self._settings.tolerance * self._size:
            yield (
                "steps",
                "the transient field has a feature that is both brief and narrow in x, and is not "
                "resolved in time; widen it, shorten final_time, or pass enough steps",
            )
        if self.scan and self.scan.gap > SHORTEST_PULSE:
            yield (
                "pulse",
                f"a pulse shorter than {self.scan.gap * self.scan.end:.1e} in time could be "
                "missed, as the transient parts take only one time per call; write them with "
                "NumPy, so that t may be an array",
            )

    def _series(self, part: Transient | None, top: int) -> Complex:
        """One column of `transient`."""
        if part is None:
            return np.zeros(0, complex)
        times = panels.nodes(self.breaks[:-1], self.breaks[1:])
        length, probes = self._settings.field.length, scattered(4, self._settings.field.length)
        expected, count = part(times.ravel(), probes), _FEWEST_POINTS
        if not expected.strides[1]:  # it does not depend on x
            count = 1
        while True:
            what = f"the field at {times.size} times and {count} points"
            fits_in_memory(what, 6 * times.size * count, "lower nx, or shorten final_time")
            values = part(times.ravel(), self._settings.points(count))
            c = np.fft.rfft(values, norm="forward")[:, : (count + 1) // 2]
            waves = np.exp(np.multiply.outer(np.arange(c.shape[1]), 2j * np.pi / length * probes))
            gap = np.abs(2 * (c @ waves).real - c[:, :1].real - expected).max()
            noise = rounding(np.abs(c).max(axis=0))
            if gap <= _ROUNDING_MARGIN * noise or count >= 4 * top:
                break
            count *= 4
        series = panels.TO_SERIES @ c[:, : top + 1].reshape(*times.shape, -1)
        # The scan watched only some places. What it missed leaves a series that has not ended.
        sizes = np.diff(self.breaks) @ np.abs(series).max(axis=2)
        self._size, self._unfinished = self._size + sizes.max(), self._unfinished + sizes[-2:].max()
        return _without(np.moveaxis(series, -1, 0).ravel(), 4 * noise)


def with_one(points: Array) -> Array:
    """The rows (1, z)."""
    return np.concatenate([np.ones((len(points), 1)), points], axis=1)


def evaluate(table: csr_array, affine: Array, rows: int) -> Complex:
    """The first `rows` rows of a table at each (1, z), padded with zeros."""
    values = (table @ affine.T).T[:, :rows]
    result = np.zeros((len(affine), rows), complex)
    result[:, : values.shape[1]] = values
    return result


def _halved(series: Complex) -> Complex:
    """The c_m of a profile's series, with its rounding errors set to zero."""
    c = np.append(series[0].real, series[1:] / 2)
    return _without(c, 4 * rounding(np.abs(c)))


def _without(c: Complex, noise: float) -> Complex:
    return np.where(np.abs(c) > noise, c, 0)


def _table(columns: Iterable[Complex]) -> csr_array:
    """The sparse table of these columns, down to its last entry that is not zero."""
    from scipy import sparse  # slow to import

    rows, values = [np.zeros(0, np.int64)], [np.zeros(0, complex)]
    for column in columns:
        rows.append(np.flatnonzero(column))
        values.append(column[rows[-1]])
    ends, indices = np.cumsum([len(part) for part in rows]), np.concatenate(rows)
    shape = (indices.max(initial=0) + 1, len(ends) - 1)
    return sparse.csc_array((np.concatenate(values), indices, ends), shape).tocsr()
