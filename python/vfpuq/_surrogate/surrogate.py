"""The result of a fit: a sparse polynomial interpolant, its statistics and its record."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from vfpuq._common.arguments import Array, finite_array, integer
from vfpuq._common.arrays import norms
from vfpuq._files import npz
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import basis_norm, newton_tables, to_orthonormal
from vfpuq._polynomials.indices import MultiIndex, entries
from vfpuq._polynomials.polynomial import Expansion, Polynomial, Sobol, tail_estimate, terms_of
from vfpuq._surrogate import storage
from vfpuq._surrogate.record import FitRecord
from vfpuq._surrogate.transform import transformed


class Surrogate(Polynomial):
    """A polynomial that stands in for a model. It comes from `fit`, `Study` or `load`.

    It is a sum of terms. Each is a product of polynomials in single inputs, times a surplus: the
    model minus the earlier terms at one point, the term's node.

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

    _orthonormal = False

    def __init__(
        self,
        inputs: Inputs,
        indices: Sequence[MultiIndex],
        surpluses: Array,
        noise: Array,
        record: FitRecord,
    ) -> None:
        super().__init__(inputs, indices, surpluses, noise)
        self._record = record

    @property
    def nodes(self) -> Array:
        """The point at which each term was solved, shape (terms, dim)."""
        nodes = np.tile(self._terms.inputs.centre, (len(self), 1))
        for row, j, degree in entries(self._terms.indices).tolist():
            nodes[row, j] = self._terms.inputs.marginals[j].points(degree + 1)[degree]
        return nodes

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
        """The RMS error: measured if the fit made a check, else guessed from the last terms."""
        return self._record.error_estimate

    @property
    def history(self) -> NDArray[np.void]:
        """One record per term, in the order chosen.

        "solves" is the number made when the term was added, and "size" is the norm of its surplus
        times that of its basis function.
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
        coefficients = to_orthonormal(
            self._terms.inputs, self._terms.indices, self._terms.coefficients
        )
        return Expansion(
            self._terms.inputs,
            self._terms.indices,
            coefficients.reshape(len(self), *self.shape),
            self._terms.noise,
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

    def sobol(self, aggregate: bool = False) -> Sobol:
        """The Sobol indices: each input's share of the variance.

        Parameters
        ----------
        aggregate : bool, optional
            Whether to average over the outputs, weighted by their variances.

        Returns
        -------
        Sobol
            `first` and `total`, of shape (dim, *shape), or (dim,) if aggregated. They are zero for
            an output that varies by no more than its rounding.
        """
        return self._expansion.sobol(aggregate)

    def transform(self, linear: Callable[[Array], Any]) -> Surrogate:
        """The surrogate of a linear function of the output, with no new solves.

        Parameters
        ----------
        linear : callable
            A linear or affine function of one output, such as `VFP.density`.

        Returns
        -------
        Surrogate
            It has the same nodes. Its `error_estimate` is a guess from the last terms.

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
        surpluses, noise = transformed(terms, self.shape, linear)
        tables = newton_tables(terms.inputs)
        sizes = norms(surpluses) * [basis_norm(tables, index) for index in terms.indices]
        record = dataclasses.replace(
            self._record,
            converged=False,
            error_estimate=tail_estimate(sizes),
            measured=False,
            weight=1.0,
            sizes=sizes,
        )
        return Surrogate(terms.inputs, terms.indices, surpluses, noise, record)

    def __repr__(self) -> str:
        error = f"about {self.error_estimate:.2g}{'' if self._record.measured else ', unchecked'}"
        return (
            f"Surrogate({len(self)} terms from {self.solves} solves, dim={self.dim}, "
            f"shape={self.shape}, error {'unknown' if math.isnan(self.error_estimate) else error})"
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
        basis = "measured at random points" if self._record.measured else "an unchecked guess"
        first, total = self.sobol(aggregate=True)
        ranked = [j for j in np.argsort(-total, kind="stable") if total[j] > 0]
        width = max([5, *(len(self.names[j]) for j in ranked)])
        lines = [
            f"terms           {len(self)}, from {self.solves} solves ({self.method})",
            f"inputs          {np.count_nonzero(self._terms.basis.degrees)} of {self.dim} in use, "
            f"up to degree {self._terms.basis.degrees.max()}",
            f"output shape    {self.shape}",
            f"error estimate  {self.error_estimate:.2e} ({basis}"
            f"{'; converged' if self.converged else ''})",
        ]
        if ranked:
            lines.append(f"Sobol indices   {'input':<{width}}  first   total")
        for j in ranked[: integer("inputs", inputs, 0)]:
            lines.append(f"{'':16}{self.names[j]:<{width}}  {first[j]:.4f}  {total[j]:.4f}")
        return "\n".join(lines)

    def save(self, path: npz.PathLike) -> None:
        """Write one .npz file, atomically, that `load` reads in this and every later version.

        Use this for storage. A pickle is only for transport between processes that run the same
        version.

        Parameters
        ----------
        path : str or path-like
            The exact name of the file; no suffix is added.
        """
        storage.write(path, self._terms, self.shape, self._record)


def load(path: npz.PathLike) -> Surrogate:
    """Read a file written by `Surrogate.save`. The model is not needed.

    Parameters
    ----------
    path : str or path-like
        The file.

    Returns
    -------
    Surrogate
        The surrogate as it was saved.

    Raises
    ------
    ValueError
        If the file is damaged, of another kind, or from a newer format.

    Examples
    --------
    >>> import tempfile
    >>> import vfpuq as vq
    >>> model = vq.Model(lambda z: 1 + z[0] + 2 * z[1], 2)
    >>> surrogate = vq.fit(model, terms=6)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     surrogate.save(f"{folder}/surrogate.npz")
    ...     len(vq.load(f"{folder}/surrogate.npz"))
    6
    """
    with npz.reading(path, "surrogate") as file:
        surrogate = Surrogate(*storage.read(file))
        with np.errstate(all="ignore"):
            finite_array(
                "its value at the first node", surrogate(terms_of(surrogate).inputs.centre)
            )
        return surrogate
