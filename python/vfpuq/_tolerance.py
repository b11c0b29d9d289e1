"""Stopping at a tolerance, which only a check at fresh random points can confirm.

A greedy rule stalls wherever the model vanishes on the first nodes, so small surpluses merely
prompt a check. The points of failed checks stay, and tell for free when to try again.
"""

from __future__ import annotations

import math
from collections.abc import MutableMapping
from typing import Any

import numpy as np

from ._arrays import Stream, norms, rms
from ._basis import ProductBasis
from ._checks import Array
from ._interpolant import Interpolant, Solution

_FIRST_LOOK = 8  # points; a check that fails on these costs no more
_ENOUGH = 32
_MOST = 64
_WATCH_FROM = 128  # terms
_MOST_TERMS = 20_000  # for a fit with no budget of its own


def _latest(terms: int) -> slice:
    """The last quarter of the terms, and never the constant."""
    return slice(max(1, terms - max(terms // 4, 2)), terms)


def tail_estimate(sizes: Array) -> float:
    """A guess at the error from the latest terms; NaN for the constant alone."""
    last = sizes[_latest(len(sizes))]
    return float(norms(last[None])[0]) if len(last) else math.nan


class Tolerance:
    def __init__(
        self, fit: Interpolant, rtol: float, atol: float, seed: int, may_give_up: bool
    ) -> None:
        self._fit = fit
        self._rtol, self._atol = rtol, atol
        self._seed = seed
        self._may_give_up = may_give_up
        self._points: list[Array] = []
        self._values: list[Array] = []
        self._fresh_from = 0
        self._review_at = 3
        self._best: list[tuple[int, float]] = []  # (terms, the least error so far)
        self.wanted = range(0)  # the numbers of the points that the current check waits for
        self.confirmed: float | None = None  # the error, once a check has passed
        self.hopeless: str | None = None  # why, once the fit should give up
        self.lagging = False

    def point(self, number: int) -> Array:
        return self._fit.inputs.sample(Stream.CHECK.rng(self._seed, number), 1)[0]

    def target(self) -> float:
        fit = self._fit
        if self._values:
            output = rms(fit.norm(np.array(self._values)))
        else:
            output = float(norms(fit.sizes[None])[0])
        return max(self._atol, self._rtol * output)

    def estimate(self) -> float | None:
        """The error at the check points, if there are any."""
        if self.confirmed is not None:
            return self.confirmed
        return self._corrected(rms(self._errors(0)), 0) if self._values else None

    def review(self, last_chance: bool) -> None:
        """After a new term: start a check, give up, or neither."""
        terms = len(self._fit)
        if self.wanted or (terms < self._review_at and not last_chance):
            return
        self._review_at = terms + 1 + terms // 16
        sizes = self._fit.sizes[:terms]
        tail = tail_estimate(sizes)
        error = rms(self._errors(0)) if self._values else None
        if error is None:
            promising = not min(tail, sizes[-3:].max()) > self.target()
        else:
            aim = self.target() * (1 if last_chance else 0.7)
            promising = error <= aim and self._corrected(error, 0) <= aim
            self.lagging = error > 10 * tail
        if promising:
            self._start(_FIRST_LOOK)
        elif terms >= _WATCH_FROM and len(self._values) < _ENOUGH:
            self._start(_ENOUGH - len(self._values))
        elif error is not None:
            self._judge_progress(terms, error)

    def collect(self, solved: MutableMapping[Any, Solution]) -> bool:
        """Use the wanted solves if all are there: pass, fail, or ask for more."""
        if not self.wanted or not all(number in solved for number in self.wanted):
            return False
        self._points += map(self.point, self.wanted)
        self._values += (solved.pop(number).value for number in self.wanted)
        self.wanted = range(0)
        errors = self._errors(self._fresh_from)
        seen, count, target = rms(errors), len(errors), self.target()
        # The relative standard error of the mean square is large if a few points carry it.
        spread = np.std((errors / seen) ** 2) / math.sqrt(count) if seen else 0.0
        error = seen if seen > target else self._corrected(seen, self._fresh_from)
        if error > target:
            return True
        unsure = (spread > 0.6 or error > 2 * seen) and seen > self._rounding()
        if count < (_MOST if unsure else _ENOUGH):
            self.wanted = range(len(self._values), self._fresh_from + max(_ENOUGH, 2 * count))
        elif math.hypot(error, seen * math.sqrt(2 * spread)) <= target:
            self.confirmed = error
        return True

    def _corrected(self, seen: float, first: int) -> float:
        """Allow for error that a few points miss, as in the tails of a normal input.

        The latest terms are large in the same places as the error. Their exact RMS, over their RMS
        at the check points, scales the estimate up; by no more than their own size. The error is of
        higher degree and lies further out, hence the power, which centres the estimate in trials.
        """
        fit = self._fit
        rows = np.arange(len(fit))[_latest(len(fit))]
        sizes = fit.norm(fit.surpluses[rows].reshape(-1, *fit.shape))
        if not sizes.any():
            return seen
        indices = [fit.terms.indices[row] for row in rows]
        basis = ProductBasis(fit.inputs, indices, orthonormal=False)
        sampled = rms(norms((sizes[:, None] * basis(np.array(self._points[first:]))).T))
        exact = tail_estimate(fit.sizes[: len(fit)])
        return min(seen * max(exact / sampled, 1) ** 1.3, math.hypot(seen, exact))

    def _start(self, count: int) -> None:
        self._fresh_from = len(self._values)
        self.wanted = range(self._fresh_from, self._fresh_from + count)

    def _errors(self, first: int) -> Array:
        fit = self._fit
        basis = ProductBasis(fit.inputs, fit.terms.indices, orthonormal=False)
        fitted = basis(np.array(self._points[first:])).T @ fit.surpluses[: len(fit)]
        return fit.norm(np.array(self._values[first:]) - fitted.reshape(-1, *fit.shape))

    def _rounding(self) -> float:
        return 8 * float(self._fit.norm(self._fit.noise.reshape(1, *self._fit.shape))[0])

    def _judge_progress(self, terms: int, error: float) -> None:
        best = min(error, self._best[-1][1]) if self._best else error
        self._best.append((terms, best))
        earlier = [past for count, past in self._best if 4 * count <= terms]
        if not self._may_give_up or not earlier:
            return
        if best <= self._rounding() and best > earlier[-1] / 2:
            self.hopeless = "the error is down to rounding; raise rtol or atol"
        elif terms >= max(800, 4 * self._fit.inputs.dim):
            # Give up if even four times the present rate would not arrive within the most terms.
            rate = math.log(earlier[-1] / best, 4) if best else 0.0
            if best * (terms / _MOST_TERMS) ** (4 * rate) > self.target() or terms >= _MOST_TERMS:
                how = f"falls only like terms^-{rate:.2f}" if rate > 0.1 else "has stopped falling"
                self.hopeless = (
                    f"the error {how}, as it does when a model has a jump, a kink, noise or many "
                    "equally important inputs; raise rtol or atol, or give max_solves to go on"
                )
