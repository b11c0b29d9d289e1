"""The start of a `VFP`: exp(-phi) M(v) if `initial` names an equilibrium, plus user functions."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from vfpuq._common.arguments import Array, finite_array
from vfpuq._common.arrays import norm_share
from vfpuq._kinetic.field.profile import Complex, series
from vfpuq._kinetic.settings import Settings

_DEEPEST = 300  # potential whose equilibrium can still be squared
_DATA_DIGITS = 1e-6  # measured fields may be rounded this far, and their average with them
_FEW = 32  # points along the axis that a check does not look at


def maxwellian(v: Array) -> Array:
    return np.exp(-(v**2) / 2) / math.sqrt(2 * math.pi)


def potentials(settings: Settings) -> Iterator[Complex]:
    """The series of each zero-mean phi with -phi' = E that the start needs.

    That is none for a function, the mean's for "mean_equilibrium", and all for "equilibrium".
    """
    rows = {"mean_equilibrium": 1, "equilibrium": None}.get(str(settings.initial), 0)
    for row, c in enumerate(islice(settings.parts.spectra(), rows)):
        doubt = _DATA_DIGITS * max(np.abs(c).max(), 0.0 if row else 0.1)
        if len(c) > 2**14:  # the average of a rough profile is as uncertain as its last terms
            doubt += 4 * np.abs(c[-1024:]).max()
        if abs(c[0]) > doubt:
            name = f"modes[{row - 1}]" if row else "mean"
            other = "initial='mean_equilibrium', " if row else ""
            raise ValueError(
                f"initial={settings.initial!r} needs a periodic potential, but the field's {name} "
                f"averages {c[0].real:.3g} over x; subtract that average, or pass {other}"
                "initial=lambda x, v: ..."
            )
        wavenumbers = np.arange(1, len(c)) * (2 * math.pi / settings.field.length)
        yield np.append(0, 1j * c[1:] / wavenumbers)


def fixed_density(settings: Settings, potential: Array) -> Array:
    """The part of the equilibrium that does not depend on z, from a table of `potentials`."""
    if settings.initial != "mean_equilibrium":
        return np.zeros(potential.shape[1])
    if np.abs(potential).max() > _DEEPEST:
        raise ValueError(
            "the field is too strong for initial='mean_equilibrium': its potential is "
            f"{np.abs(potential).max():.3g}; weaken it, or pass another initial"
        )
    return np.exp(-potential[0])


def absolute_mass(values: Array, dv: float, potential: Array) -> float:
    """The mean over x of int |f| dv, from `given` values. The equation never lets it grow."""
    size = float(np.abs(values).mean(axis=1).sum() * dv)
    if len(potential):
        size += float(np.exp(np.minimum(-potential[0], _DEEPEST)).mean())
    return size or 1.0


def share_lost(settings: Settings) -> float:
    """The share of the RMS of the user's functions that lies in wavenumbers above nx / 2."""
    v = settings.v[:: 1 + settings.nv // _FEW]
    c = series(given(settings, settings.points(8 * settings.nx), v))[:, :-1]  # no Nyquist term
    return norm_share(np.abs(c[:, settings.top + 1 :]), np.abs(c))


def mass_missed(settings: Settings) -> float:
    """The mass by which a sum over the centres of the velocity cells misses a finer sum."""
    x = settings.x[:: 1 + settings.nx // _FEW]
    offsets = (np.arange(-4, 5) / 9) * settings.dv
    sums = np.array([given(settings, x, settings.v + shift).sum(axis=0) for shift in offsets])
    return float(np.abs(sums[4] - sums.mean(axis=0)).mean() * settings.dv)


def given(settings: Settings, x: Array, v: Array) -> Array:
    """The user's functions on the grid, shape (len(v), len(x))."""
    total = np.zeros((len(x), len(v)))
    for name in "initial", "perturbation":
        function = getattr(settings, name)
        if not callable(function):
            continue
        try:
            with np.errstate(all="ignore"):
                values = function(x[:, None].copy(), v[None, :].copy())
        except Exception as error:
            raise (TypeError if isinstance(error, TypeError) else ValueError)(
                f"{name}(x, v) raised {type(error).__name__}: {error}; it must accept arrays "
                "of shapes (n, 1) and (1, m), so write it with NumPy or np.vectorize"
            ) from error
        values = finite_array(f"{name}(x, v)", values)
        shape = (1,) * (2 - values.ndim) + values.shape
        if len(shape) > 2 or any(n not in (1, m) for n, m in zip(shape, total.shape, strict=True)):
            raise ValueError(
                f"{name}(x, v) returned shape {values.shape} for x of shape {(len(x), 1)} and "
                f"v of shape {(1, len(v))}; return one value for each pair"
            )
        total += values
    return total.T
