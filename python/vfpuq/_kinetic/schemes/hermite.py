"""The Fourier-Hermite basis: the start in it, and what its tails say of a solution.

A table holds coefficients of 1, cos, sin, cos 2, ... in x, and of He_k(v) M(v) / sqrt(k!) in v.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._kinetic import start
from vfpuq._kinetic.field.profile import fold, project
from vfpuq._kinetic.schemes import diagnosis
from vfpuq._kinetic.schemes.diagnosis import SMALL, SPOILT, Caution, Health
from vfpuq._kinetic.settings import Settings

MOST_CHOSEN = 256  # Hermite modes, unless the user asks for more
_FASTEST = 6.0  # the speed at which cancellation sets in among the Hermite modes
_NEGLIGIBLE = 1e-9  # share of the start; a hundredth of the accuracy that the scheme aims at
# The midpoint rule in v, out to where M underflows.
_STEP = 1 / 16
_SPEEDS = np.arange(-36 + _STEP / 2, 36, _STEP)


class HermiteStart:
    """The start, from its values at `count` points in x.

    `table` is the part that does not depend on z, with one row per Hermite mode. `potential` holds
    phi at those points, and `size` is the mean over x of int |f| dv.
    """

    def __init__(self, settings: Settings, count: int) -> None:
        rows = [fold(phi[: 2 * settings.top + 1], count) for phi in start.potentials(settings)]
        self.potential = np.reshape(rows, (-1, count))
        self.table = project(start.fixed_density(settings, self.potential), settings.top)[None]
        if not callable(settings.initial) and settings.perturbation is None:
            self.size = start.absolute_mass(np.zeros((1, 1)), _STEP, self.potential)
            return
        values = start.given(settings, settings.points(count), _SPEEDS)
        self.size = start.absolute_mass(values[:, ::4], _STEP, self.potential)
        with np.errstate(all="ignore"):  # c_k = int f He_k / sqrt(k!) dv
            table = _weights(max(MOST_CHOSEN, settings.hermite or 0)) @ project(
                values, settings.top
            )
        table[0] += self.table[0]
        self.table = table
        shares = np.abs(table).max(axis=1) / self.size
        # The series must have begun to fall, and must not cancel more than nine digits.
        if not (shares[-8:].max() <= 0.1 and shares.max() <= 1e9):
            raise ValueError(
                "the start (initial plus perturbation) is too hot, too cold or too fast for "
                "scheme='spectral', whose Hermite series needs temperatures between about 0.01 "
                "and 2 and speeds below about 6; use scheme='implicit' or 'imex'"
            )

    def needed(self) -> int:
        """The number of Hermite modes that carry the start, with two empty ones to show it."""
        large = np.flatnonzero(np.abs(self.table).max(axis=1) > _NEGLIGIBLE * self.size)
        return min(int(large.max(initial=0)) + 3, MOST_CHOSEN)

    def rows(self, count: int) -> Array:
        """`table`, cut or padded to `count` Hermite modes."""
        rows = self.table[:count]
        return np.pad(rows, [(0, count - len(rows)), (0, 0)])


def _weights(count: int) -> Array:
    """He_k / sqrt(k!) at the quadrature's speeds, times their weight."""
    rows = np.zeros((count, len(_SPEEDS)))
    rows[0] = _STEP
    for k in range(count - 1):
        rows[k + 1] = (_SPEEDS * rows[k] - math.sqrt(k) * rows[k - 1]) / math.sqrt(k + 1)
    return rows


def before_solving(settings: Settings, size: float) -> Iterator[Caution]:
    """What the settings alone show, for a start of this size."""
    yield from diagnosis.lost_modes(settings, lambda c: np.abs(c[settings.top + 1 :]))
    # The velocity cells matter only at the outputs, and a time of eps^2 smooths a start.
    if settings.ends[0] < settings.epsilon**2:
        yield from diagnosis.sharp_start(settings, size)


def require_meaning(settings: Settings, health: Health) -> None:
    """Raise if the solves are of no use."""
    fast = diagnosis.drift(settings, health) > _FASTEST
    # Too few points in x spoil the Hermite modes as well.
    first = f"raise nx from {settings.nx}, " if health.fourier > SPOILT else ""
    diagnosis.off_the_grid(settings, health, first, " with scheme='implicit'" if fast else "")
    if fast and not health.hermite < SPOILT:
        raise ValueError(
            "the field is too strong for scheme='spectral': "
            f"{diagnosis.drift_text(settings, health)}, and Hermite series fail beyond about "
            f"{_FASTEST:g}; {first}use scheme='implicit', or weaken the field"
        )
    diagnosis.overflow(settings, health)


def after_solving(settings: Settings, health: Health, hermite: int) -> Iterator[Caution]:
    """What solves with this many Hermite modes show."""
    yield from diagnosis.velocity_grid(settings, health.edge, SMALL)
    if health.fourier > SMALL:
        yield (
            "fourier",
            f"the Fourier tail of the solution is {health.fourier:.1e} of its size at "
            f"nx={settings.nx}; raise nx",
        )
    # Beside a much larger error in x, a tail up to a tenth of SPOILT is not worth a word.
    if health.hermite > min(max(SMALL, health.fourier / 10), SPOILT / 10):
        yield (
            "hermite",
            f"the Hermite tail of the solution is {health.hermite:.1e} of its size at "
            f"hermite={hermite}; raise hermite, or use scheme='implicit' for speeds "
            f"beyond {_FASTEST:g}",
        )
