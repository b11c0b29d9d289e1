"""Picks the better of a fit's two polynomials, and words what its user must know of it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._fitting import contest, evidence
from vfpuq._fitting.evidence import Evidence
from vfpuq._fitting.greedy import Greedy
from vfpuq._fitting.samples import Samples
from vfpuq._fitting.switch import EXACT, STALLED, Switch
from vfpuq._models.layout import Layout
from vfpuq._models.protocol import Problem
from vfpuq._polynomials.polynomial import tail_estimate
from vfpuq._surrogate.named import laid_out
from vfpuq._surrogate.record import FitRecord
from vfpuq._surrogate.regression import from_regression
from vfpuq._surrogate.surrogate import Surrogate

_FEWEST_POINTS = 3  # that count as a measurement
_BETTER_PREFIX = 2  # times; at so few points a shorter interpolant may be a little better by chance
# A regression seldom beats an interpolant that still converges with this many terms or inputs, or
# at this share of the standard deviation, and would take longer than the rest of the fit.
_MANY_TERMS, _MANY_INPUTS, _FAR_AHEAD = 800, 32, 2e-4
_ZERO = 1e-12  # of the largest term


class Tally(NamedTuple):
    failed: Array  # points
    missing: Array  # the nodes that are still out
    failed_random: int  # how many of the failures were at check points or Sobol points


class Outcome(NamedTuple):
    surrogate: Surrogate
    warning: str  # for a fit that has ended; empty if all is well


def conclude(
    problem: Problem,
    greedy: Greedy,
    samples: Samples,
    switch: Switch,
    tally: Tally,
    layout: Layout | None,
) -> Outcome:
    interpolant, measure = greedy.interpolant, greedy.interpolant.norm
    terms, seen, regression = len(interpolant), greedy.evidence(), switch.confirmed
    if len(samples) >= (_FEWEST_POINTS if terms else 1) and not (greedy.converged or regression):
        terms, seen, regression = _contest(greedy, samples, switch, seen)
    converged = greedy.converged or switch.confirmed is not None
    if regression:
        seen = regression.evidence
        shape = seen.values.shape[1:]
        surrogate = from_regression(
            problem.inputs,
            regression.indices,
            regression.coefficients.reshape(-1, *shape),
            regression.points,
            regression.values.reshape(-1, *shape),
            solves=greedy.solves,
            error_estimate=seen.error(measure) if len(seen.values) >= _FEWEST_POINTS else math.nan,
            converged=converged,
            weight=problem.weight,
            norm=measure,
            failed=tally.failed,
            missing=tally.missing,
            relative=measure.relative,
        )
    else:
        record = FitRecord(
            method=greedy.method,
            solves=greedy.solves,
            converged=converged,
            error_estimate=seen.error(measure) if seen else _guess(greedy),
            measured=seen is not None,
            weight=problem.weight,
            solves_at=np.array(greedy.solves_at[:terms]),
            sizes=interpolant.sizes[:terms].copy(),
            failed=tally.failed,
            missing=tally.missing,
            relative=measure.relative,
        )
        surpluses = interpolant.surpluses[:terms].reshape(terms, *interpolant.shape).copy()
        indices = interpolant.terms.indices[:terms]
        surrogate = Surrogate(problem.inputs, indices, surpluses, interpolant.noise, record)
    errors: tuple[float, ...] = ()
    if seen and layout and layout.named:
        errors, doubt = evidence.by_name(
            seen, layout, measure.relative, converged, problem.distinct_outputs
        )
    else:
        doubt = seen and evidence.doubts(seen, measure, converged, problem.distinct_outputs)
    tried = len(samples) + greedy.checked + tally.failed_random
    messages = [
        None if converged else _shortfall(greedy, switch, surrogate, seen, tally),
        doubt,
        evidence.bias(tally.failed_random, tried),
    ]
    return Outcome(laid_out(surrogate, layout, errors), ". Also, ".join(filter(None, messages)))


def _contest(
    greedy: Greedy, samples: Samples, switch: Switch, at_checks: Evidence | None
) -> tuple[int, Evidence | None, contest.Regressed | None]:
    """The terms of the interpolant to keep, its evidence, and the regression if that is better."""
    interpolant, measure = greedy.interpolant, greedy.interpolant.norm
    points, values = samples.solved()
    if not len(interpolant):
        return 0, None, contest.regressed(interpolant, points, values, greedy.limits.terms)
    measure.observe(values, np.ones(len(values)))
    prefixes, errors = contest.prefixes(interpolant, points, values)
    whole, best = prefixes[0], min(prefixes, key=lambda prefix: prefix.error)
    seen = contest.checked(interpolant, whole.terms, values, errors)
    exact = whole.error <= max(EXACT * seen.spread(measure), greedy.rounding())
    if exact or _BETTER_PREFIX * best.error >= whole.error:
        best = whole
        # A tolerance's own check points are more, and drawn where the error is.
        seen = at_checks if at_checks and len(at_checks.values) > len(values) else seen
    else:
        shorter = contest.interpolated(interpolant, points, best.terms).reshape(values.shape)
        seen = contest.checked(interpolant, best.terms, values, values - shorter)
    ahead = len(interpolant) > _MANY_TERMS or len(interpolant.inputs.varying) > _MANY_INPUTS
    ahead = ahead or whole.error < _FAR_AHEAD * seen.spread(measure)
    if exact or (ahead and switch.on_nodes and whole.error < STALLED * prefixes[-1].error):
        return best.terms, seen, None
    regression = contest.regressed(interpolant, points, values, greedy.limits.terms)
    if regression.evidence.error(measure) >= best.error:
        return best.terms, seen, None
    return best.terms, seen, contest.cautious(regression, measure)


def _guess(greedy: Greedy) -> float:
    """The size of the last terms, unless the fit has shown that it may have missed larger ones.

    Without a residual, that is when an input is untried or the model vanished at some node.
    """
    interpolant = greedy.interpolant
    sizes = interpolant.sizes[1:]
    tried = {index[0][0] for index in interpolant.terms.indices if len(index) == 1}
    blind = (
        len(tried) < len(interpolant.inputs.varying)
        or (sizes <= _ZERO * sizes.max(initial=0)).any()
    )
    if greedy.blocked or (blind and not greedy.traced):
        return math.nan
    return tail_estimate(interpolant.sizes)


def _shortfall(
    greedy: Greedy, switch: Switch, surrogate: Surrogate, seen: Evidence | None, tally: Tally
) -> str | None:
    """Why a fit that has ended unconfirmed is less than was asked for, if it is."""
    limits, measure = greedy.limits, greedy.interpolant.norm
    spent = greedy.solves >= min(limits.max_solves or math.inf, switch.budget)
    if spent or greedy.full:
        name = "max_solves" if limits.max_solves and spent else "terms"
        why = f"it reached {name}={getattr(limits, name)}; raise that, or the tolerance"
    elif tally.failed_random > len(seen.values if seen else ()):
        why = "most solves at random points fail; narrow the inputs, or mend the model"
    elif greedy.hopeless:
        why = greedy.hopeless
    elif not switch.on_nodes:
        why = "the error falls too slowly; raise rtol or atol, or give max_solves to go on"
    elif greedy.blocked:
        why = "failed solves block every further term; raise rtol or atol, or narrow the inputs"
    else:
        why = "every input is at its highest degree; look for a jump, a kink or noise"
    message = f"the fit stopped at {len(surrogate)} terms"
    if not limits.tolerant:
        out_of_nodes = not (spent or greedy.full or greedy.blocked or seen)
        return f"{message}: {why}" if out_of_nodes else None
    target = limits.target(seen.size(measure)) if seen else greedy.target()
    error = f" (the error is about {surrogate.error_estimate:.3g})" if seen else ""
    return f"{message} without confirming {target:.3g}{error}: {why}"
