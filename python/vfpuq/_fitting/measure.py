"""How a fit measures outputs: in a fixed norm, or each against its own size or spread."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms
from vfpuq._fitting.limits import Limits
from vfpuq._models.layout import Layout
from vfpuq._models.protocol import Norm, NormSpec, Problem
from vfpuq._polynomials.polynomial import ROUNDING_MARGIN

# An output that varies by less than this share of its size shows only its rounding.
ROUNDING = ROUNDING_MARGIN * np.finfo(float).eps


class Measure:
    """A fixed norm. `spec` is what a residual is told of it."""

    relative = False  # are sizes shares of the standard deviation?
    scaled = False  # are they shares of anything, so that the output itself has size 1?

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

    That is taken from the terms so far, and from random points once it varies there: either
    may have missed all that moves an output. Each of the `groups` has its own RMS, and these add in
    squares, so that a large named output does not drown a small one.
    """

    relative = scaled = True

    def __init__(self, groups: list[slice] | None = None) -> None:
        self._groups = groups or [slice(None)]
        self.spec = lambda value: self(value[None])[0]
        self._factors = np.zeros(0)
        self._level = self._of_terms = self._observed = np.zeros(())  # per entry, once known

    def __call__(self, values: Array) -> Array:
        if not len(self._factors):  # nothing is known to vary yet
            return np.zeros(len(values))
        return norms(values.reshape(len(values), -1) * self._factors)

    def sizes(self, surpluses: Array, basis_norms: Array, first: int) -> Array:
        terms = surpluses.reshape(len(surpluses), -1) * basis_norms[:, None]
        sizes = np.zeros(len(terms))
        for row, term in enumerate(terms):
            if first + row:
                self._of_terms = np.hypot(self._of_terms, term)
            else:
                self._level, self._of_terms = np.maximum(self._level, np.abs(term)), 0 * term
            self._rescale()
            sizes[row] = self(term[None])[0] if first + row else 0.0
        return sizes

    def observe(self, values: Array, weights: Array) -> None:
        flat = values.reshape(len(values), -1)
        self._level, self._observed = np.abs(flat).max(axis=0), norms(deviations(flat, weights).T)
        self._rescale()

    def factors(self) -> Array | float:
        # An entry that does not vary is left as small as its rounding is beside its size.
        still = 1 / np.where(self._level > 0, self._level, 1.0)
        return np.where(self._factors > 0, self._factors, still) if still.ndim else 1.0

    def _rescale(self) -> None:
        spread = np.where(self._observed > ROUNDING * self._level, self._observed, self._of_terms)
        varies = spread > ROUNDING * self._level
        self._factors = np.zeros(len(spread))
        self._factors[varies] = 1 / spread[varies]
        for group in self._groups:
            self._factors[group] /= np.sqrt(max(varies[group].sum(), 1))


class Named(Measure):
    """The root of the sum of squares of the named outputs' L2 norms, each over its own RMS.

    So an error below `rtol` here is one below `rtol` in each. `atol` takes over for an output where
    it is the looser. As in `Relative`, the RMS comes from the terms, and then from random points.
    """

    scaled = True

    def __init__(self, layout: Layout, limits: Limits, typical: Array | None) -> None:
        self.spec = lambda value: self(value[None])[0]
        self._slices, self._limits = layout.slices, limits
        self._roots = np.sqrt([part.weight for part in layout.parts])
        self._of_terms = np.zeros(len(layout.parts))
        self._typical = self._of_terms if typical is None else self._each(typical).max(axis=0)
        self._observed = np.zeros(len(layout.parts))

    def __call__(self, values: Array) -> Array:
        each = self._each(values)
        return norms(each / self._units(np.where(each > 0, each, 1.0)))

    def sizes(self, surpluses: Array, basis_norms: Array, first: int) -> Array:
        terms = self._each(surpluses) * basis_norms[:, None]
        for term in terms:
            self._of_terms = np.hypot(self._of_terms, term)
            term /= self._units()
        return norms(terms)

    def observe(self, values: Array, weights: Array) -> None:
        self._observed = norms(self._each(values).T * np.sqrt(weights / len(values)))

    def factors(self) -> Array | float:
        counts = [where.stop - where.start for where in self._slices]
        return np.repeat(self._roots / self._units(), counts)

    def _each(self, values: Array) -> Array:
        """The norm of each output in each row, shape (rows, outputs)."""
        return np.column_stack([norms(values[:, where]) for where in self._slices]) * self._roots

    def _units(self, unknown: Array | float = 1.0) -> Array:
        """What each norm is divided by; `unknown` for an output that has only been zero."""
        sizes = np.where(
            self._observed > 0, self._observed, np.maximum(self._of_terms, self._typical)
        )
        if atol := self._limits.atol:
            return np.maximum(atol, (self._limits.rtol or 0.0) * sizes) / self._limits.target(1.0)
        return np.where(sizes > 0, sizes, unknown)


def measure_for(problem: Problem, norm: NormSpec, limits: Limits, layout: Layout | None) -> Measure:
    names = layout if layout and layout.named else None
    if isinstance(norm, str) and norm == "relative":
        return Relative(names.slices if names else None)
    if names and callable(norm):
        norm = _of_dict(norm, names)
    fixed = Measure(problem.norm(norm), norm)
    return Named(names, limits, problem.typical()) if names and not callable(norm) else fixed


def _of_dict(norm: Callable[[Any], Any], layout: Layout) -> NormSpec:
    return lambda value: norm(layout.split(value))


def deviations(values: Array, weights: Array) -> Array:
    """Rows whose squares add up to the variance of `values`, at points with these weights."""
    shares = (weights / weights.sum()).reshape(-1, *[1] * (values.ndim - 1))
    shifted = values - values[0]  # keeps the rounding of a large mean out
    unbiased = len(values) / max(len(values) - 1, 1)
    return (shifted - (shares * shifted).sum(axis=0)) * np.sqrt(shares * unbiased)
