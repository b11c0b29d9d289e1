"""The checked arguments of a `VFP`."""

from __future__ import annotations

import dataclasses
import functools
import math
import numbers
from collections.abc import Callable
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, finite_array, integer, option, positive, shown
from vfpuq._common.memory import fits_in_memory
from vfpuq._kinetic.field.domain import Domain, per_axis
from vfpuq._kinetic.field.field import Field, parts_of
from vfpuq._kinetic.field.fourier import Counts
from vfpuq._kinetic.field.parts import Parts
from vfpuq._kinetic.grid import Grid
from vfpuq._kinetic.outputs import checked_output
from vfpuq._kinetic.uncertain import Uncertain, checked_number

TOLERANCE = 2e-7  # the default, which gives six digits
LEAST_TOLERANCE = 1e-12  # extrapolation in time amplifies rounding to a tenth of this
_MOST_TOLERANCE = 1e-2  # beyond this, comparing two grids says little
MOST_STEPS = 2**31
MOST_HERMITE = {1: 1024, 2: 96}  # by dimension; on a plane it bounds the total degree
_MOST_POINTS = 2**22

PhaseFunction = Callable[..., Any]


@dataclasses.dataclass
class Settings:
    """The arguments as the user gave them. What a scheme chooses for itself stays None.

    An argument that depends on an input is held at the centre of the inputs, or `at` a point.
    """

    field: Field
    epsilon: float
    final_time: float
    times: Any
    nx: Any  # a pair in two dimensions
    nv: int
    v_max: float
    steps: int | None
    scheme: str
    initial: str | PhaseFunction
    perturbation: PhaseFunction | None
    threads: int | None
    hermite: int | None
    tolerance: float
    output: Any  # a name, or a tuple of them for named outputs
    collision_rate: float
    debye_length: float | None
    parameters: Any
    auto_nx: bool = False  # the user left nx to the scheme, which then fills it in
    uncertain: Uncertain = None  # type: ignore[assignment]  # made once, and shared by copies

    def __post_init__(self) -> None:
        if not isinstance(self.field, Field):
            raise TypeError(
                f"field must be a Field, got {shown(self.field)}; use Field(mean, modes)"
            )
        self._check_start()
        if self.uncertain is None:
            self.uncertain = Uncertain(self.parts.inputs, vars(self))
            vars(self).update(self.uncertain.arguments(self.uncertain.inputs.centre))
        self._check_numbers()
        self._check_counts()
        usual = "f" if self.dims == 1 else "density"
        self.output = checked_output(usual if self.output is None else self.output)
        if self.stationary:
            self._require_steady()
        if self.times is not None:
            self.times = self._checked_times()
        fits_in_memory(
            f"output={self.output!r} on the grid nx={self.nx}, nv={self.nv} at {len(self.ends)} "
            "time(s)",
            16 * math.prod(self.grid.shape),
            "lower nx or nv, or ask for fewer times",
        )

    @property
    def parts(self) -> Parts:
        return parts_of(self.field)

    @property
    def domain(self) -> Domain:
        return self.parts.domain

    @property
    def dims(self) -> int:
        return self.domain.dims

    @functools.cached_property
    def grid(self) -> Grid:
        counts = self.nx if self.dims > 1 else (self.nx,)
        return Grid(self.domain, counts, self.nv, self.v_max, self.times, self.output)

    @property
    def stationary(self) -> bool:
        return self.final_time == math.inf

    @property
    def ends(self) -> list[float]:
        """The times at which the solution is written out."""
        return [self.final_time] if self.times is None else list(self.times)

    @property
    def plasma(self) -> bool:
        """Whether there is a self-field, or the collisions may be weak."""
        varies = "collision_rate" in self.uncertain.physics
        return self.debye_length is not None or self.collision_rate < 1 or varies

    @property
    def extensions(self) -> list[str]:
        """The arguments that go beyond the paper's equation, as a message names them."""
        named = [f"a distribution for {name}" for name in self.uncertain.physics]
        given = {
            f"debye_length={self.debye_length}": self.debye_length is not None,
            f"collision_rate={self.collision_rate:g}": self.collision_rate != 1,
            f"parameters={list(self.uncertain.parameters)}": bool(self.uncertain.parameters),
            "a field in two dimensions": self.dims > 1,
        }
        return named + [text for text, applies in given.items() if applies]

    def at(self, point: Array) -> Settings:
        """With the physics and the start of one point."""
        arguments = self.uncertain.arguments(point)
        return dataclasses.replace(self, **arguments) if arguments else self

    def on(self, counts: Counts) -> Settings:
        """With so many points along each axis."""
        return dataclasses.replace(self, nx=counts if self.dims > 1 else counts[0])

    def refined(self) -> Settings:
        """With twice the points along each axis."""
        finer = self.on(tuple(2 * count for count in self.grid.counts))
        return dataclasses.replace(finer, auto_nx=False)

    def _check_start(self) -> None:
        if not callable(self.initial):
            option("initial", self.initial, ("mean_equilibrium", "equilibrium"))
        if not (self.perturbation is None or callable(self.perturbation)):
            raise TypeError(
                f"perturbation must be a function of {self.phase_space}, got "
                f"{shown(self.perturbation)}; pass one, or None"
            )

    @property
    def phase_space(self) -> str:
        """The arguments of a start, as a message names them."""
        return "(x, v)" if self.dims == 1 else "(x, y, vx, vy)"

    def _check_numbers(self) -> None:
        self.tolerance = positive("tolerance", self.tolerance)
        if not LEAST_TOLERANCE <= self.tolerance <= _MOST_TOLERANCE:
            raise ValueError(
                f"tolerance must lie in [{LEAST_TOLERANCE:g}, {_MOST_TOLERANCE:g}], got "
                f"{self.tolerance:g}; pass a relative error in that range"
            )
        endless = isinstance(self.final_time, numbers.Real) and self.final_time == math.inf
        self.final_time = math.inf if endless else checked_number("final_time", self.final_time)
        for name in "epsilon", "v_max", "collision_rate":
            setattr(self, name, checked_number(name, getattr(self, name)))
        if self.debye_length is not None:
            self.debye_length = checked_number("debye_length", self.debye_length)

    def _check_counts(self) -> None:
        if isinstance(self.nx, str):
            self.auto_nx, self.nx = bool(option("nx", self.nx, ["auto"])), 1
        if any(isinstance(count, str) for count in per_axis("nx", self.nx)):
            raise TypeError(
                f"nx must be an integer for each axis, got {shown(self.nx)}; nx='auto' chooses both"
            )
        counts = [_count("nx", count, 1, _MOST_POINTS) for count in per_axis("nx", self.nx)]
        if len(counts) > self.dims:
            raise ValueError(
                f"nx={shown(self.nx)} is a pair, but the field has one dimension; pass one number, "
                "or give the Field length=(Lx, Ly)"
            )
        self.nx = counts[0] if self.dims == 1 else (counts[0], counts[-1])
        self.nv = _count("nv", self.nv, 1, _MOST_POINTS)
        optional = {"steps": (1, MOST_STEPS), "hermite": (2, MOST_HERMITE[self.dims])}
        for name, (least, most) in (optional | {"threads": (1, math.inf)}).items():
            if getattr(self, name) is not None:
                setattr(self, name, _count(name, getattr(self, name), least, most))

    def _require_steady(self) -> None:
        if self.field.time_dependent:
            raise ValueError(
                "final_time=inf asks for the stationary state, but the field has a transient "
                "part; leave that part out, or pass a finite final_time"
            )
        if self.uncertain.least("collision_rate", self.collision_rate) == 0:
            raise ValueError(
                "final_time=inf asks for the stationary state, but with collision_rate=0 there is "
                "no single one; keep collision_rate above 0, or pass a finite final_time"
            )
        for name in "times", "steps":
            if (value := getattr(self, name)) is not None:
                raise ValueError(
                    f"{name}={shown(value)} has no meaning for the stationary state, "
                    "final_time=inf; leave it out, or pass a finite final_time"
                )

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


def _count(name: str, value: object, least: int, most: float) -> int:
    count = integer(name, value, least)
    if count > most:
        raise ValueError(f"{name} must be at most {most}, got {shown(count)}; lower it")
    return count
