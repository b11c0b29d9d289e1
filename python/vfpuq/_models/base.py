"""What every model shows its user, and the way from there to the protocol."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array
from vfpuq._models.protocol import Simulator


class BaseModel:
    """The public face of a `Simulator`."""

    def __init__(self, simulator: Simulator) -> None:
        self._simulator = simulator

    @property
    def dim(self) -> int:
        """The number of random inputs."""
        return self._simulator.inputs.dim

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of one output. A `Model` that has never run is solved once to find it."""
        simulator = self._simulator
        if simulator.shape is None:
            return simulator.solve(simulator.inputs.centre[None]).shape[1:]
        return simulator.shape

    def __call__(self, z: ArrayLike) -> Array:
        """Solve at one point or at several.

        Parameters
        ----------
        z : array_like
            Shape (dim,) or (n, dim), in the inputs' own units.

        Returns
        -------
        ndarray
            Shape `shape` or (n, *shape).
        """
        points, single = self._simulator.inputs.check(z)
        values = self._simulator.solve(points) if len(points) else np.empty((0, *self.shape))
        return values[0] if single else values


def simulator_of(model: BaseModel) -> Simulator:
    """The protocol object behind a user's model."""
    return model._simulator
