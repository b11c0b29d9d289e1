"""The Fourier-Hermite basis: the start in it, and what its tails say of a solution.

A table holds coefficients of 1, cos, sin, cos 2, ... in x, and of He_k(v) M(v) / sqrt(k!) in v.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._kinetic import start
from vfpuq._kinetic.field.profile import fold, project, rounding, scattered, series
from vfpuq._kinetic.schemes import diagnosis
from vfpuq._kinetic.schemes.diagnosis import SPOILT, WARN_AT, Caution, Health
from vfpuq._kinetic.settings import Settings

MOST_CHOSEN = 256  # Hermite modes, unless the user asks for more
FASTEST = 6.0  # the speed at which cancellation sets in among the Hermite modes
_NEGLIGIBLE = 1 / 200  # of the tolerance, for one mode of the start, since many add up
_SMALLEST_OUTPUT = 1e-5  # of the start; times the default tolerance, this is near its rounding
_LARGEST_EDGE = 1e-5  # share of f at v_max, which sums over the velocity cells then miss
_FINE = 8  # samples per point or wavenumber that is kept, so that higher ones hardly alias
_FEWEST_POINTS = 512  # at which the user's functions are searched for narrow features in x
# The midpoint rule in v, out to where M underflows.
_STEP = 1 / 16
_SPEEDS = np.arange(-36 + _STEP / 2, 36, _STEP)


class Tails(NamedTuple):
    fourier: float
    hermite: float


class HermiteStart:
    """The start, from its values at `count` points in x, or by default at as many as it needs.

    `table` is the part that does not depend on z, with one row per Hermite mode. `potential` holds
    phi at those points, and `size` is the mean over x of int |f| dv.
    """

    def __init__(self, settings: Settings, count: int | None = None) -> None:
        fine = count or _FINE * settings.nx
        potentials = islice(start.potentials(settings), None if count else 1)
        rows = [fold(phi[: 2 * settings.top + 1], fine) for phi in potentials]
        self.potential = np.reshape(rows, (-1, fine))
        self.table = project(start.fixed_density(settings, self.potential), settings.top)[None]
        self._longer = self.table
        if not callable(settings.initial) and settings.perturbation is None:
            self.size = start.absolute_mass(np.zeros((1, 1)), _STEP, self.potential)
            return
        count = count or min(fine, _FINE * (start_top(settings, fine // 2) + 1))
        values = start.given(settings, settings.points(count), _SPEEDS)
        self.size = start.absolute_mass(
            values[:, :: max(1, count // (2 * settings.nx))], _STEP, self.potential
        )
        top = min(settings.top, (count - 1) // 2)
        modes = max(MOST_CHOSEN, settings.hermite or 0)
        with np.errstate(all="ignore"):  # c_k = int f He_k / sqrt(k!) dv
            table = _weights(3 * modes // 2) @ project(values, top)
        table = np.pad(table, [(0, 0), (0, 2 * (settings.top - top))])
        table[0] += self.table[0]
        self._longer, self.table = table, table[:modes]  # a finer solve shows what the rest adds
        shares = np.abs(self.table).max(axis=1) / self.size
        # The series must have begun to fall, and must not cancel more than nine digits.
        if not (shares[-8:].max() <= 0.1 and shares.max() <= 1e9):
            raise ValueError(
                "the start (initial plus perturbation) is too hot, too cold or too fast for "
                "scheme='spectral', whose Hermite series needs temperatures between about 0.01 "
                "and 2 and speeds below about 6; use scheme='implicit' or 'imex'"
            )

    def needed(self, tolerance: float) -> int:
        """The number of Hermite modes that carry the start, with two empty ones to show it."""
        large = np.flatnonzero(np.abs(self.table).max(axis=1) > _NEGLIGIBLE * tolerance * self.size)
        return min(int(large.max(initial=0)) + 3, MOST_CHOSEN)

    def rows(self, count: int) -> Array:
        """The first `count` Hermite modes."""
        rows = self._longer[:count]
        return np.pad(rows, [(0, count - len(rows)), (0, 0)])


def start_top(settings: Settings, most: int) -> int:
    """The highest wavenumber of the user's functions, or `most` if that is lower."""
    v = np.append(settings.v[:: 1 + settings.nv // 16], scattered(16, 8.0) - 4)
    length, count = settings.field.length, _FEWEST_POINTS
    probes = scattered(4, length)
    expected = start.given(settings, probes, v)
    while True:
        c = series(start.given(settings, settings.points(count), v))
        sizes = np.abs(c).max(axis=0)
        noise = 16 * rounding(sizes)
        waves = np.exp(np.multiply.outer(np.arange(len(sizes)), 2j * np.pi / length * probes))
        if np.abs((c @ waves).real - expected).max() <= 4 * noise:
            return min(int(np.flatnonzero(sizes > noise).max(initial=0)), most)
        if count >= 2 * most:
            return most
        count *= 4


def functions(v: Array, count: int) -> Array:
    """He_k(v) M(v) / sqrt(k!), with a row for each k."""
    return _recurrence(v, start.maxwellian(v), count)


@functools.lru_cache(2)
def _weights(count: int) -> Array:
    """He_k / sqrt(k!) at the quadrature's speeds, times their weight."""
    return _recurrence(_SPEEDS, _STEP, count)


def _recurrence(v: Array, first: Array | float, count: int) -> Array:
    rows = np.zeros((count, len(v)))
    rows[0] = first
    for k in range(count - 1):
        rows[k + 1] = (v * rows[k] - math.sqrt(k) * rows[k - 1]) / math.sqrt(k + 1)
    return rows


def before_solving(settings: Settings, size: float) -> Iterator[Caution]:
    """What the settings alone show, for a start of this size."""
    if not settings.auto_nx:
        yield from diagnosis.lost_modes(settings, lambda c: np.abs(c[settings.top + 1 :]))
    # The velocity cells matter only where f is written out, and a time of eps^2 smooths a start.
    if "f" in settings.names and settings.ends[0] < settings.epsilon**2:
        yield from diagnosis.sharp_start(settings, size)


def require_meaning(settings: Settings, health: Health, harmless: Tails | None = None) -> None:
    """Raise if the solves are of no use."""
    if harmless and health.hermite < harmless.hermite:
        health = health._replace(hermite=0.0)
    fast = diagnosis.drift(settings, health) > FASTEST
    # Too few points in x spoil the Hermite modes as well.
    first = f"raise nx from {settings.nx}, " if health.fourier > SPOILT else ""
    if "f" in settings.names:
        diagnosis.off_the_grid(settings, health, first, " with scheme='implicit'" if fast else "")
    if fast and not health.hermite < SPOILT:
        raise ValueError(
            "the field is too strong for scheme='spectral': "
            f"{diagnosis.drift_text(settings, health)}, and Hermite series fail beyond about "
            f"{FASTEST:g}; {first}use scheme='implicit', or weaken the field"
        )
    diagnosis.overflow(settings, health)


def smallest_output(settings: Settings, size: float) -> float:
    """The size to which a smaller single output is held, for a start of this size."""
    return _SMALLEST_OUTPUT * size * (min(settings.epsilon, 1) if settings.output == "flux" else 1)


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
    if "f" in settings.names:
        yield from diagnosis.velocity_grid(settings, health.edge, _LARGEST_EDGE)
    if health.fourier > limits.fourier:
        yield (
            "fourier",
            f"the Fourier tail of the solution is {health.fourier:.1e} of its size at "
            f"nx={settings.nx}; raise nx",
        )
    if health.hermite > limits.hermite:
        yield too_few(hermite, health)


def too_few(hermite: int, health: Health) -> Caution:
    return (
        "hermite",
        f"the Hermite tail of the solution is {health.hermite:.1e} of its size at "
        f"hermite={hermite}; raise hermite, or use scheme='implicit' for speeds beyond {FASTEST:g}",
    )
