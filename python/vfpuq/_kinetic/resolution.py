"""Is a `VFP` resolved? Chooses the spectral scheme's defaults, and words the warnings."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator
from typing import NamedTuple

from vfpuq import _core
from vfpuq._common import threads as thread_limits
from vfpuq._common.arguments import Array
from vfpuq._common.arrays import Stream, norms
from vfpuq._kinetic.settings import LEAST_HERMITE, MOST_HERMITE, Settings
from vfpuq._kinetic.tables import Tables

Caution = tuple[str, str]  # topic, message

_SMALL = 1e-5  # a tail above this gets a warning
_AIM = 2e-7  # for the errors that the defaults control
_MOST_STEPS = 512
_SPOILT = 1e-2  # a tail above this leaves no answer
_FASTEST = 6.0  # the speed at which cancellation sets in among the Hermite modes


class Health(NamedTuple):
    """As in the core: the worst values that a batch of solves met."""

    field: float
    edge: float
    fourier: float
    hermite: float

    @classmethod
    def of(cls, table: Array, settings: Settings, tables: Tables) -> Health:
        field, edge, fourier, velocity = table.max(axis=0).tolist()
        velocity /= tables.start.size
        # The velocity tail is in the last Hermite modes, or else in the outermost cells.
        if settings.spectral:
            return cls(field, edge, fourier, velocity)
        return cls(field, max(edge, velocity), fourier, 0.0)  # `max` keeps a NaN that comes first

    def aim(self, floor: float, share: float) -> float:
        """Refining v or t far beyond the error in x gains nothing."""
        return max(floor, share * self.fourier)


def calibrate(settings: Settings, tables: Tables) -> tuple[Settings, _core.Solver, list[Caution]]:
    """Fill in `hermite` and `steps`, from floors that suit mild fields at every epsilon.

    They rise until trial solves in the strongest of many random fields show a small Hermite tail,
    and change little when the steps are doubled.
    """
    if not settings.spectral:
        return settings, tables.solver(settings), []
    chosen = dataclasses.replace(
        settings,
        steps=settings.steps or settings.least_steps,
        hermite=settings.hermite or max(LEAST_HERMITE, tables.start.hermite_needed()),
    )
    solver = tables.solver(chosen)
    if settings.steps and settings.hermite:
        return chosen, solver, []
    points = tables.field.strongest(settings.field._inputs.sample(Stream.PROBE.rng(), 256), 4)
    how = thread_limits.allowed(settings.threads)
    values, table = solver.solve(points, *how)
    health = Health.of(table, settings, tables)
    while not settings.hermite and chosen.hermite and chosen.hermite < MOST_HERMITE:
        if not health.hermite > health.aim(_AIM, 0.01) or _drift(chosen, health) > 2 * chosen.v_max:
            break
        chosen = dataclasses.replace(chosen, hermite=min(chosen.hermite * 3 // 2, MOST_HERMITE))
        solver = tables.solver(chosen)
        values, table = solver.solve(points, *how)
        health = Health.of(table, settings, tables)
    changes: list[float] = []
    while not settings.steps and chosen.steps and values.any() and not _failure(chosen, health):
        finer = dataclasses.replace(chosen, steps=2 * chosen.steps)
        finer_solver = tables.solver(finer)
        finer_values = finer_solver.solve(points, *how)[0]
        changes.append(float(norms(finer_values - values).max() / norms(values).max()))
        if not changes[-1] > max(health.aim(_AIM, 0.001), health.hermite):
            break
        # A field that jumps in time converges too slowly for doubling to pay.
        stalled = len(changes) > 3 and changes[-1] > changes[-3] / 16
        if stalled or chosen.steps >= _MOST_STEPS:
            message = (
                f"the time steps leave a relative error of about {changes[-1]:.0e} at "
                f"steps={chosen.steps}, as when the field jumps or varies fast in time; raise steps"
            )
            return chosen, solver, [("steps", message)] if changes[-1] > 10 * _AIM else []
        chosen, solver, values = finer, finer_solver, finer_values
    return chosen, solver, []


def before_solving(settings: Settings, tables: Tables) -> Iterator[Caution]:
    """What the settings alone show."""
    lost = {"field": tables.field.share_lost(), "start": tables.start.share_lost()}
    worst = max(lost, key=lost.__getitem__)
    if lost[worst] > _SMALL:
        yield (
            "fourier",
            f"the {worst} has modes that nx={settings.nx} cannot carry: {lost[worst]:.1e} of its "
            f"size lies beyond wavenumber {settings.top}; raise nx",
        )
    # The spectral scheme meets the velocity cells only at its outputs, and eps^2 smooths a start.
    sampled = not settings.spectral or settings.ends[0] < settings.epsilon**2
    if sampled and (missed := tables.start.mass_lost()) > 1e-4:
        yield (
            "nv",
            f"the start is too sharp in v for nv={settings.nv}: the velocity cells get "
            f"{min(missed, 1):.1e} of its mass wrong; raise nv",
        )
    # Upwinding diffuses at mean|v| dx / (2 eps), where collisions diffuse at 1.
    diffusion = math.sqrt(2 / math.pi) * settings.dx / (2 * settings.epsilon)
    if not settings.spectral and diffusion > 0.5:
        yield (
            "upwind",
            f"upwind diffusion dominates: at epsilon={settings.epsilon:g} and nx={settings.nx} it "
            f"is {diffusion:.2g} times the physical one; use scheme='spectral', or raise nx",
        )


def after_solving(settings: Settings, health: Health) -> Iterator[Caution]:
    """What solves show. Raises if they have no meaning."""
    if failure := _failure(settings, health):
        raise ValueError(failure)
    if health.edge > (_SMALL if settings.spectral else 1e-4):
        yield (
            "v_max",
            f"the solution reaches v_max={settings.v_max:g}: the outermost velocities hold "
            f"{health.edge:.1e} of it; raise v_max, and nv with it",
        )
    if max(settings.dv, _peclet(settings, health)) > 1:
        yield (
            "nv",
            f"nv={settings.nv} leaves velocity cells {settings.dv:.2g} wide, too coarse for the "
            "Maxwellian in this field and for its moments; raise nv",
        )
    if health.fourier > _SMALL:
        yield (
            "fourier",
            f"the Fourier tail of the solution is {health.fourier:.1e} of its size at "
            f"nx={settings.nx}; raise nx",
        )
    if health.hermite > min(health.aim(_SMALL, 0.1), 1e-3):
        yield (
            "hermite",
            f"the Hermite tail of the solution is {health.hermite:.1e} of its size at "
            f"hermite={settings.hermite}; raise hermite, or use scheme='implicit' for speeds "
            f"beyond {_FASTEST:g}",
        )


def _failure(settings: Settings, health: Health) -> str | None:
    """Why the solves have no meaning, if they have none."""
    drift = _drift(settings, health)
    cause = f"|E| reaches {health.field:.3g}, which can drive speeds of {drift:.3g}"
    # Too few points in x spoil the Hermite modes as well.
    remedy = f"raise nx from {settings.nx}, " if health.fourier > _SPOILT else ""
    if _peclet(settings, health) > 30:
        return (
            "the field is too strong for the velocity grid: epsilon |E| reaches "
            f"{settings.epsilon * health.field:.3g}, far above 2 / dv = {2 / settings.dv:.3g}; "
            "raise nv, or use scheme='spectral'"
        )
    if drift > settings.v_max and not (health.edge < _SPOILT and health.hermite < _SPOILT):
        beyond = " with scheme='implicit'" if settings.spectral and drift > _FASTEST else ""
        return (
            f"the field is too strong for the velocity grid: {cause} against "
            f"v_max={settings.v_max:g}; {remedy}raise v_max and nv{beyond}, or weaken the field"
        )
    if drift > _FASTEST and not health.hermite < _SPOILT:
        return (
            f"the field is too strong for scheme='spectral': {cause}, and Hermite series fail "
            f"beyond about {_FASTEST:g}; {remedy}use scheme='implicit', or weaken the field"
        )
    if math.isnan(health.edge):
        return (
            f"the solution overflowed, with |E| up to {health.field:.3g}, nx={settings.nx} and "
            f"nv={settings.nv}; raise nx and nv, or weaken the field"
        )
    return None


def _peclet(settings: Settings, health: Health) -> float:
    """Drift over diffusion across a velocity cell."""
    return 0.0 if settings.spectral else settings.dv * settings.epsilon * health.field / 2


def _drift(settings: Settings, health: Health) -> float:
    """The speed that the strongest field would give a particle against friction."""
    relaxed = -math.expm1(-settings.ends[-1] / settings.epsilon**2)
    return settings.epsilon * health.field * relaxed
