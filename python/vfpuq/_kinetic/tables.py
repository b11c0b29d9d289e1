"""Builds the core's solver from tables of the continuous field and start of a `VFP`.

The finite-difference schemes take values on the grid. The spectral scheme takes coefficients of
1, cos, sin, cos 2, ... in x, and of He_k(v) M(v) / sqrt(k!) in v.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from vfpuq import _core
from vfpuq._common import threads as thread_limits
from vfpuq._common.arguments import fits_in_memory
from vfpuq._common.arrays import total_norm
from vfpuq._kinetic.field_table import FieldTable
from vfpuq._kinetic.settings import LEAST_HERMITE, Settings
from vfpuq._kinetic.start import Start


class Tables:
    """The parts that depend on neither `steps` nor `hermite` are computed once."""

    def __init__(self, settings: Settings) -> None:
        _require_memory(settings, levels=1)
        self.field = FieldTable(settings)
        self.start = Start(settings, self.field.potential)

    def solver(self, settings: Settings) -> _core.Solver:
        """The core's solver, for these settings with `steps` and `hermite` filled in."""
        field, legs = settings.field, settings.legs()
        stages = 5 if settings.spectral else 1  # as in the core's tableaux for transient fields
        levels = stages * sum(steps for steps, _ in legs)
        _require_memory(settings, levels if field.time_dependent else 1)
        scheme = _core.Scheme(
            settings.scheme,
            settings.nx,
            settings.nv,
            field.length,
            settings.v_max,
            settings.epsilon,
            settings.hermite or 0,
        )
        table = self.field.steady
        if field.time_dependent:
            table = self.field.at(_stage_times(legs, scheme.stage_times))
        start = self.start.table[: settings.hermite]
        start = np.pad(start, [(0, (settings.hermite or len(start)) - len(start)), (0, 0)])
        potential = self.field.potential if settings.initial == "equilibrium" else np.empty(0)
        return _core.Solver(scheme, field.dim, legs, table, start, potential)

    def fingerprint(self) -> dict[str, list[float]]:
        """A few numbers that change with the field or the start, and hardly with rounding."""
        result = {}
        for name, table in ("field", self.field.sketch), ("start", self.start.table):
            weights = np.cos(np.arange(table.size) ** 2.0 % 1e6)
            size = total_norm(table)
            result[name] = [size, float(2 + weights @ table.ravel() / (4 * size)) if size else 0.0]
        return result


def _require_memory(settings: Settings, levels: int) -> None:
    nx, hermite = settings.nx + 8, settings.hermite or LEAST_HERMITE
    threads = thread_limits.allowed(settings.threads)[0]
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
