"""From the sizes of a field's modes to a rate of convergence, and from a rate to a cost."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, positive, real_array, shown
from vfpuq._kinetic.field.field import Field
from vfpuq._kinetic.vfp import VFP
from vfpuq.theory._field_norms import measure

FEWEST_MODES = 8  # the fit of the decay then has six sizes for its three unknowns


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
    if len(values) < FEWEST_MODES:
        raise ValueError(
            f"sizes has {len(values)} nonzero entries, too few to show a decay; "
            f"pass at least {FEWEST_MODES}"
        )
    j = np.arange(len(values) // 4, len(values)) + 1
    # Fit log C_j = -decay log j + a + b / j. Without the last term, a factor such as 1 + 1/j would
    # pass for faster decay.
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
