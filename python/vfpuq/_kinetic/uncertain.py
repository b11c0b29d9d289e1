"""The inputs of a `VFP` beyond its field's: uncertain physics, and the start's parameters."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, positive, shown
from vfpuq._common.arrays import Stream
from vfpuq._inputs.distribution import parse
from vfpuq._inputs.inputs import Inputs
from vfpuq._inputs.marginal import Marginal
from vfpuq._inputs.parsing import marginal_of
from vfpuq._kinetic.field.domain import Domain

PHYSICS = ("epsilon", "collision_rate", "debye_length")
FUNCTIONS = ("initial", "perturbation")
_LEAST, _MOST = 1e-50, 1e50  # their squares and products then stay in range
_DRAWS = 256  # of each input
_EXTREME = 3  # the rank among them of an extreme value: 0.97 of a uniform range, or 2.2 sigma
_FIRST_NODES = 3  # of a fit, which reach the ends of a bounded range
# Times sqrt(nu t). Filaments in v are finest where a run lasts a few collisions: with a smaller
# epsilon those erase them, and with a larger one they have no time to form.
_KINETIC = 1 / 9, 1 / 3, 1, 3


class Uncertain:
    """`inputs` are the field's, then those of `physics`, then the `parameters`."""

    def __init__(self, field: Inputs, arguments: Mapping[str, Any]) -> None:
        self.physics = {n: arguments[n] for n in PHYSICS if hasattr(arguments[n], "cdf")}
        self.parameters = _checked_parameters(arguments["parameters"])
        self._functions = {n: arguments[n] for n in FUNCTIONS if callable(arguments[n])}
        self._taken = {n: _accepted(f, self.parameters) for n, f in self._functions.items()}
        for name in self.parameters.keys() - set().union(*self._taken.values()):
            raise TypeError(
                f"parameters has {name!r}, but neither initial nor perturbation is a function that "
                f"takes it; write one as lambda x, v, {name}: ..."
            )
        self.names = [*self.physics, *self.parameters]
        marginals = [_physical(name, value) for name, value in self.physics.items()]
        marginals += [_marginal(f"parameters[{n!r}]", v) for n, v in self.parameters.items()]
        self._first, self._own = field.dim, Inputs.of(self.names, marginals)
        self.inputs = field
        if self.names:
            names = [*field.names, *self.names]
            for name in (name for name in self.names if names.count(name) > 1):
                raise ValueError(f"two inputs are named {name!r}; rename one of them")
            self.inputs = Inputs.of(names, field.marginals + marginals)
        self.corners = self._corners()
        for name, values in zip(self.physics, self.corners.T, strict=False):
            _require_range(name, values)

    def arguments(self, point: Array) -> dict[str, Any]:
        """The arguments of a `VFP` that fix these inputs, from a point of all inputs."""
        values = dict(zip(self.names, point[self._first :].tolist(), strict=True))
        functions = {
            name: partial(self._functions[name], **{key: values[key] for key in keys})
            for name, keys in self._taken.items()
            if keys
        }
        return {name: values[name] for name in self.physics} | functions

    def column(self, name: str, points: Array, fixed: float) -> Array:
        """One of PHYSICS at each point; `fixed` unless it is an input."""
        if name not in self.physics:
            return np.full(len(points), fixed)
        values = points[:, self._first + self.names.index(name)]
        _require_range(name, values)
        return values

    def hard_cases(self, end: float, collision_rate: float) -> Array:
        """The corners, and the first of them at each epsilon between that may be harder still."""
        if "epsilon" not in self.physics or end == math.inf:
            return self.corners
        tried = self.corners[:, 0]
        values = np.multiply(
            _KINETIC, math.sqrt(self.least("collision_rate", collision_rate) * end)
        )
        values = values[(tried.min() < values) & (values < tried.max())]
        rows = np.repeat(self.corners[:1], len(values), axis=0)
        rows[:, 0] = values
        return np.vstack([self.corners, rows])

    def within(self) -> Array:
        """Two rows of values within the ranges, at quantiles that no two inputs share."""
        count = len(self._own.varying)
        return self._own.quantiles(Domain((1,)).scattered(2 * count).reshape(count, 2).T)

    def least(self, name: str, fixed: float) -> float:
        """The lowest value of one of PHYSICS that the solver is tried at."""
        return self.corners[:, self.names.index(name)].min() if name in self.physics else fixed

    def _corners(self) -> Array:
        """Values of these inputs at which to try the solver, in rows.

        The first row has the weakest collisions and the largest parameters. Each pair of inputs
        meets in all four combinations of its extremes, and then comes the centre. A start need not
        grow with its parameters, as with a phase, so those add two rows from within.
        """
        if not self.names:
            return np.empty((1, 0))
        nodes = np.transpose([_first_nodes(marginal) for marginal in self._own.marginals])
        ranked = np.vstack([extremes(self._own, Stream.PROBE.rng(number=4)), nodes])
        positions = np.arange(len(self.names))
        bits = (positions >> np.arange(int(positions[-1]).bit_length() + 1)[::-1, None]) % 2
        raised = np.stack([bits == 0, bits == 1], axis=1).reshape(-1, len(positions))
        raised ^= [name in self.physics and name != "epsilon" for name in self.names]
        rows = np.where(raised, ranked.max(axis=0), ranked.min(axis=0))
        if self.parameters and len(self._own.varying):
            return np.vstack([rows, self._own.centre, self.within()])
        return np.vstack([rows, self._own.centre])


def extremes(inputs: Inputs, rng: np.random.Generator) -> Array:
    """A row of low values and a row of high ones, which few samples pass."""
    return np.sort(inputs.sample(rng, _DRAWS), axis=0)[[_EXTREME, -1 - _EXTREME]]


def checked_number(name: str, value: Any) -> float:
    """A positive setting of moderate size. Only the collision rate may be zero."""
    if name == "collision_rate" and np.ndim(value) == 0 and value is not False and value == 0:
        return 0.0
    if name in PHYSICS and isinstance(value, list | tuple):
        raise TypeError(
            f"{name} must be a number or a distribution, got {shown(value)}; for a range, pass "
            "scipy.stats.uniform(lowest, width)"
        )
    number = positive(name, value)
    _require_range(name, np.array([number]), "rescale it")
    return number


def _require_range(name: str, values: Array, remedy: str = "") -> None:
    least = 0 if name == "collision_rate" else _LEAST
    for value in values[(values < least) | (values > _MOST)]:
        remedy = remedy or f"keep its distribution {'there' if value else 'above 0'}"
        raise ValueError(f"{name} must lie in [{least:g}, {_MOST:g}], got {value}; {remedy}")


def _first_nodes(marginal: Marginal) -> Array:
    return np.resize(marginal.points(min(marginal.max_degree + 1, _FIRST_NODES)), _FIRST_NODES)


def _marginal(name: str, value: Any) -> Marginal:
    return marginal_of(parse(value, name), name)


def _physical(name: str, value: Any) -> Marginal:
    marginal = _marginal(name, value)
    if marginal.lower < 0:
        raise ValueError(
            f"{name} must not be negative, but its distribution, {marginal.distribution}, reaches "
            f"{marginal.lower:g}; use one such as scipy.stats.uniform, loguniform or lognorm"
        )
    return marginal


def _checked_parameters(parameters: Any) -> dict[str, Any]:
    if parameters is None:
        return {}
    if not (isinstance(parameters, Mapping) and all(isinstance(key, str) for key in parameters)):
        raise TypeError(
            f"parameters must be a dict of names and distributions, got {shown(parameters)}; pass "
            "{'amplitude': scipy.stats.uniform(0.1, 0.2)}, for example"
        )
    return dict(parameters)


def _accepted(function: Callable[..., Any], names: Mapping[str, Any]) -> list[str]:
    """The names that a function takes as keywords."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # it is compiled, so a call will tell
        return list(names)
    kinds = {name: parameter.kind for name, parameter in signature.parameters.items()}
    return [n for n in names if n in kinds or inspect.Parameter.VAR_KEYWORD in kinds.values()]
