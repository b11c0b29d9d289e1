"""Fourier series of real functions on a period or a periodic rectangle, as the core stores them.

A function is sum_m c_m exp(2 pi i m . x / length), and c_{-m} is the conjugate of c_m. An array
holds the c_m with m_x >= 0 along its last axis: m_x runs fastest, and m_y goes 0, 1, ..., -1.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.arrays import frozen

Complex = NDArray[np.complex128]
Counts = tuple[int, ...]  # one for each axis

EPS = float(np.finfo(np.float64).eps)


@dataclass(frozen=True)
class Waves:
    """The wavenumbers up to `tops` along each axis."""

    tops: Counts

    @classmethod
    def holding(cls, numbers: Ints) -> Waves:
        return cls(tuple(np.abs(numbers).max(axis=1, initial=0).tolist()))

    @functools.cached_property
    def lines(self) -> int:
        return math.prod(2 * top + 1 for top in self.tops[1:])

    @property
    def count(self) -> int:
        return self.lines * (self.tops[0] + 1)

    @property
    def numbers(self) -> Ints:
        """m, with a row for each axis."""
        return _numbers(self)

    @property
    def repeats(self) -> Array:
        """How many terms of the sum each entry stands for."""
        return np.where(self.numbers[0] > 0, 2.0, 1.0)

    def vectors(self, lengths: Sequence[float]) -> Array:
        return self.numbers * (2 * math.pi / np.array(lengths))[:, None]

    def holds(self, numbers: Ints) -> NDArray[np.bool_]:
        return np.asarray((self.tops >= np.abs(numbers).T).all(axis=1))

    def positions(self, numbers: Ints) -> Ints:
        """The entries of wavenumbers that these hold."""
        return np.asarray(numbers[0] + (self.tops[0] + 1) * (numbers[-1] % self.lines))

    def times(self, factor: int) -> Waves:
        return Waves(tuple(factor * top for top in self.tops))

    def __and__(self, other: Waves) -> Waves:
        return Waves(tuple(map(min, self.tops, other.tops)))

    def __or__(self, other: Waves) -> Waves:
        return Waves(tuple(map(max, self.tops, other.tops)))


@functools.lru_cache(64)
def _numbers(waves: Waves) -> Ints:
    line, along_x = np.divmod(np.arange(waves.count), waves.tops[0] + 1)
    along_y = (line + waves.lines // 2) % waves.lines - waves.lines // 2
    return frozen(np.array([along_x, along_y][: len(waves.tops)]))


class Spectrum(NamedTuple):
    """One function, or several along the leading axes of `c`."""

    waves: Waves
    c: Complex

    @classmethod
    def of(cls, values: Array, counts: Counts) -> Spectrum:
        """From values on a flattened grid, without the wavenumber counts / 2 of an even axis."""
        c = transformed(values.reshape(*values.shape[:-1], *counts), len(counts))
        return cls.picked(c * (1 / math.prod(counts)), counts)

    @classmethod
    def picked(cls, c: Complex, counts: Counts) -> Spectrum:
        """The same from coefficients in the order of `transformed`."""
        waves = Waves(tuple((count - 1) // 2 for count in counts))
        return cls(waves, np.ascontiguousarray(c[(..., *waves.numbers)]))

    def on(self, counts: Counts) -> Array:
        """The values on a flattened grid, where wavenumbers that differ by its size coincide."""
        grid = np.zeros((*self.c.shape[:-1], *counts), complex)
        where: Any = (..., *(self.waves.numbers % np.array(counts)[:, None]))
        np.add.at(grid, where, self.c * self.waves.repeats)
        values = np.fft.ifftn(grid, axes=range(-len(counts), 0), norm="forward").real
        return np.ascontiguousarray(values).reshape(*self.c.shape[:-1], math.prod(counts))

    def resized(self, waves: Waves) -> Spectrum:
        """Cut, or padded with zeros."""
        if waves == self.waves:
            return self
        shared = (waves & self.waves).numbers
        c = np.zeros((*self.c.shape[:-1], waves.count), complex)
        c[..., waves.positions(shared)] = self.c[..., self.waves.positions(shared)]
        return Spectrum(waves, c)

    def within(self, waves: Waves) -> Spectrum:
        return self.resized(waves & self.waves)

    def without(self, noise: float) -> Spectrum:
        """With zeros for the terms no larger than `noise`, and no tail of them."""
        cleared = Spectrum(self.waves, np.where(np.abs(self.c) > noise, self.c, 0))
        return cleared.resized(Waves.holding(self.waves.numbers[:, self.sizes > noise]))

    @property
    def sizes(self) -> Array:
        """The largest modulus at each wavenumber."""
        return np.asarray(np.abs(self.c).reshape(-1, self.waves.count).max(axis=0))

    @property
    def rounding(self) -> float:
        """The noise in a term. Rounding x turns the term m by about m eps."""
        return float(EPS * self.sizes @ (2.0 + np.abs(self.waves.numbers).sum(axis=0)))


def transformed(values: Array, dims: int) -> Complex:
    """NumPy's transform of the last axes, with x as the one that it halves."""
    return np.fft.rfftn(values, axes=range(-1, -dims - 1, -1))


def restored(c: Complex, counts: Counts) -> Array:
    """The inverse of `transformed`."""
    return np.fft.irfftn(c, counts[::-1], axes=range(-1, -len(counts) - 1, -1))


def interpolating(values: Array, counts: Counts) -> Spectrum:
    """The series of lowest degree through values on a flattened grid."""
    grid = values.reshape(*values.shape[:-1], *counts)
    c = np.fft.fftn(grid, axes=range(-len(counts), 0), norm="forward")
    waves = Waves(tuple(count // 2 for count in counts))
    # The wavenumbers n / 2 and -n / 2 share a term.
    shared = np.equal(2 * np.abs(waves.numbers).T, counts).sum(axis=1)
    return Spectrum(waves, c[(..., *waves.numbers)] / 2.0**shared)


def union(many: Iterable[Waves]) -> Waves:
    return functools.reduce(Waves.__or__, many)
