"""A field's profiles in two dimensions, as functions from places to vectors."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from vfpuq._common.arguments import finite_array, real_array, shown
from vfpuq._kinetic.field.domain import Domain, Places, joined
from vfpuq._kinetic.field.fourier import EPS, Spectrum, Waves, interpolating
from vfpuq._kinetic.field.profile import Function, Profile, tabulate

_FIRST_GRID = 128  # points per axis; it sees a feature of a fiftieth of the side
_MOST_WAVES = Waves((256, 256))  # a finer grid takes seconds per profile


@dataclass(frozen=True, eq=False)
class Planar:
    """A user's function of (x, y) or (t, x, y), which returns the pair (Ex, Ey)."""

    function: Function

    def __call__(self, *arguments: Any) -> Places:
        *first, places = arguments
        if isinstance(self.function, np.ufunc):  # it would write its result to the last argument
            raise TypeError(f"{self.function.__name__} is no vector field")
        pair = self.function(*first, places.real, places.imag)
        if not (np.iterable(pair) and len(list(pair)) == 2):
            raise ValueError(f"it returned {shown(pair)}, which is not a pair (Ex, Ey)")
        return joined([real_array("each component", component) for component in pair])


@dataclass(frozen=True, eq=False)
class Surface:
    """The series of E_x and E_y as a function of the place."""

    spectrum: Spectrum
    domain: Domain

    def __call__(self, places: Places) -> Places:
        values = self.domain.at(self.spectrum, np.ravel(places))
        return joined(list(values)).reshape(np.shape(places))


def as_profile(name: str, value: object, domain: Domain) -> Profile:
    """The profile given by a function, values on a grid, a constant pair, or zero."""
    if callable(value):
        return Profile(name, value if isinstance(value, Surface) else Planar(value))
    values = finite_array(name, value)
    if values.shape == (2,) or (values.shape == () and values == 0):
        values = np.broadcast_to(values, 2).reshape(2, 1, 1)
    if values.ndim != 3 or len(values) != 2 or values.size == 0:
        raise ValueError(
            f"{name} must be a vector field in two dimensions, got "
            f"{f'shape {values.shape}' if values.ndim else shown(value)}; pass a function "
            "(x, y) -> (Ex, Ey), an array of shape (2, n, m), a constant (Ex, Ey), or 0"
        )
    series = interpolating(values.reshape(2, -1), values.shape[1:])
    return Profile(name, Surface(series.without(EPS * series.sizes.max()), domain))


def spectrum(profile: Profile, domain: Domain) -> Spectrum:
    """The series of a profile: to rounding if it is smooth, else from the finest grid."""
    if isinstance(profile.function, Surface):
        return profile.function.spectrum
    series = domain.resolved(
        lambda places: domain.components(tabulate([profile], places)[0]), _FIRST_GRID, _MOST_WAVES
    )
    return series.without(series.rounding)
