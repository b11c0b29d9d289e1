"""fit_data: sound results from existing solves, and clear words for poor ones."""

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq
from vfpuq._inputs.coverage import coverage_flaw
from vfpuq._inputs.inputs import Inputs

POINTS = np.random.default_rng(0).uniform(-1, 1, (40, 2))


def smooth(z):
    return np.exp(z[..., 0] + z[..., 1] / 2)


def changed(array, where, value):
    array = array.copy()
    array[where] = value
    return array


@pytest.fixture(scope="module")
def fitted():
    return vq.fit_data(POINTS, smooth(POINTS), 2)


def test_the_statistics_are_right(fitted):
    mean, square = np.sinh(1) * 2 * np.sinh(0.5), np.sinh(2) / 2 * np.sinh(1)
    assert (fitted.mean, fitted.variance) == pytest.approx((mean, square - mean**2), rel=1e-3)
    assert (fitted.method, fitted.solves, fitted.converged) == ("regression", 40, False)
    np.testing.assert_array_equal(fitted.nodes, POINTS)


def test_the_estimate_is_typically_right_and_errs_on_the_safe_side():
    # One design is no test: leaving out a point in a corner can overstate the error tenfold.
    ratios = []
    for seed in range(5):
        points = np.random.default_rng(seed).uniform(-1, 1, (40, 2))
        fit = vq.fit_data(points, smooth(points), 2)
        ratios.append(fit.error_estimate / vq.validate(fit, smooth, samples=500).error)
    assert min(ratios) > 1 / 3 and np.median(ratios) < 3


def test_one_input_with_flat_points_and_shaped_values(tmp_path):
    x = np.random.default_rng(1).lognormal(0, 0.3, 30)
    values = np.log(x)[:, None, None] * [[1.0, 2.0]]
    vq.fit_data(x, values, {"k": stats.lognorm(0.3)}).save(tmp_path / "s.npz")
    np.testing.assert_allclose(vq.load(tmp_path / "s.npz").std, [[0.3, 0.6]], rtol=1e-3)


def test_repeated_rows_change_nothing(fitted):
    points = np.vstack([POINTS, POINTS[::2]])
    again = vq.fit_data(points, smooth(points), 2)
    assert (again.solves, again.error_estimate, again.std) == (
        40,
        fitted.error_estimate,
        fitted.std,
    )


def test_different_values_at_one_point_are_noise(fitted):
    values = np.concatenate([smooth(POINTS) + 0.05, smooth(POINTS) - 0.05])
    noisy = vq.fit_data(np.vstack([POINTS, POINTS]), values, 2)
    assert noisy.error_estimate == pytest.approx(0.05, rel=0.01)
    assert noisy.std == pytest.approx(fitted.std, rel=1e-3)
    assert (noisy.solves, len(noisy.nodes)) == (80, 40)


def test_rounded_copies_do_not_hide_an_error():
    table = np.column_stack([POINTS, np.random.default_rng(2).standard_normal(40)])
    table = np.vstack([table, table.astype(np.float32)])
    with pytest.warns(vq.ConvergenceWarning, match="unreliable; add solves"):
        surrogate = vq.fit_data(table[:, :2], table[:, 2], 2)
    assert surrogate.error_estimate > 0.5 and "unreliable" in surrogate.summary()


def test_few_rows_of_noise_in_many_inputs_do_not_look_predictable():
    rng = np.random.default_rng(3)
    with pytest.warns(vq.ConvergenceWarning, match="unreliable"):
        surrogate = vq.fit_data(rng.uniform(-1, 1, (12, 15)), rng.standard_normal(12), 15)
    assert surrogate.error_estimate > 0.5


@pytest.mark.parametrize("scale", [0.0, 0.1, 1e200])
def test_constant_and_rounded_outputs_have_no_indices(scale):
    one = np.sin(POINTS[:, 0]) ** 2 + np.cos(POINTS[:, 0]) ** 2
    surrogate = vq.fit_data(POINTS, scale * np.column_stack([one, np.ones(40)]), 2)
    assert not surrogate.sobol().total.any() and "unreliable" not in surrogate.summary()
    np.testing.assert_allclose(surrogate.mean, scale, rtol=1e-15)


@pytest.mark.parametrize(
    ("points", "values", "message"),
    [
        (POINTS.T, smooth(POINTS), r"shape \(n, 2\), got \(2, 40\); give one row per solve"),
        (POINTS[0], [1, 2], r"shape \(n, 2\), got \(2,\)"),
        (POINTS, np.ones((3, 40)), r"each of the 40 points, got shape \(3, 40\)"),
        (POINTS, 1.0, "each of the 40 points"),
        (POINTS[:0], [], "values is empty"),
        (POINTS[[0, 1, 2] * 5], np.arange(15), "at least 5 distinct points, got 3; add"),
        (POINTS, changed(smooth(POINTS), [7, 9], np.nan), "row 7 holds nan, and 1 more.*remove"),
        (changed(POINTS, (3, 1), np.inf), smooth(POINTS), "points must be finite, but row 3"),
        (changed(POINTS, (4, 1), 1.5), smooth(POINTS), r"points\[4, 1\] = 1.5 is outside.*widen"),
    ],
)
def test_a_bad_table_is_refused(points, values, message):
    with pytest.raises(ValueError, match=message):
        vq.fit_data(points, values, 2)


def test_a_point_with_no_coordinate_is_named():
    with pytest.raises(ValueError, match=r"row 2 of points.*move it inside"):
        vq.fit_data([1, 2, 0, 3, 4], np.ones(5), [stats.lognorm(1)])


@pytest.mark.parametrize(
    ("second", "message"),
    [
        (0.25, "'z2' never varies from 0.25"),
        (POINTS[:, 1] / 3, "'z2' only runs from"),
        (np.sign(POINTS[:, 1]), "'z2' has no value between -1 and 1"),
        (-POINTS[:, 0], "'z1' and 'z2' have a correlation of -1.00"),
    ],
)
def test_points_that_do_not_cover_the_inputs_warn(second, message):
    points = changed(POINTS, np.s_[:, 1], second)
    with pytest.warns(vq.ConvergenceWarning, match=message) as caught:
        vq.fit_data(points, points.sum(axis=1) + points[:, 0], 2)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("n", [1, 3, 5, 10, 30, 300])
def test_random_points_are_not_taken_for_a_flaw(n):
    inputs = Inputs([stats.norm(3, 2), stats.uniform(), stats.lognorm(1)] * 4)
    rng = np.random.default_rng(n)
    assert not any(coverage_flaw(inputs, inputs.sample(rng, n)) for _ in range(20))
