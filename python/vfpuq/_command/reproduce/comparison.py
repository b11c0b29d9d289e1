"""Validation of several fits of one model, in the few directions that their coefficients span.

With an orthonormal basis Q of that span, the error of any of the fits I splits exactly:
    |f - I|^2 = |Q'f - Q'I|^2 + |f - Q Q'f|^2.
So each solve is reduced once, to Q'f and the length of the rest, and the fits are compared with
that. Fits of one model share most of their terms, so Q has far fewer columns than f has values.
"""

from __future__ import annotations

import numpy as np
from scipy import linalg

from vfpuq._common.arguments import Array
from vfpuq._common.thread_limits import one_thread
from vfpuq._kinetic.vfp import VFP
from vfpuq._models.base import simulator_of
from vfpuq._models.protocol import Simulator
from vfpuq._polynomials.polynomial import Expansion, Polynomial, terms_of
from vfpuq._validation.report import Report
from vfpuq._validation.validate import validate_together

_NEGLIGIBLE = 1e-11  # of the largest coefficient: four digits below the least error measured here
_CHUNK_DOUBLES = 2**18  # of full outputs at once, so that they stay in the cache


def compare(model: VFP, fits: dict[str, Polynomial], samples: int) -> dict[str, Report]:
    """What `validate` reports for each fit."""
    coefficients = np.vstack([terms_of(fit).coefficients for fit in fits.values()])
    reduced = _Reduced(simulator_of(model), coefficients)
    shadows = [reduced.shadow(fit) for fit in fits.values()]
    reports = validate_together(shadows, reduced, samples, progress=False)
    return dict(zip(fits, reports, strict=True))


class _Reduced(Simulator):
    """Returns Q'f, followed by |f - Q Q'f|."""

    vectorized = True

    def __init__(self, full: Simulator, coefficients: Array) -> None:
        with one_thread():
            q, r, _ = linalg.qr(coefficients.T, mode="economic", pivoting=True)
        rank = np.count_nonzero(np.abs(r.diagonal()) > _NEGLIGIBLE * abs(r[0, 0]))
        super().__init__(full.inputs, (int(rank) + 1,), full.weight)
        self._full = full
        self._basis = np.ascontiguousarray(q[:, :rank])
        # The rest is a difference of squares. It keeps its digits if they are taken about a point
        # of the span that is close to every f, such as a fit's constant term.
        self._centre = coefficients[0]

    def shadow(self, fit: Polynomial) -> Polynomial:
        """The fit in the same coordinates. It has no rest."""
        terms = terms_of(fit)
        coefficients = np.pad(terms.coefficients @ self._basis, ((0, 0), (0, 1)))
        kind = Expansion if terms.orthonormal else _Interpolant
        return kind(terms.inputs, terms.indices, coefficients, np.zeros(coefficients.shape[1]))

    def solve(self, points: Array) -> Array:
        size = max(_CHUNK_DOUBLES // len(self._basis), 1)
        values = np.vstack([self._chunk(points[i : i + size]) for i in range(0, len(points), size)])
        values[:, :-1] += self._centre @ self._basis
        return values

    def threads(self) -> int:
        return self._full.threads()

    def _chunk(self, points: Array) -> Array:
        f = self._full.solve(points).reshape(len(points), -1)
        f -= self._centre
        inside = f @ self._basis
        rest = np.einsum("ij,ij->i", f, f) - np.einsum("ij,ij->i", inside, inside)
        return np.column_stack([inside, np.sqrt(np.maximum(rest, 0))])


class _Interpolant(Polynomial):
    """The terms of a surrogate, without the record of its fit."""

    _orthonormal = False
