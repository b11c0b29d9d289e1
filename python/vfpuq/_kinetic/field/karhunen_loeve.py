"""Karhunen-Loève expansions.

With int C(x, y) u_j(y) dy = lambda_j u_j(x) and orthonormal u_j, the field
sum_j z_j sqrt(3 lambda_j) u_j(x) has covariance C, since z_j uniform on [-1, 1] has variance 1/3.
"""

from __future__ import annotations

import math

import numpy as np

from vfpuq._common.arguments import Array, finite_array, shown
from vfpuq._common.errors import warn
from vfpuq._common.memory import fits_in_memory
from vfpuq._common.thread_limits import one_thread
from vfpuq._kinetic.field.domain import Domain
from vfpuq._kinetic.field.fourier import EPS
from vfpuq._kinetic.field.line import Series, series, trimmed
from vfpuq._kinetic.field.profile import Function, Profile, tabulate

# Shares of the largest eigenvalue, or of the largest value of the kernel.
_EQUAL = 1e-13  # eigenvalues this close are one repeated eigenvalue
_ZERO = 1e-12  # eigenvalues this small do not count towards the rank
INVALID = 1e-6  # more asymmetry or negativity than rounding explains, even in single precision

# The grid doubles until the covariance of the modes has a small relative error. The eigenproblem
# takes seconds from 1024 cells on, so less accuracy is asked there.
_FIRST_CELLS, _DEAR_CELLS, _MOST_CELLS = 256, 1024, 2048
_TOLERANCE, _DEAR_TOLERANCE = 1e-4, 1e-3
_CELLS_PER_MODE = 4  # at least; mode j has about j zeros, so this is 8 cells to a wavelength
_PROBES = 256  # points off the grid, at which the error is measured
_MATRICES = 6  # of n by n, held at once by the eigensolver and by us

_LARGE_SHARE = 0.6  # of a mode's peak; not 1/2, which sines reach exactly, so rounding would decide
_FLAT_NOISE = 64  # the rounding of a mode's Fourier coefficient k is like (this + k) eps
_CONVERGED_SHARE = 0.4  # of the grid; a series that has not converged runs on to 1/2
_SPLINE_DEGREE = 5  # high enough that the spline's error stays below the trapezoidal rule's


def of_kernel(kernel: Function, dim: int, length: float) -> tuple[list[Function], float]:
    """The leading modes of a covariance function, and their share of its variance.

    The integral is a trapezoidal sum on n cells, which converges spectrally for a smooth periodic
    kernel and at second order for the rest. The grid doubles until it resolves the modes.
    """
    if not callable(kernel):
        raise TypeError(
            f"kernel must be a function of (x, y), got {shown(kernel)}; "
            "for measured realisations use Field.from_samples"
        )
    profile, probes = Profile("kernel", kernel), Domain((length,)).scattered(_PROBES)
    n = _FIRST_CELLS // 2
    while True:
        n *= 2
        fits_in_memory(f"dim={dim}", _MATRICES * n**2, "ask for fewer modes")
        x = np.linspace(0, length, n + 1)
        weights = np.r_[0.5, np.ones(n - 1), 0.5] / n
        matrix = _matrix(profile, x, x)
        scale = float(np.abs(matrix).max()) or 1.0
        matrix /= scale
        variances, vectors = _eigenpairs(matrix, x, weights, scale)
        rank = int(np.count_nonzero(variances > _ZERO * variances[0]))
        if rank == 0:
            raise rank_error("kernel", dim, rank)
        kept = variances[: min(dim, rank)]
        values = _canonical(vectors[:rank], variances[:rank], len(kept))
        amplitude = math.sqrt(3) * math.sqrt(scale)
        modes = _interpolants(amplitude * values, kept, x)

        # Between the nodes, int C(x, y) u(y) dy - lambda u(x) is the error in the covariance.
        integrals = (values * weights) @ (_matrix(profile, probes, x) / scale).T
        residuals = integrals - kept[:, None] * [mode(probes) / amplitude for mode in modes]
        error = math.sqrt(np.mean(residuals**2, axis=1) @ (1 / kept) / (kept @ kept))
        resolved = error <= (_TOLERANCE if n < _DEAR_CELLS else _DEAR_TOLERANCE)
        if (resolved and n >= _CELLS_PER_MODE * len(kept)) or n >= max(_MOST_CELLS, 2 * len(kept)):
            break
    if rank < dim:
        raise rank_error("kernel", dim, rank)
    if not resolved:
        warn(
            f"kernel is not resolved by {n} points: the covariance of the modes is off by about "
            f"{error:.1%}; use a smoother kernel, a longer correlation length or a smaller dim",
            UserWarning,
        )
    return modes, min(1.0, float(kept.sum() / (weights @ matrix.diagonal())))


def of_samples(samples: object, dim: int) -> tuple[Array, Array, float]:
    """The mean and leading modes of realisations in rows, and the modes' share of the variance."""
    data = finite_array("samples", samples)
    if data.ndim != 2 or len(data) < 2 or data.size == 0:
        raise ValueError(
            f"samples has shape {data.shape}; pass at least 2 realisations, one per row, "
            "each with its values on the same uniform periodic grid"
        )
    scale = float(np.abs(data).max()) or 1.0
    # Subtracting a row first keeps the rounding of a large mean out of the covariance.
    deviations = data / scale - data[0] / scale
    shift = deviations.mean(axis=0)
    _, sigma, vectors = np.linalg.svd(deviations - shift, full_matrices=False)
    # The rounding of the decomposition, plus that of the data.
    noise = EPS * (max(data.shape) * sigma[0] + 4 * math.sqrt(max(data.shape)))
    rank = min(int(np.count_nonzero(sigma > noise)), len(data) - 1)
    if rank < dim:
        raise rank_error(f"samples ({len(data)} rows less their mean)", dim, rank)
    modes = _canonical(sigma[:rank, None] * vectors[:rank], sigma[:rank], dim)
    share = min(1.0, float(np.sum(sigma[:dim] ** 2) / np.sum(sigma**2)))
    return data[0] + scale * shift, math.sqrt(3 / (len(data) - 1)) * modes * scale, share


def _matrix(kernel: Profile, x: Array, y: Array) -> Array:
    """C(x_i, y_j)."""
    return np.concatenate([tabulate([kernel], y, point) for point in x])


def _eigenpairs(matrix: Array, x: Array, weights: Array, scale: float) -> tuple[Array, Array]:
    """Decreasing lambda_j and the rows sqrt(lambda_j) u_j(x) of `matrix`, which is C / scale."""
    i, j = np.unravel_index(np.argmax(matrix - matrix.T), matrix.shape)
    if matrix[i, j] - matrix[j, i] > INVALID:
        raise ValueError(
            f"kernel is not symmetric: kernel({x[i]:.6g}, {x[j]:.6g}) is "
            f"{scale * matrix[i, j]:.7g}, but {scale * matrix[j, i]:.7g} with x and y swapped; "
            "pass a covariance function, such as exp(-abs(x - y))"
        )
    root = np.sqrt(weights)
    with one_thread():  # on busy cores, BLAS threads mostly wait for each other
        variances, vectors = np.linalg.eigh((matrix + matrix.T) / 2 * np.outer(root, root))
    if variances[0] < -INVALID * variances[-1]:
        raise ValueError(
            "kernel is not positive semi-definite: its eigenvalues run from "
            f"{scale * x[-1] * variances[0]:.3g} to {scale * x[-1] * variances[-1]:.3g}; pass a "
            "covariance function (for a periodic one, use the distance sin(pi (x - y) / length))"
        )
    # Only noise makes an eigenvalue negative, so positive ones up to twice as large are noise too.
    variances[variances < -2 * variances[0]] = 0
    return variances[::-1], (vectors * np.sqrt(variances)).T[::-1] / root


def _canonical(modes: Array, sizes: Array, count: int) -> Array:
    """The first `count` modes, in a form that does not depend on the LAPACK in use.

    Modes of equal `sizes` are only defined up to a rotation, and a single one up to its sign. Each
    group is rotated so that, at the first point where it is large, its first mode is positive and
    the others are zero; then the same for the others. A Fourier pair becomes cos, then sin.
    """
    chosen: list[Array] = []
    for group in np.split(modes, np.flatnonzero(-np.diff(sizes) > _EQUAL * sizes[0]) + 1):
        for _ in range(min(len(group), count - len(chosen))):
            norms = np.linalg.norm(group, axis=0)
            point = np.argmax(norms > _LARGE_SHARE * norms.max())
            direction = group[:, point] / norms[point]
            chosen.append(direction @ group)
            group = group - np.outer(direction, chosen[-1])
    return np.array(chosen)


def _interpolants(values: Array, variances: Array, x: Array) -> list[Function]:
    """Functions through the rows: Fourier series, or splines where a series would ring."""
    spectra = []
    for row, variance in zip(values, variances, strict=True):
        c = series(row[:-1])
        # Rounding perturbs mode j by eps lambda_1 / lambda_j, more at high wavenumbers. Clear that,
        # so that a mode which should average to zero does so exactly, as an equilibrium needs.
        noise = (
            EPS * variances[0] / variance * np.max(np.abs(c) * (_FLAT_NOISE + np.arange(len(c))))
        )
        c[np.abs(c) < noise] = 0
        spectra.append(trimmed(c, 0))
    if max(map(len, spectra)) < _CONVERGED_SHARE * len(x):
        return [Series(c, float(x[-1])) for c in spectra]

    from scipy.interpolate import BSpline, make_interp_spline

    spline = make_interp_spline(x, values.T, k=_SPLINE_DEGREE)
    return [BSpline(spline.t, c, spline.k) for c in spline.c.T]


def rank_error(name: str, dim: int, rank: int) -> ValueError:
    remedy = f"use dim={rank} or less" if rank else "with no variance there is nothing to expand"
    return ValueError(f"dim is {dim}, but {name} has numerical rank {rank}; {remedy}")
