"""The assumptions of the paper's theorems, tested on a model."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from vfpuq._common.arguments import finite_array, shown
from vfpuq._kinetic.field.field import Field, parts_of
from vfpuq._kinetic.start import maxwellian
from vfpuq._kinetic.vfp import VFP, settings_of
from vfpuq.theory._field_norms import Sizes, integral, measure
from vfpuq.theory._rates import FEWEST_MODES, summability

# The largest lambda with -<Lh, h> >= lambda (|h|^2 + |h_v|^2 + |v h|^2) for h orthogonal to
# sqrt(M). As -L = -d^2/dv^2 + v^2/4 - 1/2, it asks that the oscillator
# -(1 - lambda) d^2/dv^2 + (1/4 - lambda) v^2 be at least 1/2 + lambda. Its first odd state
# decides: 3 sqrt((1 - lambda) (1/4 - lambda)) = 1/2 + lambda.
COERCIVITY = (49 - 9 * math.sqrt(17)) / 64
_LARGEST_P = 0.9  # an estimate above this cannot be told from the border, p = 1
_NO_MASS = 1e-9  # relative; above the error of the quadrature below for a smooth perturbation

# The perturbation is integrated on a grid of its own, much finer and wider than a model's.
_REFINEMENT, _FEWEST_POINTS = 8, 512  # in x: times the model's points, and at least so many
_DV, _V_MAX = 1 / 16, 30  # the Maxwellian, by which it is divided, underflows near v = 38
_DECAYED = 1e-9  # of the integrand's peak; with more at the ends, the norm counts as infinite


class Assumption(NamedTuple):
    """One assumption of the paper's theorems, tested on a model.

    Attributes
    ----------
    holds : bool
        Whether it holds.
    value : float
        The number that decides it.
    limit : float
        What `value` is compared with.
    text : str
        Both of those in words.
    """

    holds: bool
    value: float
    limit: float
    text: str


class Assumptions(dict[str, Assumption]):
    """The assumptions by name. It prints as a table."""

    @property
    def failed(self) -> list[str]:
        """The names of those that fail."""
        return [name for name, assumption in self.items() if not assumption.holds]

    def __str__(self) -> str:
        return "\n".join(
            f"{name:<13}{'holds' if item.holds else 'FAILS'}  {item.text}"
            for name, item in self.items()
        )


def check(model: VFP, *, horizon: float = 1e6) -> Assumptions:
    """Test the assumptions of the paper's theorems. They are sufficient, and far from necessary.

    name         value                                             holds if
    summability  p, or NaN with too few modes to tell              at most 0.9: clearly below 1
    smallness    C_E = sup |mean field|_W + sum C_j                at most lambda C_s / 8
    epsilon      epsilon                                           at most 1
    start        |h(0)|_V, or NaN if h(0) depends on z             finite
    mass         the perturbation's mass over its L1 norm          zero, to 1e-9
    transient    int (sum_j |E_j(t) - E_j(inf)|_W)^2 dt, j >= 0    finite, as D-bar then is
    inputs       how many inputs are not uniform                   zero

    Parameters
    ----------
    model : VFP
        The model to test.
    horizon : float, optional
        The last time at which a transient is sampled, as in `mode_sizes`.

    Returns
    -------
    Assumptions
        One `Assumption` for each name above.

    Examples
    --------
    >>> from vfpuq import benchmark, theory
    >>> theory.check(benchmark("a", dim=4, initial="equilibrium")).failed
    ['smallness']
    """
    return assess(model, measure(field_of(model), horizon))


def field_of(model: VFP) -> Field:
    if not isinstance(model, VFP):
        raise TypeError(f"model must be a VFP, got {shown(model)}; pass VFP(field, ...)")
    for extension in settings_of(model).extensions:
        raise ValueError(
            f"the paper's theory does not cover {extension}; pass a model without it, or measure "
            "the convergence with validate"
        )
    return model.field


def poincare(length: float) -> float:
    """C_s in |h_x|^2 >= C_s |h|_V^2 at zero mean: sharp, but the proof needs at most 1/2."""
    return min(1 / (1 + (length / (2 * math.pi)) ** 2), 0.5)


def assess(model: VFP, sizes: Sizes) -> Assumptions:
    field, modes = model.field, sizes.peaks[1:]
    result = Assumptions()

    if np.isinf(modes).any():
        p, text = math.inf, "a mode jumps or has an unbounded input, so its size is infinite"
    elif np.count_nonzero(modes) < FEWEST_MODES:
        p, text = math.nan, "too few modes to estimate p; a finite sum is summable"
    else:
        p = summability(modes)
        text = f"the mode sizes give p = {p:.3g}; it must be clearly below 1, at most {_LARGEST_P}"
    result["summability"] = Assumption(not p > _LARGEST_P, p, _LARGEST_P, text)

    total, limit = float(sizes.peaks.sum()), COERCIVITY * poincare(field.length) / 8
    text = f"C_E = {total:.4g}; it must be at most lambda C_s / 8 = {limit:.4g}"
    result["smallness"] = Assumption(total <= limit, total, limit, text)

    text = f"epsilon = {model.epsilon:g}; it must be at most 1"
    result["epsilon"] = Assumption(model.epsilon <= 1, model.epsilon, 1.0, text)

    initial = settings_of(model).initial
    norm, mass = _perturbation(model)
    text = f"equilibrium plus a fixed h(0) with |h(0)|_V = {norm:.4g}; it must be finite"
    if callable(initial) or (
        initial == "mean_equilibrium" and any(c.any() for c in list(parts_of(field).series())[1:])
    ):
        norm, text = math.nan, "each z must start from its own equilibrium: initial='equilibrium'"
    result["start"] = Assumption(math.isfinite(norm), norm, math.inf, text)

    text = f"the perturbation's mass is {round(mass, 12):.3g} of its L1 norm; it must be 0"
    result["mass"] = Assumption(mass <= _NO_MASS, mass, _NO_MASS, text)

    energy = integral(sizes.times, sizes.transients.sum(axis=0) ** 2)
    text = f"the squared size of the transient field integrates to {energy:.4g}; it must be finite"
    result["transient"] = Assumption(math.isfinite(energy), energy, math.inf, text)

    others = sum(m.distribution.base.name != "uniform" for m in parts_of(field).inputs.marginals)
    text = f"{field.dim - others} of {field.dim} inputs are uniform; all must be"
    result["inputs"] = Assumption(not others, others, 0, text)
    return result


def _perturbation(model: VFP) -> tuple[float, float]:
    """|perturbation / sqrt(M)|_V, and the perturbation's mass over its L1 norm."""
    function, length = settings_of(model).perturbation, model.field.length
    if function is None:
        return 0.0, 0.0
    n, dv = max(_REFINEMENT * len(model.x), _FEWEST_POINTS), _DV
    x, v = (np.arange(n) + 0.5) * (length / n), np.arange(-_V_MAX + dv / 2, _V_MAX, dv)
    with np.errstate(all="ignore"):
        values = finite_array("perturbation(x, v)", function(x[:, None], v[None, :].copy()))
        f = np.broadcast_to(values, (n, len(v)))
        c = np.fft.fft(f / np.sqrt(maxwellian(v)), axis=0, norm="forward")
        squares = (1 + (2 * math.pi * np.fft.fftfreq(n, length / n)) ** 2) @ np.abs(c) ** 2
    decays = max(squares[0], squares[-1]) <= _DECAYED * squares.max()
    norm = math.sqrt(length * dv * squares.sum()) if decays else math.inf
    return norm, float(abs(f.sum()) / np.abs(f).sum()) if f.any() else 0.0
