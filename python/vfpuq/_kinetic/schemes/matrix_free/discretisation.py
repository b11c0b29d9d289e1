"""The core's matrix-free solver on one grid, with one number of Hermite degrees."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from vfpuq import _core
from vfpuq._common import thread_limits
from vfpuq._common.arguments import Array
from vfpuq._common.memory import fits_in_memory
from vfpuq._kinetic.field import panels
from vfpuq._kinetic.field.fourier import Complex
from vfpuq._kinetic.grid import Grid
from vfpuq._kinetic.outputs import moment_weights
from vfpuq._kinetic.schemes import hermite
from vfpuq._kinetic.schemes.base import finished
from vfpuq._kinetic.schemes.diagnosis import Health
from vfpuq._kinetic.schemes.matrix_free.starts import Starts
from vfpuq._kinetic.schemes.matrix_free.tables import FieldTables
from vfpuq._kinetic.settings import Settings

_CHUNK_DOUBLES = 2**22  # of fields, starts and outputs for one call of the core
_ROW_OVERHEAD = 24  # a Hermite mode costs as much as this many more points in x
# No wave of the true density is larger than the size of the start. At this many times that, the
# Hermite series has blown up.
_CEILING = 2


class Steps(NamedTuple):
    """How the core crosses the run.

    Each row of `plan` is the end of a step and its order; 0 leaves the way there to the step
    control, which aims at `tolerance`. A planned step whose error passes `limit` is split.
    """

    plan: Array
    tolerance: float
    limit: float


class Windows(NamedTuple):
    """Traces are the means of `depth` Hermite degrees between `edges`, or with none, their end."""

    edges: tuple[float, ...] = ()
    depth: int = 0


class Run(NamedTuple):
    """A batch of solves. Each array has a row per point."""

    values: Array
    traces: Complex
    healths: Array  # as in `Health`
    doubts: Array  # the relative error that rounding leaves in a stationary state
    substeps: Array
    ends: Array  # the time at which the solve ended
    bursts: NDArray[np.bool_]  # whether that was because it blew up
    plans: NDArray[np.object_]  # if they were asked for

    @property
    def health(self) -> Health:
        return Health(*self.healths.max(axis=0).tolist())

    @property
    def doubt(self) -> float:
        return float(self.doubts.max())

    @property
    def reached(self) -> float:
        return float(self.ends.min())

    def only(self, rows: NDArray[np.bool_]) -> Run:
        return Run(*(array[rows] for array in self))  # type: ignore[arg-type]


class Discretisation:
    """`work` bounds each solve, in units of one Hermite mode at one point for one substep."""

    def __init__(
        self,
        settings: Settings,
        tables: FieldTables,
        starts: Starts,
        degrees: int,
        work: float,
    ) -> None:
        self.settings, self.tables, self.starts, self.hermite = settings, tables, starts, degrees
        grid = settings.grid
        modes = hermite.count_modes(degrees, grid.dims)
        self.work_per_substep = modes * (math.prod(grid.counts) + _ROW_OVERHEAD)
        self.allow(work)
        require_memory(settings, degrees)
        self.field_waves = tables.waves & grid.waves.times(2)
        self._transient_waves = tables.transient.waves & self.field_waves
        if settings.debye_length is not None:
            self.field_waves |= grid.waves
        self._start = starts.shared(degrees)
        self.core = _core.MatrixFree(
            grid.counts,
            grid.domain.lengths,
            degrees,
            self.field_waves.tops,
            self._transient_waves.tops,
            panels.TERMS,
            tables.breaks.tolist(),
            settings.ends,
            readout(grid, degrees if "f" in grid.names else min(degrees, hermite.MOMENT_DEGREES)),
        )

    def allow(self, work: float) -> None:
        self._budget = work / self.work_per_substep

    def trace_size(self, windows: Windows) -> int:
        """In complex numbers."""
        rows = hermite.count_modes(windows.depth, self.settings.dims)
        return max(len(windows.edges) - 1, 1) * rows * self.settings.grid.waves.count

    def run(
        self, points: Array, steps: Steps, windows: Windows | None = None, record: bool = False
    ) -> Run:
        grid, windows = self.settings.grid, windows or Windows()
        fields = self.tables.panels * panels.TERMS * self._transient_waves.count
        fields = grid.dims * (fields + self.field_waves.count)
        starts = (self.starts.own_rows(self.hermite) + 2) * grid.waves.count
        doubles = 2 * (fields + starts + self.trace_size(windows)) + math.prod(grid.shape)
        size = max(thread_limits.allowed(self.settings.threads)[0], _CHUNK_DOUBLES // doubles)
        run = self._run(points[:size], steps, windows, record)
        if len(points) <= size:
            return run
        whole: list[Any] = [np.empty((len(points), *a.shape[1:]), a.dtype) for a in run]
        for first in range(0, len(points), size):
            run = self._run(points[first : first + size], steps, windows, record) if first else run
            for target, part in zip(whole, run, strict=True):
                target[first : first + size] = part
        return Run(*whole)

    def _run(self, points: Array, steps: Steps, windows: Windows, record: bool) -> Run:
        settings, column = self.settings, self.settings.uncertain.column
        extras, sizes = self.starts.own(points, self.hermite)
        physics = [
            column("epsilon", points, settings.epsilon),
            column("collision_rate", points, settings.collision_rate),
            column("debye_length", points, settings.debye_length or math.inf) ** -2,
            # A later pulse can call back, as an echo, what a sponge would have absorbed unseen.
            np.full(len(points), settings.plasma and not settings.field.time_dependent),
            sizes * (_CEILING if settings.plasma else math.inf),
        ]
        values, table, traces, plans = self.core.solve(
            np.transpose(physics),
            self.tables.steady.at(points, self.field_waves),
            self.tables.transient.at(points, self._transient_waves),
            self._start,
            extras,
            steps.plan,
            (steps.tolerance, steps.limit, self._budget),
            *windows,
            record,
            *thread_limits.allowed(settings.threads),
        )
        field, fourier, tail, doubt, substeps, reached, burst = table.T
        values = finished(settings, points, settings.grid.from_columns(values))
        with np.errstate(all="ignore"):  # the review reports an overflow
            healths = np.column_stack([field, settings.grid.edges(values), fourier, tail / sizes])
        # A series that blows up may also end by making the steps vanish.
        stuck = (reached < settings.ends[-1]) & (substeps < self._budget) & ~(tail < sizes)
        bursts = (burst > 0) | (stuck & settings.plasma)
        taken = np.fromiter(plans, object) if record else np.empty(len(points), object)
        return Run(values, traces, healths, doubt, substeps, reached, bursts, taken)


def require_memory(settings: Settings, degrees: int) -> None:
    grid, threads = settings.grid, thread_limits.allowed(settings.threads)[0]
    columns = sum(single.columns for single in grid.singles)
    each = _core.MatrixFree.memory(grid.waves.tops, degrees, columns, settings.stationary)
    fits_in_memory(
        f"the grid nx={settings.nx}, hermite={degrees} with threads={threads}",
        threads * each + 3 * columns * hermite.count_modes(degrees, grid.dims),
        "lower one of them",
    )


def readout(grid: Grid, degrees: int) -> Array:
    """In each column of the outputs, the weights of the self-field and of each Hermite mode."""
    dims, orders = grid.dims, hermite.orders(degrees, grid.dims)

    def weights(output: str) -> Array:
        if output == "field":
            return np.eye(dims, dims + orders.shape[1])
        if output == "f":
            table = hermite.functions(grid.v, degrees, dims).T
        else:
            table = moment_weights(output, dims, lambda m: np.pad(m.hermite, (0, degrees)))
            table = table[(slice(None), *orders)]
        return np.pad(table, [(0, 0), (dims, 0)])

    return np.vstack([weights(name) for name in grid.names])
