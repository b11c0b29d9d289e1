"""The calls that wrote tests/fixtures/0.1.0. The tests repeat them, so they must not change."""

import numpy as np
from scipy import stats

import vfpuq as vq

MIXED = {
    "uniform": stats.uniform(-1, 2),
    "normal": stats.norm(0, 0.2),
    "beta": stats.beta(2, 3),
    "lognormal": stats.lognorm(0.2),
    "triangle": stats.triang(0.3),
}
WEIGHTS = np.array([[0.3, 0.1, 0.05, 0.02, 0.01], [0.1, -0.2, 0.05, 0.01, -0.03]])


def response(z):
    return 1 / (2 + WEIGHTS @ z)


def operator(z, value):
    return (2 + WEIGHTS @ z) * value


class Simulator:
    """`response`, which lists the points that it solved, and fails after `lasts` of them."""

    def __init__(self, lasts=None):
        self.points, self.lasts = [], lasts

    def __call__(self, z):
        if len(self.points) == self.lasts:
            raise RuntimeError("the machine went down")
        self.points.append(z.tolist())
        return response(z)


def field(**transient):
    modes = [lambda x, j=j: 0.4 * np.cos(j * x) / j**2 for j in (1, 2, 3)]
    return vq.Field(lambda x: 0.5 * np.sin(x), modes, **transient)


def small_vfp(**settings):
    return vq.VFP(field(), nx=16, nv=24, **settings)


def transient_vfp(**settings):
    changing = field(transient_mean=lambda t, x: 0.2 * np.exp(-t) * np.cos(x))
    return vq.VFP(changing, times=[0.05, 0.1], nx=16, nv=24, **settings)


# name: (the model, the keywords of `fit`)
SURROGATES = {
    "mixed": (lambda: vq.Model(response, MIXED), {"rtol": 1e-4}),
    "vfp": (small_vfp, {"terms": 8}),
}

# name: (the keywords of `Study`, the results told before it was saved)
STUDIES = {
    "terms": ({"terms": 40, "method": "aspi+"}, 12),
    "tolerance": ({"rtol": 1e-4, "method": "aspi+"}, None),  # saved amid its check points
    "budget": ({"max_solves": 40, "method": "auto"}, 12),
}

# name: (the model, the keywords of `fit`, the solves saved)
VFP_CHECKPOINTS = {
    "default": (lambda **settings: vq.VFP(field(), **settings), {"terms": 12}, 3),
    "times": (transient_vfp, {"terms": 14}, 4),
    "aspi-plus": (small_vfp, {"terms": 14, "method": "aspi+"}, 6),
    "imex": (
        lambda **settings: small_vfp(scheme="imex", **settings),
        {"terms": 14, "method": "raspi"},
        5,
    ),
}

# name: (the keywords of `Model`, the keywords of `fit`, the solves saved)
MODEL_CHECKPOINTS = {
    "operator": ({"operator": operator}, {"terms": 40}, 12),
    "budget": ({}, {"max_solves": 40, "method": "auto"}, 12),
    "tolerance": ({}, {"rtol": 1e-4, "method": "auto"}, None),  # stopped amid its check points
}


def advance(study, until=lambda: False):
    """Solves one point at a time, the pending ones first, and returns the points."""
    simulator = Simulator()
    while not (study.done or until()):
        point = (study.pending if len(study.pending) else study.ask(1))[0]
        study.tell(point, simulator(point))
    return simulator.points


def sample(array):
    """At most about 40 entries, spread over the array."""
    return np.ravel(array)[:: np.size(array) // 40 | 1].tolist()


def numbers(surrogate):
    """What a user can read from a surrogate, as JSON."""
    first, total = surrogate.sobol(aggregate=True)
    return {
        "names": list(surrogate.names),
        "shape": list(surrogate.shape),
        "method": surrogate.method,
        "solves": surrogate.solves,
        "converged": surrogate.converged,
        "error_estimate": surrogate.error_estimate,
        "term_solves": surrogate.history["solves"].tolist(),
        "term_sizes": surrogate.history["size"].tolist(),
        "indices": surrogate.indices.tolist(),
        "nodes": surrogate.nodes.tolist(),
        "mean": sample(surrogate.mean),
        "std": sample(surrogate.std),
        "first": first.tolist(),
        "total": total.tolist(),
        "value": sample(surrogate(surrogate.nodes.mean(axis=0))),
    }
