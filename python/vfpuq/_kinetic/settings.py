"""The checked arguments of a `VFP`, and the time steps that follow from them."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from vfpuq._common.arguments import (
    Array,
    finite_array,
    fits_in_memory,
    integer,
    option,
    positive,
    shown,
)
from vfpuq._kinetic.field.field import Field

SCHEMES = ("spectral", "imex", "implicit")
_MOST_STEPS = 2**31
_STIFFEST = 1e13  # dt / (eps dv)^2, beyond which rounding spoils the "implicit" system
HERMITE_LIMIT = 1024
LEAST_HERMITE, MOST_HERMITE = 24, 256  # the range of the default
_COUNTS = (
    ("nx", 1, 2**22),
    ("nv", 1, 2**22),
    ("steps", 1, _MOST_STEPS),
    ("hermite", 2, HERMITE_LIMIT),
    ("threads", 1, math.inf),
)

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
            if not 1e-50 <= (value := getattr(self, name)) <= 1e50:
                raise ValueError(f"{name} must lie in [1e-50, 1e50], got {value}; rescale it")
        for name, least, most in _COUNTS:
            if name in ("nx", "nv") or getattr(self, name) is not None:
                setattr(self, name, value := integer(name, getattr(self, name), least))
                if value > most:
                    raise ValueError(f"{name} must be at most {most}, got {shown(value)}; lower it")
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
            f"the grid nx={self.nx}, nv={self.nv} at {len(self.ends)} time(s)",
            16 * self.nx * self.nv * len(self.ends),
            "lower nx or nv, or ask for fewer times",
        )
        if not self.spectral:
            self.steps = self._upwind_steps()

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
    def top(self) -> int:
        """The highest wavenumber that the solution carries."""
        return self.nx // 2

    @property
    def fine_x(self) -> Array:
        """Where the spectral scheme samples functions of x, as in the core's FourierHermite."""
        return np.linspace(0, self.field.length, 8 * self.nx, endpoint=False)

    @property
    def ends(self) -> list[float]:
        """The times at which the solution is written out."""
        return [self.final_time] if self.times is None else list(self.times)

    @property
    def least_steps(self) -> int:
        """Where the spectral scheme's search for `steps` begins."""
        return 12 if self.field.time_dependent else 8

    def legs(self) -> list[tuple[int, float]]:
        """(steps, dt) up to each output time t.

        Steps are at most final_time / steps long. The spectral scheme's are at most t / steps, so
        an early output is as accurate as a late one, and more steps refine even its shortest legs.
        """
        assert self.steps is not None
        legs = []
        for start, end in zip([0.0, *self.ends], self.ends, strict=False):
            if end == start:
                count = 0
            elif self.spectral:
                count = _ceil(self.steps * max((end - start) / end, 1 / self.least_steps))
            else:
                count = max(1, _ceil(self.steps * ((end - start) / self.final_time)))
            legs.append((count, (end - start) / max(count, 1)))
        return legs

    def _checked_times(self) -> tuple[float, ...]:
        times = finite_array("times", self.times)
        if times.ndim != 1 or not times.size or np.any(np.diff(times) <= 0) or times[-1] == 0:
            raise ValueError(
                f"times must be a list that rises and ends after 0, got {shown(self.times)}; "
                "sort it, drop repeats, and include a later time than 0"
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
        steps = self.steps or max(1, _ceil(crossings / 0.75))
        if steps > _MOST_STEPS:
            raise ValueError(
                f"scheme={self.scheme!r} would take {steps:.3g} steps at epsilon={self.epsilon:g} "
                f"and final_time={self.final_time:g}; use scheme='spectral'"
            )
        least = math.sqrt(self.final_time / steps / _STIFFEST) / self.dv
        if self.scheme == "implicit" and self.epsilon < least:
            raise ValueError(
                f"epsilon={self.epsilon:g} is too small for scheme='implicit', which rounding "
                f"spoils below {least:.1e} at these steps and nv; use scheme='spectral'"
            )
        return steps
