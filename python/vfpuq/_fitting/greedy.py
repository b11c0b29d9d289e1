"""The one greedy loop, as a state machine: ask what to solve, and tell it the result.

Its state depends only on what it was told and in which order. Telling it the same solves again
therefore rebuilds it, which is all that checkpoints and studies need to keep.

A result becomes a term at once, but the rule learns of new terms only at the end of a batch. Until
then the choices stay as they were, so a batch is the same whether it is asked for whole, point by
point, or across an interruption.
"""

from __future__ import annotations

import math

import numpy as np

from vfpuq._common.arguments import Array, integer
from vfpuq._fitting import methods
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._fitting.limits import (
    DEFAULT_BATCHING,
    MOST_TERMS,
    ONE_BY_ONE,
    REQUESTED_SHARE,
    Batching,
    Limits,
)
from vfpuq._fitting.rules import Context
from vfpuq._fitting.stopping import Tolerance
from vfpuq._models.protocol import NormSpec, Problem, Solution
from vfpuq._polynomials.indices import MultiIndex
from vfpuq._surrogate.record import FitRecord
from vfpuq._surrogate.surrogate import Surrogate

# A solve is at the node of a multi-index, or at the random check point with that number.
Key = MultiIndex | int

# How far a saved point may lie from ours, since another machine finds slightly different nodes: as
# a share of the point, and of the input's spread.
_POINT_SLACK, _SPREAD_SLACK = 1e-11, 1e-7


class Greedy:
    def __init__(
        self,
        problem: Problem,
        limits: Limits,
        method: str,
        norm: NormSpec,
        seed: int,
        batch: int | None = None,
    ) -> None:
        self.method, residual = methods.resolve(method, problem)
        entry = methods.TABLE[self.method]
        self.traced = entry.indicator
        self.seed = integer("seed", seed, 0)
        self.limits = limits
        self.interpolant = Interpolant(
            problem.inputs, problem.norm(norm), limits.budget or MOST_TERMS
        )
        self.solves = 0
        self.pending: dict[Key, None] = {}  # asked for and not yet told, in order
        self._weight = problem.weight
        self._solved: dict[Key, Solution] = {}  # told, and not yet used
        self._steps = 0  # indices asked for or told
        self._solves_at: list[int] = []
        scorer = residual.scorer(norm) if residual else None
        scores_per_term = residual.scores_per_term if residual else 0.0
        context = Context(self.interpolant, scorer, scores_per_term, self.seed)
        self._rule = entry.rule_for(residual)(context)
        self._tolerance = Tolerance(self.interpolant, limits, self.seed)
        self._batching = ONE_BY_ONE
        if batch and self._rule.one_solve_per_term:
            self._batching = Batching(batch, REQUESTED_SHARE)
        elif problem.batched and entry.batched:
            self._batching = DEFAULT_BATCHING
        self._batch = range(1)  # the rows of the terms that the rule will learn of next
        # What the tolerance said at the end of the last batch.
        self._wanted: list[int] = []
        self._lagging = False
        self._hopeless: str | None = None

    def points(self, keys: list[Key]) -> Array:
        points = self.interpolant.axes.points([() if isinstance(key, int) else key for key in keys])
        for row, key in enumerate(keys):
            if isinstance(key, int):
                points[row] = self._tolerance.checks.point(key)
        return points

    def point(self, key: Key) -> Array:
        return self.points([key])[0]

    def is_at(self, key: Key, point: Array) -> bool:
        """Whether a saved point is still the one that `key` stands for."""
        slack = _POINT_SLACK * np.abs(point) + _SPREAD_SLACK * self.interpolant.axes.spread
        return bool(np.all(np.abs(self.point(key) - point) <= slack))

    @property
    def finished(self) -> bool:
        """Whether a limit has been reached, so that no further solve would be used."""
        return self._settled or self.solves >= (self.limits.max_solves or math.inf)

    def backlog(self, workers: int = 1) -> int:
        """How many solves to ask for at once, for one of so many workers."""
        terms = len(self.interpolant)
        batch = self._batch.stop - terms if workers == 1 else self._batching.size(terms / workers)
        return max(1, len(self._unasked_checks()) or self._rule.backlog() or batch)

    def peek(self) -> Key | None:
        """What `ask` would give."""
        if self._settled or self.solves + len(self.pending) >= (self.limits.max_solves or math.inf):
            return None
        if self._wanted and (checks := self._unasked_checks()):
            return checks[0]
        if not self._solves_at and not self._known(()):
            return ()
        terms = self._steps if self._rule.one_solve_per_term else len(self.interpolant)
        return self._next_index() if terms < (self.limits.terms or math.inf) else None

    def ask(self, count: int) -> list[Key]:
        """Up to `count` solves. There are fewer if the next choice must wait for pending ones."""
        keys: list[Key] = []
        while len(keys) < count and (key := self.peek()) is not None:
            self.reserve(key)
            keys.append(key)
        return keys

    def reserve(self, key: Key) -> None:
        """Count a solve as asked for."""
        self.pending[key] = None
        if not isinstance(key, int):
            self._steps += 1
            self._rule.withdraw(key)

    def tell(self, key: Key, solution: Solution) -> None:
        """Take a result, asked for or not, and make every step that it allows."""
        if key not in self.pending:
            self.reserve(key)
        del self.pending[key]
        self.solves += 1
        self._solved[key] = solution
        while self._solved and not self._settled and (self._check() or self._grow()):
            pass

    def surrogate(self) -> Surrogate:
        interpolant, terms = self.interpolant, len(self.interpolant)
        record = FitRecord(
            method=self.method,
            solves=self.solves,
            converged=self._tolerance.confirmed is not None,
            error_estimate=self._tolerance.estimate(),
            measured=self._tolerance.measured,
            weight=self._weight,
            solves_at=np.array(self._solves_at),
            sizes=interpolant.sizes.copy(),
        )
        surpluses = interpolant.surpluses[:terms].reshape(terms, *interpolant.shape).copy()
        indices = interpolant.terms.indices
        return Surrogate(interpolant.inputs, indices, surpluses, interpolant.noise, record)

    def shortfall(self) -> str | None:
        """Why the finished fit is less than was asked for, if it is."""
        tolerance = self._tolerance
        if tolerance.confirmed is not None or (self.finished and not tolerance.requested):
            return None
        if self._hopeless:
            why = self._hopeless
        elif self.finished:
            name = "terms" if self._settled else "max_solves"
            why = f"it reached {name}={getattr(self.limits, name)}; raise that, or the tolerance"
        else:
            why = "every input is at its highest degree; look for a jump, a kink or noise"
        message = f"the fit stopped at {len(self.interpolant)} terms"
        if tolerance.requested:
            error, target = tolerance.estimate(), tolerance.target()
            message += f" without confirming {target:.3g} (the error is about {error:.3g})"
        return f"{message}: {why}"

    @property
    def _full(self) -> bool:
        return len(self._solves_at) == self.limits.terms

    @property
    def _settled(self) -> bool:
        verdict = self._tolerance.confirmed is not None or self._hopeless is not None
        return verdict or (self._full and not self._tolerance.wanted)

    def _known(self, key: Key) -> bool:
        return key in self.pending or key in self._solved

    def _unasked_checks(self) -> list[int]:
        return [number for number in self._wanted if not self._known(number)]

    def _next_index(self) -> MultiIndex | None:
        while (index := self._rule.offer(self._steps, self._lagging)) and self._known(index):
            self._rule.withdraw(index)  # it was asked for before it became a candidate
        return index

    def _check(self) -> bool:
        """Hand the tolerance its solves, if they are all there."""
        if not self._tolerance.collect(self._solved):
            return False
        self._wanted = self._tolerance.wanted
        return True

    def _grow(self) -> bool:
        """Make a term of a solve, if one can be."""
        index = None if self._full else self._rule.promote(self._solved)
        if index is None:
            return False
        if index and self._rule.frontier.number(index) is None:
            self._end_batch()  # it holds a parent: these solves were chosen in other batches
        self._rule.withdraw(index)
        self.interpolant.add(index, self._solved.pop(index))
        self._solves_at.append(self.solves)
        self._tolerance.review(last_chance=self._full)
        complete = self._full or len(self.interpolant) == self._batch.stop
        if complete or not (self.pending or self._next_index()):
            self._end_batch()
        return True

    def _end_batch(self) -> None:
        terms, tolerance = len(self.interpolant), self._tolerance
        if not self._full:
            self._rule.learn(range(self._batch.start, terms))
        self._batch = range(terms, terms + self._batching.size(terms))
        self._wanted, self._lagging = tolerance.wanted, tolerance.lagging
        self._hopeless = tolerance.hopeless
