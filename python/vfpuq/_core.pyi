from collections.abc import Callable, Sequence
from typing import overload

from vfpuq._common.arguments import Array, Ints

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
