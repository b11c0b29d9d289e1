"""The field of a `VFP` in the scheme's basis, and its potential.

Row 0 of each table is the mean, and row j the j-th mode.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norm_share, norms
from vfpuq._kinetic.field.profile import Complex, fold, project, real_basis, series
from vfpuq._kinetic.settings import Settings


class FieldTable:
    """`potential` has only the rows that the start needs: none, the mean's, or all."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        field, spectral = settings.field, settings.spectral
        self._x = settings.fine_x if spectral else settings.x
        top = 2 * settings.top  # products with the solution need twice its wavenumbers
        rows = {"mean_equilibrium": 1, "equilibrium": field.dim + 1}
        self.potential = np.zeros((rows.get(str(settings.initial), 0), len(self._x)))
        steady, amplitudes = [], []
        for row, c in enumerate(field._spectra()):  # one pass: together they may not fit in memory
            amplitudes.append(self._amplitudes(c))
            if row < len(self.potential):
                phi = self._integrate(row, c)
                self.potential[row] = fold(phi[: top + 1] if spectral else phi, len(self._x))
            if spectral:
                steady.append(real_basis(c, top))
        self.steady = np.array(steady) if spectral else field._steady(self._x)
        self._steady_amplitudes = np.array(amplitudes)

    def at(self, times: Iterable[float]) -> Array:
        """One table per time, with the transient part added."""
        return np.array([self.steady + self._transient(t) for t in times])

    @cached_property
    def sketch(self) -> Array:
        """The table at a few times. Checkpoints depend on which."""
        if not self._settings.field.time_dependent:
            return self.steady[None]
        return self.at(np.array([0.07, 0.31, 1]) * self._settings.ends[-1])

    def strongest(self, points: Array, count: int) -> Array:
        """The `count` points at which the field has the largest RMS."""
        fields = self.sketch.transpose(1, 0, 2).reshape(len(self.steady), -1)
        return points[np.argsort(norms(fields[0] + points @ fields[1:]))[-count:]]

    def share_lost(self) -> float:
        """The share of the field's RMS that lies in modes which the grid cannot carry."""
        settings = self._settings
        field, inputs = settings.field, settings.field._inputs
        sizes = [self._steady_amplitudes]
        if field.time_dependent:
            count = max(8 * settings.nx, 1021)  # a prime, so that few modes fold onto low ones
            x = np.linspace(0, field.length, count, endpoint=False)
            for share in 0, 0.01, 0.1, 0.37, 1:
                c = series(field._transient(share * settings.ends[-1], x))[:, : (count + 1) // 2]
                sizes.append(np.array([self._amplitudes(row) for row in c]))
        scales = [1.0, *(np.abs(marginal.points(2)).max() for marginal in inputs.marginals)]
        lost, whole = (np.array(sizes) * np.array(scales)[:, None]).T
        return norm_share(lost, whole)

    def _amplitudes(self, c: Complex) -> list[float]:
        """The size of what the grid loses of a series, and of all of it."""
        settings, top = self._settings, self._settings.top
        lost = np.abs(c[top + 1 :])
        if not settings.spectral and 2 * top == settings.nx:  # this sine is zero at every point
            lost = np.append(lost, np.abs(c[top : top + 1].imag))
        return [np.hypot.reduce(part, initial=0.0) for part in (lost, np.abs(c))]

    def _integrate(self, row: int, c: Complex) -> Complex:
        """The series of the zero-mean phi with -phi' = E."""
        settings = self._settings
        # Data may be rounded to six digits, even where the mean field is zero. And the average of a
        # rough profile is known only as well as its last terms are small.
        doubt = 1e-6 * max(np.abs(c).max(), 0.0 if row else 0.1)
        doubt += 4 * np.abs(c[-1024:]).max() if len(c) > 2**14 else 0
        if abs(c[0]) > doubt:
            name = f"modes[{row - 1}]" if row else "mean"
            other = "initial='mean_equilibrium', " if row else ""
            raise ValueError(
                f"initial={settings.initial!r} needs a periodic potential, but the field's {name} "
                f"averages {c[0].real:.3g} over x; subtract that average, or pass {other}"
                "initial=lambda x, v: ..."
            )
        wavenumbers = np.arange(1, len(c)) * (2 * math.pi / settings.field.length)
        return np.append(0, 1j * c[1:] / wavenumbers)

    def _transient(self, t: float) -> Array:
        settings = self._settings
        values = settings.field._transient(t, self._x)
        return project(values, 2 * settings.top) if settings.spectral else values
