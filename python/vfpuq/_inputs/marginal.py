"""One input x: a monotone map to a standard coordinate u, and the polynomials and nodes in u.

u = (g((x - origin) / unit) - shift) / width

kind     g              law of u             for
affine   identity       any                  bounded and light-tailed inputs
log      log            normal or uniform    log-normal and log-uniform inputs
probit   Phi^-1(cdf)    normal               heavy tails, where SciPy resolves them
asinh    asinh          tabulated            other heavy tails; it needs no cdf, so it can be saved
"""

from __future__ import annotations

import functools
import math
import weakref
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array
from vfpuq._common.arrays import frozen
from vfpuq._inputs.law import Law, Shape, quietly
from vfpuq._inputs.leja import HERMITE, LEGENDRE, Family, check_count, grid_family
from vfpuq._inputs.stieltjes import Density, discretise, is_heavy

_LOG_UNIFORM = ("loguniform", "reciprocal")


@dataclass(frozen=True)
class Map:
    """The constants of the map from x to u."""

    kind: str
    origin: float = 0.0
    unit: float = 1.0
    shift: float = 0.0
    width: float = 1.0


@dataclass(frozen=True, eq=False)
class Standard:
    """What all inputs of one shape share. A tabulated shape also has its (cdf, y) table."""

    map: Map
    family: Family
    table: tuple[Array, Array] | None = None


class Marginal:
    """One input. Without `map` and `family`, they are chosen to suit the law."""

    def __init__(self, law: Law, map: Map | None = None, family: Family | None = None) -> None:
        self.law = law
        self.lower, self.upper = law.support
        if map is None or family is None:
            map, family = self.standard.map, self.standard.family
            map = replace(map, origin=law.loc + law.scale * map.origin, unit=law.scale * map.unit)
        if not (math.isfinite(map.origin) and 0 < map.unit * map.width < math.inf):
            raise ValueError("its spread is zero or infinite in double precision")
        self.map, self.family = map, family
        self._points = frozen(np.empty(0))

    @functools.cached_property
    def standard(self) -> Standard:
        return standard(self.law.shape)

    @functools.cached_property
    def max_degree(self) -> int:
        """The family's, unless the map overflows or loses its accuracy sooner."""
        if self.map.kind == "affine" or self.family is LEGENDRE:
            return self.family.max_degree
        u = self.nodes(self.family.max_degree + 1)
        x = self.from_standard(u)
        with np.errstate(all="ignore"):
            error = np.abs(self._forward(x) - u)
            # Next to a bound, x cannot resolve u; the model's value is right all the same.
            gap = np.minimum(x - self.lower, self.upper - x)
            crowded = gap < 1e-6 * (np.abs(x) + self.map.unit)
        good = np.isfinite(error) & ((error < 1e-7) | crowded)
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
                y[above] = self.law.shape.call("isf", tail[above])
                y[~above] = self.law.shape.call("ppf", tail[~above])
            elif self.map.kind != "affine":
                y = np.exp(y) if self.map.kind == "log" else np.sinh(y)
            x = self.map.origin + self.map.unit * y
        if self.law.shape.name in ("uniform", *_LOG_UNIFORM):
            x = np.where(np.abs(u) < 1, x, np.where(u < 0, self.lower, self.upper))
        return self._inside(x)

    def slope(self, x: ArrayLike) -> Array:
        """du/dx at `x`."""
        x = np.asarray(x, dtype=np.float64)
        with np.errstate(all="ignore"):
            y = (x - self.map.origin) / self.map.unit
            if self.map.kind == "probit":  # pdf(y) / phi(g)
                g = self.map.shift + self.map.width * self.to_standard(x)
                dg = math.sqrt(2 * math.pi) * np.exp(self.law.shape.call("logpdf", y) + g * g / 2)
            elif self.map.kind == "affine":
                dg = np.ones_like(y)
            else:
                dg = 1 / (y if self.map.kind == "log" else np.hypot(1, y))
            return self._finite(x, dg / self.map.unit / self.map.width)

    def sample(self, rng: np.random.Generator, size: tuple[int, ...]) -> Array:
        """Random values at which the map is finite."""
        shape = self.law.shape
        if shape.name == "uniform":
            y = rng.random(size)
        elif shape.name == "norm":
            y = rng.standard_normal(size)
        elif shape.defines("_ppf") or shape.defines("_rvs") or self.standard.table is None:
            with quietly():
                y = shape.generator.rvs(*shape.arguments, size=size, random_state=rng)
        else:
            y = np.interp(rng.random(size), *self.standard.table)
        y = np.asarray(y, dtype=np.float64)
        y *= self.law.scale
        y += self.law.loc
        return self._inside(y)

    def _forward(self, x: Array) -> Array:
        with np.errstate(all="ignore"):
            y = (x - self.map.origin) / self.map.unit
            if self.map.kind == "probit":
                from scipy.special import ndtri

                tail = self.law.shape.call("cdf", y)
                above = tail > 0.5
                tail[above] = self.law.shape.call("sf", np.asarray(y)[above])
                y = np.where(above, -1, 1) * ndtri(tail)
            elif self.map.kind != "affine":
                y = np.log(y) if self.map.kind == "log" else np.arcsinh(y)
            return (y - self.map.shift) / self.map.width

    def _inside(self, x: Array) -> Array:
        """`x` clipped to the support, and kept off a bound that the map sends to infinity."""
        lower, upper = self.lower, self.upper
        if self.map.kind in ("log", "probit") and self.law.shape.name not in _LOG_UNIFORM:
            lower += 4 * math.ulp(abs(lower) + abs(self.map.origin)) if lower > -math.inf else 0
            upper -= 4 * math.ulp(abs(upper) + abs(self.map.origin)) if upper < math.inf else 0
        return np.clip(x, lower, upper)

    def _finite(self, x: Array, values: Array) -> Array:
        finite = np.isfinite(values)
        if not finite.all():
            raise ValueError(
                f"the point {x[~finite].flat[0]} is at the edge of {self.law} or too far in its "
                "tail, where the surrogate's coordinate is infinite; move it inside the support"
            )
        return values


_standards: weakref.WeakValueDictionary[Shape, Standard] = weakref.WeakValueDictionary()


def standard(shape: Shape) -> Standard:
    """The map and family of `shape`, computed once for as long as an input uses them."""
    found = _standards.get(shape)
    return found or _standards.setdefault(shape, _closed_form(shape) or _numerical(shape))


def _closed_form(shape: Shape) -> Standard | None:
    if shape.name == "uniform":
        return Standard(Map("affine", 0.5, 0.5), LEGENDRE)
    if shape.name == "norm":
        return Standard(Map("affine"), HERMITE)
    if shape.name in ("lognorm", "gibrat"):
        return Standard(Map("log", width=(*shape.parameters, 1.0)[0]), HERMITE)
    if shape.name in _LOG_UNIFORM:
        low, high = map(math.log, shape.parameters)
        return Standard(Map("log", shift=(low + high) / 2, width=(high - low) / 2), LEGENDRE)
    return None


def _numerical(shape: Shape) -> Standard:
    if shape.name in ("kstwo", "levy_stable", "studentized_range"):
        raise ValueError("SciPy would take minutes to tabulate its density")
    if math.inf in map(abs, shape.support) and not (
        shape.defines("_pdf") or shape.defines("_logpdf")
    ):
        raise ValueError("it has no _pdf, and differences of its cdf cannot resolve its tails")
    first, median, third = shape.call("ppf", np.array([0.25, 0.5, 0.75])).tolist()
    spread = third - first
    if not 0 < spread < math.inf:
        raise ValueError(f"its quartiles are {first} and {third}")
    logpdf, cdf = (functools.partial(shape.call, method) for method in ("logpdf", "cdf"))
    breaks = np.unique(shape.table[0]) if shape.table else np.empty(0)
    lower, upper = breaks[[0, -1]] if shape.table else shape.support
    density = Density(logpdf, cdf, shape.defines("_cdf"), lower, upper, median, spread, breaks)
    with np.errstate(all="ignore"):
        if is_heavy(density):
            return _heavy(shape, density)
        found = discretise(density)
    affine = Map("affine", found.mean, found.std)
    return Standard(affine, grid_family(found.weight), (found.cdf, found.points))


def _heavy(shape: Shape, density: Density) -> Standard:
    """The probit map, unless it gives out early and the asinh map lasts longer."""
    probit, degree = Standard(Map("probit"), HERMITE), 0
    if shape.source is None and shape.defines("_ppf"):
        degree = Marginal(Law(shape, 0.0, 1.0), probit.map, HERMITE).max_degree
    if degree >= 100:
        return probit

    def y(v: Array) -> Array:
        return density.median + density.spread * np.sinh(v)

    def logpdf(v: Array) -> Array:
        level = density.logpdf(y(v)) + np.log(density.spread * np.cosh(v))
        return np.where(np.abs(y(v)) < 1e150, level, -np.inf)  # formulas tend to square y

    ends = (np.array([density.lower, density.upper]) - density.median) / density.spread
    lower, upper = np.arcsinh(ends).tolist()
    mapped = Density(logpdf, lambda v: density.cdf(y(v)), density.exact_cdf, lower, upper, 0.0, 1.0)
    try:
        found = discretise(mapped)
    except ValueError:
        if degree < 10:
            raise
        return probit
    if len(found.weight.a) <= degree:
        return probit
    asinh = Map("asinh", density.median, density.spread, found.mean, found.std)
    return Standard(asinh, grid_family(found.weight), (found.cdf, y(found.points)))
