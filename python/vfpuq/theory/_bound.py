"""The bound on the derivatives of the solution in z."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from vfpuq._common.arguments import Array, finite_array, shown
from vfpuq._kinetic.vfp import VFP
from vfpuq.theory._assumptions import COERCIVITY, assess, field_of, poincare
from vfpuq.theory._field_norms import box, integral, measure


def derivative_bound(model: VFP, nu: ArrayLike, t: ArrayLike, *, horizon: float = 1e6) -> Array:
    """Q(t) |nu|! d^nu, which bounds |d^nu h(t) / dz^nu|_V at every z.

        Q(t) = 2 (|h(0)|_V exp(-xi t) + sqrt(lambda D-bar / C_E)),
        xi = lambda C_s / 10,   d_j = sqrt(20 C_j / (lambda C_s)),   C_E = lambda C_s / 8

    Parameters
    ----------
    model : VFP
        The model whose solution is bounded.
    nu : array_like
        The order of the derivative in each input, or one such row per derivative.
    t : array_like
        Times from 0 up.
    horizon : float, optional
        The last time at which a transient is sampled, as in `mode_sizes`.

    Returns
    -------
    ndarray
        Shape (*nu.shape[:-1], *t.shape), for derivatives in the inputs' own units.

    Raises
    ------
    ValueError
        If an assumption in `check` fails, except "summability" and "inputs", which only the rate
        needs.

    Notes
    -----
    The paper's Q is smaller in two ways, and false in both. It has a second branch, exp(-xi t /
    eps^2) / eps, but as eps -> 0 the density relaxes by diffusion, at a rate that does not grow.
    And it lets the D-bar term decay like exp(-xi t), but h fades no faster than the transient field
    that drives it.
    """
    field = field_of(model)
    orders, times = finite_array("nu", nu), finite_array("t", t)
    if orders.shape[-1:] != (field.dim,) or np.any((orders < 0) | (orders % 1 != 0)):
        raise ValueError(
            f"nu must hold {field.dim} whole numbers from 0 up, got {shown(nu)}; "
            "give the order of the derivative in each input"
        )
    if np.any(times < 0):
        raise ValueError(f"t must not be negative, got {shown(t)}; pass times from 0 up")
    sizes = measure(field, horizon)
    assumptions = assess(model, sizes)
    if failed := [name for name in assumptions.failed if name not in ("summability", "inputs")]:
        reasons = "; ".join(f"{name}: {assumptions[name].text}" for name in failed)
        raise ValueError(
            f"model breaks assumptions of the bound ({reasons}); "
            "change it until theory.check(model) shows that they hold"
        )
    gap = COERCIVITY * poincare(field.length)
    d = np.sqrt(20 * sizes.peaks[1:] / gap)
    # With T = E - E(inf), Leibniz's rule gives |d^nu (T exp(-phi))|_V <= sqrt(D) d^nu nu!, because
    # |.|_W is submultiplicative, |.|_V <= sqrt(length) |.|_W, and smallness makes
    # |phi_j|_W <= (1 + length / 4) C_j <= d_j. So the paper's K_j can be d_j.
    weights = 1 + np.append(0, np.divide(1, d, out=np.zeros_like(d), where=d > 0))
    scale = math.sqrt(field.length) * math.exp((1 + field.length / 4) * sizes.peaks.sum())
    d_bar = integral(sizes.times, (scale * weights @ sizes.transients) ** 2)
    # h is linear in its start and in the transient forcing. The paper's energy estimate, with its
    # constants left unrounded, gives the first part the rate xi and only keeps the second bounded.
    q = 2 * (
        assumptions["start"].value * np.exp(-gap / 10 * times)
        + math.sqrt(8 * d_bar / poincare(field.length))
    )
    powers = special.xlogy(orders, d / box(field)[1]).sum(axis=-1)
    with np.errstate(over="ignore", divide="ignore"):
        return np.exp(np.add.outer(special.gammaln(orders.sum(axis=-1) + 1) + powers, np.log(q)))
