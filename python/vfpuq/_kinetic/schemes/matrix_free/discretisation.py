"""The core's matrix-free solver at one nx and one number of Hermite modes."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from vfpuq import _core
from vfpuq._common import thread_limits
from vfpuq._common.arguments import Array
from vfpuq._common.memory import fits_in_memory
from vfpuq._kinetic.field import panels
from vfpuq._kinetic.field.profile import Complex
from vfpuq._kinetic.outputs import moment_for
from vfpuq._kinetic.schemes import hermite
from vfpuq._kinetic.schemes.base import finished
from vfpuq._kinetic.schemes.diagnosis import Health
from vfpuq._kinetic.schemes.matrix_free.tables import FieldTables, evaluate, with_one
from vfpuq._kinetic.settings import Settings

_CHUNK_DOUBLES = 2**22  # of fields that are evaluated for one call of the core
_ROW_OVERHEAD = 24  # a Hermite mode costs as much as this many more points in x
_SAMPLES_PER_POINT = 4  # of exp(-phi), whose wavenumbers go far beyond those of phi


class Steps(NamedTuple):
    """How the core crosses the run.

    Each row of `plan` is the end of a step and its order; 0 leaves the way there to the step
    control, which aims at `tolerance`. A planned step whose error passes `limit` is split.
    """

    plan: Array
    tolerance: float
    limit: float


class Windows(NamedTuple):
    """Traces are the means of `depth` Hermite modes between `edges`, or with none, their end."""

    edges: tuple[float, ...] = ()
    depth: int = 0


class Run(NamedTuple):
    values: Array
    health: Health
    traces: Complex
    doubt: float  # the relative error that rounding leaves in a stationary state
    substeps: Array  # per point
    reached: float  # the earliest time at which a solve ended
    plans: list[Array]  # per point, if they were asked for


class Discretisation:
    """`work` bounds each solve, in units of one Hermite mode at one point for one substep."""

    def __init__(
        self,
        settings: Settings,
        tables: FieldTables,
        start: hermite.HermiteStart,
        modes: int,
        work: float,
    ) -> None:
        self.settings, self.tables, self.start, self.hermite = settings, tables, start, modes
        self.work_per_substep = modes * (settings.nx + _ROW_OVERHEAD)
        self.allow(work)
        require_memory(settings, modes)
        self.field_top = min(tables.top, 2 * settings.top)
        self._transient_top = min(tables.transient_top, self.field_top)
        rows = start.rows(modes)
        self._start: Complex = np.column_stack(
            [rows[:, 0], (rows[:, 1::2] - 1j * rows[:, 2::2]) / 2]
        )
        self.core = _core.MatrixFree(
            settings.nx,
            settings.field.length,
            self.field_top,
            self._transient_top,
            panels.TERMS,
            tables.breaks.tolist(),
            settings.ends,
            readout(settings, modes),
        )

    def allow(self, work: float) -> None:
        self._budget = work / self.work_per_substep

    def free_steps(self, tolerance: float) -> Steps:
        """Steps that the control chooses between the output times and the ends of the panels."""
        stops = np.union1d(self.settings.ends, self.tables.breaks)
        stops = stops[(stops > 0) & (stops < math.inf)]
        return Steps(np.column_stack([stops, np.zeros(len(stops))]), tolerance, tolerance)

    def run(
        self, points: Array, steps: Steps, windows: Windows | None = None, record: bool = False
    ) -> Run:
        settings, tables = self.settings, self.tables
        threads, poll = thread_limits.allowed(settings.threads)
        doubles = 2 * (tables.transient.shape[0] + self.field_top + 2 * settings.nx)
        size = max(threads, _CHUNK_DOUBLES // doubles)
        chunks: list[Any] = []
        for first in range(0, len(points), size):
            affine = with_one(points[first : first + size])
            chunks.append(
                self.core.solve(
                    np.full(len(affine), settings.epsilon),
                    tables.fields(affine, self.field_top),
                    tables.transients(affine, self._transient_top),
                    self._start,
                    self.densities(affine),
                    steps.plan,
                    (steps.tolerance, steps.limit, self._budget),
                    *(windows or Windows()),
                    record,
                    threads,
                    poll,
                )
            )
        values, table, traces = (_joined([chunk[i] for chunk in chunks]) for i in range(3))
        field, edge, fourier, tail, doubt = table[:, :5].max(axis=0).tolist()
        health = Health(field, edge / settings.dv, fourier, tail / self.start.size)
        plans = [plan for chunk in chunks for plan in chunk[3]]
        values = finished(settings, points, from_columns(settings, values))
        return Run(values, health, traces, doubt, table[:, 5], float(table[:, 6].min()), plans)

    def densities(self, affine: Array) -> Complex:
        """The part of the start that depends on z: no row, or one with exp(-phi)."""
        settings = self.settings
        if settings.initial != "equilibrium":
            return np.empty((len(affine), 0, settings.top + 1), complex)
        count = _core.fast_size(_SAMPLES_PER_POINT * settings.nx + 1)
        phi = evaluate(self.tables.potential, affine, 2 * settings.top + 1)
        with np.errstate(all="ignore"):  # a solve reports the overflow
            density = np.exp(-np.fft.irfft(phi, count, norm="forward"))
            return np.fft.rfft(density, norm="forward")[:, None, : settings.top + 1]


def require_memory(settings: Settings, modes: int) -> None:
    threads = thread_limits.allowed(settings.threads)[0]
    fits_in_memory(
        f"the grid nx={settings.nx}, hermite={modes} with threads={threads}",
        threads * _core.MatrixFree.memory(settings.top, modes, settings.stationary),
        "lower one of them",
    )


def readout(settings: Settings, modes: int) -> Array:
    """The weight of each Hermite mode in each column of the output."""
    if settings.named:
        # The core takes the first and last columns for the edges of f, so those are repeated there.
        blocks = {single.output: readout(single, modes) for single in settings.singles}
        f = blocks.get("f", np.empty((0, modes)))
        return np.vstack([f[:1], *blocks.values(), f[-1:]])
    if settings.output == "f":
        return hermite.functions(settings.v, modes).T
    weights = moment_for(settings.output).hermite[:modes]
    return np.pad(weights, (0, modes - len(weights)))[None]


def from_columns(settings: Settings, values: Array) -> Array:
    """A batch of outputs, from values whose last axis has the columns of the `readout`."""
    if not settings.named:
        return values
    if "f" in settings.names:
        values = values[..., 1:-1]
    ends = np.cumsum([settings.nv if name == "f" else 1 for name in settings.names])
    return settings.together(np.split(values.reshape(len(values), -1, ends[-1]), ends[:-1], axis=2))


def _joined(arrays: list[Any]) -> Any:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)
