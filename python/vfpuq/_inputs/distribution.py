"""A distribution as plain data: x = loc + scale * y, where y has a `BaseDistribution`.

scipy.stats is slow to import, so it is imported on first use.
"""

from __future__ import annotations

import contextlib
import functools
import math
import numbers
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, finite_array, real_array, shown
from vfpuq._common.errors import ignoring
from vfpuq._inputs import random_variable
from vfpuq._inputs.histogram import bins_of, same_histogram
from vfpuq._inputs.random_variable import RandomVariable

# A user's own class is saved as its quantiles at Phi(SCORES), for the normal cdf Phi. They leave
# out a mass of 1e-9 on each side. The file format fixes them.
SCORES = np.linspace(-6, 6, 1025)
_EXAMPLE = "such as scipy.stats.uniform(loc=0, scale=1) or scipy.stats.norm(0, 1)"


@contextlib.contextmanager
def quietly() -> Iterator[None]:
    """SciPy warns far out in the tails; callers check the results instead."""
    with np.errstate(all="ignore"), ignoring():
        yield


def named_generator(name: object) -> Any:
    """The continuous distribution `scipy.stats.<name>`, or None."""
    from scipy import stats

    found = vars(stats).get(name) if isinstance(name, str) else None
    return found if isinstance(found, stats.rv_continuous) else None


@dataclass(frozen=True)
class BaseDistribution:
    """A distribution at loc 0 and scale 1. Equal ones share their nodes and polynomials.

    name         parameters     table                   stands for
    SciPy's      SciPy's        none                    scipy.stats.<name>
    "histogram"  none           bin edges, densities    an rv_histogram
    "constant"   none           none                    the number 0
    "custom"     SciPy's        none                    a user's class or a `RandomVariable`
    "quantiles"  the support    quantiles at SCORES     a custom one, read from a file
    """

    name: str
    parameters: tuple[float, ...] = ()
    table: tuple[tuple[float, ...], ...] = ()
    source: Any = field(default=None, compare=False)  # of a custom one
    identity: object = None  # tells one user's class from another

    def __reduce__(self) -> tuple[Any, ...]:
        if self.source is not None:
            return _custom, (self.source, self.parameters)
        return BaseDistribution, (self.name, self.parameters, self.table)

    @functools.cached_property
    def generator(self) -> Any:
        """The unfrozen SciPy distribution."""
        from scipy import special, stats

        if self.name == "histogram":
            edges, heights = map(np.array, self.table)
            return stats.rv_histogram((heights, edges), density=True)
        if self.name == "quantiles":
            edges, first = np.unique(self.table[0], return_index=True)
            masses = np.diff(np.append(special.ndtr(SCORES)[first[:-1]], 1.0))
            return stats.rv_histogram((masses, edges), density=False)
        return named_generator(self.name) if self.source is None else self.source

    @property
    def arguments(self) -> tuple[float, ...]:
        """What the methods of `generator` take after the point."""
        return () if self.table else self.parameters

    @functools.cached_property
    def support(self) -> tuple[float, float]:
        """The ends of the support; NaN if the parameters are invalid."""
        if self.name == "uniform":
            return 0.0, 1.0
        if self.name == "constant":
            return 0.0, 0.0
        if self.table:
            ends = self.parameters or self.table[0]
            return ends[0], ends[-1]
        with quietly():
            lower, upper = self.generator.support(*map(np.float64, self.parameters))
        return float(lower), float(upper)

    def call(self, method: str, values: Array) -> Array:
        """`pdf`, `cdf` or the like, at `values`."""
        with quietly():
            return np.asarray(getattr(self.generator, method)(values, *self.arguments), float)

    def defines(self, method: str) -> bool:
        """Whether `method` has a formula, in place of SciPy's slow numerical default."""
        from scipy import stats

        if isinstance(self.source, RandomVariable):  # its quantiles may be a slow search
            return method in ("_logpdf", "_cdf")
        return getattr(type(self.generator), method) is not getattr(stats.rv_continuous, method)


@dataclass(frozen=True)
class Distribution:
    """The distribution of loc + scale * y."""

    base: BaseDistribution
    loc: float
    scale: float

    @property
    def support(self) -> tuple[float, float]:
        lower, upper = self.base.support
        return self.loc + self.scale * lower, self.loc + self.scale * upper

    @property
    def constant(self) -> bool:
        return self.base.name == "constant"

    def same_as(self, other: Distribution) -> bool:
        """Equality, but for how a histogram's bins are cut and its heights scaled."""
        histograms = self.base.name == other.base.name == "histogram"
        if histograms and (self.loc, self.scale) == (other.loc, other.scale):
            return same_histogram(self.base.table, other.base.table)
        return self == other

    def check(self, name: str) -> Distribution:
        """The distribution itself, if its parameters are valid."""
        if not (math.isfinite(self.loc) and 0 < self.scale < math.inf):
            raise ValueError(
                f"{name} needs a finite loc and a positive, finite scale, got {self}; "
                "for bounds a < b pass loc=a, scale=b - a"
            )
        if self.constant:
            return self
        undefined = any(map(math.isnan, self.base.parameters))
        if undefined or not self.base.support[0] < self.base.support[1]:
            raise ValueError(
                f"{name} has invalid parameters or reversed bounds, got {self}; "
                "see SciPy's page on this distribution for their ranges"
            )
        lower, upper = self.support
        overflows = list(map(math.isinf, self.support)) != list(map(math.isinf, self.base.support))
        if overflows or not lower < upper or self.loc + self.scale / 2 == self.loc:
            raise ValueError(
                f"{name} is too narrow or too wide for double precision, got {self}; "
                "change its units, or pass a number to make it a constant"
            )
        return self

    def __str__(self) -> str:
        if self.constant or isinstance(self.base.source, RandomVariable):
            return f"{self.base.source or self.loc}"
        name = self.base.name if self.base.source is None else type(self.base.source).__name__
        shapes = "".join(f"{value:g}, " for value in self.base.arguments)
        return f"{name}({shapes}loc={self.loc:g}, scale={self.scale:g})"


UNIFORM = Distribution(BaseDistribution("uniform"), -1.0, 2.0)


def parse(distribution: Any, name: str) -> Distribution:
    """A user's SciPy distribution, or number, as plain data."""
    if isinstance(distribution, np.ndarray) and distribution.ndim == 0:
        distribution = distribution.item()
    if isinstance(distribution, numbers.Real) and not isinstance(distribution, bool):
        value = float(finite_array(name, distribution))
        return Distribution(BaseDistribution("constant"), value, abs(value) or 1.0)
    from scipy import stats

    for modern, classic in (("Normal", "norm"), ("Uniform", "uniform")):
        if isinstance(distribution, getattr(stats, modern, ())):
            pair = ("mu", "sigma") if classic == "norm" else ("a", "b")
            first, second = (_scalar(name, key, getattr(distribution, key)) for key in pair)
            scale = second if classic == "norm" else second - first
            return Distribution(BaseDistribution(classic), first, scale).check(name)
    if random_variable.is_random_variable(distribution):
        variable = random_variable.checked(distribution, name)
        with quietly():
            twin = random_variable.classic_twin(variable)
        return (
            parse(twin, name) if twin else Distribution(_custom(variable, ()), 0.0, 1.0).check(name)
        )
    if type(distribution) is stats.rv_histogram:
        return Distribution(_base(name, distribution, ()), 0.0, 1.0).check(name)
    generator = getattr(distribution, "dist", None)
    if isinstance(distribution, stats.rv_discrete) or isinstance(generator, stats.rv_discrete):
        raise TypeError(
            f"{name} is discrete, got {(generator or distribution).name}; "
            f"pass a continuous distribution, {_EXAMPLE}, or fit one surrogate per value"
        )
    if isinstance(distribution, stats.rv_continuous):
        raise TypeError(
            f"{name} is not frozen, got {distribution.name} itself; "
            f"call it with its parameters, {_EXAMPLE}"
        )
    if type(distribution).__module__.endswith("_multivariate"):
        raise TypeError(
            f"{name} is multivariate, got {type(distribution).__name__}; inputs are independent, "
            "so pass one distribution for each and correlate them inside the model"
        )
    if not isinstance(generator, stats.rv_continuous):
        raise TypeError(
            f"{name} must be a frozen continuous scipy.stats distribution, got "
            f"{shown(distribution)}; pass one {_EXAMPLE}, or a number for a constant"
        )

    keys = (*(generator.shapes or "").replace(",", " ").split(), "loc", "scale")
    given = {"loc": 0, "scale": 1} | dict(zip(keys, distribution.args, strict=False))
    given |= distribution.kwds
    *shapes, loc, scale = (_scalar(name, key, given[key]) for key in keys)
    return Distribution(_base(name, generator, tuple(shapes)), loc, scale).check(name)


def _scalar(name: str, key: str, value: object) -> float:
    array = real_array(f"parameter {key} of {name}", value)
    if array.ndim:
        raise ValueError(
            f"{name} has an array for its parameter {key}, got {shown(value)}; "
            "pass a list with one distribution per input"
        )
    return float(array)


def _base(name: str, generator: Any, parameters: tuple[float, ...]) -> BaseDistribution:
    from scipy import stats

    if type(generator) is stats.rv_histogram:
        with quietly():
            return histogram(name, *bins_of(generator))
    known = named_generator(generator.name)
    if type(known) is type(generator) and (known.a, known.b) == (generator.a, generator.b):
        return BaseDistribution(generator.name, parameters)
    return _custom(generator, parameters)


def histogram(name: str, edges: Array, heights: Array) -> BaseDistribution:
    """The distribution with density proportional to `heights` between `edges`."""
    with np.errstate(all="ignore"):
        widths = np.diff(edges)
        valid = len(heights) == len(widths) and (widths > 0).all() and (heights >= 0).all()
        if not (valid and 0 < (heights * widths).sum() < math.inf):
            raise ValueError(
                f"{name} needs increasing edges and non-negative counts, got edges "
                f"{shown(edges.tolist())} and heights {shown(heights.tolist())}; use np.histogram"
            )
    return BaseDistribution("histogram", (), (tuple(edges.tolist()), tuple(heights.tolist())))


def _custom(generator: Any, parameters: tuple[float, ...]) -> BaseDistribution:
    from scipy import stats

    # SciPy copies the generator each time it is frozen. Those copies are the same distribution,
    # unless the class has its own constructor, which may have given each its own state.
    plain = type(generator).__init__ is stats.rv_continuous.__init__
    identity = (type(generator), generator.a, generator.b) if plain else generator
    return BaseDistribution("custom", parameters, source=generator, identity=identity)
