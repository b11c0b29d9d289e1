"""Measures |E|_W = sup |E| + sup |E_x| of a field's parts over time, for `vfpuq.theory`."""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import optimize

from vfpuq._common.arguments import Array, positive
from vfpuq._kinetic.field.field import Field, parts_of
from vfpuq._kinetic.field.fourier import Complex
from vfpuq._kinetic.field.line import GRIDS, fold, spectrum
from vfpuq._kinetic.field.profile import Profile

_DECADES, _PER_DECADE = 12, 6  # of sampled times: 1e-6 to 1e6 by default, in ratios of 1.5
_NEGLIGIBLE = 1e-12  # a last decade that adds this share of an integral needs no extrapolation
_CONVERGENT = 0.9  # the most for one decade over the one before; 1/t gives 1, give or take noise
_PEAK_TIME = 1e-5  # relative; the size at a smooth peak is then good to about its square
_BOUNDED_SLOPE = 1.1  # the most that halving the spacing may raise a slope; a jump doubles it
_POINTS_PER_WAVE, _FEWEST_POINTS = 64, 1024  # with a parabola, these give a maximum to six digits


class Sizes(NamedTuple):
    """Norms |.|_W with the inputs mapped to [-1, 1]. Row 0 is the field at their centre."""

    peaks: Array  # the sup over time
    times: Array
    transients: Array  # of the transient part alone, one column per time


def measure(field: Field, horizon: float) -> Sizes:
    """The norms at t = 0 and over the twelve decades up to `horizon`."""
    if parts_of(field).domain.dims > 1:
        raise ValueError(
            f"the paper's theory does not cover a field in two dimensions, length={field.length}; "
            "pass one in one dimension, or measure the convergence with validate"
        )
    times = np.append(
        0, positive("horizon", horizon) * np.logspace(-_DECADES, 0, _DECADES * _PER_DECADE + 1)
    )
    centres, radii = box(field)
    rows = [{0: 1.0} | {j: centre for j, centre in enumerate(centres, 1) if centre}]
    rows += [{j: 1.0} for j in range(1, field.dim + 1)]
    spectra = list(parts_of(field).series())
    table = np.array([_history(field, spectra, row, times) for row in rows])
    np.multiply(table, np.append(1, radii)[:, None], out=table, where=table > 0)
    return Sizes(table[:, 0], times, table[:, 1:])


def box(field: Field) -> tuple[Array, Array]:
    """The centre and half-width of each input's support; 0 and infinity if it is unbounded."""
    bounds = [(m.lower, m.upper) for m in parts_of(field).inputs.marginals]
    lower, upper = np.reshape(bounds, (-1, 2)).T
    radii = (upper - lower) / 2
    return np.add(lower, radii, out=np.zeros(field.dim), where=np.isfinite(radii)), radii


def integral(times: Array, values: Array) -> float:
    """The integral over t >= 0: trapezoids in log t, and a power law beyond the last time."""
    terms = values[1:] * times[1:] * (math.log(10) / _PER_DECADE)
    before, last = terms[-2 * _PER_DECADE :].reshape(2, -1).sum(axis=1)
    total = float(terms.sum() - terms[0] / 2 + values[0] * times[1])
    if not math.isfinite(total):
        return math.inf
    if last <= _NEGLIGIBLE * total:
        return total
    # The later decades continue the last two as a geometric series.
    return total + float(last**2 / (before - last)) if last < _CONVERGENT * before else math.inf


def _history(field: Field, spectra: list[Complex], row: dict[int, float], times: Array) -> Array:
    """For a weighted sum of profiles: its largest norm, then its transient's norm at each time."""
    steady = _add([weight * spectra[j] for j, weight in row.items()])
    moving = [
        (weight, part) for j, weight in row.items() if (part := parts_of(field).transients[j])
    ]
    if not moving:
        return np.append(_norm(steady, field.length), np.zeros(len(times)))

    def transient(t: float) -> Complex:
        profiles = [(w, Profile(name, partial(function, t))) for w, (name, function) in moving]
        return _add([w * spectrum(profile, field.length) for w, profile in profiles])

    def size(c: Complex) -> float:
        return _norm(_add([steady, c]), field.length)

    samples = [transient(t) for t in times]
    sizes = [size(c) for c in samples]
    best = int(np.argmax(sizes))
    peak = sizes[best]
    if 0 < best < len(times) - 1 and math.isfinite(peak):
        found = optimize.minimize_scalar(
            lambda t: -size(transient(t)),
            bounds=(times[best - 1], times[best + 1]),
            options={"xatol": _PEAK_TIME * times[best]},
        )
        peak = max(peak, -found.fun)
    return np.append(peak, [_norm(c, field.length) for c in samples])


def _add(terms: list[Complex]) -> Complex:
    total = np.zeros(max(map(len, terms)), complex)
    for c in terms:
        total[: len(c)] += c
    return total


def _norm(c: Complex, length: float) -> float:
    """|E|_W of a series."""
    k = np.arange(len(c))
    if len(c) <= GRIDS[-1] // 4:  # a longer series has not converged on the finest grid
        return _sup(c) + _sup(c * k * (2j * math.pi / length))
    # The series has not converged and its derivative would ring, so difference the values that it
    # came from. A slope that keeps growing as the spacing shrinks is unbounded.
    n = GRIDS[-1]
    values = fold(c * np.exp(1j * math.pi * k / n), n)
    fine, coarse = (np.abs(np.roll(values, m) - values).max() * n / (m * length) for m in (1, 2))
    return float(np.abs(values).max() + fine) if fine <= _BOUNDED_SLOPE * coarse else math.inf


def _sup(c: Complex) -> float:
    """max |series|: from a fine grid and a parabola through each local maximum."""
    if len(c) == 1:
        return abs(float(c[0].real))
    n = max(2 ** math.ceil(math.log2(_POINTS_PER_WAVE * len(c))), _FEWEST_POINTS)
    y = np.abs(np.fft.irfft(c, n, norm="forward") + c[0].real) / 2
    y = np.concatenate([y[-1:], y, y[:1]])
    i = np.flatnonzero((y[1:-1] > y[:-2]) & (y[1:-1] >= y[2:])) + 1
    rise, fall = y[i] - y[i - 1], y[i] - y[i + 1]
    slope = (rise - fall) / (rise + fall)
    return float(np.max(y[i] + slope * (rise - fall) / 8, initial=y.max()))
