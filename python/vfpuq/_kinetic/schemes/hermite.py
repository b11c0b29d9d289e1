"""The Hermite basis He_p(v_x) He_q(v_y) M(v) / sqrt(p! q!), and the start in it.

The modes go by their degree p + q, and within one by q. In one dimension q is 0.
"""

from __future__ import annotations

import functools
import math

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.memory import fits_in_memory
from vfpuq._kinetic import start
from vfpuq._kinetic.boltzmann import equilibrium
from vfpuq._kinetic.field.domain import mesh
from vfpuq._kinetic.field.fourier import Complex, Counts, Spectrum, Waves
from vfpuq._kinetic.settings import Settings

MOST_CHOSEN = {1: 256, 2: 64}  # degrees of the start, by dimension, unless the user asks for more
_NEGLIGIBLE = 1 / 200  # of the tolerance, for one mode of the start, since many add up
# The step and the reach of the midpoint rule in v. On a line it goes out to where M underflows. On
# a plane, where its cost is squared, it serves the starts that 64 degrees can hold.
_QUADRATURE = {1: (1 / 16, 36), 2: (0.3, 15)}
# The series is compared with the start at every so many speeds. It may miss by this many times its
# last terms, or its rounding.
_SPARSE, _UNEXPLAINED, _ROUNDING = 7, 1e3, 1e-11
_BLOCK = 2**22  # values of the user's functions that are held at once


class HermiteStart:
    """The start, from its values on a grid of `counts`, or by default on as fine a one as it needs.

    It leaves out the equilibrium of each z. `size` is the mean over x of int |f| dv, which the
    equation never lets grow.
    """

    def __init__(self, settings: Settings, counts: Counts | None = None) -> None:
        self._dims, self._waves = settings.dims, settings.grid.waves
        fine = counts or tuple(start.FINE[self._dims] * n for n in settings.grid.counts)
        self._density, self.size = np.zeros(self._waves.count, complex), 0.0
        if phi := next(start.potentials(settings), None):
            self._add_equilibrium(settings, phi.within(self._waves.times(2)).on(fine), fine)
        self._given = Spectrum(self._waves.times(0), np.zeros((1, 1), complex))
        self.degrees = 1
        if start.has_functions(settings):
            if not counts:
                own = start.waves_of(settings, Waves(tuple(n // 2 for n in fine)))
                counts = tuple(map(min, fine, (start.FINE[self._dims] * (m + 1) for m in own.tops)))
            self._add_functions(settings, counts)
        self.size = self.size or 1.0
        # The series must have begun to fall, and must not cancel more than nine digits.
        shares = self._shares()
        if self.degrees > 1 and not (shares[-8:].max() <= 0.1 and shares.max() <= 1e9):
            coldest = 0.01 if self._dims == 1 else 0.2
            remedy = "use scheme='implicit' or 'imex'"
            raise ValueError(
                "the start (initial plus perturbation) is too hot, too cold or too fast for "
                f"scheme='spectral', whose Hermite series needs temperatures between about "
                f"{coldest} and 2 and speeds below about 6; "
                + ("bring it closer to the bath's Maxwellian" if settings.extensions else remedy)
            )

    def needed(self, tolerance: float) -> int:
        """The number of degrees that carry the start, with two empty ones to show it."""
        large = np.flatnonzero(self._shares() > _NEGLIGIBLE * tolerance)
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
        dims, places = self._dims, settings.domain.grid(counts)
        self.degrees = max(MOST_CHOSEN[dims], settings.hermite or 0)
        speeds, weights = _rule(
            3 * self.degrees // 2, dims
        )  # a finer solve shows what the rest adds
        what, remedy = f"the start at nx={settings.nx}", "lower nx, or smooth the start"
        fits_in_memory(what, 4 * len(places) * len(speeds) * len(weights) ** (dims - 1), remedy)
        blocks, parts = math.ceil(len(places) * len(speeds) ** dims / _BLOCK), []
        with np.errstate(all="ignore"):  # c_k = int f He_k / sqrt(k!) dv
            for vx in np.array_split(speeds, min(blocks, len(speeds))):
                values = start.given(settings, places, mesh([vx, speeds][:dims]))
                self.size += float(np.abs(values).mean(axis=1).sum()) * _QUADRATURE[dims][0] ** dims
                if dims > 1:
                    values = weights @ values.reshape(len(vx), len(speeds), -1)
                waves, c = Spectrum.of(values, counts).within(self._waves)
                parts.append(c)
            table = np.tensordot(weights, np.concatenate(parts).view(float), 1).view(complex)
        self._given = Spectrum(waves, table[tuple(orders(len(weights), dims))])
        if settings.plasma and dims == 1:
            self._require_whole(speeds[::_SPARSE], np.concatenate(parts)[::_SPARSE])

    def _require_whole(self, speeds: Array, values: Complex) -> None:
        """Refuse a ripple in v beyond the last mode, which weak collisions would let unwind."""
        c = self._given.c
        missed = np.abs(functions(speeds, len(c), 1).T @ c.view(float) - values.view(float)).max()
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
    rows = _recurrence(v, start.maxwellian(v), degrees)[orders(degrees, dims)]
    return rows[0] if dims == 1 else (rows[0][:, :, None] * rows[1][:, None]).reshape(-1, v.size**2)


def real_rows(rows: Complex) -> Array:
    """The coefficients of 1, cos, sin, cos 2, ... in series on a line."""
    table = 2 * rows.conj().view(float)[:, 1:]
    table[:, 0] = rows[:, 0].real
    return table


@functools.lru_cache(2)
def _rule(count: int, dims: int) -> tuple[Array, Array]:
    """The quadrature's speeds, and He_k / sqrt(k!) there times their weight."""
    step, reach = _QUADRATURE[dims]
    speeds = np.arange(-reach + step / 2, reach, step)
    return speeds, _recurrence(speeds, step, count)


def _recurrence(v: Array, first: Array | float, count: int) -> Array:
    rows = np.zeros((count, len(v)))
    rows[0] = first
    for k in range(count - 1):
        rows[k + 1] = (v * rows[k] - math.sqrt(k) * rows[k - 1]) / math.sqrt(k + 1)
    return rows
