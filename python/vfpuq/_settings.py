"""The checked arguments of a `VFP`, and the time steps that follow from them."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ._checks import Array, finite_array, fits_in_memory, integer, option, positive, shown
from ._field import Field

SCHEMES = ("spectral", "imex", "implicit")
_MOST_STEPS = 2**31

PhaseFunction = Callable[[Array, Array], Any]


def _ceil(value: float) -> int:
    """The ceiling of a quotient that rounding may have pushed just past a whole number."""
    return math.ceil(min(value * (1 - 1e-12), 1e300))


@dataclasses.dataclass
class Settings:
    field: Field
    epsilon: float
    final_time: float
    times: Any
    nx: int
    nv: int
    v_max: float
    steps: int | None
    scheme: str
    initial: str | PhaseFunction
    perturbation: PhaseFunction | None
    threads: int | None
    hermite: int | None

    def __post_init__(self) -> None:
        if not isinstance(self.field, Field):
            raise TypeError(
                f"field must be a Field, got {shown(self.field)}; use Field(mean, modes)"
            )
        for name in "epsilon", "final_time", "v_max":
            setattr(self, name, positive(name, getattr(self, name)))
        if not 1e-50 <= self.epsilon <= 1e50:
            raise ValueError(f"epsilon must lie in [1e-50, 1e50], got {self.epsilon}; rescale it")
        self.nx, self.nv = integer("nx", self.nx), integer("nv", self.nv)
        for name, least in ("steps", 1), ("threads", 1), ("hermite", 2):
            if getattr(self, name) is not None:
                setattr(self, name, integer(name, getattr(self, name), least))
        option("scheme", self.scheme, SCHEMES)
        if not callable(self.initial):
            option("initial", self.initial, ("mean_equilibrium", "equilibrium"))
        if not (self.perturbation is None or callable(self.perturbation)):
            raise TypeError(
                f"perturbation must be a function of (x, v), got {shown(self.perturbation)}; "
                "pass one, or None"
            )
        if self.hermite is not None and not self.spectral:
            raise ValueError(
                f"hermite={self.hermite} has no meaning for scheme={self.scheme!r}; leave it out"
            )
        if self.times is not None:
            self.times = self._checked_times()
        fits_in_memory(
            f"the grid nx={self.nx}, nv={self.nv}", 16 * self.nx * self.nv, "lower nx or nv"
        )
        if not self.spectral:
            self.steps = self._upwind_steps()
        if (self.steps or 0) > _MOST_STEPS:
            raise ValueError(
                f"steps={self.steps:.3g} is more than a run can take; lower it, or use "
                "scheme='spectral', whose steps do not depend on epsilon"
            )

    @property
    def spectral(self) -> bool:
        return self.scheme == "spectral"

    @property
    def dx(self) -> float:
        return self.field.length / self.nx

    @property
    def dv(self) -> float:
        return 2 * self.v_max / self.nv

    @property
    def x(self) -> Array:
        return np.linspace(0, self.field.length, self.nx, endpoint=False)

    @property
    def v(self) -> Array:
        return (np.arange(self.nv) - (self.nv - 1) / 2) * self.dv

    @property
    def ends(self) -> list[float]:
        """The times at which the solution is written out."""
        return [self.final_time] if self.times is None else list(self.times)

    def legs(self) -> list[tuple[int, float]]:
        """(steps, dt) up to each output time t.

        Steps are at most final_time / steps long. The spectral scheme's are at most t / steps, so
        an early output is as accurate as a late one.
        """
        assert self.steps is not None
        legs = []
        for start, end in zip([0.0, *self.ends], self.ends, strict=False):
            span = end if self.spectral else self.final_time
            count = _ceil(self.steps * ((end - start) / span)) if end > start else 0
            legs.append((count, (end - start) / max(count, 1)))
        return legs

    def _checked_times(self) -> tuple[float, ...]:
        times = finite_array("times", self.times)
        if times.ndim != 1 or not times.size or np.any(np.diff(times) <= 0) or times[-1] == 0:
            raise ValueError(
                f"times must be a list that rises and ends after 0, got {shown(self.times)}; "
                "sort it and drop repeats"
            )
        if times[0] < 0 or times[-1] > self.final_time * (1 + 1e-7):  # float32 rounds up this far
            raise ValueError(
                f"times must lie in [0, final_time={self.final_time}], got {shown(self.times)}; "
                "drop the others, or raise final_time"
            )
        return tuple(times.tolist())

    def _upwind_steps(self) -> int:
        crossings = self.final_time * self.v_max / self.dx  # cells that the fastest particle passes
        if self.scheme == "imex":
            crossings /= self.epsilon
            if self.steps is not None and self.steps < _ceil(crossings):
                raise ValueError(
                    f"steps={self.steps} breaks the CFL limit dt <= epsilon dx / v_max of 'imex'; "
                    f"use at least {_ceil(crossings)} steps, or another scheme"
                )
        return self.steps or max(1, _ceil(crossings / 0.75))
