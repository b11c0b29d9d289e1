"""The field as the matrix-free solver takes it, for any grid."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream, norms
from vfpuq._common.memory import fits_in_memory
from vfpuq._kinetic import start
from vfpuq._kinetic.field import panels
from vfpuq._kinetic.field.domain import PROBES, Places, coordinates
from vfpuq._kinetic.field.fourier import Complex, Spectrum, Waves
from vfpuq._kinetic.field.scan import SHORTEST_PULSE, Scan, Transient
from vfpuq._kinetic.schemes.diagnosis import WARN_AT, Caution, lost_and_whole
from vfpuq._kinetic.settings import Settings
from vfpuq._kinetic.uncertain import extremes

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_PANEL_SHARE = 0.02  # of the tolerance, for the series in time
_FEWEST_POINTS = {1: 256, 2: 32}  # per axis, by dimension, at which a transient part is sampled
_NOISE = 4  # times a series' rounding; smaller terms are left out
_WITH_STEPS = "shorten final_time, or pass enough steps"
_CORNERS = 64  # from which the probes are picked
_PROBED_WAVES = {1: 256, 2: 32}  # wavenumbers per axis that are looked at in each
_PROBED_TERMS = 4096  # of the transient part


class Table:
    """Series with the leading axes `shape`, for the mean and for each mode.

    It is sparse, since many fields are Fourier modes.
    """

    def __init__(
        self, columns: Iterable[Spectrum | None], shape: tuple[int, ...], dims: int
    ) -> None:
        self._shape, self._width = shape, 0
        empty = np.zeros(0, np.int64)
        entries = [(empty, empty, np.zeros((dims, 0), np.int64), np.zeros(0, complex))]
        for series in columns:
            if series is not None:
                c = series.c.reshape(-1, series.waves.count)
                leads, waves = np.nonzero(c)
                column = np.full(len(leads), self._width)
                entries.append((column, leads, series.waves.numbers[:, waves], c[leads, waves]))
            self._width += 1
        joined = [np.concatenate(part, axis=-1) for part in zip(*entries, strict=True)]
        self._columns, self._leads, self._numbers, self._values = joined
        self.waves = Waves.holding(self._numbers)
        self._matrices: dict[Waves, csr_array] = {}

    def matrix(self, waves: Waves) -> csr_array:
        """With a row for each entry of (*shape, waves.count)."""
        from scipy import sparse  # slow to import

        if (matrix := self._matrices.get(waves)) is None:
            held = waves.holds(self._numbers)
            rows = self._leads[held] * waves.count + waves.positions(self._numbers[:, held])
            shape = (math.prod(self._shape) * waves.count, self._width)
            matrix = sparse.csr_array((self._values[held], (rows, self._columns[held])), shape)
            self._matrices = {waves: matrix}  # a solver needs one, and each trial another
        return matrix

    def at(self, points: Array, waves: Waves) -> Complex:
        """Shape (len(points), *shape, waves.count), for the field's own inputs among `points`."""
        shape = (len(points), *self._shape, waves.count)
        if not self._values.size:
            return np.zeros(shape, complex)
        values = self.matrix(waves) @ _affine(points[:, : self._width - 1])
        return np.ascontiguousarray(values.T).reshape(shape)


class FieldTables:
    """The wavenumbers up to `most` of the field, and of the potentials that the start needs."""

    def __init__(self, settings: Settings, most: Waves) -> None:
        self._settings, parts, dims = settings, settings.parts, settings.dims
        self.steady = Table(_cleared(parts.spectra(), most), (dims,), dims)
        self.potential = Table(_cleared(start.potentials(settings), most), (), dims)
        self.breaks, self.scan, self._error = np.empty(0), None, 0.0
        self._size = self._unfinished = 0.0  # of the series in time, and of their last terms
        self.moving = np.zeros((len(parts.profiles), 2))  # as for `lost_modes`
        moving: dict[int, Transient] = {}
        if settings.field.time_dependent:
            self.scan = Scan(parts, settings.ends[-1])
            self.breaks, self._error = panels.cut(self.scan, _PANEL_SHARE * settings.tolerance)
            moving = {part.row: part for part in self.scan.parts}
        self.panels = max(len(self.breaks) - 1, 0)
        rows = range(len(parts.profiles))
        series = (self._series(moving[row], most) if row in moving else None for row in rows)
        self.transient = Table(series, (self.panels, panels.TERMS, dims), dims)
        self.waves = self.steady.waves | self.transient.waves

    def probes(self) -> Array:
        """The strongest field with every hard case of the other inputs, and the next with one."""
        settings, fields = self._settings, self._strongest()
        others = settings.uncertain.hard_cases(settings.ends[-1], settings.collision_rate)
        rows = [np.append(field, others[0]) for field in fields]
        return np.array(rows + [np.append(fields[0], row) for row in others[1:]])

    def _strongest(self) -> Array:
        """Among points with every input of the field extreme, the largest RMS and peak of E."""
        inputs, dims, rng = self._settings.parts.inputs, self._settings.dims, Stream.PROBE.rng()
        if not inputs.dim:
            return np.empty((1, 0))
        low, high = extremes(inputs, rng)
        raised = rng.random((_CORNERS, len(low))) < 0.5
        points = np.where(raised, high, low)
        waves = self.waves & Waves((_PROBED_WAVES[dims],) * dims)
        counts = tuple(2 * top + 2 for top in waves.tops)
        values = Spectrum(waves, self.steady.at(points, waves)).on(counts)
        table = self.transient.matrix(self.transient.waves & waves)
        table = table[np.flatnonzero(np.diff(table.indptr))[:_PROBED_TERMS]]
        moving = norms(np.abs(table @ _affine(points)).T) / np.sqrt(max(self.panels, 1))
        first = (norms(values) / np.sqrt(math.prod(counts)) + moving).argmax()
        peaks = np.abs(values).max(axis=(1, 2)) + moving
        peaks[(raised == raised[first]).all(axis=1)] = -1
        return points[[first, peaks.argmax()]]

    def sketch(self) -> Array:
        """A few numbers that depend on every part of the field."""
        parts = self._settings.parts
        values = parts.steady(parts.domain.scattered(16)).ravel()
        if scan := self.scan:
            values = np.append(values, np.cos(3 * scan.times / scan.end) @ scan.values)
        return np.concatenate(coordinates(values))

    def cautions(self) -> Iterator[Caution]:
        noise = self.scan.noise * self.scan.end if self.scan else 0.0
        if self._error > WARN_AT * self._settings.tolerance:
            yield (
                "steps",
                f"the field jumps or varies too often in time: {self.panels} pieces leave a "
                f"relative error of about {self._error:.0e} in it; shorten final_time, smooth the "
                "field, or raise tolerance",
            )
        elif self._unfinished - noise > WARN_AT * self._settings.tolerance * self._size:
            yield (
                "steps",
                "the transient field has a feature that is both brief and narrow in x, and is not "
                "resolved in time; widen it, "
                + ("or shorten final_time" if self._settings.extensions else _WITH_STEPS),
            )
        if self.scan and self.scan.gap > SHORTEST_PULSE:
            yield (
                "pulse",
                f"a pulse shorter than {self.scan.gap * self.scan.end:.1e} in time could be "
                "missed, as the transient parts take only one time per call; write them with "
                "NumPy, so that t may be an array",
            )

    def _series(self, part: Transient, most: Waves) -> Spectrum:
        """One column of `transient`."""
        domain, times = self._settings.domain, panels.nodes(self.breaks[:-1], self.breaks[1:])

        def sample(places: Places) -> Array:
            what = f"the field at {times.size} times and {len(places)} points"
            doubles = 6 * domain.dims * times.size * len(places)
            fits_in_memory(what, doubles, "lower nx, or shorten final_time")
            return domain.components(part(times.ravel(), places))

        varies_in_x = part(times.ravel(), domain.scattered(PROBES)).strides[1]
        first = _FEWEST_POINTS[domain.dims]
        # Even beside a coarse grid, a fine one must show what that loses.
        watched = most | Waves((domain.dims * first,) * domain.dims)
        values = domain.resolved(sample, first if varies_in_x else 1, watched)
        shares = np.repeat(np.diff(self.breaks) / self.breaks[-1], panels.TERMS) / panels.TERMS
        weighted = Spectrum(values.waves, values.c * np.sqrt(shares)[:, None, None])
        self.moving[part.row] = lost_and_whole(self._settings, weighted)
        waves, c = values.within(most)
        series = panels.TO_SERIES @ c.reshape(*times.shape, -1)
        series[np.abs(series) <= _NOISE * values.rounding] = 0
        # The scan watched only some places. What it missed leaves a series that has not ended.
        sizes = np.diff(self.breaks) @ np.abs(series).max(axis=2)
        self._size, self._unfinished = self._size + sizes.max(), self._unfinished + sizes[-2:].max()
        return Spectrum(waves, series.reshape(-1, waves.count))


def _affine(points: Array) -> Array:
    """The columns (1, z)."""
    return np.concatenate([np.ones((1, len(points))), points.T])


def _cleared(spectra: Iterable[Spectrum], most: Waves) -> Iterator[Spectrum]:
    """Each within `most`, and with its rounding errors set to zero."""
    for series in (series.within(most) for series in spectra):
        yield series.without(_NOISE * series.rounding)
