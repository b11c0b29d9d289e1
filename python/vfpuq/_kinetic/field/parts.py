"""The parts of a field, as tables. Row 0 is always the mean, and row j the j-th mode."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._inputs.inputs import Inputs
from vfpuq._kinetic.field.profile import Complex, Profile, spectrum, tabulate


@dataclass(frozen=True, eq=False)
class Parts:
    """One steady profile per row, and one transient profile or None."""

    length: float
    inputs: Inputs
    profiles: list[Profile]
    transients: list[Profile | None]

    def steady(self, x: Array) -> Array:
        """The steady part at 1-D x, shape (rows, len(x))."""
        return tabulate(self.profiles, self._wrapped(x))

    def transient(self, t: float, x: Array) -> Array:
        """The transient part at 1-D x, shape (rows, len(x))."""
        return tabulate(self.transients, self._wrapped(x), float(t))

    def spectra(self) -> Iterator[Complex]:
        """The Fourier series of each steady profile, one at a time: all may not fit in memory."""
        return (spectrum(profile, self.length) for profile in self.profiles)

    def _wrapped(self, x: Array) -> Array:
        """x in [0, length). One remainder alone rounds a tiny negative x up to length."""
        return np.asarray(x, np.float64) % self.length % self.length
