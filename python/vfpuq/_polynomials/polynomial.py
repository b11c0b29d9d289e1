"""Polynomials of the random inputs: evaluation, and statistics from orthonormal coefficients."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from vfpuq._common.arguments import Array, Ints, finite_array, integer, shown
from vfpuq._common.arrays import Stream, column_blocks, frozen, norms, total_norm
from vfpuq._common.memory import batch_fits_in_memory, fits_in_memory
from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import ProductBasis
from vfpuq._polynomials.indices import MultiIndex, dense
from vfpuq._polynomials.sobol import Groups, Shares, Sobol, sobol_indices

_BASIS_DOUBLES = 2**19  # per batch of points: 4 MiB, so that the basis stays in the cache
_FEWEST_POINTS = 16  # per batch, since smaller matrix products are slow
_QUANTILE_DOUBLES = 2**23  # the samples held at once: 64 MiB
_QUANTILE_SAMPLES = 2**14, 2**18  # the default's range, for probabilities good to 0.4% and 0.1%
# An output counts as constant if its standard deviation is below this many times its rounding,
# because a solver gathers a few hundred roundings over its steps.
ROUNDING_MARGIN = 1024


@dataclass(frozen=True, eq=False)
class Terms:
    """What a polynomial is made of. Its values are `basis(points).T @ coefficients`."""

    inputs: Inputs
    indices: list[MultiIndex]
    coefficients: Array  # shape (terms, outputs), read-only
    noise: Array  # the size of the rounding in each output
    orthonormal: bool  # the basis; otherwise it is Newton's, and the coefficients are surpluses

    @cached_property
    def basis(self) -> ProductBasis:
        return ProductBasis(self.inputs, self.indices, self.orthonormal)


def terms_of(polynomial: Polynomial) -> Terms:
    """The one way in to a surrogate or an expansion for the rest of the package."""
    return polynomial._terms


def tail_estimate(sizes: Array) -> float:
    """A guess at the error from the last quarter of the terms; NaN for the constant alone."""
    last = sizes[1:][-max(len(sizes) // 4, 2) :]
    return total_norm(last) if len(last) else math.nan


class Polynomial:
    """sum_nu c_nu Phi_nu(z), with array-valued coefficients."""

    _orthonormal: bool

    def __init__(
        self, inputs: Inputs, indices: Sequence[MultiIndex], coefficients: Array, noise: Array
    ) -> None:
        self._shape = coefficients.shape[1:]
        flat = frozen(coefficients.reshape(len(coefficients), -1))
        self._terms = Terms(inputs, list(indices), flat, noise.ravel(), self._orthonormal)

    def __len__(self) -> int:
        """The number of terms."""
        return len(self._terms.indices)

    @property
    def dim(self) -> int:
        """The number of random inputs."""
        return self._terms.inputs.dim

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of one output."""
        return self._shape

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the inputs."""
        return self._terms.inputs.names

    @property
    def indices(self) -> Ints:
        """The degree of each term in each input, shape (terms, dim)."""
        return dense(self._terms.indices, self.dim)

    def __call__(self, z: ArrayLike) -> Array:
        """Evaluate at one point or at several.

        Parameters
        ----------
        z : array_like
            Shape (dim,) or (n, dim), in the inputs' own units.

        Returns
        -------
        ndarray
            Shape `shape` or (n, *shape).
        """
        points, single = self._terms.inputs.check(z)
        size = self._terms.coefficients.shape[1]
        batch_fits_in_memory(len(points), size)
        values = np.empty((len(points), size))
        for part in self._batches(len(points)):
            np.matmul(self._terms.basis(points[part]).T, self._terms.coefficients, out=values[part])
        values = values.reshape(len(points), *self.shape)
        return values[0] if single else values

    def gradient(self, z: ArrayLike) -> Array:
        """The derivative in each input.

        Parameters
        ----------
        z : array_like
            Shape (dim,) or (n, dim), in the inputs' own units.

        Returns
        -------
        ndarray
            Shape (dim, *shape) or (n, dim, *shape).
        """
        points, single = self._terms.inputs.check(z)
        size = self._terms.coefficients.shape[1]
        batch_fits_in_memory(len(points), self.dim * size)
        result = np.zeros((len(points), self.dim, size))
        for part in self._batches(len(points)):
            rows, dims, slopes = self._terms.basis.slopes(points[part])
            for j in np.unique(dims):
                result[part, j] = slopes[dims == j].T @ self._terms.coefficients[rows[dims == j]]
        result = result.reshape(len(points), self.dim, *self.shape)
        return result[0] if single else result

    def quantile(self, q: ArrayLike, *, samples: int | None = None, seed: int = 0) -> Array:
        """Quantiles of each output, by sampling the polynomial in bounded memory.

        Parameters
        ----------
        q : array_like
            Probabilities in [0, 1].
        samples : int, optional
            The number of random points; by default from 2^14 for large outputs to 2^18 for small
            ones.
        seed : int, optional
            Fixes the random points.

        Returns
        -------
        ndarray
            Shape (*q.shape, *shape).
        """
        levels = finite_array("q", q)
        if np.any((levels < 0) | (levels > 1)):
            raise ValueError(f"q must lie in [0, 1], got {shown(q)}; give 0.95 for 95%")
        size = self._terms.coefficients.shape[1]
        fewest, most = _QUANTILE_SAMPLES
        default = min(max(_QUANTILE_DOUBLES // size, fewest), most)
        samples = default if samples is None else integer("samples", samples)
        seed = integer("seed", seed, 0)
        fits_in_memory(f"samples={samples}", samples, "lower it")
        width = min(max(1, _QUANTILE_DOUBLES // samples), size)
        result = np.empty((levels.size, size))
        buffer = np.empty((width, samples))
        for first in range(0, size, width):  # the same points for each block of outputs
            rng = Stream.QUANTILE.rng(seed)
            coefficients = self._terms.coefficients[:, first : first + width].T
            values = buffer[: len(coefficients)]
            for part in self._batches(samples):
                points = self._terms.inputs.sample(rng, part.stop - part.start)
                values[:, part] = coefficients @ self._terms.basis(points)
            result[:, first : first + width] = np.quantile(
                values, levels.ravel(), axis=1, overwrite_input=True
            )
        return result.reshape(levels.shape + self.shape)[()]

    def _batches(self, count: int) -> Iterator[slice]:
        step = max(_FEWEST_POINTS, _BASIS_DOUBLES // (self._terms.basis.width + self.dim))
        return (slice(first, min(first + step, count)) for first in range(0, count, step))


class Expansion(Polynomial):
    """A polynomial in the basis that is orthonormal under the inputs' distribution.

    It comes from `Surrogate.expansion`, and is called like the surrogate.

    Examples
    --------
    >>> import vfpuq as vq
    >>> model = vq.Model(lambda z: 1 + z[0] + 2 * z[1], 2)
    >>> surrogate = vq.fit(model, terms=6)
    >>> surrogate.expansion().best(2).indices.tolist()
    [[0, 1], [0, 0]]
    """

    _orthonormal = True

    def __repr__(self) -> str:
        return f"Expansion({len(self)} terms, dim={self.dim}, shape={self.shape})"

    @property
    def coefficients(self) -> Array:
        """The coefficient of each term, shape (terms, *shape), read-only."""
        return self._terms.coefficients.reshape(len(self), *self.shape)

    def best(self, n: int) -> Expansion:
        """The best n-term approximation in L2.

        Parameters
        ----------
        n : int
            The number of terms to keep.

        Returns
        -------
        Expansion
            The n terms with the largest coefficients, largest first.
        """
        if integer("n", n) > len(self):
            raise ValueError(f"n must be at most the {len(self)} terms here, got {n}; lower it")
        kept = np.argsort(-norms(self._terms.coefficients), kind="stable")[:n]
        indices = [self._terms.indices[row] for row in kept]
        return Expansion(self._terms.inputs, indices, self.coefficients[kept], self._terms.noise)

    @property
    def mean(self) -> Array:
        """The mean of each output, exact for the polynomial."""
        return self._terms.coefficients[~self._varying].sum(axis=0).reshape(self.shape)[()]

    @property
    def std(self) -> Array:
        """The standard deviation of each output, exact for the polynomial."""
        coefficients = self._terms.coefficients
        std = np.empty(coefficients.shape[1])
        for block in column_blocks(*coefficients.shape):
            std[block] = norms(coefficients[self._varying, block].T)
        return std.reshape(self.shape)[()]

    @property
    def variance(self) -> Array:
        """The variance of each output, exact for the polynomial."""
        return self.std**2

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
        terms, std = self._terms, np.ravel(self.std)
        std = np.where(std > ROUNDING_MARGIN * terms.noise, std, 0.0)
        shares = Shares(terms.indices, terms.coefficients, std, None if aggregate else self.shape)
        return sobol_indices(shares, self.names, groups)

    @cached_property
    def _varying(self) -> np.typing.NDArray[np.bool_]:
        """Marks every term but the constant one."""
        return np.array([bool(index) for index in self._terms.indices])
