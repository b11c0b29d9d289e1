"""The matrix-free solver as a scheme."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms
from vfpuq._common.errors import Cautions
from vfpuq._common.memory import batch_fits_in_memory
from vfpuq._kinetic.schemes import diagnosis, hermite
from vfpuq._kinetic.schemes.base import Scheme
from vfpuq._kinetic.schemes.dense import Dense
from vfpuq._kinetic.schemes.matrix_free.calibration import (
    LEAST_HERMITE,
    MOST_AUTO_NX,
    Calibration,
    Choice,
)
from vfpuq._kinetic.schemes.matrix_free.discretisation import Run, Windows, require_memory
from vfpuq._kinetic.schemes.matrix_free.residual import MatrixFreeResidual
from vfpuq._kinetic.schemes.matrix_free.tables import FieldTables
from vfpuq._kinetic.settings import Settings
from vfpuq._models.protocol import Indicator, Residual, Simulator

MOST_WORK = 1e9  # of one solve, which is about ten seconds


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
        trial_work: float = MOST_WORK,
    ) -> None:
        require_memory(settings, settings.hermite or LEAST_HERMITE)
        tables = FieldTables(settings, MOST_AUTO_NX if settings.auto_nx else 2 * settings.top)
        calibration = Calibration(settings, tables, trial_work)
        self.choice = choice or calibration.choose()
        self.space = calibration.space(self.choice.nx, self.choice.hermite)
        self.work = self.choice.substeps * self.space.work_per_substep
        self.space.allow(MOST_WORK + 3 * self.work)  # a sample may split some steps
        super().__init__(self.space.settings, cautions)
        self.hermite, self.steps = self.choice.hermite, self.choice.substeps
        self._residuals: dict[Indicator, Residual] = {}
        if choice is None:
            cautions.extend(hermite.before_solving(self.settings, self.space.start.size))
            cautions.extend([*tables.cautions(), *calibration.cautions])

    def __reduce__(self) -> tuple[Any, ...]:
        return MatrixFree, (self.settings, Cautions(self.cautions.given), self.choice)

    def solve(self, points: Array) -> Array:
        return self.run(points).values

    def run(self, points: Array, windows: Windows | None = None) -> Run:
        """The reviewed solves of a batch."""
        batch_fits_in_memory(len(points), math.prod(self.shape))
        run = self.space.run(points, self.choice.steps, windows)
        require_end(self.settings, run)
        tails = self.choice.tails
        hermite.require_meaning(self.settings, run.health, tails)
        self.cautions.extend(hermite.after_solving(self.settings, run.health, self.hermite, tails))
        if run.doubt > self.settings.tolerance:
            self.cautions.add("wells", _deep_wells(run))
        return run

    def agrees_with(self, other: Scheme) -> bool:
        """Whether another scheme is as accurate as this one, at the probes."""
        probes = self.space.tables.probes()
        ours = self.space.run(probes, self.choice.steps).values
        try:
            gaps = other.solve(probes) - ours
        except ValueError:
            return False
        pairs = zip(self.settings.apart(ours), self.settings.apart(gaps), strict=True)
        for (single, values), (_, gap) in pairs:
            least = hermite.smallest_output(single, self.space.start.size)
            sizes = np.maximum(norms(values), least * math.sqrt(single.nx))
            if not np.all(norms(gap) <= self.choice.accuracy * sizes):
                return False
        return True

    def residual(self, wanted: Indicator) -> Residual | None:
        if "field" in self.settings.names:
            return None
        if wanted not in self._residuals:
            self._residuals[wanted] = MatrixFreeResidual(self, self.space, self.run, wanted)
        return self._residuals[wanted]

    def tables(self) -> tuple[Array, Array]:
        return self.space.tables.sketch(), self.space.start.table

    def identity(self) -> dict[str, Any]:
        return super().identity() | {"steps": None}

    def resuming(self, identity: dict[str, Any]) -> Simulator:
        """A checkpoint that names a number of steps holds the dense stepper's solves and traces."""
        dense = identity.get("scheme") == "spectral" and identity.get("steps") is not None
        if dense and identity.get("nx") == self.settings.nx and not self.settings.stationary:
            return Dense(self.settings, self.cautions)
        return self


def require_end(settings: Settings, run: Run) -> None:
    """Raise if a solve did not get to its last output."""
    if run.reached == settings.ends[-1]:
        if run.doubt > diagnosis.SPOILT:
            raise ValueError(_deep_wells(run))
        return
    health = run.health
    if not health.hermite < diagnosis.SPOILT:
        hermite.require_meaning(settings, health._replace(edge=0.0))
    effort = f"{int(np.max(run.substeps)):,} substeps at nx={settings.nx}"
    if settings.stationary:
        raise ValueError(
            f"final_time=inf: no stationary state was found in {effort}, with |E| up to "
            f"{health.field:.3g}; weaken the field, or pass a finite final_time"
        )
    raise ValueError(
        f"the run cannot be resolved: {effort} reach only t={run.reached:.3g} of "
        f"{settings.ends[-1]:g}, with |E| up to {health.field:.3g}; shorten final_time (inf gives "
        "the stationary state), raise tolerance, lower nx, or pass steps, which is stable at "
        "any size"
    )


def _deep_wells(run: Run) -> str:
    return (
        "final_time=inf: the field has wells so deep that rounding decides how the mass is split "
        f"among them, with a relative error of about {min(run.doubt, 1):.0e}; weaken the field, "
        "or pass a finite final_time"
    )
