"""The table of methods. A new method is a `Rule` and one entry here."""

from __future__ import annotations

from typing import NamedTuple

from vfpuq._common.arguments import option
from vfpuq._fitting.aspi_plus import AspiPlus
from vfpuq._fitting.learnt_gain import LearntGain
from vfpuq._fitting.limits import Limits
from vfpuq._fitting.raspi_plus import RaspiPlus
from vfpuq._fitting.rules import Aspi, Random, Raspi, Rule
from vfpuq._models.protocol import Indicator, Problem, Residual


class Method(NamedTuple):
    rule: type[Rule]
    indicator: Indicator | None = None  # what it needs the model's residual to measure
    fallback: type[Rule] | None = None  # the rule for a residual that measures something else
    batched: bool = False  # may it choose terms in batches unasked? A published order may not.
    checks_itself: bool = False  # does it solve at Sobol points too, and consider a regression?
    uses_nodes: bool = True

    def rule_for(self, residual: Residual | None) -> type[Rule]:
        other = residual is not None and residual.indicator is not self.indicator
        return self.fallback if other and self.fallback else self.rule


TABLE = {
    "auto": Method(AspiPlus, checks_itself=True),  # for a black box; see `resolve`
    "raspi+": Method(RaspiPlus, Indicator.ERROR, fallback=LearntGain, batched=True),
    "aspi+": Method(AspiPlus, batched=True),
    "raspi": Method(Raspi, Indicator.RESIDUAL),
    "aspi": Method(Aspi),
    "random": Method(Random),
    "regression": Method(AspiPlus, checks_itself=True, uses_nodes=False),
}
METHODS = tuple(TABLE)


def resolve(name: str, problem: Problem, limits: Limits, saved: object = None) -> str:
    """The entry that a user's `method` stands for, beside a checkpoint of method `saved`."""
    if option("method", name, METHODS) != "auto":
        return name
    if problem.residual(Indicator.ERROR):
        return "raspi+"
    if saved in ("auto", "aspi+"):  # it goes on as it began, whatever its limits are now
        return str(saved)
    black_box = not (problem.batched or limits.terms) and (limits.max_solves or limits.tolerant)
    return "auto" if black_box else "aspi+"


def residual_for(name: str, problem: Problem) -> Residual | None:
    """The residual that an entry works from."""
    indicator = TABLE[name].indicator
    residual = problem.residual(indicator) if indicator else None
    if indicator and not residual:
        raise ValueError(
            f"method={name!r} needs the model's residual, and this model has none; "
            "use method='aspi+', or fit a Model that has an operator"
        )
    return residual
