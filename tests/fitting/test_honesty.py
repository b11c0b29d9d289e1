"""A fit says when its statistics cannot be trusted, and norm="relative" mends what scale spoils."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import vfpuq as vq

PRESSURE = vq.Model(lambda z: 101325 + 20 * np.sin(z[0]) + 10 * z[1] ** 2 + 30 * z[0] * z[2], 3)
UNEQUAL = vq.Model(lambda z: [1e6 * np.exp(z[0] / 2), 1e-6 * np.exp(2 * z[1])], 2)


@pytest.mark.parametrize(("model", "rtol"), [(PRESSURE, 1e-3), (UNEQUAL, 1e-6)])
@pytest.mark.parametrize("method", ["auto", "aspi+"])
def test_a_tolerance_that_hides_the_spread_is_warned_of(model, rtol, method):
    with pytest.warns(vq.ConvergenceWarning, match="unreliable.*norm='relative'"):
        assert vq.fit(model, rtol=rtol, method=method).converged


def test_the_relative_norm_sees_past_a_large_mean():
    surrogate = vq.fit(PRESSURE, rtol=1e-3, norm="relative")
    assert surrogate.converged
    assert_allclose(surrogate.std, 14.76, atol=0.01)
    assert_allclose(surrogate.sobol().total, [0.96, 0.04, 0.46], atol=0.005)


@pytest.mark.parametrize("limit", [{"rtol": 1e-6}, {"terms": 25}, {"max_solves": 40}])
def test_the_relative_norm_serves_outputs_of_any_sizes(limit):
    surrogate = vq.fit(UNEQUAL, norm="relative", **limit)
    assert_allclose([surrogate.mean[1], surrogate.std[1]], [1.81e-6, 1.88e-6], rtol=3e-3)


@settings(max_examples=8, deadline=None, derandomize=True, database=None)
@given(powers=st.tuples(*[st.integers(-300, 300)] * 2))
def test_with_it_the_units_of_each_output_change_nothing(powers):
    def fitted(scales):
        model = vq.Model(lambda z: scales * [np.exp(z[0] + z[1] / 3), np.sin(z[1]), 7], 2)
        return vq.fit(model, rtol=1e-5, norm="relative")

    assert_array_equal(fitted(2.0 ** np.array([*powers, 0])).indices, fitted(np.ones(3)).indices)


def test_it_works_with_a_residual_and_in_a_study():
    model = vq.benchmark("a", dim=3, scheme="spectral", output="density")
    surrogate, z = (
        vq.fit(model, rtol=1e-4, norm="relative"),
        np.random.default_rng(0).uniform(-1, 1, (50, 3)),
    )
    assert np.sqrt(np.mean(((surrogate(z) - model(z)) / surrogate.std) ** 2)) < 1e-4
    study = vq.Study(3, rtol=1e-3, norm="relative")
    while not study.done:
        points = study.ask(3)
        study.tell(points, PRESSURE(points))
    assert_allclose(study.surrogate().std, 14.76, atol=0.01)
    with pytest.raises(ValueError, match=r"atol=0.1 has no meaning.*pass rtol"):
        vq.fit(model, atol=0.1, norm="relative")


def test_no_small_estimate_is_given_without_evidence():
    def ishigami(z):
        return np.sin(z[0]) * (1 + 0.1 * z[2] ** 4) + 7 * np.sin(z[1]) ** 2

    surrogate = vq.fit(vq.Model(ishigami, [stats.uniform(-np.pi, 2 * np.pi)] * 3), terms=60)
    assert np.isnan(surrogate.error_estimate)
    assert "unchecked" in repr(surrogate)
