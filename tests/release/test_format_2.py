"""Files of format 2 with what is new in it: Sobol points, failures, and matrix-free traces.

Each was written by the call that its test repeats, and stopped early.
"""

import shutil
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import vfpuq as vq

FIXTURES = Path(__file__).parents[1] / "fixtures"
MEAN = 2 * np.sinh(1) * np.sinh(0.5)


def fragile(z):
    return np.nan if z[0] == 1 else np.exp(z[0] + z[1] / 2)


def resolved():
    return vq.benchmark("a", dim=3, scheme="spectral", nx="auto", output="density")


def test_a_checkpoint_with_a_failure_and_sobol_points_goes_on(tmp_path):
    calls = []
    model = vq.Model(lambda z: calls.append(z) or fragile(z), 2)
    path = shutil.copy(FIXTURES / "switch-2.ckpt", tmp_path)  # of 30 solves
    surrogate = vq.fit(model, max_solves=40, on_error="skip", checkpoint=path)
    assert len(calls) == 10
    assert_array_equal(surrogate.failed, [[1, 0]])
    assert_allclose(surrogate.mean, MEAN, atol=1e-3)


def test_a_study_with_a_failure_and_sobol_points_goes_on():
    study = vq.Study.load(FIXTURES / "switch-2.npz")
    assert (study.solves, len(study.pending)) == (30, 2)
    while len(points := np.vstack([study.pending, study.ask(4)])):
        study.tell(points, [fragile(z) for z in points])
    assert_array_equal(study.surrogate().failed, [[1, 0]])
    assert_allclose(study.surrogate().mean, MEAN, atol=1e-3)


def test_a_checkpoint_of_the_matrix_free_solver_goes_on(tmp_path):
    path = Path(shutil.copy(FIXTURES / "matrix-free-2.ckpt", tmp_path))  # of 6 terms
    saved, model = path.read_bytes(), resolved()
    assert len(vq.fit(model, terms=6, checkpoint=path)) == 6
    assert path.read_bytes() == saved
    assert vq.validate(vq.fit(model, terms=30, checkpoint=path), model, samples=20).error < 1e-5


def plasma_on_a_plane():
    field = vq.Field(
        0, [lambda x, y: (np.sin(x) / 4, np.cos(y) / 4)], length=(2 * np.pi, 2 * np.pi)
    )
    keywords = {"epsilon": 1e-3, "nx": (8, 10), "hermite": 3, "tolerance": 1e-3}
    return vq.VFP(field, debye_length=stats.uniform(1, 1), collision_rate=2, **keywords)


def test_a_checkpoint_of_an_uncertain_plasma_in_two_dimensions_goes_on(tmp_path):
    path = Path(shutil.copy(FIXTURES / "planar-plasma-2.ckpt", tmp_path))  # of 4 terms
    saved, model = path.read_bytes(), plasma_on_a_plane()
    assert len(vq.fit(model, terms=4, checkpoint=path)) == 4
    assert path.read_bytes() == saved
    assert vq.validate(vq.fit(model, terms=15, checkpoint=path), model, samples=20).error < 1e-4
