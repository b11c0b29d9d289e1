"""The residual that ranks candidates without solving at them."""

from dataclasses import dataclass

import numpy as np
import pytest
from numpy.polynomial.hermite_e import hermevander
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import factorial

import vfpuq as vq
from reference import Reference, maxwellian
from vfpuq._models.base import simulator_of
from vfpuq._models.protocol import Candidates, Indicator, Parents, Stencils

SCHEMES = ["imex", "implicit", "spectral"]
NODES = np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])
POINTS = np.array([[-1.0, 0.0], [1.0, 1.0], [0.3, -0.7]])


def gammas(points):
    """The weights of linear interpolation between NODES."""
    return np.column_stack([1 - points.sum(axis=1), points])


@dataclass
class Linear(Candidates):
    """Any points, as candidates of the linear interpolant alpha_0 + z_1 alpha_1 + z_2 alpha_2."""

    points: np.ndarray

    def __len__(self):
        return len(self.points)

    def stencils(self):
        weights = np.column_stack([np.ones(len(self)), self.points]).ravel()
        offsets = 3 * np.arange(len(self) + 1)
        return Stencils(self.points, offsets, np.tile([0, 1, 2], len(self)), weights)

    def parents(self):
        # z_j I[f] - I[z_j f] is (z_j - 1) z_j alpha_j + z_j z_i alpha_i, for the other input i.
        a, b = self.points.T
        weights = np.column_stack([(a - 1) * a, a * b, a * b, (b - 1) * b]).ravel()
        rows, dims = np.tile([[1, 2, 1, 2], [0, 0, 1, 1]], len(self))
        return Parents(4 * np.arange(len(self) + 1), rows, dims, weights)


def residual(model, method):
    return simulator_of(model).residual(
        Indicator.RESIDUAL if method == "raspi" else Indicator.ERROR
    )


def scores(model, method, norm, points):
    traces = residual(model, method).solve(NODES).trace
    traces[1:] -= traces[0]
    return residual(model, method).scorer(norm)(Linear(points), traces, model.shape)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("method", ["raspi", "raspi+"])
@pytest.mark.parametrize("time_dependent", [False, True])
def test_it_vanishes_at_nodes_only(scheme, method, time_dependent):
    model = vq.benchmark(
        "b", dim=2, scheme=scheme, time_dependent=time_dependent, initial="equilibrium"
    )
    assert scores(model, method, "v", NODES).max() < 1e-13
    assert scores(model, method, "v", POINTS).min() > 1e-3
    assert_array_equal(residual(model, method).solve(NODES).value, model(NODES))


@pytest.mark.parametrize("scheme", ["imex", "implicit"])
@pytest.mark.parametrize("time_dependent", [False, True])
@pytest.mark.parametrize("norm", ["l2", "v"])
def test_it_is_the_papers_formula(scheme, time_dependent, norm):
    keywords = {"dim": 2, "nx": 19, "nv": 21, "epsilon": 0.7, "time_dependent": time_dependent}
    model = vq.benchmark("b", scheme=scheme, **keywords)
    oracle = Reference("b", model.steps, **keywords)
    f = model(NODES).reshape(3, -1)

    def collision(z):
        return oracle.collision(0.1, z).toarray() / 0.7**2

    applied = np.array([collision(z) @ value for z, value in zip(NODES, f, strict=True)])
    dense = [
        g @ applied - collision(z) @ (g @ f) for z, g in zip(POINTS, gammas(POINTS), strict=True)
    ]
    expected = model.norm(np.reshape(dense, (3, 19, 21)), norm)
    assert_allclose(scores(model, "raspi", norm, POINTS), expected, rtol=1e-11)


@pytest.mark.parametrize("steps", [None, 8])
@pytest.mark.parametrize("time_dependent", [False, True])
def test_the_spectral_one_is_that_of_the_force_term(steps, time_dependent):
    keywords = {"epsilon": 0.7, "v_max": 12, "nv": 96, "steps": steps, "hermite": 24}
    model = vq.benchmark("b", dim=2, scheme="spectral", time_dependent=time_dependent, **keywords)
    oracle = Reference("b", 1, dim=2, time_dependent=time_dependent)
    # -d/dv takes He_k M to He_{k+1} M.
    hermite = hermevander(model.v, 24)
    analysis = hermite[:, :-1] * 0.25 / factorial(np.arange(24))
    slopes = model(NODES) @ analysis @ (hermite[:, 1:].T * maxwellian(model.v))
    gaps = oracle.field(0.1, NODES) - oracle.field(0.1, POINTS)[:, None]
    expected = model.norm(np.einsum("ck,ckx,kxv->cxv", gammas(POINTS), gaps, slopes)) / 0.7
    assert_allclose(scores(model, "raspi", "l2", POINTS), expected, rtol=1e-9)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("method", ["raspi", "raspi+"])
def test_a_norm_given_as_a_function_agrees_with_the_built_in_one(scheme, method):
    model = vq.benchmark("b", dim=2, scheme=scheme, times=[0, 0.04, 0.1])
    expected = scores(model, method, "l2", POINTS)
    assert_allclose(scores(model, method, model.norm, POINTS), expected, rtol=1e-12)


@pytest.mark.filterwarnings("ignore:upwind diffusion")
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("epsilon", [1, 0.01])
@pytest.mark.parametrize("initial", ["mean_equilibrium", "equilibrium"])
@pytest.mark.parametrize("final_time", [0.1, 2])
def test_the_estimate_is_within_a_factor_of_two_of_the_error(scheme, epsilon, initial, final_time):
    model = vq.benchmark(
        "b", dim=2, scheme=scheme, epsilon=epsilon, initial=initial, final_time=final_time
    )
    interpolated = np.tensordot(gammas(POINTS), model(NODES), 1)
    ratios = scores(model, "raspi+", "l2", POINTS) / model.norm(model(POINTS) - interpolated)
    assert np.abs(np.log2(ratios)).max() < 1


@pytest.mark.parametrize("epsilon", [1, 1e-6])
@pytest.mark.parametrize(
    ("output", "keywords"),
    [
        ("density", {}),
        ("flux", {}),
        ("flux", {"time_dependent": True, "times": [0.03, 0.1]}),
        ("density", {"time_dependent": True, "times": [0.03, 0.1]}),
        ("density", {"initial": "equilibrium"}),  # there the flux's error all but cancels
    ],
    ids=str,
)
def test_the_estimate_of_a_moments_error_is_within_a_factor_of_three(epsilon, output, keywords):
    model = vq.benchmark("b", dim=2, scheme="spectral", epsilon=epsilon, output=output, **keywords)
    gaps = model(POINTS) - np.tensordot(gammas(POINTS), model(NODES), 1)
    errors = np.sqrt(np.mean(model.norm(gaps).reshape(3, -1) ** 2, axis=1))
    assert np.abs(np.log(scores(model, "raspi+", "l2", POINTS) / errors)).max() < np.log(3)
