"""SciPy's newer distribution objects, such as `stats.Normal()`, known by their public methods."""

from __future__ import annotations

import math
import pickle
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, shown

_SCORES = np.linspace(-6, 6, 49)  # normal scores at which two densities are compared
_SAME_DENSITY = 1e-10  # in the logarithm; more than rounding, and less than any fit could show
_DIGITS = 14  # of a parameter that comes from quartiles; the rest is their rounding


def is_random_variable(candidate: Any) -> bool:
    return all(hasattr(candidate, method) for method in ("icdf", "iccdf", "logpdf", "support"))


class RandomVariable:
    """One such object, with the methods of a classic SciPy distribution that a fit needs."""

    def __init__(self, variable: Any) -> None:
        self._variable = variable
        self.support, self.logpdf = variable.support, variable.logpdf
        self.cdf, self.sf, self.ppf = variable.cdf, variable.ccdf, variable.icdf

    def __str__(self) -> str:
        return " ".join(str(self._variable).split())

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle  # SciPy builds these from local classes and functions

        return _unpickle, (cloudpickle.dumps(self._variable),)


def _unpickle(data: bytes) -> RandomVariable:
    return RandomVariable(pickle.loads(data))


def checked(variable: Any, name: str) -> RandomVariable:
    """The object, if it is one continuous distribution."""
    if isinstance(variable, type):
        raise TypeError(
            f"{name} is a class, got {variable.__name__} itself; call it with its parameters"
        )
    if any(base.__name__ == "DiscreteDistribution" for base in type(variable).__mro__):
        raise TypeError(
            f"{name} is discrete, got {shown(str(variable))}; pass a continuous distribution, or "
            "fit one surrogate per value"
        )
    if np.ndim(variable.support()[0]):
        raise ValueError(
            f"{name} has arrays for its parameters, got {shown(str(variable))}; pass a list with "
            "one distribution per input"
        )
    return RandomVariable(variable)


def classic_twin(variable: RandomVariable) -> Any:
    """The same distribution as a frozen uniform, normal or log- one, or None if it is none of them.

    Those have exact nodes and polynomials, and a file holds them by name.
    """
    from scipy import special, stats

    lower, upper = map(float, variable.support())
    if not lower < upper:
        return None
    if math.isfinite(upper - lower):
        twins = [stats.uniform(lower, upper - lower)]
        twins += [stats.loguniform(lower, upper)] if lower > 0 else []
    elif upper == math.inf:
        quartiles = variable.ppf(np.array([0.25, 0.5, 0.75]))
        unit = 2 * special.ndtri(0.75)
        if lower == -math.inf:
            twins = [stats.norm(_tidy(quartiles[1]), _tidy(np.ptp(quartiles) / unit))]
        else:
            shape = _tidy(np.ptp(np.log(quartiles - lower)) / unit)
            twins = [stats.lognorm(shape, lower, _tidy(quartiles[1] - lower))]
    else:
        return None
    for twin in twins:
        x: Array = twin.ppf(special.ndtr(_SCORES))
        if np.all(np.abs(twin.logpdf(x) - variable.logpdf(x)) < _SAME_DENSITY):
            return twin
    return None


def _tidy(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")
