"""Validation against stored solves, and against a model that sometimes fails."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import vfpuq as vq

POINTS = np.random.default_rng(0).uniform(-1, 1, (200, 2))
SPAWN = multiprocessing.get_context("spawn")


def smooth(z):
    return np.exp(z[..., :1] + z[..., 1:] * [0.5, 1.0])


def raising(z):
    if np.any(z[..., 0] > 0.8):
        raise RuntimeError("diverged")
    return smooth(z)


def not_finite(z):
    return np.where(z[..., :1] > 0.8, np.nan, smooth(z))


@pytest.fixture(scope="module")
def surrogate():
    return vq.fit(vq.Model(smooth, 2), terms=8, method="aspi")


def rms_error(surrogate, points):
    return np.sqrt(np.sum((surrogate(points) - smooth(points)) ** 2) / len(points))


def test_stored_solves_give_the_plain_rms_and_repeats_count_once(surrogate):
    points = np.vstack([POINTS, POINTS[:50]])
    for polynomial in surrogate, surrogate.expansion():
        report = vq.validate(polynomial, (points, smooth(points)))
        assert report.error == pytest.approx(rms_error(surrogate, POINTS), rel=1e-12)
        assert (report.samples, report.failed.shape, len(report.errors)) == (200, (0, 2), 8)


def test_stored_solves_of_a_vfp_are_measured_in_its_norm():
    model = vq.benchmark("a", dim=2)
    fitted, values = vq.fit(model, terms=2), model(POINTS[:4])
    expected = np.sqrt(np.mean(model.norm(values - fitted(POINTS[:4])) ** 2))
    assert vq.validate(fitted, (POINTS[:4], values)).error == pytest.approx(expected)


def test_stored_solves_that_prove_little_warn(surrogate):
    points = np.vstack([POINTS, surrogate.nodes.astype(np.float32)])
    with pytest.warns(vq.ConvergenceWarning, match="8 of the 208 points are the surrogate's own"):
        vq.validate(surrogate, (points, smooth(points)))
    with pytest.warns(vq.ConvergenceWarning, match="do not cover"):
        vq.validate(surrogate, (POINTS / 4, smooth(POINTS / 4)))


@pytest.mark.parametrize(
    ("pair", "message"),
    [
        ((POINTS,), r"pass \(points, values\)"),
        ((POINTS, POINTS[:, 0]), r"shape \(200, 2\), got \(200,\)"),
        ((2 * POINTS, POINTS), "outside the support"),
        ((POINTS, not_finite(POINTS)), r"row \d+ holds nan.*on_error='skip'"),
    ],
)
def test_bad_stored_solves_are_refused(surrogate, pair, message):
    with pytest.raises(ValueError, match=message):
        vq.validate(surrogate, pair)


def test_stored_failures_can_be_skipped(surrogate):
    with pytest.warns(vq.ConvergenceWarning, match="bias"):
        report = vq.validate(surrogate, (POINTS, not_finite(POINTS)), on_error="skip")
    good = POINTS[:, 0] <= 0.8
    np.testing.assert_array_equal(report.failed, POINTS[~good])
    assert report.error == pytest.approx(rms_error(surrogate, POINTS[good]), rel=1e-12)


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("function", [raising, not_finite])
def test_only_the_failing_points_are_lost(surrogate, function, vectorized):
    seen = []
    vq.validate(surrogate, lambda z: seen.append(z) or smooth(z), samples=700)
    points = np.array(seen)
    good, model = points[:, 0] <= 0.8, vq.Model(function, 2, vectorized=vectorized)
    with pytest.warns(vq.ConvergenceWarning, match=f"{sum(~good)} of 700 solves failed"):
        report = vq.validate(surrogate, model, samples=700, on_error="skip")
    np.testing.assert_array_equal(report.failed, points[~good])
    assert report.error == pytest.approx(rms_error(surrogate, points[good]), rel=1e-12)
    assert report.samples == sum(good) and f"{sum(~good)} failed" in str(report)
    with pytest.raises(vq.ModelError):
        vq.validate(surrogate, model, samples=700)


def test_a_rare_failure_is_counted_without_a_warning_or_a_second_solve(surrogate):
    calls = []

    def model(z):
        calls.append(z)
        return np.nan if len(calls) == 7 else smooth(z)

    report = vq.validate(surrogate, model, samples=500, on_error="skip")
    assert len(calls) == 500 and report.failed.tolist() == [calls[6].tolist()]


@pytest.mark.filterwarnings("ignore::vfpuq.ConvergenceWarning")
def test_skipping_does_not_depend_on_the_executor_and_never_hides_a_lost_worker(surrogate):
    def model(z):
        return np.exp(z) if z[0] < 0.8 else np.nan

    keywords = {"samples": 300, "on_error": "skip"}
    alone = vq.validate(surrogate, model, **keywords)
    with ThreadPoolExecutor(3) as threads, ProcessPoolExecutor(1, SPAWN) as processes:
        for executor in threads, processes:
            report = vq.validate(surrogate, model, executor=executor, **keywords)
            np.testing.assert_equal(vars(report), vars(alone))
        with pytest.raises(vq.ModelError, match="a worker was lost"):
            vq.validate(surrogate, lambda z: os._exit(1), executor=processes, **keywords)


def test_what_skipping_does_not_forgive(surrogate):
    with pytest.raises(vq.ModelError, match=r"all 20 solves failed.*ZeroDivisionError") as caught:
        vq.validate(surrogate, lambda z: 1 / 0, samples=20, on_error="skip")
    assert caught.value.surrogate is surrogate and caught.value.point.shape == (2,)
    with pytest.raises((vq.ModelError, ValueError), match="shape"):
        vq.validate(surrogate, lambda z: z if z[0] < 0.8 else 0.0, samples=300, on_error="skip")
    with pytest.raises(ValueError, match="unknown on_error 'ignore'"):
        vq.validate(surrogate, smooth, on_error="ignore")
