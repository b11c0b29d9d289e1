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

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import rms, total_norm
from vfpuq._fitting.check_points import BLOCK, Draw, plan, random_points
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._models.protocol import Solution
from vfpuq._polynomials.basis import ProductBasis
from vfpuq._polynomials.polynomial import tail_estimate

_FIRST_LOOK = 8  # points; a check that fails on these costs no more
_ENOUGH = 32
_MOST = 64
_MARGIN = 1.5  # a sample that misses the largest errors also understates its own spread
_WATCH_FROM = 128  # terms
_MOST_TERMS = 20_000  # for a fit with no budget of its own


class Tolerance:
    def __init__(
        self, fit: Interpolant, rtol: float, atol: float, seed: int, may_give_up: bool
    ) -> None:
        self._fit = fit
        self._rtol, self._atol = rtol, atol
        self._seed = seed
        self._may_give_up = may_give_up
        self._solved: dict[int, tuple[Array, Array]] = {}  # point and value, by number
        self._draws: list[Draw] = []  # of every check so far
        self._fresh_from = 0  # where those of the latest check begin
        self._planned: list[Draw] = []
        self._checks = 0
        self._review_at = 3
        self._best: list[tuple[int, float]] = []  # (terms, the least error so far)
        self.wanted: list[int] = []  # the numbers of the points that the current check waits for
        self.confirmed: float | None = None  # the error, once a check has passed
        self.hopeless: str | None = None  # why, once the fit should give up
        self.lagging = False

    def point(self, number: int) -> Array:
        return random_points(self._fit.inputs, self._seed, number // BLOCK)[number % BLOCK].copy()

    def target(self) -> float:
        if self.measured:
            output = rms(self._weighted(self._draws, minus_fit=False))
        else:
            output = total_norm(self._fit.sizes)
        return max(self._atol, self._rtol * output)

    @property
    def measured(self) -> bool:
        """Whether any check point has been solved."""
        return bool(self._solved)

    def estimate(self) -> float:
        """The error at the check points, or a guess from the last terms if there are none."""
        if self.confirmed is not None:
            return self.confirmed
        if self.measured:
            return rms(self._weighted(self._draws))
        return tail_estimate(self._fit.sizes[: len(self._fit)])

    def review(self, last_chance: bool) -> None:
        """After a new term: start a check, give up, or neither."""
        terms = len(self._fit)
        if self.wanted or (terms < self._review_at and not last_chance):
            return
        self._review_at = terms + 1 + terms // 16
        sizes = self._fit.sizes[:terms]
        tail, error = tail_estimate(sizes), self.estimate()
        if not self.measured:
            promising = not min(tail, sizes[-3:].max()) > self.target()
        else:
            promising = _MARGIN * error <= self.target() * (1 if last_chance else 0.9)
            self.lagging = error > 10 * tail
        if promising:
            self._start(_FIRST_LOOK)
        elif terms >= _WATCH_FROM and len(self._solved) < _ENOUGH:
            self._start(_ENOUGH - len(self._solved))
        elif self.measured:
            self._judge_progress(terms, error)

    def collect(self, solved: MutableMapping[Any, Solution]) -> bool:
        """Use the wanted solves if all are there: pass, fail, or ask for more."""
        if not self.wanted or not all(number in solved for number in self.wanted):
            return False
        for number in self.wanted:
            self._solved[number] = self.point(number), solved.pop(number).value
        self.wanted = []
        fresh = list(takewhile(lambda draw: draw.number in self._solved, self._planned))
        self._draws[self._fresh_from :] = fresh
        errors, count = self._weighted(fresh), len({draw.number for draw in fresh})
        error, target = rms(errors), self.target()
        if _MARGIN * error > target:
            return True
        # The relative standard error of the mean square is large if a few points carry it.
        spread = np.std((errors / error) ** 2) / math.sqrt(len(errors)) if error else 0.0
        if count < (_MOST if spread > 0.5 and error > self._rounding() else _ENOUGH):
            self._want(max(_ENOUGH, 2 * count))
        elif error * math.sqrt(1 + 2 * spread) <= target:
            self.confirmed = error
        return True

    def _start(self, count: int) -> None:
        self._planned = plan(self._fit, self._seed, self._checks)
        self._checks += 1
        self._fresh_from = len(self._draws)
        self._want(count)

    def _want(self, count: int) -> None:
        numbers = list(dict.fromkeys(draw.number for draw in self._planned))[:count]
        self.wanted = [number for number in numbers if number not in self._solved]

    def _weighted(self, draws: list[Draw], minus_fit: bool = True) -> Array:
        """Norms at the draws, whose RMS estimates that of the error, or of the output."""
        fit = self._fit
        points, values = map(np.array, zip(*(self._solved[n] for n, _ in draws), strict=True))
        if minus_fit:
            basis = ProductBasis(fit.inputs, fit.terms.indices, orthonormal=False)
            values -= (basis(points).T @ fit.surpluses[: len(fit)]).reshape(values.shape)
        return fit.norm(values) * np.sqrt([draw.weight for draw in draws])

    def _rounding(self) -> float:
        return 8 * float(self._fit.norm(self._fit.noise.reshape(1, *self._fit.shape))[0])

    def _judge_progress(self, terms: int, error: float) -> None:
        best = min(error, self._best[-1][1]) if self._best else error
        self._best.append((terms, best))
        earlier = [past for count, past in self._best if 4 * count <= terms]
        if not self._may_give_up or not earlier:
            return
        # Error that the terms do not explain may lie in any pair of inputs, and take long to find.
        dim = self._fit.inputs.dim
        patience = min(max(800, 10 * dim**2 if self.lagging else 4 * dim), _MOST_TERMS)
        if best <= self._rounding() and best > earlier[-1] / 2:
            self.hopeless = "the error is down to rounding; raise rtol or atol"
        elif terms >= patience:
            # Give up if even four times the present rate would not arrive within the most terms.
            rate = math.log(earlier[-1] / best, 4) if best else 0.0
            if best * (terms / _MOST_TERMS) ** (4 * rate) > self.target() or terms >= _MOST_TERMS:
                how = f"falls only like terms^-{rate:.2f}" if rate > 0.1 else "has stopped falling"
                self.hopeless = (
                    f"the error {how}, as it does when a model has a jump, a kink, noise or many "
                    "equally important inputs; raise rtol or atol, or give max_solves to go on"
                )
