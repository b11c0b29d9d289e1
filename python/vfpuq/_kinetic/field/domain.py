"""The period, or the periodic rectangle, on which a field lives.

In two dimensions a place is x + i y and a vector E_x + i E_y, so that tables of them have the same
shapes as in one, and the code that samples and scans a field serves both.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vfpuq._common.arguments import Array, positive, shown
from vfpuq._kinetic.field.fourier import Counts, Spectrum, Waves

Places = NDArray[Any]  # real on a line, complex on a plane

# Multiples of these fill a period, or a square, most evenly: the inverse of the golden ratio, and
# the first two inverse powers of the plastic number.
_STRIDES = {1: [(math.sqrt(5) - 1) / 2], 2: [0.7548776662466927, 0.5698402909980532]}
PROBES = 4  # places off a grid, at which a wave that the grid aliases shows itself
_BLOCK = 2**16  # partial sums of a series that are held at once
_ROUNDING_MARGIN = 128  # a value sums the rounding of many terms of a series


@dataclass(frozen=True)
class Domain:
    lengths: tuple[float, ...]

    @classmethod
    def checked(cls, length: Any) -> Domain:
        """From a user's `length`."""
        return cls(tuple(positive("length", side) for side in per_axis("length", length)))

    @property
    def dims(self) -> int:
        return len(self.lengths)

    def axes(self, counts: Counts) -> list[Array]:
        """Equally spaced points along each axis, from 0."""
        pairs = zip(self.lengths, counts, strict=True)
        return [np.linspace(0, length, count, endpoint=False) for length, count in pairs]

    def grid(self, counts: Counts) -> Places:
        return mesh(self.axes(counts))

    def scattered(self, count: int) -> Places:
        """Evenly spread places that lie on no uniform grid."""
        pairs = zip(_STRIDES[self.dims], self.lengths, strict=True)
        return joined([np.arange(1, count + 1) * stride % 1 * length for stride, length in pairs])

    def wrapped(self, places: Places) -> Places:
        """Into [0, length). One remainder alone rounds a tiny negative x up to length."""
        pairs = zip(coordinates(places), self.lengths, strict=True)
        return joined([np.asarray(x, np.float64) % length % length for x, length in pairs])

    def components(self, vectors: Places) -> Array:
        """A table of vectors, shape (..., n), as (..., dims, n)."""
        if self.dims == 1:
            return vectors[..., None, :]
        return np.stack([vectors.real, vectors.imag], axis=-2)

    def at(self, spectrum: Spectrum, places: Places) -> Array:
        """The values of series, with a last axis for the places."""
        size = max(1, _BLOCK * (spectrum.waves.tops[0] + 1) // spectrum.c.size)
        blocks = (places[first : first + size] for first in range(0, len(places) or 1, size))
        return np.concatenate([self._at(spectrum, block) for block in blocks], axis=-1)

    def _at(self, spectrum: Spectrum, places: Places) -> Array:
        waves, c = spectrum
        width, vectors = waves.tops[0] + 1, waves.vectors(self.lengths)
        lines = (c * waves.repeats).reshape(-1, width)
        sums = lines @ np.exp(1j * np.outer(vectors[0, :width], places.real))
        sums = sums.reshape(*c.shape[:-1], waves.lines, len(places))
        return np.asarray(
            (sums * np.exp(1j * np.outer(vectors[-1, ::width], places.imag))).real.sum(axis=-2)
        )

    def resolved(self, sample: Callable[[Places], Array], first: int, most: Waves) -> Spectrum:
        """The series of the functions whose values `sample` gives along its last axis.

        The grid has `first` points per axis, and grows fourfold until the series is right to
        rounding, or holds the waves `most` with room to spare.
        """
        probes = self.scattered(PROBES)
        expected, count = sample(probes), first
        while True:
            counts = (count,) * self.dims
            spectrum = Spectrum.of(sample(self.grid(counts)), counts)
            gap = np.abs(self.at(spectrum, probes) - expected).max()
            if gap <= _ROUNDING_MARGIN * spectrum.rounding:
                return spectrum
            if count >= 4 * max(most.tops) / self.dims:
                return spectrum
            count = count * 4 // self.dims


def per_axis(name: str, value: Any) -> list[Any]:
    """The entries of an argument that is a number, or a pair in two dimensions."""
    if not isinstance(value, list | tuple) and not getattr(value, "ndim", 0):
        return [value]
    if len(value) != 2:
        raise ValueError(
            f"{name} must be a number or a pair, got {shown(value)}; there are one or two space "
            "dimensions"
        )
    return list(value)


def joined(parts: Sequence[Any]) -> Places:
    """Places or vectors from their coordinates."""
    return np.asarray(parts[0] if len(parts) == 1 else parts[0] + 1j * parts[1])


def coordinates(places: Places) -> list[Array]:
    """The inverse of `joined`."""
    return [places.real, places.imag] if np.iscomplexobj(places) else [places]


def mesh(axes: Sequence[Array]) -> Places:
    """The flattened grid with these axes, in which the last runs fastest."""
    return joined(np.ix_(*axes)).ravel()
