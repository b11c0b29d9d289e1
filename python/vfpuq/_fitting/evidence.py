"""What random points show of a fit, and the warnings that follow from it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norms, rms, total_norm
from vfpuq._fitting.measure import ROUNDING, Measure, Relative, deviations
from vfpuq._models.failures import BIASING_SHARE
from vfpuq._models.layout import Layout
from vfpuq._surrogate.summary import UNRELIABLE_SHARE

# Where one of many points holds this share of the variance, more of it lies where none has fallen.
# Only a fit whose error is below the last share of the spread is then trusted to extend there.
_RARE_SHARE, _MANY_POINTS, _NEARLY_EXACT = 0.4, 60, 0.05
_FEW_OUTPUTS = 100  # among more, as in a field with quiet tails, a few poor ones are expected
_MANY_POOR = 0.25

_MORE = (
    "allow more solves, fit a smoother quantity such as the logarithm, or take the statistics from "
    "plain sampling"
)


class Evidence(NamedTuple):
    """Outputs at random points, a fit's errors there, and each point's importance weight."""

    values: Array
    errors: Array
    weights: Array

    def error(self, measure: Measure) -> float:
        return rms(measure(self.errors) * np.sqrt(self.weights))

    def size(self, measure: Measure) -> float:
        """What `rtol` is a share of."""
        return 1.0 if measure.scaled else rms(measure(self.values) * np.sqrt(self.weights))

    def spread(self, measure: Measure) -> float:
        """The standard deviation of the output; that of its rounding counts as none."""
        spread = total_norm(measure(deviations(self.values, self.weights)))
        return spread if spread > ROUNDING * measure(self.values).max() or measure.relative else 0.0

    def poor_outputs(self) -> tuple[int, int]:
        """How many entries of the output have a large error, and how many vary."""
        values = self.values.reshape(len(self.values), -1)
        spreads = norms(deviations(values, self.weights).T)
        errors = norms(self.errors.reshape(values.shape).T * np.sqrt(self.weights / len(values)))
        varies = spreads > ROUNDING * np.abs(values).max(axis=0)
        return int((varies & (errors > UNRELIABLE_SHARE * spreads)).sum()), int(varies.sum())


def doubts(evidence: Evidence, measure: Measure, converged: bool, by_output: bool) -> str | None:
    """Why the statistics of a fit cannot be trusted, if they cannot."""
    error, spread = evidence.error(measure), evidence.spread(measure)
    if not spread and error > ROUNDING * evidence.size(measure) and not converged:
        return (
            f"the output is the same at all {len(evidence.values)} random points but not at the "
            f"nodes, so its statistics rest on rare events and are unreliable: {_MORE}"
        )
    if spread and error > UNRELIABLE_SHARE * spread:
        remedy = (
            "the tolerance is large beside that spread, as rtol is when the mean is large; lower "
            "it, or pass norm='relative'"
            if converged
            else _MORE
        )
        return (
            f"the fit's error, about {error:.2g}, is {error / spread:.0%} of the output's standard "
            f"deviation, so its variance and Sobol indices are unreliable: {remedy}"
        )
    if spread and error > _NEARLY_EXACT * spread and len(evidence.values) >= _MANY_POINTS:
        share = (measure(deviations(evidence.values, evidence.weights)).max() / spread) ** 2
        if share > _RARE_SHARE:
            return (
                f"one of {len(evidence.values)} random points holds {share:.0%} of the variance, "
                "so the standard deviation and the fit's error rest on rare events and may be far "
                f"larger than they seem: {_MORE}"
            )
    poor, varying = evidence.poor_outputs() if by_output else (0, 0)
    if poor > (0 if varying <= _FEW_OUTPUTS else _MANY_POOR * varying):
        remedy = (
            "allow more solves"
            if measure.relative
            else "pass norm='relative' to fit each to its own size"
        )
        return (
            f"{poor} of the {varying} outputs have an error above {UNRELIABLE_SHARE:.0%} of their "
            f"own standard deviation, so their statistics are unreliable; {remedy}"
        )
    return None


def by_name(
    evidence: Evidence, layout: Layout, relative: bool, converged: bool, by_output: bool
) -> tuple[tuple[float, ...], str | None]:
    """The L2 error of each named output, and the doubts about the first that has any."""
    errors, doubtful = [], {}
    for part, where in zip(layout.parts, layout.slices, strict=True):
        root = math.sqrt(part.weight)
        own = Evidence(
            root * evidence.values[:, where], root * evidence.errors[:, where], evidence.weights
        )
        errors.append(own.error(Measure(norms, "l2")))
        measure = Relative() if relative else Measure(norms, "l2")
        measure.observe(own.values, own.weights)
        if doubt := doubts(own, measure, converged, by_output):
            doubtful[part.name] = doubt
    if not doubtful:
        return tuple(errors), None
    first, *others = doubtful
    likewise = f" (and likewise {', '.join(map(repr, others))})" if others else ""
    return tuple(errors), f"for the output {first!r}{likewise}, {doubtful[first]}"


def bias(failed: int, tried: int) -> str | None:
    """What failures at so many random points mean for the statistics, if anything."""
    if not failed or failed < BIASING_SHARE * tried:
        return None
    return (
        f"the model failed at {failed} of {tried} random points, so about {failed / tried:.0%} of "
        "the probability is covered only by extrapolation, which may bias the statistics; see "
        "`failed`, and narrow the inputs or mend the model"
    )
