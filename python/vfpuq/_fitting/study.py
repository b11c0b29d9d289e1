"""`Study`: the greedy loop for solves that run elsewhere."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, finite_array, integer, option
from vfpuq._common.errors import ConvergenceWarning, warn
from vfpuq._files import npz
from vfpuq._fitting import methods
from vfpuq._fitting.campaign import Campaign
from vfpuq._fitting.greedy import Key
from vfpuq._fitting.limits import Limits
from vfpuq._inputs.inputs import Inputs
from vfpuq._inputs.labels import in_row_order
from vfpuq._models.failures import describe
from vfpuq._models.gather import gather_like
from vfpuq._models.layout import read_layout
from vfpuq._models.protocol import Problem, Solution
from vfpuq._polynomials.indices import entries, read_indices, shifted
from vfpuq._surrogate.surrogate import Surrogate

_DIGITS = 1e-11  # the relative change that 12 digits can make, twice over
_DECIMALS = 1e-12  # the absolute change that 12 decimals can make, twice over
_SAME_NODE = 1e-9  # of an input's spread: points closer than this have as good as the same output


class Study:
    """Ask for points, solve them anywhere, and tell the results in any order.

    Without a limit, a study goes on for as long as it is asked.

    Parameters
    ----------
    inputs : int, list or dict
        A count of inputs that are uniform on [-1, 1], or frozen `scipy.stats` distributions. The
        keys of a dict name the inputs.
    terms : int, optional
        The most terms in the polynomial.
    max_solves : int, optional
        The most points to ask for, checks included.
    rtol : float, optional
        Stop once fresh random points confirm an RMS error below `rtol` times the RMS of the output.
    atol : float, optional
        The same for an RMS error below `atol`. With both, the looser one decides.
    method : {"auto", "aspi+", "aspi", "random", "regression"}, optional
        How terms are chosen, as in `fit`.
    seed : int, optional
        For the random points and for "random".
    norm : {"l2", "relative"}, optional
        The size of one output, as in `fit`.

    Examples
    --------
    >>> import numpy as np
    >>> import vfpuq as vq
    >>> study = vq.Study(2, atol=1e-8)
    >>> while not study.done:
    ...     points = study.ask(4)
    ...     study.tell(points, np.exp(points @ [1, 0.5]))
    >>> print(f"{study.surrogate().mean:.6f}")  # 2 sinh(1) sinh(1/2)
    1.224784
    """

    def __init__(
        self,
        inputs: Any,
        *,
        terms: int | None = None,
        max_solves: int | None = None,
        rtol: float | None = None,
        atol: float | None = None,
        method: str = "auto",
        seed: int = 0,
        norm: str = "l2",
    ) -> None:
        limits = Limits(terms, max_solves, rtol, atol)
        self._inputs = Inputs(inputs)
        if any(marginal.distribution.base.source for marginal in self._inputs.marginals):
            # A file keeps a user's own distribution as a table, whose random draws differ. Use that
            # table from the start, so that saving and loading leaves the check points alone.
            self._inputs = Inputs.from_description(self._inputs.describe(np.ones(self.dim)))
        problem, self._norm = Problem(self._inputs), option("norm", norm, ("l2", "relative"))
        self._loop = Campaign(problem, limits, methods.resolve(method, problem, limits), norm, seed)
        self._told: dict[Key, Array | None] = {}  # None for a failure
        self._shape: tuple[int, ...] | None = None
        self._points: dict[Key, Array] = {}  # of everything asked for

    def __repr__(self) -> str:
        return (
            f"Study({self.solves} solves told, {len(self._loop.pending)} pending, "
            f"dim={self.dim}, done={self.done})"
        )

    @property
    def dim(self) -> int:
        """The number of random inputs."""
        return self._inputs.dim

    @property
    def solves(self) -> int:
        """The number of results told."""
        return self._loop.solves

    @property
    def pending(self) -> Array:
        """The points asked for and not yet told, shape (n, dim)."""
        return self._stack(list(self._loop.pending))

    @property
    def done(self) -> bool:
        """Whether no further solve is needed."""
        return self._loop.finished or (not self._loop.pending and self._loop.peek() is None)

    def ask(self, n: int = 1) -> Array:
        """Choose new points to solve at.

        Parameters
        ----------
        n : int, optional
            The most points to give.

        Returns
        -------
        ndarray
            Shape (k, dim). There are fewer than `n` while the choice waits for pending results, and
            none once the study is done.
        """
        keys = self._loop.ask(integer("n", n, 0))
        self._points.update((key, self._loop.point(key)) for key in keys)
        return self._stack(keys)

    def tell(self, points: ArrayLike, values: Any) -> None:
        """Take the results at one point or several. If any is refused, none is taken.

        Parameters
        ----------
        points : array_like
            Shape (dim,) or (n, dim): points that `ask` gave, to at least 12 significant digits.
        values : array_like or dict
            The output at each point, shape `shape` or (n, *shape). Named outputs are a dict of
            those, or a list with a dict for each point. Labels of pandas may come in any order.

        Raises
        ------
        ValueError
            If a point was never asked for, or a value is not finite, has another shape than the
            earlier ones, or conflicts with one already told.
        """
        values = in_row_order(points, values, self.dim)
        points, single = self._inputs.check(points, "points")
        values, layout = gather_like("values", values, self._loop.layout, single)
        values = values[0, ...] if single else values
        if not np.isfinite(values).all():
            where = np.argwhere(~np.isfinite(values))[0].tolist() if values.ndim else []
            raise ValueError(
                f"values must be finite, got {values[tuple(where)]} at index {where}; leave that "
                "point out, since `fail` takes the points whose solves failed"
            )
        values = values[None] if single else values
        shape = values.shape[1:] if self._shape is None else self._shape
        if not len(points) and not values.size:
            return
        if values.shape != (len(points), *shape) or not values.size:
            raise ValueError(
                f"values has shape {values.shape[single:]}, but "
                f"{(len(points), *shape)[single:]} is expected; pass one output per point, "
                "always of the same shape"
            )
        new: dict[Key, Array] = {}
        for row, key in enumerate(self._recognise(points)):
            value = np.array(values[row])
            known = self._told[key] if key in self._told else new.setdefault(key, value)
            if known is None or not np.allclose(value, known, rtol=_DIGITS, atol=0):
                raise ValueError(
                    f"values[{row}] conflicts with what was already told at "
                    f"{describe(points[row])}; leave that point out"
                )
        if layout != self._loop.layout:
            self._loop.adopt(layout)
        for key, value in new.items():
            self._take(key, value)

    def fail(self, points: ArrayLike) -> None:
        """Give up on the solves at one point or several. The study goes round them.

        They count as solves, and the surrogate's `failed` holds their points.

        Parameters
        ----------
        points : array_like
            Points that `ask` returned, shape (dim,) or (n, dim).

        Raises
        ------
        ValueError
            If a point was never asked for, or already has a result. None is then given up.
        """
        points = self._inputs.check(points, "points")[0]
        keys = self._recognise(points)
        for row, key in enumerate(keys):
            if self._told.get(key) is not None:
                raise ValueError(
                    f"points[{row}], {describe(points[row])}, already has a result; leave it out"
                )
        for key in keys:
            if key not in self._told:
                self._take(key, None)

    def surrogate(self) -> Surrogate:
        """Build the surrogate of the results so far.

        Returns
        -------
        Surrogate
            It does not change as the study goes on.

        Raises
        ------
        ValueError
            If the first point has not been told yet.

        Warns
        -----
        ConvergenceWarning
            If the study is done, but short of its tolerance or out of nodes.
        """
        if not self._loop.has_result:
            raise ValueError("the study has no term yet; tell it the first point that it asked for")
        surrogate, warning = self._loop.outcome()
        if warning and self.done:
            warn(warning, ConvergenceWarning)
        return surrogate

    def save(self, path: npz.PathLike) -> None:
        """Write the results and the pending points to one .npz file, atomically.

        Parameters
        ----------
        path : str or path
            The file to write or replace.
        """
        loop = self._loop
        keys = [*self._told, *loop.pending]
        degrees = entries([() if isinstance(key, int) else key for key in keys])
        highest = np.ones(self.dim, dtype=np.int64)
        np.maximum.at(highest, degrees[:, 1], degrees[:, 2])
        meta = {
            "inputs": self._inputs.describe(highest),
            "limits": dataclasses.asdict(loop.limits),
            "method": loop.method,
            "seed": loop.seed,
            "norm": self._norm,
            "outputs": loop.layout and loop.layout.describe(),
            "failed": [row for row, value in enumerate(self._told.values()) if value is None],
        }
        npz.write(
            path,
            "study",
            meta,
            checks=np.array([key if isinstance(key, int) else -1 for key in keys], dtype=np.int64),
            degrees=degrees,
            points=self._stack(keys),
            values=np.array([value for value in self._told.values() if value is not None]),
        )

    @classmethod
    def load(cls, path: npz.PathLike, **limits: Any) -> Study:
        """Read a file written by `save`.

        Parameters
        ----------
        path : str or path
            The file to read.
        **limits
            New values for any of `terms`, `max_solves`, `rtol` and `atol`.

        Returns
        -------
        Study
            With the same results and pending points as when it was saved.

        Raises
        ------
        ValueError
            If the file is damaged, or holds no study.
        """
        for name in limits:
            option("keyword", name, vars(Limits()))
        Limits(**limits)
        with npz.reading(path, "study") as file, np.errstate(over="raise", invalid="raise"):
            inputs = Inputs.from_description(file.meta["inputs"])
            limits = {name: file.meta["limits"][name] for name in vars(Limits())} | limits
            study = cls(
                inputs,
                method=file.meta["method"],
                seed=file.meta["seed"],
                norm=file.meta.get("norm", "l2"),
                **limits,
            )
            checks = file.array("checks", "i").tolist()
            indices = read_indices(file, len(checks), inputs)
            pairs = list(zip(checks, indices, strict=True))
            distinct = all(n == -1 or not index for n, index in pairs)
            npz.expect(distinct, "its checks and degrees disagree")
            keys = [index if n == -1 else n for n, index in pairs]
            points = finite_array("points", file.array("points", "f", (len(keys), inputs.dim)))
            values = finite_array("values", file.array("values", "f"))
            if len(values):
                study._loop.adopt(read_layout(file.meta.get("outputs"), values.shape[1:]))
            results: list[Array | None] = [np.array(value) for value in values]
            for row in file.meta.get("failed", []):
                npz.expect(0 <= row <= len(results), "its failures disagree")
                results.insert(row, None)
            npz.expect(len(results) <= len(keys) == len(set(keys)), "its solves disagree")
            npz.expect(values.size or not len(values), "its values are empty")
            # Every parent of a solve has been told, except that the constant may be pending.
            known = {*keys[: len(results)], *(key for key in keys if key == ())}
            parents = {shifted(index, j, -1) for index in indices for j, _ in index}
            npz.expect(parents <= known, "a solve is missing")
            for row, key in enumerate(keys):
                if not study._loop.is_at(key, points[row]):
                    # Another NumPy or SciPy may draw other check points, which are asked for anew.
                    npz.expect(isinstance(key, int), "a point is not at its node")
                    continue
                study._points[key] = points[row]
                if row < len(results):
                    study._take(key, results[row])
                else:
                    study._loop.reserve(key)
            return study

    def _take(self, key: Key, value: Array | None) -> None:
        self._told[key] = value
        self._shape = self._shape if value is None else value.shape
        self._loop.tell(key, None if value is None else Solution(value, np.empty(0)))

    def _stack(self, keys: list[Key]) -> Array:
        return np.array([self._points[key] for key in keys]).reshape(len(keys), self.dim)

    def _recognise(self, points: Array) -> list[Key]:
        """The key of each point, allowing for a trip through text at 12 digits."""
        keys = [*self._loop.pending, *self._told]
        table, spread = self._stack(keys), self._loop.spread
        # Rounding to 12 decimals is allowed for only where it leaves the input three digits.
        decimals = _SAME_NODE * spread + np.where(spread > 1000 * _DECIMALS, _DECIMALS, 0.0)
        found: list[Key] = []
        for row, point in enumerate(points):
            gaps, digits = np.abs(table - point), _DIGITS * np.abs(point)
            near = np.flatnonzero((gaps <= digits + decimals).all(axis=1))
            if len(close := near[(gaps[near] <= digits).all(axis=1)]):
                near = close
            if not len(near):
                raise ValueError(
                    f"points[{row}], {describe(point)}, was never asked for; tell the points "
                    "that ask returned, with at least 12 significant digits"
                )
            # Nodes that crowd next to a bound may stand in for each other; others may not.
            if np.any(np.ptp(table[near], axis=0) > _SAME_NODE * spread):
                near = near[~gaps[near].any(axis=1)]
            if not len(near):
                raise ValueError(
                    f"points[{row}], {describe(point)}, could be any of several points that were "
                    "asked for; tell it with 17 significant digits"
                )
            # Prefer a point that still waits for its value, and then the nearest.
            ranks = [(keys[i] in self._told or keys[i] in found, gaps[i].max(), i) for i in near]
            found.append(keys[min(ranks)[2]])
        return found
