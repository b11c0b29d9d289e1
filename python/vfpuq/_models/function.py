"""`Model`: any function of random inputs, with a residual if its operator is known."""

from __future__ import annotations

import inspect
import zlib
from collections.abc import Callable
from typing import Any, TypeVar

import cloudpickle
import numpy as np

from vfpuq._common.arguments import Array, flag, real_array, shown
from vfpuq._common.memory import batch_fits_in_memory
from vfpuq._inputs.inputs import Inputs
from vfpuq._models.base import BaseModel
from vfpuq._models.failures import ShapeError, Unusable, blaming, require_finite
from vfpuq._models.gather import gather
from vfpuq._models.layout import Layout
from vfpuq._models.protocol import (
    Candidates,
    Indicator,
    NormSpec,
    Residual,
    Scorer,
    Simulator,
    Solution,
)

_T = TypeVar("_T")
Operator = Callable[[Array, Array], Any]


class Model(BaseModel):
    """Any simulator, as a function of independent random inputs.

    Parameters
    ----------
    function : callable
        Maps one array of shape (dim,) to a number or an array, always of the same shape, or to a
        dict of those: named outputs, which a fit measures each against its own size. A pandas
        object counts as an array, with its labels in the order of the first solve.
    inputs : int, list or dict
        A count of inputs that are uniform on [-1, 1], or frozen `scipy.stats` distributions. The
        keys of a dict name the inputs.
    vectorized : bool, optional
        Whether `function` takes many points at once, mapping (n, dim) to (n, *shape).
    operator : callable, optional
        `operator(z, f)` gives B(z) f for one output f, where B is the part of a linear implicit
        scheme that depends on z. It opens the methods "raspi" and "raspi+".
    keywords : bool, optional
        Whether to call `function(**{name: value})`, with a float for each input, or with an array
        of shape (n,) if `vectorized`.

    Examples
    --------
    >>> import vfpuq as vq
    >>> from scipy import stats
    >>> sides = {"width": stats.uniform(1, 2), "height": stats.norm(5)}
    >>> area = vq.Model(lambda z: z[0] * z[1], sides)
    >>> print(area([2.0, 4.0]))
    8.0
    >>> area = vq.Model(lambda width, height: width * height, sides, keywords=True)
    >>> print(area([2.0, 4.0]))
    8.0
    """

    _simulator: Function

    def __init__(
        self,
        function: Callable[..., Any],
        inputs: Any,
        *,
        vectorized: bool = False,
        operator: Operator | None = None,
        keywords: bool = False,
    ) -> None:
        if not callable(function):
            raise TypeError(f"function must be callable, got {shown(function)}; pass function(z)")
        if operator is not None and not callable(operator):
            raise TypeError(
                f"operator must be callable, got {shown(operator)}; pass operator(z, f) or None"
            )
        vectorized, keywords = flag("vectorized", vectorized), flag("keywords", keywords)
        inputs = Inputs(inputs)
        if keywords:
            _require_keywords(function, inputs.names)
        super().__init__(Function(function, inputs, vectorized, operator, keywords))

    def __repr__(self) -> str:
        function, layout = self._simulator.function, self._simulator.layout
        shape = layout and layout.shapes
        name = getattr(function, "__name__", type(function).__name__)
        return f"Model({name}, dim={self.dim}{'' if shape is None else f', shape={shape}'})"

    def __getstate__(self) -> bytes:
        return cloudpickle.dumps(self.__dict__)  # the standard pickle refuses lambdas and closures

    def __setstate__(self, state: bytes) -> None:
        self.__dict__.update(cloudpickle.loads(state))


def _require_keywords(function: Callable[..., Any], names: tuple[str, ...]) -> None:
    try:
        signature = inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):  # a compiled function may not tell
        return
    try:
        signature.bind(**dict.fromkeys(names))
    except TypeError as error:
        raise TypeError(
            f"with keywords=True, function must take the inputs {shown(list(names))} by name "
            f"({error}); pass inputs as a dict whose keys are its arguments"
        ) from None


class Function(Simulator):
    """Calls a user's function, and checks all that it returns."""

    def __init__(
        self,
        function: Callable[..., Any],
        inputs: Inputs,
        vectorized: bool,
        operator: Operator | None = None,
        keywords: bool = False,
    ) -> None:
        super().__init__(inputs, None)
        self.function = function
        self.vectorized = vectorized
        self._operator = operator
        self._keywords = keywords

    def solve(self, points: Array) -> Array:
        if self.vectorized:
            return self._run(points)
        first = self._run(points[:1])
        batch_fits_in_memory(len(points), first.size)
        return np.concatenate([first, *(self._run(point[None]) for point in points[1:])])

    def blamed(self, solve: Callable[[Array], _T], points: Array) -> _T:
        return solve(points)  # each call of the user's code is blamed where it is made

    def residual(self, wanted: Indicator) -> Residual | None:
        return None if self._operator is None else OperatorResidual(self, self._operator)

    def checksum(self) -> int:
        code = getattr(self.function, "__code__", None)
        if code is None:
            return zlib.crc32(getattr(self.function, "__name__", "").encode())
        constants = [item for item in code.co_consts if isinstance(item, int | float | tuple)]
        return zlib.crc32(code.co_code + repr((code.co_names, constants)).encode())

    def _call(self, points: Array) -> tuple[Array, Layout]:
        # Copies both ways: the function may change its argument, or reuse its output buffer.
        if self._keywords:
            columns = points.T.copy() if self.vectorized else points[0].tolist()
            result = self.function(**dict(zip(self.inputs.names, columns, strict=True)))
        else:
            result = self.function(points.copy() if self.vectorized else points[0].copy())
        try:
            values, layout = gather("the output", result, single=not self.vectorized)
        except (TypeError, ValueError) as error:
            raise Unusable(error) from None
        return np.array(values, order="C"), layout

    def _run(self, points: Array) -> Array:
        values, layout = blaming(self._call, points)
        if values.shape[:1] != points.shape[:1] or not values.size:
            remedy = (
                "return one row per point, or set vectorized=False"
                if self.vectorized
                else "return at least one value"
            )
            got = values.shape[0 if self.vectorized else 1 :]
            raise ShapeError(
                f"the model returned shape {got} for {len(points)} point(s); {remedy}",
                points[0].copy(),
            )
        if layout.named and self._operator:
            raise ShapeError(
                f"the model returned {layout}, but operator acts on one array; return that "
                "array, or leave operator out",
                points[0].copy(),
            )
        if layout.named and not np.isfinite(values).all():
            for name, part in layout.split(values).items():
                require_finite(f"for {name!r}, the model", part, points)
        require_finite("the model", values, points)
        return self.conform(values, layout, points[0])


class OperatorResidual(Residual):
    """S = I[B f] - B(z) I[f]. A trace is f and then B f.

    The error would need the inverse of the user's whole operator, so it is not on offer.
    """

    indicator = Indicator.RESIDUAL

    def __init__(self, simulator: Simulator, operator: Operator) -> None:
        self._simulator = simulator
        self._operator = operator

    def solve(self, points: Array) -> Solution:
        values = self._simulator.solve(points)
        applied = np.array([self._apply(*pair) for pair in zip(points, values, strict=True)])
        return Solution(values, np.stack([values, applied], axis=1).reshape(len(points), -1))

    def scorer(self, norm: NormSpec) -> Scorer:
        measure = self._simulator.norm(norm)

        def score(candidates: Candidates, traces: Array, shape: tuple[int, ...]) -> Array:
            points, offsets, rows, weights = candidates.stencils()
            sizes = np.empty(len(points))
            for c, point in enumerate(points):
                part = slice(offsets[c], offsets[c + 1])
                value, applied = (weights[part] @ traces[rows[part]]).reshape(2, *shape)
                sizes[c] = measure(np.asarray(applied - self._apply(point, value))[None])[0]
            return sizes

        return score

    def _apply(self, point: Array, value: Array) -> Array:
        """B(z) f"""

        def call(batch: Array) -> Array:
            result = real_array("the result", self._operator(batch[0].copy(), value.copy()))
            if result.shape != value.shape:
                raise ValueError(
                    f"it must return the shape of f, {value.shape}, not {result.shape}"
                )
            return result.copy()

        applied = blaming(call, point[None], "operator")
        require_finite("operator", applied[None], point[None])
        return applied
