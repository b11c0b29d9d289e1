"""Signs that a `VFP` is not resolved, and their wording, for every scheme."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norm_share
from vfpuq._kinetic import start
from vfpuq._kinetic.field.profile import Complex, series
from vfpuq._kinetic.settings import Settings

Caution = tuple[str, str]  # topic, message

WARN_AT = 50  # times the tolerance: a tail above this gets a warning, which is 1e-5 by default
SPOILT = 1e-2  # a tail above this leaves no answer
_MASS_MISSED = 1e-4  # the share of the start that the velocity cells may get wrong


class Health(NamedTuple):
    """The worst values that a batch of solves met."""

    field: float  # |E|
    edge: float  # the share of |f| in the outermost velocity cells; NaN if f is not finite
    fourier: float  # the share in the highest wavenumbers
    hermite: float  # the share in the last Hermite modes


def drift(settings: Settings, health: Health) -> float:
    """The speed that the strongest field would give a particle against friction."""
    relaxed = -math.expm1(-settings.ends[-1] / settings.epsilon**2)
    return settings.epsilon * health.field * relaxed


def drift_text(settings: Settings, health: Health) -> str:
    speed = drift(settings, health)
    return f"|E| reaches {health.field:.3g}, which can drive speeds of {speed:.3g}"


def off_the_grid(settings: Settings, health: Health, first: str = "", beyond: str = "") -> None:
    """Raise if the field has driven the solution off the velocity grid."""
    spoilt = not (health.edge < SPOILT and health.hermite < SPOILT)
    if spoilt and drift(settings, health) > settings.v_max:
        raise ValueError(
            f"the field is too strong for the velocity grid: {drift_text(settings, health)} "
            f"against v_max={settings.v_max:g}; {first}raise v_max and nv{beyond}, or weaken the "
            "field"
        )


def overflow(settings: Settings, health: Health) -> None:
    """Raise if the solution is not finite."""
    if math.isnan(health.edge):
        raise ValueError(
            f"the solution overflowed, with |E| up to {health.field:.3g}, nx={settings.nx} and "
            f"nv={settings.nv}; raise nx and nv, or weaken the field"
        )


def velocity_grid(
    settings: Settings, edge: float, largest_edge: float, peclet: float = 0
) -> Iterator[Caution]:
    """Whether the velocity cells reach far enough, and are narrow enough."""
    if edge > largest_edge:
        yield (
            "v_max",
            f"the solution reaches v_max={settings.v_max:g}: the outermost velocities hold "
            f"{edge:.1e} of it; raise v_max, and nv with it",
        )
    if max(settings.dv, peclet) > 1:
        yield (
            "nv",
            f"nv={settings.nv} leaves velocity cells {settings.dv:.2g} wide, too coarse for the "
            "Maxwellian in this field and for its moments; raise nv",
        )


def sharp_start(settings: Settings, size: float) -> Iterator[Caution]:
    """Whether the velocity cells hold the mass of a start of this size."""
    if (missed := start.mass_missed(settings) / size) > _MASS_MISSED:
        yield (
            "nv",
            f"the start is too sharp in v for nv={settings.nv}: the velocity cells get "
            f"{min(missed, 1):.1e} of its mass wrong; raise nv",
        )


def lost_modes(settings: Settings, lost: Callable[[Complex], Array]) -> Iterator[Caution]:
    """Whether nx carries the field and the start. `lost` picks what the grid loses of a series."""
    shares = {"field": _field_share_lost(settings, lost), "start": start.share_lost(settings)}
    worst = max(shares, key=shares.__getitem__)
    if shares[worst] > WARN_AT * settings.tolerance:
        yield (
            "fourier",
            f"the {worst} has modes that nx={settings.nx} cannot carry: {shares[worst]:.1e} of its "
            f"size lies beyond wavenumber {settings.top}; raise nx",
        )


def _field_share_lost(settings: Settings, lost: Callable[[Complex], Array]) -> float:
    def sizes(c: Complex) -> list[float]:
        return [np.hypot.reduce(part, initial=0.0) for part in (lost(c), np.abs(c))]

    parts = settings.parts
    table = [[sizes(c) for c in parts.spectra()]]
    if settings.field.time_dependent:
        count = max(8 * settings.nx, 1021)  # a prime, so that few modes fold onto low ones
        for share in 0, 0.01, 0.1, 0.37, 1:  # of the run
            values = parts.transient(share * settings.ends[-1], settings.points(count))
            table.append([sizes(c) for c in series(values)[:, : (count + 1) // 2]])
    return norm_share(*(np.array(table) * parts.scales()[:, None]).T)
