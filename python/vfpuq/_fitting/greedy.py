"""The one greedy loop, as a state machine: ask what to solve, and tell it the result.

Its state depends only on what it was told and in which order. Telling it the same solves again
therefore rebuilds it, which is all that checkpoints and studies need to keep.

A result becomes a term at once, but the rule learns of new terms only at the end of a batch. Until
then the choices stay as they were, so a batch is the same whether it is asked for whole, point by
point, or across an interruption.
"""

from __future__ import annotations

import math

from vfpuq._common.arguments import Array, integer
from vfpuq._fitting import methods
from vfpuq._fitting.evidence import Evidence
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._fitting.limits import (
    DEFAULT_BATCHING,
    MOST_TERMS,
    ONE_BY_ONE,
    REQUESTED_SHARE,
    Batching,
    Limits,
)
from vfpuq._fitting.measure import measure_for
from vfpuq._fitting.rules import Context
from vfpuq._fitting.stopping import Tolerance
from vfpuq._models.protocol import NormSpec, Problem, Solution
from vfpuq._polynomials.indices import MultiIndex

# A solve is at the node of a multi-index, at the check point of that number, or, for a negative
# number, at a Sobol point.
Key = MultiIndex | int


class Greedy:
    def __init__(
        self,
        problem: Problem,
        limits: Limits,
        method: str,
        norm: NormSpec,
        seed: int,
        batch: int | Batching | None,
    ) -> None:
        entry, residual = methods.TABLE[method], methods.residual_for(method, problem)
        self.method = "aspi+" if entry.checks_itself else method  # the one that ranks the terms
        measure = measure_for(problem, norm, limits, problem.layout)
        if measure.relative and limits.atol:
            raise ValueError(
                f"atol={limits.atol:g} has no meaning with norm='relative', whose errors have no "
                "units; pass rtol"
            )
        self.traced = entry.indicator
        self.seed = integer("seed", seed, 0)
        self.limits = limits
        self.interpolant = Interpolant(problem.inputs, measure, limits.budget or MOST_TERMS)
        self.solves = 0  # those that failed and those at Sobol points too
        self._failed: set[Key] = set()
        self.pending: dict[Key, None] = {}  # asked for and not yet told, in order
        self._lost = 0  # nodes that failed
        self._solved: dict[Key, Solution] = {}  # told, and not yet used
        self._steps = 0  # indices asked for or told
        self.solves_at: list[int] = []
        scorer = residual.scorer(measure.spec) if residual else None
        scores_per_term = residual.scores_per_term if residual else 0.0
        context = Context(self.interpolant, scorer, scores_per_term, self.seed, problem.unordered)
        self._rule = entry.rule_for(residual)(context)
        self._tolerance = Tolerance(self.interpolant, limits, self.seed)
        self._batching = ONE_BY_ONE
        if isinstance(batch, Batching):
            self._batching = batch if entry.batched or entry.checks_itself else ONE_BY_ONE
        elif batch and self._rule.one_solve_per_term:
            self._batching = Batching(batch, REQUESTED_SHARE)
        elif problem.batched and entry.batched:
            self._batching = DEFAULT_BATCHING
        self._batch = range(1)  # the rows of the terms that the rule will learn of next
        # What the tolerance said at the end of the last batch.
        self._wanted: list[int] = []
        self._lagging = False
        self.hopeless: str | None = None

    def points(self, keys: list[Key]) -> Array:
        points = self.interpolant.axes.points([() if isinstance(key, int) else key for key in keys])
        for row, key in enumerate(keys):
            if isinstance(key, int):
                points[row] = self._tolerance.checks.point(key)
        return points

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
        if not self.solves_at and not self._known(()):
            return ()
        if () in self._failed:
            return None
        terms = self._steps - self._lost if self._rule.one_solve_per_term else len(self.interpolant)
        return self._next_index() if terms < (self.limits.terms or math.inf) else None

    def reserve(self, key: Key) -> None:
        """Count a solve as asked for."""
        self.pending[key] = None
        if not isinstance(key, int):
            self._steps += 1
            self._rule.withdraw(key)

    def tell(self, key: Key, solution: Solution | None) -> None:
        """Take a reserved result, or None for a failure, and make every step that it allows."""
        del self.pending[key]
        self.solves += 1
        if solution is None:
            self._go_round(key)
        else:
            self._solved[key] = solution
        while self._solved and not self._settled and (self._check() or self._grow()):
            pass

    def evidence(self) -> Evidence | None:
        """What the check points show, if there are any."""
        return self._tolerance.evidence()

    def target(self) -> float:
        return self._tolerance.target()

    def rounding(self) -> float:
        """The error that the rounding of the outputs explains."""
        return self._tolerance.rounding()

    @property
    def checked(self) -> int:
        """The number of check points that were solved."""
        return len(self._tolerance.checks)

    @property
    def blocked(self) -> bool:
        """Whether a failed node has put the terms above it out of reach."""
        return self._lost > 0

    @property
    def converged(self) -> bool:
        return self._tolerance.confirmed

    @property
    def over(self) -> bool:
        """Whether it has nothing more to ask for, and waits for nothing."""
        return self._settled or (not self.pending and self.peek() is None)

    @property
    def stuck(self) -> bool:
        """Whether it is over before it has reached a limit."""
        spent = self.solves >= (self.limits.max_solves or math.inf)
        return self.over and not (self.converged or self.full or spent)

    @property
    def full(self) -> bool:
        return len(self.solves_at) == self.limits.terms

    @property
    def _settled(self) -> bool:
        verdict = self.converged or self.hopeless is not None
        return verdict or (self.full and not self._tolerance.wanted)

    def _known(self, key: Key) -> bool:
        return key in self.pending or key in self._solved or key in self._failed

    def _unasked_checks(self) -> list[int]:
        return [number for number in self._wanted if not self._known(number)]

    def _next_index(self) -> MultiIndex | None:
        while (index := self._rule.offer(self._steps, self._lagging)) and self._known(index):
            self._rule.withdraw(index)  # it was asked for before it became a candidate
        return index

    def _go_round(self, key: Key) -> None:
        self._failed.add(key)
        if isinstance(key, int):
            self._tolerance.replace(key)
            self._wanted = self._tolerance.wanted
            return
        self._lost += 1
        self._rule.give_up(key)
        if self.solves_at and not self.pending and not self._next_index():
            self._end_batch()
            self._tolerance.review(last_chance=True)
            self._wanted = self._tolerance.wanted

    def _check(self) -> bool:
        """Hand the tolerance its solves, if they are all there."""
        if not self._tolerance.collect(self._solved):
            return False
        self._wanted = self._tolerance.wanted
        return True

    def _grow(self) -> bool:
        """Make a term of a solve, if one can be."""
        index = None if self.full else self._rule.promote(self._solved)
        if index is None:
            return False
        if index and self._rule.frontier.number(index) is None:
            self._end_batch()  # it holds a parent: these solves were chosen in other batches
        self._rule.withdraw(index)
        self.interpolant.add(index, self._solved.pop(index))
        self.solves_at.append(self.solves)
        self._tolerance.review(last_chance=self.full)
        complete = self.full or len(self.interpolant) == self._batch.stop
        if complete or not (self.pending or self._next_index()):
            self._end_batch()
        return True

    def _end_batch(self) -> None:
        terms, tolerance = len(self.interpolant), self._tolerance
        if not self.full and terms > self._batch.start:
            self._rule.learn(range(self._batch.start, terms))
        self._batch = range(terms, terms + self._batching.size(terms))
        self._wanted, self._lagging = tolerance.wanted, tolerance.lagging
        self.hopeless = tolerance.hopeless
