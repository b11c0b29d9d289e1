"""Every kind of file that release 0.1.0 wrote opens whole, and goes on from where it stopped."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import vfpuq as vq
from release import problems
from release.problems import MIXED, Simulator, advance, numbers

FOLDER = Path(__file__).parents[1] / "fixtures" / "0.1.0"
RECORDED = json.loads((FOLDER / "numbers.json").read_text())
EXACT = ("names", "shape", "method", "solves", "converged", "indices", "term_solves")
CLOSE = ("nodes", "term_sizes", "mean", "std", "first", "total", "value")


class CountingExecutor(ThreadPoolExecutor):
    tasks = 0

    def submit(self, *args, **keywords):
        self.tasks += 1
        return super().submit(*args, **keywords)


def assert_same(surrogate, recorded, names=EXACT + CLOSE):
    found = numbers(surrogate)
    for name in names:
        if name in EXACT:
            assert found[name] == recorded[name], name
        else:
            np.testing.assert_allclose(found[name], recorded[name], 1e-9, 1e-14, err_msg=name)


def assert_ends_as_released(surrogate, recorded, keywords):
    saved, end, found = recorded["saved"], recorded["end"], numbers(surrogate)
    assert found["indices"][: len(saved["indices"])] == saved["indices"]
    assert_same(surrogate, end, ("names", "shape", "method", "converged"))
    if "terms" in keywords:
        assert len(surrogate) == keywords["terms"]
    if "max_solves" in keywords:
        assert surrogate.solves == keywords["max_solves"]
    if not end["method"].endswith("+"):
        assert_same(surrogate, end)  # a published method has one order of terms
    # The mean and the std of a fit are within its RMS error of the true ones, so those of two
    # equally good fits differ by at most twice that.
    for name in "mean", "std":
        gap = np.linalg.norm(np.subtract(found[name], end[name]))
        assert gap <= 2 * np.linalg.norm(end["errors"]), name


def assert_none_repeated(points, saved):
    assert points
    assert np.abs(np.array(points)[:, None] - saved).max(axis=2).min() > 1e-9


@pytest.mark.parametrize("name", problems.SURROGATES)
def test_a_surrogate_loads_whole_and_saves_again(name, tmp_path):
    surrogate = vq.load(FOLDER / f"surrogate-{name}.npz")
    surrogate.save(tmp_path / "again.npz")
    for loaded in surrogate, vq.load(tmp_path / "again.npz"):
        assert_same(loaded, RECORDED[f"surrogate-{name}.npz"], (*EXACT, *CLOSE, "error_estimate"))


@pytest.mark.parametrize("name", problems.STUDIES)
def test_a_study_loads_whole_and_finishes(name):
    recorded = RECORDED[f"study-{name}.npz"]
    study = vq.Study.load(FOLDER / f"study-{name}.npz")
    assert study.solves == len(recorded["points"]) and not study.done
    np.testing.assert_allclose(study.pending, recorded["pending"], rtol=1e-11)
    assert_same(study.surrogate(), recorded["saved"])
    points = advance(study)
    assert_none_repeated(points, recorded["points"])
    assert study.solves == len(recorded["points"]) + len(points)
    assert_ends_as_released(study.surrogate(), recorded, problems.STUDIES[name][0])


@pytest.mark.parametrize("name", problems.MODEL_CHECKPOINTS)
def test_the_checkpoint_of_a_model_resumes(name, tmp_path):
    settings, keywords, _ = problems.MODEL_CHECKPOINTS[name]
    recorded = RECORDED[f"model-{name}.ckpt"]
    path = shutil.copy(FOLDER / f"model-{name}.ckpt", tmp_path)
    simulator = Simulator()
    surrogate = vq.fit(vq.Model(simulator, MIXED, **settings), **keywords, checkpoint=path)
    assert_none_repeated(simulator.points, recorded["points"])
    assert surrogate.solves == len(recorded["points"]) + len(simulator.points)
    assert_ends_as_released(surrogate, recorded, keywords)


@pytest.mark.parametrize("name", problems.VFP_CHECKPOINTS)
def test_the_checkpoint_of_a_vfp_loads_whole_without_a_solve(name, tmp_path):
    make, keywords, solves = problems.VFP_CHECKPOINTS[name]
    path = shutil.copy(FOLDER / f"vfp-{name}.ckpt", tmp_path)
    with CountingExecutor(1) as pool:
        saved = vq.fit(make(), **keywords | {"terms": solves}, checkpoint=path, executor=pool)
        assert pool.tasks == 0
        vq.fit(make(), **keywords | {"terms": solves + 1}, checkpoint=path, executor=pool)
        assert pool.tasks == 1
    assert_same(saved, RECORDED[f"vfp-{name}.ckpt"]["saved"])


@pytest.mark.parametrize("name", problems.VFP_CHECKPOINTS)
def test_the_checkpoint_of_a_vfp_resumes(name, tmp_path):
    make, keywords, _ = problems.VFP_CHECKPOINTS[name]
    path = shutil.copy(FOLDER / f"vfp-{name}.ckpt", tmp_path)
    surrogate = vq.fit(make(), **keywords, checkpoint=path)
    assert_ends_as_released(surrogate, RECORDED[f"vfp-{name}.ckpt"], keywords)
    # Old and new solves must be of one discrete problem, or their differences become terms.
    problem = json.loads((FOLDER / f"vfp-{name}.ckpt").read_bytes().split(b"\n")[1][9:])["problem"]
    model = make(steps=problem["steps"], hermite=problem["hermite"])
    np.testing.assert_allclose(surrogate(surrogate.nodes), model(surrogate.nodes), 0, 1e-12)
    again = vq.fit(make(), **keywords, checkpoint=path)
    np.testing.assert_array_equal(again.indices, surrogate.indices)
