"""The regression against finite differences, brute force and known polynomials."""

import numpy as np
import pytest
from scipy import stats

from vfpuq._inputs.inputs import Inputs
from vfpuq._polynomials.basis import ProductBasis
from vfpuq._regression.regress import regress
from vfpuq._regression.ridge import ridge

MIXED = Inputs([stats.uniform(2, 3), stats.norm(1, 2), stats.lognorm(0.5), stats.beta(2, 3)])
SPARSE = {(): 3.0, ((0, 1),): -2.0, ((1, 3),): 1.0, ((0, 2), (2, 1)): 0.5}


def sample(inputs, n, seed=0):
    return inputs.sample(np.random.default_rng(seed), n)


def evaluate(inputs, indices, coefficients, points):
    return ProductBasis(inputs, list(indices), orthonormal=True)(points).T @ coefficients


@pytest.mark.parametrize("terms", [3, 30])
def test_ridge_matches_normal_equations_and_refitting(terms):
    rng, n = np.random.default_rng(0), 12
    basis, values = rng.normal(size=(terms, n)), rng.normal(size=(n, 2))
    variances, noise = rng.uniform(0.1, 2, terms), rng.uniform(0.1, 2, n)
    design = np.vstack([np.ones(n), basis])

    def solve(rows):
        weighted = design[:, rows] / noise[rows]
        matrix = weighted @ design[:, rows].T + np.diag(np.append(0, 1 / variances))
        return np.linalg.solve(matrix, weighted @ values[rows])

    coefficients, residuals = ridge(basis, variances, noise, values)
    np.testing.assert_allclose(coefficients, solve(np.arange(n)), atol=1e-12)
    left_out = [values[i] - design[:, i] @ solve(np.arange(n) != i) for i in range(n)]
    np.testing.assert_allclose(residuals, left_out, atol=1e-12)


def test_a_sparse_polynomial_is_recovered():
    points, exact = sample(MIXED, 60), np.array(list(SPARSE.values()))[:, None]
    found = regress(MIXED, points, evaluate(MIXED, SPARSE, exact, points))
    assert found.indices[:4] == list(SPARSE)
    np.testing.assert_allclose(found.coefficients[:4], exact, atol=1e-5)
