"""One input: its map to a standard coordinate u, its nodes, and its random values."""

from __future__ import annotations

import functools
import math
import weakref

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import frozen
from vfpuq._inputs import maps
from vfpuq._inputs.distribution import BaseDistribution, Distribution, quietly
from vfpuq._inputs.leja import HERMITE, LEGENDRE, Family, check_count
from vfpuq._inputs.maps import LOG_UNIFORM, PROBIT, Map, Standardisation
from vfpuq._inputs.stieltjes import Density, is_heavy

_ROUND_TRIP = 1e-7  # a node is reliable if u -> x -> u returns this close, as for the recurrence
_NEAR_BOUND = 1e-6  # relative; this close to a bound, too few digits of x are left to recover u
_BOUND_ULPS = 4  # keeps x off a bound even after the rounding of (x - origin) / unit
_AMPLE_DEGREE = 100  # a probit map that lasts this long is taken without tabulating asinh
_USABLE_DEGREE = 10  # one that lasts this long is still better than refusing the input


class Marginal:
    """One input. Without `map` and `family`, they are chosen to suit the distribution."""

    def __init__(
        self, distribution: Distribution, map: Map | None = None, family: Family | None = None
    ) -> None:
        self.distribution = distribution
        self.lower, self.upper = distribution.support
        self.restored = map is not None  # so its distribution alone may not give it again
        if map is None or family is None:
            map, family = self.standardisation.map_for(distribution), self.standardisation.family
        if not (math.isfinite(map.origin) and 0 < map.unit * map.width < math.inf):
            raise ValueError("its spread is zero or infinite in double precision")
        self.map, self.family = map, family
        self._points = frozen(np.empty(0))

    @functools.cached_property
    def standardisation(self) -> Standardisation:
        return standardisation(self.distribution.base)

    @functools.cached_property
    def max_degree(self) -> int:
        """The highest usable degree: the family's, or less if the map fails at its nodes."""
        if self.map.kind == "affine" or self.family is LEGENDRE:
            return self.family.max_degree
        u = self.nodes(self.family.max_degree + 1)
        x = self.from_standard(u)
        with np.errstate(all="ignore"):
            error = np.abs(self._forward(x) - u)
            # A node next to a bound is kept: rounding moves its u, but hardly its x or its output.
            gap = np.minimum(x - self.lower, self.upper - x)
            crowded = gap < _NEAR_BOUND * (np.abs(x) + self.map.unit)
        good = np.isfinite(error) & ((error < _ROUND_TRIP) | crowded)
        return int(np.logical_and.accumulate(good).sum()) - 1

    def nodes(self, n: int) -> Array:
        """The first `n` Leja nodes in u."""
        return self.family.nodes(n)

    def points(self, n: int) -> Array:
        """The first `n` Leja nodes in the user's units."""
        points = self._points
        if not 0 <= n <= len(points):
            if n != 1:
                check_count(n, self.max_degree)
            self._points = points = frozen(self.from_standard(self.nodes(n)))
        return points[:n]

    @property
    def first_nodes(self) -> Array:
        """The first two nodes, which show the input's scale. A constant has its value twice."""
        return self.points(min(self.max_degree + 1, 2))[[0, -1]]

    def recurrence(self, n: int) -> tuple[Array, Array]:
        """a and b in u p_k = b[k] p_{k+1} + a[k] p_k + b[k-1] p_{k-1}."""
        return self.family.recurrence(n)

    def to_standard(self, x: ArrayLike) -> Array:
        """u at `x`."""
        x = np.asarray(x, dtype=np.float64)
        return self._finite(x, self._forward(x))

    def from_standard(self, u: ArrayLike) -> Array:
        """x at `u`, inside the support."""
        u = np.asarray(u, dtype=np.float64)
        with np.errstate(all="ignore"):
            y = self.map.shift + self.map.width * u
            if self.map.kind == "probit":
                from scipy.special import ndtr

                y, tail, above = np.empty_like(y), np.asarray(ndtr(-np.abs(y))), y > 0
                y[above] = self.distribution.base.call("isf", tail[above])
                y[~above] = self.distribution.base.call("ppf", tail[~above])
            elif self.map.kind != "affine":
                y = np.exp(y) if self.map.kind == "log" else np.sinh(y)
            x = self.map.origin + self.map.unit * y
        if self.distribution.base.name in ("uniform", *LOG_UNIFORM):
            x = np.where(np.abs(u) < 1, x, np.where(u < 0, self.lower, self.upper))
        return self._inside(x)

    def same_scores(self, x: Array, other: Array) -> NDArray[np.bool_]:
        """Where two versions of SciPy's quantile function may have given x and other for one u."""
        if self.map.kind != "probit":
            return np.zeros(len(x), dtype=bool)
        with np.errstate(invalid="ignore"):
            return np.abs(self._forward(x) - self._forward(other)) < 2 * _ROUND_TRIP

    def slope(self, x: ArrayLike) -> Array:
        """du/dx at `x`."""
        x = np.asarray(x, dtype=np.float64)
        with np.errstate(all="ignore"):
            y = (x - self.map.origin) / self.map.unit
            if self.map.kind == "probit":  # pdf(y) / phi(g)
                g = self.map.shift + self.map.width * self.to_standard(x)
                dg = math.sqrt(2 * math.pi) * np.exp(
                    self.distribution.base.call("logpdf", y) + g * g / 2
                )
            elif self.map.kind == "affine":
                dg = np.ones_like(y)
            else:
                dg = 1 / (y if self.map.kind == "log" else np.hypot(1, y))
            return self._finite(x, dg / self.map.unit / self.map.width)

    def sample(self, rng: np.random.Generator, size: tuple[int, ...]) -> Array:
        """Random values at which the map is finite."""
        base = self.distribution.base
        if base.name == "uniform":
            y = rng.random(size)
        elif base.name == "norm":
            y = rng.standard_normal(size)
        elif base.defines("_ppf") or base.defines("_rvs") or self.standardisation.table is None:
            with quietly():
                y = base.generator.rvs(*base.arguments, size=size, random_state=rng)
        else:
            y = np.interp(rng.random(size), *self.standardisation.table)
        y = np.asarray(y, dtype=np.float64)
        y *= self.distribution.scale
        y += self.distribution.loc
        return self._inside(y)

    def quantile(self, levels: Array) -> Array:
        """The values below which these shares of the probability lie."""
        distribution, base = self.distribution, self.distribution.base
        if base.name == "uniform":
            y = levels
        elif base.defines("_ppf") or self.standardisation.table is None:
            y = base.call("ppf", levels)
        else:
            y = np.interp(levels, *self.standardisation.table)
        return self._inside(y * distribution.scale + distribution.loc)

    def depth(self, x: float) -> float:
        """How far out in a tail x lies, in standard deviations of a normal distribution.

        It is 0 if the support is bounded, where the ends are as much to be expected as any point.
        """
        from scipy import special

        if math.isfinite(self.upper - self.lower) or x in (self.lower, self.upper):
            return 0.0
        y = np.array((x - self.distribution.loc) / self.distribution.scale)
        tail = min(self.distribution.base.call(side, y) for side in ("cdf", "sf"))
        return -float(special.ndtri(np.clip(tail, 0, 0.5)))

    def _forward(self, x: Array) -> Array:
        with np.errstate(all="ignore"):
            y = (x - self.map.origin) / self.map.unit
            if self.map.kind == "probit":
                from scipy.special import ndtri

                tail = self.distribution.base.call("cdf", y)
                above = tail > 0.5
                tail[above] = self.distribution.base.call("sf", np.asarray(y)[above])
                y = np.where(above, -1, 1) * ndtri(tail)
            elif self.map.kind != "affine":
                y = np.log(y) if self.map.kind == "log" else np.arcsinh(y)
            return (y - self.map.shift) / self.map.width

    def _inside(self, x: Array) -> Array:
        """`x` clipped to the support, and kept off a bound that the map sends to infinity."""
        lower, upper = self.lower, self.upper
        if self.map.kind in ("log", "probit") and self.distribution.base.name not in LOG_UNIFORM:
            if lower > -math.inf:
                lower += _BOUND_ULPS * math.ulp(abs(lower) + abs(self.map.origin))
            if upper < math.inf:
                upper -= _BOUND_ULPS * math.ulp(abs(upper) + abs(self.map.origin))
        return np.clip(x, lower, upper)

    def _finite(self, x: Array, values: Array) -> Array:
        finite = np.isfinite(values)
        if not finite.all():
            raise ValueError(
                f"the point {x[~finite].flat[0]} is at the edge of {self.distribution} or too far "
                "in its tail, where the surrogate's coordinate is infinite; move it inside the "
                "support"
            )
        return values


_standardisations: weakref.WeakValueDictionary[BaseDistribution, Standardisation] = (
    weakref.WeakValueDictionary()
)


def standardisation(base: BaseDistribution) -> Standardisation:
    """The map and family of `base`, computed once for as long as an input uses them."""
    found = _standardisations.get(base)
    return found or _standardisations.setdefault(base, maps.closed_form(base) or _numerical(base))


def _numerical(base: BaseDistribution) -> Standardisation:
    density = maps.density_of(base)
    with np.errstate(all="ignore"):
        return _heavy(base, density) if is_heavy(density) else maps.affine(density)


def _heavy(base: BaseDistribution, density: Density) -> Standardisation:
    """For a heavy tail: the probit map, unless it fails early and asinh lasts longer."""
    degree = 0
    if base.source is None and base.defines("_ppf"):
        degree = Marginal(Distribution(base, 0.0, 1.0), PROBIT.map, HERMITE).max_degree
    if degree >= _AMPLE_DEGREE:
        return PROBIT
    try:
        asinh = maps.asinh(density)
    except ValueError:
        if degree < _USABLE_DEGREE:
            raise
        return PROBIT
    return PROBIT if asinh.family.max_degree < degree else asinh
