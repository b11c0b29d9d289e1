"""Exact solutions, and the finite-difference schemes in NumPy, sharing no code with the package.

Tests use them as oracles, and benchmarks as baselines.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse
import scipy.sparse.linalg

AMPLITUDES = {"a": lambda j: 0.5**j, "b": lambda j: j**-2.0, "c": lambda j: 1.0 / j}


def point(dim):
    """The z at which reference values are given."""
    return np.sin(np.arange(1, dim + 1) ** 2.0)


def relative(actual, expected):
    return np.linalg.norm(actual - expected) / np.linalg.norm(expected)


def maxwellian(v, temperature=1.0):
    return np.exp(-(v**2) / (2 * temperature)) / np.sqrt(2 * np.pi * temperature)


def free_mode(t, x, v, epsilon=1.0, wavenumber=1.0):
    """The exact solution from cos(wavenumber x) M(v) with no field."""
    s, k = t / epsilon**2, wavenumber * epsilon
    relaxed = -np.expm1(-s)
    amplitude = np.exp(1j * wavenumber * x - k**2 * (s - relaxed))
    return (amplitude * maxwellian(v + 1j * k * relaxed)).real


def diagonal(values):
    return scipy.sparse.dia_array((values[None], [0]), shape=(len(values),) * 2)


@dataclass
class Reference:
    """A benchmark problem. Its fields are keywords of `vfpuq.benchmark`."""

    case: str
    steps: int
    dim: int = 100
    time_dependent: bool = False
    epsilon: float = 1.0
    final_time: float = 0.1
    nx: int = 32
    nv: int = 64
    v_max: float = 6.0
    initial: str = "mean_equilibrium"

    def __post_init__(self):
        self.dx, self.dv = 2 * np.pi / self.nx, 2 * self.v_max / self.nv
        self.dt = self.final_time / self.steps
        self.x = self.dx * np.arange(self.nx)
        self.v = -self.v_max + self.dv * (np.arange(self.nv) + 0.5)
        self.j = np.arange(1, self.dim + 1)[:, None]
        self.c = AMPLITUDES[self.case](self.j)

    def field(self, t, z):
        modes = self.c * (np.cos(self.j * self.x) + self.time_dependent / (1 + t) ** 2)
        return np.sin(self.x) / 2 + z @ modes

    def start(self, z):
        """Shape (..., nx, nv)."""
        own = self.initial == "equilibrium"
        phi = np.cos(self.x) / 2 - own * z @ (self.c * np.sin(self.j * self.x) / self.j)
        return (np.exp(-phi) + np.sin(self.x))[..., None] * maxwellian(self.v)

    def imex(self, z):
        """Batched over the rows of z; v is the leading axis, so the sweeps read whole rows."""
        f = np.ascontiguousarray(np.moveaxis(self.start(z), -1, 0))
        courant = (self.dt / (self.epsilon * self.dx) * self.v)[:, None, None]
        left = self.nv // 2
        for step in range(1, self.steps + 1):
            if step == 1 or self.time_dependent:
                lower, pivots, upper = self._factorise(self.field(step * self.dt, z))
            f[:left] -= courant[:left] * (np.roll(f[:left], -1, axis=2) - f[:left])
            f[left:] -= courant[left:] * (f[left:] - np.roll(f[left:], 1, axis=2))
            for j in range(1, self.nv):
                f[j] += lower[j - 1] * f[j - 1]
            f *= pivots
            for j in reversed(range(self.nv - 1)):
                f[j] += upper[j] * f[j + 1]
        return np.moveaxis(f, 0, -1)

    def _factorise(self, field):
        mu = self.dt / (self.epsilon * self.dv) ** 2
        faces = np.exp(-self.dv * (self.v[:-1] + self.dv / 2) / 2)
        r = faces[:, None, None] * np.exp(self.dv * self.epsilon * field / 2)
        lower, upper = mu * r, mu / r
        pivots = np.ones((self.nv, *field.shape))
        pivots[:-1] += lower
        pivots[1:] += upper
        for j in range(self.nv - 1):
            lower[j] /= pivots[j]
            pivots[j + 1] -= lower[j] * upper[j]
        pivots = 1 / pivots
        return lower, pivots, upper * pivots[:-1]

    def collision(self, t, z):
        """The sparse matrix P on f.ravel(), from local Maxwellians as the paper writes it."""
        local = maxwellian(self.v - self.epsilon * self.field(t, z)[:, None])
        faces = np.sqrt(local[:, 1:] * local[:, :-1])
        difference = scipy.sparse.kron(
            diagonal(np.ones(self.nx)), np.diff(np.eye(self.nv), axis=0), "csr"
        )
        difference.eliminate_zeros()
        gradient = difference @ diagonal(1 / local.ravel())
        return -difference.T @ diagonal(faces.ravel()) @ gradient / self.dv**2

    def transport(self):
        one = np.eye(self.nx)
        backward, forward = one - np.roll(one, 1, axis=0), np.roll(one, -1, axis=0) - one
        rightward = scipy.sparse.kron(backward, diagonal(np.maximum(self.v, 0)), "csr")
        leftward = scipy.sparse.kron(forward, diagonal(np.minimum(self.v, 0)), "csr")
        return (rightward + leftward) / self.dx

    def implicit_matrix(self, t, z):
        rate = self.collision(t, z) / self.epsilon**2 - self.transport() / self.epsilon
        return (diagonal(np.ones(self.nx * self.nv)) - self.dt * rate).tocsc()

    def implicit(self, z):
        """For one point."""
        f = self.start(z).ravel()
        for step in range(1, self.steps + 1):
            f = scipy.sparse.linalg.splu(self.implicit_matrix(step * self.dt, z)).solve(f)
        return f.reshape(self.nx, self.nv)
