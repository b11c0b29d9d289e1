"""`scheme="spectral"`: the matrix-free solver, or the dense one where that is cheaper or needed.

An explicit force limits the step to about 1 / E^2. So the dense stepper wins on small grids when
the run is long or the field strong, and only it is stable at whatever `steps` a user passes. It
covers only the paper's equation.
"""

from __future__ import annotations

from dataclasses import replace

from vfpuq._common.errors import Cautions
from vfpuq._kinetic.schemes import dense
from vfpuq._kinetic.schemes.base import Scheme
from vfpuq._kinetic.schemes.dense import Dense
from vfpuq._kinetic.schemes.matrix_free.failures import require_end
from vfpuq._kinetic.schemes.matrix_free.scheme import MOST_WORK, MatrixFree
from vfpuq._kinetic.schemes.matrix_free.trials import Stalled
from vfpuq._kinetic.settings import Settings

_WIDEST_DENSE = 1024  # beyond this, a factorisation takes minutes
# The dense stepper is tried first once a trial solve costs this many of its cheapest solves.
_PATIENCE = 200


def build(settings: Settings, cautions: Cautions) -> Scheme:
    if settings.steps is not None:
        if settings.auto_nx and not settings.extensions:
            chosen = build(replace(settings, steps=None), Cautions(muted=True))
            settings = replace(settings, nx=chosen.settings.nx)
        return Dense(settings, cautions)
    scheme = _cheapest(settings, list(cautions.given))
    cautions.extend(scheme.cautions.given.items())
    scheme.cautions = cautions
    return scheme


def _cheapest(settings: Settings, known: list[str]) -> Scheme:
    """The scheme to use. It has held back its cautions, as have those that lost."""
    # In a field that changes, the dense stepper's equal steps can miss a pulse.
    dense_suits = not (settings.stationary or settings.field.time_dependent or settings.extensions)
    work = MOST_WORK[settings.dims]
    if dense_suits and not settings.auto_nx:
        work = min(work, _PATIENCE * dense.work(settings.nx))
    try:
        explicit = MatrixFree(settings, Cautions(known, muted=True), trial_work=work)
    except Stalled as stall:
        if (
            settings.stationary
            or settings.extensions
            or settings.auto_nx
            or settings.nx > _WIDEST_DENSE
        ):
            require_end(stall.space, stall.run)
        last_resort = Dense(settings, Cautions(known, muted=True))
        if not dense_suits:
            last_resort.cautions.add(
                "pulse",
                f"the run is too long for the solver's own steps, so it takes {last_resort.steps} "
                "equal ones, which can miss a pulse; pass steps to accept that, or shorten "
                "final_time",
            )
        return last_resort
    if dense_suits and dense.work(explicit.settings.nx, explicit.hermite) < explicit.work:
        implicit = Dense(explicit.settings, Cautions(known, muted=True))
        better = implicit.work < explicit.work and explicit.agrees_with(implicit)
        if better and implicit.cautions.given.keys() <= explicit.cautions.given.keys():
            return implicit
    return explicit
