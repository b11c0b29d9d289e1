"""The matrix-free scheme in plain NumPy, for a steady field on a period of 2 pi."""

import math

import numpy as np
from scipy import fft


class Scheme:
    """`field` is a function of x with wavenumbers up to `reach`. A state is (hermite, top + 1)."""

    def __init__(self, field, reach, nx, hermite, epsilon):
        self.top, self.hermite, self.epsilon = nx // 2, hermite, epsilon
        self.points = fft.next_fast_len(2 * self.top + reach + 1, real=True)
        self.x = np.arange(self.points) * (2 * np.pi / self.points)
        self.field = field(self.x)
        self.m = np.arange(self.top + 1)
        self.roots = np.sqrt(np.arange(hermite + 1))

    def start(self, density):
        c = np.zeros((self.hermite, self.top + 1), complex)
        c[0] = fft.rfft(density(self.x), norm="forward")[: self.top + 1]
        return c

    def force(self, c):
        return fft.rfft(fft.irfft(c[:-1], self.points) * self.field)[:, : self.top + 1]

    def cross(self, c, first_force, h, count):
        a, last = h / count / self.epsilon, self.hermite
        damping = last / (2 * self.epsilon)
        pivots = np.empty((last + 1, self.top + 1))
        pivots[last] = 1 / (a * (damping + np.sqrt(damping**2 + (last + 0.5) * self.m**2)))
        for k in reversed(range(last)):
            coupling = (a * self.m) ** 2 * (k + 1)
            pivots[k] = 1 / (1 + k * a / self.epsilon + coupling * pivots[k + 1])
        up = -1j * a * self.m * self.roots[1:, None] * pivots[:-1]
        down = -1j * a * self.m * self.roots[:-1, None] * pivots[:-1]
        c = c.copy()
        for substep in range(count):
            c[1:] += a * self.roots[1:-1, None] * (self.force(c) if substep else first_force)
            c *= pivots[:-1]
            for k in reversed(range(last - 1)):
                c[k] += up[k] * c[k + 1]
            for k in range(1, last):
                c[k] += down[k] * c[k - 1]
        return c

    def run(self, c, plan):
        """`plan` has a row (end, order) for each step."""
        for order, h in zip(plan[:, 1], np.diff(plan[:, 0], prepend=0), strict=True):
            counts, force = range(1, int(order) + 1), self.force(c)
            c = sum(
                math.prod(n / (n - i) for i in counts if i != n) * self.cross(c, force, h, n)
                for n in counts
            )
        return c

    def on_grid(self, c, nx):
        return fft.irfft(c, 2 * nx, norm="forward")[..., ::2]


def field_and_start(z):
    """The paper's field b at z, and its start's density."""
    j = np.arange(1, len(z) + 1)
    return (
        lambda x: np.sin(x) / 2 + (z / j**2) @ np.cos(np.outer(j, x)),
        lambda x: np.exp(-np.cos(x) / 2) + np.sin(x),
    )
