"""A user's functions of the place: tables of their values and, on a line, their Fourier series.

A series is a complex array c that stands for Re sum_{k >= 0} c[k] exp(2 pi i k x / length).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from vfpuq._common.arguments import Array, finite_array, real_array, shown
from vfpuq._kinetic.field.domain import PROBES, Domain, Places, coordinates
from vfpuq._kinetic.field.fourier import EPS, Complex

Function = Callable[..., Any]

GRIDS = (2**10, 2**12, 2**14, 2**16)  # tried in turn; the first resolves most smooth functions
_ROUNDING_MARGIN = 32  # a value sums the rounding of many terms of the series


class Profile(NamedTuple):
    """A function whose last argument is the position, and the name that errors give it."""

    name: str
    function: Function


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


def tabulate(profiles: Sequence[Profile | None], x: Places, *first: float) -> Places:
    """One row of checked values `function(*first, x)` per profile; zeros for None."""
    if 0 < len(x) < 3:  # an array of one would pass for a scalar, and one of two for a pair
        return tabulate(profiles, np.resize(x, 3), *first)[:, : len(x)]
    table = np.zeros((len(profiles), len(x)), np.result_type(x, float))
    with np.errstate(all="ignore"):
        for row, profile in enumerate(profiles):
            if profile is not None and len(x):
                table[row] = _values(profile, x, first)
    if not np.isfinite(table).all():
        row, column = np.argwhere(~np.isfinite(table))[0]
        culprit = profiles[row]
        assert culprit is not None
        raise ValueError(
            f"{_call(culprit, *first, x[column])} is {table[row, column]}; "
            "make the function finite over the whole period"
        )
    return table


def _values(profile: Profile, x: Places, first: tuple[float, ...]) -> Places | complex:
    """Values at x from one call, or point by point if the function only understands scalars."""
    if first and isinstance(profile.function, np.ufunc) and profile.function.nin == 1:
        # A ufunc such as np.sin would treat x as its `out` argument, and overwrite it.
        raise TypeError(
            f"{profile.name} must take two arguments, got {profile.function.__name__}, "
            "which takes one; wrap it in a function of both"
        )
    try:
        values = profile.function(*first, x.copy())
    except MemoryError:
        raise
    except Exception:
        pass
    else:
        if not isinstance(values, float):
            if type(values) is not np.ndarray or values.dtype not in (np.float64, x.dtype):
                values = real_array(f"the result of {profile.name}", values)
            if values.shape == x.shape:
                return values
            if values.shape not in ((), (1,)):
                raise ValueError(
                    f"{profile.name} returned shape {values.shape} for {len(x)} points; "
                    "return one value per point, or one number"
                )
            values = values.item()
        # One number came back. The function is constant, unless it summed over x by mistake, as
        # np.sum([...]) does. A call at a single point tells which.
        if values == _value(profile, *first, x[len(x) // 3]):
            return values
    return np.array([_value(profile, *first, point) for point in x])


def _value(profile: Profile, *arguments: complex) -> complex:
    """The value at one point."""
    try:
        value = profile.function(*arguments)
    except Exception as error:
        raise (TypeError if isinstance(error, TypeError) else ValueError)(
            f"{_call(profile, *arguments)} raised {type(error).__name__}: {error}; "
            "pass a function that accepts these arguments and returns "
            + ("its value there" if np.iscomplexobj(arguments) else "a number")
        ) from error
    if isinstance(value, float):
        return value
    array = (
        value if np.iscomplexobj(arguments) else real_array(f"the result of {profile.name}", value)
    )
    if array.size != 1:
        raise ValueError(
            f"{_call(profile, *arguments)} is {shown(value)}; return one value per point"
        )
    return array.item()


def _call(profile: Profile, *arguments: complex) -> str:
    """A call as a message shows it."""
    numbers = [*arguments[:-1], *coordinates(np.asarray(arguments[-1]))]
    return f"{profile.name}({', '.join(f'{number:.6g}' for number in numbers)})"
