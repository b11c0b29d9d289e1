"""The start of each sample, as the matrix-free solver takes it on one grid."""

from __future__ import annotations

import functools

import numpy as np

from vfpuq import _core
from vfpuq._common.arguments import Array
from vfpuq._kinetic.boltzmann import equilibrium
from vfpuq._kinetic.field.fourier import Complex, Spectrum
from vfpuq._kinetic.schemes import tails
from vfpuq._kinetic.schemes.diagnosis import WARN_AT
from vfpuq._kinetic.schemes.hermite import HermiteStart, count_modes
from vfpuq._kinetic.schemes.matrix_free.tables import FieldTables
from vfpuq._kinetic.settings import Settings
from vfpuq._kinetic.start import share_lost

# Of exp(-phi) per point and axis, by dimension. Its wavenumbers go far beyond those of phi.
_SAMPLES = {1: 4, 2: 2}
_LIKE_THE_TRIALS = 3  # times what their starts lost, which they showed to do no harm
_KEPT = 16  # starts; the trials repeat theirs, and so do many nodes of a fit


class Starts:
    """`typical` is the start at the centre of the inputs."""

    def __init__(self, settings: Settings, tables: FieldTables) -> None:
        self._settings, self._tables, self._potential = settings, tables, tables.potential
        self.cautions: dict[str, str] = {}  # on the starts so far
        uncertain = settings.uncertain
        names = list(uncertain.parameters)
        if settings.initial == "mean_equilibrium" and "debye_length" in uncertain.physics:
            names.append("debye_length")
        self._columns = [uncertain.inputs.names.index(name) for name in names]
        self._built = functools.lru_cache(_KEPT)(self._build)
        self.typical = self.of(uncertain.inputs.centre)

    def of(self, point: Array) -> HermiteStart:
        return self._built(tuple(point[self._columns].tolist()))

    def _build(self, values: tuple[float, ...]) -> HermiteStart:
        point = self._settings.uncertain.inputs.centre.copy()
        point[self._columns] = values
        settings = self._settings.at(point)
        start = HermiteStart(settings)
        self.cautions.update(tails.rough_start(settings, start))
        if settings.uncertain.parameters and (lost := share_lost(settings)) > self._may_lose:
            self.cautions["fourier"] = (
                f"the start has modes that nx={settings.nx} cannot carry at some parameters: "
                f"{lost:.1e} of its size lies beyond them; raise nx"
            )
        return start

    @functools.cached_property
    def _may_lose(self) -> float:
        """The share of a start that may lie beyond the grid: little, or about as in the trials."""
        tried = max(share_lost(self._settings.at(z)) for z in self._tables.probes())
        return max(WARN_AT * self._settings.tolerance, _LIKE_THE_TRIALS * tried)

    def shared(self, degrees: int) -> Complex:
        """The rows that all samples have in common."""
        rows = self.typical.rows(degrees)
        return np.zeros_like(rows) if self._columns else rows

    def own_rows(self, degrees: int) -> int:
        if self._columns:
            return count_modes(min(degrees, 2 * self.typical.degrees), self._settings.dims)
        return int(self._settings.initial == "equilibrium")

    def own(self, points: Array, degrees: int) -> tuple[Complex, Array]:
        """The rows that each sample adds to those, and the size of its whole start."""
        count = self.own_rows(degrees)
        rows = np.zeros((len(points), count, self._settings.grid.waves.count), complex)
        sizes = np.full(len(points), self.typical.size)
        for i, start in enumerate(map(self.of, points) if self._columns else []):
            rows[i], sizes[i] = start.rows(degrees)[:count], start.size
        if self._settings.initial == "equilibrium":
            densities = self.equilibria(points)
            rows[:, 0] += densities
            sizes = np.fmax(sizes, densities[:, 0].real)
        return rows, sizes

    def equilibria(self, points: Array) -> Complex:
        """The equilibrium density of each point. A solve reports it if that overflows."""
        settings, grid = self._settings, self._settings.grid
        counts = tuple(_core.fast_size(_SAMPLES[grid.dims] * n + 1) for n in grid.counts)
        waves = self._potential.waves & grid.waves.times(2)
        potentials = Spectrum(waves, self._potential.at(points, waves)).on(counts)
        if settings.debye_length is None:
            return equilibrium(potentials, grid.domain, counts, None).resized(grid.waves).c
        lengths = settings.uncertain.column("debye_length", points, settings.debye_length)
        return np.array(
            [
                equilibrium(phi, grid.domain, counts, length).resized(grid.waves).c
                for phi, length in zip(potentials, lengths, strict=True)
            ]
        )
