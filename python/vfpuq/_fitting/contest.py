"""The two polynomials that a fit's solves allow, each with its errors at the Sobol points."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import total_norm
from vfpuq._fitting.evidence import Evidence
from vfpuq._fitting.interpolant import Interpolant
from vfpuq._fitting.measure import Measure
from vfpuq._polynomials.basis import ProductBasis
from vfpuq._polynomials.indices import MultiIndex
from vfpuq._polynomials.polynomial import tail_estimate
from vfpuq._regression.regress import regress

_EARLIER = 8  # prefixes of the interpolant that are looked at
_STRIDE = 2**-0.5  # the factor on the terms from each to the next
_FEW_POINTS, _MOST_ALLOWANCE = 32, 2.0  # so few typically show 0.5 to 0.8 of the error
_WINNERS_ALLOWANCE = 1.5
_LEAST_CHANCE = 1e-6  # a pole that no validation would meet must not swamp the estimate


class Prefix(NamedTuple):
    """The interpolant as it was with so many terms."""

    terms: int
    error: float


class Regressed(NamedTuple):
    indices: list[MultiIndex]
    coefficients: Array  # (terms, outputs)
    points: Array  # all that it was fitted to
    values: Array
    evidence: Evidence
    tail_error: float  # what the nodes beyond the reach of the random points add to its error


def interpolated(interpolant: Interpolant, points: Array, terms: int) -> Array:
    """The values of the first `terms` terms, shape (len(points), outputs)."""
    basis = ProductBasis(interpolant.inputs, interpolant.terms.indices[:terms], orthonormal=False)
    return basis.combined(interpolant.surpluses[:terms], points)


def prefixes(interpolant: Interpolant, points: Array, values: Array) -> tuple[list[Prefix], Array]:
    """The errors of the whole interpolant and of shorter ones; the third has half the terms.

    With them come the whole one's errors at each point.
    """
    counts = np.ceil(len(interpolant) * _STRIDE ** np.arange(_EARLIER)).astype(int).tolist()
    table = ProductBasis(interpolant.inputs, interpolant.terms.indices, orthonormal=False)(points)
    errors, result, done = values.copy(), [], 0
    for count in reversed(counts):
        errors -= (table[done:count].T @ interpolant.surpluses[done:count]).reshape(values.shape)
        done = count
        result.append(Prefix(count, _evenly(values, errors).error(interpolant.norm)))
    return result[::-1], errors


def allowance(sizes: Array, error: float, points: int) -> float:
    """The factor on an interpolant's error at a few points, for the larger errors that they miss.

    The last terms show those, but say nothing once the model has been fitted exactly.
    """
    if points > _FEW_POINTS or not error:
        return 1.0
    return float(np.fmin(np.fmax(tail_estimate(sizes) / error, 1), _MOST_ALLOWANCE))


def cautious(regression: Regressed, measure: Measure) -> Regressed:
    """The regression with its errors raised for what its random points cannot show.

    That is the tails, and, if the points are few, its having been chosen on them.
    """
    seen = regression.evidence
    factor = _WINNERS_ALLOWANCE if len(seen.values) <= _FEW_POINTS else 1.0
    if error := seen.error(measure):
        factor = math.hypot(factor, regression.tail_error / error)
    return regression._replace(evidence=seen._replace(errors=seen.errors * factor))


def checked(interpolant: Interpolant, terms: int, values: Array, errors: Array) -> Evidence:
    """The evidence on the first `terms` terms, which have these errors."""
    error = _evenly(values, errors).error(interpolant.norm)
    return _evenly(values, errors * allowance(interpolant.sizes[:terms], error, len(values)))


def regressed(
    interpolant: Interpolant,
    points: Array,
    values: Array,
    most_terms: int | None,
    held_out: int = 0,
) -> Regressed:
    """The regression on the nodes and on these random points.

    Its evidence is the last `held_out` points, which it has then not seen, or else leaving out each
    point in turn.
    """
    inputs, used = interpolant.inputs, len(points) - held_out
    all_points, all_values = points[:used], values[:used].reshape(used, -1)
    if terms := len(interpolant):
        nodes = interpolant.axes.points(interpolant.terms.indices)
        all_points = np.vstack([all_points, nodes])
        all_values = np.vstack([all_values, interpolated(interpolant, nodes, terms)])
    interpolant.norm.observe(values, np.ones(len(values)))
    factors = interpolant.norm.factors()
    indices, coefficients, residuals = regress(inputs, all_points, all_values * factors)
    coefficients, errors = coefficients / factors, residuals[:used] / factors
    if most_terms and len(indices) > most_terms:
        dropped = ProductBasis(inputs, indices[most_terms:], orthonormal=True)
        errors += dropped.combined(coefficients[most_terms:], points[:used])
        indices, coefficients = indices[:most_terms], coefficients[:most_terms]
    if held_out:
        values, basis = values[used:], ProductBasis(inputs, indices, orthonormal=True)
        errors = values.reshape(held_out, -1) - basis.combined(coefficients, points[used:])
    evidence = _evenly(values, errors.reshape(values.shape))
    tail = _tail_error(
        interpolant, indices, coefficients, all_points[used:], all_values[used:], len(points)
    )
    return Regressed(indices, coefficients, all_points, all_values, evidence, tail)


def _tail_error(
    interpolant: Interpolant,
    indices: list[MultiIndex],
    coefficients: Array,
    nodes: Array,
    values: Array,
    samples: int,
) -> float:
    """The regression's error at the nodes in a tail, each weighted by the probability beyond."""
    chances = np.array([math.erfc(interpolant.inputs.depth(node) / 2**0.5) / 2 for node in nodes])
    beyond = (chances < 1 / samples) & (chances > _LEAST_CHANCE) & (chances < 0.5)
    if not beyond.any():
        return 0.0
    basis = ProductBasis(interpolant.inputs, indices, orthonormal=True)
    errors = values[beyond] - basis.combined(coefficients, nodes[beyond])
    return total_norm(
        interpolant.norm(errors.reshape(-1, *interpolant.shape)) * np.sqrt(chances[beyond])
    )


def _evenly(values: Array, errors: Array) -> Evidence:
    return Evidence(values, errors, np.ones(len(values)))
