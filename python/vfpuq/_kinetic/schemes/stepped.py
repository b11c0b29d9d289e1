"""Schemes that take equal steps in the core's `Solver`, from tables of the field and the start."""

from __future__ import annotations

import abc
import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from vfpuq import _core
from vfpuq._common import thread_limits
from vfpuq._common.arguments import Array
from vfpuq._common.errors import Cautions
from vfpuq._common.memory import batch_fits_in_memory, fits_in_memory
from vfpuq._kinetic.field.scan import Scan
from vfpuq._kinetic.outputs import MOMENTS
from vfpuq._kinetic.schemes.base import WINDOWS, Scheme, finished
from vfpuq._kinetic.settings import Settings
from vfpuq._models.protocol import Candidates, Indicator, NormSpec, Residual, Scorer, Solution

Legs = list[tuple[int, float]]  # the number of steps up to each output time, and their length

_MOST_MISSED = 0.3  # share of the transient field that the steps may pass over without a warning
_SKETCH_AT = np.array([0.07, 0.31, 1])  # shares of the run; checkpoints depend on them


def whole_steps(quotient: float) -> int:
    """The ceiling of a quotient that rounding may have pushed just past a whole number."""
    return math.ceil(min(quotient * (1 - 1e-12), 1e300))


class Stepped(Scheme):
    """A subclass fills in the tables, whose row 0 is the mean and row j the j-th mode."""

    steady: Array  # the field
    potential: Array  # the rows that the start needs
    start: Array  # the part that does not depend on z, one row per v or Hermite mode
    solver: _core.Solver

    def __init__(self, settings: Settings, cautions: Cautions) -> None:
        for extension in settings.extensions:
            own = settings.scheme == "spectral"
            argument = f"steps={settings.steps}" if own else f"scheme={settings.scheme!r}"
            remedy = "leave steps out, and set tolerance" if own else "use scheme='spectral'"
            raise ValueError(f"{argument} does not cover {extension}; {remedy}")
        super().__init__(settings, cautions)
        self.phase = replace(settings, output="f")  # the grid on which the core returns f
        self._residuals: dict[Indicator, SteppedResidual] = {}

    @abc.abstractmethod
    def transient(self, t: float) -> Array:
        """What the transient part adds to `steady`."""

    @abc.abstractmethod
    def steps_between(self, start: float, end: float) -> int:
        """The number of steps from one output time to the next."""

    @abc.abstractmethod
    def review(self, health: Array) -> None:
        """Warn of what the core's table of health shows, or raise if the solves have no meaning."""

    def legs(self) -> Legs:
        spans = list(pairwise([0.0, *self.settings.ends]))
        counts = [self.steps_between(start, end) if end > start else 0 for start, end in spans]
        return [
            (n, (end - start) / max(n, 1)) for n, (start, end) in zip(counts, spans, strict=True)
        ]

    def solve(self, points: Array) -> Array:
        return self.run(self.solver, points)[0]

    def run(self, core: _core.Solver | _core.Residual, points: Array) -> list[Array]:
        """The reviewed values of a batch, and whatever else `core` returns."""
        batch_fits_in_memory(len(points), math.prod(self.phase.grid.shape))
        values, health, *others = core.solve(points, *thread_limits.allowed(self.settings.threads))
        self.review(health)
        return [finished(self.settings, points, self.reduced(values)), *others]

    def reduced(self, f: Array) -> Array:
        """f itself, or the sums over v that the outputs need."""
        grid = self.settings.grid
        return grid.together([self._reduced(f, name) for name in grid.names])

    def _reduced(self, f: Array, output: str) -> Array:
        phase, grid = self.phase.grid, self.settings.grid
        if output == "field":  # there is no self-field
            return np.zeros(f.shape[:-1])
        if output == "f" and (phase.nv, phase.v_max) == (grid.nv, grid.v_max):
            return f
        if output == "f":  # cells on which moments are exact also hold all of f's band in v
            return np.einsum("...v,wv", f, np.sinc((grid.v[:, None] - phase.v) / phase.dv))
        weights = MOMENTS[output].weight(phase.v) * phase.dv
        return np.einsum("...v,v", f, weights)  # BLAS would round by the size of the batch

    def residual(self, wanted: Indicator) -> Residual | None:
        if "field" in self.settings.grid.names:
            return None
        if wanted not in self._residuals:
            self._residuals[wanted] = SteppedResidual(self, wanted)
        return self._residuals[wanted]

    def tables(self) -> tuple[Array, Array]:
        return self.sketch, self.start

    @cached_property
    def sketch(self) -> Array:
        """The field at a few times."""
        if not self.settings.field.time_dependent:
            return self.steady[None]
        return self._field_at(_SKETCH_AT * self.settings.ends[-1])

    def require_memory(self, hermite: int, steps: int = 0, solvers: int = 1) -> _core.Sizes:
        """The core's sizes, if that many solvers fit in memory with the field at so many steps."""
        settings, count = self.settings, self.threads()
        sizes = _core.Sizes(settings.scheme, settings.nx, settings.nv, hermite)
        grid = f"nx={settings.nx}, nv={settings.nv}" + (f", hermite={hermite}" if hermite else "")
        fits_in_memory(
            f"the grid {grid} with threads={count}",
            solvers * (sizes.shared_memory + count * sizes.thread_memory),
            "lower one of them",
        )
        levels = sizes.stages * steps if steps and settings.field.time_dependent else 1
        copies = 4  # here, in the core, and on the way between
        fits_in_memory(
            f"the field at {levels} time level(s) of nx={settings.nx}",
            copies * (settings.field.dim + 1) * (levels * sizes.field + sizes.density),
            "lower steps or nx",
        )
        return sizes

    def assemble(self, start: Array) -> _core.Solver:
        """The core's solver, for the present `steps` and `hermite`."""
        settings, field, legs = self.phase, self.settings.field, self.legs()
        self.require_memory(self.hermite or 0, sum(steps for steps, _ in legs))
        scheme = _core.Scheme(
            settings.scheme,
            settings.nx,
            settings.nv,
            field.length,
            settings.v_max,
            settings.epsilon,
            self.hermite or 0,
        )
        table, self._stages = self.steady, scheme.stage_times
        if field.time_dependent:
            table = self._field_at(_stage_times(legs, self._stages))
        potential = self.potential if settings.initial == "equilibrium" else np.empty(0)
        return _core.Solver(scheme, field.dim, legs, table, start, potential)

    def watch_steps(self) -> None:
        """Warn if the steps pass over much of the field, as over a short pulse."""
        if not self.settings.field.time_dependent:
            return
        times = np.array([0.0, *_stage_times(self.legs(), self._stages)])
        scan = Scan(self.settings.parts, self.settings.ends[-1])
        if len(times) < len(scan.times) and (missed := scan.missed_by(times)) > _MOST_MISSED:
            self.cautions.add(
                "steps",
                f"steps={self.steps} passes over {min(missed, 1):.0%} of the transient field, as "
                "when it has a short pulse; raise steps, or leave them to scheme='spectral'",
            )

    def _field_at(self, times: Iterable[float]) -> Array:
        return np.array([self.steady + self.transient(t) for t in times])


def _stage_times(legs: Legs, stages: list[float]) -> Iterator[float]:
    start = 0.0
    for steps, dt in legs:
        yield from (start + (step + stage) * dt for step in range(steps) for stage in stages)
        start += steps * dt


class SteppedResidual(Residual):
    """The core's `Residual`: in one window at the end of the run, or in several that cover it."""

    def __init__(self, scheme: Stepped, indicator: Indicator) -> None:
        self.indicator = indicator
        self._scheme = scheme
        if scheme.settings.scheme == "imex":  # a score costs as much as a dozen of its solves
            self.scores_per_term = 1.5
        outputs = np.cumsum([steps for steps, _ in scheme.legs()])
        if indicator is Indicator.RESIDUAL:
            ends, self._core = outputs[-1:], _core.Residual(scheme.solver)
        else:
            ends = np.unique(np.ceil(np.arange(1, WINDOWS + 1) * outputs[-1] / WINDOWS))
            centre = scheme.inputs.centre
            self._core = _core.Residual(scheme.solver, ends.astype(int).tolist(), centre)
        self._windows = np.abs(outputs[:, None] - ends).argmin(axis=1)  # one for each output time
        self._shares = np.bincount(self._windows, minlength=len(ends)) / len(outputs)

    def solve(self, points: Array) -> Solution:
        return Solution(*self._scheme.run(self._core, points))

    def scorer(self, norm: NormSpec) -> Scorer:
        core, scheme, measure = self._core, self._scheme, self._scheme.norm(norm)
        # The residual itself has no density, so only the error is measured by its moment.
        of_moment = scheme.settings.output != "f" and self.indicator is Indicator.ERROR
        by_values = of_moment or (callable(norm) and scheme.settings.output == "f")

        def score(candidates: Candidates, traces: Array, shape: tuple[int, ...]) -> Array:
            stencils, count = candidates.stencils(), scheme.threads()
            if not by_values:
                return core.norms(*stencils, traces, count, norm == "v", self._shares)
            values = scheme.reduced(core.values(*stencils, traces, count)[:, self._windows])
            return measure(values.reshape(-1, *shape))

        return score
