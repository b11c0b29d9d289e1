"""Nodes and recurrences, against closed forms and brute force."""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg, optimize, special, stats

from vfpuq._inputs.inputs import Inputs
from vfpuq._inputs.leja import HERMITE, LEGENDRE, Family
from vfpuq._inputs.parsing import leja

REFERENCE = [
    0.0,
    1.0,
    -1.0,
    0.5773502691896257,
    -0.6587065944155633,
    0.8392541735617558,
    -0.8700071497081654,
    -0.3056133291172221,
    0.3217076121149589,
    0.9429791821699062,
    -0.952673271231165,
    -0.47941232892264707,
]


def marginal(distribution):
    return Inputs([distribution]).marginals[0]


def recurrence_in_x(distribution, n):
    m = marginal(distribution)
    a, b = m.recurrence(n)
    return m.from_standard(a), b / m.slope(distribution.median())


def jacobi(p, q, n):
    """The recurrence of beta(p, q), from that of the Jacobi polynomials."""
    alpha, beta, k = q - 1, p - 1, np.arange(1, n)
    s = 2 * k + alpha + beta
    a = (1 + (beta**2 - alpha**2) / (s * (s + 2))) / 2
    k, s = k + 1, s + 2
    b2 = k * (k + alpha) * (k + beta) * (k + alpha + beta) / (s * s * (s * s - 1))
    return np.append(p / (p + q), a), np.sqrt(np.append(p * q / (p + q) ** 2 / (p + q + 1), b2))


def test_uniform_nodes_match_the_reference():
    np.testing.assert_allclose(leja(12), REFERENCE, rtol=0, atol=5e-16)


@pytest.mark.parametrize(
    ("family", "precision", "n"),
    [(LEGENDRE, 0, n) for n in (4, 17, 150, 299, 1000)]
    + [(HERMITE, 1, n) for n in (2, 3, 30, 250)],
)
def test_node_is_the_best_of_the_maxima_in_all_gaps(family, precision, n):
    *earlier, node = family.nodes(n + 1)
    earlier = np.sort(earlier)
    walls = np.concatenate([[-50], earlier, [50]]) if precision else earlier

    def derivative(u):
        return np.sum(1 / (u - earlier)) - precision * u / 2

    peaks = np.array(
        [
            optimize.brentq(derivative, left + 1e-12, right - 1e-12, xtol=1e-16)
            for left, right in pairwise(walls)
        ]
    )
    heights = np.log(np.abs(peaks[:, None] - earlier)).sum(axis=1) - precision * peaks**2 / 4
    assert node == pytest.approx(peaks[heights.argmax()], rel=1e-14, abs=1e-15)


def test_the_larger_of_two_equal_maxima_wins():
    assert leja(2, stats.norm(1, 3))[1] == pytest.approx(1 + 3 * np.sqrt(2), rel=1e-15)
    assert leja(2, stats.beta(3, 3))[1] > 0.5
    assert leja(2, stats.laplace())[1] > 0


@pytest.mark.parametrize("distribution", [stats.beta(2, 5), stats.gamma(3), stats.logistic()])
def test_tabulated_nodes_nearly_maximise_the_weighted_product(distribution):
    nodes = leja(151, distribution)
    assert nodes[0] == pytest.approx(distribution.mean(), abs=1e-13)
    grid = np.linspace(*np.clip(distribution.support(), -700, 700), 40_001) + 1e-9
    x = np.concatenate([nodes, grid])
    score = distribution.logpdf(x) / 2
    for n in range(1, len(nodes)):
        with np.errstate(divide="ignore"):
            score += np.log(np.abs(x - nodes[n - 1]))
        assert score[n] > score.max() - 0.05


@pytest.mark.parametrize("family", [LEGENDRE, HERMITE, marginal(stats.gamma(2)).family])
def test_nodes_do_not_depend_on_how_they_were_extended(family):
    def fresh(known):
        return Family(family.weight, 80, family.nodes(known).copy(), np.empty(0), np.empty(0))

    expected = fresh(1).nodes(80)
    np.testing.assert_array_equal(fresh(7).nodes(80), expected)
    shared, counts = fresh(1), [2, 1, 9, 5, 40, 39, 41, 80, 3, 77]
    with ThreadPoolExecutor(4) as pool:
        for n, nodes in zip(counts, pool.map(shared.nodes, counts), strict=True):
            np.testing.assert_array_equal(nodes, expected[:n])
            assert not nodes.flags.writeable


@pytest.mark.parametrize(
    ("distribution", "rule"),
    [(stats.uniform(3, 2), special.roots_legendre), (stats.norm(1, 2), special.roots_hermitenorm)],
)
def test_classical_recurrences_give_the_gauss_points(distribution, rule):
    a, b = marginal(distribution).recurrence(200)
    np.testing.assert_allclose(linalg.eigvalsh_tridiagonal(a, b[:-1]), rule(200)[0], atol=1e-12)


@pytest.mark.parametrize(
    ("p", "q", "rtol"), [(2, 5, 1e-12), (400, 900, 1e-11), (0.5, 0.5, 1e-10), (3, 0.2, 1e-8)]
)
def test_beta_has_the_jacobi_recurrence(p, q, rtol):
    np.testing.assert_allclose(recurrence_in_x(stats.beta(p, q), 201), jacobi(p, q, 201), rtol=rtol)


@pytest.mark.parametrize("shape", [0.3, 1, 7.5])
def test_gamma_has_the_laguerre_recurrence(shape):
    k = np.arange(201)
    expected = 2 * k + shape, np.sqrt((k + 1) * (k + shape))
    np.testing.assert_allclose(recurrence_in_x(stats.gamma(shape), 201), expected, rtol=1e-11)


def test_logistic_has_its_known_recurrence():
    k = np.arange(1, 202)
    a, b = recurrence_in_x(stats.logistic(), 201)
    np.testing.assert_allclose(b, np.pi * k * k / np.sqrt(4 * k * k - 1), rtol=1e-11)
    np.testing.assert_allclose(a / b, 0, atol=1e-11)


def test_max_degree_stops_where_underflow_would_spoil_the_recurrence():
    class Exponential(stats.rv_continuous):
        def _pdf(self, x):
            return np.exp(-x)

    distribution = Exponential(a=0)()
    n = marginal(distribution).max_degree + 1
    assert 150 < n < 201
    np.testing.assert_allclose(recurrence_in_x(distribution, n)[1], np.arange(1, n + 1), rtol=1e-7)


def test_histogram_polynomials_are_orthonormal():
    counts, edges = np.array([3, 0, 10, 1, 0, 2]), np.array([-2, -1, 0.5, 0.6, 2, 5, 5.1])
    m = marginal(stats.rv_histogram((counts, edges), density=False))
    t, w = special.roots_legendre(151)
    u = m.to_standard(edges[:-1, None] + np.diff(edges)[:, None] * (t + 1) / 2)[counts > 0].ravel()
    mass = np.outer(counts[counts > 0] / counts.sum(), w / 2).ravel()
    a, b = m.recurrence(150)
    p = [0 * u, np.sqrt(mass)]
    for k in range(150):
        p.append(((u - a[k]) * p[-1] - b[k - 1] * p[-2]) / b[k])
    np.testing.assert_allclose(np.inner(p[1:], p[1:]), np.eye(151), atol=1e-9)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(c=st.floats(0, 1), loc=st.floats(-10, 10), scale=st.floats(0.1, 10))
def test_a_kink_anywhere_gives_the_right_moments(c, loc, scale):
    a, b = recurrence_in_x(stats.triang(c, loc, scale), 1)
    assert a[0] == pytest.approx(loc + scale * (1 + c) / 3, abs=1e-11)
    assert b[0] == pytest.approx(scale * np.sqrt((1 - c + c * c) / 18), rel=1e-11)


@settings(max_examples=50, deadline=None, derandomize=True)
@given(lower=st.floats(1e-6, 1e6), ratio=st.floats(1.001, 1e6))
def test_end_nodes_are_exactly_the_bounds(lower, ratio):
    for distribution in (stats.uniform(-lower, ratio), stats.loguniform(lower, lower * ratio)):
        assert tuple(leja(3, distribution)[:0:-1]) == distribution.support()


def test_leja_returns_a_fresh_array():
    assert leja(0).shape == (0,)
    leja(3)[:] = 7
    assert leja(np.int32(3)).tolist() == [0, 1, -1]


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((-1,), ValueError, "n must be at least 0"),
        ((2.0,), TypeError, "n must be an integer"),
        ((1002,), ValueError, "n must be between 0 and 1001"),
        ((200, stats.lognorm(40)), ValueError, "n must be between 0 and"),
        ((3, stats.norm), TypeError, "distribution is not frozen"),
    ],
)
def test_bad_calls(arguments, error, message):
    with pytest.raises(error, match=message):
        leja(*arguments)
