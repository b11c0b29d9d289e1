"""A field's profiles in one dimension, and their Fourier series.

A series is a complex array c that stands for Re sum_{k >= 0} c[k] exp(2 pi i k x / length).
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from vfpuq._common.arguments import Array, finite_array
from vfpuq._kinetic.field.domain import PROBES, Domain
from vfpuq._kinetic.field.fourier import EPS, Complex
from vfpuq._kinetic.field.profile import Profile, tabulate

GRIDS = (2**10, 2**12, 2**14, 2**16)  # tried in turn; the first resolves most smooth functions
_ROUNDING_MARGIN = 32  # a value sums the rounding of many terms of the series


@dataclass(frozen=True, eq=False)
class Series:
    """A series as a function of x."""

    c: Complex
    length: float

    def __call__(self, x: Array) -> Array:
        # Writing k = a * width + b takes 2 sqrt(len(c)) exponentials per point, not len(c).
        width = math.isqrt(len(self.c)) + 1
        blocks = np.zeros((width, width), complex)
        blocks.flat[: len(self.c)] = self.c
        phase = np.multiply.outer(2j * np.pi * (x / self.length), np.arange(width))
        return ((np.exp(width * phase) @ blocks) * np.exp(phase)).real.sum(axis=-1)


def series(values: Array) -> Complex:
    """The series of lowest degree through `values` on a uniform periodic grid, their last axis."""
    n = values.shape[-1]
    c = np.fft.rfft(values / n)
    c[..., 1 : (n + 1) // 2] *= 2  # the mean and the Nyquist term have no conjugate partner
    return c


def real_basis(c: Complex, top: int) -> Array:
    """The coefficients of 1, cos, sin, ... up to wavenumber `top`."""
    c = c[..., : top + 1]
    result = np.zeros((*c.shape[:-1], 2 * top + 1))
    result[..., 0] = c[..., 0].real
    result[..., 1 : 2 * c.shape[-1] - 1 : 2] = c[..., 1:].real
    result[..., 2 : 2 * c.shape[-1] - 1 : 2] = -c[..., 1:].imag
    return result


def project(values: Array, top: int) -> Array:
    """`real_basis` of the series through `values`, for a `top` below their Nyquist term."""
    # Do not call `series` here: it scales before the FFT, and so rounds differently. In a symmetric
    # field, rounding breaks the ties between candidates, so a fit would choose other terms.
    c = np.fft.rfft(values) * (2 / values.shape[-1])
    c[..., 0] /= 2
    return real_basis(c, top)


def fold(c: Complex, n: int) -> Array:
    """The values of a series at n uniform points, where wavenumbers k and k + n coincide."""
    padded = np.zeros(-(-len(c) // n) * n or n, complex)
    padded[: len(c)] = c
    return np.fft.ifft(padded.reshape(-1, n).sum(axis=0), norm="forward").real.copy()


def rounding(sizes: Array) -> float:
    """The noise in a series with terms of these sizes. Rounding x turns term k by about k eps."""
    return float(EPS * sizes @ np.arange(2.0, len(sizes) + 2))


def trimmed(c: Complex, noise: float) -> Complex:
    """A series without its tail of terms no larger than `noise`."""
    large = np.flatnonzero(np.abs(c) > noise)
    return c[: large[-1] + 1 if large.size else 1].copy()


def as_profile(name: str, value: object, length: float) -> Profile:
    """The profile given by a number, a function, or values on a uniform periodic grid."""
    if callable(value):
        return Profile(name, value)
    values = finite_array(name, value)
    if values.ndim > 1 or values.size == 0:
        raise ValueError(
            f"{name} has shape {values.shape}; pass a number, a function of x, "
            "or a 1-D array of values on a uniform periodic grid, or else length=(Lx, Ly)"
        )
    c = series(values.reshape(-1))
    return Profile(name, Series(trimmed(c, EPS * np.abs(c).max()), length))


def spectrum(profile: Profile, length: float) -> Complex:
    """The series of a profile: to rounding if it is smooth, else from the finest grid."""
    if isinstance(profile.function, Series):
        return profile.function.c.copy()
    probes = Domain((length,)).scattered(PROBES)
    for n in GRIDS:
        # Sampling at cell centres is second order even if the profile jumps where the period ends.
        x = np.concatenate([(np.arange(n) + 0.5) * (length / n), probes])
        values = tabulate([profile], x)[0]
        c = series(values[:n])
        noise = rounding(np.abs(c))
        c = trimmed(c, noise)
        c *= np.exp(np.arange(len(c)) * (-1j * np.pi / n))  # undo the shift of half a cell
        if np.abs(Series(c, length)(probes) - values[n:]).max() <= _ROUNDING_MARGIN * noise:
            break
    return c
