"""Files written under SciPy 1.11 resume under any later one, on their own maps and nodes."""

import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq
from release.old_scipy import INPUTS, TERMS, function

FOLDER = Path(__file__).parents[1] / "fixtures/scipy-1.11"
# The mean and std that release 0.1.0 gets under SciPy 1.11 when it goes on to this many terms.
MORE, MOMENTS = 400, [4.8974253, 1.9715526]
RECORD = 8 + 10 * len(INPUTS) + 8 + 4


@pytest.fixture(scope="module")
def model():
    def counted(z):
        counted.points.append(z)
        return function(z)

    model = vq.Model(counted, INPUTS)
    counted.points = model.points = []
    return model


@pytest.fixture
def path(tmp_path, model):
    model.points.clear()
    return Path(shutil.copy(FOLDER / "fit.ckpt", tmp_path))


def assert_sound(surrogate, model):
    """It interpolates at its nodes, and ends where the fit would have without the upgrade."""
    # Far out in a tail the terms are huge, and cancel only to their rounding.
    densities = [law.pdf(x) for law, x in zip(INPUTS.values(), surrogate.nodes.T, strict=True)]
    nodes = surrogate.nodes[np.min(densities[:-1], axis=0) > 1e-12]  # a histogram has no tail
    assert len(nodes) > TERMS
    np.testing.assert_allclose(surrogate(nodes), function(nodes), rtol=1e-7)
    np.testing.assert_allclose([surrogate.mean, surrogate.std], MOMENTS, rtol=1e-5)
    assert vq.validate(surrogate, model, samples=200).relative_error < 0.02


def test_a_checkpoint_goes_on_without_repeating_a_solve(path, model, tmp_path):
    vq.fit(model, terms=TERMS + 20, checkpoint=path)
    surrogate = vq.fit(model, terms=MORE, checkpoint=path)
    assert len(model.points) == MORE - TERMS
    with np.load(FOLDER / "study.npz") as study:  # the same solves
        np.testing.assert_allclose(surrogate.nodes[:TERMS], study["points"][:TERMS], 1e-8, 1e-14)
    surrogate.save(tmp_path / "surrogate")
    for copy in (surrogate, vq.load(tmp_path / "surrogate"), pickle.loads(pickle.dumps(surrogate))):
        assert_sound(copy, model)


@pytest.mark.parametrize("solve", [0, 3])
def test_a_damaged_solve_is_repeated_under_the_same_map(path, model, solve):
    data = bytearray(path.read_bytes())
    data[len(data) - (TERMS - solve) * RECORD + 30] ^= 1
    path.write_bytes(data)
    assert_sound(vq.fit(model, terms=MORE, checkpoint=path), model)
    model.points.clear()
    vq.fit(model, terms=MORE, checkpoint=path)
    assert not model.points


def test_other_distributions_are_still_refused(path):
    histogram = stats.rv_histogram(([3, 3, 0, 5, 2], np.linspace(0, 0.7, 6)))
    for change in ({"t": stats.t(6)}, {"histogram": histogram}):
        with pytest.raises(ValueError, match="another problem"):
            vq.fit(vq.Model(function, INPUTS | change), terms=TERMS, checkpoint=path)


def test_a_study_goes_on_beyond_its_saved_nodes(model, tmp_path):
    study = vq.Study.load(FOLDER / "study.npz", terms=MORE)
    assert (study.solves, len(study.pending)) == (TERMS, 2)
    before = study.surrogate().indices.max(axis=0)
    study.tell(study.pending, function(study.pending))
    while not study.done:
        points = study.ask()
        study.tell(points, function(points))
    study.save(tmp_path / "study")
    surrogate = vq.Study.load(tmp_path / "study").surrogate()
    assert (surrogate.indices.max(axis=0) > before).all()
    assert_sound(surrogate, model)


def test_a_study_far_out_in_a_tail_opens():
    surrogate = vq.Study.load(FOLDER / "tail.npz").surrogate()
    assert len(surrogate) == 190
    assert surrogate([0.7]) == pytest.approx(np.arctan(0.7), abs=1e-5)
