"""The parts of a field, as tables. Row 0 is always the mean, and row j the j-th mode."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import frozen
from vfpuq._inputs.inputs import Inputs
from vfpuq._kinetic.field import line, planar
from vfpuq._kinetic.field.domain import Domain, Places
from vfpuq._kinetic.field.fourier import Complex, Spectrum, Waves
from vfpuq._kinetic.field.profile import Profile, tabulate

_MOST_KEPT = 2**22  # coefficients (64 MB); the spectra of many rough profiles would fill the memory


@dataclass(frozen=True, eq=False)
class Parts:
    """One steady profile per row, and one transient profile or None."""

    domain: Domain
    inputs: Inputs
    profiles: list[Profile]
    transients: list[Profile | None]
    _kept: dict[int, Spectrum] = field(default_factory=dict)  # by row

    def steady(self, places: Places) -> Places:
        """The steady part at a list of places, shape (rows, len(places))."""
        return tabulate(self.profiles, self.domain.wrapped(places))

    def transient(self, t: float, places: Places) -> Places:
        """The transient part in the same form."""
        return tabulate(self.transients, self.domain.wrapped(places), float(t))

    def values(self, times: list[float], places: Places, points: Array) -> Array:
        """The whole field, shape (len(points), len(times), dims, len(places))."""

        def at_points(table: Places) -> Array:
            return self.domain.components(table[0] + points @ table[1:])

        steady = self.steady(places)
        if not any(self.transients):
            return np.repeat(at_points(steady)[:, None], len(times), axis=1)
        return np.stack([at_points(steady + self.transient(t, places)) for t in times], axis=1)

    def spectra(self) -> Iterator[Spectrum]:
        """The Fourier series of each steady profile, with a row for each component."""
        room = _MOST_KEPT
        for row, profile in enumerate(self.profiles):
            series = self._kept.get(row) or self._spectrum(profile)
            room -= frozen(series.c).size
            if room >= 0:
                self._kept[row] = series
            yield series

    def series(self) -> Iterator[Complex]:
        """The same on a line, as `line` writes a series."""
        return (c[0] * waves.repeats for waves, c in self.spectra())

    def scales(self) -> Array:
        """A typical size of the factor of each row: 1, and then the larger of two nodes."""
        sizes = {
            marginal: np.abs(marginal.first_nodes).max() for marginal in {*self.inputs.marginals}
        }
        return np.array([1.0, *(sizes[marginal] for marginal in self.inputs.marginals)])

    def _spectrum(self, profile: Profile) -> Spectrum:
        if self.domain.dims > 1:
            return planar.spectrum(profile, self.domain)
        c = line.spectrum(profile, *self.domain.lengths)
        return Spectrum(Waves((len(c) - 1,)), np.append(c[0].real, c[1:] / 2)[None])
