"""The Hermite basis He_p(v_x) He_q(v_y) M(v) / sqrt(p! q!), and the start in it.

The modes go by their degree p + q, and within one by q. In one dimension q is 0.
"""

from __future__ import annotations

import math

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._kinetic import start
from vfpuq._kinetic.boltzmann import equilibrium
from vfpuq._kinetic.field.fourier import Complex, Counts, Spectrum, Waves
from vfpuq._kinetic.schemes import quadrature
from vfpuq._kinetic.settings import Settings

MOMENT_DEGREES = 3  # the density, the flux and the energy
MOST_CHOSEN = {1: 256, 2: 64}  # degrees of the start, by dimension, unless the user asks for more
_NEGLIGIBLE = 1 / 200  # of the tolerance, for one mode of the start, since many add up
# The series is compared with the start at every so many speeds. It may miss by this many times its
# last terms, or its rounding.
_SPARSE, _UNEXPLAINED, _ROUNDING = 7, 1e3, 1e-11


class HermiteStart:
    """The start, from its values on a grid of `counts`, or by default on as fine a one as it needs.

    It leaves out the equilibrium of each z. `size` is the mean over x of int |f| dv, which the
    equation never lets grow, and `doubt` the share of that which the quadrature may get wrong.
    """

    def __init__(self, settings: Settings, counts: Counts | None = None) -> None:
        self._dims, self._waves = settings.dims, settings.grid.waves
        fine = counts or tuple(start.FINE[self._dims] * n for n in settings.grid.counts)
        self._density, self.size = np.zeros(self._waves.count, complex), 0.0
        if phi := next(start.potentials(settings), None):
            self._add_equilibrium(settings, phi.within(self._waves.times(2)).on(fine), fine)
        self._given = Spectrum(self._waves.times(0), np.zeros((1, 1), complex))
        self.degrees, self.doubt = 1, 0.0
        if start.has_functions(settings):
            if not counts:
                own = start.waves_of(settings, Waves(tuple(n // 2 for n in fine)))
                counts = tuple(map(min, fine, (start.FINE[self._dims] * (m + 1) for m in own.tops)))
            self._add_functions(settings, counts)
        self.size = self.size or 1.0
        # The series must have begun to fall, and must not cancel more than nine digits.
        shares = self._shares()
        if self.degrees > 1 and not (shares[-8:].max() <= 0.1 and shares.max() <= 1e9):
            coldest, fastest = (0.01, 6) if self._dims == 1 else (0.05, 4)
            remedy = "use scheme='implicit' or 'imex'"
            raise ValueError(
                "the start (initial plus perturbation) is too hot, too cold or too fast for "
                f"scheme='spectral', whose Hermite series needs temperatures between about "
                f"{coldest} and 2 and speeds below about {fastest}; "
                + ("bring it closer to the bath's Maxwellian" if settings.extensions else remedy)
            )

    def needed(self, tolerance: float, reach: float = 1.0) -> int:
        """The number of degrees that carry the start, with two empty ones to show it.

        Beyond the moments, each degree counts `reach` times as much as the one before.
        """
        weights = reach ** np.maximum(np.arange(self.degrees) - MOMENT_DEGREES + 1, 0)
        large = np.flatnonzero(self._shares() * weights > _NEGLIGIBLE * tolerance)
        return min(int(large.max(initial=0)) + 3, MOST_CHOSEN[self._dims])

    def rows(self, degrees: int) -> Complex:
        """The series in x of each mode below a degree."""
        waves, c = self._given
        rows = np.zeros((count_modes(degrees, self._dims), self._waves.count), complex)
        rows[: len(c), self._waves.positions(waves.numbers)] = c[: len(rows)]
        rows[0] += self._density
        return rows

    def _add_equilibrium(self, settings: Settings, phi: Array, counts: Counts) -> None:
        start.require_shallow(settings, phi)
        phi = np.maximum(phi, -start.DEEPEST)
        density = equilibrium(phi, settings.domain, counts, settings.debye_length)
        self.size = float(density.c[0].real)
        if settings.initial == "mean_equilibrium":
            self._density = density.resized(self._waves).c

    def _add_functions(self, settings: Settings, counts: Counts) -> None:
        self.degrees = max(MOST_CHOSEN[self._dims], settings.hermite or 0)
        count = 3 * self.degrees // 2  # a finer solve shows what the rest adds
        with np.errstate(all="ignore"):
            (waves, table), size, doubt = quadrature.integrals(settings, counts, count)
        self._given = Spectrum(waves, table[tuple(orders(count, self._dims))])
        self.size += size
        self.doubt = doubt / (self.size or 1.0)
        if settings.plasma and self._dims == 1:
            self._require_whole(settings, counts)

    def _require_whole(self, settings: Settings, counts: Counts) -> None:
        """Refuse a ripple in v beyond the last mode, which weak collisions would let unwind."""
        (waves, c), v = self._given, quadrature.speeds(1)[::_SPARSE]
        values = Spectrum.of(start.given(settings, settings.domain.grid(counts), v), counts)
        missed = np.abs(functions(v, len(c), 1).T @ c - values.resized(waves).c).max()
        if missed > _UNEXPLAINED * (np.abs(c[-8:]).max() + _ROUNDING * np.abs(c).max()):
            raise ValueError(
                f"the start (initial plus perturbation) has ripples in v too fine for {len(c)} "
                "Hermite modes; smooth it, or pass a larger hermite"
            )

    def _shares(self) -> Array:
        """The largest amplitude of a cosine or a sine in each degree, over `size`."""
        waves, c = self._given
        amplitudes = (np.maximum(np.abs(c.real), np.abs(c.imag)) * waves.repeats).max(axis=1)
        firsts = [count_modes(degree, self._dims) for degree in range(self.degrees + 1)]
        return np.maximum.reduceat(amplitudes[: firsts[-1]], firsts[:-1]) / self.size


def count_modes(degrees: int, dims: int) -> int:
    return math.comb(degrees + dims - 1, dims)


def orders(degrees: int, dims: int) -> Ints:
    """p, and on a plane q, of each mode below a degree."""
    if dims == 1:
        return np.arange(degrees)[None]
    degree, q = np.tril_indices(degrees)
    return np.array([degree - q, q])


def functions(v: Array, degrees: int, dims: int) -> Array:
    """Each mode on the flattened grid with the axes v."""
    rows = quadrature.polynomials(v, start.maxwellian(v), degrees)[orders(degrees, dims)]
    return rows[0] if dims == 1 else (rows[0][:, :, None] * rows[1][:, None]).reshape(-1, v.size**2)


def real_rows(rows: Complex) -> Array:
    """The coefficients of 1, cos, sin, cos 2, ... in series on a line."""
    table = 2 * rows.conj().view(float)[:, 1:]
    table[:, 0] = rows[:, 0].real
    return table
