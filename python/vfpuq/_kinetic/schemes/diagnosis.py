"""Signs that a `VFP` is not resolved, and their wording, for every scheme."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import norm_share, total_norm
from vfpuq._kinetic import start
from vfpuq._kinetic.field.fourier import Spectrum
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
    """The speed that the strongest field would give a particle against friction.

    With weak friction or a self-field, the particles swing and that says nothing, so it is 0.
    """
    if settings.plasma:
        return 0.0
    mobility = settings.epsilon / settings.collision_rate
    return mobility * health.field * -math.expm1(-settings.ends[-1] / settings.epsilon / mobility)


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
    if max(settings.grid.dv, peclet) > 1:
        yield (
            "nv",
            f"nv={settings.nv} leaves velocity cells {settings.grid.dv:.2g} wide, too coarse for "
            "the Maxwellian in this field and for its moments; raise nv",
        )


def sharp_start(settings: Settings, size: float) -> Iterator[Caution]:
    """Whether the velocity cells hold the mass of a start of this size."""
    if (missed := start.mass_missed(settings) / size) > _MASS_MISSED:
        yield (
            "nv",
            f"the start is too sharp in v for nv={settings.nv}: the velocity cells get "
            f"{min(missed, 1):.1e} of its mass wrong; raise nv",
        )


def lost_modes(
    settings: Settings, on_points: bool = False, moving: Array | None = None
) -> Iterator[Caution]:
    """Whether nx carries the field and the start, as series or only as values `on_points`.

    `moving` has the `lost_and_whole` of each transient part, or else they are taken at a few times.
    """
    parts = settings.parts
    table = [[lost_and_whole(settings, series, on_points) for series in parts.spectra()]]
    if moving is not None:
        table.append(moving.tolist())
    elif settings.field.time_dependent:
        counts = start.watching_grid(settings)
        for share in 0, 0.01, 0.1, 0.37, 1:  # of the run
            values = parts.transient(share * settings.ends[-1], parts.domain.grid(counts))
            waves, rows = Spectrum.of(parts.domain.components(values), counts)
            table.append([lost_and_whole(settings, Spectrum(waves, c), on_points) for c in rows])
    lost, whole = (np.array(table) * parts.scales()[:, None]).T
    shares = {"field": norm_share(lost, whole), "start": start.share_lost(settings)}
    worst = max(shares, key=shares.__getitem__)
    if shares[worst] > WARN_AT * settings.tolerance:
        tops = " by ".join(map(str, settings.grid.waves.tops))
        yield (
            "fourier",
            f"the {worst} has modes that nx={settings.nx} cannot carry: {shares[worst]:.1e} of its "
            f"size lies beyond wavenumber {tops}; raise nx",
        )


def lost_and_whole(settings: Settings, series: Spectrum, on_points: bool = False) -> list[float]:
    """The sizes of what the grid loses of a series, and of all of it."""
    c, numbers = series.c * series.waves.repeats, series.waves.numbers
    lost = np.abs(c[..., ~settings.grid.waves.holds(numbers)])
    if on_points:  # the sine of wavenumber nx / 2 is zero at every point
        lost = np.append(lost, np.abs(c[..., 2 * numbers[0] == settings.nx].imag))
    return [total_norm(lost), total_norm(np.abs(c))]
