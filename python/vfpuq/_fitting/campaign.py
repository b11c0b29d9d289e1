"""All the solves of one fit, as a state machine: the greedy loop's, and those at Sobol points.

Like the loop, it depends only on what it was told and in which order.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vfpuq._common.arguments import Array
from vfpuq._fitting import methods
from vfpuq._fitting.greedy import Greedy, Key
from vfpuq._fitting.limits import LARGEST_BATCH, Batching, Limits
from vfpuq._fitting.measure import measure_for
from vfpuq._fitting.outcome import Outcome, Tally, conclude
from vfpuq._fitting.samples import Samples, is_sample
from vfpuq._fitting.switch import Switch
from vfpuq._models.layout import Layout
from vfpuq._models.protocol import NormSpec, Problem, Solution

# How far a saved point may lie from ours, since another machine finds slightly different nodes: as
# a share of the point, and of the input's spread.
_POINT_SLACK, _SPREAD_SLACK = 1e-11, 1e-7
_REMOTE = 5.2  # standard deviations; one random point in ten million lies so far along a line
_SOLVES_PER_TERM = 2  # that a fit limited by `terms` may spend in all, once a solve has failed
# A fit ends once this many solves have failed, if they are this share of all.
_MANY_FAILURES, _MOST_FAILING = 32, 0.9


class Campaign:
    def __init__(
        self,
        problem: Problem,
        limits: Limits,
        method: str,
        norm: NormSpec,
        seed: int,
        batch: int | Batching | None = None,
    ) -> None:
        self.method = method
        self._greedy = greedy = Greedy(problem, limits, self.method, norm, seed, batch)
        self.limits, self.seed, self.traced = limits, greedy.seed, greedy.traced
        self.spread = greedy.interpolant.axes.spread
        self.pending: dict[Key, None] = {}  # asked for and not yet told, in order
        self.failed: list[Key] = []
        self._problem, self._norm = problem, norm
        self.layout = problem.layout  # of the values that it is told
        self._samples = Samples(problem.inputs, self.seed)
        self._switch = Switch(greedy, self._samples)
        self._outcome: tuple[Any, Outcome] | None = None
        entry = methods.TABLE[method]
        if entry.checks_itself:
            self._switch.start(limits.max_solves or (None if entry.uses_nodes else limits.terms))
        if not entry.uses_nodes:
            self._switch.leave_nodes()

    @property
    def solves(self) -> int:
        return self._greedy.solves

    @property
    def terms(self) -> int:
        """Of the interpolant."""
        return len(self._greedy.interpolant)

    @property
    def has_result(self) -> bool:
        return bool(self.terms or len(self._samples))

    @property
    def finished(self) -> bool:
        """Whether a limit has been reached, so that no further solve would be used."""
        if self._greedy.converged or self._switch.confirmed or self.solves >= self._budget:
            return True
        mostly_fails = len(self.failed) >= max(_MANY_FAILURES, _MOST_FAILING * self.solves)
        return mostly_fails or (self._greedy.finished and not self._switch.active)

    def adopt(self, layout: Layout) -> None:
        """Learn the layout of the outputs, before the first is told."""
        self.layout = layout
        if layout.named:
            measure = measure_for(self._problem, self._norm, self.limits, layout)
            self._greedy.interpolant.norm = measure

    def points(self, keys: list[Key]) -> Array:
        points = self._greedy.points([() if is_sample(key) else key for key in keys])
        for row, key in enumerate(keys):
            if is_sample(key):
                points[row] = self._samples.point(key)
        return points

    def point(self, key: Key) -> Array:
        return self.points([key])[0]

    def are_at(self, keys: list[Key], points: Array) -> NDArray[np.bool_]:
        """Whether each saved point is still the one that its key stands for."""
        slack = _POINT_SLACK * np.abs(points) + _SPREAD_SLACK * self.spread
        ours, marginals = self.points(keys), self._problem.inputs.marginals
        near = np.abs(ours - points) <= slack
        for j in np.flatnonzero(~near.all(axis=0)):
            near[:, j] |= marginals[j].same_scores(ours[:, j], points[:, j])
        return np.asarray(near.all(axis=1))

    def is_remote(self, key: Key) -> bool:
        """Whether this is a node so far out in a tail that random inputs would never reach it."""
        return isinstance(key, tuple) and self._problem.inputs.depth(self.point(key)) > _REMOTE

    def backlog(self, workers: int = 1) -> int:
        """How many solves to ask for at once, for one of so many workers."""
        wanted = min(self._samples_wanted, self._budget - self.solves)
        if wanted > 0:
            return math.ceil(min(wanted / workers, LARGEST_BATCH))
        return self._greedy.backlog(workers)

    def peek(self) -> Key | None:
        """What `ask` would give."""
        if self.finished or self.solves + len(self.pending) >= self._budget:
            return None
        if self._samples_wanted > 0:
            return self._samples.peek()
        allowed = self._switch.allows_node(self.solves + len(self.pending))
        return self._greedy.peek() if allowed else None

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
        if is_sample(key):
            self._samples.reserve(key)
        else:
            self._greedy.reserve(key)
        if not self._switch.quota:  # the first look must not wait for the nodes' results
            self._switch.review(self.solves + len(self.pending))

    def tell(self, key: Key, solution: Solution | None) -> None:
        """Take a result, asked for or not, or None for a solve that failed."""
        if key not in self.pending:
            self.reserve(key)
        del self.pending[key]
        if is_sample(key):
            self._greedy.solves += 1
            self._samples.tell(key, solution and solution.value)
        else:
            self._greedy.tell(key, solution)
        if solution is None:
            self._note_failure(key)
        self._switch.review(self.solves + len(self.pending))

    def outcome(self) -> Outcome:
        """The best surrogate of the solves so far, and what its user should be warned of."""
        state = self.solves, len(self.pending)
        if self._outcome is None or self._outcome[0] != state:
            nodes: list[Key] = [key for key in self.pending if isinstance(key, tuple)]
            random = sum(isinstance(key, int) for key in self.failed)
            tally = Tally(self.points(self.failed), self.points(nodes), random)
            result = conclude(
                self._problem, self._greedy, self._samples, self._switch, tally, self.layout
            )
            self._outcome = state, result
        return self._outcome[1]

    @property
    def _budget(self) -> float:
        return min(self.limits.max_solves or math.inf, self._switch.budget)

    @property
    def _samples_wanted(self) -> float:
        return self._switch.quota - self._samples.asked

    def _note_failure(self, key: Key) -> None:
        """A failed node blocks the terms above it, so from now on any method checks itself."""
        self.failed.append(key)
        if isinstance(key, tuple) and not self.is_remote(key):
            terms = None if self.limits.tolerant else self.limits.terms
            self._switch.start(self.limits.max_solves or (terms and _SOLVES_PER_TERM * terms))
        if key == ():
            self._switch.leave_nodes()
