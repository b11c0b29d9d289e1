"""The table of methods. A new method is a `Rule` and one entry here."""

from __future__ import annotations

from typing import NamedTuple

from vfpuq._common.arguments import option
from vfpuq._fitting.aspi_plus import AspiPlus
from vfpuq._fitting.learnt_gain import LearntGain
from vfpuq._fitting.raspi_plus import RaspiPlus
from vfpuq._fitting.rules import Aspi, Random, Raspi, Rule
from vfpuq._models.protocol import Indicator, Problem, Residual


class Method(NamedTuple):
    rule: type[Rule]
    indicator: Indicator | None = None  # what it needs the model's residual to measure
    fallback: type[Rule] | None = None  # the rule for a residual that measures something else
    batched: bool = False  # may it choose terms in batches unasked? A published order may not.

    def rule_for(self, residual: Residual | None) -> type[Rule]:
        other = residual is not None and residual.indicator is not self.indicator
        return self.fallback if other and self.fallback else self.rule


TABLE = {
    "raspi+": Method(RaspiPlus, Indicator.ERROR, fallback=LearntGain, batched=True),
    "aspi+": Method(AspiPlus, batched=True),
    "raspi": Method(Raspi, Indicator.RESIDUAL),
    "aspi": Method(Aspi),
    "random": Method(Random),
}
METHODS = ("auto", *TABLE)


def resolve(name: str, problem: Problem) -> tuple[str, Residual | None]:
    """The entry that a user's `method` stands for, and the residual that it works from."""
    if option("method", name, METHODS) == "auto":
        name = "raspi+" if problem.residual(Indicator.ERROR) else "aspi+"
    indicator = TABLE[name].indicator
    residual = problem.residual(indicator) if indicator else None
    if indicator and not residual:
        raise ValueError(
            f"method={name!r} needs the model's residual, and this model has none; "
            "use method='aspi+', or fit a Model that has an operator"
        )
    return name, residual
