"""What all schemes share: the grid's norms, and the problem that a checkpoint names."""

from __future__ import annotations

import abc
import math
from typing import Any

import numpy as np

from vfpuq._common import thread_limits
from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream, norms, total_norm
from vfpuq._common.errors import Cautions
from vfpuq._kinetic.settings import TOLERANCE, Settings
from vfpuq._models.protocol import Norm, NormSpec, Simulator

WINDOWS = 3  # stretches of the run over which `raspi+` averages the residual
_TYPICAL = 2  # random solves that show the sizes of named outputs


class Scheme(Simulator):
    """Solves the equation that `settings` describes. A subclass sets `steps` and `hermite`."""

    vectorized = batched = True
    distinct_outputs = False
    steps: int
    hermite: int | None = None

    def __init__(self, settings: Settings, cautions: Cautions) -> None:
        self.layout = settings.grid.layout
        weight = 1.0 if settings.grid.named else self.layout.parts[0].weight
        super().__init__(settings.uncertain.inputs, settings.grid.shape, weight)
        self.shape: tuple[int, ...] = settings.grid.shape
        self.unordered = range(settings.field.dim, self.inputs.dim)
        self.settings = settings
        self.cautions = cautions

    @abc.abstractmethod
    def own_error(self, points: Array) -> Array:
        """An estimate of the error in `solve(points)`, from this scheme on a finer grid."""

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
        settings = self.settings
        if settings.grid.named:
            raise ValueError(
                f"norm='v' measures one output, but output={list(settings.grid.names)} names its "
                "outputs; pass norm='l2' or 'relative'"
            )
        return lambda values: norms(settings.grid.norm(values, "v")) / math.sqrt(len(settings.ends))

    def typical(self) -> Array | None:
        # The flux may vanish at the first node, where "raspi+" already ranks every input.
        try:
            return self.solve(self.inputs.sample(Stream.PROBE.rng(number=1), _TYPICAL))
        except ValueError:  # the fit's own solves report such a field, or go round it
            return None

    def identity(self) -> dict[str, Any]:
        settings = self.settings
        field, start = self.tables()
        newer = {
            "tolerance": (settings.tolerance, TOLERANCE),
            "output": (settings.output, "f"),
            "collision_rate": (settings.collision_rate, 1.0),
            "debye_length": (settings.debye_length, None),
            "uncertain": (settings.uncertain.names, []),
        }
        return {name: value for name, (value, usual) in newer.items() if value != usual} | {
            "epsilon": settings.epsilon,
            "final_time": "inf" if settings.stationary else settings.final_time,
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


def finished(settings: Settings, points: Array, values: Array) -> Array:
    """A batch of outputs, from those of a solver, whose "field" is only the self-field."""
    grid = settings.grid
    if "field" not in grid.names:
        return values
    times, places = [0.0] if settings.stationary else settings.ends, grid.domain.grid(grid.counts)
    external = settings.parts.values(times, places, points[:, : settings.field.dim])
    return grid.together(
        [
            part + external.reshape(part.shape) if single.output == "field" else part
            for single, part in grid.apart(values)
        ]
    )


def _fingerprint(table: Array) -> list[float]:
    """Two numbers that change with the table, and hardly with its rounding.

    They are its norm, and a sum with irregular weights that the 2 keeps away from zero.
    """
    weights = np.cos(np.arange(table.size) ** 2.0 % 1e6)
    size = total_norm(table)
    return [size, float(2 + weights @ table.ravel() / (4 * size)) if size else 0.0]
