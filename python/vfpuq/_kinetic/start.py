"""The initial condition of a `VFP` in the scheme's basis, and how much of it the grid loses."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from vfpuq._common.arguments import Array, finite_array
from vfpuq._common.arrays import norm_share
from vfpuq._kinetic.field.profile import project, series
from vfpuq._kinetic.settings import MOST_HERMITE, Settings

_DEEPEST = 300  # potential whose equilibrium can still be squared
# The midpoint rule in v, out to where M underflows.
_QUADRATURE_STEP = 1 / 16
_QUADRATURE = np.arange(-36 + _QUADRATURE_STEP / 2, 36, _QUADRATURE_STEP)


def maxwellian(v: Array) -> Array:
    return np.exp(-(v**2) / 2) / math.sqrt(2 * math.pi)


class Start:
    """exp(-potential) M(v) if `initial` names an equilibrium, plus the user's functions."""

    def __init__(self, settings: Settings, potential: Array) -> None:
        self._settings = settings
        self._potential = potential

    @cached_property
    def table(self) -> Array:
        """The part of the start that does not depend on z, one row per v or Hermite mode."""
        settings = self._settings
        density = np.zeros(self._potential.shape[1])
        if settings.initial == "mean_equilibrium":
            if np.abs(self._potential).max() > _DEEPEST:
                raise ValueError(
                    "the field is too strong for initial='mean_equilibrium': its potential is "
                    f"{np.abs(self._potential).max():.3g}; weaken it, or pass another initial"
                )
            density = np.exp(-self._potential[0])
        if not settings.spectral:
            return self._given(settings.x, settings.v) + np.outer(maxwellian(settings.v), density)
        if not callable(settings.initial) and settings.perturbation is None:
            return project(density, settings.top)[None]
        # c_k = int f He_k / sqrt(k!) dv
        v = _QUADRATURE
        polynomials = np.zeros((max(MOST_HERMITE, settings.hermite or 0), len(v)))
        polynomials[0] = _QUADRATURE_STEP
        for k in range(len(polynomials) - 1):
            lower = math.sqrt(k) * polynomials[k - 1]
            polynomials[k + 1] = (v * polynomials[k] - lower) / math.sqrt(k + 1)
        with np.errstate(all="ignore"):
            start = polynomials @ project(self._given(settings.fine_x, v), settings.top)
        start[0] += project(density, settings.top)
        size = np.abs(start).max(axis=1) / self.size
        if not (size[-8:].max() <= 0.1 and size.max() <= 1e9):
            raise ValueError(
                "the start (initial plus perturbation) is too hot, too cold or too fast for "
                "scheme='spectral', whose Hermite series needs temperatures between about 0.01 "
                "and 2 and speeds below about 6; use scheme='implicit' or 'imex'"
            )
        return start

    @cached_property
    def size(self) -> float:
        """The mean over x of int |f| dv at the start. The equation never lets it grow."""
        settings = self._settings
        x, v, dv = settings.x, settings.v, settings.dv
        if settings.spectral:
            x, v, dv = settings.fine_x[::4], _QUADRATURE, _QUADRATURE_STEP
        size = float(np.abs(self._given(x, v)).mean(axis=1).sum() * dv)
        if len(self._potential):
            size += float(np.exp(np.minimum(-self._potential[0], _DEEPEST)).mean())
        return size or 1.0

    def hermite_needed(self) -> int:
        """The number of Hermite modes that carry the start."""
        needed = np.flatnonzero(np.abs(self.table).max(axis=1) > 1e-9 * self.size)
        return min(int(needed.max(initial=0)) + 3, MOST_HERMITE)

    def share_lost(self) -> float:
        """The share of the RMS of the user's functions that lies in wavenumbers above nx / 2."""
        settings = self._settings
        v = settings.v[:: 1 + settings.nv // 32]
        c = series(self._given(settings.fine_x, v))[:, :-1]  # short of the Nyquist term
        return norm_share(np.abs(c[:, settings.top + 1 :]), np.abs(c))

    def mass_lost(self) -> float:
        """The share of the start that summing it over the velocity cells gets wrong."""
        settings = self._settings
        x = settings.x[:: 1 + settings.nx // 32]
        offsets = (np.arange(-4, 5) / 9) * settings.dv
        sums = np.array([self._given(x, settings.v + shift).sum(axis=0) for shift in offsets])
        return float(np.abs(sums[4] - sums.mean(axis=0)).mean() * settings.dv / self.size)

    def _given(self, x: Array, v: Array) -> Array:
        """The user's functions on the grid, shape (len(v), len(x))."""
        total = np.zeros((len(x), len(v)))
        for name in "initial", "perturbation":
            function = getattr(self._settings, name)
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
            if len(shape) > 2 or any(
                n not in (1, m) for n, m in zip(shape, total.shape, strict=True)
            ):
                raise ValueError(
                    f"{name}(x, v) returned shape {values.shape} for x of shape {(len(x), 1)} and "
                    f"v of shape {(1, len(v))}; return one value for each pair"
                )
            total += values
        return total.T
