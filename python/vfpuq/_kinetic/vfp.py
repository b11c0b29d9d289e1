"""`VFP`: the Vlasov-Fokker-Planck equation with a random field, as a model."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike

from vfpuq import _core
from vfpuq._common import threads as thread_limits
from vfpuq._common.arguments import Array, batch_fits_in_memory, integer, option, real_array
from vfpuq._common.arrays import Stream, norms, rms
from vfpuq._kinetic import resolution
from vfpuq._kinetic.field.field import Field
from vfpuq._kinetic.refinement import solver_error
from vfpuq._kinetic.settings import PhaseFunction, Settings
from vfpuq._kinetic.tables import Tables
from vfpuq._models.protocol import NormSpec, Scorer, Simulator
from vfpuq._polynomials.interpolant import Norm, Stencils

_WINDOWS = 3  # stretches of the run over which `raspi+` averages the residual


class _Indicator(NamedTuple):
    core: _core.Residual
    windows: list[int]  # for each output time, the window that stands for it
    size: int  # the number of windows


class VFP(Simulator):
    """eps f_t + v f_x + E f_v = (f_v + v f)_v / eps, periodic in x, as a function of z.

    Calling it returns f at `final_time` on the grid `x` by `v`, shape (nx, nv), or with `times`,
    shape (len(times), nx, nv).

    Parameters
    ----------
    scheme
        "spectral", or the paper's first-order "imex" or "implicit".
    steps, hermite
        The number of time steps, and of Hermite modes for "spectral". By default that scheme
        chooses both from trial solves, and the others step at a Courant number of 0.75.
    initial
        "mean_equilibrium" is exp(-phi) M(v) for the field's steady `mean`, and "equilibrium" the
        same for each z. It may also be a function of broadcastable (x, v).
    perturbation
        A function of (x, v) that is added to the start.
    threads
        For batches; by default OMP_NUM_THREADS, or every available core.
    """

    _norms = ("l2", "v")
    _vectorized = True
    _has_residual = True

    def __init__(
        self,
        field: Field,
        *,
        epsilon: float = 1.0,
        final_time: float = 0.1,
        times: ArrayLike | None = None,
        nx: int = 32,
        nv: int = 64,
        v_max: float = 6.0,
        steps: int | None = None,
        scheme: str = "spectral",
        initial: str | PhaseFunction = "mean_equilibrium",
        perturbation: PhaseFunction | None = None,
        threads: int | None = None,
        hermite: int | None = None,
    ) -> None:
        names = (item.name for item in dataclasses.fields(Settings))
        arguments = locals()
        self._build(Settings(**{name: arguments[name] for name in names}))

    @classmethod
    def _of(cls, settings: Settings, known: Iterable[str] = (), muted: bool = False) -> VFP:
        """A model that keeps quiet about the `known` topics, or about all if `muted`."""
        model = cls.__new__(cls)
        model._build(settings, known, muted)
        return model

    def _build(self, settings: Settings, known: Iterable[str] = (), muted: bool = False) -> None:
        grid = (settings.nx, settings.nv)
        outputs = len(settings.ends)
        super().__init__(
            settings.field._inputs, grid if settings.times is None else (outputs, *grid)
        )
        self._cautions, self._muted = dict.fromkeys(known, ""), muted
        self._weight = settings.dx * settings.dv / outputs
        self._tables = Tables(settings)
        self._settings, self._solver, cautions = resolution.calibrate(settings, self._tables)
        self._indicators: dict[str, _Indicator] = {}
        for caution in (*resolution.before_solving(settings, self._tables), *cautions):
            self._caution(*caution)

    def __getstate__(self) -> bytes:
        return cloudpickle.dumps((self._settings, list(self._cautions)))  # lambdas too

    def __setstate__(self, state: bytes) -> None:
        self._build(*cloudpickle.loads(state))

    def __repr__(self) -> str:
        return (
            f"VFP(dim={self.dim}, scheme={self.scheme!r}, epsilon={self.epsilon:g}, "
            f"final_time={self.final_time:g}, shape={self.shape}, steps={self.steps})"
        )

    @property
    def field(self) -> Field:
        return self._settings.field

    @property
    def scheme(self) -> str:
        return self._settings.scheme

    @property
    def epsilon(self) -> float:
        return self._settings.epsilon

    @property
    def final_time(self) -> float:
        return self._settings.final_time

    @property
    def times(self) -> Array | None:
        """The output times, if any were given."""
        return None if self._settings.times is None else np.array(self._settings.times)

    @property
    def steps(self) -> int:
        assert self._settings.steps is not None
        return self._settings.steps

    @property
    def hermite(self) -> int | None:
        """The number of Hermite modes, or None for a finite-difference scheme."""
        return self._settings.hermite

    @property
    def x(self) -> Array:
        """The grid in x, which starts at 0."""
        return self._settings.x

    @property
    def v(self) -> Array:
        """The centres of the velocity cells."""
        return self._settings.v

    def density(self, f: ArrayLike) -> Array:
        """int f dv: (..., nx, nv) -> (..., nx)"""
        return self._moment(f, np.ones(self._settings.nv))

    def flux(self, f: ArrayLike) -> Array:
        """int v f dv: (..., nx, nv) -> (..., nx)"""
        return self._moment(f, self.v)

    def energy(self, f: ArrayLike) -> Array:
        """int v^2 f / 2 dv: (..., nx, nv) -> (..., nx)"""
        return self._moment(f, self.v**2 / 2)

    def norm(self, f: ArrayLike, kind: str = "l2") -> Array:
        """The root of dx dv sum f^2 over the last two axes; "v" adds the same of df/dx."""
        f, settings = self._on_grid(f), self._settings
        rows = f.reshape(-1, settings.nx, settings.nv)
        size = norms(rows)
        if option("kind", kind, self._norms) == "v":
            size = np.hypot(size, norms(np.roll(rows, -1, axis=1) - rows) / settings.dx)
        return (math.sqrt(settings.dx * settings.dv) * size).reshape(f.shape[:-2])[()]

    def discretisation_error(self, z: ArrayLike | None = None, *, samples: int = 4) -> float:
        """Estimate the solver's own error by refinement, in the norm that `validate` reports.

        It is the RMS distance, at `z` or at random points, to the spectral scheme with twice the
        resolution in x and finer v and t. Where that scheme cannot resolve the problem, as for a
        hot start, finite differences are compared with themselves on a finer grid.
        """
        if z is None:
            z = self._inputs.sample(Stream.PROBE.rng(number=1), integer("samples", samples))
        points = self._inputs.check(z)[0]
        if not len(points):
            raise ValueError("z is empty; pass at least one point, or None for random ones")
        return rms(self._norm("l2")(solver_error(self, points)))

    def _on_grid(self, f: ArrayLike) -> Array:
        f = real_array("f", f)
        grid = (self._settings.nx, self._settings.nv)
        if f.shape[-2:] != grid:
            raise ValueError(f"f must end in the shape {grid}, got {f.shape}; pass a solution")
        return f

    def _moment(self, f: ArrayLike, weights: Array) -> Array:
        return self._on_grid(f) @ (weights * self._settings.dv)

    def _solve(self, points: Array, method: str | None = None) -> tuple[Array, Array]:
        batch_fits_in_memory(len(points), math.prod(self.shape))
        how = thread_limits.allowed(self._settings.threads)
        if method is None:
            (values, health), traces = self._solver.solve(points, *how), np.empty((len(points), 0))
        else:
            values, health, traces = self._indicator(method).core.solve(points, *how)
        worst = resolution.Health.of(health, self._settings, self._tables)
        for caution in resolution.after_solving(self._settings, worst):
            self._caution(*caution)
        return values.reshape(len(points), *self.shape), traces

    def _threads(self) -> int:
        return thread_limits.allowed(self._settings.threads)[0]

    def _identity(self) -> dict[str, Any]:
        others = ("field", "initial", "perturbation", "threads")
        identity = {key: value for key, value in vars(self._settings).items() if key not in others}
        identity["length"] = self.field.length
        identity["initial"] = None if callable(self._settings.initial) else self._settings.initial
        return identity | self._tables.fingerprint()

    def _norm(self, norm: NormSpec) -> Norm:
        if not (isinstance(norm, str) and norm == "v"):
            return super()._norm(norm)
        outputs = len(self._settings.ends)
        return lambda values: norms(self.norm(values, "v")) / math.sqrt(outputs)

    def _indicator(self, method: str) -> _Indicator:
        if method not in self._indicators:
            outputs = np.cumsum([steps for steps, _ in self._settings.legs()])
            if method == "raspi":
                ends, core = outputs[-1:], _core.Residual(self._solver)
            else:
                ends = np.unique(np.ceil(np.arange(1, _WINDOWS + 1) * outputs[-1] / _WINDOWS))
                core = _core.Residual(self._solver, ends.astype(int).tolist(), self._inputs.centre)
            nearest = np.abs(outputs[:, None] - ends).argmin(axis=1)
            self._indicators[method] = _Indicator(core, nearest.tolist(), len(ends))
        return self._indicators[method]

    def _scorer(self, method: str, norm: NormSpec) -> Scorer:
        core, windows, count = self._indicator(method)
        shares = np.bincount(windows, minlength=count) / len(windows)
        measure = self._norm(norm)

        def score(stencils: Stencils, traces: Array) -> Array:
            if not callable(norm):
                return core.norms(*stencils, traces, self._threads(), norm == "v", shares)
            values = core.values(*stencils, traces, self._threads())[:, windows]
            return measure(values.reshape(-1, *self.shape))

        return score
