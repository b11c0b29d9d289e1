"""The estimates of Jin, Zhu and Zuazua, with their constants worked out.

The paper is "The Vlasov-Fokker-Planck Equation with High Dimensional Parametric Forcing Term". It
bounds h = (f - F) / sqrt(M), where F is the equilibrium at the same z. The norms are
|h|_V^2 = |h|^2 + |h_x|^2 and |E|_W = sup |E| + sup |E_x|.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from vfpuq._common.arguments import Array, finite_array, positive, real_array, shown
from vfpuq._kinetic.field.field import Field, parts_of
from vfpuq._kinetic.start import maxwellian
from vfpuq._kinetic.vfp import VFP, settings_of
from vfpuq.theory._field_norms import Sizes, box, integral, measure

__all__ = [
    "Assumption",
    "Assumptions",
    "check",
    "cost_ratio",
    "derivative_bound",
    "mode_sizes",
    "predicted_rate",
    "summability",
]

# The largest lambda with -<Lh, h> >= lambda (|h|^2 + |h_v|^2 + |v h|^2) for h orthogonal to
# sqrt(M). As -L = -d^2/dv^2 + v^2/4 - 1/2, it asks that the oscillator
# -(1 - lambda) d^2/dv^2 + (1/4 - lambda) v^2 be at least 1/2 + lambda. Its first odd state
# decides: 3 sqrt((1 - lambda) (1/4 - lambda)) = 1/2 + lambda.
_COERCIVITY = (49 - 9 * math.sqrt(17)) / 64
_FEWEST_MODES = 8  # that show a rate of decay
_LARGEST_P = 0.9  # an estimate above this cannot be told from the border, p = 1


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


def mode_sizes(field: Field | VFP, *, horizon: float = 1e6) -> Array:
    """C_j = sup over t of |E_j(t)|_W, for each mode of a field or of a model's field.

    The norm is that of the continuous mode, from its Fourier series, to about six digits (four if
    it has a kink). Each mode is scaled by half the width of its input's support, as if that were
    [-1, 1]. A mode that jumps, or whose input is unbounded, has infinite size.

    A transient part is sampled at t = 0 and six times a decade over the twelve decades up to
    `horizon`, and the largest sample is refined. A pulse between two samples is missed.

    Parameters
    ----------
    field : Field or VFP
        The field, or a model that has it.
    horizon : float, optional
        The last time at which a transient is sampled.

    Returns
    -------
    ndarray
        C_j, shape (dim,).

    Examples
    --------
    >>> import numpy as np
    >>> from vfpuq import Field, theory
    >>> theory.mode_sizes(Field(0.0, [np.cos, lambda x: np.cos(2 * x)])).round(3).tolist()
    [2.0, 3.0]
    """
    field = field.field if isinstance(field, VFP) else field
    if not isinstance(field, Field):
        raise TypeError(f"field must be a Field or a VFP, got {shown(field)}; pass one of those")
    return measure(field, horizon).peaks[1:]


def summability(sizes: ArrayLike) -> float:
    """Estimate the exponent p above which sum C_j^p is finite.

    Sorted sizes that fall like j^(-1/p) give p, with 1/p rounded to two decimals. Geometric decay
    gives a p that tends to 0 as modes are added. The derivative in |.|_W costs a factor j, so
    `benchmark("b")` has p = 1, on the border, and `benchmark("c")` does not decay. The fit uses the
    smallest three quarters of the sizes, and is rough if they are few or uneven.

    Parameters
    ----------
    sizes : array_like
        The C_j of `mode_sizes`, at least 8 of them above zero.

    Returns
    -------
    float
        p, or infinity if the sizes do not decay.

    Examples
    --------
    >>> from vfpuq import theory
    >>> theory.summability([j**-2 for j in range(1, 21)])
    0.5
    """
    values = real_array("sizes", sizes)
    if values.ndim != 1 or not np.all(values >= 0):
        raise ValueError(
            f"sizes must be a list of numbers from 0 up, got {shown(sizes)}; pass mode_sizes(field)"
        )
    if np.isinf(values).any():
        return math.inf
    values = np.sort(values[values > 0])[::-1]
    if len(values) < _FEWEST_MODES:
        raise ValueError(
            f"sizes has {len(values)} nonzero entries, too few to show a decay; "
            f"pass at least {_FEWEST_MODES}"
        )
    j = np.arange(len(values) // 4, len(values)) + 1
    # The term in 1/j absorbs factors such as 1 + 1/j, which would put field b inside the border.
    basis = np.column_stack([-np.log(j), np.ones(len(j)), 1 / j])
    decay = round(float(np.linalg.lstsq(basis, np.log(values[j - 1]), rcond=None)[0][0]), 2)
    return 1 / decay if decay > 0 else math.inf


def predicted_rate(p: float) -> float:
    """The rate s = 1/p - 1/2: the best n terms have an error of order n^-s.

    Parameters
    ----------
    p : float
        The exponent from `summability`.

    Returns
    -------
    float
        s, or NaN if p > 1, where the theory predicts nothing.
    """
    value = real_array("p", p)
    if value.ndim or not value >= 0:
        raise ValueError(f"p must be one number from 0 up, got {shown(p)}; pass summability(sizes)")
    return math.nan if value > 1 else 1 / float(value) - 0.5 if value else math.inf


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
    return _assess(model, measure(_field_of(model), horizon))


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
    field = _field_of(model)
    orders, times = finite_array("nu", nu), finite_array("t", t)
    if orders.shape[-1:] != (field.dim,) or np.any((orders < 0) | (orders % 1 != 0)):
        raise ValueError(
            f"nu must hold {field.dim} whole numbers from 0 up, got {shown(nu)}; "
            "give the order of the derivative in each input"
        )
    if np.any(times < 0):
        raise ValueError(f"t must not be negative, got {shown(t)}; pass times from 0 up")
    sizes = measure(field, horizon)
    assumptions = _assess(model, sizes)
    if failed := [name for name in assumptions.failed if name not in ("summability", "inputs")]:
        reasons = "; ".join(f"{name}: {assumptions[name].text}" for name in failed)
        raise ValueError(
            f"model breaks assumptions of the bound ({reasons}); "
            "change it until theory.check(model) shows that they hold"
        )
    gap = _COERCIVITY * _poincare(field.length)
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
        + math.sqrt(8 * d_bar / _poincare(field.length))
    )
    powers = special.xlogy(orders, d / box(field)[1]).sum(axis=-1)
    with np.errstate(over="ignore", divide="ignore"):
        return np.exp(np.add.outer(special.gammaln(orders.sum(axis=-1) + 1) + powers, np.log(q)))


def cost_ratio(
    delta: float, s: float, *, cheap_solver: bool = False, raspi_solves: bool = False
) -> float:
    """The paper's cost of ASPI over that of RASPI.

    It is a power of `delta`, with no constant: N = delta^(-1/s) terms, M = delta^-2 unknowns and
    1/delta time steps give N^2 solves + N^3 M + N^4 for ASPI, and N^2 M^2 + N^4 M for RASPI.

    Parameters
    ----------
    delta : float
        The error to reach, at most 1.
    s : float
        The rate of convergence, at least 1/2.
    cheap_solver : bool, optional
        Whether a time step costs M^2, not M^3.
    raspi_solves : bool, optional
        Whether to count the N solves that RASPI makes, which the paper leaves out. The ratio is
        then never above N.

    Returns
    -------
    float
        The ratio; above 1, RASPI is cheaper.
    """
    delta, s = positive("delta", delta), positive("s", s)
    if delta > 1:
        raise ValueError(f"delta must be at most 1, got {delta:g}; pass the error to reach")
    if s < 0.5:
        raise ValueError(f"s must be at least 0.5, got {s:g}; the cost model covers no lower rate")
    n, m = 1 / s, 2  # from here on, every quantity is its exponent of 1 / delta
    solve = (2 if cheap_solver else 3) * m + 1
    aspi = max(2 * n + solve, 3 * n + m, 4 * n)
    raspi = max(2 * n + 2 * m, 4 * n + m, n + solve if raspi_solves else 0)
    with np.errstate(over="ignore"):
        return float(np.float64(delta) ** (raspi - aspi))


def _field_of(model: VFP) -> Field:
    if not isinstance(model, VFP):
        raise TypeError(f"model must be a VFP, got {shown(model)}; pass VFP(field, ...)")
    return model.field


def _poincare(length: float) -> float:
    """C_s in |h_x|^2 >= C_s |h|_V^2 for zero mean. The lowest wave is sharp; the proof caps it."""
    return min(1 / (1 + (length / (2 * math.pi)) ** 2), 0.5)


def _assess(model: VFP, sizes: Sizes) -> Assumptions:
    field, modes = model.field, sizes.peaks[1:]
    result = Assumptions()

    if np.isinf(modes).any():
        p, text = math.inf, "a mode jumps or has an unbounded input, so its size is infinite"
    elif np.count_nonzero(modes) < _FEWEST_MODES:
        p, text = math.nan, "too few modes to estimate p; a finite sum is summable"
    else:
        p = summability(modes)
        text = f"the mode sizes give p = {p:.3g}; it must be clearly below 1, at most {_LARGEST_P}"
    result["summability"] = Assumption(not p > _LARGEST_P, p, _LARGEST_P, text)

    total, limit = float(sizes.peaks.sum()), _COERCIVITY * _poincare(field.length) / 8
    text = f"C_E = {total:.4g}; it must be at most lambda C_s / 8 = {limit:.4g}"
    result["smallness"] = Assumption(total <= limit, total, limit, text)

    text = f"epsilon = {model.epsilon:g}; it must be at most 1"
    result["epsilon"] = Assumption(model.epsilon <= 1, model.epsilon, 1.0, text)

    initial = settings_of(model).initial
    norm, mass = _perturbation(model)
    text = f"equilibrium plus a fixed h(0) with |h(0)|_V = {norm:.4g}; it must be finite"
    if callable(initial) or (
        initial == "mean_equilibrium" and any(c.any() for c in list(parts_of(field).spectra())[1:])
    ):
        norm, text = math.nan, "each z must start from its own equilibrium: initial='equilibrium'"
    result["start"] = Assumption(math.isfinite(norm), norm, math.inf, text)

    text = f"the perturbation's mass is {round(mass, 12):.3g} of its L1 norm; it must be 0"
    result["mass"] = Assumption(mass <= 1e-9, mass, 1e-9, text)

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
    n, dv = max(8 * len(model.x), 512), 1 / 16
    x, v = (np.arange(n) + 0.5) * (length / n), np.arange(-30 + dv / 2, 30, dv)
    with np.errstate(all="ignore"):
        values = finite_array("perturbation(x, v)", function(x[:, None], v[None, :].copy()))
        f = np.broadcast_to(values, (n, len(v)))
        c = np.fft.fft(f / np.sqrt(maxwellian(v)), axis=0, norm="forward")
        squares = (1 + (2 * math.pi * np.fft.fftfreq(n, length / n)) ** 2) @ np.abs(c) ** 2
    decays = max(squares[0], squares[-1]) <= 1e-9 * squares.max()
    norm = math.sqrt(length * dv * squares.sum()) if decays else math.inf
    return norm, float(abs(f.sum()) / np.abs(f).sum()) if f.any() else 0.0
