"""The interpolant and the published rules against a dense oracle; exactness; evaluation."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import vfpuq as vq
from polynomials.test_indices import QUICK, candidates

NODES = vq.leja(40)
MIXED = [stats.norm(1, 0.3), stats.lognorm(0.3), stats.beta(2, 5), stats.uniform(2, 3), stats.t(8)]


def lagrange(k, u):
    return np.prod((u[:, None] - NODES[:k]) / (NODES[k] - NODES[:k]), axis=1)


def hierarchical(indices, z):
    columns = [np.prod([lagrange(k, u) for k, u in zip(nu, z.T, strict=True)], 0) for nu in indices]
    return np.array(columns).T


def interpolate(function, indices, z):
    """By solving the whole collocation system."""
    nodes = NODES[np.array(indices)]
    weights = np.linalg.solve(hierarchical(indices, nodes).T, hierarchical(indices, z[None])[0])
    return weights @ np.array([function(node) for node in nodes])


def greedy(score, dim, terms):
    chosen = [(0,) * dim]
    while len(chosen) < terms:
        dims = min(dim, np.count_nonzero(np.any(chosen, axis=0)) + 1)
        chosen.append(max(candidates(chosen, dims), key=lambda nu: score(chosen, nu)))
    return chosen


MATRICES = np.random.default_rng(0).normal(size=(4, 3, 3)) / np.arange(2, 6)[:, None, None] ** 2


def apply(z, f):
    return 2 * f + np.tensordot(z, MATRICES, 1) @ f


def solve(z):
    return np.linalg.solve(apply(z, np.eye(3)), [1.0, 2.0, 3.0])


def surplus_score(chosen, nu):
    u, w = np.polynomial.legendre.leggauss(20)
    z, norm = NODES[list(nu)], np.sqrt(np.prod([w @ lagrange(k, u) ** 2 / 2 for k in nu]))
    return norm * np.linalg.norm(solve(z) - interpolate(solve, chosen, z))


def residual_score(chosen, nu):
    z = NODES[list(nu)]
    applied = interpolate(lambda y: apply(y, solve(y)), chosen, z)
    return np.linalg.norm(applied - apply(z, interpolate(solve, chosen, z)))


@pytest.mark.parametrize(("method", "score"), [("aspi", surplus_score), ("raspi", residual_score)])
def test_published_rules_choose_as_the_dense_oracle_does(method, score):
    surrogate = vq.fit(vq.Model(solve, 4, operator=apply), terms=22, method=method)
    chosen = greedy(score, 4, 22)
    np.testing.assert_array_equal(surrogate.indices, chosen)
    np.testing.assert_array_equal(surrogate.nodes, NODES[np.array(chosen)])
    if method == "aspi":
        sizes = [score(chosen[:n], chosen[n]) for n in range(1, 22)]
        np.testing.assert_allclose(surrogate.history["size"][1:], sizes, rtol=1e-9)
        assert surrogate.solves == 21 + len(candidates(chosen[:-1], 4))


@QUICK
@given(st.integers(1, 40), st.integers(0, 1000))
def test_any_index_set_gives_the_dense_interpolant(terms, seed):
    surrogate = vq.fit(vq.Model(solve, 4), terms=terms, method="random", seed=seed)
    z = np.random.default_rng(seed).uniform(-1, 1, 4)
    expected = interpolate(solve, surrogate.indices, z)
    np.testing.assert_allclose(surrogate(z), expected, rtol=1e-13)
    np.testing.assert_allclose(surrogate.expansion()(z), expected, rtol=1e-13)


def test_polynomials_of_the_space_are_reproduced_in_100_dimensions():
    rng = np.random.default_rng(1)
    model = vq.Model(np.sum, 100)
    drawn = vq.fit(model, terms=400, method="random").indices  # whatever the function
    weights, z = rng.normal(size=400), rng.uniform(-1, 1, (50, 100))
    model = vq.Model(lambda y: weights @ np.prod(y**drawn, axis=1), 100)
    np.testing.assert_allclose(vq.fit(model, terms=400, method="random")(z), model(z), atol=1e-12)

    linear, square = rng.uniform(1, 2, (2, 100))
    model = vq.Model(lambda y: y @ linear + y**2 @ square + y[0] * y[1], 100)
    surrogate = vq.fit(model, atol=1e-10)
    np.testing.assert_allclose(surrogate(z), model(z), atol=1e-11)


def mixed(z):
    return np.stack([np.sin(z.sum(axis=1) / 4), z[:, 0] * z[:, 1] / z[:, 3]], axis=1)


@pytest.fixture(scope="module")
def fitted():
    return vq.fit(vq.Model(mixed, MIXED, vectorized=True), terms=150)


def test_nodes_lie_in_the_support_and_are_interpolated(fitted):
    lower, upper = np.array([d.support() for d in MIXED]).T
    assert np.all((lower <= fitted.nodes) & (fitted.nodes <= upper))
    np.testing.assert_allclose(fitted(fitted.nodes), mixed(fitted.nodes), atol=1e-12)


@pytest.mark.parametrize("orthonormal", [False, True])
def test_gradient_is_in_the_users_units(fitted, orthonormal):
    polynomial = fitted.expansion() if orthonormal else fitted
    z = np.array([d.ppf([0.1, 0.5, 0.85]) for d in MIXED]).T
    differences = [(fitted(z + h) - fitted(z - h)) / 2e-6 for h in 1e-6 * np.eye(5)]
    np.testing.assert_allclose(polynomial.gradient(z), np.stack(differences, axis=1), atol=1e-8)
    assert polynomial.gradient(z[0]).shape == (5, 2)


@pytest.mark.parametrize(
    ("distribution", "function", "mean"),
    [
        (stats.uniform(-1, 2), lambda x: 1 / (1 + 25 * x**2), np.arctan(5) / 5),
        (stats.norm(), lambda x: np.cos(3 * x), np.exp(-4.5)),
        (stats.gamma(3), lambda x: np.exp(-x / 2), 1.5**-3),
        (stats.expon(), np.cos, 0.5),
        (stats.lognorm(0.5), lambda x: 1 / (1 + x), 0.5),
    ],
)
def test_degree_150(distribution, function, mean):
    surrogate = vq.fit(vq.Model(lambda z: function(z[0]), [distribution]), terms=151)
    x = distribution.ppf(np.linspace(0.001, 0.999, 99))
    assert surrogate.indices.max() == 150
    np.testing.assert_allclose(surrogate(x[:, None]), function(x), atol=1e-12)
    assert surrogate.mean == pytest.approx(mean, abs=1e-13)


def test_1000_dimensions():
    weights = np.arange(1.0, 1001.0) ** -2
    model = vq.Model(lambda z: np.exp(z @ weights), 1000, vectorized=True)
    surrogate = vq.fit(model, terms=3000)
    assert surrogate.mean == pytest.approx(np.prod(np.sinh(weights) / weights), rel=1e-5)
    assert vq.validate(surrogate, model, samples=128).relative_error < 2e-4


def read_only(z):
    z = z.copy()
    z.flags.writeable = False
    return z


@pytest.mark.parametrize(
    "kind",
    [
        np.ndarray.tolist,
        lambda z: z.astype(np.int8),
        lambda z: z.astype(np.float32),
        lambda z: z.astype(">f8"),
        np.asfortranarray,
        lambda z: np.repeat(z, 2, axis=1)[:, ::2],
        read_only,
    ],
)
def test_every_kind_of_array_works(kind):
    model = vq.Model(solve, 4)
    surrogate = vq.fit(model, terms=10)
    z = np.random.default_rng(0).integers(-1, 2, (6, 4)).astype(float)
    for function in model, surrogate, surrogate.gradient:
        result = function(kind(z))
        assert result.dtype == np.float64
        np.testing.assert_array_equal(result, function(z))
        assert function(kind(z[:0])).shape == (0, *result.shape[1:])


def test_many_points_are_evaluated_in_batches(fitted):
    z = np.array([d.rvs(10_000, random_state=0) for d in MIXED]).T
    np.testing.assert_allclose(fitted(z)[::999], [fitted(point) for point in z[::999]], atol=1e-13)
    np.testing.assert_allclose(fitted.gradient(z)[-1], fitted.gradient(z[-1]), atol=1e-13)
