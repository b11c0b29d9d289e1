"""Turns the continuous field and start of a `VFP` into the tables that the core reads.

The finite-difference schemes take values on the grid. The spectral scheme takes coefficients of
1, cos, sin, cos 2, ... in x, and of He_k(v) M(v) / sqrt(k!) in v.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from . import _core, _threads
from ._arrays import norms, total_norm
from ._checks import Array, finite_array, fits_in_memory
from ._profile import Complex, fold, real_basis, series
from ._settings import Settings

MOST_HERMITE = 256  # that the defaults reach
_DEEPEST = 300  # potential whose equilibrium can still be squared
# The midpoint rule in v, out to where M underflows.
_QUADRATURE_STEP = 1 / 16
_QUADRATURE = np.arange(-36 + _QUADRATURE_STEP / 2, 36, _QUADRATURE_STEP)


def maxwellian(v: Array) -> Array:
    return np.exp(-(v**2) / 2) / math.sqrt(2 * math.pi)


def _share(lost: Array, whole: Array) -> float:
    total = total_norm(whole)
    return total_norm(lost) / total if total else 0.0


class Tables:
    """The parts that depend on neither `steps` nor `hermite` are computed once."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        field, nx = settings.field, settings.nx
        self._require_memory(settings, levels=1)
        self._top = nx // 2
        fine = 8 * nx  # as in the core's FourierHermite
        self._fine_x = np.linspace(0, field.length, fine, endpoint=False)
        points = fine if settings.spectral else nx
        rows = {"mean_equilibrium": 1, "equilibrium": field.dim + 1}
        self._potential = np.zeros((rows.get(str(settings.initial), 0), points))
        steady, amplitudes = [], []
        for row, c in enumerate(field._spectra()):
            amplitudes.append(self._amplitudes(c))
            if row < len(self._potential):
                phi = self._integrate(row, c)
                self._potential[row] = fold(
                    phi[: 2 * self._top + 1 if settings.spectral else None], points
                )
            if settings.spectral:
                steady.append(real_basis(c, 2 * self._top))
        self._steady = np.array(steady) if settings.spectral else field._steady(settings.x)
        self._steady_amplitudes = np.array(amplitudes)

    def solver(self, settings: Settings) -> _core.Solver:
        """The core's solver, for these settings with `steps` and `hermite` filled in."""
        field, legs = settings.field, settings.legs()
        levels = sum(steps for steps, _ in legs) * (5 if settings.spectral else 1)
        self._require_memory(settings, levels if field.time_dependent else 1)
        scheme = _core.Scheme(
            settings.scheme,
            settings.nx,
            settings.nv,
            field.length,
            settings.v_max,
            settings.epsilon,
            settings.hermite or 0,
        )
        table = self._steady
        if field.time_dependent:
            times = _stage_times(legs, scheme.stage_times)
            table = np.array([self._steady + self._transient(t) for t in times])
        start = self._start[: settings.hermite]
        start = np.pad(start, [(0, (settings.hermite or len(start)) - len(start)), (0, 0)])
        potential = self._potential if settings.initial == "equilibrium" else np.empty(0)
        return _core.Solver(scheme, field.dim, legs, table, start, potential)

    def start_hermite(self) -> int:
        """The number of Hermite modes that the start needs."""
        needed = np.flatnonzero(np.abs(self._start).max(axis=1) > 1e-9 * self.start_size)
        return min(int(needed.max(initial=0)) + 3, MOST_HERMITE)

    @cached_property
    def start_size(self) -> float:
        """The mean over x of int |f| dv at the start. The equation never lets it grow."""
        settings = self._settings
        x, v, dv = settings.x, settings.v, settings.dv
        if settings.spectral:
            x, v, dv = self._fine_x[::4], _QUADRATURE, _QUADRATURE_STEP
        size = float(np.abs(self._own_start(x, v)).mean(axis=1).sum() * dv)
        if len(self._potential):
            size += float(np.exp(np.minimum(-self._potential[0], _DEEPEST)).mean())
        return size or 1.0

    def strongest(self, points: Array, count: int) -> Array:
        """The `count` points at which the field has the largest RMS."""
        fields = self._sketch.transpose(1, 0, 2).reshape(len(self._steady), -1)
        return points[np.argsort(norms(fields[0] + points @ fields[1:]))[-count:]]

    def field_share_lost(self) -> float:
        """The share of the field's RMS that lies in wavenumbers above nx / 2."""
        settings = self._settings
        field, inputs = settings.field, settings.field._inputs
        sizes = [self._steady_amplitudes]
        if field.time_dependent:
            count = max(8 * settings.nx, 1021)  # a prime, so that few modes fold onto low ones
            x = np.linspace(0, field.length, count, endpoint=False)
            for share in 0, 0.01, 0.1, 0.37, 1:
                c = series(field._transient(share * settings.ends[-1], x))[:, : (count + 1) // 2]
                sizes.append(np.array([self._amplitudes(row) for row in c]))
        scales = [1.0, *(np.abs(marginal.points(2)).max() for marginal in inputs.marginals)]
        lost, whole = (np.array(sizes) * np.array(scales)[:, None]).T
        return _share(lost, whole)

    def start_share_lost(self) -> float:
        """The same for the functions that the user gave as the start."""
        v = self._settings.v[:: 1 + self._settings.nv // 32]
        c = series(self._own_start(self._fine_x, v))[:, :-1]  # short of the Nyquist term
        return _share(np.abs(c[:, self._top + 1 :]), np.abs(c))

    def start_mass_lost(self) -> float:
        """The share of the start that summing it over the velocity cells gets wrong."""
        settings = self._settings
        x = settings.x[:: 1 + settings.nx // 32]
        offsets = (np.arange(-4, 5) / 9) * settings.dv
        sums = np.array([self._own_start(x, settings.v + shift).sum(axis=0) for shift in offsets])
        return float(np.abs(sums[4] - sums.mean(axis=0)).mean() * settings.dv / self.start_size)

    def fingerprint(self) -> dict[str, list[float]]:
        """A few numbers that change with the field or the start, and hardly with rounding."""
        result = {}
        for name, table in ("field", self._sketch), ("start", self._start):
            weights = np.cos(np.arange(table.size) ** 2.0 % 1e6)
            size = total_norm(table)
            result[name] = [size, float(2 + weights @ table.ravel() / (4 * size)) if size else 0.0]
        return result

    @cached_property
    def _sketch(self) -> Array:
        """The field's table at a few times."""
        settings = self._settings
        if not settings.field.time_dependent:
            return self._steady[None]
        times = np.array([0.07, 0.31, 1]) * settings.ends[-1]
        return np.array([self._steady + self._transient(t) for t in times])

    def _amplitudes(self, c: Complex) -> list[float]:
        size = np.abs(c)
        return [np.hypot.reduce(part, initial=0.0) for part in (size[self._top + 1 :], size)]

    def _integrate(self, row: int, c: Complex) -> Complex:
        """The series of the zero-mean phi with -phi' = E."""
        settings = self._settings
        # The mean of a rough profile is known only as well as its last terms are small.
        doubt = 1e-10 * np.abs(c).max() + (4 * np.abs(c[-1024:]).max() if len(c) > 2**14 else 0)
        if abs(c[0]) > doubt:
            name = f"modes[{row - 1}]" if row else "mean"
            other = "initial='mean_equilibrium', " if row else ""
            raise ValueError(
                f"initial={settings.initial!r} needs a periodic potential, but the field's {name} "
                f"averages {c[0].real:.3g} over x; subtract that average, or pass {other}"
                "initial=lambda x, v: ..."
            )
        wavenumbers = np.arange(1, len(c)) * (2 * math.pi / settings.field.length)
        return np.append(0, 1j * c[1:] / wavenumbers)

    def _transient(self, t: float) -> Array:
        settings = self._settings
        if not settings.spectral:
            return settings.field._transient(t, settings.x)
        return real_basis(series(settings.field._transient(t, self._fine_x)), 2 * self._top)

    def _own_start(self, x: Array, v: Array) -> Array:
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

    @cached_property
    def _start(self) -> Array:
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
            return self._own_start(settings.x, settings.v) + np.outer(
                maxwellian(settings.v), density
            )
        if not callable(settings.initial) and settings.perturbation is None:
            return real_basis(series(density), self._top)[None]
        # c_k = int f He_k / sqrt(k!) dv
        v = _QUADRATURE
        polynomials = np.zeros((max(MOST_HERMITE, settings.hermite or 0), len(v)))
        polynomials[0] = _QUADRATURE_STEP
        for k in range(len(polynomials) - 1):
            lower = math.sqrt(k) * polynomials[k - 1]
            polynomials[k + 1] = (v * polynomials[k] - lower) / math.sqrt(k + 1)
        with np.errstate(all="ignore"):
            start = polynomials @ real_basis(series(self._own_start(self._fine_x, v)), self._top)
        start[0] += real_basis(series(density), self._top)
        size = np.abs(start).max(axis=1) / self.start_size
        if not (size[-8:].max() <= 0.1 and size.max() <= 1e9):
            raise ValueError(
                "the start (initial plus perturbation) is too hot, too cold or too fast for "
                "scheme='spectral', whose Hermite series needs temperatures between about 0.01 "
                "and 2 and speeds below about 6; use scheme='implicit' or 'imex'"
            )
        return start

    @staticmethod
    def _require_memory(settings: Settings, levels: int) -> None:
        nx, hermite = settings.nx + 8, settings.hermite or 24
        threads = _threads.allowed(settings.threads)[0]
        # Each thread factorises for itself, and choosing the steps keeps two solvers.
        state = {
            "imex": threads * 16 * nx * settings.nv,
            "implicit": threads * 200 * nx * settings.nv,
            "spectral": 4 * nx * (nx * (threads * hermite + 6) + 8000) + hermite * settings.nv,
        }[settings.scheme]
        sizes = f"nx={settings.nx}, nv={settings.nv}"
        sizes += f", hermite={hermite}" if settings.hermite else ""
        fits_in_memory(f"the grid {sizes} with threads={threads}", state, "lower one of them")
        fits_in_memory(
            f"the field at {levels} time level(s) of nx={settings.nx}",
            4 * (levels + 4) * (settings.field.dim + 1) * nx * (2 if settings.spectral else 1),
            "lower steps or nx",
        )


def _stage_times(legs: list[tuple[int, float]], stages: list[float]) -> Iterator[float]:
    start = 0.0
    for steps, dt in legs:
        yield from (start + (step + stage) * dt for step in range(steps) for stage in stages)
        start += steps * dt
