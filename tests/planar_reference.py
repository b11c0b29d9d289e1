"""Two dimensions in plain NumPy: the matrix-free scheme, and the drift-diffusion equation."""

import math

import numpy as np
from scipy import fft, linalg

import spectral_reference


def mesh(counts, lengths):
    axes = [np.arange(n) * (length / n) for n, length in zip(counts, lengths, strict=True)]
    return np.meshgrid(*axes, indexing="ij")


class Scheme(spectral_reference.Scheme):
    """For a steady field on a square of side 2 pi, with wavenumbers up to `reach`.

    A state is (modes, wavenumbers of x, those of y from 0). Each wave is in its own frame.
    """

    def __init__(self, field, reach, nx, hermite, epsilon):
        self.top, self.hermite, self.epsilon = nx // 2, hermite, epsilon
        self.points = fft.next_fast_len(2 * self.top + reach + 1, real=True)
        self.x = mesh([self.points] * 2, [2 * np.pi] * 2)
        self.field = field(*self.x)
        self.along_x = np.r_[0 : self.top + 1, -self.top : 0]
        vectors = self.along_x[:, None] + 1j * np.arange(self.top + 1)
        self.m = np.abs(vectors)
        self.blocks = [slice(n * (n + 1) // 2, (n + 1) * (n + 2) // 2) for n in range(hermite + 1)]
        self.turns = []
        for n in range(hermite):
            q = np.arange(n + 1)
            numbers, u = linalg.eigh_tridiagonal(0.0 * q, np.sqrt(q[1:] * (n - q[:-1])))
            phases = np.exp(1j * numbers[:, None] * np.angle(vectors).ravel())
            self.turns.append((1j ** q[:, None] * u, phases))

    def turned(self, block, back=False):
        vectors, phases = self.turns[len(block) - 1]
        harmonics = vectors.conj().T @ block.reshape(len(block), -1)
        return (vectors @ (harmonics * (phases.conj() if back else phases))).reshape(block.shape)

    def to_points(self, c):
        padded = np.zeros((len(c), self.points, self.top + 1), complex)
        padded[:, self.along_x] = c
        return fft.irfft(fft.ifft(padded, axis=1, norm="forward"), self.points, norm="forward")

    def to_waves(self, values):
        strips = fft.rfft(values, norm="forward")[..., : self.top + 1]
        return fft.fft(strips, axis=1, norm="forward")[:, self.along_x]

    def start(self, density):
        c = np.zeros((self.blocks[-1].start, *self.m.shape), complex)
        c[:1] = self.to_waves(density(*self.x)[None])
        return c

    def force(self, c):
        result = np.zeros_like(c)
        for n in range(1, self.hermite):  # by degree, which keeps the arrays in the cache
            values = self.to_points(self.turned(c[self.blocks[n - 1]], back=True))
            roots = np.sqrt(np.arange(1, n + 1))[:, None, None]
            raised = np.zeros((n + 1, self.points, self.points))
            raised[:-1] = roots[::-1] * self.field[0] * values
            raised[1:] += roots * self.field[1] * values
            result[self.blocks[n]] = self.turned(self.to_waves(raised))
        return result

    def cross(self, c, first_force, h, count):
        a, last, blocks = h / count / self.epsilon, self.hermite, self.blocks
        along = [np.arange(n, 0, -1)[:, None, None] for n in range(last + 1)]  # p, where p > 0
        damping = last / (2 * self.epsilon)
        pivots = {last: 1 / (a * (damping + np.sqrt(damping**2 + (along[-1] + 0.5) * self.m**2)))}
        for n in reversed(range(last)):
            coupling = (a * self.m) ** 2 * along[n + 1] * pivots[n + 1][: n + 1]
            pivots[n] = 1 / (1 + n * a / self.epsilon + coupling)
        links = [-1j * a * self.m * np.sqrt(p) for p in along]
        up = [links[n + 1] * pivots[n] for n in range(last)]
        down = [links[n] * pivots[n][:n] for n in range(last)]
        inverses, c = np.concatenate([pivots[n] for n in range(last)]), c.copy()
        for substep in range(count):
            c += a * (self.force(c) if substep else first_force)
            c *= inverses
            for n in reversed(range(last - 1)):
                c[blocks[n]] += up[n] * c[blocks[n + 1]][:-1]
            for n in range(1, last):
                c[blocks[n]][:-1] += down[n] * c[blocks[n - 1]]
        return c

    def on_grid(self, c, nx):
        padded = np.zeros((2 * nx, self.top + 1), complex)
        padded[self.along_x] = c
        return fft.irfft2(padded, (2 * nx, 2 * nx), norm="forward")[::2, ::2]


def drift_diffusion(field, density, counts, lengths, time, debye_length=math.inf):
    """rho_t = div(grad rho - (E + E_s) rho) by collocation, for a `field` of (t, x, y)."""
    from scipy.integrate import solve_ivp

    x, y = mesh(counts, lengths)
    pairs = zip(counts, lengths, strict=True)
    k = np.array(np.meshgrid(*(2 * np.pi * fft.fftfreq(n, d / n) for n, d in pairs), indexing="ij"))
    squares = (k**2).sum(axis=0)

    def rate(t, flat):
        rho = flat.reshape(counts)
        c = fft.fft2(rho)
        own = fft.ifft2(-1j * k * c / np.where(squares, squares, 1)).real / debye_length**2
        flux = fft.fft2((np.array(field(t, x, y)) + own) * rho)
        return fft.ifft2(-squares * c - 1j * (k * flux).sum(axis=0)).real.ravel()

    solution = solve_ivp(rate, (0, time), density(x, y).ravel(), "DOP853", rtol=1e-10, atol=1e-11)
    return solution.y[:, -1].reshape(counts)
