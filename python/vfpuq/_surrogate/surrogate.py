"""The result of a fit: a sparse polynomial, its statistics and its record."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vfpuq._common.arguments import Array, integer, shown
from vfpuq._files import npz
from vfpuq._inputs.inputs import Inputs
from vfpuq._models.layout import Layout, plain
from vfpuq._polynomials.axes import Axes
from vfpuq._polynomials.basis import to_orthonormal
from vfpuq._polynomials.indices import MultiIndex
from vfpuq._polynomials.polynomial import Expansion, Polynomial, tail_estimate
from vfpuq._polynomials.sobol import Groups, Sobol
from vfpuq._surrogate import storage
from vfpuq._surrogate.dataset import dataset
from vfpuq._surrogate.record import FitRecord, rows_of
from vfpuq._surrogate.summary import brief_error, summarise, term_sizes
from vfpuq._surrogate.transform import transformed


class Surrogate(Polynomial):
    """A polynomial in place of a model, from `fit`, `fit_data`, `Study` or `load`.

    It is a sum of terms, each a product of polynomials in single inputs times a coefficient. In an
    interpolant that is a surplus: the model minus the earlier terms at one point, the term's node.
    In a regression, the coefficients are fitted to all the solves at once.

    If the model has named outputs, then calls, `shape`, the statistics and `expansion` give dicts,
    and `surrogate["name"]` is the surrogate of one output.

    Examples
    --------
    >>> import vfpuq as vq
    >>> model = vq.Model(lambda z: 1 + z[0] + 2 * z[1], 2)
    >>> surrogate = vq.fit(model, terms=6)
    >>> print(f"{surrogate([0.5, 0.25]):.3f} {surrogate.mean:.3f}")
    2.000 1.000
    >>> surrogate.sobol().total.round(3).tolist()
    [0.2, 0.8]
    """

    def __init__(
        self,
        inputs: Inputs,
        indices: Sequence[MultiIndex],
        coefficients: Array,
        noise: Array,
        record: FitRecord,
    ) -> None:
        self._orthonormal = record.points is not None
        super().__init__(inputs, indices, coefficients, noise)
        self._record = record

    @property
    def outputs(self) -> tuple[str, ...]:
        """The names of the outputs; none unless the model returns a dict."""
        return layout_of(self).names

    def __getitem__(self, name: str) -> Surrogate:
        """The surrogate of one named output."""
        remedy = f"choose one of {list(self.outputs)}" if self.outputs else "it has no named ones"
        raise KeyError(f"the surrogate has no output {shown(name)}; {remedy}")

    def __contains__(self, name: object) -> bool:
        return name in self.outputs

    def __iter__(self) -> Iterator[str]:
        return iter(self.outputs)

    @property
    def nodes(self) -> Array:
        """The point at which each term was solved, shape (terms, dim).

        For a regression, these are the points that it was fitted to, shape (n, dim).
        """
        if self._record.points is not None:
            return self._record.points.copy()
        return Axes(self._terms.inputs).points(self._terms.indices)

    @property
    def failed(self) -> Array:
        """The points whose solves failed and were left out, shape (k, dim)."""
        return rows_of(self._record.failed, self.dim)

    @property
    def method(self) -> str:
        """The method that chose the terms."""
        return self._record.method

    @property
    def solves(self) -> int:
        """The number of model evaluations, checks included."""
        return self._record.solves

    @property
    def converged(self) -> bool:
        """Whether a tolerance was asked for, and confirmed at fresh random points."""
        return self._record.converged

    @property
    def error_estimate(self) -> float:
        """The RMS error, if the fit measured it; otherwise an unchecked guess, or NaN.

        `summary` says which, and shows only a measured error.
        """
        return self._record.error_estimate

    @property
    def history(self) -> NDArray[np.void]:
        """One record per term, in the order chosen; for a regression, by size after the constant.

        "solves" is the number made when the term was added, and "size" is the norm of its
        coefficient times that of its basis function.
        """
        history = np.empty(len(self), dtype=[("solves", np.int64), ("size", np.float64)])
        history["solves"], history["size"] = self._record.solves_at, self._record.sizes
        return history

    def expansion(self) -> Expansion:
        """The same polynomial in the orthonormal basis.

        Returns
        -------
        Expansion
            It has the same indices, in the same order.
        """
        return self._expansion

    @cached_property
    def _expansion(self) -> Expansion:
        terms = self._terms
        coefficients = terms.coefficients
        if not terms.orthonormal:
            coefficients = to_orthonormal(terms.inputs, terms.indices, coefficients)
        return Expansion(
            terms.inputs, terms.indices, coefficients.reshape(len(self), *self.shape), terms.noise
        )

    @property
    def mean(self) -> Array:
        """The mean of each output, exact for the polynomial."""
        return self._expansion.mean

    @property
    def variance(self) -> Array:
        """The variance of each output, exact for the polynomial."""
        return self._expansion.variance

    @property
    def std(self) -> Array:
        """The standard deviation of each output, exact for the polynomial."""
        return self._expansion.std

    def sobol(self, aggregate: bool = False, *, groups: Groups | None = None) -> Sobol:
        """The Sobol indices: each input's share of the variance.

        Parameters
        ----------
        aggregate : bool, optional
            Whether to average over the outputs, weighted by their variances.
        groups : dict, optional
            Lists of inputs, by name or by position from 0. Each list then gets one row, in the
            dict's order, and its `first` includes the interactions within it.

        Returns
        -------
        Sobol
            `first` and `total`, of shape (dim, *shape), or (dim,) if aggregated, and `second` for
            pairs, which is computed when asked for. They are zero for an output that varies by less
            than about 1e-12 of its own size. What is left when a model cancels larger numbers may
            be all rounding, and still gets indices.
        """
        return self._expansion.sobol(aggregate, groups=groups)

    def transform(self, linear: Callable[[Array], Any]) -> Surrogate:
        """The surrogate of a linear function of the output, with no new solves.

        Parameters
        ----------
        linear : callable
            A linear or affine function of one output, such as `VFP.density`.

        Returns
        -------
        Surrogate
            It has the same nodes. Its error is unchecked: `error_estimate` is a guess from the last
            terms, or NaN for a regression or if it was NaN before.

        Raises
        ------
        ValueError
            If `linear` proves not to be linear or affine.

        Examples
        --------
        >>> import vfpuq as vq
        >>> model = vq.Model(lambda z: 1 + z[0] + 2 * z[1], 2)
        >>> surrogate = vq.fit(model, terms=6)
        >>> print(f"{surrogate.transform(lambda y: 3 * y + 1).mean:.3f}")
        4.000
        """
        terms = self._terms
        coefficients, noise = transformed(terms, self.shape, linear)
        sizes = term_sizes(terms, coefficients)
        no_guess = terms.orthonormal or math.isnan(self.error_estimate)
        record = dataclasses.replace(
            self._record,
            converged=False,
            error_estimate=math.nan if no_guess else tail_estimate(sizes),
            measured=False,
            weight=1.0,
            sizes=sizes,
            relative=False,
            layout=None,
            errors=(),
        )
        return Surrogate(terms.inputs, terms.indices, coefficients, noise, record)

    def to_xarray(self) -> Any:
        """The statistics with their coordinates. This needs xarray.

        Returns
        -------
        xarray.Dataset
            It holds `mean`, `std`, `sobol_first` and `sobol_total`, the last two with an `input`
            coordinate. A `VFP` gives the axes `t`, `x` and `v`, or in two dimensions `t`,
            `component`, `x`, `y`, `vx` and `vy`. Unnamed axes are `dim_0`, `dim_1`, and so on. A
            named output puts its name in front, as in `flux_mean`.
        """
        return dataset([("", layout_of(self).parts[0], self._expansion)])

    def __repr__(self) -> str:
        return (
            f"Surrogate({len(self)} terms from {self.solves} solves, dim={self.dim}, "
            f"shape={self.shape}, {brief_error(self._record)})"
        )

    def summary(self, inputs: int = 5) -> str:
        """A few lines on the fit, and on the inputs that matter most.

        Parameters
        ----------
        inputs : int, optional
            The most inputs to list, in order of their total Sobol index.

        Returns
        -------
        str
            Text to print.
        """
        outputs = {name: self[name] for name in self.outputs} or {"": self}
        fits = {name: (s._terms, s._record, s._expansion) for name, s in outputs.items()}
        return summarise(fits, integer("inputs", inputs, 0))

    def save(self, path: npz.PathLike) -> None:
        """Write one .npz file, atomically, that `load` reads in this and every later version.

        Use this for storage. A pickle is only for transport between processes that run the same
        version.

        Parameters
        ----------
        path : str or path-like
            The exact name of the file; no suffix is added.
        """
        storage.write(path, self._terms, layout_of(self).shape, self._record)


def layout_of(polynomial: Polynomial) -> Layout:
    known = polynomial._record.layout if isinstance(polynomial, Surrogate) else None
    return known or plain(polynomial.shape)


def record_of(surrogate: Surrogate) -> FitRecord:
    return surrogate._record
