"""A black box's default fit: interpolation where that works, and regression where it does not."""

import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import vfpuq as vq
from resumable import assert_same

UNIT = stats.uniform()


def kinked(z):
    return np.abs(z[..., 0] - 0.3) + np.abs(z[..., 1] + 0.2) * (1 + z[..., 2] / 2)


def runge(z):
    return 1 / (1 + 25 * (z[..., 0] - 0.1) ** 2 + 25 * z[..., 1] ** 2)


def welch(z):
    x = dict(enumerate(z.T, 1))
    small = [0.05, 0.08, -0.03, 0.03, -0.09, -0.01, -0.07, -0.04, 0.06, -0.01, -0.03]
    return (
        5 * x[12] / (1 + x[1])
        + 5 * (x[4] - x[20]) ** 2
        + x[5]
        + 40 * x[19] ** 3
        - 5 * x[19]
        + 0.25 * x[13] ** 2
        + z[..., [1, 2, 5, 6, 8, 9, 10, 13, 14, 16, 17]] @ small
    )


def black_box(function, inputs):
    return vq.Model(function, inputs, vectorized=True)


def true_error(surrogate, model):
    return vq.validate(surrogate, model, samples=4000).error


def caught(call):
    with warnings.catch_warnings(record=True) as messages:
        warnings.simplefilter("always")
        return call(), " ".join(str(message.message) for message in messages)


def test_a_smooth_model_is_interpolated_and_checked_at_little_cost():
    model = black_box(lambda z: np.exp(z @ [1, 0.5, 0.2]), 3)
    surrogate = vq.fit(model, max_solves=200)
    assert (surrogate.method, surrogate.solves) == ("aspi+", 200)
    assert len(surrogate) >= 190
    assert 1 / 3 < surrogate.error_estimate / true_error(surrogate, model) < 3
    assert_array_equal(surrogate.indices, vq.fit(model, terms=len(surrogate)).indices)


def test_a_peak_gets_a_regression_with_the_right_spread():
    model = black_box(lambda z: np.exp(-25 * ((z - 0.5) ** 2).sum(axis=1)), [UNIT] * 4)
    mean, square = (np.sqrt(np.pi / a) * (2 * stats.norm.cdf(np.sqrt(a / 2)) - 1) for a in (25, 50))
    std = np.sqrt(square**4 - mean**8)
    surrogate = caught(lambda: vq.fit(model, max_solves=400))[0]
    assert surrogate.method == "regression"
    assert true_error(surrogate, model) < std / 2


def test_a_corner_that_nothing_fits_stays_bounded_and_is_warned_of():
    model = black_box(lambda z: (1 + 5 * z.sum(axis=1)) ** -5.0, [UNIT] * 4)
    with pytest.warns(vq.ConvergenceWarning, match="standard deviation.*logarithm"):
        surrogate = vq.fit(model, max_solves=400)
    z = np.random.default_rng(0).random((40_000, 4))
    assert np.std(surrogate(z) - model(z)) < 1.2 * np.std(model(z))


def test_a_pole_far_out_in_a_tail_does_not_turn_the_error_round():
    model = black_box(
        lambda z: z[:, 0] / z[:, 1] ** 3, [stats.norm(1000, 200), stats.norm(250, 37.5)]
    )
    few, many = (vq.fit(model, max_solves=n) for n in (100, 400))
    assert true_error(many, model) < true_error(few, model) < 0.1 * many.std


def test_an_input_that_vanishes_on_the_first_nodes_is_found():
    surrogate = caught(
        lambda: vq.fit(black_box(welch, [stats.uniform(-0.5, 1)] * 20), max_solves=100)
    )[0]
    assert_allclose(surrogate.sobol().total[0], 0.059, atol=0.015)


@pytest.mark.parametrize("limit", [{"max_solves": 80}, {"max_solves": 120, "rtol": 1e-6}])
def test_an_oscillation_is_given_the_nodes_that_resolve_it(limit):
    model = black_box(lambda z: np.sin(30 * z[:, 0]), 1)
    assert true_error(vq.fit(model, **limit), model) < 1e-6


@pytest.mark.parametrize("norm", ["l2", "relative"])
@pytest.mark.parametrize(
    ("function", "dim"),
    [(lambda z: 1.0 * (z.sum(axis=1) > 3.5), 10), (lambda z: np.maximum(0, z.sum(axis=1) - 2), 4)],
)
def test_a_few_equal_values_do_not_pass_for_no_error(function, dim, norm):
    with pytest.warns(vq.ConvergenceWarning, match="unreliable|rare events"):
        assert vq.fit(black_box(function, dim), max_solves=100, norm=norm).error_estimate > 0.01


def test_a_converging_fit_of_many_inputs_spends_nothing_on_a_regression(monkeypatch):
    monkeypatch.delattr("vfpuq._fitting.contest.regress")
    model = black_box(lambda z: 1 / (2 + z @ np.arange(1.0, 101) ** -2), 100)
    assert len(vq.fit(model, max_solves=300)) > 280


def test_large_batches_leave_room_for_the_switch():
    study = vq.Study(20, max_solves=100)
    while not study.done:
        z = study.ask(100)
        study.tell(z, np.abs(z[:, :3] - 0.2).prod(axis=1) + 0.05 * z.sum(axis=1))
    surrogate = caught(study.surrogate)[0]
    assert surrogate.method == "regression" and (surrogate.nodes != 0).all(axis=1).sum() >= 50


def test_noise_is_averaged_out():
    rng = np.random.default_rng(0)
    clean = black_box(lambda z: np.sin(z @ [2, 1]), 2)
    noisy = black_box(lambda z: clean(z) + 0.05 * rng.standard_normal(len(z)), 2)
    surrogate = vq.fit(noisy, max_solves=200)
    assert true_error(surrogate, clean) < 0.03
    assert 0.05 / 3 < surrogate.error_estimate < 0.05 * 3


def test_a_large_output_gets_a_regression_too():
    x = np.linspace(0, 1, 2000)
    model = black_box(lambda z: runge(z)[:, None] * np.cos(3 * x) + z[:, :1] * x / 10, 2)
    surrogate, plain = caught(lambda: vq.fit(model, max_solves=120))[0], vq.fit(model, terms=120)
    errors = [vq.validate(one, model, samples=200).error for one in (surrogate, plain)]
    assert (surrogate.method, surrogate.shape) == ("regression", (2000,))
    assert errors[0] < errors[1] / 2


@pytest.mark.parametrize("method", ["auto", "regression"])
def test_a_regression_confirms_a_tolerance_at_points_that_it_has_not_seen(method):
    rng = np.random.default_rng(1)
    model = black_box(lambda z: kinked(z) + 0.01 * rng.standard_normal(len(z)), 3)
    surrogate = vq.fit(model, atol=0.06, method=method)
    assert surrogate.converged
    assert true_error(surrogate, model) < 0.06


def test_a_tolerance_below_the_noise_ends_with_a_warning():
    rng = np.random.default_rng(1)
    model = black_box(lambda z: z[:, 0] + 0.01 * rng.standard_normal(len(z)), 2)
    with pytest.warns(vq.ConvergenceWarning, match="without confirming 1e-06"):
        surrogate = vq.fit(model, atol=1e-6)
    assert_allclose(surrogate.std, 3**-0.5, rtol=0.01)


@pytest.mark.parametrize("budget", [1, 2, 9, 10, 11, 25])
@pytest.mark.parametrize("method", ["auto", "regression"])
def test_any_budget_is_kept(budget, method):
    calls = []
    model = vq.Model(lambda z: calls.append(z) or runge(z), 2)
    assert caught(lambda: vq.fit(model, max_solves=budget, method=method))[0].solves == budget
    assert len(calls) == budget


@pytest.mark.filterwarnings("ignore::vfpuq.ConvergenceWarning")
class TestTheSameFit:
    model = black_box(runge, 2)

    @pytest.fixture(scope="class")
    @classmethod
    def expected(cls):
        surrogate = vq.fit(cls.model, max_solves=60)
        assert surrogate.method == "regression"
        return surrogate

    @pytest.mark.parametrize("at", [10, 20, 40])
    def test_after_an_interruption(self, expected, at, tmp_path):
        calls = []

        def solve(z):
            if len(calls) == at:
                calls.append(None)
                raise KeyboardInterrupt
            calls.append(z)
            return runge(z)

        with pytest.raises(KeyboardInterrupt):
            vq.fit(vq.Model(solve, 2), max_solves=60, checkpoint=tmp_path / "file")
        assert_same(
            vq.fit(vq.Model(solve, 2), max_solves=60, checkpoint=tmp_path / "file"), expected
        )
        assert len(calls) == 61

    def test_with_a_larger_budget_keeps_every_solve(self, tmp_path):
        calls = []
        model = vq.Model(lambda z: calls.append(z) or runge(z), 2)
        for limit in {"max_solves": 40}, {"max_solves": 90}, {"max_solves": 90, "terms": 80}:
            vq.fit(model, **limit, checkpoint=tmp_path / "file")
        assert len(calls) == 90

    def test_from_a_study_that_is_saved_at_every_turn(self, expected, tmp_path):
        study = vq.Study(2, max_solves=60)
        while not study.done:
            point = study.ask()
            study.save(tmp_path / "file")
            study = vq.Study.load(tmp_path / "file")
            study.tell(point, runge(point))
        assert_same(study.surrogate(), expected)

    def test_on_an_executor_is_as_good(self, expected):
        with ThreadPoolExecutor(4) as executor:
            surrogate = vq.fit(self.model, max_solves=60, executor=executor)
        assert surrogate.solves == 60
        assert true_error(surrogate, self.model) < 2 * true_error(expected, self.model)
