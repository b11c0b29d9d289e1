from collections.abc import Callable, Sequence
from typing import overload

import numpy as np
from numpy.typing import NDArray

from vfpuq._common.arguments import Array, Ints

_Complex = NDArray[np.complex128]
_Poll = Callable[[], None] | None

def simd_level() -> str: ...
def simd_levels() -> list[str]: ...

class Sizes:
    field: int
    density: int
    stages: int
    shared_memory: float
    thread_memory: float
    def __init__(self, name: str, nx: int, nv: int, hermite: int, /) -> None: ...

class Scheme:
    stage_times: list[float]
    def __init__(
        self, name: str, nx: int, nv: int, length: float, v_max: float, eps: float, hermite: int, /
    ) -> None: ...

class Solver:
    def __init__(
        self,
        scheme: Scheme,
        dim: int,
        legs: Sequence[tuple[int, float]],
        field: Array,
        start: Array,
        potential: Array,
        /,
    ) -> None: ...
    def solve(self, points: Array, threads: int, poll: _Poll, /) -> tuple[Array, Array]: ...

def fast_size(least: int, /) -> int: ...

class MatrixFree:
    def __init__(
        self,
        points: Sequence[int],
        lengths: Sequence[float],
        hermite: int,
        field_tops: Sequence[int],
        transient_tops: Sequence[int],
        terms: int,
        breaks: Sequence[float],
        times: Sequence[float],
        readout: Array,
        /,
    ) -> None: ...
    @staticmethod
    def memory(tops: Sequence[int], hermite: int, columns: int, stationary: bool, /) -> float: ...
    def solve(
        self,
        physics: Array,
        fields: _Complex,
        transients: _Complex,
        start: _Complex,
        extras: _Complex,
        plan: Array,
        control: tuple[float, float, float],
        edges: Sequence[float],
        depth: int,
        record: bool,
        threads: int,
        poll: _Poll,
        /,
    ) -> tuple[Array, Array, _Complex, list[Array]]: ...
    def estimate(
        self,
        medium: tuple[float, float, float],
        depth: int,
        durations: Sequence[float],
        first_window: int,
        offsets: Ints,
        rows: Ints,
        modes: Ints,
        weights: Array,
        traces: _Complex,
        fields: _Complex,
        starts: _Complex | None,
        threads: int,
        /,
    ) -> _Complex: ...

class Residual:
    @overload
    def __init__(self, solver: Solver, /) -> None: ...
    @overload
    def __init__(self, solver: Solver, ends: Sequence[int], centre: Array, /) -> None: ...
    def solve(self, points: Array, threads: int, poll: _Poll, /) -> tuple[Array, Array, Array]: ...
    def values(
        self,
        points: Array,
        offsets: Ints,
        rows: Ints,
        weights: Array,
        traces: Array,
        threads: int,
        /,
    ) -> Array: ...
    def norms(
        self,
        points: Array,
        offsets: Ints,
        rows: Ints,
        weights: Array,
        traces: Array,
        threads: int,
        v_norm: bool,
        shares: Array,
        /,
    ) -> Array: ...
