"""What every model shows its user, and the way from there to the protocol."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vfpuq._models.layout import Layout, plain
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
    def shape(self) -> Any:
        """The shape of one output, or a dict of the shapes of named ones.

        A `Model` that has never run is solved once to find it.
        """
        return self._layout.shapes

    @property
    def _layout(self) -> Layout:
        simulator = self._simulator
        if simulator.shape is None:
            return simulator.layout_of(simulator.solve(simulator.inputs.centre[None]))
        return simulator.layout or plain(simulator.shape)

    def __call__(self, z: ArrayLike) -> Any:
        """Solve at one point or at several.

        Parameters
        ----------
        z : array_like
            Shape (dim,) or (n, dim), in the inputs' own units.

        Returns
        -------
        ndarray or dict
            Shape `shape` or (n, *shape); for named outputs, a dict of such arrays.
        """
        points, single = self._simulator.inputs.check(z)
        simulator = self._simulator
        values = simulator.solve(points) if len(points) else np.empty((0, *self._layout.shape))
        return simulator.layout_of(values).split(values[0] if single else values)


def simulator_of(model: BaseModel) -> Simulator:
    """The protocol object behind a user's model."""
    return model._simulator
