"""`validate` against the direct computation, at the points that it used."""

import numpy as np
import pytest

import vfpuq as vq
from polynomials.test_interpolation import hierarchical
from vfpuq._validation.report import rate_of


def smooth(z):
    return np.stack([np.exp(z @ [1, 0.4, 0.1]), np.cos(z @ [0.7, 0.5, 0.2] + 1)], axis=-1)


MODEL = vq.Model(smooth, 3, vectorized=True)


def recorded(surrogate, function, **keywords):
    points = []
    model = vq.Model(lambda z: points.append(z) or function(z), surrogate.dim, vectorized=True)
    return vq.validate(surrogate, model, **keywords), np.concatenate(points)


@pytest.mark.parametrize("terms", [1, 20, 256, 600])
def test_the_error_of_every_leading_part(terms):
    surrogate = vq.fit(MODEL, terms=terms)
    report, z = recorded(surrogate, smooth, samples=300)
    assert len(np.unique(z, axis=0)) == len(z) == report.samples == 300
    collocation = hierarchical(surrogate.indices, surrogate.nodes)
    surpluses = np.linalg.solve(collocation, smooth(surrogate.nodes))
    parts = np.cumsum(hierarchical(surrogate.indices, z).T[:, :, None] * surpluses[:, None], axis=0)
    squares = ((smooth(z) - parts) ** 2).sum(axis=2)
    direct = np.sqrt(squares.mean(axis=1))
    assert terms < 600 or direct[-1] < 1e-11
    np.testing.assert_allclose(report.errors, direct, rtol=1e-9, atol=2e-15)
    assert report.error == report.errors[-1]
    standard_error = squares[-1].std(ddof=1) / np.sqrt(300) / (2 * direct[-1])
    assert report.standard_error == pytest.approx(standard_error, rel=1e-9, abs=2e-15)
    size = np.sqrt((smooth(z) ** 2).sum(axis=1).mean())
    assert report.relative_error == pytest.approx(report.error / size, rel=1e-12, abs=0)


def test_a_kinetic_model_is_measured_in_its_own_norm():
    model = vq.benchmark("a", dim=4)
    surrogate = vq.fit(model, terms=10)
    z = recorded(surrogate, model, samples=50)[1]
    direct = np.sqrt(np.mean(model.norm(model(z) - surrogate(z)) ** 2))
    assert vq.validate(surrogate, model, samples=50).error == pytest.approx(direct, rel=1e-10)


def test_an_expansion_loses_what_parseval_says():
    surrogate = vq.fit(MODEL, terms=60)
    ranked = surrogate.expansion().best(60)
    report = vq.validate(ranked.best(10), surrogate, samples=20_000)
    dropped = np.linalg.norm(ranked.coefficients[10:])
    assert abs(report.error - dropped) < 3 * report.standard_error < 0.03 * dropped


@pytest.mark.parametrize("scale", [1e-200, 1e200])
@pytest.mark.parametrize("terms", [1, 30], ids=["zero surrogate", "30 terms"])
def test_reports_scale_with_the_output(scale, terms):
    def report(factor):
        model = vq.Model(lambda z: factor * np.sin(z @ [1, 0.4, 0.1]), 3, vectorized=True)
        return vq.validate(vq.fit(model, terms=terms, method="random"), model, samples=300)

    plain, scaled = report(1), report(scale)
    np.testing.assert_allclose(scaled.errors / scale, plain.errors, rtol=1e-10)
    assert scaled.standard_error / scale == pytest.approx(plain.standard_error, rel=1e-10)
    assert scaled.relative_error == pytest.approx(plain.relative_error, rel=1e-10)


def test_an_offset_changes_no_error():
    reports = [
        vq.validate(vq.fit(model, terms=30, method="random"), model, samples=300)
        for model in (MODEL, vq.Model(lambda z: smooth(z) + 1e8, 3, vectorized=True))
    ]
    np.testing.assert_allclose(reports[1].errors, reports[0].errors, atol=1e-7)


def test_an_exact_surrogate_has_no_error():
    model = vq.Model(lambda z: 0.0, 2)
    report = vq.validate(vq.fit(model, terms=3), model, samples=10)
    assert (report.error, report.standard_error, report.relative_error) == (0, 0, 0)
    assert np.isnan(report.rate)


def test_the_seed_fixes_the_points_and_a_plain_function_will_do():
    surrogate = vq.fit(MODEL, terms=10)
    one, other = (vq.validate(surrogate, MODEL, samples=50, seed=seed) for seed in (1, 2))
    assert vq.validate(surrogate, smooth, samples=50, seed=1).error == pytest.approx(one.error)
    assert one.error != other.error
    assert f"error {one.error:.3e} +/-" in str(one) and "errors" not in repr(one)
    assert vq.validate(surrogate, MODEL, samples=1).standard_error == np.inf


def test_rate_is_the_slope_of_a_power_law():
    n = np.arange(1.0, 201.0)
    assert rate_of(3 * n**-1.5) == pytest.approx(1.5)
    assert rate_of(3 * n**-1.5, costs=n**2) == pytest.approx(0.75)
