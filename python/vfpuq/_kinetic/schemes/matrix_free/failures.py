"""The errors for matrix-free solves that give no answer."""

from __future__ import annotations

import numpy as np

from vfpuq._kinetic.schemes import diagnosis, tails
from vfpuq._kinetic.schemes.matrix_free.discretisation import Discretisation, Run
from vfpuq._kinetic.settings import Settings


def require_end(space: Discretisation, run: Run) -> None:
    """Raise if a solve did not get to its last output."""
    settings, health = space.settings, run.health
    if run.reached == settings.ends[-1]:
        if run.doubt > diagnosis.SPOILT:
            raise ValueError(deep_wells(run))
        return
    if not health.hermite < diagnosis.SPOILT:
        tails.require_meaning(settings, health._replace(edge=0.0))
    effort = f"{int(np.max(run.substeps)):,} substeps at nx={settings.nx}"
    screened = settings.debye_length is not None
    if settings.stationary:
        raise ValueError(
            f"final_time=inf: no stationary state was found in {effort}, with |E| up to "
            f"{health.field:.3g}; {'raise nx or debye_length, ' * screened}weaken the field, or "
            "pass a finite final_time"
        )
    if run.bursts.any():
        raise ValueError(
            f"the Hermite series blows up by t={run.reached:.3g} at hermite={space.hermite} and "
            f"nx={settings.nx}, with |E| up to {health.field:.3g}; {_remedy(settings)}"
        )
    remedy = ", or pass steps, which is stable at any size"
    if settings.extensions:
        remedy = f", or raise {_calming(settings)}" if settings.plasma else ", or weaken the field"
    raise ValueError(
        f"the run cannot be resolved: {effort} reach only t={run.reached:.3g} of "
        f"{settings.ends[-1]:g}, with |E| up to {health.field:.3g}; shorten final_time (inf gives "
        f"the stationary state), raise tolerance, lower nx{remedy}"
    )


def echo(settings: Settings, degrees: int) -> str:
    return (
        f"filaments in v leave the Hermite series at hermite={degrees}, and an echo that the "
        f"transient field calls back from them would be missed; {_remedy(settings)}"
    )


def unconverged(settings: Settings, degrees: int, error: float) -> str:
    return (
        f"the Hermite series leaves a relative error of about {min(error, 1):.0e} at "
        f"hermite={degrees}; {_remedy(settings)}"
    )


def deep_wells(run: Run) -> str:
    return (
        "final_time=inf: the field has wells so deep that rounding decides how the mass is split "
        f"among them, with a relative error of about {min(run.doubt, 1):.0e}; weaken the field, "
        "or pass a finite final_time"
    )


def _remedy(settings: Settings) -> str:
    own = "leave hermite out, " if settings.hermite else ""
    sooner = "" if settings.stationary else "shorten final_time, "
    return f"{own}raise {_calming(settings)}, {sooner}or weaken the wave or the field"


def _calming(settings: Settings) -> str:
    """The keywords whose small values make a plasma hard, with the least of those."""
    fixed = {"collision_rate": settings.collision_rate, "debye_length": settings.debye_length}
    return " or ".join(
        f"{name} from {settings.uncertain.least(name, value):.3g}"
        for name, value in fixed.items()
        if value is not None
    )
