"""The integrals c_k = int f He_k / sqrt(k!) dv of a user's start, at every point of a grid."""

from __future__ import annotations

import functools
import math
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import Array, Ints
from vfpuq._common.memory import fits_in_memory
from vfpuq._kinetic import start
from vfpuq._kinetic.field.domain import Domain, Places, joined, mesh
from vfpuq._kinetic.field.fourier import Counts, Spectrum
from vfpuq._kinetic.settings import Settings

# The step and the reach of the midpoint rule, by dimension. On a line it goes out to where M
# underflows. On a plane, where its cost is squared, it serves the starts that 64 degrees can hold.
_RULES = {1: (1 / 16, 36), 2: (0.3, 15)}
_SHIFTS = 0.29, 0.61  # of a step, for rules that differ only on a start that is not smooth in v
_CHECKED_PLACES = 8
# On a plane, places are compared at so many velocities within this speed, and count as combinations
# of others to this relative accuracy.
_VELOCITIES, _SPEED, _DEPENDENT = 160, 6, 1e-13
_BLOCK = 2**21  # values of the user's functions that are held at once


class Integrals(NamedTuple):
    series: Spectrum  # shape (count, waves), or (count, count, waves) on a plane
    size: float  # the mean over x of int |f| dv; on a plane, an estimate
    doubt: float  # the error that the rule may make in the density


def integrals(settings: Settings, counts: Counts, count: int) -> Integrals:
    """Of the first `count` polynomials along each velocity."""
    places, kept = settings.domain.grid(counts), settings.grid.waves
    step, weights = _RULES[settings.dims][0], _weights(count, settings.dims)
    if settings.dims == 1:
        values = start.given(settings, places, speeds(1))
        waves, c = Spectrum.of(values, counts).within(kept)
        series = Spectrum(waves, (weights @ c.view(float)).view(complex))
        size = float(np.abs(values).mean(axis=1).sum() * step)
        checked = places[
            np.argsort(-np.abs(values).sum(axis=0))[:: len(places) // _CHECKED_PLACES or 1]
        ]
        return Integrals(series, size, _doubt(settings, checked))
    return _on_plane(settings, counts, weights)


def _on_plane(settings: Settings, counts: Counts, weights: Array) -> Integrals:
    """10,000 velocities at every place would take seconds, but few places differ in their shape."""
    places, kept, v = settings.domain.grid(counts), settings.grid.waves, mesh([speeds(2)] * 2)
    chosen, mixing, crude = _representatives(settings, places)
    doubles = len(weights) ** 2 * (3 * len(chosen) + 2 * min(kept.count, len(places)))
    fits_in_memory(f"the start at nx={settings.nx}", doubles, "lower nx, or simplify the start")
    tables, mass = [], 0.0
    for some in np.array_split(chosen, math.ceil(len(chosen) * len(v) / _BLOCK)):
        values = start.given(settings, places[some], v).T.reshape(len(some), -1, weights.shape[1])
        tables.append(weights @ values @ weights.T)
        mass += float(np.abs(values).sum()) * _RULES[2][0] ** 2
    table = np.moveaxis(np.concatenate(tables), 0, -1)
    waves, c = Spectrum.of(table if mixing is None else mixing, counts).within(kept)
    if mixing is not None:
        c = (table @ c.view(float)).view(complex)
    size = max(mass * crude.mean() / (crude[chosen].sum() or 1.0), np.abs(c[0, 0]).max())
    checked = places[chosen[:: math.ceil(len(chosen) / _CHECKED_PLACES)]]
    return Integrals(Spectrum(waves, c), float(size), _doubt(settings, checked))


def speeds(dims: int) -> Array:
    step, reach = _RULES[dims]
    return np.arange(-reach + step / 2, reach, step)


def polynomials(v: Array, first: Array | float, count: int) -> Array:
    """He_k(v) / sqrt(k!) times `first`, with a row for each k."""
    rows = np.zeros((count, len(v)))
    rows[0] = first
    for k in range(count - 1):
        rows[k + 1] = (v * rows[k] - math.sqrt(k) * rows[k - 1]) / math.sqrt(k + 1)
    return rows


@functools.lru_cache(2)
def _weights(count: int, dims: int) -> Array:
    return polynomials(speeds(dims), _RULES[dims][0], count)


def _representatives(settings: Settings, places: Places) -> tuple[Ints, Array | None, Array]:
    """A few places, the weights that give the start at all from theirs, and sums of |f| at all.

    This is Gaussian elimination on the table of values, which always takes the largest entry left.
    If that does not end soon, every place stands for itself, and there are no weights.
    """
    v = Domain((2 * _SPEED,) * 2).scattered(_VELOCITIES) - joined([_SPEED] * 2)
    values = start.given(settings, places, v)
    crude = np.abs(values).sum(axis=0)
    left = values * np.exp(np.abs(v[:, None]) ** 2 / 4)  # as the Hermite modes weigh them
    least, rows = _DEPENDENT * np.abs(left).max(), []
    chosen: list[int] = []
    while not chosen or np.abs(left).max() > least:
        if len(chosen) > _VELOCITIES // 2:  # too few velocities are left to confirm the rest
            return np.arange(len(places)), None, crude
        row, column = np.unravel_index(np.abs(left).argmax(), left.shape)
        chosen.append(int(column))
        rows.append(left[row] / left[row, column] if left[row, column] else np.ones(len(places)))
        left -= np.outer(left[:, column], rows[-1])
    table = np.array(rows)
    return np.array(chosen), np.linalg.solve(table[:, chosen], table), crude


def _doubt(settings: Settings, places: Places) -> float:
    dims, step = settings.dims, _RULES[settings.dims][0]
    meshes = (mesh([speeds(dims) + shift * step] * dims) for shift in (0, *_SHIFTS))
    densities = [start.given(settings, places, v).sum(axis=0) * step**dims for v in meshes]
    return float(np.ptp(densities, axis=0).max())
