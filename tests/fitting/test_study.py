import io
import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq

METHODS = ["aspi+", "aspi", "random"]
FIXTURES = Path(__file__).parents[1] / "fixtures"


class Ramp(stats.rv_continuous):
    def _pdf(self, x):
        return 2 * x


def solve(points):
    return 1 / (2 + points @ np.array([[0.3, 0.1], [0.1, -0.2], [0.02, 0.05]]))


def through_text(array, form):
    file = io.StringIO()
    np.savetxt(file, array, form)
    return np.loadtxt(io.StringIO(file.getvalue()), ndmin=2)


def saved(study, path):
    study.save(path)
    return path.read_bytes()


def assert_same(a, b):
    np.testing.assert_array_equal(a.indices, b.indices)
    np.testing.assert_array_equal(a.expansion().coefficients, b.expansion().coefficients)
    assert (a.solves, a.converged, a.names) == (b.solves, b.converged, b.names)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "study.npz"


@pytest.mark.parametrize("limits", [{"terms": 20}, {"rtol": 1e-4}, {"max_solves": 15}], ids=str)
@pytest.mark.parametrize("method", METHODS)
def test_one_point_at_a_time_is_fit(method, limits):
    study = vq.Study(3, method=method, seed=2, **limits)
    while not study.done:
        (point,) = study.ask()
        study.tell(point, solve(point))
    assert study.ask(5).shape == (0, 3)
    assert_same(study.surrogate(), vq.fit(vq.Model(solve, 3), method=method, seed=2, **limits))


@pytest.mark.parametrize(
    "inputs",
    [3, {"a": Ramp(a=0, b=1)(), "b": stats.lognorm(0.1), "c": stats.beta(2, 3)}],
    ids=["uniform", "mixed"],
)
@pytest.mark.parametrize("limits", [{"terms": 25}, {"rtol": 1e-4}], ids=str)
@pytest.mark.parametrize("method", METHODS)
def test_any_order_in_parts_with_repeats_and_a_file_at_every_stage(
    path, method, limits, inputs, full
):
    error = 1e-3
    if "rtol" in limits and not full:  # each stage replays the whole study
        limits, error = {"rtol": 1e-2}, 1e-2
    rng = np.random.default_rng(1)
    live, filed = (vq.Study(inputs, method=method, **limits) for _ in range(2))
    told = np.empty((0, 3))
    while not live.done:
        filed.save(path)
        filed = vq.Study.load(path)
        np.testing.assert_array_equal(filed.ask(9), live.ask(9))
        filed.save(path)
        filed = vq.Study.load(path)
        np.testing.assert_array_equal(filed.pending, live.pending)
        part = rng.permutation(live.pending)[: rng.integers(1, 14)]
        again = np.vstack([part, part[:1], told[-2:]])
        live.tell(part, solve(part))
        filed.tell(again, np.vstack([solve(part), solve(again[len(part) :])]))
        told = np.vstack([told, part])
    filed.save(path)
    surrogate = vq.Study.load(path).surrogate()
    assert_same(surrogate, live.surrogate())
    assert surrogate.solves == len(told) == len(np.unique(told, axis=0))
    assert surrogate.converged if "rtol" in limits else len(surrogate) == 25
    np.testing.assert_allclose(surrogate(surrogate.nodes), solve(surrogate.nodes), rtol=1e-12)
    assert vq.validate(surrogate, vq.Model(solve, inputs), samples=100).relative_error < error


SCALES = {
    "plain": [stats.uniform(-1, 2), stats.norm()],
    "thirds": [stats.uniform(1 / 3, 1 / 3), stats.uniform(-2 / 3, 1e3)],
    "small": [stats.uniform(1e-6, 1e-6 / 3), stats.norm(0, 1e-5)],
    "large": [stats.uniform(1e20, 1e20), stats.norm(101325, 0.01)],
    "skewed": [stats.lognorm(2), stats.beta(0.5, 0.5)],
    "tiny": [stats.uniform(1e-30, 1e-30), stats.loguniform(1e-40, 1e-3)],
}


@pytest.mark.parametrize(
    ("scale", "form"),
    [(s, f) for s in SCALES for f in ("%.12g", "%.12e", "%.12f") if (s, f) != ("tiny", "%.12f")],
)
def test_points_are_recognised_after_text(scale, form):
    inputs = SCALES[scale]
    rng = np.random.default_rng(0)
    exact, typed = vq.Study(inputs, terms=80), vq.Study(inputs, terms=80)
    while len(points := exact.ask(10)):
        np.testing.assert_array_equal(typed.ask(10), points)
        points = rng.permutation(points)
        values = rng.normal(size=len(points))  # so that any mix-up shows
        exact.tell(points, values)
        typed.tell(through_text(points[:1], form), values[:1])
        typed.tell(through_text(points, form), values)
    assert_same(typed.surrogate(), exact.surrogate())


@pytest.mark.parametrize(
    ("law", "form", "message"),
    [
        (stats.uniform(1e-30, 1e-30), "%.12f", "outside the support"),
        (stats.norm(1e-30, 1e-31), "%.12f", "never asked"),
        (stats.norm(1e12 + 1 / 3, 0.1), "%.12g", "17 significant digits"),
    ],
)
def test_text_that_loses_the_point_is_refused(law, form, message):
    study = vq.Study([law] * 3)
    points = study.ask(4)
    with pytest.raises(ValueError, match=message):
        study.tell(through_text(points, form), np.arange(4))
    study.tell(points[::-1], np.arange(4)[::-1])
    np.testing.assert_array_equal(study.surrogate().nodes[0], points[0])
    np.testing.assert_allclose(study.surrogate()(points[0]), 0, atol=1e-2)


def test_refused_calls_change_nothing(path):
    study = vq.Study(3)
    told = study.ask(2)
    study.tell(told, solve(told))
    points = study.ask(2)
    values, before = solve(points), saved(study, path)
    refused = [
        ([points[0], [0.1, 0.2, 0.3]], values, r"points\[1\].*never asked"),
        ([points[0], points[1] * (1 - 1e-7)], values, r"points\[1\].*never asked"),
        ([points[0], [0, 0, 7]], values, "outside the support"),
        ([points[0], told[0]], values, r"values\[1\] conflicts"),
        ([points[0], points[0]], values, r"values\[1\] conflicts"),
        (points, [values[0], [1, np.nan]], "values must be finite"),
        (points, values[:1], "values has shape"),
        (points, values[:, :1], "values has shape"),
        (points, [values[0], [1]], "values is ragged"),
        (points[:, :2], values, "points must have shape"),
        (points, values * 1j, "values must hold real"),
    ]
    for bad_points, bad_values, message in refused:
        with pytest.raises((ValueError, TypeError), match=message):
            study.tell(bad_points, bad_values)
        assert saved(study, path) == before
    study.tell([], [])
    study.tell(told, through_text(solve(told), "%.12g"))
    assert saved(study, path) == before


def test_the_callers_arrays_are_not_kept():
    study = vq.Study(3)
    points = study.ask(3)
    original, values = points.copy(), solve(points)
    study.tell(points[1:], values[1:])
    points[:], values[:], study.pending[:] = 0.5, 9, 0.5
    study.tell(original[0], solve(original[0]))
    np.testing.assert_allclose(study.surrogate()(original), solve(original), rtol=1e-14)


def test_load_can_raise_the_budget(path):
    study = vq.Study(3, terms=6)
    for terms in 6, 14:
        study.save(path)
        study = vq.Study.load(path, terms=terms)
        while len(point := study.ask()):
            study.tell(point, solve(point)[0][None])
        assert study.done and len(study.surrogate()) == study.solves == terms
    with pytest.raises(ValueError, match="unknown keyword 'seed'"):
        vq.Study.load(path, seed=1)
    with pytest.raises(ValueError, match=r"^terms must be at least 1"):
        vq.Study.load(path, terms=0)


def test_what_a_study_cannot_do_is_said():
    with pytest.raises(ValueError, match="no term yet"):
        vq.Study(3).surrogate()
    with pytest.raises(ValueError, match=r"use method='aspi\+'"):
        vq.Study(3, method="raspi")
    study = vq.Study(3, rtol=1e-9, max_solves=3)
    points = study.ask(9)
    study.tell(points, solve(points))
    with pytest.warns(vq.ConvergenceWarning, match="max_solves=3"):
        assert not study.surrogate().converged


def test_a_check_point_that_is_no_longer_drawn_is_asked_anew(path):
    study = vq.Study(3, rtol=1e-2)
    while not study.done:
        point = study.ask()
        study.tell(point, solve(point))
    study.save(path)
    arrays = dict(np.load(path))
    arrays["points"][-1] = 0.25
    np.savez(path, **arrays)
    np.testing.assert_array_equal(vq.Study.load(path).ask(), point)


def test_format_1_resumes():
    recorded = json.loads((FIXTURES / "recorded.json").read_text())["study"]
    study = vq.Study.load(FIXTURES / "study-1.npz")
    assert study.solves == recorded["solves"]
    np.testing.assert_array_equal(study.pending, recorded["pending"])
    assert study.surrogate().names == ("a", "b", "c")
    np.testing.assert_allclose(study.surrogate().mean, recorded["mean"], rtol=1e-12)
    while not study.done:
        study.ask(4)
        study.tell(study.pending, solve(study.pending))
    assert study.surrogate().converged


def test_a_large_study_is_told_without_a_rebuild_and_goes_on_alike(tmp_path, monkeypatch):
    def f(z):
        return 1 / (2 + z @ np.arange(1.0, 9) ** -2)

    study, path = vq.Study(8, method="aspi+"), tmp_path / "study"
    while study.solves < 300:
        points = study.ask(8)
        study.tell(points, f(points))
    points = study.ask(8)
    study.save(path)
    with monkeypatch.context() as patch:
        patch.delattr("vfpuq._fitting.greedy.Greedy._grow")
        loaded = vq.Study.load(path)
        loaded.tell(points.round(12), f(points))
        loaded.save(path)
    study.tell(points, f(points))
    loaded = vq.Study.load(path)
    np.testing.assert_array_equal(loaded.ask(20), study.ask(20))
    assert loaded.surrogate().mean == study.surrogate().mean
