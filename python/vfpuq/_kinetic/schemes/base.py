"""What all schemes share: the grid's norms, and the problem that a checkpoint names."""

from __future__ import annotations

import abc
import math
from typing import Any

import numpy as np

from vfpuq._common import thread_limits
from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms, total_norm
from vfpuq._common.errors import Cautions
from vfpuq._kinetic.settings import Settings
from vfpuq._models.protocol import Norm, NormSpec, Simulator


class Scheme(Simulator):
    """Solves the equation that `settings` describes. A subclass sets `steps` and `hermite`."""

    vectorized = batched = True
    steps: int
    hermite: int | None = None

    def __init__(self, settings: Settings, cautions: Cautions) -> None:
        grid, outputs = (settings.nx, settings.nv), len(settings.ends)
        shape = grid if settings.times is None else (outputs, *grid)
        super().__init__(settings.parts.inputs, shape, settings.dx * settings.dv / outputs)
        self.shape: tuple[int, ...] = shape
        self.settings = settings
        self.cautions = cautions

    @abc.abstractmethod
    def own_error(self, points: Array) -> Array:
        """An estimate of the error in each value of `solve(points)`, from finer solves."""

    @abc.abstractmethod
    def tables(self) -> tuple[Array, Array]:
        """The field and the start, as a checkpoint sums them up."""

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.settings, Cautions(self.cautions.given))

    def threads(self) -> int:
        return thread_limits.allowed(self.settings.threads)[0]

    def norm(self, norm: NormSpec) -> Norm:
        if not (isinstance(norm, str) and norm == "v"):
            return super().norm(norm)
        outputs = len(self.settings.ends)
        return lambda values: norms(self.grid_norm(values, "v")) / math.sqrt(outputs)

    def grid_norm(self, f: Array, kind: str) -> Array:
        """The root of dx dv sum f^2 over the last two axes; "v" adds the same of df/dx."""
        settings = self.settings
        rows = f.reshape(-1, settings.nx, settings.nv)
        size = norms(rows)
        if kind == "v":
            size = np.hypot(size, norms(np.roll(rows, -1, axis=1) - rows) / settings.dx)
        return (math.sqrt(settings.dx * settings.dv) * size).reshape(f.shape[:-2])[()]

    def identity(self) -> dict[str, Any]:
        settings = self.settings
        field, start = self.tables()
        return {
            "epsilon": settings.epsilon,
            "final_time": settings.final_time,
            "times": settings.times,
            "nx": settings.nx,
            "nv": settings.nv,
            "v_max": settings.v_max,
            "steps": self.steps,
            "scheme": settings.scheme,
            "hermite": self.hermite,
            "length": settings.field.length,
            "initial": None if callable(settings.initial) else settings.initial,
            "field": _fingerprint(field),
            "start": _fingerprint(start),
        }


def _fingerprint(table: Array) -> list[float]:
    """Two numbers that change with the table, and hardly with its rounding.

    They are its norm, and a sum with irregular weights that the 2 keeps away from zero.
    """
    weights = np.cos(np.arange(table.size) ** 2.0 % 1e6)
    size = total_norm(table)
    return [size, float(2 + weights @ table.ravel() / (4 * size)) if size else 0.0]
