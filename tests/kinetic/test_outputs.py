"""Moments and the field as a model's output."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import vfpuq as vq
from reference import maxwellian, point

SOLVERS = [{"scheme": "imex"}, {"scheme": "implicit"}, {}, {"steps": 8}]


@pytest.mark.parametrize("solver", SOLVERS, ids=str)
@pytest.mark.parametrize("output", ["density", "flux", "energy"])
def test_a_moment_is_that_of_f(solver, output):
    keywords = {"scheme": "spectral", "dim": 3, "times": [0, 0.1], "v_max": 9, "nv": 96} | solver
    if keywords["scheme"] == "spectral":
        keywords["tolerance"] = 1e-9
    whole, model = vq.benchmark("b", **keywords), vq.benchmark("b", output=output, **keywords)
    assert (model.output, model.shape) == (output, (2, 32))
    values = model(point(3))
    assert_allclose(values, getattr(whole, output)(whole(point(3))), rtol=0, atol=1e-8)
    assert_allclose(model.norm(values) ** 2, 2 * np.pi * (values**2).mean(axis=1))


@pytest.mark.parametrize("steps", [None, 16])
def test_spectral_moments_need_no_velocity_grid(steps):
    keywords = {"final_time": 2, "nx": 1, "nv": 1, "v_max": 0.1, "steps": steps}
    speed = 3 * (1 - np.exp(-2))
    for output, exact in ("density", 1), ("flux", speed), ("energy", (1 + speed**2) / 2):
        model = vq.VFP(vq.Field(0.0, [3.0]), output=output, **keywords)
        assert_allclose(model([1]), exact, rtol=2e-7)


def test_the_mass_is_exact_so_no_input_moves_it():
    model = vq.benchmark("b", dim=3, scheme="spectral", output="density")
    mass = vq.fit(model, terms=20).transform(np.mean)
    assert_allclose(mass.mean, np.i0(0.5), rtol=1e-14)
    assert not mass.sobol().total.any()


@pytest.mark.parametrize("scheme", ["imex", "spectral"])
def test_the_field_is_an_output(scheme):
    model = vq.benchmark(
        "b", dim=3, scheme=scheme, time_dependent=True, times=[0, 0.1], output="field"
    )
    expected = [model.field(t, model.x, point(3)) for t in model.times]
    assert_allclose(vq.fit(model, rtol=1e-12)(point(3)), expected, rtol=0, atol=1e-14)


@pytest.mark.parametrize("solver", SOLVERS, ids=str)
@pytest.mark.parametrize("norm", ["l2", "v", np.abs])
@pytest.mark.parametrize("method", ["raspi", "raspi+"])
def test_the_residual_ranks_for_a_moment(solver, norm, method):
    field = vq.Field(0.0, [lambda x: np.cos(x) / 100, np.sin])
    model = vq.VFP(field, output="density", initial=lambda x, v: maxwellian(v), **solver)
    degrees = vq.fit(model, terms=8, norm=norm, method=method).indices.max(axis=0)
    assert degrees[1] > degrees[0]
