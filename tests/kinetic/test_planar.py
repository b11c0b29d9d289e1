"""The solver in two dimensions, against one-dimensional and independent solutions."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import planar_reference
import vfpuq as vq
from planar_reference import mesh
from reference import free_mode, maxwellian, relative
from vfpuq import theory
from vfpuq._common import memory
from vfpuq._models.base import simulator_of

SQUARE, SIDES = (2 * np.pi, 2 * np.pi), (2 * np.pi, 4.0)
KY = 2 * np.pi / SIDES[1]


def at_rest(density):
    return lambda x, y, vx, vy: density(x, y) * maxwellian(vx) * maxwellian(vy)


def rippled(x, y):
    return 1 + 0.3 * np.cos(x) * np.sin(KY * y)


def swirl(x, y):
    return 0.3 + np.sin(KY * y), np.cos(x - KY * y) / 2


def potential(x, y):
    return np.cos(x) * np.sin(KY * y) + np.sin(x + KY * y) / 2


def slope(x, y):
    """Minus the gradient of `potential`."""
    ridge = np.cos(x + KY * y) / 2
    return np.sin(x) * np.sin(KY * y) - ridge, -KY * (np.cos(x) * np.cos(KY * y) + ridge)


def landscape(dim=4, **keywords):
    field = vq.Field.random_potential(
        lambda dx, dy: 0.01 * np.exp(-(dx**2 + dy**2) / 2), dim, length=SIDES
    )
    return vq.VFP(field, **{"nx": (12, 10), "epsilon": 0.05, "tolerance": 1e-5} | keywords)


@pytest.mark.parametrize("debye", [None, 0.7])
@pytest.mark.parametrize(("epsilon", "final_time"), [(1, 0.3), (1e-5, 0.3), (0.2, np.inf)])
def test_an_oblique_field_gives_the_one_dimensional_solution(epsilon, final_time, debye):
    k = np.hypot(1, KY)
    direction, names = np.array([1, -KY]) / k, ["density", "flux", "energy", "field"]
    keywords = {"epsilon": epsilon, "final_time": final_time, "debye_length": debye}
    keywords |= {"nx": 16, "output": names, "tolerance": 1e-6}
    line = vq.VFP(
        vq.Field(lambda s: 0.2 + np.sin(k * s) / 2, [], length=2 * np.pi / k),
        initial=lambda s, v: (1 + 0.3 * np.cos(k * s)) * maxwellian(v),
        **keywords,
    )([])
    plane = vq.VFP(
        vq.Field(
            lambda x, y: [d * (0.2 + np.sin(x - KY * y) / 2) for d in direction], [], length=SIDES
        ),
        initial=at_rest(lambda x, y: 1 + 0.3 * np.cos(x - KY * y)),
        **keywords,
    )([])
    line["energy"] += line["density"] / 2  # of the velocity across the wave
    for name in names:
        expected = line[name][np.subtract.outer(np.arange(16), np.arange(16))]
        if name in ("flux", "field"):
            expected = direction[:, None, None] * expected
        assert relative(plane[name], expected) < 1e-6


@pytest.mark.parametrize("epsilon", [0.5, 1e-4])
def test_a_separable_problem_is_a_product(epsilon):
    def along_x(x, v):
        return (1 + 0.3 * np.sin(x)) * maxwellian(v - 0.2)

    def along_y(y, v):
        return (1 + 0.2 * np.cos(KY * y)) * maxwellian(v, 1.05)

    keywords = {"epsilon": epsilon, "times": [0, 0.04, 0.1], "nv": 13, "v_max": 6.5}
    keywords |= {"output": "f", "tolerance": 1e-5}
    in_x = vq.Field(lambda x: np.cos(x) / 2, [], transient_mean=lambda t, x: t * np.sin(x))
    in_y = vq.Field(0.2, [lambda y: np.sin(KY * y) / 2], length=SIDES[1])
    field = vq.Field(
        lambda x, y: (np.cos(x) / 2, 0.2),
        [lambda x, y: (0, np.sin(KY * y) / 2)],
        transient_mean=lambda t, x, y: (t * np.sin(x), 0),
        length=SIDES,
    )
    model = vq.VFP(
        field, nx=(14, 13), initial=lambda x, y, u, v: along_x(x, u) * along_y(y, v), **keywords
    )
    first = vq.VFP(in_x, nx=14, initial=along_x, **keywords)([])
    second = vq.VFP(in_y, nx=13, initial=along_y, **keywords)([0.8])
    assert relative(model([0.8]), np.einsum("txu,tyv->txyuv", first, second)) < 1e-5
    assert_allclose(model.y, np.arange(13) * 4 / 13)


@settings(max_examples=6, deadline=None, derandomize=True, database=None)
@given(
    m=st.integers(-1, 1), n=st.integers(-2, 2), decades=st.floats(-4, -0.5), rate=st.floats(0.5, 2)
)
def test_a_free_wave_in_any_direction_is_exact(m, n, decades, rate):
    k, epsilon = np.hypot(m, n * KY), 10**decades
    model = vq.VFP(
        vq.Field(0, [], length=SIDES),
        epsilon=epsilon,
        collision_rate=rate,
        nx=(7, 10),
        initial=at_rest(lambda x, y: np.cos(m * x + n * KY * y)),
    )
    x, y = mesh((7, 10), SIDES)
    v = np.linspace(-9, 9, 91)
    decay = free_mode(0.1 / rate, 0, v, epsilon / rate, k).sum() * 0.2
    assert relative(model([]), decay * np.cos(m * x + n * KY * y)) < 2e-7


@pytest.mark.parametrize("keywords", [{"initial": "equilibrium"}, {"final_time": np.inf}])
@pytest.mark.parametrize("epsilon", [1, 1e-6])
def test_the_boltzmann_state(keywords, epsilon):
    model = vq.VFP(vq.Field(0, [slope], length=SIDES), epsilon=epsilon, nx="auto", **keywords)
    exact = np.exp(-0.9 * potential(*np.meshgrid(model.x, model.y, indexing="ij")))
    assert relative(model([0.9]), exact / (1 if "initial" in keywords else exact.mean())) < 2e-7


def test_the_screened_equilibrium_stays_put_and_is_stationary():
    field = vq.Field(slope, [], length=SIDES)
    keywords = {"debye_length": 0.5, "epsilon": 0.3, "nx": (24, 22)}
    first, last = vq.VFP(field, times=[0, 0.1], **keywords)([])
    assert relative(last, first) < 1e-8
    assert relative(vq.VFP(field, final_time=np.inf, **keywords)([]), first) < 1e-8
    assert relative(first, np.exp(-potential(*mesh((24, 22), SIDES)))) > 0.1


@pytest.mark.parametrize("debye", [None, 0.5])
def test_a_field_with_curl_tends_to_drift_diffusion(debye):
    def gust(t, x, y):
        return np.sin(5 * t) * np.cos(KY * y) / 2, -t + 0 * x

    def whole(t, x, y):
        return np.add(swirl(x, y), gust(t, x, y))

    counts = (17, 21)
    exact = planar_reference.drift_diffusion(whole, rippled, counts, SIDES, 0.3, debye or np.inf)
    field = vq.Field(swirl, [], transient_mean=gust, length=SIDES)
    keywords = {"final_time": 0.3, "nx": counts, "initial": at_rest(rippled), "debye_length": debye}
    gaps = [relative(vq.VFP(field, epsilon=e, **keywords)([]), exact) for e in (3e-2, 3e-3, 1e-6)]
    assert 50 < gaps[0] / gaps[1] < 200
    assert gaps[2] < 2e-7


def test_it_is_the_numpy_scheme_to_rounding():
    def field(x, y):
        return np.sin(y) + 0.2, np.cos(x - 2 * y)

    def density(x, y):
        return 1 + np.cos(x + y) / 2

    keywords = {"nx": 14, "initial": at_rest(density), "tolerance": 1e-5, "final_time": 0.2}
    model = vq.VFP(vq.Field(field, [], length=SQUARE), **keywords)
    oracle = planar_reference.Scheme(field, 2, 14, model.hermite, 1)
    c = oracle.run(oracle.start(density), simulator_of(model).choice.steps.plan)
    assert_allclose(model([]), oracle.on_grid(c[0], 14), rtol=0, atol=1e-11)


def test_a_result_depends_on_neither_batch_nor_threads_nor_copy():
    keywords = {"epsilon": 0.5, "nx": (16, 14), "debye_length": 1, "output": "flux"}
    model, z = landscape(threads=1, **keywords), np.random.default_rng(0).uniform(-1, 1, (2, 4))
    expected = model(z)
    assert_array_equal([landscape(threads=3, **keywords)(z[0]), model(z[1])], expected)
    assert_array_equal(landscape(threads=8, **keywords)(z), expected)
    assert_array_equal(pickle.loads(pickle.dumps(model))(z), expected)


def test_sums_over_the_cells_are_the_moments():
    names = ["f", "density", "flux", "energy"]
    model = landscape(output=names, nv=18, v_max=8, times=[0.05, 0.1])
    outputs = model(np.ones((2, 4)))
    assert outputs["f"].shape == (2, 2, 12, 10, 18, 18)
    assert outputs["flux"].shape == (2, 2, 2, 12, 10)
    for name in names[1:]:
        assert_allclose(getattr(model, name)(outputs["f"]), outputs[name], atol=1e-8)
    x, y = mesh((12, 10), SIDES)
    sizes = model.norm({"flux": np.array([np.cos(x), np.sin(KY * y)])}, "v")
    differences = [np.sinc(1 / 12), KY * np.sinc(1 / 10)]
    assert_allclose(sizes["flux"] ** 2, np.prod(SIDES) * (1 + np.sum(np.square(differences)) / 2))


def test_each_axis_gets_the_points_that_it_needs():
    field = vq.Field(lambda x, y: (np.sin(x) / 4, 6 * np.sin(3 * KY * y)), [], length=SIDES)
    model = vq.VFP(field, nx="auto", epsilon=1e-3, final_time=np.inf)
    x, y = np.meshgrid(model.x, model.y, indexing="ij")
    assert len(model.y) >= 3 * len(model.x)
    assert relative(model([]), np.exp(-np.cos(x) / 4 - 2 * np.cos(3 * KY * y) / KY)) < 2e-7


@pytest.mark.parametrize("nx", [(6, 24), (24, 6)])
def test_a_coarse_axis_warns_and_its_error_is_estimated(nx):
    field, keywords = vq.Field(0, [slope], length=SIDES), {"epsilon": 0.01}
    model = vq.VFP(field, nx=nx, **keywords)
    with pytest.warns(vq.DiscretisationWarning, match="Fourier tail.*raise nx"):
        error = model([1]) - vq.VFP(field, nx=24, **keywords)([1])[:: 24 // nx[0], :: 24 // nx[1]]
    assert_allclose(model.discretisation_error([1]), model.norm(error), rtol=0.2)


@pytest.mark.filterwarnings("ignore::vfpuq.DiscretisationWarning")  # of the modes beyond them
@pytest.mark.parametrize("speed", [0, 0.3, 1.2])  # from one shape in v to one for each place
def test_a_start_whose_shape_in_v_varies_has_its_moments(speed):
    def start(x, y, vx, vy):
        u, w = speed * np.sin(x), speed * np.cos(KY * y)
        return rippled(x, y) * maxwellian(vx - u) * maxwellian(vy - w, 1 + speed / 4 * np.cos(x))

    keywords = {"final_time": 1e-9, "output": ["density", "flux", "energy"], "nx": (12, 10)}
    model = vq.VFP(vq.Field(0, [], length=SIDES), initial=start, hermite=3, **keywords)
    density, flux, energy = model([]).values()
    x, y = mesh((12, 10), SIDES)
    drift = speed * np.array([np.sin(x), np.cos(KY * y)])
    assert_allclose(density, rippled(x, y), atol=1e-8)
    assert_allclose(flux, density * drift, atol=1e-8)
    assert_allclose(2 * energy / density, 2 + speed / 4 * np.cos(x) + (drift**2).sum(0), atol=1e-8)


def test_the_grid_finds_a_blob():
    def blob(x, y, t=0):
        variance = 0.25 + 2 * t
        return np.exp(-((x - np.pi) ** 2 + (y - np.pi) ** 2) / (2 * variance)) / variance

    keywords = {"epsilon": 1e-6, "final_time": 0.01, "nx": "auto", "initial": at_rest(blob)}
    model = vq.VFP(vq.Field(0, [], length=SQUARE), **keywords)
    assert relative(model([]), blob(model.x[:, None], model.y, 0.01)) < 2e-7


def speck(width, x0, y0):
    """A bump of unit mass that is exactly zero outside a disc, whose width is a share of 2 pi."""
    radius = np.pi * width

    def bump(x, y):
        inside = np.maximum(1 - ((x - x0) ** 2 + (y - y0) ** 2) / radius**2, 0)
        return 3 * inside**2 / (np.pi * radius**2)

    keywords = {"epsilon": 1e-3, "final_time": 0.5, "tolerance": 1e-3}
    return {"field": vq.Field(0, [], length=SQUARE), "perturbation": at_rest(bump), **keywords}


def test_the_grid_finds_a_speck():
    density = vq.VFP(nx="auto", **speck(0.02, 2.0126, 2.9943))([])
    assert_allclose(density.mean(), 1 + 1 / (2 * np.pi) ** 2, rtol=1e-3)


def test_a_speck_beyond_the_grid_warns():
    with pytest.warns(vq.DiscretisationWarning, match="the start has modes"):
        vq.VFP(nx=16, **speck(0.01, 1.0142, 1.509))([])


def test_degrees_that_collisions_erase_at_once_are_left_out():
    def cool(x, v):
        return (1 + 0.3 * np.cos(x)) * maxwellian(v - 0.5, 0.8)

    keywords = {"epsilon": 3e-3, "final_time": 0.2, "output": ["density", "flux"]}
    line = vq.VFP(vq.Field(0.0, []), nx=8, initial=cool, hermite=65, **keywords)([])
    model = vq.VFP(
        vq.Field(0, [], length=SIDES),
        nx=(8, 4),
        initial=lambda x, y, vx, vy: cool(x, vx) * maxwellian(vy),
        **keywords,
    )
    assert model.hermite <= 12
    assert relative(model([])["density"][:, 0], line["density"]) < 2e-7
    assert relative(model([])["flux"][0, :, 0], line["flux"]) < 2e-7


def test_a_start_that_jumps_in_v_warns():
    with pytest.warns(vq.DiscretisationWarning, match="not smooth in v.*off by about [12]e-01"):
        landscape(initial=lambda x, y, vx, vy: maxwellian(vx) * maxwellian(vy) * (vx > 0.4))
    keywords = {"epsilon": 0.01, "output": "density"}
    with pytest.warns(vq.DiscretisationWarning, match="not smooth in v"):
        vq.VFP(vq.Field(0, []), initial=lambda x, v: maxwellian(v) * (v > 0.4), **keywords)


@pytest.mark.parametrize("number", [12, 30])
def test_a_pulse_beyond_the_grid_warns(number):
    def pulse(t, x, y=None):
        along_x = np.exp(-(((t - 0.085) / 0.003) ** 2)) * np.cos(number * x)
        return along_x if y is None else (along_x, 0)

    for length, nx in (2 * np.pi, 16), (SQUARE, (16, 1)):
        field = vq.Field(0, [], transient_mean=pulse, length=length)
        with pytest.warns(vq.DiscretisationWarning, match="field has modes"):
            vq.VFP(field, nx=nx, epsilon=0.01, output="density")


def test_what_the_grid_cannot_carry_warns():
    field = vq.Field(0, [lambda x, y: (0, np.sin(9 * KY * y))], length=SIDES)
    with pytest.warns(vq.DiscretisationWarning, match="field has modes.*wavenumber 12 by 4"):
        vq.VFP(field, nx=(24, 8), epsilon=0.01)
    for number in 7, 29:  # the second is an alias of 1 on the grid that samples the start
        with pytest.warns(vq.DiscretisationWarning, match="start has modes"):
            landscape(perturbation=at_rest(lambda x, y, n=number: np.sin(n * KY * y)))
    with pytest.warns(vq.DiscretisationWarning, match="reaches v_max"):
        landscape(output="f", nv=8, v_max=3)(np.zeros(4))


@pytest.mark.parametrize("method", ["raspi+", "raspi", "aspi+"])
@pytest.mark.parametrize(
    "keywords",
    [
        {"times": [0.03, 0.1]},
        {"output": "flux", "debye_length": 1},
        {"output": ["density", "energy"], "initial": "equilibrium"},
    ],
    ids=["times", "plasma", "named"],
)
def test_it_is_fitted_resumed_and_validated(method, keywords, tmp_path):
    model = landscape(**keywords)
    vq.fit(model, terms=8, method=method, checkpoint=tmp_path / "file")
    surrogate = vq.fit(landscape(**keywords), terms=35, method=method, checkpoint=tmp_path / "file")
    report = vq.validate(surrogate, model, samples=10)
    assert report.error < report.errors[0] / 200


def test_the_residual_ranks_the_modes_that_matter():
    sizes = [1e-3, 0.3, 1e-5, 0.03]
    waves = [lambda x, y: (np.sin(x), 0), lambda x, y: (0, np.sin(KY * y)), slope, swirl]
    modes = [
        lambda x, y, f=f, size=size: [size * part for part in f(x, y)]
        for f, size in zip(waves, sizes, strict=True)
    ]
    model = vq.VFP(vq.Field(0, modes, length=SIDES), nx=12, epsilon=0.1, tolerance=1e-5)
    for norm in "l2", "v", lambda density: np.abs(density).max():
        surrogate = vq.fit(model, terms=3, method="raspi+", norm=norm)
        assert surrogate.indices.any(axis=0).tolist() == [False, True, False, True]


def test_a_saved_surrogate_keeps_its_coordinates(tmp_path):
    pytest.importorskip("xarray")
    model = landscape(output="flux", times=[0.1], epsilon=stats.uniform(0.04, 0.02))
    vq.fit(model, terms=4).save(tmp_path / "s.npz")
    data = vq.load(tmp_path / "s.npz").to_xarray()
    assert data["mean"].dims == ("t", "component", "x", "y")
    assert_array_equal(data["y"], model.y)


@pytest.mark.parametrize(
    ("keywords", "kind", "message"),
    [
        ({"scheme": "imex"}, ValueError, "^scheme='imex' does not cover a field in two"),
        ({"scheme": "implicit"}, ValueError, "^scheme='implicit' does not cover"),
        ({"steps": 4, "nx": "auto"}, ValueError, "^steps=4 does not cover"),
        ({"nx": (8, 8, 8)}, ValueError, "^nx must be a number or a pair"),
        ({"nx": (8, 0)}, ValueError, "^nx must be at least 1"),
        ({"nx": (8, "auto")}, TypeError, "^nx must be an integer"),
        ({"hermite": 200}, ValueError, "^hermite must be at most 96"),
        ({"initial": lambda x, v: v}, TypeError, r"^initial\(x, y, vx, vy\) raised"),
        ({"initial": lambda x, y, u, v: maxwellian(u, 3) * maxwellian(v)}, ValueError, "too hot"),
        ({"nx": 2**20}, ValueError, "GiB of memory.*lower nx"),
        ({"nx": 4096, "output": "f"}, ValueError, "^output='f'.*GiB of memory"),
    ],
)
def test_what_has_no_meaning_is_refused_by_name(keywords, kind, message):
    with pytest.raises(kind, match=message):
        landscape(**keywords)


def test_other_refusals():
    with pytest.raises(ValueError, match=r"has curl.*initial=lambda x, y, vx, vy"):
        vq.VFP(vq.Field(lambda x, y: (np.sin(y), 0), [], length=SQUARE))
    with pytest.raises(ValueError, match=r"modes\[0\] averages 0, 1 over"):
        vq.VFP(vq.Field(0, [(0, 1)], length=SQUARE), initial="equilibrium")
    with pytest.raises(ValueError, match=r"^nx=\(8, 8\) is a pair"):
        vq.VFP(vq.Field(0, []), nx=(8, 8))
    for call in theory.check, theory.mode_sizes:
        with pytest.raises(ValueError, match="does not cover a field in two dimensions"):
            call(landscape())


def test_a_fit_keeps_within_the_memory(monkeypatch):
    model, small = landscape(output="f", nv=16), landscape()
    monkeypatch.setattr(memory, "memory_limit", lambda: 2**24)
    with pytest.raises(ValueError, match=r"^terms=200 needs about.*lower it to 2\d, or ask"):
        vq.fit(model, terms=200)
    with pytest.raises(ValueError, match=r"^max_solves=20000 needs about.*method='aspi\+'"):
        vq.fit(small, max_solves=20_000)
    with pytest.warns(vq.ConvergenceWarning, match=r"memory holds only 2\d solves"):
        surrogate = vq.fit(model, atol=1e-9)
    assert 20 <= surrogate.solves < 30
    assert not surrogate.converged


def test_a_batch_that_would_not_fit_is_refused(monkeypatch):
    model = landscape(output="f", nv=16)
    monkeypatch.setattr(memory, "memory_limit", lambda: 2**28)
    with pytest.raises(ValueError, match="2000 points needs about"):
        model(np.zeros((2000, 4)))
