"""The residual that ranks candidates without solving at them."""

from types import SimpleNamespace

import numpy as np
import pytest
from numpy.polynomial.hermite_e import hermevander
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import factorial

import vfpuq as vq
from reference import Reference, maxwellian
from vfpuq._models.base import simulator_of
from vfpuq._models.protocol import Indicator, Stencils

SCHEMES = ["imex", "implicit", "spectral"]
NODES = np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])
POINTS = np.array([[-1.0, 0.0], [1.0, 1.0], [0.3, -0.7]])


def linear(points):
    """The stencils of linear interpolation between NODES."""
    weights = np.column_stack([1 - points.sum(axis=1), points])
    count = len(points)
    return Stencils(points, 3 * np.arange(count + 1), np.tile([0, 1, 2], count), weights.ravel())


def residual(model, method):
    return simulator_of(model).residual(
        Indicator.RESIDUAL if method == "raspi" else Indicator.ERROR
    )


def scores(model, method, norm, points):
    traces = residual(model, method).solve(NODES).trace
    candidates = SimpleNamespace(stencils=lambda: linear(points))
    return residual(model, method).scorer(norm)(candidates, traces, model.shape)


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
    gammas = linear(POINTS).weights.reshape(3, 3)
    dense = [g @ applied - collision(z) @ (g @ f) for z, g in zip(POINTS, gammas, strict=True)]
    expected = model.norm(np.reshape(dense, (3, 19, 21)), norm)
    assert_allclose(scores(model, "raspi", norm, POINTS), expected, rtol=1e-11)


def test_the_spectral_one_is_that_of_the_force_term():
    model = vq.benchmark("b", dim=2, scheme="spectral", epsilon=0.7, v_max=12, nv=96)
    oracle = Reference("b", 1, dim=2)
    # -d/dv takes He_k M to He_{k+1} M.
    hermite = hermevander(model.v, 24)
    analysis = hermite[:, :-1] * 0.25 / factorial(np.arange(24))
    slopes = model(NODES) @ analysis @ (hermite[:, 1:].T * maxwellian(model.v))
    gaps = oracle.field(0, NODES) - oracle.field(0, POINTS)[:, None]
    gammas = linear(POINTS).weights.reshape(3, 3)
    expected = model.norm(np.einsum("ck,ckx,kxv->cxv", gammas, gaps, slopes)) / 0.7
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
    interpolated = np.tensordot(linear(POINTS).weights.reshape(3, 3), model(NODES), 1)
    ratios = scores(model, "raspi+", "l2", POINTS) / model.norm(model(POINTS) - interpolated)
    assert np.abs(np.log2(ratios)).max() < 1
