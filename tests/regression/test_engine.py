"""The regression against finite differences, brute force and known polynomials."""

import itertools

import numpy as np
import pytest
from scipy import stats
from threadpoolctl import threadpool_limits

from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import ProductBasis
from vfpuq._regression import ridge
from vfpuq._regression.data import Data, table
from vfpuq._regression.likelihood import Likelihood
from vfpuq._regression.prior import Prior
from vfpuq._regression.regress import regress
from vfpuq._regression.terms import likeliest

MIXED = Inputs([stats.uniform(2, 3), stats.norm(1, 2), stats.lognorm(0.5), stats.beta(2, 3)])
SPARSE = {(): 3.0, ((0, 1),): -2.0, ((1, 3),): 1.0, ((0, 2), (2, 1)): 0.5}


def sample(inputs, n, seed=0):
    return inputs.sample(np.random.default_rng(seed), n)


def evaluate(inputs, indices, coefficients, points):
    return ProductBasis(inputs, list(indices), orthonormal=True)(points).T @ coefficients


def smooth(z):
    return np.exp(z[:, :1] / 2 + z[:, 1:2] * z[:, 2:3] / 9)


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def error(inputs, found, function):
    points = sample(inputs, 500, seed=99)
    return rms(evaluate(inputs, found.indices, found.coefficients, points) - function(points))


def test_the_likelihood_matches_a_gaussian_density_and_finite_differences(monkeypatch):
    monkeypatch.setattr("vfpuq._regression.likelihood._STRIP", 4)
    rng, n, inputs = np.random.default_rng(0), 15, Inputs(2)
    points, values, doubt = sample(inputs, n), rng.normal(size=(n, 2)), rng.random(n)
    data = Data([table(inputs, points, j, 3) for j in range(2)], values, doubt)
    logs = rng.normal(-2, 1, 9)

    def at(logs):
        return Likelihood(Prior(np.exp(logs[3:]).reshape(2, 3), np.exp(logs[:3])), data)

    def from_contrasts(logs):
        weights = np.column_stack([np.ones(2), np.exp(logs[3:]).reshape(2, 3)])
        degrees = list(itertools.product(range(4), repeat=2))[1:]
        indices = [tuple((j, k) for j, k in enumerate(pair) if k) for pair in degrees]
        variances = np.array([weights[0, a] * weights[1, b] for a, b in degrees])
        basis = ProductBasis(inputs, indices, orthonormal=True)(points)
        kernel, nuggets = basis.T * variances @ basis, np.exp(logs[:3])
        noise = nuggets[0] * kernel.diagonal() + variances.sum() * (nuggets[1] + nuggets[2] * doubt)
        contrasts = np.diff(np.eye(n), axis=0)
        covariance, y = contrasts @ (kernel + np.diag(noise)) @ contrasts.T, contrasts @ values
        misfit = np.vdot(y, np.linalg.solve(covariance, y))
        return (n - 1) * np.log(misfit / (n - 1)) + np.linalg.slogdet(covariance)[1]

    assert at(logs).loss == pytest.approx(from_contrasts(logs))
    slopes = [
        (from_contrasts(logs + h) - from_contrasts(logs - h)) / 2e-5 for h in 1e-5 * np.eye(9)
    ]
    np.testing.assert_allclose(at(logs).slopes().gradient, slopes, atol=1e-7)


def test_the_likeliest_terms_match_a_full_enumeration():
    weights = np.random.default_rng(0).lognormal(-1, 1.5, (4, 3))
    every = {}
    for degrees in list(itertools.product(range(4), repeat=4))[1:]:
        index = tuple((j, k) for j, k in enumerate(degrees) if k)
        every[index] = np.prod([weights[j, k - 1] for j, k in index])
    indices, variances = likeliest(dict(enumerate(weights)), 20)
    assert indices == sorted(every, key=every.get, reverse=True)[:20]
    np.testing.assert_allclose(variances, [every[index] for index in indices])


@pytest.mark.parametrize("terms", [3, 30])
def test_ridge_matches_normal_equations_and_refitting(terms, monkeypatch):
    monkeypatch.setattr(ridge, "_CHUNK", 5)
    rng, n, inputs = np.random.default_rng(0), 12, Inputs(3)
    indices = [(), *(((t % 3, t // 3 + 1),) for t in range(terms))]
    basis, points = ProductBasis(inputs, indices, orthonormal=True), sample(inputs, n)
    variances, noise = rng.uniform(0.1, 2, terms), rng.uniform(0.1, 2, n)
    design, values = basis(points), rng.normal(size=(n, 2))

    def solve(rows):
        weighted = design[:, rows] / noise[rows]
        matrix = weighted @ design[:, rows].T + np.diag(np.append(0, 1 / variances))
        return np.linalg.solve(matrix, weighted @ values[rows])

    coefficients, residuals = ridge.ridge(basis, variances, points, noise, values)
    np.testing.assert_allclose(coefficients, solve(np.arange(n)), atol=1e-12)
    left_out = [values[i] - design[:, i] @ solve(np.arange(n) != i) for i in range(n)]
    np.testing.assert_allclose(residuals, left_out, atol=1e-12)


def test_a_sparse_polynomial_is_recovered():
    points, exact = sample(MIXED, 60), np.array(list(SPARSE.values()))[:, None]
    found = regress(MIXED, points, evaluate(MIXED, SPARSE, exact, points))
    assert found.indices == list(SPARSE)
    np.testing.assert_allclose(found.coefficients, exact, atol=1e-12)


@pytest.mark.parametrize(("shift", "factor"), [(0, 1e200), (0, -1e-200), (1e5, 10)])
def test_an_affine_change_of_the_output_changes_the_fit_alike(shift, factor):
    inputs = Inputs(3)
    points = sample(inputs, 30)
    plain = regress(inputs, points, smooth(points))
    changed = regress(inputs, points, shift + factor * smooth(points))
    np.testing.assert_allclose(changed.residuals / factor, plain.residuals, atol=1e-7)
    assert (changed.coefficients[0] - shift) / factor == pytest.approx(plain.coefficients[0])


def test_the_thread_count_changes_no_bit():
    points = sample(MIXED, 80)
    fits = []
    for threads in 1, 2:
        with threadpool_limits(threads):
            fits.append(regress(MIXED, points, smooth(points)))
    np.testing.assert_equal(*fits)


@pytest.mark.parametrize("inputs", [Inputs(1), MIXED, Inputs(40)], ids=["1", "mixed", "40"])
@pytest.mark.parametrize("n", [1, 2, 3, 5])
def test_a_few_points_give_a_finite_fit_with_residuals(inputs, n):
    points = sample(inputs, n)
    found = regress(inputs, points, np.exp(points[:, :1]))
    assert found.indices[0] == ()
    assert np.isfinite(found.coefficients).all()
    assert 1e-9 < rms(found.residuals) < np.inf


def test_constant_outputs_stay_constant():
    points = sample(MIXED, 20)
    found = regress(MIXED, points, np.full((20, 2), 0.1))
    np.testing.assert_equal(found, ([()], [[0.1, 0.1]], np.zeros((20, 2))))
    found = regress(MIXED, points, np.column_stack([np.full(20, 0.1), points[:, 0]]))
    assert found.coefficients[:, 0].tolist() == [0.1] + [0] * (len(found.indices) - 1)


def test_a_twin_does_not_vouch_for_a_point():
    inputs = Inputs(3)
    points = sample(inputs, 25)
    doubled = np.vstack([points, points + 1e-12])
    once, twice = regress(inputs, points, smooth(points)), regress(inputs, doubled, smooth(doubled))
    np.testing.assert_allclose(twice.residuals, np.tile(once.residuals, (2, 1)), atol=1e-6)


@pytest.mark.parametrize(("place", "value"), [(6, 1e4), (10, -1e300), (8, 0), (1e200, 1)])
def test_wild_values_in_a_tail_do_not_spoil_the_bulk(place, value):
    inputs = Inputs([stats.norm()] * 3)
    points = sample(inputs, 60)
    clean = error(inputs, regress(inputs, points, smooth(points)), smooth)
    values = np.vstack([smooth(points), np.full((3, 1), value)])
    found = regress(inputs, np.vstack([points, place * np.eye(3)]), values)
    assert error(inputs, found, smooth) < 3 * clean


def test_noise_is_averaged_out_and_shows_in_the_residuals():
    inputs = Inputs(3)
    points, noise = sample(inputs, 150), np.random.default_rng(1).normal(0, 0.05, (150, 1))
    found = regress(inputs, points, smooth(points) + noise)
    assert error(inputs, found, smooth) < 0.025
    assert rms(found.residuals) == pytest.approx(0.05, rel=0.25)


def test_residuals_describe_the_truncated_fit_of_a_field(monkeypatch):
    monkeypatch.setattr("vfpuq._regression.regress._MOST_COEFFICIENTS", 1000)
    inputs, modes = Inputs(3), np.cos(np.outer([1, 2, 3], np.linspace(0, 6, 100)))

    def field(z):
        return 1 / (5 + z @ modes)

    points = sample(inputs, 80)
    found = regress(inputs, points, field(points))
    assert len(found.indices) <= 12
    assert 0.5 < rms(found.residuals) / error(inputs, found, field) < 2


def test_screening_finds_many_slopes_and_a_pure_interaction():
    inputs = Inputs(50)

    def function(z):
        return z[:, 7:8] * z[:, 40:41] + z @ np.cos(np.arange(50.0))[:, None] / 10

    points = sample(inputs, 200)
    found = regress(inputs, points, function(points))
    assert found.indices[1] == ((7, 1), (40, 1))
    assert error(inputs, found, function) < 1e-3


def test_the_subset_that_sets_the_prior_sees_a_rare_value(monkeypatch):
    monkeypatch.setattr("vfpuq._regression.regress._LEARNING_POINTS", 10)
    inputs, values = Inputs(1), np.eye(64, 1)
    found = regress(inputs, sample(inputs, 64), values)
    assert found.residuals[0, 0] == pytest.approx(1, abs=0.1)
    assert rms(found.residuals) < 2 * values.std()
