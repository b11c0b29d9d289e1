"""`scheme="spectral"`: the matrix-free solver, or the dense one where that is cheaper or needed.

An explicit force limits the step to about 1 / E^2. So the dense stepper wins on small grids when
the run is long or the field strong, and only it is stable at whatever `steps` a user passes.
"""

from __future__ import annotations

from dataclasses import replace

from vfpuq._common.errors import Cautions
from vfpuq._kinetic.schemes import dense
from vfpuq._kinetic.schemes.base import Scheme
from vfpuq._kinetic.schemes.dense import Dense
from vfpuq._kinetic.schemes.matrix_free.calibration import Stalled
from vfpuq._kinetic.schemes.matrix_free.scheme import MOST_WORK, MatrixFree, require_end
from vfpuq._kinetic.settings import Settings

_WIDEST_DENSE = 256  # beyond this, its factorisations take seconds
# The dense stepper is tried first once a trial solve costs this many of its cheapest solves.
_PATIENCE = 200


def build(settings: Settings, cautions: Cautions) -> Scheme:
    if settings.steps is not None:
        if settings.auto_nx:
            free = build(replace(settings, steps=None), Cautions(muted=True))
            settings = replace(settings, nx=free.settings.nx)
        return Dense(settings, cautions)
    held = Cautions(cautions.given, muted=True)
    scheme = _cheapest(settings, held)
    cautions.extend(held.given.items())
    scheme.cautions = cautions
    return scheme


def _cheapest(settings: Settings, held: Cautions) -> Scheme:
    # In a field that changes, the dense stepper's equal steps can miss a pulse.
    rival = not (settings.stationary or settings.field.time_dependent)
    work = MOST_WORK
    if rival and not settings.auto_nx:
        work = min(work, _PATIENCE * dense.work(settings.nx))
    try:
        free = MatrixFree(settings, Cautions(held.given, muted=True), trial_work=work)
    except Stalled as stall:
        if settings.stationary or settings.auto_nx or settings.nx > _WIDEST_DENSE:
            require_end(stall.settings, stall.run)
        return Dense(settings, held)
    if rival and dense.work(free.settings.nx) < free.work:
        other = Dense(free.settings, Cautions(held.given, muted=True))
        if other.work < free.work and len(other.cautions.given) <= len(free.cautions.given):
            held.extend(other.cautions.given.items())
            return other
    held.extend(free.cautions.given.items())
    return free
