"""The prior that makes the data likeliest, and how much choosing it flatters the fit.

    log w(j, k) = a_j + b_j (k - 1) + d_jk

So each input has a size a_j and a rate of decay b_j, from which single degrees depart by d_jk.
Gaussian penalties hold the d_jk near 0, and the a_j and b_j loosely near their means over inputs.
The search takes damped Newton steps, first without the d_jk and from two starts.

A leave-one-out residual is too small, since its point helped to choose the prior. To first order,
the parameters act as more regressors, the v_a of the likelihood. Their leverage at point i is
h_i = (Pv)_i' (v'Pv + penalty)^-1 (Pv)_i / P_ii, and dividing the residual by 1 - h_i undoes it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag

from vfpuq._common.arguments import Array
from vfpuq._regression.data import Data, Mask
from vfpuq._regression.likelihood import Likelihood, Slopes
from vfpuq._regression.prior import Prior

_SPREAD_A, _SPREAD_B, _SPREAD_D = 6.0, 2.0, 2.0  # the standard deviations of the penalties
_STARTS = ((-1.0, -2.5), (0.5, -0.75))  # a + log(inputs), and b: a smooth and a rough function
_START_NUGGETS = (-8.0, -8.0, -4.0)
# The first nugget keeps the covariance definite under rounding. The others may vanish.
_LEAST_NUGGETS = (-30.0, -40.0, -40.0)
_LEAST_LOG, _MOST_LOG = -40.0, 6.0  # for all other parameters; wide, but safe from overflow
_TRIAL_STEPS, _FINAL_STEPS = 8, 30
_FIRST_REACH, _MOST_REACH = 2.0, 6.0  # about how far a step may move a parameter
_NO_GAIN = 0.2  # in L; a likelihood that is 10% higher is no evidence for a better prior
_UNFELT = 0.03  # a slope of L, or the root of a curvature, too small to be worth following
_RIDGE = 1e-3  # added to every curvature, for parameters that the data say nothing about
_MOST_LEVERAGE = 0.9  # of a point on the prior; the correction for it is only first order


class Learnt(NamedTuple):
    prior: Prior
    scale: float  # s^2, which turns the prior's variances into those of the values
    optimism: Array  # 1 / (1 - h_i) at each point


def learn(data: Data) -> Learnt:
    """For at least two points whose values differ."""
    dim = len(data.tables)
    with np.errstate(all="ignore"):  # a step may overflow, and is then refused
        trials = []
        for a, b in _STARTS:
            start = np.concatenate([_START_NUGGETS, np.repeat([a - np.log(dim), b], dim)])
            trials.append(Search(data, start).descend(_TRIAL_STEPS))
        best = min(trials, key=lambda search: search.loss)
        search = Search(data, np.append(best.x, np.zeros(best.usable.size))).descend(_FINAL_STEPS)
        return Learnt(search.fit.prior, search.fit.scale, search.optimism())


class Search:
    """Descent in x: the logs of the three nuggets, the a_j, the b_j and, if given, the d_jk."""

    def __init__(self, data: Data, x: Array) -> None:
        self.data, self.x = data, x
        degrees = np.array([len(table) for table in data.tables])
        self.usable = np.arange(degrees.max()) < degrees[:, None]
        dim, free = len(degrees), len(x) - 3 - 2 * len(degrees)
        centring = np.eye(dim) - 1 / dim
        blocks = centring / _SPREAD_A**2, centring / _SPREAD_B**2, np.eye(free) / _SPREAD_D**2
        self.penalty = block_diag(np.zeros((3, 3)), *blocks)
        self.lower, self.upper = np.full(len(x), _LEAST_LOG), np.full(len(x), _MOST_LOG)
        self.lower[:3], self.upper[3 + dim : 3 + 2 * dim] = _LEAST_NUGGETS, 0
        self.loss, self.fit = self._evaluate(x)

    def _evaluate(self, x: Array) -> tuple[float, Likelihood]:
        dim, top = self.usable.shape
        nuggets, a, b, d = np.split(x, [3, 3 + dim, 3 + 2 * dim])
        logs = a[:, None] + b[:, None] * np.arange(top) + (d.reshape(dim, top) if len(d) else 0)
        fit = Likelihood(
            Prior(np.exp(logs.clip(2 * _LEAST_LOG)) * self.usable, np.exp(nuggets)), self.data
        )
        return fit.loss + float(x @ self.penalty @ x), fit

    def _in_x(self, rows: Array) -> Array:
        """The chain rule, for derivatives in the logs of the prior along the first axis."""
        by_weight = rows[3:].reshape(*self.usable.shape, -1)
        by_b = np.arange(self.usable.shape[1]) @ by_weight
        return np.vstack([rows[:3], by_weight.sum(axis=1), by_b, rows[3:]])[: len(self.x)]

    def _regressors(self, slopes: Slopes) -> tuple[Array, Array, Mask]:
        """The v_a, the P v_a, and which parameters the data feel. Most d_jk are not felt."""
        v = self._in_x(slopes.directions)
        pulled = v @ slopes.precision
        return v, pulled, (pulled * v).sum(axis=1) > _UNFELT**2

    def descend(self, steps: int) -> Search:
        reach = _FIRST_REACH
        for _ in range(steps):
            slopes = self.fit.slopes()
            gradient = self._in_x(slopes.gradient[:, None])[:, 0] + 2 * self.penalty @ self.x
            v, pulled, felt = self._regressors(slopes)
            free = np.where(gradient > 0, self.x > self.lower, self.x < self.upper)
            free &= felt | (np.abs(gradient) > _UNFELT)
            curvature = pulled[free] @ v[free].T + 2 * self.penalty[np.ix_(free, free)]
            gradient = gradient[free]
            while True:
                # Damping by the gradient limits the step where the loss is flat or straight.
                damping = np.diag((np.abs(gradient) + _RIDGE) / reach)
                step = -np.linalg.solve(curvature + damping, gradient)
                step *= min(1, 2 * reach / np.abs(step).max(initial=reach))
                if not abs(gradient @ step) > _NO_GAIN:
                    return self
                x = self.x.copy()
                x[free] += step
                x = x.clip(self.lower, self.upper)
                loss, fit = self._evaluate(x)
                if loss < self.loss:
                    break
                reach /= 3
            if self.loss - loss > -(gradient @ step) / 3:
                reach = min(2 * reach, _MOST_REACH)
            self.x, self.loss, self.fit = x, loss, fit
        return self

    def optimism(self) -> Array:
        slopes = self.fit.slopes()
        v, pulled, felt = self._regressors(slopes)
        v, pulled = v[felt], pulled[felt]
        curvature = pulled @ v.T + self.penalty[np.ix_(felt, felt)] + np.eye(len(v)) / _SPREAD_A**2
        leverage = (pulled * np.linalg.solve(curvature, pulled)).sum(axis=0)
        return 1 / (
            1 - np.nan_to_num(leverage / slopes.precision.diagonal()).clip(0, _MOST_LEVERAGE)
        )
