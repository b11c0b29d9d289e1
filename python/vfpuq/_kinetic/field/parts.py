"""The parts of a field, as tables. Row 0 is always the mean, and row j the j-th mode."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import frozen
from vfpuq._inputs.inputs import Inputs
from vfpuq._kinetic.field.profile import Complex, Profile, spectrum, tabulate

_MOST_KEPT = 2**22  # coefficients (64 MB); the spectra of many rough profiles would fill the memory


@dataclass(frozen=True, eq=False)
class Parts:
    """One steady profile per row, and one transient profile or None."""

    length: float
    inputs: Inputs
    profiles: list[Profile]
    transients: list[Profile | None]
    _kept: dict[int, Complex] = field(default_factory=dict)  # spectra, by row

    def steady(self, x: Array) -> Array:
        """The steady part at 1-D x, shape (rows, len(x))."""
        return tabulate(self.profiles, self._wrapped(x))

    def transient(self, t: float, x: Array) -> Array:
        """The transient part at 1-D x, shape (rows, len(x))."""
        return tabulate(self.transients, self._wrapped(x), float(t))

    def spectra(self) -> Iterator[Complex]:
        """The Fourier series of each steady profile."""
        room = _MOST_KEPT
        for row, profile in enumerate(self.profiles):
            c = self._kept[row] if row in self._kept else frozen(spectrum(profile, self.length))
            room -= len(c)
            if room >= 0:
                self._kept[row] = c
            yield c

    def scales(self) -> Array:
        """A typical size of the factor of each row: 1, and then the larger of two nodes."""
        sizes = {
            marginal: np.abs(marginal.first_nodes).max() for marginal in {*self.inputs.marginals}
        }
        return np.array([1.0, *(sizes[marginal] for marginal in self.inputs.marginals)])

    def _wrapped(self, x: Array) -> Array:
        """x in [0, length). One remainder alone rounds a tiny negative x up to length."""
        return np.asarray(x, np.float64) % self.length % self.length
