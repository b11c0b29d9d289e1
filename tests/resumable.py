"""Small models for the checkpoint tests, and what it means for two fits to be the same."""

import numpy as np

import vfpuq as vq

METHODS = ["raspi+", "aspi+", "raspi", "aspi", "random"]
LIMITS = [{"terms": 25}, {"rtol": 1e-4}, {"max_solves": 30}]
WEIGHTS = np.array([[0.3, 0.1, 0.02], [0.1, -0.2, 0.05]])


def solution(z):
    return 1 / (2 + WEIGHTS @ z)


class Counted(vq.Model):
    """Keeps the points that it solved, and calls `hook` before solve number `at`."""

    def __init__(self, method="aspi+", at=None, hook=None, inputs=3, function=solution):
        self.calls = []

        def solve(z):
            if len(self.calls) == at:
                hook()
            self.calls.append(tuple(z))
            return function(z)

        operator = (lambda z, f: (2 + WEIGHTS @ z) * f) if "raspi" in method else None
        super().__init__(solve, inputs, operator=operator)


def raiser(error):
    def hook(*_):
        raise error

    return hook


def assert_same(a, b):
    np.testing.assert_array_equal(a.indices, b.indices)
    np.testing.assert_array_equal(a.expansion().coefficients, b.expansion().coefficients)
    np.testing.assert_array_equal(a.history, b.history)
    assert (a.solves, a.converged, a.error_estimate) == (b.solves, b.converged, b.error_estimate)


def vfp(mean=np.sin, modes=(np.cos, np.sin), field=(), **settings):
    defaults = {"nx": 8, "nv": 16, "steps": 4, "final_time": 0.1}
    return vq.VFP(vq.Field(mean, modes, **dict(field)), **(defaults | settings))
