"""The protocol between the fitting code and models.

    Problem     inputs and a norm: all that the greedy loop needs, and all that a `Study` has
    Simulator   a problem that can be solved here, for `fit` and `validate`
    Residual    optional: ranks points without solving at them, for "raspi" and "raspi+"

A new kind of model implements `Simulator.solve`, and overrides the other members only where their
defaults do not suit it. Users hold a `BaseModel`, which keeps all of this out of the public API.
"""

from __future__ import annotations

import abc
import enum
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from vfpuq._common.arguments import Array, Ints, real_array, shown
from vfpuq._common.arrays import norms, rms
from vfpuq._common.errors import Cautions
from vfpuq._inputs.inputs import Inputs
from vfpuq._models.failures import blaming, changed_shape
from vfpuq._models.layout import Layout, Mismatch, plain

_T = TypeVar("_T")
NormSpec = str | Callable[[Array], Any]  # what a user passes as `norm`
Norm = Callable[[Array], Array]  # the size of each output along the first axis


class Solution(NamedTuple):
    """An output, and its trace: the flat array that a residual needs of the same solve."""

    value: Array
    trace: Array


class Stencils(NamedTuple):
    """Points, and how to interpolate at each from the surpluses alpha of the terms so far.

    I(points[c]) is the sum of weights[k] alpha[rows[k]] over offsets[c] <= k < offsets[c + 1].
    """

    points: Array
    offsets: Ints
    rows: Ints
    weights: Array


class Parents(NamedTuple):
    """The residual at each candidate nu, for an operator B_0 + sum_j z_j B_j.

    It is minus the sum of weights[k] B_j alpha[rows[k]], with j = dims[k], over the entries
    offsets[c] <= k < offsets[c + 1] of candidate c. Each input j of nu has one entry, with the row
    of nu - e_j and the weight (z_j - node_{nu_j - 1}) l_{nu_j - 1}(z_j), in the input's own units.
    An input whose map from standard coordinates is curved has one for each lower degree instead.
    """

    offsets: Ints
    rows: Ints
    dims: Ints
    weights: Array


class Candidates(abc.ABC):
    """Possible next terms, at least one. Each description is computed only when it is asked for."""

    @abc.abstractmethod
    def __len__(self) -> int: ...

    @abc.abstractmethod
    def stencils(self) -> Stencils:
        """Their nodes, and how to interpolate there."""

    @abc.abstractmethod
    def parents(self) -> Parents:
        """The terms just below them."""


# (candidates, the surpluses of the traces, the shape of an output) -> one size per candidate.
# The traces have a row for each term. Only those below the candidates may be read.
Scorer = Callable[[Candidates, Array, tuple[int, ...]], Array]


class Indicator(enum.Enum):
    """What a residual measures at a point."""

    RESIDUAL = "how far the interpolant is from solving the equation"
    ERROR = "how far the interpolant is from the solution"


class Residual(abc.ABC):
    """Measures an interpolant at new points, from the traces of the solves that it holds."""

    indicator: Indicator
    # How many candidates "raspi+" scores for each term. More than this seldom change its choice.
    scores_per_term = 3.0
    trace_size = 0  # in doubles, where that is known ahead and may be large

    @abc.abstractmethod
    def solve(self, points: Array) -> Solution:
        """The outputs of `Simulator.solve`, and one trace for each."""

    @abc.abstractmethod
    def scorer(self, norm: NormSpec) -> Scorer:
        """The function that gives the indicator's size in this norm."""


class Problem:
    """A function of random inputs, whose outputs have the squared L2 norm `weight * sum f^2`."""

    distinct_outputs = True  # may the entries of an output be quantities of their own?
    batched = False  # whether "raspi+" and "aspi+" choose terms in batches, unasked
    # The methods expect the inputs to fall off in importance, except these, which they try first.
    unordered = range(0)
    layout: Layout | None = None  # of an output; it may be None until a solve shows it

    def __init__(self, inputs: Inputs, weight: float = 1.0) -> None:
        self.inputs = inputs
        self.weight = weight

    def norm(self, norm: NormSpec) -> Norm:
        """The norm that a user's argument stands for."""
        if not callable(norm):
            if not (isinstance(norm, str) and norm == "l2"):
                raise ValueError(
                    f"unknown norm {shown(norm)} for this model; pass 'l2', 'relative', a function "
                    "of one output, or for a VFP, 'v'"
                )
            return lambda values: np.sqrt(self.weight) * norms(values)

        def measure(value: Array) -> float:
            size = real_array("the result of norm", norm(value.copy()))
            if not (size.size and np.all((size >= 0) & (size < np.inf))):
                raise ValueError(
                    f"norm must return a finite number that is not negative, got {shown(size)}; "
                    "correct it, or use norm='l2'"
                )
            return rms(size)

        return lambda values: np.array([measure(value) for value in values])

    def typical(self) -> Array | None:
        """A few outputs that show the sizes of named ones before a fit, if they come cheaply."""
        return None

    def residual(self, wanted: Indicator) -> Residual | None:
        """The residual, if there is one. It may offer RESIDUAL where ERROR is wanted."""
        return None


class Simulator(Problem, abc.ABC):
    """A problem with a solver. It must survive cloudpickle, and calls from several threads."""

    vectorized = False  # whether one batch is cheaper than its points one by one

    def __init__(self, inputs: Inputs, shape: tuple[int, ...] | None, weight: float = 1.0) -> None:
        super().__init__(inputs, weight)
        self.shape = shape  # of one output; None until a solve shows it
        self.cautions = Cautions()

    @abc.abstractmethod
    def solve(self, points: Array) -> Array:
        """A fresh array of finite outputs, shape (n, *shape), for checked points (n, dim)."""

    def attempt(self, points: Array, traced: Indicator | None = None) -> Solution:
        """Solve, with traces if asked, and raise any failure as a ModelError at its point."""
        residual = self.residual(traced) if traced else None
        if residual:
            return self.blamed(residual.solve, points)
        return Solution(self.blamed(self.solve, points), np.empty((len(points), 0)))

    def blamed(self, solve: Callable[[Array], _T], points: Array) -> _T:
        """solve(points), which by default is repeated on parts of a batch to find a failure."""
        return blaming(solve, points)

    def layout_of(self, values: Array) -> Layout:
        """The layout of what `solve` has returned."""
        return self.layout or plain(values.shape[1:])

    def conform(self, values: Array, layout: Layout, point: Array) -> Array:
        """Outputs, perhaps from another process, in our own layout, which the first ones fix."""
        if self.layout is None:
            self.layout = layout if self.shape is None else plain(self.shape)
            self.shape = self.layout.shape
        try:
            return self.layout.arrange(values, layout)
        except Mismatch as change:
            raise changed_shape(change, point) from None

    def threads(self) -> int:
        """How many threads should call `solve` at once."""
        return 1

    def identity(self) -> dict[str, Any]:
        """What tells this problem from another in a checkpoint, besides its inputs and shape.

        The keys are part of the file format. A setting that is newer than the format is left out
        while it has its default, so that older files still match.
        """
        return {}

    def resuming(self, identity: dict[str, Any]) -> Simulator:
        """The simulator that can go on with a checkpoint of this identity; usually this one."""
        return self

    def checksum(self) -> int:
        """A number that tends to change when the model's own code does."""
        return 0
