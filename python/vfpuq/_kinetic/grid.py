"""The grid on which a `VFP` returns solutions, and the shapes of its outputs there."""

from __future__ import annotations

import functools
import itertools
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms
from vfpuq._kinetic.field.domain import Domain
from vfpuq._kinetic.field.fourier import Counts, Waves
from vfpuq._kinetic.outputs import VECTORS
from vfpuq._models.layout import Layout, Part, joined


@dataclass(frozen=True)
class Grid:
    domain: Domain
    counts: Counts
    nv: int
    v_max: float
    times: tuple[float, ...] | None
    output: str | tuple[str, ...]  # a tuple for named outputs

    @property
    def dims(self) -> int:
        return self.domain.dims

    @property
    def axes(self) -> list[Array]:
        return self.domain.axes(self.counts)

    @property
    def spacings(self) -> Array:
        return np.divide(self.domain.lengths, self.counts)

    @functools.cached_property
    def waves(self) -> Waves:
        """Those that the solution carries."""
        return Waves(tuple(count // 2 for count in self.counts))

    @property
    def dv(self) -> float:
        return 2 * self.v_max / self.nv

    @property
    def v(self) -> Array:
        return (np.arange(self.nv) - (self.nv - 1) / 2) * self.dv

    @property
    def instants(self) -> int:
        return 1 if self.times is None else len(self.times)

    @property
    def named(self) -> bool:
        return isinstance(self.output, tuple)

    @property
    def names(self) -> tuple[str, ...]:
        return self.output if isinstance(self.output, tuple) else (self.output,)

    @functools.cached_property
    def singles(self) -> list[Grid]:
        """The grid of each output by itself."""
        return [replace(self, output=name) for name in self.names]

    @property
    def components(self) -> tuple[int, ...]:
        """The axes of a single output before those of space."""
        return (self.dims,) if self.dims > 1 and self.output in VECTORS else ()

    @property
    def velocities(self) -> tuple[int, ...]:
        """The axes of a single output after those of space."""
        return (self.nv,) * self.dims if self.output == "f" else ()

    @property
    def columns(self) -> int:
        """The number of values of a single output at one place and time."""
        return math.prod(self.components + self.velocities)

    @property
    def snapshot(self) -> tuple[int, ...]:
        """The shape of a single output at one time."""
        return self.components + self.counts + self.velocities

    @property
    def shape(self) -> tuple[int, ...]:
        if self.named:
            return (sum(math.prod(single.shape) for single in self.singles),)
        return self.snapshot if self.times is None else (len(self.times), *self.snapshot)

    @property
    def cell(self) -> float:
        """The weight of one value of a single output in an integral."""
        return float(self.spacings.prod()) * self.dv ** len(self.velocities)

    @functools.cached_property
    def layout(self) -> Layout:
        if isinstance(self.output, tuple):
            return Layout(tuple(single.layout.parts[0] for single in self.singles), named=True)
        axes = {} if self.times is None else {"t": list(self.times)}
        if self.components:
            axes["component"] = [0.0, 1.0]
        axes |= {name: axis.tolist() for name, axis in zip("xy", self.axes, strict=False)}
        if self.velocities:
            axes |= dict.fromkeys(["v"] if self.dims == 1 else ["vx", "vy"], self.v.tolist())
        return Layout((Part(self.output, self.shape, (), self.cell / self.instants, axes),))

    def apart(self, values: Array) -> list[tuple[Grid, Array]]:
        """A batch of outputs, as each named one with its own grid."""
        if not self.named:
            return [(self, values)]
        return list(zip(self.singles, self.layout.split(values).values(), strict=True))

    def together(self, arrays: list[Array]) -> Array:
        """The inverse of `apart`."""
        return joined(arrays) if self.named else arrays[0].reshape(len(arrays[0]), *self.shape)

    def tables(self, values: Array) -> Array:
        """Single outputs, at any leading axes, with the shape (-1, columns, places)."""
        if self.velocities:
            return values.reshape(-1, math.prod(self.counts), self.columns).swapaxes(1, 2)
        return values.reshape(-1, self.columns, math.prod(self.counts))

    def from_columns(self, values: Array) -> Array:
        """A batch of outputs, from values by point, time, place and column of any output."""
        ends = [0, *itertools.accumulate(single.columns for single in self.singles)]
        table = values.reshape(len(values), self.instants, -1, ends[-1])
        parts = (table[..., first:end] for first, end in itertools.pairwise(ends))
        pairs = zip(self.singles, parts, strict=True)
        return self.together(
            [part.swapaxes(2, 3) if one.components else part for one, part in pairs]
        )

    def sampled(self, finer: Grid, values: Array) -> Array:
        """Outputs on a finer grid, at our points. Its `nv` must be an odd multiple of ours."""
        m = finer.nv // self.nv
        places: Any = [
            slice(0, None, b // a) for a, b in zip(self.counts, finer.counts, strict=True)
        ]
        cells: Any = [slice(m // 2, None, m)] * self.dims
        return self.together(
            [
                part[(..., *places, *cells[: len(one.velocities)])]
                for one, part in finer.apart(values)
            ]
        )

    def norm(self, f: Array, kind: str) -> Array:
        """The L2 norm of a single output at each time; "v" adds the same of its gradient in x."""
        rows = f.reshape(-1, *self.snapshot)
        size = norms(rows)
        for axis, spacing in enumerate(
            self.spacings if kind == "v" else [], 1 + len(self.components)
        ):
            size = np.hypot(size, norms(np.roll(rows, -1, axis=axis) - rows) / spacing)
        return (math.sqrt(self.cell) * size).reshape(f.shape[: -len(self.snapshot)])[()]

    def edges(self, values: Array) -> Array:
        """For each of a batch, the largest share of |f| in the outermost cells, per unit of speed.

        It is 0 if f is no output, and NaN if any output is not finite.
        """
        shares, rows = np.zeros(len(values)), (len(values), self.instants, -1)
        for single, part in self.apart(values):
            if single.velocities:
                sums = np.abs(single.tables(part)).sum(axis=2).reshape(-1, *single.velocities)
                whole = sums.reshape(rows).sum(axis=2)
                sums[(..., *[slice(1, -1)] * self.dims)] = 0
                shares = (sums.reshape(rows).sum(axis=2) / np.where(whole, whole, 1)).max(axis=1)
        finite = np.isfinite(values).reshape(len(values), -1).all(axis=1)
        return np.where(finite, shares / self.dv, math.nan)
