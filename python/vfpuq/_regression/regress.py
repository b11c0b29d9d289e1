"""A sparse polynomial from values at any points.

Screen the inputs, learn a prior from a few hundred points, keep its likeliest terms, and solve with
all the points. Where two fits are plausible, the one with smaller leave-one-out residuals wins.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.thread_limits import one_thread
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import ProductBasis
from vfpuq._polynomials.indices import MultiIndex
from vfpuq._regression.data import (
    Data,
    Mask,
    off_grid,
    remoteness,
    sketch,
    standardise,
    table,
    twins,
)
from vfpuq._regression.learning import learn
from vfpuq._regression.ridge import ridge
from vfpuq._regression.screening import screen
from vfpuq._regression.terms import Terms, truncate

_DEGREE, _DEGREE_OF_FEW, _FEW_INPUTS = 16, 30, 3  # the highest degree in one input
_LEARNING_POINTS = 400  # learning costs their cube
_MOST_TERMS = 2000  # more changed the errors of trials by under 10%
_MOST_COEFFICIENTS = 25_000_000  # 200 MB
_OUT_OF_REACH = 45.0  # a remoteness, some 40 sigma, beyond which the basis could overflow
_ENOUGH_TO_JUDGE = 10  # points
_POOR = 0.3  # an error, over the spread of the values, at which the nodes may be misleading
_QUIETER, _CLEAR_GAIN = 30.0, 0.9  # the noise is divided by one while the error falls by the other
_NEGLIGIBLE = 0.02  # the last terms go, if together they are this share of the error
_NEARLY_EXACT, _ROUNDING = 1e-5, 1e-11  # errors over the spread


class Regression(NamedTuple):
    indices: list[MultiIndex]  # the constant first, then by falling size; not downward closed
    coefficients: Array  # (terms, outputs), in the orthonormal basis
    residuals: Array  # (n, outputs): each value minus its prediction from the other points


def regress(inputs: Inputs, points: Array, values: Array) -> Regression:
    """Fit finite `values` (n, outputs) at n >= 1 `points`.

    Points that coincide are averaged, and left out together. A lone point has no others to be
    predicted from, so its residual is its value. Points so remote that the basis could overflow
    are not used, and their residuals are from the mean.
    """
    if inputs.without_constants is not inputs:
        dims = inputs.varying.tolist()
        found = regress(inputs.without_constants, points[:, dims], values)
        indices = [tuple((dims[j], k) for j, k in index) for index in found.indices]
        return found._replace(indices=indices)
    with one_thread():
        mean_of, groups = twins(inputs, points)
        if mean_of.shape[0] == len(points):
            return _regress(inputs, points, values)
        means = mean_of @ values
        found = _regress(inputs, mean_of @ points, means)
        return found._replace(residuals=values - means[groups] + found.residuals[groups])


def _regress(inputs: Inputs, points: Array, values: Array) -> Regression:
    remote = remoteness(inputs, points)
    far, near = remote > 0, remote < _OUT_OF_REACH
    far &= (~far).sum() > 1  # a bulk needs two points to have a spread
    if not near.all():
        mean = standardise(values, far)[1][None]
        found = Regression([()], mean, values[near])
        if near.any():
            found = _regress(inputs, points[near], values[near])
        residuals = values - found.coefficients[0]
        residuals[near] = found.residuals
        return found._replace(residuals=residuals)
    scaled, centre, spread = standardise(values, far)
    if spread == 0:
        return Regression([()], centre[None], values - centre * (len(points) > 1))
    few, count = sketch(scaled), min(_MOST_TERMS, _MOST_COEFFICIENTS // values.shape[1] + 1)
    scattered = off_grid(points) & ~far
    judges = scattered if scattered.sum() >= _ENOUGH_TO_JUDGE else ~far
    problem = _Problem(inputs, points, few, far, judges, count)

    best = problem.attempt(np.ones(len(points), dtype=bool))
    # Nodes crowd on the axes, where a peak or a kink can make them unlike the rest of the space.
    variation = np.sqrt(few[judges].var(axis=0).sum())
    if best.error > _POOR * variation > _ROUNDING and not (judges | far).all():
        best = min(best, problem.attempt(judges), key=lambda fit: fit.error)
    elif best.error < _NEARLY_EXACT:
        best = problem.sharpened(best)

    alone = values.shape[1] == 1  # and so is its own sketch
    fit = best.fit if alone else problem.solve(best.terms, best.used, scaled)
    indices, coefficients, residuals = fit
    residuals *= spread * best.optimism[:, None]
    sizes = np.einsum("ij,ij->i", coefficients, coefficients)
    order = np.append(0, 1 + np.argsort(-sizes[1:], kind="stable"))
    if alone:  # with more outputs, a term that is negligible overall may be all that one has
        tails = np.sqrt(np.cumsum(sizes[order[:0:-1]]))
        order = order[: len(order) - (tails < _NEGLIGIBLE * best.error).sum()]
    coefficients = coefficients[order]
    coefficients *= spread
    coefficients[0] += centre
    return Regression([indices[t] for t in order], coefficients, residuals)


class _Attempt(NamedTuple):
    terms: Terms
    used: Mask
    optimism: Array  # the factor that makes each residual honest
    fit: Regression
    error: float  # the RMS of the honest residuals at the judges


class _Problem(NamedTuple):
    inputs: Inputs
    points: Array
    values: Array  # the sketch of the outputs
    far: Mask
    judges: Mask  # the points that stand for random inputs
    most_terms: int

    def attempt(self, used: Mask) -> _Attempt:
        """Learn a prior from the points `used`, and fit them."""
        inputs, points, far = self.inputs, self.points[used], self.far[used]
        values = self.values[used]
        shuffled = np.random.default_rng(0).permutation(len(points))
        # The extremes go first, so that the values of a subset differ even if nearly all are equal.
        varied = np.where(far, np.nan, values[:, values[~far].var(axis=0).argmax()])
        ordinary = ~np.isin(shuffled, [np.nanargmin(varied), np.nanargmax(varied)])
        shuffled = shuffled[np.argsort(ordinary, kind="stable")]
        active, minor, effects = screen(inputs, points, values, shuffled[~far[shuffled]])
        degree = _DEGREE_OF_FEW if len(active) <= _FEW_INPUTS else _DEGREE
        tables = [table(inputs, points, j, degree) for j in active]
        data = Data(tables, values - effects, far * (1 + np.square(values).sum(axis=1)))
        rows = np.sort(shuffled[:_LEARNING_POINTS])
        prior, scale, flattered = learn(data.rows(rows))
        optimism = np.ones(len(used))
        optimism[np.flatnonzero(used)[rows]] = flattered

        noise = prior.noises(prior.diagonal(tables), data.doubt).sum(axis=0)
        major = dict(zip(active.tolist(), prior.weights, strict=True))
        others = {j: row / scale for j, row in enumerate(minor) if row.any()}
        # The screening cannot tell whether the minor inputs interact with the rest, so try both.
        priors = [(major, others), (major | others, {})] if others else [(major, others)]
        choices = (truncate(inputs, points, noise, *parts, self.most_terms) for parts in priors)
        best = min((self.judged(t, used, optimism) for t in choices), key=lambda fit: fit.error)
        # What the screening or the subset could not resolve was learnt as noise, and may not be.
        while (others or len(rows) < len(points)) and best.error > _ROUNDING:
            quieter = best.terms._replace(noise=best.terms.noise / _QUIETER)
            trial = self.judged(quieter, used, optimism)
            if not trial.error < _CLEAR_GAIN * best.error:
                break
            best = trial
        return best

    def sharpened(self, attempt: _Attempt) -> _Attempt:
        """Plain least squares on the largest terms, if they fit every point to rounding."""
        indices, coefficients, _ = attempt.fit
        sizes = np.linalg.norm(coefficients[1:], axis=1)
        most = min(self.judges.sum(), len(self.far) * 4 // 5)
        largest = np.argsort(-sizes, kind="stable")[:most]
        for least in _NEARLY_EXACT, _ROUNDING:
            kept = largest[sizes[largest] > least]
            noise = attempt.terms.noise / attempt.terms.noise.min() * np.finfo(float).eps ** 2
            terms = Terms([(), *(indices[t + 1] for t in kept)], sizes[kept] ** 2, noise)
            sharp = self.judged(terms, attempt.used, np.ones(len(attempt.used)))
            if sharp.error < _ROUNDING:
                return sharp
        return attempt

    def judged(self, terms: Terms, used: Mask, optimism: Array) -> _Attempt:
        fit = self.solve(terms, used, self.values)
        squares = np.square(fit.residuals).sum(axis=1) * optimism**2
        return _Attempt(terms, used, optimism, fit, float(np.sqrt(squares[self.judges].mean())))

    def solve(self, terms: Terms, used: Mask, values: Array) -> Regression:
        basis = ProductBasis(self.inputs, terms.indices, orthonormal=True)
        if used.all():
            solved = ridge(basis, terms.variances, self.points, terms.noise, values)
            return Regression(terms.indices, *solved)
        solved = ridge(basis, terms.variances, self.points[used], terms.noise, values[used])
        residuals = values - basis.combined(solved.coefficients, self.points)
        residuals[used] = solved.residuals
        return Regression(terms.indices, solved.coefficients, residuals)
