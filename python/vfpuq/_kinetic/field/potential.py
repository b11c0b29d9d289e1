"""The expansion of a stationary random potential, whose Karhunen-Loève modes are plane waves.

With S_m the Fourier coefficients of its covariance and z uniform on [-1, 1], of variance 1 / 3,
phi = sum sqrt(6 S_m) (z cos(k . x) + z' sin(k . x)) over one of each pair of wavenumbers +-m.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, Ints, real_array, shown
from vfpuq._common.errors import warn
from vfpuq._common.memory import fits_in_memory
from vfpuq._kinetic.field.domain import Domain, Places, coordinates, joined, mesh
from vfpuq._kinetic.field.fourier import EPS, Spectrum, Waves
from vfpuq._kinetic.field.karhunen_loeve import INVALID, rank_error
from vfpuq._kinetic.field.line import Series
from vfpuq._kinetic.field.planar import Surface
from vfpuq._kinetic.field.profile import Function, Profile, tabulate

_GRIDS = {1: (2**10, 2**17), 2: (64, 512)}  # points per axis of the first and last, by dimension
# A kernel's images are summed until the next are this share of it, or there are so many. The last
# may then be this share of its variation.
_NEGLIGIBLE, _MOST_IMAGES, _MOST_LEFT = 1e-12, 300, 1e-3
_PROBES = 256  # separations at which the kernel's period and its decay are looked at
_POINTS_PER_WAVE = 4  # at least, for the shortest wave that is kept
# Changes from the last grid in the variances that are kept, as shares of their sum: enough, by
# dimension, since a plane's next grid costs four times as much, and worth a warning.
_ENOUGH, _TOO_MUCH = {1: 1e-5, 2: 3e-4}, 1e-2
_ZERO = 4 * EPS  # of the kernel's largest value: the rounding of a coefficient
_EQUAL = 1e-13  # of the largest variance; those this close go by their wavenumbers


def expand(kernel: Function, dim: int, domain: Domain) -> tuple[list[Function], float]:
    """The leading modes of -grad phi, and their share of the variance of phi."""
    if not callable(kernel):
        raise TypeError(
            f"kernel must be a function of the separation, got {shown(kernel)}; pass "
            "lambda dx: ..., or lambda dx, dy: ... if length is a pair"
        )
    try:
        covariance, doubt = _periodic(kernel, domain)
    except TypeError as fault:
        raise TypeError(f"{fault}. It takes dx, or (dx, dy) if length is a pair") from fault
    (count, most), pairs = _GRIDS[domain.dims], (dim + 1) // 2
    while (count // _POINTS_PER_WAVE) ** domain.dims < dim:
        count *= 2
    coarse = _variances(covariance, domain, _unnested(count // 2), math.inf)[0]
    while True:
        variances, total = _variances(covariance, domain, _unnested(count), doubt)
        numbers, kept = _largest(variances, pairs)
        before = coarse.resized(variances.waves).c.real[variances.waves.positions(numbers)]
        error = np.abs(kept - before).sum() / (kept.sum() or 1.0)
        roomy = len(kept) == pairs and _POINTS_PER_WAVE * np.abs(numbers).max() <= count
        ended = _POINTS_PER_WAVE * max(variances.without(0).waves.tops) <= count
        if (error <= _ENOUGH[domain.dims] and (roomy or ended)) or count >= most:
            break
        coarse, count = variances, 2 * count
    if len(kept) < pairs:
        raise rank_error("kernel", dim, 2 * len(kept))
    if error > _TOO_MUCH:
        warn(
            f"kernel is not resolved by {count} points per axis: the variances of the modes are "
            f"off by about {error:.1%}; use a smoother kernel or a longer correlation length",
            UserWarning,
        )
    waves = zip(numbers.T, np.sqrt(6 * kept), strict=True)
    modes = [_mode(m, size * phase, domain) for m, size in waves for phase in (1, -1j)]
    return modes[:dim], min(1.0, float(np.repeat(kept, 2)[:dim].sum() / total))


def _unnested(count: int) -> int:
    """Every other power of two, less one. Nested grids would alias a short wave alike."""
    return count - 1 + count.bit_length() % 2


def _periodic(kernel: Function, domain: Domain) -> tuple[Callable[[Places], Array], float]:
    """The covariance for separations up to half a period, and its relative error.

    Along an axis where the kernel is not periodic, a sum over its images keeps it a covariance.
    """

    def of_place(places: Places) -> Array:
        return real_array("its result", kernel(*coordinates(places)))

    profile = Profile("kernel", kernel if domain.dims == 1 else of_place)

    def summed(places: Places, shifts: list[Places]) -> Array:
        images = (tabulate([profile], places + shift)[0].real for shift in shifts)
        return sum(images, np.zeros(len(places)))

    sides = [joined(list(side)) for side in np.diag(domain.lengths)]
    probes = np.append(0, domain.scattered(_PROBES) - sum(sides) / 2)
    own = summed(probes, [0 * sides[0]])
    scale = np.abs(own).max() or 1.0
    # These stay within a period of 0, beyond which a kernel such as min(|d|, L - |d|) may not hold.
    across = (np.where(x > 0, -s, s) for x, s in zip(coordinates(probes), sides, strict=True))
    imaged = np.array([np.abs(summed(probes, [s]) - own).max() for s in across]) > INVALID * scale

    def layer(reach: Ints, axis: int) -> list[Places]:
        """The shifts just beyond those within `reach`, along one axis."""
        steps: list[Any] = [range(-n, n + 1) for n in reach]
        steps[axis] = -reach[axis] - 1, reach[axis] + 1
        return [np.dot(n, sides) for n in itertools.product(*steps)]

    reach, shifts, change = np.zeros(domain.dims, np.int64), [0 * sides[0]], 0.0
    while imaged.any():
        # A layer is judged with its corners, through which an oblique kernel may leave. A constant
        # has no force, but images whose slopes cancel may be followed by some that do not.
        layers = {}
        for axis in np.flatnonzero(imaged).tolist():
            wider = reach + (imaged & (np.arange(domain.dims) != axis))
            layers[axis] = np.array([summed(probes, [shift]) for shift in layer(wider, axis)])
        slopes = {axis: np.ptp(images, axis=1).max() for axis, images in layers.items()}
        change = max(float(np.ptp(images.sum(axis=0))) for images in layers.values())
        if max(slopes.values()) <= _NEGLIGIBLE * scale or len(shifts) >= _MOST_IMAGES:
            break
        shifts += layer(reach, axis := max(slopes, key=slopes.__getitem__))
        reach[axis] += 1
    total = summed(probes, shifts)
    if change > _MOST_LEFT * np.ptp(total) + _NEGLIGIBLE * scale:
        raise ValueError(
            f"kernel neither repeats with length={shown(domain.lengths)} nor dies out in every "
            "direction over many periods; pass a periodic one, a shorter correlation length, "
            "or a longer length"
        )
    return lambda places: summed(places, shifts), change / scale


def _variances(
    covariance: Callable[[Places], Array], domain: Domain, count: int, doubt: float
) -> tuple[Spectrum, float]:
    """S_m from a grid, with zeros for m = 0 and for noise, and the sum over all other m."""
    counts = (count,) * domain.dims
    fits_in_memory("dim", 64 * count**domain.dims, "ask for fewer modes")
    values = covariance(mesh([np.fft.fftfreq(count) * length for length in domain.lengths]))
    waves, c = Spectrum.of(values, counts)
    scale = np.abs(values).max()
    allowed = (INVALID + doubt) * (scale or 1.0)
    if np.abs(c.imag).max() > allowed:
        raise ValueError(
            "kernel is not even: it differs between a separation and its opposite; pass a "
            "covariance function, such as exp(-abs(dx))"
        )
    if c.real[1:].min() < -allowed:
        raise ValueError(
            "kernel is not positive semi-definite: its Fourier coefficients run from "
            f"{c.real[1:].min():.3g} to {c.real[1:].max():.3g}; pass a covariance function"
        )
    # Only noise makes a variance negative, so positive ones up to twice as large are noise too.
    real = np.where(c.real > max(_ZERO * scale, -2 * c.real[1:].min()), c.real, 0j)
    real[0] = 0
    return Spectrum(waves, real), float(values[0] - c[0].real)


def _largest(variances: Spectrum, count: int) -> tuple[Ints, Array]:
    """Up to `count` wavenumbers by falling variance, one of each pair +-m, and their variances."""
    numbers, sizes = variances.waves.numbers, variances.c.real
    entries = np.flatnonzero((sizes > 0) & ((numbers[0] > 0) | (numbers[-1] > 0)))
    entries = entries[np.argsort(-sizes[entries], kind="stable")]
    # Rounding must not decide the order of equal variances, or saved fits would change meaning.
    groups = np.cumsum(-np.diff(sizes[entries], prepend=sizes.max()) > _EQUAL * sizes.max())
    entries = entries[np.lexsort([entries, (numbers[:, entries] ** 2).sum(axis=0), groups])][:count]
    return numbers[:, entries], sizes[entries]


def _mode(number: Ints, amplitude: complex, domain: Domain) -> Function:
    """-grad Re(amplitude exp(i k . x))."""
    waves = Waves.holding(number[:, None])
    force = -1j * amplitude * 2 * math.pi * number / domain.lengths
    c = np.zeros((domain.dims, waves.count), complex)
    if domain.dims == 1:
        c[0, -1] = force[0]
        return Series(c[0], *domain.lengths)
    c[:, waves.positions(number)] = force / 2
    if number[0] == 0:
        c[:, waves.positions(-number)] = force.conj() / 2
    return Surface(Spectrum(waves, c), domain)
