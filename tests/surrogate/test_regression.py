"""A surrogate that holds a regression, and what any surrogate says of its error."""

import dataclasses
import pickle

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq
from vfpuq._inputs.inputs import Inputs
from vfpuq._surrogate.regression import from_regression

INPUTS = {"a": stats.uniform(-1, 2), "b": stats.norm(3, 2), "c": stats.uniform(-1, 2)}
INDICES = [(), ((0, 2),), ((0, 1), (1, 1))]  # not downward closed
POINTS = Inputs(INPUTS).sample(np.random.default_rng(0), 2)  # fewer than the terms


def exact(z):
    """5 + p_2(a) + 2 p_1(a) p_1(b) in orthonormal polynomials, and minus twice that."""
    a, b, _ = np.transpose(z)
    return np.multiply.outer(5 + 5**0.5 * (3 * a**2 - 1) / 2 + 3**0.5 * a * (b - 3), [1, -2])


def regression(**keywords):
    coefficients = np.outer([5.0, 1.0, 2.0], [1, -2])
    keywords = {"solves": 2, "error_estimate": 0.01} | keywords
    return from_regression(Inputs(INPUTS), INDICES, coefficients, POINTS, exact(POINTS), **keywords)


def reloaded(surrogate, folder):
    surrogate.save(folder / "s.npz")
    return vq.load(folder / "s.npz")


@pytest.mark.parametrize(
    "copy", [lambda s, _: s, lambda s, _: pickle.loads(pickle.dumps(s)), reloaded]
)
def test_a_regression_is_an_ordinary_surrogate(copy, tmp_path):
    original = regression(failed=np.array([[0.5, 1, 0]]), missing=np.zeros((1, 3)), relative=True)
    s, z = copy(original, tmp_path), [0.5, 4.0, 0.1]
    np.testing.assert_allclose([s(z), s.expansion()(z)], [exact(z)] * 2)
    np.testing.assert_allclose(s.gradient(z)[:, 0], [1.5 * 5**0.5 + 3**0.5, 0.5 * 3**0.5, 0])
    np.testing.assert_allclose([s.mean, s.variance], [[5, -10], [5, 20]])
    np.testing.assert_allclose(s.sobol(aggregate=True), [[0.2, 0, 0], [1, 0.8, 0]])
    sample = exact(Inputs(INPUTS).sample(np.random.default_rng(1), 100_000))
    np.testing.assert_allclose(s.quantile(0.8), np.quantile(sample, 0.8, axis=0), rtol=0.02)
    np.testing.assert_array_equal(s.nodes, POINTS)
    np.testing.assert_allclose(s.history["size"], 5**0.5 * np.array([5, 2, 1]))
    assert s.indices.tolist() == [[0, 0, 0], [1, 1, 0], [2, 0, 0]]
    assert s.failed.tolist() == [[0.5, 1, 0]] and s.method == "regression"
    assert (s.summary(), repr(s)) == (original.summary(), repr(original))
    assert vq.validate(s, exact, samples=20).error < 1e-13


def test_a_transformed_regression_has_no_error_estimate():
    s = regression(relative=True).transform(lambda y: y.sum() + 1)
    assert (s.mean, s.variance) == pytest.approx((-4, 5))
    assert np.isnan(s.error_estimate) and "unchecked" in repr(s)
    np.testing.assert_array_equal(s.nodes, POINTS)


def test_transform_keeps_an_unknown_error_unknown():
    s = vq.fit(vq.Model(np.exp, 2), terms=6)
    s._record = dataclasses.replace(s._record, error_estimate=np.nan)
    assert np.isnan(s.transform(np.sum).error_estimate)


def test_an_unchecked_error_is_not_shown():
    s = vq.fit(vq.Model(np.exp, 2), terms=6)
    assert repr(s).endswith("error unchecked: use validate)")
    assert "error estimate  unchecked; measure it with validate\n" in s.summary()
    assert s.failed.shape == (0, 2) and "failed" not in s.summary()


@pytest.mark.parametrize(
    ("keywords", "spread"),
    [
        ({}, 5),
        ({"weight": 0.01}, 0.5),
        ({"norm": lambda values: 100 * np.abs(values[:, 0])}, 100 * 5**0.5),
        ({"relative": True}, 1),
    ],
)
def test_a_large_error_is_called_unreliable_in_any_norm(keywords, spread):
    assert "unreliable" in regression(error_estimate=0.21 * spread, **keywords).summary()
    assert "unreliable" not in regression(error_estimate=0.19 * spread, **keywords).summary()


def test_the_summary_names_failed_and_missing_solves():
    text = regression(failed=np.zeros((7, 3)), missing=np.array([[1, 3, 0.25]])).summary()
    assert "failed solves   7, at [0, 0, 0], [0, 0, 0], [0, 0, 0], ...\n" in text
    assert "missing solves  1, at [1, 3, 0.25]" in text


@pytest.mark.parametrize("scale", [0.0, 1e-200, 1.0, 1e200])
def test_magnified_rounding_has_no_sobol_index(scale):
    points = np.linspace(-1, 1, 50)[:, None]
    values = scale * (np.sin(points) ** 2 + np.cos(points) ** 2)
    coefficients = scale * np.array([[1.0], [1e-9]])
    s = from_regression(
        Inputs(1),
        [(), ((0, 3),)],
        coefficients,
        points,
        values,
        solves=50,
        error_estimate=1e-16 * scale,
    )
    assert not s.sobol().total.any() and "unreliable" not in s.summary()
    np.testing.assert_allclose(s.mean, scale, rtol=1e-15)


def test_rounding_is_judged_against_the_size_of_the_output():
    def one(z):
        return np.sin(z[0]) ** 2 + np.cos(z[0]) ** 2

    # The second output is as small as rounding, and is a true signal.
    s = vq.fit(vq.Model(lambda z: [one(z), 1e-16 * z[0]], 2), terms=30)
    np.testing.assert_allclose(s.sobol().total, [[0, 1], [0, 0]], atol=1e-12)
    assert not s.transform(lambda y: y[0] - 1).sobol().total.any()
