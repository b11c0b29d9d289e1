"""Independent random inputs: their names, distributions, valid points and standard coordinates."""

from __future__ import annotations

import functools
import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, Ints, finite_array, shown
from vfpuq._common.arrays import frozen
from vfpuq._inputs import serialise
from vfpuq._inputs.distribution import UNIFORM, Distribution
from vfpuq._inputs.labels import in_input_order
from vfpuq._inputs.marginal import Marginal
from vfpuq._inputs.parsing import input_count, parse_all

# How far outside its support a point may lie, relative to the bound, and still count as rounded.
_FLOAT32_SLACK = 2.4e-7  # twice the machine epsilon of float32
_TEXT_SLACK = 1e-11  # for a number that was printed with 12 digits
_HUGE = float(np.finfo(np.float64).max)


class Inputs:
    """A count (uniform on [-1, 1]), or a list or dict of `scipy.stats` distributions.

    A number in the list is a constant: an input with one node, which no term depends on. Inputs
    with the same distribution share one `Marginal`.
    """

    def __init__(self, spec: Any) -> None:
        if isinstance(spec, Inputs):
            vars(self).update(vars(spec))
        elif isinstance(spec, numbers.Number):
            dim = input_count("inputs", spec)
            self._set(None, [Marginal(UNIFORM)], np.zeros(dim, dtype=np.int64))
        else:
            self._set(*parse_all(spec))
            if not len(self.varying):
                raise ValueError(
                    f"every input is a constant, got {shown([m.lower for m in self._distinct])}; "
                    "give one a distribution, such as scipy.stats.uniform(loc=a, scale=b - a) for "
                    "bounds a and b"
                )

    @classmethod
    def of(cls, names: Sequence[str] | None, marginals: Sequence[Marginal]) -> Inputs:
        """From the marginal of each input. There may be none."""
        position = {marginal: i for i, marginal in enumerate(dict.fromkeys(marginals))}
        inputs = cls.__new__(cls)
        inputs._set(names, list(position), np.array([position[m] for m in marginals], int))
        return inputs

    def _set(self, names: Sequence[str] | None, distinct: list[Marginal], index: Ints) -> None:
        self.dim = len(index)
        self.varying = np.flatnonzero(
            np.array([not m.distribution.constant for m in distinct])[index]
        )
        self.marginals = [distinct[i] for i in index.tolist()]
        self._names = None if names is None or tuple(names) == _numbered(self.dim) else tuple(names)
        self._distinct, self._index = distinct, index
        self._stored: Any = None  # the description, if these inputs were read from a file
        # Finite bounds, so that comparing with them also rules out infinite points.
        rows = np.array([(m.lower, m.upper, m.map.origin, m.map.unit) for m in distinct])
        rows = rows.reshape(-1, 4)
        columns = np.ascontiguousarray(rows.clip(-_HUGE, _HUGE)[index].T)
        self._lower, self._upper, self._origin, self._unit = columns
        # Affine maps are applied to all inputs at once, and the others ("curved") one by one.
        self.curved = np.array([m.map.kind != "affine" for m in distinct], bool)[index]
        self._origin[self.curved], self._unit[self.curved] = 0.0, 1.0
        self._any_curved = bool(self.curved.any())
        self._any_scaled = bool(self._origin.any() or (self._unit != 1).any())
        # If all inputs share their bounds, a batch is checked by its minimum and maximum alone.
        one_box = self.dim and (rows[:, :2] == rows[0, :2]).all()
        self._box = (float(self._lower[0]), float(self._upper[0])) if one_box else None

    @functools.cached_property
    def names(self) -> tuple[str, ...]:
        return self._names or _numbered(self.dim)

    @functools.cached_property
    def centre(self) -> Array:
        """The first node of each input."""
        return frozen(np.array([m.points(1)[0] for m in self._distinct])[self._index])

    @property
    def without_constants(self) -> Inputs:
        """The inputs at the positions `varying`."""
        return self if len(self.varying) == self.dim else self._random

    @functools.cached_property
    def _random(self) -> Inputs:
        dims = self.varying.tolist()
        return Inputs.of([self.names[j] for j in dims], [self.marginals[j] for j in dims])

    def _with_constants(self, points: Array) -> Array:
        whole = np.tile(self.centre, (len(points), 1))
        whole[:, self.varying] = points
        return whole

    def array(self, z: Any, name: str) -> Array:
        """`z` as an array of any shape. Columns with labels are put in the inputs' order."""
        if type(z) is np.ndarray and z.dtype == np.float64:
            return z
        return in_input_order(z, self.names, self._names is not None, name)

    def check(self, z: ArrayLike, name: str = "z") -> tuple[Array, bool]:
        """`z` as C-contiguous (n, dim) points of the support, and whether it was one point."""
        points = self.array(z, name)
        shape = points.shape
        single = shape == (self.dim,) or (shape == () and self.dim == 1)
        if single or shape == (0,):
            points = points.reshape(int(single), self.dim)
        elif shape[1:] != (self.dim,):
            remedies = {0: "nothing is random, so pass []", 1: "reshape it to (n, 1)"}
            remedy = remedies.get(self.dim, "put one point in each row")
            raise ValueError(
                f"{name} must have shape ({self.dim},) or (n, {self.dim}), got {shape}; {remedy}"
            )
        points = np.ascontiguousarray(points)
        if self._box and points.size:
            inside = self._box[0] <= points.min() and points.max() <= self._box[1]
        else:
            inside = (points >= self._lower).all() and (points <= self._upper).all()
        if not inside:
            finite_array(name, points.reshape(shape))
            points = self._clip(points, name, single)
        return points, single

    def _clip(self, points: Array, name: str, single: bool) -> Array:
        """Move points that rounding, to float32 or to 12 digits, put outside the support."""
        clipped = np.clip(points, self._lower, self._upper)
        rows, dims = np.nonzero(clipped != points)
        values, bounds = points[rows, dims], clipped[rows, dims]
        with np.errstate(over="ignore"):
            slack = np.where(
                values == values.astype(np.float32), _FLOAT32_SLACK, _TEXT_SLACK
            ) * np.abs(bounds)
            slack += np.where(self.curved[dims], 0.0, _TEXT_SLACK * self._unit[dims])
            outside = np.abs(values - bounds) > slack
        if outside.any():
            row, j = rows[outside][0], dims[outside][0]
            marginal = self.marginals[j]
            given = f"{name}[{j if single else f'{row}, {j}'}] = {points[row, j]}"
            if marginal.distribution.constant:
                raise ValueError(
                    f"{given}, but input {self.names[j]!r} is the constant {marginal.lower}; pass "
                    "that value, or give the input a distribution"
                )
            raise ValueError(
                f"{given} is outside the support [{marginal.lower}, {marginal.upper}] of input "
                f"{self.names[j]!r}; pass points in the inputs' own units, or widen the "
                "distribution"
            )
        return clipped

    def to_standard(self, points: Array, dims: Ints) -> Array:
        """The standard coordinates of the columns `dims`, with shape (len(dims), n)."""
        u = np.ascontiguousarray(points.T[dims])
        if self._any_scaled:
            u -= self._origin[dims, None]
            u /= self._unit[dims, None]
        for marginal, rows in self._curved_rows(dims):
            u[rows] = marginal.to_standard(u[rows])
        return u

    def slope(self, points: Array, dims: Ints) -> Array:
        """du/dx for the columns `dims`, with shape (len(dims), n)."""
        slope = np.repeat(1 / self._unit[dims, None], len(points), axis=1)
        for marginal, rows in self._curved_rows(dims):
            slope[rows] = marginal.slope(points.T[dims[rows]])
        return slope

    def _curved_rows(self, dims: Ints) -> list[tuple[Marginal, Ints]]:
        """Each marginal that is not affine, with its positions in `dims`."""
        if not self._any_curved:
            return []
        index = self._index[dims]
        used = np.unique(index[self.curved[dims]])
        return [(self._distinct[i], np.flatnonzero(index == i)) for i in used]

    def sample(self, rng: np.random.Generator, n: int) -> Array:
        """`n` random points."""
        if self.without_constants is not self:
            return self._with_constants(self.without_constants.sample(rng, n))
        if len(self._distinct) == 1:
            return self._distinct[0].sample(rng, (n, self.dim))
        columns = np.empty((self.dim, n))
        for i, marginal in enumerate(self._distinct):
            dims = np.flatnonzero(self._index == i)
            columns[dims] = marginal.sample(rng, (len(dims), n))
        return np.ascontiguousarray(columns.T)

    def quantiles(self, levels: Array) -> Array:
        """The points for these points of the unit cube, which has no columns for constants."""
        if self.without_constants is not self:
            return self._with_constants(self.without_constants.quantiles(levels))
        points = np.empty_like(levels)
        for i, marginal in enumerate(self._distinct):
            points[:, self._index == i] = marginal.quantile(levels[:, self._index == i])
        return points

    def depth(self, point: Array) -> float:
        """The distance of a point from the bulk of the probability, in standard deviations."""
        moved = np.flatnonzero(point != self.centre)
        return float(np.linalg.norm([self.marginals[j].depth(point[j]) for j in moved]))

    def describe(self, degrees: ArrayLike | None = None) -> dict[str, Any]:
        """The inputs as strict JSON; with `degrees`, their maps and tables up to those too."""
        description: dict[str, Any] = {
            "dim": self.dim,
            "names": list(self._names) if self._names else None,
            "laws": [
                serialise.write_distribution(distribution)
                for distribution in self._saved_distributions
            ],
            "index": self._index.tolist() if len(self._distinct) > 1 else None,
        }
        if degrees is not None:
            highest = np.zeros(len(self._distinct), dtype=np.int64)
            np.maximum.at(highest, self._index, np.asarray(degrees, dtype=np.int64))
            description |= serialise.write_tables(self._distinct, highest)
        return description

    @functools.cached_property
    def _saved_distributions(self) -> list[Distribution]:
        return [serialise.saved_distribution(marginal) for marginal in self._distinct]

    @classmethod
    def from_description(cls, description: Any) -> Inputs:
        """The inverse of `describe`, for untrusted data."""
        inputs = cls.__new__(cls)
        try:
            inputs._set(*serialise.read(description))
            if not len(inputs.varying):
                raise ValueError("every input is a constant")
            finite_array("the first nodes", inputs.centre)
        except (ValueError, TypeError, LookupError, ArithmeticError, RuntimeError) as error:
            raise ValueError(f"the description of the inputs is invalid: {error}") from error
        inputs._stored = description
        return inputs

    def __reduce__(self) -> tuple[Any, ...]:
        if self._stored is not None:
            return Inputs.from_description, (self._stored,)
        index = self._index.tolist() if len(self._distinct) > 1 else None
        parts = [m if m.restored else m.distribution for m in self._distinct]
        return _unpickle, (self._names, parts, index, self.dim)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Inputs):
            return NotImplemented
        if self.dim != other.dim:
            return False
        pairs = set(zip(self._index.tolist(), other._index.tolist(), strict=True))
        return all(
            self._saved_distributions[i].same_as(other._saved_distributions[j]) for i, j in pairs
        )

    def __hash__(self) -> int:
        return hash(self.dim)

    def __repr__(self) -> str:
        distributions = ", ".join(str(m.distribution) for m in self._distinct[:3])
        return f"<{self.dim} inputs: {distributions}{', ...' if len(self._distinct) > 3 else ''}>"


def _numbered(dim: int) -> tuple[str, ...]:
    return tuple(f"z{j}" for j in range(1, dim + 1))


def _unpickle(
    names: Sequence[str] | None,
    parts: list[Distribution | Marginal],
    index: list[int] | None,
    dim: int,
) -> Inputs:
    inputs = Inputs.__new__(Inputs)
    positions = np.array(index or np.zeros(dim), dtype=np.int64)
    inputs._set(names, [p if isinstance(p, Marginal) else Marginal(p) for p in parts], positions)
    return inputs
