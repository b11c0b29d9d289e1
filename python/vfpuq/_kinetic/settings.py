"""The checked arguments of a `VFP`, and the grid on which it returns solutions."""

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
from vfpuq._kinetic.field.field import Field, parts_of
from vfpuq._kinetic.field.parts import Parts
from vfpuq._kinetic.outputs import checked_output
from vfpuq._models.layout import Layout, Part, joined

TOLERANCE = 2e-7  # the default, which gives six digits
LEAST_TOLERANCE = 1e-12  # extrapolation in time amplifies rounding to a tenth of this
_MOST_TOLERANCE = 1e-2  # beyond this, comparing two grids says little
MOST_STEPS = 2**31
MOST_HERMITE = 1024
_MOST_POINTS = 2**22
_COUNTS = (
    ("nx", 1, _MOST_POINTS),
    ("nv", 1, _MOST_POINTS),
    ("steps", 1, MOST_STEPS),
    ("hermite", 2, MOST_HERMITE),
    ("threads", 1, math.inf),
)

PhaseFunction = Callable[[Array, Array], Any]


@dataclasses.dataclass
class Settings:
    """The arguments as the user gave them. What a scheme chooses for itself stays None."""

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
    tolerance: float
    output: Any  # a name, or a tuple of them for named outputs
    auto_nx: bool = False  # the user left nx to the scheme, which then fills it in

    def __post_init__(self) -> None:
        if not isinstance(self.field, Field):
            raise TypeError(
                f"field must be a Field, got {shown(self.field)}; use Field(mean, modes)"
            )
        if isinstance(self.nx, str):
            self.auto_nx, self.nx = bool(option("nx", self.nx, ["auto"])), 1
        self.tolerance = positive("tolerance", self.tolerance)
        if not LEAST_TOLERANCE <= self.tolerance <= _MOST_TOLERANCE:
            raise ValueError(
                f"tolerance must lie in [{LEAST_TOLERANCE:g}, {_MOST_TOLERANCE:g}], got "
                f"{self.tolerance:g}; pass a relative error in that range"
            )
        self.output = checked_output(self.output)
        endless = isinstance(self.final_time, numbers.Real) and self.final_time == math.inf
        for name in "epsilon", "v_max", *([] if endless else ["final_time"]):
            setattr(self, name, positive(name, getattr(self, name)))
            if not 1e-50 <= (value := getattr(self, name)) <= 1e50:
                raise ValueError(f"{name} must lie in [1e-50, 1e50], got {value}; rescale it")
        for name, least, most in _COUNTS:
            if name in ("nx", "nv") or getattr(self, name) is not None:
                setattr(self, name, value := integer(name, getattr(self, name), least))
                if value > most:
                    raise ValueError(f"{name} must be at most {most}, got {shown(value)}; lower it")
        if not callable(self.initial):
            option("initial", self.initial, ("mean_equilibrium", "equilibrium"))
        if not (self.perturbation is None or callable(self.perturbation)):
            raise TypeError(
                f"perturbation must be a function of (x, v), got {shown(self.perturbation)}; "
                "pass one, or None"
            )
        if endless:
            self.final_time = math.inf
            self._require_steady()
        if self.times is not None:
            self.times = self._checked_times()
        fits_in_memory(
            f"the grid nx={self.nx}, nv={self.nv} at {len(self.ends)} time(s)",
            16 * math.prod(self.shape),
            "lower nx or nv, or ask for fewer times",
        )

    @property
    def parts(self) -> Parts:
        return parts_of(self.field)

    @property
    def stationary(self) -> bool:
        return self.final_time == math.inf

    @property
    def named(self) -> bool:
        return isinstance(self.output, tuple)

    @property
    def names(self) -> tuple[str, ...]:
        return self.output if self.named else (self.output,)

    @functools.cached_property
    def singles(self) -> list[Settings]:
        """The settings of each output by itself."""
        return [dataclasses.replace(self, output=name) for name in self.names]

    @functools.cached_property
    def layout(self) -> Layout:
        if self.named:
            return Layout(tuple(single.layout.parts[0] for single in self.singles), named=True)
        grid = {} if self.times is None else {"t": list(self.times)}
        grid["x"] = self.x.tolist()
        if self.output == "f":
            grid["v"] = self.v.tolist()
        return Layout((Part(self.output, self.shape, (), self.cell / len(self.ends), grid),))

    def apart(self, values: Array) -> list[tuple[Settings, Array]]:
        """A batch of outputs, as each named one with its own settings."""
        if not self.named:
            return [(self, values)]
        return list(zip(self.singles, self.layout.split(values).values(), strict=True))

    def together(self, arrays: list[Array]) -> Array:
        """The inverse of `apart`."""
        return joined(arrays) if self.named else arrays[0]

    @property
    def grid(self) -> tuple[int, ...]:
        """The shape of a single output at one time."""
        return (self.nx, self.nv) if self.output == "f" else (self.nx,)

    @property
    def shape(self) -> tuple[int, ...]:
        if self.named:
            return (sum(math.prod(single.shape) for single in self.singles),)
        return self.grid if self.times is None else (len(self.times), *self.grid)

    @property
    def cell(self) -> float:
        """The weight of one value of a single output in an integral."""
        return self.dx * self.dv if self.output == "f" else self.dx

    @property
    def dx(self) -> float:
        return self.field.length / self.nx

    @property
    def dv(self) -> float:
        return 2 * self.v_max / self.nv

    @property
    def x(self) -> Array:
        return self.points(self.nx)

    @property
    def v(self) -> Array:
        return (np.arange(self.nv) - (self.nv - 1) / 2) * self.dv

    @property
    def top(self) -> int:
        """The highest wavenumber that the solution carries."""
        return self.nx // 2

    @property
    def ends(self) -> list[float]:
        """The times at which the solution is written out."""
        return [self.final_time] if self.times is None else list(self.times)

    def points(self, count: int) -> Array:
        """`count` equally spaced points of the period, from 0."""
        return np.linspace(0, self.field.length, count, endpoint=False)

    def sampled(self, finer: Settings, values: Array) -> Array:
        """Outputs on a finer grid, at our points. Its `nv` must be an odd multiple of ours."""
        n, m = finer.nx // self.nx, finer.nv // self.nv
        return self.together(
            [
                part[..., ::n, m // 2 :: m] if single.output == "f" else part[..., ::n]
                for single, part in finer.apart(values)
            ]
        )

    def _require_steady(self) -> None:
        if self.field.time_dependent:
            raise ValueError(
                "final_time=inf asks for the stationary state, but the field has a transient "
                "part; leave that part out, or pass a finite final_time"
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
