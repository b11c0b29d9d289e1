"""Moments, Sobol indices, quantiles, expansions and transforms, against closed forms."""

import tracemalloc

import numpy as np
import pytest
from scipy import special, stats

import vfpuq as vq
from fitting.test_selection import ANGLE, ishigami

A = np.array([0.5, 0.31, 0.17])


def fit(function, inputs, terms):
    return vq.fit(vq.Model(function, inputs, vectorized=True), terms=terms)


def test_ishigami():
    surrogate = fit(ishigami, dict.fromkeys(["alpha", "beta", "gamma"], ANGLE), 400)
    assert surrogate.mean == pytest.approx(3.5, abs=1e-10)
    assert surrogate.variance == pytest.approx(13.8445879407, abs=1e-9)
    first, total = surrogate.sobol()
    np.testing.assert_allclose(first, [0.313905, 0.442411, 0], atol=1e-6)
    np.testing.assert_allclose(total, [1 - 0.442411, 0.442411, 1 - 0.313905 - 0.442411], atol=1e-6)
    lines = surrogate.summary(2).splitlines()
    assert lines[0].split() == ["terms", "400,", "from", "400", "solves", "(aspi+)"]
    assert [line.split() for line in lines[-2:]] == [
        ["alpha", "0.3139", "0.5576"],
        ["beta", "0.4424", "0.4424"],
    ]
    assert repr(surrogate).startswith("Surrogate(400 terms from 400 solves, dim=3, shape=(), error")


def test_cosine_of_100_inputs():
    weights = np.arange(1.0, 101.0) ** -2
    surrogate = fit(lambda u: np.cos(0.6 * np.pi + u @ weights), [stats.uniform()] * 100, 3000)
    assert surrogate.mean == pytest.approx(-0.8648979088, rel=1e-5)
    assert surrogate.variance == pytest.approx(0.0169112210, rel=1e-4)


def test_a_product_of_unlike_inputs():
    inputs = [stats.norm(2, 0.5), stats.lognorm(0.3), stats.gamma(4), stats.beta(2, 5)]
    surrogate = fit(lambda z: z.prod(axis=1), inputs, 400)
    means, variances = np.array([d.stats() for d in inputs]).T
    ratios = variances / means**2
    spread = np.prod(1 + ratios) - 1
    assert surrogate.mean == pytest.approx(means.prod(), rel=1e-10)
    assert surrogate.variance == pytest.approx(means.prod() ** 2 * spread, rel=1e-10)
    first, total = surrogate.sobol()
    np.testing.assert_allclose(first, ratios / spread, rtol=1e-9)
    np.testing.assert_allclose(total, ratios / (1 + ratios) * (1 + spread) / spread, rtol=1e-9)


@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1e-200, 0), (1e200, 0), (-1, 1e8)])
def test_sobol_per_output_and_aggregated_at_any_scale(scale, offset):
    model = vq.Model(lambda z: offset + scale * np.array([[2 * z[0], z[1] + z[0] * z[1], 1]]), 2)
    surrogate = vq.fit(model, terms=10)
    np.testing.assert_allclose(surrogate.std / abs(scale), [[(4 / 3) ** 0.5, 2 / 3, 0]], atol=1e-7)
    first, total = surrogate.sobol()
    np.testing.assert_allclose(first, [[[1, 0, 0]], [[0, 3 / 4, 0]]], atol=1e-7)
    np.testing.assert_allclose(total, [[[1, 1 / 4, 0]], [[0, 1, 0]]], atol=1e-7)
    aggregated = surrogate.sobol(aggregate=True)
    np.testing.assert_allclose(aggregated, np.array([[12, 3], [13, 4]]) / 16, atol=1e-7)


@pytest.mark.parametrize("inputs", [3, [stats.norm()] * 3])
def test_rounding_alone_has_no_sobol_indices(inputs):
    surrogate = fit(lambda z: np.sin(z @ A) ** 2 + np.cos(z @ A) ** 2, inputs, 200)
    assert surrogate.std > 0
    assert not np.any(surrogate.sobol()) and not np.any(surrogate.sobol(aggregate=True))


@pytest.mark.filterwarnings("ignore::vfpuq.DiscretisationWarning")
@pytest.mark.parametrize("scheme", ["imex", "implicit"])
@pytest.mark.parametrize("keywords", [{}, {"epsilon": 0.01}])
def test_conserved_mass_has_no_sobol_indices(scheme, keywords):
    mass = vq.fit(vq.benchmark("c", scheme=scheme, **keywords), terms=60).transform(np.sum)
    assert mass.std > 0 and not np.any(mass.sobol())


def test_expansion_has_the_hermite_coefficients_and_best_keeps_the_largest():
    expansion = fit(lambda z: np.exp(z @ A), [stats.norm()] * 3, 600).expansion()
    k = expansion.indices
    exact = np.exp(A @ A / 2) * np.prod(A**k / np.sqrt(special.factorial(k)), axis=1)
    np.testing.assert_allclose(expansion.coefficients, exact, atol=1e-9)
    best = expansion.best(12)
    np.testing.assert_allclose(best.coefficients, np.sort(exact)[:-13:-1], atol=1e-9)
    z = np.array([0.3, -1.2, 2.0])
    basis = special.eval_hermitenorm(best.indices, z) / np.sqrt(special.factorial(best.indices))
    assert best(z) == pytest.approx(basis.prod(axis=1) @ best.coefficients, rel=1e-13)
    assert repr(best) == "Expansion(12 terms, dim=3, shape=())"


def test_best_may_leave_out_the_constant():
    best = fit(lambda z: 1e-3 + z[:, 1], 2, 5).expansion().best(1)
    assert best.mean == 0 and best.variance == pytest.approx(1 / 3)
    np.testing.assert_allclose(best.sobol().first, [0, 1])


def test_quantiles():
    surrogate = fit(lambda z: np.exp(z @ A), [stats.norm()] * 3, 100)
    exact = stats.lognorm(np.linalg.norm(A)).ppf([0.05, 0.5, 0.95])
    np.testing.assert_allclose(surrogate.quantile([0.05, 0.5, 0.95]), exact, rtol=0.01)
    draws = [surrogate.quantile(0.5, samples=100, seed=seed) for seed in (1, 1, 2)]
    assert draws[0] == draws[1] != draws[2]


def test_quantiles_of_a_large_output_take_bounded_memory():
    slopes = np.arange(1.0, 2401.0).reshape(40, 60)
    surrogate = vq.fit(vq.Model(lambda z: z[0] * slopes, 1), terms=2)
    tracemalloc.start()
    quantiles = surrogate.quantile([0.25, 0.9])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 150e6  # all the samples would take 315 MB
    np.testing.assert_allclose(quantiles, quantiles[:, :1, :1] * slopes, rtol=1e-12)
    np.testing.assert_allclose(quantiles[:, 0, 0], [-0.5, 0.8], atol=0.02)


def outputs(z):
    return np.array([np.exp(z @ A), np.exp(-z @ A), 2 + z[0], 5])


@pytest.fixture(scope="module", params=[(1, 0), (1e-100, 0), (1e100, 0), (1, 1e8)])
def moved(request):
    scale, offset = request.param
    return vq.fit(vq.Model(lambda z: scale * outputs(z) + offset, 3), terms=40), scale, offset


def test_linear_functions_commute_with_the_surrogate(moved):
    surrogate, scale, offset = moved

    def in_place(f):
        f *= 2
        return f

    z = [0.2, -0.7, 0.4]
    for linear in (
        np.sum,
        np.diff,
        in_place,
        lambda f: f[::-1].reshape(2, 2),
        lambda f: 2 * f + 273 * scale,
        lambda f: f - f.mean(),
        lambda f: np.fft.irfft(np.fft.rfft(f)),
        lambda f: 0,
    ):
        result = surrogate.transform(linear)
        tolerance = 1e-11 * scale + 1e-13 * offset
        np.testing.assert_allclose(result(z), linear(surrogate(z)), rtol=0, atol=tolerance)
        np.testing.assert_allclose(result.mean, linear(surrogate.mean), rtol=0, atol=tolerance)


def test_nonlinear_functions_are_refused(moved):
    surrogate, scale, offset = moved
    for function in (
        np.square,
        np.abs,
        np.max,
        np.sort,
        np.std,
        np.log,
        np.linalg.norm,
        lambda f: f[0] / f[1],
        lambda f: f > offset + scale,
        lambda f: np.minimum(f, offset + 2.6 * scale),  # few samples reach the cap
        lambda f: [1e12 * f[0], f[1] ** 2],  # a large linear output beside it
    ):
        with pytest.raises(ValueError, match="linear must be a linear function"):
            surrogate.transform(function)


def test_a_transform_is_the_fit_of_that_quantity():
    model = vq.benchmark("b", dim=5)
    density = vq.fit(model, terms=30, method="random").transform(model.density)
    direct = vq.fit(vq.Model(lambda z: model.density(model(z)), 5), terms=30, method="random")
    np.testing.assert_allclose(density.std, direct.std, rtol=1e-10)
    np.testing.assert_allclose(density.sobol(), direct.sobol(), atol=1e-10)
    np.testing.assert_allclose(density.history["size"], direct.history["size"], 1e-6, 1e-13)
