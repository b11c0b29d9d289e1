"""What a residual is told of the candidates, against the residual of the whole interpolant."""

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq
from vfpuq._inputs.inputs import Inputs
from vfpuq._models.base import BaseModel
from vfpuq._models.protocol import Indicator, Residual, Simulator, Solution

SLOPES = np.array([0.3, 0.2, 0.1])


class Reciprocal(Simulator, Residual):
    """(4 + SLOPES z) f = 1, whose residual is 1 - (4 + SLOPES z) I[f]."""

    indicator = Indicator.ERROR

    def __init__(self, last):
        laws = [stats.uniform(1, 3), stats.beta(2, 3, -4, 5), last]
        super().__init__(Inputs(laws), ())
        self.from_stencils, self.from_parents = [], []

    def solve(self, points):
        return 1 / (4 + points @ SLOPES)

    def attempt(self, points, traced=None):
        return Solution(self.solve(points), self.solve(points)[:, None])

    def residual(self, wanted):
        return self

    def scorer(self, norm):
        def score(candidates, traces, shape):
            points, offsets, rows, weights = candidates.stencils()
            interpolated = np.add.reduceat(weights * traces[rows, 0], offsets[:-1])
            self.from_stencils.extend(1 - (4 + points @ SLOPES) * interpolated)
            offsets, rows, dims, weights = candidates.parents()
            assert offsets.dtype == rows.dtype == dims.dtype == np.int64
            assert len(candidates) == len(points) == len(offsets) - 1
            residuals = -np.add.reduceat(weights * SLOPES[dims] * traces[rows, 0], offsets[:-1])
            self.from_parents.extend(residuals)
            return np.abs(residuals)

        return score


@pytest.mark.parametrize("last", [stats.norm(2, 0.5), stats.lognorm(0.4)], ids=["affine", "curved"])
def test_parents_and_stencils_give_the_same_residual(last):
    simulator = Reciprocal(last)
    assert vq.fit(BaseModel(simulator), terms=60).indices[:, -1].max() > 2
    assert len(simulator.from_parents) >= 59
    np.testing.assert_allclose(simulator.from_parents, simulator.from_stencils, 1e-10, 1e-14)
