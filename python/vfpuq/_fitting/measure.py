"""How a fit measures outputs: in a fixed norm, or each against its own standard deviation."""

from __future__ import annotations

import math

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms
from vfpuq._models.protocol import Norm, NormSpec, Problem

# An output that varies by less than this share of its size shows only its rounding.
ROUNDING = 1024 * np.finfo(float).eps


class Measure:
    """A fixed norm. `spec` is what a residual is told of it."""

    relative = False

    def __init__(self, norm: Norm, spec: NormSpec) -> None:
        self._norm, self.spec = norm, spec

    def __call__(self, values: Array) -> Array:
        """The size of each output along the first axis."""
        return self._norm(values)

    def sizes(self, surpluses: Array, basis_norms: Array, first: int) -> Array:
        """The sizes of the terms from row `first` on."""
        return self(surpluses) * basis_norms

    def observe(self, values: Array, weights: Array) -> None:
        """Take note of the outputs at all the random points so far."""

    def factors(self) -> Array | float:
        """What to multiply a flat output by, so that its entries count as in this norm."""
        return 1.0


class Relative(Measure):
    """The RMS, over the outputs that vary, of each one divided by its standard deviation.

    That is taken from the terms so far, and from random points once there are any: the terms may
    have missed all that moves an output.
    """

    relative = True

    def __init__(self) -> None:
        self.spec = lambda value: self(value[None])[0]
        self._level = self._spread = self._factors = np.zeros(0)
        self._observed = False

    def __call__(self, values: Array) -> Array:
        if not len(self._factors):  # nothing is known to vary yet
            return np.zeros(len(values))
        return norms(values.reshape(len(values), -1) * self._factors)

    def sizes(self, surpluses: Array, basis_norms: Array, first: int) -> Array:
        terms = surpluses.reshape(len(surpluses), -1) * basis_norms[:, None]
        sizes = np.zeros(len(terms))
        for row, term in enumerate(terms):
            constant = first + row == 0
            if constant and not self._observed:
                self._rescale(np.abs(term), np.zeros(len(term)))
            elif not self._observed:
                self._rescale(self._level, np.hypot(self._spread, term))
            sizes[row] = 0.0 if constant else self(term[None])[0]
        return sizes

    def observe(self, values: Array, weights: Array) -> None:
        if len(values) > 1:
            self._observed = True
            flat = values.reshape(len(values), -1)
            self._rescale(np.abs(flat).max(axis=0), norms(deviations(flat, weights).T))

    def factors(self) -> Array | float:
        # An entry that does not vary is left as small as its rounding is beside its size.
        still = 1 / np.where(self._level > 0, self._level, 1.0)
        return np.where(self._factors > 0, self._factors, still) if len(still) else 1.0

    def _rescale(self, level: Array, spread: Array) -> None:
        self._level, self._spread = level, spread
        varies = spread > ROUNDING * level
        self._factors = np.zeros(len(spread))
        self._factors[varies] = 1 / (spread[varies] * math.sqrt(max(varies.sum(), 1)))


def measure_for(problem: Problem, norm: NormSpec) -> Measure:
    if isinstance(norm, str) and norm == "relative":
        return Relative()
    return Measure(problem.norm(norm), norm)


def deviations(values: Array, weights: Array) -> Array:
    """Rows whose squares add up to the variance of `values`, at points with these weights."""
    shares = (weights / weights.sum()).reshape(-1, *[1] * (values.ndim - 1))
    shifted = values - values[0]  # keeps the rounding of a large mean out
    unbiased = len(values) / max(len(values) - 1, 1)
    return (shifted - (shares * shifted).sum(axis=0)) * np.sqrt(shares * unbiased)
