"""How many solves of a model a fit can hold in memory."""

from __future__ import annotations

import math

from vfpuq._common import memory
from vfpuq._fitting.limits import Limits
from vfpuq._models.protocol import Indicator, Simulator

# A fit's peak was measured at 2.2 to 2.7 times its outputs. An array of traces may be copied once.
_OUTPUT_COPIES, _TRACE_COPIES = 3, 2


class Room:
    def __init__(self, simulator: Simulator, traced: Indicator | None) -> None:
        residual = simulator.residual(traced) if traced else None
        self._simulator, self._trace = simulator, residual.trace_size if residual else 0
        self._doubles = memory.memory_limit() / 8
        self._remedy = "ask the model for a smaller output" + ", or use method='aspi+'" * (
            self._trace > self._output
        )

    @property
    def _output(self) -> int:
        return math.prod(self._simulator.shape or ())

    @property
    def _each(self) -> int:
        return _OUTPUT_COPIES * self._output + _TRACE_COPIES * self._trace

    @property
    def solves(self) -> int:
        """It may fall once the first solve has shown the output's shape."""
        return max(1, int(self._doubles / max(self._each, 1)))

    def require(self, limits: Limits) -> None:
        """Refuse a budget that is sure to be spent, and would not fit."""
        given = {name: n for name in ("terms", "max_solves") if (n := getattr(limits, name))}
        if given and not limits.tolerant:
            name = min(given, key=given.__getitem__)
            remedy = f"lower it to {self.solves}, or {self._remedy}"
            memory.fits_in_memory(f"{name}={given[name]}", given[name] * self._each, remedy)

    def warning(self) -> str:
        return (
            f"the fit stopped unfinished, since the memory holds only {self.solves} solves; loosen "
            f"its limits, or {self._remedy}"
        )
