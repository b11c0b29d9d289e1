"""From a density to its orthonormal polynomials, by the discretised Stieltjes procedure.

The density becomes a sum of point masses m_i at u_i, by adaptive Gauss panels. With
q_k = sqrt(m) p_k(u), the recurrence is Lanczos's: b_k q_{k+1} = (u - a_k) q_k - b_{k-1} q_{k-1}.
A degree is reliable if a coarser rule with shorter tails gives the same coefficients.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._inputs.leja import Weight

MAX_DEGREE = 200  # the panels below hold enough points for polynomials up to here
_COARSE, _FINE = 24, 32  # Gauss points per panel, for the checking rule and the one that is kept
_FLOOR = -1200.0  # the least log-density kept; its square root must not underflow
_PEAK = math.log(10.0)  # caps the log-density of u, so that a singularity cannot draw every node

# Judging a tail.
_FAR_DROP = 15  # of the log-density; before that, we may still be in the body of the distribution
_EXPONENTIAL_GROWTH = 1.9  # 2 for an exponential tail, less a margin for factors such as t^a
_NO_MASS = 1e-9  # a tail probability this small cannot be told from the error of a cdf

# Judging the result.
_MASS_TOLERANCE = 1e-6  # a larger defect means a missed peak or a wrong density, not rounding
_AGREEMENT = 1e-7  # relative, between the two rules' coefficients at a reliable degree
_FEWEST_COEFFICIENTS = 3  # degrees 0 to 2; with fewer, an input could not even curve
_CUT_TAIL = -20  # an infinite tail whose log-density ends below this was cut short by us
_UNDERFLOW = -650  # near log(1e-308), where a density may vanish before a finite end
_SHORTER_TAIL = 0.98  # the checking rule keeps this share of such a tail's depth in log-density

# Laying out the panels.
_PANELS_PER_SIDE = 96  # of the median, at first: about one for each zero of the highest degree
_PANELS_IN_BINS = 400  # shared among a histogram's bins, since one bin may hold many zeros
_MAX_SPLITS = 2000  # bounds the work on a noisy density
_RIM = 1e-12  # a panel is tested this close to its ends, since a jump may lie exactly on them
_PANEL_ERROR = 1e-11  # relative; well below _AGREEMENT even when summed over all panels
_ROUNDING_MARGIN = 100  # extrapolating to the rim magnifies the rounding of the values
_NARROWEST = 1e-12, 1e-20  # shares of |v| and of the spread; rounding merges closer Gauss points
_DOUBTFUL_MASS = 1e-14  # an error above rounding, for which the cdf gives the panel's mass instead
_SINGULAR_WIDTH = 1e-4  # share of the spread; only so narrow a panel may have its mass replaced


@dataclass(frozen=True)
class Density:
    """A density of v. `spread` is about its interquartile range; `breaks` are known jumps."""

    logpdf: Callable[[Array], Array]
    cdf: Callable[[Array], Array]
    exact_cdf: bool  # false if `cdf` is itself a numerical integral
    lower: float
    upper: float
    median: float
    spread: float
    breaks: Array = field(default_factory=lambda: np.empty(0))

    def log(self, v: Array) -> Array:
        """The log-density, with -inf where it is negligible, infinite or undefined."""
        value = self.logpdf(v.ravel()).reshape(v.shape)
        return np.where(np.isfinite(value) & (value > _FLOOR), value, -np.inf)

    def ray(self, sign: int) -> Array:
        """Points on one side of the median, whose distance from it doubles every fourth step."""
        return self.median + sign * self.spread * 2 ** np.arange(-2, 50, 0.25)


@dataclass(frozen=True, eq=False)
class Discretisation:
    """The weight of u = (v - mean) / std, and the distribution function of v at `points`."""

    weight: Weight
    mean: float
    std: float
    points: Array
    cdf: Array


def is_heavy(density: Density) -> bool:
    """Whether a tail falls more slowly than an exponential."""
    for sign, end in ((-1, density.lower), (1, density.upper)):
        if math.isinf(end):
            level = density.logpdf(density.ray(sign))
            # One level per doubling of the distance, from the farthest finite one inwards.
            level = level[np.logical_and.accumulate(np.isfinite(level))][::-4]
            # For exp(-t^k), each doubling of t loses 2^k times as much as the one before.
            far = len(level) > 2 and level[0] < level[-1] - _FAR_DROP
            if far and level[1] - level[0] < _EXPONENTIAL_GROWTH * (level[2] - level[1]):
                return True
    return False


def discretise(density: Density) -> Discretisation:
    """Tabulate `density`, or raise ValueError if it cannot be integrated."""
    edges, suspect = _panels(density)
    exact = np.full(len(suspect), np.nan)
    if density.exact_cdf and suspect.any():
        exact[suspect] = density.cdf(edges[1:][suspect]) - density.cdf(edges[:-1][suspect])
    v, level, root = _rule(density, edges, exact, _FINE)
    total = _dot(root, root)
    if not abs(total - 1) < _MASS_TOLERANCE:
        raise ValueError(f"its density integrates to {total:.7g}, not 1")
    mass = root * root / total
    mean = density.median + _dot(mass, v - density.median)
    std = density.spread * math.sqrt(_dot(mass, ((v - mean) / density.spread) ** 2))
    u = (v - mean) / std
    a, b = _stieltjes(u, root)

    # Repeat with the coarser rule and shorter tails, and keep the degrees that agree.
    coarse, coarse_level, root = _rule(density, edges, exact, _COARSE)
    for side, end in ((coarse < mean, density.lower), (coarse > mean, density.upper)):
        floor = coarse_level[side].min(initial=0.0)
        if floor < (_CUT_TAIL if math.isinf(end) else _UNDERFLOW):
            root[side & (coarse_level < _SHORTER_TAIL * floor)] = 0
    other_a, other_b = _stieltjes((coarse - mean) / std, root)
    agree = np.abs(a - other_a) + np.abs(b - other_b) < _AGREEMENT * b
    n = int(np.logical_and.accumulate(agree).sum())
    if n < _FEWEST_COEFFICIENTS:
        raise ValueError("its density is too noisy or its tails too long to integrate accurately")
    a[0], b[0] = 0.0, 1.0
    weight = Weight(u, np.minimum(level + math.log(std), _PEAK), a[:n], b[:n])
    return Discretisation(weight, mean, std, v, np.cumsum(mass) - mass / 2)


@functools.cache
def _gauss(order: int) -> tuple[Array, Array]:
    """The Gauss rule on [0, 1]."""
    t, w = np.polynomial.legendre.leggauss(order)
    return (t + 1) / 2, w / 2


def _reach(density: Density, sign: int, end: float) -> float:
    """Where the support ends on one side, or the density has become negligible."""
    if len(density.breaks):
        return end
    ray = density.ray(sign)
    ray = ray[sign * ray < sign * end]
    alive = np.isfinite(density.log(ray))
    for i in np.flatnonzero(~alive & np.append(True, alive[:-1])):
        # The density vanishes here. If it returns further out, the cdf tells whether that is
        # another mode or only rounding noise.
        if not alive[i:].any() or abs(density.cdf(ray[i : i + 1])[0] - (sign > 0)) < _NO_MASS:
            return float(ray[i])
    return end if math.isfinite(end) else float(ray[-1])


def _panels(density: Density) -> tuple[Array, np.typing.NDArray[np.bool_]]:
    """Edges of panels on which the density is a polynomial, and the panels where that failed."""
    # Start with small panels where the polynomials' zeros crowd: at the ends, the median and the
    # edges of bins.
    ends = [_reach(density, -1, density.lower), _reach(density, 1, density.upper)]
    halves = _chebyshev(np.array([ends[0], density.median, ends[1]]), _PANELS_PER_SIDE)
    bins = _chebyshev(density.breaks, 1 + _PANELS_IN_BINS // (len(density.breaks) + 1))
    edges = np.unique(np.concatenate([halves, bins]))

    # Halve each panel until the polynomial through its Gauss points predicts its two ends.
    t, _ = _gauss(_COARSE)
    rim = np.array([_RIM, 1 - _RIM])
    vander = np.polynomial.legendre.legvander
    to_rim = np.linalg.solve(vander(2 * t - 1, len(t) - 1).T, vander(2 * rim - 1, len(t) - 1).T)
    left, right, scale = edges[:-1], edges[1:], None
    starts, suspects, budget = [], [], _MAX_SPLITS
    while len(left):
        width, size = right - left, np.maximum(np.abs(left), np.abs(right))
        v = left[:, None] + width[:, None] * np.concatenate([t, rim])
        v = np.clip(v, np.nextafter(left, right)[:, None], np.nextafter(right, left)[:, None])
        root = np.exp(density.log(v) / 2)
        if scale is None:
            # High degrees magnify the tails, so an error counts relative to the mass of the first
            # panel that held it, not of the whole. The 1e-150 keeps an empty panel from 0 / 0.
            scale = np.sqrt(width) * root[:, :-2].max(axis=1) + 1e-150 * np.sqrt(width)
        f = (root / scale[:, None]) ** 2
        error = width * np.abs(f[:, :-2] @ to_rim - f[:, -2:]).max(axis=1)
        noise = 2e-16 * size * np.ptp(f, axis=1)  # from rounding v
        rough = error > _PANEL_ERROR + _ROUNDING_MARGIN * noise
        split = rough & (width > _NARROWEST[0] * size + _NARROWEST[1] * density.spread)
        budget -= int(split.sum())
        split &= budget >= 0
        doubt = (noise + np.where(rough, error, 0)) * scale**2
        starts.append(left[~split])
        suspects.append(
            ((doubt > _DOUBTFUL_MASS) & (width < _SINGULAR_WIDTH * density.spread))[~split]
        )
        middle = (left + right)[split] / 2
        left, right = np.append(left[split], middle), np.append(middle, right[split])
        scale = np.tile(scale[split], 2)
    start = np.concatenate(starts)
    order = np.argsort(start)
    return np.append(start[order], edges[-1]), np.concatenate(suspects)[order]


def _chebyshev(breaks: Array, count: int) -> Array:
    """`breaks`, with each interval cut into `count` parts that shrink towards its ends."""
    t = (1 - np.cos(np.pi * np.arange(count) / count)) / 2
    return np.append(breaks[:-1, None] + np.diff(breaks)[:, None] * t, breaks[-1:])


def _rule(density: Density, edges: Array, exact: Array, order: int) -> tuple[Array, Array, Array]:
    """Points, log-density and square roots of masses; a panel's mass is `exact` unless NaN."""
    t, w = _gauss(order)
    width = np.diff(edges)[:, None]
    v = edges[:-1, None] + width * t
    level = density.log(v)
    root = np.exp(level / 2) * np.sqrt(width * w)
    factor = np.sqrt(exact / (root * root).sum(axis=1))
    root *= np.where(np.isfinite(factor), factor, 1.0)[:, None]
    alive = root > 0
    return v[alive], level[alive], root[alive]


def _stieltjes(u: Array, root: Array) -> tuple[Array, Array]:
    """The recurrence of the masses `root`^2 at `u`."""
    a, b = np.zeros(MAX_DEGREE + 1), np.zeros(MAX_DEGREE + 1)
    previous, q = np.zeros_like(u), root / math.sqrt(_dot(root, root))
    for k in range(len(a)):
        r = u * q - b[k - 1] * previous
        a[k] = _dot(r, q)
        r -= a[k] * q
        b[k] = math.sqrt(_dot(r, r))
        previous, q = q, r / b[k]
    return a, b


def _dot(x: Array, y: Array) -> float:
    """A dot product that avoids BLAS, whose rounding depends on its number of threads."""
    return float(np.einsum("i,i", x, y))
