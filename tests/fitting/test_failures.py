"""Fits and studies that go round failed solves."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import vfpuq as vq
from resumable import assert_same

MEAN = 2 * np.sinh(1) * np.sinh(0.5)


def smooth(z):
    return np.exp(z @ [1, 0.5])


def failing(where, vectorized=False):
    return vq.Model(lambda z: np.where(where(z), np.nan, smooth(z)), 2, vectorized=vectorized)


def at_the_edge(z):
    return z[..., 0] == 1


@pytest.mark.parametrize("limit", [{"terms": 20}, {"max_solves": 40}, {"rtol": 1e-5}])
def test_a_failure_far_out_in_a_tail_stops_nothing(limit):
    with np.errstate(invalid="ignore"):
        surrogate = vq.fit(vq.Model(lambda z: np.sqrt(z[0]), [stats.norm(1, 0.15)]), **limit)
    assert_allclose(surrogate.mean, 0.997124, atol=2e-6)
    assert np.all(surrogate.failed < 0)


def test_a_failure_in_the_bulk_stops_the_fit_by_default():
    with pytest.raises(vq.ModelError, match="nan"), np.errstate(invalid="ignore"):
        vq.fit(vq.Model(lambda z: np.sqrt(z[0]), [stats.norm(1, 0.5)]), terms=20)
    with pytest.raises(ValueError, match="unknown on_error 'ignore'"):
        vq.fit(failing(at_the_edge), terms=5, on_error="ignore")


@pytest.mark.parametrize("method", ["auto", "aspi+", "aspi", "random"])
@pytest.mark.parametrize("limit", [{"terms": 30}, {"max_solves": 50}, {"atol": 1e-4}])
@pytest.mark.parametrize("where", [at_the_edge, lambda z: ~z.any(axis=-1)], ids=["edge", "centre"])
def test_a_failed_node_is_gone_round(method, limit, where):
    surrogate = vq.fit(failing(where), method=method, on_error="skip", **limit)
    assert_allclose(surrogate.mean, MEAN, atol=1e-3)
    assert len(surrogate.failed) and where(surrogate.failed).all()
    assert len(surrogate) <= limit.get("terms", np.inf)


@pytest.mark.parametrize("limit", [{"max_solves": 80}, {"atol": 1e-3}])
@pytest.mark.parametrize("how", ["plain", "batches", "executor"])
def test_a_region_that_fails_is_counted_and_warned_of(limit, how):
    def region(z):
        return z[..., 1] < -0.6

    with ThreadPoolExecutor(2) as executor, pytest.warns(vq.ConvergenceWarning, match="may bias"):
        keywords = {"plain": {}, "batches": {"batch": 8}, "executor": {"executor": executor}}[how]
        surrogate = vq.fit(failing(region, True), on_error="skip", **limit, **keywords)
    assert region(surrogate.failed).all()
    assert surrogate.solves == limit.get("max_solves", surrogate.solves)
    assert_allclose(surrogate([0.3, 0.2]), np.exp(0.4), atol=2e-3)


@pytest.mark.parametrize("limit", [{"terms": 5}, {"max_solves": 5}, {"rtol": 1e-3}])
def test_a_model_that_always_fails_is_reported(limit):
    with pytest.raises(vq.ModelError, match="ZeroDivisionError"):
        vq.fit(vq.Model(lambda z: 1 // 0, 2), on_error="skip", **limit)


def test_a_failure_leaves_room_for_the_checks_of_a_tolerance():
    model = failing(lambda z: (z == -1).all(axis=-1))
    assert vq.fit(model, terms=20, rtol=1e-2, on_error="skip").converged


def test_a_study_whose_random_points_all_fail_ends():
    study, nodes = vq.Study(2, rtol=1e-4), vq.leja(100)
    while not study.done and study.solves < 5000:
        points = study.ask(8)
        works = np.isin(points, nodes).all(axis=1)
        study.tell(points[works], smooth(points[works]))
        study.fail(points[~works])
    with pytest.warns(vq.ConvergenceWarning, match="may bias"):
        assert not study.surrogate().converged


def test_a_checkpoint_keeps_failures_until_they_are_wanted(tmp_path):
    calls = []
    model = vq.Model(lambda z: calls.append(z) or failing(at_the_edge)(z), 2)
    keywords = {"max_solves": 30, "checkpoint": tmp_path / "file"}
    first = vq.fit(model, on_error="skip", **keywords)
    again = vq.fit(model, on_error="skip", **keywords)
    assert_same(first, again)
    assert_array_equal(first.failed, again.failed)
    assert len(calls) == 30
    assert not len(vq.fit(vq.Model(smooth, 2), **keywords).failed)  # the model has been mended


def test_a_study_names_a_missing_solve_and_then_goes_round_it(tmp_path):
    study = vq.Study(2, terms=30)

    def work():
        while len(points := study.ask(4)):
            points = points[~at_the_edge(points)]
            study.tell(points, smooth(points))

    work()
    assert not study.done
    assert "[1., 0.]" in study.surrogate().summary().replace("1, 0", "1., 0.")
    assert np.isnan(study.surrogate().error_estimate)
    study.fail(study.pending)
    study.save(tmp_path / "file")
    study = vq.Study.load(tmp_path / "file")
    work()
    assert study.done
    assert_allclose(study.surrogate().mean, 1.225, atol=5e-4)
    assert_array_equal(study.surrogate().failed, [[1, 0]])


def test_a_study_refuses_what_contradicts_it():
    study = vq.Study(2, terms=9)
    first, second = study.ask(2)
    study.tell(first, 1.0)
    with pytest.raises(ValueError, match=r"points\[1\].*already has a result"):
        study.fail([second, first])
    with pytest.raises(ValueError, match="`fail` takes"):
        study.tell(second, np.nan)
    study.fail(second)
    with pytest.raises(ValueError, match="conflicts"):
        study.tell(second, 2.0)
    assert study.solves == 2
