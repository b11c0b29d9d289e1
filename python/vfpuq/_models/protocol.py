"""The protocol through which the polynomial code meets a solver, and `Model` for any function."""

from __future__ import annotations

import abc
import zlib
from collections.abc import Callable
from typing import Any, ClassVar

import cloudpickle
import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, batch_fits_in_memory, flag, real_array, shown
from vfpuq._common.arrays import norms, rms
from vfpuq._common.errors import DiscretisationWarning, ModelError, warn
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.interpolant import Norm, Stencils

NormSpec = str | Callable[[Array], Any]
# The size of the residual at each candidate, from the surpluses of the traces.
Scorer = Callable[[Stencils, Array], Array]


def describe(point: Array) -> str:
    return "z = " + np.array2string(point, threshold=8, edgeitems=3, precision=6, separator=", ")


class Simulator(abc.ABC):
    """What `fit` and `validate` need of a model."""

    _norms: ClassVar[tuple[str, ...]] = ("l2",)
    _weight = 1.0  # |f|^2 = weight * sum f^2
    _vectorized = False  # is one batch cheaper than its points one by one?
    _has_residual = False
    _bare_residual = False  # does "raspi+" get the residual itself, not an estimate of the error?

    def __init__(self, inputs: Inputs, shape: tuple[int, ...] | None) -> None:
        self._inputs = inputs
        self._shape = shape
        self._cautions: dict[str, str] = {}
        self._muted = False

    @property
    def dim(self) -> int:
        """The number of random inputs."""
        return self._inputs.dim

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of one output. A `Model` that has never run is solved once to find it."""
        if self._shape is None:
            return self._solve(self._inputs.centre[None])[0].shape[1:]
        return self._shape

    def __call__(self, z: ArrayLike) -> Array:
        """Solve at one point, (dim,) -> shape, or at several, (n, dim) -> (n, *shape)."""
        points, single = self._inputs.check(z)
        values = self._solve(points)[0] if len(points) else np.empty((0, *self.shape))
        return values[0] if single else values

    @abc.abstractmethod
    def _solve(self, points: Array, method: str | None = None) -> tuple[Array, Array]:
        """Fresh arrays of finite outputs and, for a residual method, of flat traces."""

    def _attempt(self, points: Array, method: str | None = None) -> tuple[Array, Array]:
        """`_solve`, with every failure raised as a ModelError."""
        return blaming(lambda batch: self._solve(batch, method), points)

    @abc.abstractmethod
    def _scorer(self, method: str, norm: NormSpec) -> Scorer:
        """The indicator of "raspi" or "raspi+"."""

    def _identity(self) -> dict[str, Any]:
        """What, besides its inputs and shape, tells this problem from another in a checkpoint."""
        return {}

    def _code(self) -> int:
        """A checksum that tends to change when the model's own code does."""
        return 0

    def _threads(self) -> int:
        """How many threads should call `_solve` at once."""
        return 1

    def _norm(self, norm: NormSpec) -> Norm:
        if not callable(norm):
            if not isinstance(norm, str) or norm not in self._norms:
                raise ValueError(
                    f"unknown norm {shown(norm)} for this model; pass 'l2', a function of one "
                    "output, or for a VFP, 'v'"
                )
            return lambda values: np.sqrt(self._weight) * norms(values)

        def measure(value: Array) -> float:
            size = real_array("the result of norm", norm(value.copy()))
            if not (size.size and np.all((size >= 0) & (size < np.inf))):
                raise ValueError(
                    f"norm must return a finite number that is not negative, got {shown(size)}; "
                    "correct it, or use norm='l2'"
                )
            return rms(size)

        return lambda values: np.array([measure(value) for value in values])

    def _caution(self, topic: str, message: str) -> None:
        """Warn about the discretisation, once per topic."""
        if topic not in self._cautions:
            self._cautions[topic] = message
            if not self._muted:
                warn(message, DiscretisationWarning)

    def _expect_shape(self, shape: tuple[int, ...], point: Array) -> None:
        if self._shape is None:
            self._shape = shape
        if shape != self._shape:
            raise ModelError(
                f"the model returned shape {shape} at {describe(point)}, but {self._shape} "
                "before; make it return one shape everywhere",
                point.copy(),
            )


def blaming(function: Callable[[Array], Any], points: Array, what: str = "the model") -> Any:
    """function(points), with any exception turned into a ModelError that names its point."""
    try:
        return function(points)
    except DiscretisationWarning:  # the user has made warnings errors
        raise
    except (Exception, SystemExit) as error:
        if len(points) > 1:
            for half in np.array_split(points, 2):
                blaming(function, half, what)
        where = describe(points[0]) if len(points) == 1 else f"a batch of {len(points)} points"
        raise ModelError(
            f"{what} raised {type(error).__name__} at {where}: {error}", points[0].copy()
        ) from error


class Model(Simulator):
    """Any simulator, as a function of independent random inputs.

    `inputs` is a count (each uniform on [-1, 1]), or a list or dict of frozen scipy.stats
    distributions. `function` maps one array of shape (dim,) to a number or an array; with
    `vectorized`, it maps (n, dim) to (n, *shape). `operator(z, f)` applies the parameter-dependent
    operator B(z) of a linear implicit scheme to one output, which opens the residual methods.
    """

    _bare_residual = True

    def __init__(
        self,
        function: Callable[[Array], Any],
        inputs: Any,
        *,
        vectorized: bool = False,
        operator: Callable[[Array, Array], Any] | None = None,
    ) -> None:
        if not callable(function):
            raise TypeError(f"function must be callable, got {shown(function)}; pass function(z)")
        if operator is not None and not callable(operator):
            raise TypeError(
                f"operator must be callable, got {shown(operator)}; pass operator(z, f) or None"
            )
        self._vectorized = flag("vectorized", vectorized)
        super().__init__(Inputs(inputs), None)
        self._function = function
        self._operator = operator
        self._has_residual = operator is not None

    def __repr__(self) -> str:
        name = getattr(self._function, "__name__", type(self._function).__name__)
        shape = "" if self._shape is None else f", shape={self._shape}"
        return f"Model({name}, dim={self.dim}{shape})"

    def _code(self) -> int:
        code = getattr(self._function, "__code__", None)
        if code is None:
            return zlib.crc32(getattr(self._function, "__name__", "").encode())
        constants = [item for item in code.co_consts if isinstance(item, int | float | tuple)]
        return zlib.crc32(code.co_code + repr((code.co_names, constants)).encode())

    def __getstate__(self) -> bytes:
        return cloudpickle.dumps(self.__dict__)  # lambdas and closures too

    def __setstate__(self, state: bytes) -> None:
        self.__dict__.update(cloudpickle.loads(state))

    def _solve(self, points: Array, method: str | None = None) -> tuple[Array, Array]:
        if self._vectorized:
            values = self._run(points)
        else:
            first = self._run(points[:1])
            batch_fits_in_memory(len(points), first.size)
            values = np.concatenate([first, *(self._run(point[None]) for point in points[1:])])
        if method is None:
            return values, np.empty((len(points), 0))
        applied = np.array([self._apply(*pair) for pair in zip(points, values, strict=True)])
        return values, np.stack([values, applied], axis=1).reshape(len(points), -1)

    _attempt = _solve  # `_run` and `_apply` already raise ModelError

    def _run(self, points: Array) -> Array:
        def call(batch: Array) -> Array:
            # Copies both ways: the function may change its argument, or reuse its output buffer.
            result = self._function(batch.copy() if self._vectorized else batch[0].copy())
            values = np.array(real_array("the output", result), order="C")
            return values if self._vectorized else values[None]

        values = blaming(call, points)
        if values.shape[:1] != points.shape[:1] or not values.size:
            remedy = (
                "return one row per point, or set vectorized=False"
                if self._vectorized
                else "return at least one value"
            )
            got = values.shape[0 if self._vectorized else 1 :]
            raise ModelError(
                f"the model returned shape {got} for {len(points)} point(s); {remedy}",
                points[0].copy(),
            )
        _require_finite("the model", values, points)
        self._expect_shape(values.shape[1:], points[0])
        return values

    def _apply(self, point: Array, value: Array) -> Array:
        """B(z) f"""

        def call(batch: Array) -> Array:
            assert self._operator is not None
            result = real_array("the result", self._operator(batch[0].copy(), value.copy()))
            if result.shape != value.shape:
                raise ValueError(
                    f"it must return the shape of f, {value.shape}, not {result.shape}"
                )
            return result.copy()

        applied = blaming(call, point[None], "operator")
        _require_finite("operator", applied[None], point[None])
        return applied

    def _scorer(self, method: str, norm: NormSpec) -> Scorer:
        measure = self._norm(norm)

        def score(stencils: Stencils, traces: Array) -> Array:
            points, offsets, rows, weights = stencils
            sizes = np.empty(len(points))
            for c, point in enumerate(points):
                part = slice(offsets[c], offsets[c + 1])
                value, applied = (weights[part] @ traces[rows[part]]).reshape(2, *self.shape)
                sizes[c] = measure(np.asarray(applied - self._apply(point, value))[None])[0]
            return sizes

        return score


def _require_finite(what: str, values: Array, points: Array) -> None:
    finite = np.isfinite(values)
    if not finite.all():
        row, *where = (int(i) for i in np.argwhere(~finite)[0])
        raise ModelError(
            f"{what} returned {values[(row, *where)]}{f' in component {where}' if where else ''} "
            f"at {describe(points[row])}; it must be finite wherever the inputs can be, so correct "
            "it or narrow the inputs",
            points[row].copy(),
        )
