"""`VFP` as users meet it: arguments, outputs, warnings, errors and its own error estimate."""

import pickle
import warnings
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import vfpuq as vq
from reference import free_mode, maxwellian, point

FIELD = vq.Field(lambda x: np.sin(x) / 2, [np.cos, lambda x: np.sin(2 * x) / 4])
every_scheme = pytest.mark.parametrize("scheme", ["imex", "implicit", "spectral"])


def uniform(strength):
    return vq.Field(0.0, [strength])


def in_time(function):
    return vq.Field(0.0, [0.0], transient_modes=[lambda t, x: function(t)])


def beam(speed=0.0, temperature=1.0):
    return lambda x, v: maxwellian(v - speed, temperature)


def solve(field=FIELD, **keywords):
    return vq.VFP(field, **keywords)(np.ones(field.dim))


def test_defaults_and_grid():
    model = vq.VFP(FIELD)
    assert (model.scheme, model.dim, model.shape, model.times) == ("spectral", 2, (32, 64), None)
    assert model.field is FIELD
    assert_allclose(model.x, np.arange(32) * np.pi / 16)
    assert_allclose(model.v, np.linspace(-6, 6, 129)[1::2])
    assert "scheme='imex'" in repr(vq.benchmark("a", dim=1))


@every_scheme
def test_times_add_an_axis_that_may_begin_with_the_start(scheme):
    model = vq.VFP(FIELD, scheme=scheme, times=[0, 0.05, 0.1], steps=8)
    f = model([1, 1])
    assert f.shape == model.shape == (3, 32, 64)
    start = np.outer(np.exp(-np.cos(model.x) / 2), maxwellian(model.v))
    assert_allclose(f[0], start, rtol=0, atol=1e-14)
    assert_allclose(f[1], solve(scheme=scheme, final_time=0.05, steps=4), rtol=0, atol=1e-12)
    assert_allclose(f[2], solve(scheme=scheme, steps=8), rtol=0, atol=1e-12)


@every_scheme
def test_another_period_is_a_change_of_units(scheme):
    # x -> x / 3, t -> t / 9, eps -> eps / 3 and E -> 3 E leave the equation as it is.
    keywords = {"scheme": scheme, "initial": "equilibrium", "steps": 8}
    short = vq.Field(0.0, [lambda x: 3 * np.cos(3 * x)], length=2 * np.pi / 3)
    expected = solve(vq.Field(0.0, [np.cos]), **keywords)
    actual = solve(short, epsilon=1 / 3, final_time=0.1 / 9, **keywords)
    assert_allclose(actual, expected, rtol=0, atol=1e-12)


@every_scheme
@pytest.mark.parametrize("scale", [0, 1e-200, 1e200])
def test_a_start_of_any_size_is_treated_alike(scheme, scale):
    def start(x, v):
        return (2 + np.cos(x)) * maxwellian(v - 0.5, 0.6)

    scaled = solve(scheme=scheme, initial=lambda x, v: scale * start(x, v))
    assert_allclose(scaled, scale * solve(scheme=scheme, initial=start), rtol=0, atol=1e-13 * scale)


def test_points_are_in_the_units_of_the_inputs():
    field = vq.Field(0.0, [np.cos, np.sin], inputs=[stats.norm(0, 0.3), stats.uniform(1, 1)])
    fixed = vq.Field(0.0, [lambda x: 0.4 * np.cos(x) + 1.5 * np.sin(x)])
    actual = vq.VFP(field, tolerance=1e-12, nx=48)([0.4, 1.5])
    assert_allclose(actual, solve(fixed, tolerance=1e-12, nx=48), rtol=0, atol=1e-12)


def test_moments_and_norms_act_on_the_trailing_axes():
    model = vq.VFP(FIELD, v_max=10)
    rho = 2 + np.cos(model.x)
    f = np.broadcast_to(np.outer(rho, maxwellian(model.v - 1)), (2, 3, 32, 64))
    for moment in model.density, model.flux, model.energy:  # all equal at unit speed
        assert_allclose(moment(f), np.broadcast_to(rho, (2, 3, 32)), rtol=1e-13)
    slope = np.sinc(1 / 32)  # of a forward difference of cos
    assert_allclose(model.norm(f) ** 2, np.full((2, 3), 4.5 * np.sqrt(np.pi)))
    assert_allclose(model.norm(f[0, 0], "v") ** 2, (9 + slope**2) * np.sqrt(np.pi) / 2)


def test_every_kind_of_array_works():
    model = vq.VFP(FIELD, scheme="imex", times=np.float32([0.05, 0.1]))
    z = np.array([[1.0, 0], [-1, 1], [0, 1]])
    expected = model(z)
    strided = np.repeat(z, 2, axis=1)[:, ::2]
    read_only = np.broadcast_to(z, z.shape)
    kinds = [z.astype(kind) for kind in (int, np.float32, ">f8")]
    for same in z.tolist(), np.asfortranarray(z), strided, read_only, *kinds:
        assert_array_equal(model(same), expected)
    empty = model(np.empty((0, 2)))
    assert empty.shape == (0, 2, 32, 64)
    assert (model.norm(empty, "v").shape, model.density(empty).shape) == ((0, 2), (0, 2, 32))


@every_scheme
def test_a_model_made_of_lambdas_pickles(scheme):
    model = vq.VFP(
        in_time(lambda t: t), scheme=scheme, perturbation=lambda x, v: free_mode(0, x, v)
    )
    assert_array_equal(pickle.loads(pickle.dumps(model))([0.5]), model([0.5]))


def test_a_copy_does_not_repeat_a_warning():
    with pytest.warns(vq.DiscretisationWarning, match="upwind"):
        model = vq.VFP(FIELD, scheme="imex", epsilon=0.1)
    assert_array_equal(pickle.loads(pickle.dumps(model))([0, 1]), model([0, 1]))


@every_scheme
@pytest.mark.parametrize("case", "abc")
def test_the_benchmarks_give_no_warning(scheme, case):
    z = np.random.default_rng(0).uniform(-1, 1, (20, 100))
    for keywords in {"time_dependent": True}, {"final_time": 1, "initial": "equilibrium"}:
        assert np.isfinite(vq.benchmark(case, scheme=scheme, **keywords)(z)).all()


CAUTIONS = [
    ("Hermite tail.*raise hermite", {"hermite": 4}),
    ("Hermite tail.*raise hermite", {"initial": beam(0, 1.95), "v_max": 9, "times": [0, 0.1]}),
    ("Hermite tail", {"field": uniform(6), "final_time": 3, "v_max": 14, "hermite": 90, "nx": 1}),
    ("Fourier tail.*raise nx", {"nx": 10}),
    ("field has modes.*raise nx", {"field": vq.Field(0.0, [lambda x: np.cos(20 * x)])}),
    ("field has modes.*raise nx", {"field": vq.Field(0.0, [lambda x: x]), "scheme": "imex"}),
    ("start has modes.*raise nx", {"initial": lambda x, v: np.cos(40 * x) * maxwellian(v)}),
    ("raise v_max", {"v_max": 4}),
    ("raise v_max", {"v_max": 4, "scheme": "implicit"}),
    # These two have left the edge by the time of the output.
    ("raise v_max", {"initial": beam(3.5), "final_time": 5, "scheme": "imex"}),
    ("raise v_max", {"field": in_time(lambda t: 5 * (t < 1)), "final_time": 5, "scheme": "imex"}),
    ("too coarse.*raise nv", {"nv": 8}),
    ("too sharp.*raise nv", {"initial": beam(0, 0.001), "scheme": "imex"}),
    ("upwind diffusion.*scheme='spectral'", {"epsilon": 0.1, "scheme": "implicit"}),
    ("Fourier tail.*raise nx", {"nx": 18, "tolerance": 1e-11}),
]


@pytest.mark.parametrize(("message", "keywords"), CAUTIONS)
def test_poor_resolution_warns_once_and_names_the_keyword(message, keywords):
    with pytest.warns(vq.DiscretisationWarning, match=message) as caught:
        model = vq.VFP(**{"field": FIELD} | keywords)
        for _ in range(2):
            model(np.ones(model.dim))
    assert [warning.filename for warning in caught] == [__file__]


BAD_CALLS = [
    (TypeError, "^field must be a Field", {"field": np.sin}),
    (ValueError, "^epsilon must be positive", {"epsilon": 0}),
    (ValueError, "^epsilon must be positive", {"epsilon": np.nan}),
    (ValueError, "^epsilon must lie", {"epsilon": 1e-200}),
    (TypeError, "^epsilon must be a number", {"epsilon": "1"}),
    (ValueError, "^epsilon=1e-20 is too small", {"epsilon": 1e-20, "scheme": "implicit"}),
    (ValueError, "steps at epsilon=1e-12", {"epsilon": 1e-12, "scheme": "imex"}),
    (ValueError, "^final_time", {"final_time": -1}),
    (ValueError, "^v_max", {"v_max": np.inf}),
    (ValueError, "^v_max", {"v_max": 1e300}),
    (ValueError, "^nx must be at least", {"nx": 0}),
    (TypeError, "^nx must be an integer", {"nx": None}),
    (TypeError, "^nv must be an integer", {"nv": 64.0}),
    (ValueError, "^nv must be at most", {"nv": 10**400}),
    (ValueError, "nx=1000000, nv=1000000.*memory", {"nx": 10**6, "nv": 10**6, "scheme": "imex"}),
    (ValueError, "nx=200000.*memory", {"nx": 200_000, "nv": 2, "steps": 8}),
    (ValueError, "nx=4000000.*memory", {"nx": 4_000_000, "nv": 2, "hermite": 1000}),
    (ValueError, "^unknown nx 'fine'.*'auto'", {"nx": "fine"}),
    (ValueError, "^nx='auto' has no meaning", {"nx": "auto", "scheme": "imex"}),
    (ValueError, "^tolerance must be positive", {"tolerance": 0}),
    (ValueError, "^tolerance must lie", {"tolerance": 1e-16}),
    (ValueError, "^tolerance=0.001 has no meaning", {"tolerance": 1e-3, "scheme": "implicit"}),
    (ValueError, "^unknown output 'rho'", {"output": "rho"}),
    (ValueError, "^final_time=inf has no meaning", {"final_time": np.inf, "scheme": "imex"}),
    (ValueError, "^final_time=inf.*transient", {"final_time": np.inf, "field": in_time(np.cos)}),
    (ValueError, "^times=.*stationary", {"final_time": np.inf, "times": [1]}),
    (ValueError, "^steps=4.*stationary", {"final_time": np.inf, "steps": 4}),
    (ValueError, "memory.*fewer times", {"times": np.linspace(0, 0.1, 10**5), "nv": 10**6}),
    (ValueError, "^steps must be at least", {"steps": 0}),
    (ValueError, "^steps must be at most", {"steps": 10**12}),
    (ValueError, "memory.*lower steps", {"steps": 2**31, "field": in_time(np.cos)}),
    (ValueError, "^hermite must be at least", {"hermite": 1}),
    (ValueError, "^hermite must be at most", {"hermite": 10**6}),
    (ValueError, "^hermite=8 has no meaning", {"hermite": 8, "scheme": "imex"}),
    (ValueError, "^threads", {"threads": 0}),
    (ValueError, "^unknown scheme", {"scheme": "euler"}),
    (ValueError, "^times must be a list", {"times": 0.1}),
    (ValueError, "^times must be a list", {"times": []}),
    (ValueError, "^times must be a list", {"times": [0]}),
    (ValueError, "^times must be a list", {"times": [0.1, 0.05]}),
    (ValueError, "^times must lie", {"times": [-0.1, 0.1]}),
    (ValueError, "^times must lie.*final_time", {"times": [1]}),
    (ValueError, "^times must be finite", {"times": [np.nan]}),
    (ValueError, "^unknown initial", {"initial": "maxwellian"}),
    (TypeError, r"^initial\(x, v\) raised", {"initial": lambda x: x}),
    (ValueError, r"^initial\(x, v\) returned shape", {"initial": lambda x, v: np.ones(3)}),
    (ValueError, r"^perturbation\(x, v\) must be finite", {"perturbation": lambda x, v: v / x}),
    (TypeError, "^perturbation must be a function", {"perturbation": 0.1}),
    (ValueError, "periodic potential.*mean averages 1", {"field": vq.Field(1.0, [np.cos])}),
    (ValueError, r"potential.*modes\[0\]", {"field": uniform(1), "initial": "equilibrium"}),
    (ValueError, "too strong for initial", {"field": vq.Field(lambda x: 1e3 * np.sin(x), [0])}),
    (ValueError, "too hot.*scheme='implicit'", {"initial": beam(0, 3)}),
    (ValueError, "too cold.*scheme='implicit'", {"initial": beam(0, 1e-3)}),
    (ValueError, "too fast.*scheme='implicit'", {"initial": beam(8), "v_max": 16}),
]


@pytest.mark.parametrize(("error", "message", "keywords"), BAD_CALLS)
def test_bad_arguments_are_blamed(error, message, keywords):
    with pytest.raises(error, match=message):
        vq.VFP(**{"field": FIELD} | keywords)


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (ValueError, "^z ", lambda model: model([0, 0, 0])),
        (ValueError, "^z ", lambda model: model([0, np.nan])),
        (ValueError, "^z", lambda model: model([0, 1.5])),
        (ValueError, "^f must end in the shape", lambda model: model.flux(np.ones((64, 32)))),
        (ValueError, "^unknown kind", lambda model: model.norm(np.ones((32, 64)), "h1")),
        (ValueError, "^samples", lambda model: model.discretisation_error(samples=0)),
        (ValueError, "^z is empty", lambda model: model.discretisation_error(np.empty((0, 2)))),
        (ValueError, "^unknown case", lambda model: vq.benchmark("d")),
        (ValueError, "^dim must be at least", lambda model: vq.benchmark("a", dim=0)),
        (ValueError, "^dim must be at most", lambda model: vq.benchmark("a", dim=10**9)),
        (TypeError, "^time_dependent", lambda model: vq.benchmark("a", time_dependent="no")),
        (TypeError, "'eps'", lambda model: vq.benchmark("a", eps=1)),
    ],
)
def test_bad_calls_are_blamed(error, message, call):
    with pytest.raises(error, match=message):
        call(vq.VFP(FIELD, scheme="imex"))


@every_scheme
@pytest.mark.parametrize("strength", [10, 1e3, 1e200])
def test_a_field_too_strong_for_the_grid_is_refused(scheme, strength):
    with pytest.raises(ValueError, match=r"too strong for the velocity grid.*raise (v_max|nv)"):
        solve(uniform(strength), scheme=scheme, final_time=2)


def test_speeds_that_hermite_series_cannot_hold_are_refused():
    keywords = {"final_time": 3, "v_max": 18, "nv": 256}
    with pytest.raises(ValueError, match=r"too strong for scheme='spectral'.*scheme='implicit'"):
        solve(uniform(10), nx=1, **keywords)
    model = vq.VFP(uniform(10), scheme="implicit", **keywords)
    assert_allclose(model.flux(model([1])), 10 * (1 - np.exp(-3)), rtol=0.01)


def test_a_well_too_deep_for_nx_blames_nx():
    with pytest.raises(ValueError, match="raise nx from 32"):
        solve(vq.Field(lambda x: 20 * np.sin(x), [np.cos]), final_time=1)


def test_a_strong_field_that_confines_is_accepted():
    field = vq.Field(0.0, [lambda x: 10 * np.sin(x)])
    f = solve(field, initial="equilibrium", nx=48, final_time=2, times=[0, 2])
    assert_allclose(f[1], f[0], rtol=0, atol=1e-6 * f.max())


@pytest.mark.parametrize(
    "keywords",
    [
        {"scheme": "imex"},
        {"scheme": "imex", "nx": 1001, "nv": 32},
        {"scheme": "implicit", "epsilon": 0.01},
        {"steps": 1},
        {"hermite": 4},
    ],
)
def test_discretisation_error_is_the_distance_to_an_exact_solution(keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", vq.DiscretisationWarning)
        model = vq.VFP(
            uniform(0), final_time=1, initial=lambda x, v: free_mode(0, x, v), **keywords
        )
        error = model.norm(model([0]) - free_mode(1, model.x[:, None], model.v, model.epsilon))
    assert_allclose(model.discretisation_error(), error, rtol=0.05)


@pytest.mark.parametrize("scheme", ["imex", "spectral"])
def test_discretisation_error_sees_modes_beyond_the_grid(scheme):
    model, z = vq.benchmark("c", dim=40, scheme=scheme), point(40)
    exact = vq.benchmark("c", dim=40, scheme="spectral", nx=128, steps=8, hermite=36)(z)
    assert_allclose(model.discretisation_error(z), model.norm(model(z) - exact[::4]), rtol=0.1)


def test_discretisation_error_of_a_start_too_hot_for_the_spectral_scheme():
    model = vq.VFP(uniform(0), scheme="imex", initial=beam(0, 3), v_max=12, nv=256, final_time=0.3)
    error = model.norm(model([0]) - maxwellian(model.v, 1 + 2 * np.exp(-0.6)))
    assert_allclose(model.discretisation_error(), error, rtol=0.2)


def test_warnings_point_at_a_caller_whose_path_begins_like_the_package():
    caller = str(Path(vq.__file__).parent) + "_extras.py"
    with pytest.warns(vq.DiscretisationWarning) as caught:
        exec(compile("vq.benchmark('b', dim=10, nx=16)", caller, "exec"), {"vq": vq})
    assert {warning.filename for warning in caught} == {caller}


def test_a_sine_that_vanishes_on_the_grid_warns():
    with pytest.warns(vq.DiscretisationWarning, match="raise nx"):
        vq.VFP(vq.Field(0, [lambda x: np.sin(16 * x)]), scheme="imex")
    model = vq.VFP(vq.Field(0, [lambda x: np.cos(16 * x)]), scheme="imex")
    assert model.norm(model([1.0]) - model([0.0])) > 1e-2


@pytest.mark.parametrize("mean", [0.0, 0.5])
def test_rounded_samples_still_have_a_potential(mean):
    x = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    weights = np.random.default_rng(0).normal(size=(100, 2)) * [0.2, 0.1]
    samples = mean * np.sin(x) + np.vstack([weights, -weights]) @ [np.cos(x), np.sin(2 * x)]
    exact = vq.VFP(vq.Field.from_samples(samples, 2))([0.5, -0.5])
    for rounded in samples.astype(np.float32), samples.round(6):
        model = vq.VFP(vq.Field.from_samples(rounded, 2))
        np.testing.assert_allclose(model([0.5, -0.5]), exact, atol=1e-6)
