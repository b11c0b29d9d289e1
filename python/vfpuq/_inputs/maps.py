"""The monotone maps from an input x to its standard coordinate u, with the family of nodes in u.

u = (g((x - origin) / unit) - shift) / width

kind     g              distribution of u    for
affine   identity       any                  bounded and light-tailed inputs
log      log            normal or uniform    log-normal and log-uniform inputs
probit   Phi^-1(cdf)    normal               heavy tails, where SciPy resolves them
asinh    asinh          tabulated            other heavy tails; it needs no cdf, so it can be saved
"""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from vfpuq._common.arguments import Array
from vfpuq._inputs.distribution import BaseDistribution, Distribution
from vfpuq._inputs.leja import HERMITE, LEGENDRE, ONE_NODE, Family, grid_family
from vfpuq._inputs.stieltjes import Density, discretise

LOG_UNIFORM = ("loguniform", "reciprocal")
NUMERICAL_KINDS = ("probit", "asinh", "affine")  # for a distribution without a closed form
_SQUARABLE = 1e150  # SciPy's formulas often square y, which overflows beyond this


@dataclass(frozen=True)
class Map:
    """The constants of the map from x to u."""

    kind: str
    origin: float = 0.0
    unit: float = 1.0
    shift: float = 0.0
    width: float = 1.0


@dataclass(frozen=True, eq=False)
class Standardisation:
    """What inputs with one base distribution share. `table` is (cdf, y), if it is tabulated."""

    map: Map
    family: Family
    table: tuple[Array, Array] | None = None

    def map_for(self, distribution: Distribution) -> Map:
        """The map in the units of an input with this base distribution."""
        origin = distribution.loc + distribution.scale * self.map.origin
        return replace(self.map, origin=origin, unit=distribution.scale * self.map.unit)


PROBIT = Standardisation(Map("probit"), HERMITE)


def closed_form(base: BaseDistribution) -> Standardisation | None:
    if base.name == "constant":
        return Standardisation(Map("affine"), ONE_NODE)
    if base.name == "uniform":
        return Standardisation(Map("affine", 0.5, 0.5), LEGENDRE)
    if base.name == "norm":
        return Standardisation(Map("affine"), HERMITE)
    if base.name in ("lognorm", "gibrat"):
        return Standardisation(Map("log", width=(*base.parameters, 1.0)[0]), HERMITE)
    if base.name in LOG_UNIFORM:
        low, high = map(math.log, base.parameters)
        return Standardisation(Map("log", shift=(low + high) / 2, width=(high - low) / 2), LEGENDRE)
    return None


def of_kind(base: BaseDistribution, kind: str) -> Standardisation:
    """The map of this kind, which another version of SciPy may have led to."""
    if kind not in NUMERICAL_KINDS or (kind != "affine" and math.inf not in map(abs, base.support)):
        raise ValueError(f"the {kind} map does not suit it")
    if kind == "probit":
        if base.source is not None or not base.defines("_ppf"):
            raise ValueError("the probit map needs SciPy's own quantile function")
        return PROBIT
    with np.errstate(all="ignore"):
        return (affine if kind == "affine" else asinh)(density_of(base))


def density_of(base: BaseDistribution) -> Density:
    if base.name in ("kstwo", "levy_stable", "studentized_range"):
        raise ValueError("SciPy would take minutes to tabulate its density")
    if math.inf in map(abs, base.support) and not (base.defines("_pdf") or base.defines("_logpdf")):
        raise ValueError("it has no _pdf, and differences of its cdf cannot resolve its tails")
    first, median, third = base.call("ppf", np.array([0.25, 0.5, 0.75])).tolist()
    spread = third - first
    if not 0 < spread < math.inf:
        raise ValueError(f"its quartiles are {first} and {third}")
    logpdf, cdf = (functools.partial(base.call, method) for method in ("logpdf", "cdf"))
    breaks = np.unique(base.table[0]) if base.table else np.empty(0)
    lower, upper = breaks[[0, -1]] if base.table else base.support
    return Density(logpdf, cdf, base.defines("_cdf"), lower, upper, median, spread, breaks)


def affine(density: Density) -> Standardisation:
    found = discretise(density)
    map_ = Map("affine", found.mean, found.std)
    return Standardisation(map_, grid_family(found.weight), (found.cdf, found.points))


def asinh(density: Density) -> Standardisation:
    def y(v: Array) -> Array:
        return density.median + density.spread * np.sinh(v)

    def logpdf(v: Array) -> Array:
        level = density.logpdf(y(v)) + np.log(density.spread * np.cosh(v))
        return np.where(np.abs(y(v)) < _SQUARABLE, level, -np.inf)

    ends = (np.array([density.lower, density.upper]) - density.median) / density.spread
    lower, upper = np.arcsinh(ends).tolist()
    mapped = Density(logpdf, lambda v: density.cdf(y(v)), density.exact_cdf, lower, upper, 0.0, 1.0)
    found = discretise(mapped)
    map_ = Map("asinh", density.median, density.spread, found.mean, found.std)
    return Standardisation(map_, grid_family(found.weight), (found.cdf, y(found.points)))
