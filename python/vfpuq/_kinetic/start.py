"""The start of a `VFP`: exp(-phi) M(v) if `initial` names an equilibrium, plus user functions."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from vfpuq._common.arguments import Array, finite_array
from vfpuq._common.arrays import norm_share, norms
from vfpuq._common.memory import fits_in_memory
from vfpuq._kinetic.field.domain import Domain, Places, coordinates, joined, mesh
from vfpuq._kinetic.field.fourier import Counts, Spectrum, Waves
from vfpuq._kinetic.settings import Settings
from vfpuq._kinetic.uncertain import FUNCTIONS

DEEPEST = 300  # potential whose equilibrium can still be squared
_DATA_DIGITS = 1e-6  # measured fields may be rounded this far, and their average with them
_FEW = 32  # points along the axes that a check does not look at
_ROUGH = 2**14  # terms of a series beyond which it is taken to have no end
# By dimension: samples per point or wavenumber that is kept, so that higher ones hardly alias, and
# the points per axis at which the user's functions are searched for narrow features. On a plane,
# those hit any disc that is a hundredth of the side across.
FINE = {1: 8, 2: 3}
_FEWEST_POINTS = {1: 512, 2: 144}
_PRIME_GRID = {1: 1021, 2: 149}  # by dimension; on a prime, few modes fold onto low ones
_BLOCK = 2**22  # values of the user's functions that a check holds at once
_WRONG_ARGUMENTS = re.compile(r"positional argument|keyword-only argument")  # as Python says it
_NOISE = 16  # times a series' rounding


def maxwellian(v: Array) -> Array:
    return np.exp(-(v**2) / 2) / math.sqrt(2 * math.pi)


def has_functions(settings: Settings) -> bool:
    return callable(settings.initial) or settings.perturbation is not None


def potentials(settings: Settings) -> Iterator[Spectrum]:
    """The series of each zero-mean phi with -grad phi = E that the start needs.

    That is none for a function, the mean's for "mean_equilibrium", and all for "equilibrium".
    """
    rows = {"mean_equilibrium": 1, "equilibrium": None}.get(str(settings.initial), 0)
    for row, (waves, c) in enumerate(islice(settings.parts.spectra(), rows)):
        vectors = waves.vectors(settings.domain.lengths)
        sizes = np.hypot.reduce(np.abs(vectors), axis=0)
        sizes[0] = 1
        directions = vectors / sizes
        along = (directions * c).sum(axis=0)
        amplitudes = np.abs(c).max(axis=0) * waves.repeats
        doubt = _DATA_DIGITS * max(amplitudes.max(), 0.0 if row else 0.1)
        if waves.count > _ROUGH:  # a rough profile is as uncertain as its last terms
            last = np.abs(waves.numbers).max(axis=0) > max(waves.tops) * 31 // 32
            doubt += 4 * amplitudes[last].max()
        rest = np.abs(c - directions * along).max(axis=0)  # the average, and then the curl
        if rest.max() > doubt:
            name = f"modes[{row - 1}]" if row else "mean"
            average = ", ".join(f"{part:.3g}" for part in c[:, 0].real)
            fault = f"averages {average} over x; subtract that average"
            other = "initial='mean_equilibrium', " if row else ""
            raise ValueError(
                f"initial={settings.initial!r} needs a periodic potential, but the field's {name} "
                f"{fault if rest[0] > doubt else 'has curl; make it a gradient'}, or pass {other}"
                f"initial=lambda {settings.phase_space[1:-1]}: ..."
            )
        yield Spectrum(waves, 1j * along / sizes)


def require_shallow(settings: Settings, phi: Array) -> None:
    if settings.initial == "mean_equilibrium" and np.abs(phi).max() > DEEPEST:
        raise ValueError(
            "the field is too strong for initial='mean_equilibrium': its potential is "
            f"{np.abs(phi).max():.3g}; weaken it, or pass another initial"
        )


def waves_of(settings: Settings, most: Waves, share: float = 0.0) -> Waves:
    """The wavenumbers within `most` that the user's functions have above a share of the largest."""
    if not has_functions(settings):
        return most.times(0)
    v = _some_velocities(settings)
    first = max(_FEWEST_POINTS[settings.dims], *settings.grid.counts)
    series = settings.domain.resolved(lambda x: given(settings, x, v), first, most)
    return series.without(max(_NOISE * series.rounding, share * series.sizes.max())).waves & most


def share_lost(settings: Settings) -> float:
    """The share of the RMS of the user's functions that lies in wavenumbers above nx / 2."""
    if not has_functions(settings):
        return 0.0
    counts, v = watching_grid(settings), _some_velocities(settings)
    places, sizes = settings.domain.grid(counts), []
    for some in np.array_split(v, min(len(v), math.ceil(len(v) * len(places) / _BLOCK))):
        waves, c = Spectrum.of(given(settings, places, some), counts)
        sizes.append(norms(np.abs(c).T) * waves.repeats)
    return norm_share(
        np.array(sizes)[:, ~settings.grid.waves.holds(waves.numbers)], np.array(sizes)
    )


def watching_grid(settings: Settings) -> Counts:
    """A grid that shows what nx cannot carry, and what the FINE one would alias."""
    dims = settings.dims
    return tuple(max(FINE[dims] * n + 1, _PRIME_GRID[dims]) for n in settings.grid.counts)


def mass_missed(settings: Settings) -> float:
    """The mass by which a sum over the centres of the velocity cells misses a finer sum."""
    if not has_functions(settings):
        return 0.0
    grid, x = settings.grid, settings.domain.scattered(_FEW)
    cells = [mesh([grid.v + shift / 9 * grid.dv] * grid.dims) for shift in range(-4, 5)]
    sums = np.array([given(settings, x, v).sum(axis=0) for v in cells])
    return float(np.abs(sums[4] - sums.mean(axis=0)).mean() * grid.dv**grid.dims)


def given(settings: Settings, x: Places, v: Places) -> Array:
    """The user's functions at each velocity and place, shape (len(v), len(x))."""
    what = f"the start at nx={settings.nx}"
    fits_in_memory(what, 6 * len(x) * len(v), "lower nx, or make the start smooth and periodic")
    total = np.zeros((len(x), len(v)))
    for name in FUNCTIONS:
        function, call = getattr(settings, name), name + settings.phase_space
        if not callable(function):
            continue
        arguments = [part.copy() for part in coordinates(x[:, None]) + coordinates(v[None, :])]
        try:
            with np.errstate(all="ignore"):
                values = function(*arguments)
        except Exception as error:
            remedy = "it must accept arrays of shapes (n, 1) and (1, m), so write it with NumPy or "
            remedy += "np.vectorize"
            if isinstance(error, TypeError) and _WRONG_ARGUMENTS.search(str(error)):
                remedy = f"it must take {settings.phase_space}, and any further name in parameters"
            raise (TypeError if isinstance(error, TypeError) else ValueError)(
                f"{call} raised {type(error).__name__}: {error}; {remedy}"
            ) from error
        values = finite_array(call, values)
        shape = (1,) * (2 - values.ndim) + values.shape
        if len(shape) > 2 or any(n not in (1, m) for n, m in zip(shape, total.shape, strict=True)):
            raise ValueError(
                f"{call} returned shape {values.shape} for x of shape {(len(x), 1)} and "
                f"v of shape {(1, len(v))}; return one value for each pair"
            )
        total += values
    return total.T


def _some_velocities(settings: Settings) -> Places:
    """Where most starts have their mass, and some cells out to v_max along the diagonal."""
    dims, v = settings.dims, settings.grid.v[:: 1 + settings.nv // 16]
    return np.append(joined([v] * dims), Domain((8,) * dims).scattered(16) - joined([4] * dims))
