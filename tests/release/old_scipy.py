"""The problem of the files in fixtures/scipy-1.11, whose inputs get other nodes from a later SciPy.

Running this with release 0.1.0 and SciPy 1.11 writes them to the folder given.
"""

import sys
from pathlib import Path

import numpy as np
from scipy import stats

import vfpuq as vq

INPUTS = {
    "t": stats.t(5),
    "pareto": stats.pareto(3),
    "skewnorm": stats.skewnorm(2),
    "cauchy": stats.cauchy(),
    "burr12": stats.burr12(3, 2),
    "lomax": stats.lomax(4, loc=1, scale=2),
    "loglaplace": stats.loglaplace(4),
    "histogram": stats.rv_histogram(([3, 3, 0, 5, 1], np.linspace(0, 0.7, 6))),
}
TERMS = 40


def function(z):
    return np.arcsinh(z).sum(axis=-1)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    vq.fit(vq.Model(function, INPUTS), terms=TERMS, checkpoint=folder / "fit.ckpt")
    study = vq.Study(INPUTS, terms=TERMS + 2)
    while study.solves < TERMS:
        points = study.ask()
        study.tell(points, function(points))
    study.ask(2)
    study.save(folder / "study.npz")
    study = vq.Study([stats.t(5)], terms=190)  # far out, the quantiles differ by version
    while not study.done:
        points = study.ask()
        study.tell(points, np.arctan(points[:, 0]))
    study.save(folder / "tail.npz")
