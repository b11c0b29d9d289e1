"""`Study`: the greedy loop for solves that run elsewhere."""

from __future__ import annotations

import dataclasses
import functools
from collections import deque
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, integer, option
from vfpuq._common.errors import ConvergenceWarning, warn
from vfpuq._files import npz
from vfpuq._fitting import methods, study_file
from vfpuq._fitting.asked_points import DIGITS, AskedPoints
from vfpuq._fitting.campaign import Campaign
from vfpuq._fitting.greedy import Key
from vfpuq._fitting.limits import STUDY_BATCHING, Limits
from vfpuq._inputs.inputs import Inputs
from vfpuq._inputs.labels import in_row_order
from vfpuq._models.failures import describe
from vfpuq._models.gather import gather_like
from vfpuq._models.layout import read_layout
from vfpuq._models.protocol import Problem, Solution
from vfpuq._surrogate.surrogate import Surrogate

_NO_TRACE = np.empty(0)
_HUGE = 1e150  # a file with larger values is replayed on loading, to refuse it if they overflow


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
        method = methods.resolve(method, problem, limits)
        self._loop = Campaign(problem, limits, method, norm, seed, STUDY_BATCHING)
        self._told: dict[Key, Array | None] = {}  # None for a failure
        self._pending: dict[Key, None] = {}
        self._points = AskedPoints(self._inputs.centre, self._loop.spread)
        # What the loop has yet to hear of. Loading, telling and saving need none of its choices.
        self._backlog: deque[Callable[[], None]] = deque()

    def __repr__(self) -> str:
        return (
            f"Study({self.solves} solves told, {len(self._pending)} pending, "
            f"dim={self.dim}, done={self.done})"
        )

    @property
    def dim(self) -> int:
        """The number of random inputs."""
        return self._inputs.dim

    @property
    def solves(self) -> int:
        """The number of results told."""
        return len(self._told)

    @property
    def pending(self) -> Array:
        """The points asked for and not yet told, shape (n, dim)."""
        return self._points[self._pending]

    @property
    def done(self) -> bool:
        """Whether no further solve is needed."""
        self._catch_up()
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
        self._catch_up()
        keys = self._loop.ask(integer("n", n, 0))
        self._pending.update(dict.fromkeys(keys))
        self._points.add(keys, self._loop.points(keys))
        return self._points[keys]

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
        shape = self._loop.layout.shape if self._loop.layout else values.shape[1:]
        if not len(points) and not values.size:
            return
        if values.shape != (len(points), *shape) or not values.size:
            raise ValueError(
                f"values has shape {values.shape[single:]}, but "
                f"{(len(points), *shape)[single:]} is expected; pass one output per point, "
                "always of the same shape"
            )
        new: dict[Key, Array] = {}
        for row, key in enumerate(self._points.recognise(points, self._told)):
            value = np.array(values[row])
            known = self._told[key] if key in self._told else new.setdefault(key, value)
            if known is None or not np.allclose(value, known, rtol=DIGITS, atol=0):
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
        keys = self._points.recognise(points, self._told)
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
        self._catch_up()
        if not self._loop.has_result:
            raise ValueError(
                "the study has no term yet; tell it the first point that it asked for, or "
                "if that failed, any later one"
            )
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
        settings = {
            "limits": dataclasses.asdict(loop.limits),
            "method": loop.method,
            "seed": loop.seed,
            "norm": self._norm,
            "outputs": loop.layout and loop.layout.describe(),
        }
        keys = [*self._told, *self._pending]
        solves = study_file.Solves(keys, self._points[keys], list(self._told.values()))
        study_file.write(path, self._inputs, settings, solves)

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
            solves = study_file.read_solves(file, inputs)
            if (value := next((v for v in solves.results if v is not None), None)) is not None:
                study._loop.adopt(read_layout(file.meta.get("outputs"), value.shape))
            study._restore(solves)
            told = [value for value in solves.results if value is not None]
            if np.abs(told).max(initial=0) > _HUGE:
                study._catch_up()
            return study

    def _restore(self, solves: study_file.Solves) -> None:
        keys, points, results = solves
        current = self._loop.are_at(keys, points)
        # Another NumPy or SciPy may draw other check points, which are asked for anew.
        moved = [keys[row] for row in np.flatnonzero(~current)]
        npz.expect(all(isinstance(key, int) for key in moved), "a point is not at its node")
        rows = np.flatnonzero(current).tolist()
        self._points.add([keys[row] for row in rows], points[current])
        for row in rows:
            if row < len(results):
                self._take(keys[row], results[row])
            else:
                self._pending[keys[row]] = None
                self._backlog.append(functools.partial(self._loop.reserve, keys[row]))

    def _take(self, key: Key, value: Array | None) -> None:
        self._told[key] = value
        self._pending.pop(key, None)
        solution = None if value is None else Solution(value, _NO_TRACE)
        self._backlog.append(functools.partial(self._loop.tell, key, solution))

    def _catch_up(self) -> None:
        while self._backlog:
            self._backlog.popleft()()
