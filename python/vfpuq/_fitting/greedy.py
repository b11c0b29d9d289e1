"""The one greedy loop, as a state machine: ask what to solve, and tell it the result.

Its state depends only on what it was told and in which order. Telling it the same solves again
therefore rebuilds it, which is all that checkpoints and studies need to keep.
"""

from __future__ import annotations

import math
import numbers
from dataclasses import dataclass

import numpy as np

from vfpuq._common.arguments import Array, integer, option, positive
from vfpuq._fitting.aspi_plus import AspiPlus, Calibrated
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._fitting.rules import Aspi, Random, Raspi, RaspiPlus, Rule
from vfpuq._fitting.stopping import Tolerance
from vfpuq._models.protocol import Indicator, NormSpec, Problem, Solution
from vfpuq._polynomials.indices import MultiIndex
from vfpuq._surrogate.record import FitRecord
from vfpuq._surrogate.surrogate import Surrogate

# A solve is at the node of a multi-index, or at the random check point with that number.
Key = MultiIndex | int

METHODS = ("auto", "raspi+", "aspi+", "raspi", "aspi", "random")
_INDICATORS = {"raspi+": Indicator.ERROR, "raspi": Indicator.RESIDUAL}


@dataclass
class Limits:
    terms: int | None = None
    max_solves: int | None = None
    rtol: float | None = None
    atol: float | None = None

    def __post_init__(self) -> None:
        for name, other in ("rtol", "atol"), ("atol", "rtol"):  # one of the two may be zero
            value = getattr(self, name)
            if isinstance(value, numbers.Number) and not value and getattr(self, other) is not None:
                setattr(self, name, None)
        for name, value in vars(self).items():
            if value is not None:
                setattr(self, name, (positive if name.endswith("tol") else integer)(name, value))


class Greedy:
    def __init__(
        self, problem: Problem, limits: Limits, method: str, norm: NormSpec, seed: int
    ) -> None:
        if option("method", method, METHODS) == "auto":
            method = "raspi+" if problem.residual(Indicator.ERROR) else "aspi+"
        self.traced = _INDICATORS.get(method)
        residual = problem.residual(self.traced) if self.traced else None
        if self.traced and not residual:
            raise ValueError(
                f"method={method!r} needs the model's residual, and this model has none; "
                "use method='aspi+', or fit a Model that has an operator"
            )
        self.method = method
        self.seed = integer("seed", seed, 0)
        self.limits = limits
        self.fit = Interpolant(problem.inputs, problem.norm(norm))
        self.solves = 0
        self.pending: dict[Key, None] = {}  # asked for and not yet told, in order
        self._weight = problem.weight
        self._solved: dict[Key, Solution] = {}  # told, and not yet used
        self._steps = 0  # indices asked for or told
        self._solves_at: list[int] = []
        self._rule: Rule
        if residual:
            plus = RaspiPlus if residual.indicator is Indicator.ERROR else Calibrated
            kind = Raspi if method == "raspi" else plus
            self._rule = kind(self.fit, residual.scorer(norm))
        elif method == "random":
            self._rule = Random(self.fit, self.seed)
        else:
            self._rule = Aspi(self.fit) if method == "aspi" else AspiPlus(self.fit)
        unbounded = limits.terms is None and limits.max_solves is None
        self._checked = bool(limits.rtol or limits.atol)
        self._tolerance = Tolerance(
            self.fit, limits.rtol or 0.0, limits.atol or 0.0, self.seed, unbounded
        )

    def point(self, key: Key) -> Array:
        return self._tolerance.point(key) if isinstance(key, int) else self.fit.point(key)

    def is_at(self, key: Key, point: Array) -> bool:
        """Whether a saved point is still the one that `key` stands for."""
        slack = 1e-11 * np.abs(point) + 1e-7 * self.fit.spread
        return bool(np.all(np.abs(self.point(key) - point) <= slack))

    @property
    def finished(self) -> bool:
        """Whether a limit has been reached, so that no further solve would be used."""
        return self._settled or self.solves >= (self.limits.max_solves or math.inf)

    def backlog(self) -> int:
        """How many solves can be asked for at once without changing the result."""
        return max(1, len(self._unasked_checks()) or self._rule.backlog())

    def peek(self) -> Key | None:
        """What `ask` would give."""
        if self._settled or self.solves + len(self.pending) >= (self.limits.max_solves or math.inf):
            return None
        if checks := self._unasked_checks():
            return checks[0]
        if not len(self.fit) and not self._known(()):
            return ()
        terms = self._steps if self._rule.one_solve_per_term else len(self.fit)
        while terms < (self.limits.terms or math.inf):
            index = self._rule.choose(self._steps, self._tolerance.lagging)
            if index is None or not self._known(index):
                return index
            self._rule.withdraw(index)
        return None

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
            if not self._full:
                self._rule.withdraw(key)

    def tell(self, key: Key, solution: Solution) -> None:
        """Take a result, asked for or not, and make every step that it allows."""
        if key not in self.pending:
            self.reserve(key)
        del self.pending[key]
        self.solves += 1
        self._solved[key] = solution
        while not self._settled and (self._tolerance.collect(self._solved) or self._grow()):
            pass

    def surrogate(self) -> Surrogate:
        fit, terms = self.fit, len(self.fit)
        record = FitRecord(
            method=self.method,
            solves=self.solves,
            converged=self._tolerance.confirmed is not None,
            error_estimate=self._tolerance.estimate(),
            measured=self._tolerance.measured,
            weight=self._weight,
            solves_at=np.array(self._solves_at),
            sizes=fit.sizes[:terms].copy(),
        )
        surpluses = fit.surpluses[:terms].reshape(terms, *fit.shape).copy()
        return Surrogate(fit.inputs, fit.terms.indices, surpluses, fit.noise, record)

    def shortfall(self) -> str | None:
        """Why the finished fit is less than was asked for, if it is."""
        tolerance = self._tolerance
        if tolerance.confirmed is not None or (self.finished and not self._checked):
            return None
        if tolerance.hopeless:
            why = tolerance.hopeless
        elif self.finished:
            name = "terms" if self._settled else "max_solves"
            why = f"it reached {name}={getattr(self.limits, name)}; raise that, or the tolerance"
        else:
            why = "every input is at its highest degree; look for a jump, a kink or noise"
        message = f"the fit stopped at {len(self.fit)} terms"
        if self._checked:
            error, target = tolerance.estimate(), tolerance.target()
            message += f" without confirming {target:.3g} (the error is about {error:.3g})"
        return f"{message}: {why}"

    @property
    def _full(self) -> bool:
        return len(self.fit) == self.limits.terms

    @property
    def _settled(self) -> bool:
        tolerance = self._tolerance
        verdict = tolerance.confirmed is not None or tolerance.hopeless is not None
        return verdict or (self._full and not tolerance.wanted)

    def _known(self, key: Key) -> bool:
        return key in self.pending or key in self._solved

    def _unasked_checks(self) -> list[int]:
        return [number for number in self._tolerance.wanted if not self._known(number)]

    def _grow(self) -> bool:
        index = None if self._full else self._rule.promote(self._solved)
        if index is None:
            return False
        self._rule.withdraw(index)
        row = self.fit.add(index, self._solved.pop(index))
        self._solves_at.append(self.solves)
        if not self._full:
            self._rule.grown(row)
        if self._checked:
            self._tolerance.review(last_chance=self._full)
        return True
