"""The residual methods on your own scheme: a heat equation with random conductivity.

u_t = (k u_x)_x on [0, 1] with u = 0 at both ends, and k = 1 + sum_j z_j c_j cos(j pi x). A
backward-Euler step solves B(z) u' = u. Given B, `fit` can rank a candidate without solving there,
so it finds the modes that matter wherever they are. A black-box method must try them in turn.
"""

import numpy as np
from scipy.linalg import solveh_banded

import vfpuq as vq

CELLS, STEPS, FINAL_TIME, DIM = 64, 10, 0.05, 40
RATIO = FINAL_TIME / STEPS * CELLS**2  # dt / dx^2

x = np.arange(1, CELLS) / CELLS
faces = (np.arange(CELLS) + 0.5) / CELLS
waves = np.random.default_rng(0).permutation(np.arange(1, DIM + 1))[:, None]  # in no order
modes = 0.5 * np.cos(np.pi * waves * faces) / waves**2


def solve(z: np.ndarray) -> np.ndarray:
    k = RATIO * (1 + z @ modes)
    bands = np.stack([-k[:-1], 1 + k[:-1] + k[1:]])
    u = (1 + x) * np.sin(np.pi * x)
    for _ in range(STEPS):
        u = solveh_banded(bands, u)
    return u


def operator(z: np.ndarray, u: np.ndarray) -> np.ndarray:
    """B(z) u"""
    return u - RATIO * np.diff((1 + z @ modes) * np.diff(u, prepend=0, append=0))


model = vq.Model(solve, DIM, operator=operator)
print("solves  relative error of raspi+ (the default here) and of aspi+")
for solves in 10, 20, 40, 80, 160:
    fits = vq.fit(model, terms=solves), vq.fit(model, terms=solves, method="aspi+")
    errors = [vq.validate(surrogate, model, samples=500).relative_error for surrogate in fits]
    print(f"{solves:>6}  {errors[0]:.1e}  {errors[1]:.1e}")
