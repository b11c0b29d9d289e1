"""The matrix-free solver as a scheme."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms
from vfpuq._common.errors import Cautions
from vfpuq._common.memory import batch_fits_in_memory
from vfpuq._kinetic.field.fourier import Waves
from vfpuq._kinetic.schemes import hermite, tails
from vfpuq._kinetic.schemes.base import Scheme
from vfpuq._kinetic.schemes.dense import Dense
from vfpuq._kinetic.schemes.matrix_free import failures
from vfpuq._kinetic.schemes.matrix_free.calibration import Calibration, Choice
from vfpuq._kinetic.schemes.matrix_free.discretisation import (
    Discretisation,
    Run,
    Windows,
    require_memory,
)
from vfpuq._kinetic.schemes.matrix_free.grids import MOST_AUTO_NX
from vfpuq._kinetic.schemes.matrix_free.residual import MatrixFreeResidual
from vfpuq._kinetic.schemes.matrix_free.tables import FieldTables
from vfpuq._kinetic.schemes.matrix_free.trials import Stalled, Trials, halved
from vfpuq._kinetic.settings import Settings
from vfpuq._models.protocol import Indicator, Residual, Simulator

MOST_WORK = {1: 1e9, 2: 8e9}  # of one solve, by dimension: about ten seconds, and a minute


class MatrixFree(Scheme):
    """Makes its own `choice` of grid, modes and steps, unless it is a copy and is given one.

    A trial solve that needs more than `trial_work` raises Stalled.
    """

    hermite: int

    def __init__(
        self,
        settings: Settings,
        cautions: Cautions,
        choice: Choice | None = None,
        trial_work: float | None = None,
    ) -> None:
        require_memory(settings, settings.hermite or hermite.MOMENT_DEGREES)
        dims = settings.dims
        most = Waves((MOST_AUTO_NX[dims],) * dims)
        tables = FieldTables(settings, most if settings.auto_nx else settings.grid.waves.times(2))
        self._trials = Trials(settings, tables, trial_work or MOST_WORK[dims])
        calibration = Calibration(self._trials)
        self.choice = choice or calibration.choose()
        self.space = self._space(self._trials, self.choice)
        self.work = self.choice.substeps * self.space.work_per_substep
        super().__init__(self.space.settings, cautions)
        self.hermite, self.steps = self.choice.hermite, self.choice.substeps
        self._residuals: dict[Indicator, Residual] = {}
        if choice is None:
            probes = self._trials.probes
            for z in probes if settings.uncertain.parameters else probes[:1]:
                start = self.space.starts.of(z)
                cautions.extend(tails.before_solving(self.settings.at(z), start, tables.moving))
            cautions.extend([*tables.cautions(), *calibration.cautions.items()])

    def __reduce__(self) -> tuple[Any, ...]:
        return MatrixFree, (self.settings, Cautions(self.cautions.given), self.choice)

    def solve(self, points: Array) -> Array:
        return self.run(points).values

    def run(self, points: Array, windows: Windows | None = None) -> Run:
        """The reviewed solves of a batch."""
        return self._run(points, windows)[0]

    def _run(self, points: Array, windows: Windows | None) -> tuple[Run, dict[int, Choice]]:
        """Also the choices, by row, of the points that were far harder than the probes."""
        traces = 2 * self.space.trace_size(windows or Windows())
        batch_fits_in_memory(len(points), math.prod(self.shape) + traces)
        run = self.space.run(points, self.choice.steps, windows)
        self.cautions.extend(list(self.space.starts.cautions.items()))
        outlying = run.bursts | (run.healths[:, -1] > self.choice.outlying)
        if not outlying.all():
            self._review(self.space, self.choice, run.only(~outlying) if outlying.any() else run)
        choices = {}
        for row in np.flatnonzero(outlying).tolist():
            choices[row] = choice = self._own_choice(points[row])
            space = self._space(self._trials, choice)
            own = space.run(points[row : row + 1], choice.steps, windows)
            self._review(space, choice, own)
            run.values[row], run.traces[row] = own.values[0], own.traces[0]
        return run, choices

    def _own_choice(self, point: Array) -> Choice:
        """The degrees and steps from trials at this point alone."""
        settings = replace(self.settings, auto_nx=False)
        trials = Trials(settings, self.space.tables, MOST_WORK[settings.dims], point[None])
        calibration = Calibration(trials, self.hermite)
        try:
            choice = calibration.choose()
        except Stalled as stall:
            failures.require_end(stall.space, stall.run)
        self.cautions.extend(calibration.cautions.items())
        return choice

    @staticmethod
    def _space(trials: Trials, choice: Choice) -> Discretisation:
        space = trials.space(choice.counts, choice.hermite)
        work = choice.substeps * space.work_per_substep
        space.allow(MOST_WORK[len(choice.counts)] + 3 * work)  # a sample may split some steps
        return space

    def _review(self, space: Discretisation, choice: Choice, run: Run) -> None:
        settings, health = self.settings, run.health
        failures.require_end(space, run)
        tails.require_meaning(settings, health, choice.tails)
        self.cautions.extend(tails.after_solving(settings, health, space.hermite, choice.tails))
        if run.doubt > settings.tolerance:
            self.cautions.add("wells", failures.deep_wells(run))

    def own_error(self, points: Array) -> Array:
        run, choices = self._run(points, None)
        groups = [([row], choice) for row, choice in choices.items()]
        if usual := [row for row in range(len(points)) if row not in choices]:
            groups.append((usual, self.choice))
        errors = np.empty_like(run.values)
        for rows, choice in groups:
            errors[rows] = self._changes(points[rows], run.values[rows], choice)
        return errors

    def _changes(self, points: Array, values: Array, choice: Choice) -> Array:
        """Refining x, v and t one at a time shows as much as all at once, for far less work."""
        finer = self.settings.refined()
        finer_trials = Trials(finer, FieldTables(finer, finer.grid.waves.times(2)), 0)
        degrees = max(choice.hermite * 4 // 3, self._trials.next_degrees(choice.hermite))
        total = np.zeros_like(values)
        for trials, refined in [
            (finer_trials, choice._replace(counts=finer.grid.counts)),
            (self._trials, choice._replace(hermite=degrees)),
            (self._trials, choice._replace(steps=halved(choice.steps))),
        ]:
            space = self._space(trials, refined)
            run = space.run(points, refined.steps)
            failures.require_end(space, run)
            total += values - self.settings.grid.sampled(space.settings.grid, run.values)
        return total

    def agrees_with(self, other: Scheme) -> bool:
        """Whether another scheme is as accurate as this one, at the probes."""
        probes, grid = self._trials.probes, self.settings.grid
        ours = self.space.run(probes, self.choice.steps).values
        try:
            gaps = other.solve(probes) - ours
        except ValueError:
            return False
        for (single, values), (_, gap) in zip(grid.apart(ours), grid.apart(gaps), strict=True):
            least = tails.smallest_output(self.settings, single, self.space.starts.typical.size)
            sizes = np.maximum(norms(values), least * math.sqrt(math.prod(grid.counts)))
            if not np.all(norms(gap) <= self.choice.accuracy * sizes):
                return False
        return True

    def residual(self, wanted: Indicator) -> Residual | None:
        if "field" in self.settings.grid.names or self.settings.uncertain.names:
            return None
        if wanted not in self._residuals:
            self._residuals[wanted] = MatrixFreeResidual(self, self.space, self.run, wanted)
        return self._residuals[wanted]

    def tables(self) -> tuple[Array, Array]:
        points, uncertain = self._trials.probes[:1], self.settings.uncertain
        if uncertain.parameters:  # two starts may well agree at the ends of their ranges
            field = points[0, : self.settings.field.dim]
            points = np.vstack([points, *(np.append(field, row) for row in uncertain.within())])
        rows = np.vstack([start.rows(start.degrees) for start in map(self.space.starts.of, points)])
        return self.space.tables.sketch(), hermite.real_rows(rows)

    def identity(self) -> dict[str, Any]:
        return super().identity() | {"steps": None}

    def resuming(self, identity: dict[str, Any]) -> Simulator:
        """A checkpoint that names a number of steps holds the dense stepper's solves and traces.

        One with other Hermite degrees, as another version may choose, keeps them if they suffice.
        """
        settings, degrees = self.settings, identity.get("hermite")
        sizes = settings.nx, list(settings.grid.counts)  # a file holds a pair as a list
        if identity.get("scheme") != "spectral" or identity.get("nx") not in sizes:
            return self
        if identity.get("steps") is not None:
            possible = not (settings.stationary or settings.extensions)
            return Dense(settings, self.cautions) if possible else self
        if settings.hermite or degrees == self.hermite:
            return self
        try:
            other = MatrixFree(replace(settings, hermite=degrees), Cautions(muted=True))
        except (TypeError, ValueError, Stalled):
            return self
        if other.shape != self.shape or not self.agrees_with(other):
            return self
        other.cautions = self.cautions
        return other
