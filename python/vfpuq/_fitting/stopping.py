"""Stopping at a tolerance, which only a check at fresh random points can confirm.

A greedy rule stalls wherever the model vanishes on the first nodes, so small surpluses merely
prompt a check. The points of failed checks stay, and tell for free when to try again.
"""

from __future__ import annotations

import math
from collections.abc import MutableMapping
from itertools import takewhile
from typing import Any

import numpy as np

from vfpuq._common.arrays import rms, total_norm
from vfpuq._fitting.check_points import CheckPoints, Draw
from vfpuq._fitting.evidence import Evidence
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._fitting.limits import MOST_TERMS, Limits
from vfpuq._models.protocol import Solution
from vfpuq._polynomials.polynomial import tail_estimate

# When to check
_FEWEST_TERMS = 3  # before the first check; a fit is also promising if so many in a row are small
_REVIEW_SHARE = 16  # look again once the terms have grown by 1 / this, the most that we overshoot
_RETRY_BELOW = 0.9  # of what a check must meet, so that the next one is likely to pass
_WATCH_FROM = 128  # terms; from here on some points are solved in any case, to notice a stall
_LAGGING = 10  # times the latest terms: a larger error comes from terms that the rule overlooks

# How to check
_FIRST_LOOK = 8  # points; a check that fails on these costs no more
ENOUGH = 32  # points to pass on
_MOST = 64  # points, if the mean square is uncertain by more than the next share
_UNCERTAIN = 0.5
MARGIN = 1.5  # a sample that misses the largest errors also understates its own spread
_ROUNDING_MARGIN = 8  # an error within this many times the rounding of the outputs is just that

# When to give up, for a fit with no budget of its own
_RATE_SPAN = 4  # the rate of convergence is measured over this factor in terms
_OPTIMISM = 4  # rates often rise, so go on while this many times the present one would do
_STALLED_RATE = 0.1
_LEAST_PATIENCE = 800  # terms
_PATIENCE_PER_INPUT = 4  # terms, to try each input along its own axis
_PATIENCE_PER_PAIR = 10  # terms, while lagging: the missing error may lie in any pair of inputs


class Tolerance:
    def __init__(self, interpolant: Interpolant, limits: Limits, seed: int) -> None:
        self._interpolant = interpolant
        self._limits = limits
        self._may_give_up = limits.budget is None
        self._draws: list[Draw] = []  # of every check so far
        self._fresh_from = 0  # where those of the latest check begin
        self._planned: list[Draw] = []
        self._started = 0  # checks
        self._review_at = _FEWEST_TERMS
        self._best: list[tuple[int, float]] = []  # (terms, the least error so far)
        self._failed: set[int] = set()
        self._count = 0  # of the points in the current check
        self.checks = CheckPoints(interpolant, seed)
        self.wanted: list[int] = []  # the numbers of the points that the current check waits for
        self.confirmed = False
        self.hopeless: str | None = None  # why, once the fit should give up
        self.lagging = False  # is the error far more than the latest terms explain?

    def target(self) -> float:
        interpolant, seen = self._interpolant, self.evidence()
        if seen:
            return self._limits.target(seen.size(interpolant.norm))
        return self._limits.target(
            1.0 if interpolant.norm.scaled else total_norm(interpolant.sizes)
        )

    def evidence(self) -> Evidence | None:
        """What the check points show: those that confirmed the tolerance, or else all."""
        draws = self._draws[self._fresh_from :] if self.confirmed else self._draws
        return self.checks.evidence(draws) if draws else None

    def replace(self, number: int) -> None:
        """Go on without a point whose solve has failed, with the next of the plan in its place."""
        self._failed.add(number)
        self._want(self._count)

    def review(self, last_chance: bool) -> None:
        """After a new term: start a check, give up, or neither."""
        if not self._limits.tolerant or self.wanted or self.hopeless:
            return
        terms = len(self._interpolant)
        if terms < self._review_at and not last_chance:
            return
        self._review_at = terms + 1 + terms // _REVIEW_SHARE
        self.checks.catch_up()
        sizes = self._interpolant.sizes
        tail, seen = tail_estimate(sizes), self.evidence()
        error = seen.error(self._interpolant.norm) if seen else tail
        if not seen:
            # The tail is NaN for the constant alone, which is then worth a check.
            promising = not min(tail, sizes[-_FEWEST_TERMS:].max()) > self.target()
        else:
            promising = MARGIN * error <= self.target() * (1 if last_chance else _RETRY_BELOW)
            self.lagging = error > _LAGGING * tail
        if promising:
            self._start(_FIRST_LOOK)
        elif terms >= _WATCH_FROM and len(self.checks) < ENOUGH:
            self._start(ENOUGH - len(self.checks))
        elif seen:
            self._judge_progress(terms, error)

    def collect(self, solved: MutableMapping[Any, Solution]) -> bool:
        """Use the wanted solves if all are there: pass, fail, or ask for more."""
        if not self.wanted or not all(number in solved for number in self.wanted):
            return False
        self.checks.add({number: solved.pop(number).value for number in self.wanted})
        self.wanted = []
        fresh = list(takewhile(lambda draw: draw.number in self.checks, self._planned))
        self._draws[self._fresh_from :] = fresh
        everything = self.checks.evidence(self._draws)
        self._interpolant.norm.observe(everything.values, everything.weights)
        norm, seen = self._interpolant.norm, self.checks.evidence(fresh)
        errors, count = (
            norm(seen.errors) * np.sqrt(seen.weights),
            len({draw.number for draw in fresh}),
        )
        error, target = rms(errors), self.target()
        if MARGIN * error > target:
            return True
        # The relative standard error of the mean square is large if a few points carry it.
        spread = np.std((errors / error) ** 2) / math.sqrt(len(errors)) if error else 0.0
        if count < (_MOST if spread > _UNCERTAIN and error > self.rounding() else ENOUGH):
            self._want(max(ENOUGH, 2 * count))
        elif error * math.sqrt(1 + 2 * spread) <= target:  # by two standard errors
            self.confirmed = True
        return True

    def _start(self, count: int) -> None:
        self._planned = self.checks.plan(self._started)
        self._started += 1
        self._fresh_from = len(self._draws)
        self._want(count)

    def _want(self, count: int) -> None:
        self._planned = [draw for draw in self._planned if draw.number not in self._failed]
        self._count = count
        numbers = list(dict.fromkeys(draw.number for draw in self._planned))[:count]
        self.wanted = [number for number in numbers if number not in self.checks]

    def rounding(self) -> float:
        interpolant = self._interpolant
        noise = interpolant.noise.reshape(1, *interpolant.shape)
        return _ROUNDING_MARGIN * float(interpolant.norm(noise)[0])

    def _judge_progress(self, terms: int, error: float) -> None:
        best = min(error, self._best[-1][1]) if self._best else error
        self._best.append((terms, best))
        earlier = [past for count, past in self._best if _RATE_SPAN * count <= terms]
        if not self._may_give_up or not earlier:
            return
        dim = len(self._interpolant.inputs.varying)
        search = _PATIENCE_PER_PAIR * dim**2 if self.lagging else _PATIENCE_PER_INPUT * dim
        if best <= self.rounding() and best > earlier[-1] / 2:
            self.hopeless = "the error is down to rounding; raise rtol or atol"
        elif terms >= min(max(_LEAST_PATIENCE, search), MOST_TERMS):
            rate = math.log(earlier[-1] / best, _RATE_SPAN) if best else 0.0
            final_error = best * (terms / MOST_TERMS) ** (_OPTIMISM * rate)
            if final_error > self.target() or terms >= MOST_TERMS:
                falling = rate > _STALLED_RATE
                how = f"falls only like terms^-{rate:.2f}" if falling else "has stopped falling"
                self.hopeless = (
                    f"the error {how}, as it does when a model has a jump, a kink, noise or many "
                    "equally important inputs; raise rtol or atol, or give max_solves to go on"
                )
