"""What the Fourier and Hermite tails of a spectral solution say of it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from vfpuq._common.arguments import Array
from vfpuq._kinetic.grid import Grid
from vfpuq._kinetic.schemes import diagnosis
from vfpuq._kinetic.schemes.diagnosis import SPOILT, WARN_AT, Caution, Health
from vfpuq._kinetic.schemes.hermite import HermiteStart
from vfpuq._kinetic.settings import Settings

FASTEST = 6.0  # the speed at which cancellation sets in among the Hermite modes
_SMALLEST_OUTPUT = 1e-5  # of the start; times the default tolerance, this is near its rounding
_LARGEST_EDGE = 1e-5  # share of f at v_max, which sums over the velocity cells then miss


class Tails(NamedTuple):
    fourier: float
    hermite: float


def before_solving(
    settings: Settings, start: HermiteStart, moving: Array | None = None
) -> Iterator[Caution]:
    """What the settings and the start alone show. `moving` is as for `lost_modes`."""
    if not settings.auto_nx:
        yield from diagnosis.lost_modes(settings, moving=moving)
    yield from rough_start(settings, start)
    # The velocity cells matter only where f is written out, and a time of eps^2 smooths a start.
    if "f" in settings.grid.names and settings.ends[0] < settings.epsilon**2:
        yield from diagnosis.sharp_start(settings, start.size)


def rough_start(settings: Settings, start: HermiteStart) -> Iterator[Caution]:
    if start.doubt > WARN_AT * settings.tolerance:
        yield (
            "start",
            "the start (initial plus perturbation) is not smooth in v, so its mass and moments "
            f"are off by about {min(start.doubt, 1):.0e}; smooth its jumps, kinks and cold beams",
        )


def require_meaning(settings: Settings, health: Health, harmless: Tails | None = None) -> None:
    """Raise if the solves are of no use."""
    if harmless and health.hermite < harmless.hermite:
        health = health._replace(hermite=0.0)
    fast = diagnosis.drift(settings, health) > FASTEST
    implicit = not settings.extensions  # whether that scheme could take over
    # Too few points in x spoil the Hermite modes as well.
    first = f"raise nx from {settings.nx}, " if health.fourier > SPOILT else ""
    if "f" in settings.grid.names:
        diagnosis.off_the_grid(
            settings, health, first, " with scheme='implicit'" * (fast and implicit)
        )
    if fast and not health.hermite < SPOILT:
        raise ValueError(
            "the field is too strong for scheme='spectral': "
            f"{diagnosis.drift_text(settings, health)}, and Hermite series fail beyond about "
            f"{FASTEST:g}; {first}" + "use scheme='implicit', or " * implicit + "weaken the field"
        )
    diagnosis.overflow(settings, health)


def smallest_output(settings: Settings, single: Grid, size: float) -> float:
    """The size to which a smaller single output is held, for a start of this size."""
    speed = min(settings.epsilon / max(settings.collision_rate, 1), 1)
    return _SMALLEST_OUTPUT * size * (speed if single.output == "flux" else 1)


def usual_tails(settings: Settings, health: Health) -> Tails:
    """The tails that get a warning, unless trial solves have shown that they do no harm."""
    small = WARN_AT * settings.tolerance
    # Beside a much larger error in x, a Hermite tail up to a tenth of SPOILT is not worth a word.
    return Tails(small, max(small, min(health.fourier, SPOILT) / 10))


def after_solving(
    settings: Settings, health: Health, hermite: int, harmless: Tails | None = None
) -> Iterator[Caution]:
    """What solves with this many Hermite modes show."""
    usual = usual_tails(settings, health)
    limits = Tails(*map(max, usual, harmless or usual))
    if "f" in settings.grid.names:
        yield from diagnosis.velocity_grid(settings, health.edge, _LARGEST_EDGE)
    if health.fourier > limits.fourier:
        yield (
            "fourier",
            f"the Fourier tail of the solution is {health.fourier:.1e} of its size at "
            f"nx={settings.nx}; raise nx",
        )
    if health.hermite > limits.hermite:
        yield too_few(settings, hermite, health)


def too_few(settings: Settings, hermite: int, health: Health) -> Caution:
    remedy = f", or use scheme='implicit' for speeds beyond {FASTEST:g}"
    if settings.extensions:
        remedy = " or collision_rate" if settings.plasma else ""
    return (
        "hermite",
        f"the Hermite tail of the solution is {health.hermite:.1e} of its size at "
        f"hermite={hermite}; raise hermite{remedy}",
    )
