"""The prior that makes the data likeliest.

    log w(j, k) = a_j + b_j (k - 1) + 2 d_jk,    d_jk ~ N(0, 1)

So each input has a size and a rate of decay, from which single degrees may depart.
"""

from __future__ import annotations

import numpy as np
from scipy.optimize import minimize

from vfpuq._common.arguments import Array
from vfpuq._regression.data import Data
from vfpuq._regression.likelihood import likelihood
from vfpuq._regression.prior import Prior


def learn(data: Data) -> Prior:
    dim, top = len(data.tables), max(map(len, data.tables))
    steps = np.arange(top)
    usable = steps < np.array([len(table) for table in data.tables])[:, None]

    def prior_at(x: Array) -> Prior:
        logs = x[3 : 3 + dim, None] + x[3 + dim : 3 + 2 * dim, None] * steps / 2
        if len(x) > 3 + 2 * dim:
            logs = logs + 2 * x[3 + 2 * dim :].reshape(dim, top)
        return Prior(np.exp(logs) * usable, np.exp(2 * x[:3]))

    def objective(x: Array) -> tuple[float, Array]:
        with np.errstate(all="ignore"):
            loss, by_weight, by_nugget = likelihood(prior_at(x), data)
        d = x[3 + 2 * dim :]
        parts = [2 * by_nugget, by_weight.sum(axis=1), by_weight @ steps / 2]
        gradient = np.concatenate([*parts, 2 * by_weight.ravel()[: len(d)] + 2 * d])
        if not np.isfinite(loss + gradient.sum()):
            return 1e10, np.zeros_like(x)
        return loss + float(d @ d), gradient

    def descend(x: Array, evaluations: int) -> tuple[float, Array]:
        bounds = [(-14, 1), (-16, 2), (-16, 2)] + [(-30, 3)] * dim + [(-20, 0)] * dim
        bounds += [(-5, 5)] * (len(x) - len(bounds))
        options = {"maxfun": evaluations, "maxcor": 30}
        found = minimize(objective, x, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        return found.fun, found.x

    starts = [
        np.concatenate([[-5, -5, -2], np.full(dim, a - np.log(dim)), np.full(dim, b)])
        for a, b in ((-1.0, -5.0), (0.5, -1.5))
    ]
    x = min((descend(start, 25) for start in starts), key=lambda found: found[0])[1]
    return prior_at(descend(np.append(x, np.zeros(dim * top)), 70)[1])
