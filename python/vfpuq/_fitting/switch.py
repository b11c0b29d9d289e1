"""Shares a fit's solves between Leja nodes and Sobol points.

Interpolation is far ahead on smooth models, and useless on peaks, kinks, noise and far tails. So a
part of the budget goes on nodes, and a few Sobol points then show the interpolant's error, now and
as it grows. While that is small and falling the rest goes on nodes, and otherwise on Sobol points
for a regression. A tolerance is then confirmed at points that the regression has not seen.
"""

from __future__ import annotations

import math

import numpy as np

from vfpuq._common.arrays import total_norm
from vfpuq._fitting import contest
from vfpuq._fitting.greedy import Greedy
from vfpuq._fitting.measure import deviations
from vfpuq._fitting.samples import Samples
from vfpuq._fitting.stopping import ENOUGH, MARGIN

# The first look
_NODES_FIRST = 0.3  # of the budget
# At least, so that each input has been tried before the interpolant is judged.
_NODES_PER_INPUT = 1.5
_UNBUDGETED_NODES = 128  # most fits to a tolerance have confirmed it by then
_LOOK_SHARE = 0.1  # of the budget, within the next bounds
_FEWEST_LOOKS, _MOST_LOOKS = 3, 32
# This smaller share, within its bounds, suffices if it shows an error below the next share of the
# standard deviation.
_GLANCE_SHARE, _FEWEST_GLANCES, _MOST_GLANCES = 0.04, 5, 16
_PLAINLY_GOOD = 0.1
_AHEAD = 0.2  # of the budget, which may be handed out while the look is under way
_SMALLEST_BUDGET = 10  # below this, no solve can be spared for a look

# Leaving the nodes
_REVIEW_GROWTH = 1.2  # of the terms, between looks at the same points
_POOR = 0.3  # of the standard deviation; interpolants that are this far off seldom recover
STALLED = 0.7  # twice the terms leave more than this share of the error
_RISEN = 3  # times the least error so far
EXACT = 1e-9  # of the standard deviation; no regression does better, and rounding may rise

# Oscillations look poor until the degree resolves them, and then converge at once. In one or two
# bounded inputs the nodes reach far higher degrees than a regression, so they get these shares.
_FEW_INPUTS_SHARES = {1: 0.9, 2: 0.5}
_TIGHT_SHARE = 0.8  # and this one for a tolerance that only they could meet

# Sampling to a tolerance
_WITHIN_REACH = 0.01  # of the standard deviation; where nodes fail, no regression gets far below it
_ROUND_GROWTH = 1.5
_MOST_SAMPLES = 2000  # without a budget; the regression gains little beyond
_OPTIMISTIC_RATE = 2  # go on while an error that fell like solves^-rate would get there


class Switch:
    """`quota` is how many Sobol points may be asked for, and `on_nodes` whether nodes may be."""

    def __init__(self, greedy: Greedy, samples: Samples) -> None:
        self._greedy, self._samples, self._limits = greedy, samples, greedy.limits
        self.active = False
        self.on_nodes = True
        self.quota: float = 0
        self.budget = math.inf
        self.confirmed: contest.Regressed | None = None
        self._review_at = 0
        self._judged = 0  # samples, at the last regression

    def start(self, budget: float | None) -> None:
        if not self.active:
            self.active, self.budget = True, budget or math.inf

    def allows_node(self, asked: int) -> bool:
        """A large batch must leave the budget free until the first look has been judged."""
        waiting = self.quota and not self._review_at
        return self.on_nodes and not (
            waiting and asked >= self._nodes_first() + _AHEAD * self.budget
        )

    def leave_nodes(self) -> None:
        self.on_nodes = False
        solved = len(self._samples) + self._samples.failed
        self.quota = max(2 * ENOUGH, _ROUND_GROWTH * solved) if self._limits.tolerant else math.inf

    def review(self, asked: int) -> None:
        """After each result, with so many solves asked for in all."""
        greedy, samples = self._greedy, self._samples
        if not self.active or greedy.converged or self.confirmed:
            return
        if not self.quota:
            if self.budget >= _SMALLEST_BUDGET and (asked >= self._nodes_first() or greedy.over):
                self.quota = min(self._glances(), self._looks())
            return
        if samples.pending or samples.asked < self.quota:
            return
        if self._limits.tolerant and len(samples) >= max(self._judged + ENOUGH, 3 * ENOUGH // 2):
            self._judge_regression()
        elif not self.on_nodes and len(samples) > self._judged:  # failures left the round short
            self.leave_nodes()
        if self.on_nodes and (len(greedy.interpolant) >= self._review_at or greedy.over):
            self._judge_interpolant()

    def _looks(self) -> int:
        return int(min(max(_LOOK_SHARE * self.budget, _FEWEST_LOOKS), _MOST_LOOKS))

    def _glances(self) -> int:
        solves = self.budget if self.budget < math.inf else 0
        return int(min(max(_GLANCE_SHARE * solves, _FEWEST_GLANCES), _MOST_GLANCES))

    def _nodes_first(self) -> float:
        usual = _NODES_FIRST * self.budget if self.budget < math.inf else _UNBUDGETED_NODES
        wanted = max(usual, _NODES_PER_INPUT * len(self._greedy.interpolant.inputs.varying))
        return min(wanted, self.budget - self._looks())

    def _patience(self, loose: bool) -> float:
        """The solves that the nodes get even if they look poor."""
        inputs = self._greedy.interpolant.inputs
        marginals = [inputs.marginals[j] for j in inputs.varying]
        bounded = all(math.isfinite(marginal.upper - marginal.lower) for marginal in marginals)
        share = _FEW_INPUTS_SHARES.get(len(marginals), _NODES_FIRST) if bounded else _NODES_FIRST
        if self._limits.tolerant and not loose:
            share = max(share, _TIGHT_SHARE)
        return share * self.budget

    def _judge_interpolant(self) -> None:
        greedy, interpolant = self._greedy, self._greedy.interpolant
        if len(self._samples) < _FEWEST_LOOKS:
            self.quota += 1  # in place of one that failed
            return
        if not len(interpolant):  # the first node is still out
            return
        points, values = self._samples.solved()
        weights = np.ones(len(values))
        interpolant.norm.observe(values, weights)
        spread = total_norm(interpolant.norm(deviations(values, weights)))
        errors = [prefix.error for prefix in contest.prefixes(interpolant, points, values)[0]]
        flat = spread <= greedy.rounding()  # equal values say nothing of a rare event
        if (flat or errors[0] > _PLAINLY_GOOD * spread) and self.quota < self._looks():
            self.quota = self._looks()
            return
        self._review_at = math.ceil(_REVIEW_GROWTH * len(interpolant))
        if errors[0] <= max(EXACT * spread, greedy.rounding()) and not flat:
            return
        likely = errors[0] * contest.allowance(interpolant.sizes, errors[0], len(points))
        poor = flat or likely > _POOR * spread or errors[0] > _RISEN * min(errors)
        blocked = greedy.blocked and errors[0] > STALLED * errors[2]
        loose = greedy.target() > _WITHIN_REACH * spread
        if greedy.stuck or blocked or (poor and greedy.solves >= self._patience(loose)):
            self.leave_nodes()
        elif poor and loose and self.budget == math.inf and len(interpolant) >= 2 * self._judged:
            # With no budget to share, the nodes may yet find what they miss, so both go on.
            self.quota = max(self.quota, min(len(interpolant), _MOST_SAMPLES))

    def _judge_regression(self) -> None:
        interpolant, limits = self._greedy.interpolant, self._limits
        points, values = self._samples.solved()
        self._judged = len(points)
        held_out = max(ENOUGH, len(points) // 4)
        result = contest.regressed(interpolant, points, values, limits.terms, held_out)
        error = result.evidence.error(interpolant.norm)
        target = limits.target(result.evidence.size(interpolant.norm))
        best_case = error * (len(points) / _MOST_SAMPLES) ** _OPTIMISTIC_RATE
        hopeful = len(points) < _MOST_SAMPLES and best_case <= target
        if MARGIN * error <= target:
            self.confirmed = result
        elif not self.on_nodes and (hopeful or self.budget < math.inf):
            self.leave_nodes()
            self.quota = max(self.quota, self._samples.asked + ENOUGH)
