"""Grouped and second-order Sobol indices, against closed forms."""

import pickle
import tracemalloc

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq

# The parts of the variance of sin x + 7 sin^2 y + z^4 sin(x) / 10 on [-pi, pi]^3.
X, Y, XZ = (1 + np.pi**4 / 50) ** 2 / 2, 49 / 8, np.pi**8 / 100 * (1 / 18 - 1 / 50)
WHOLE = X + Y + XZ


@pytest.fixture(scope="module")
def ishigami():
    def function(z):
        return np.sin(z[0]) + 7 * np.sin(z[1]) ** 2 + z[2] ** 4 * np.sin(z[0]) / 10

    inputs = dict.fromkeys("xyz", stats.uniform(-np.pi, 2 * np.pi))
    return vq.fit(vq.Model(function, inputs), atol=1e-9, method="aspi+")


def test_pairs_of_ishigami(ishigami):
    first, total = indices = ishigami.sobol()
    np.testing.assert_allclose(first * WHOLE, [X, Y, 0], atol=1e-8)
    np.testing.assert_allclose(total * WHOLE, [X + XZ, Y, XZ], atol=1e-8)
    for copy in (pickle.loads(pickle.dumps(indices)), indices):
        pairs = [[0, 0, XZ], [0, 0, 0], [XZ, 0, 0]]
        np.testing.assert_allclose(copy.second * WHOLE, pairs, atol=1e-8)


def test_groups_of_ishigami(ishigami):
    overlapping = ishigami.sobol(groups={"xz": ["x", 2], "yz": np.array([1, 2, 2]), "x": "x"})
    np.testing.assert_allclose(overlapping.first * WHOLE, [X + XZ, Y, X], atol=1e-8)
    np.testing.assert_allclose(overlapping.total * WHOLE, [X + XZ, Y + XZ, X + XZ], atol=1e-8)
    with pytest.raises(ValueError, match="'x' is in several"):
        _ = overlapping.second
    second = ishigami.sobol(groups={"xy": ["x", "y"], "z": ["z"]}).second
    np.testing.assert_allclose(second * WHOLE, [[0, XZ], [XZ, 0]], atol=1e-8)


def test_array_outputs_and_terms_of_three_inputs():
    def function(z):
        return [z[0] * z[1] + 2 * z[0] * z[1] * z[2], 2 * z[1] * z[2], 3.0]

    surrogate = vq.fit(vq.Model(function, [stats.norm()] * 3), atol=1e-10, method="aspi+")
    second = surrogate.sobol().second
    assert second.shape == (3, 3, 3)
    np.testing.assert_allclose(second[[0, 2], 1], [[0.2, 0, 0], [0, 1, 0]], atol=1e-12)
    aggregated = surrogate.sobol(aggregate=True).second
    np.testing.assert_allclose(aggregated * 9, [[0, 1, 0], [1, 0, 4], [0, 4, 0]], atol=1e-12)
    apart = surrogate.sobol(groups={"one": [0], "two": [1]})
    np.testing.assert_allclose(apart.second[0, 1], [0.2, 0, 0], atol=1e-12)


@pytest.mark.parametrize(
    ("groups", "error", "message"),
    [
        ([["x"]], TypeError, "must be a dict"),
        ({"g": []}, ValueError, "is empty"),
        ({"g": ["w"]}, ValueError, r"groups\['g'\] holds 'w'"),
        ({"g": [3]}, ValueError, "positions from 0 to 2"),
        ({"g": [True]}, ValueError, "no input"),
    ],
)
def test_bad_groups(ishigami, groups, error, message):
    with pytest.raises(error, match=message):
        ishigami.sobol(groups=groups)


def test_many_outputs_are_aggregated_in_blocks():
    x = np.linspace(0, 1, 50_000)
    surrogate = vq.fit(vq.Model(lambda z: x * z[0] + np.exp(z[1]), 2), terms=40)
    tracemalloc.start()
    total = surrogate.sobol(aggregate=True).total
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.5 * surrogate.expansion().coefficients.nbytes
    parts = np.array([np.mean(x**2) / 3, np.sinh(2) / 2 - np.sinh(1) ** 2])
    np.testing.assert_allclose(total, parts / parts.sum())
