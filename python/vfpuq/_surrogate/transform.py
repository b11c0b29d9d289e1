"""A linear function of a surrogate's output, and the test that it is linear.

A polynomial is linear in its coefficients, so mapping each of them gives the new surrogate.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, real_array, shown
from vfpuq._common.arrays import Stream
from vfpuq._polynomials.polynomial import Terms

_SIGN_PATTERNS = 4  # random ones, besides all plus, which a difference of outputs would cancel
_PROBES = 8  # random combinations of the coefficients on which linearity is tested
_PROBE_SIZE = 16  # times the coefficients, to cross kinks such as that of abs
_SMALL_STEP = 1e-6  # relative; its square, the share of a curvature, is near rounding
_ROUNDING_MARGIN = 1e3  # a few probes can show far less than the worst rounding


def transformed(
    terms: Terms, shape: tuple[int, ...], linear: Callable[[Array], Any]
) -> tuple[Array, Array]:
    """The coefficients and the noise of linear(f), where f has these terms and output shape."""
    if not callable(linear):
        raise TypeError(f"linear must be callable, got {shown(linear)}; pass linear(f)")

    def apply(rows: Array) -> Array:
        copies = (row.reshape(shape).copy() for row in rows)
        with np.errstate(all="ignore"):
            results = [np.array(linear(copy)) for copy in copies]
        return real_array("the result of linear", results)

    # The noise of the result is the most that it moves when the old noise takes various signs.
    rng = Stream.PROBE.rng()
    signs = np.vstack(
        [np.ones_like(terms.noise), rng.choice([-1, 1], (_SIGN_PATTERNS, terms.noise.size))]
    )
    with np.errstate(all="ignore"):
        offset = apply(np.zeros((1, terms.noise.size)))[0]
        coefficients = apply(terms.coefficients)
        coefficients[1:] -= offset  # only the constant term keeps it
        noise = np.abs(apply(signs * terms.noise) - offset).max(axis=0)
        noise += np.finfo(float).eps * math.sqrt(len(terms.indices)) * np.abs(offset)
        flat = coefficients.reshape(len(terms.indices), -1)
        # Test without the constant term too, since a large one would hide the others.
        agrees = flat.size and all(
            _superposes(apply, terms.coefficients, flat, offset.ravel(), first) for first in (0, 1)
        )
    if not agrees:
        raise ValueError(
            f"linear must be a linear function of the output, but {shown(linear)} is not; "
            "fit a Model of that quantity itself, or apply it to samples of the surrogate"
        )
    return coefficients, np.asarray(noise)


def _superposes(
    apply: Callable[[Array], Array], rows: Array, images: Array, offset: Array, first: int
) -> bool:
    """Whether `apply` maps random combinations of rows[first:] to the same ones of `images`."""
    rng = Stream.PROBE.rng(number=2)
    weights = _PROBE_SIZE * rng.standard_normal((_PROBES, len(rows)))
    weights[:, :first] = 0
    probes = weights @ rows
    step = _SMALL_STEP * probes * rng.standard_normal(probes.shape)
    here, up, down = (apply(probes + k * step).reshape(len(probes), -1) for k in (0, 1, -4))
    gap = np.abs(weights @ images + (1 - weights[:, :1]) * offset - here)
    # 0.8 * 1 + 0.2 * -4 = 0, so the slope cancels and leaves the rounding of each output. The steps
    # are unequal because the roundings of equal and opposite ones would cancel too.
    rounding = np.abs(0.8 * (up - here) + 0.2 * (down - here)).max(axis=0)
    rounding = rounding + np.finfo(float).eps * np.abs(weights) @ (np.abs(images) + np.abs(offset))
    return bool(np.isfinite(gap).all() and np.all(gap <= _ROUNDING_MARGIN * rounding))
