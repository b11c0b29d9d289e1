"""Input distributions: maps, point checks, sampling, descriptions and refusals."""

import contextlib
import copy
import json
import pickle
import random
import subprocess
import sys

import numpy as np
import pytest
from scipy import linalg, stats

from vfpuq._inputs import marginal as marginal_module
from vfpuq._inputs.inputs import Inputs


class Ramp(stats.rv_continuous):
    def _pdf(self, x):
        return 2 * x


class Spike(stats.rv_continuous):
    def _pdf(self, x):
        return 0.5 / np.sqrt(1 - x)


class Lomax(stats.rv_continuous):
    def _pdf(self, x, c):
        return c * (1 + x) ** (-c - 1)


class Sine(stats.rv_continuous):
    def _cdf(self, x):
        return np.sin(x)


HISTOGRAM = stats.rv_histogram(([1, 4, 0, 2], [0, 1, 1.5, 3, 5]), density=False)

# name: the distribution, its map, and a twin with closed forms if it has none itself
CASES = {
    "uniform": (stats.uniform(0.1, 0.6), "affine", None),
    "normal": (stats.norm(scale=2, loc=-3), "affine", None),
    "lognormal": (stats.lognorm(0.5, scale=3), "log", None),
    "loguniform": (stats.loguniform(1e-3, 10), "log", None),
    "arcsine": (stats.beta(0.5, 0.5, 2, 3), "affine", None),
    "gamma": (stats.gamma(a=2.5), "affine", None),
    "laplace": (stats.laplace(1), "affine", None),
    "weibull": (stats.weibull_min(1.5), "affine", None),
    "truncated": (stats.truncnorm(-1, np.inf), "affine", None),
    "histogram": (HISTOGRAM(loc=1, scale=2), "affine", None),
    "t": (stats.t(5, 1, 2), "probit", None),
    "cauchy": (stats.cauchy(), "probit", None),
    "pareto": (stats.pareto(3, 0.3, 0.7), "probit", None),
    "stretched": (stats.weibull_min(0.5), "probit", None),
    "custom": (Ramp(a=0, b=1)(loc=1), "affine", stats.beta(2, 1, loc=1)),
    "custom heavy": (Lomax(a=0)(6), "asinh", stats.lomax(6)),
}
SPEC = {name: case[0] for name, case in CASES.items()}


@pytest.fixture(scope="module")
def mixed():
    return Inputs(SPEC)


@pytest.fixture(params=CASES)
def case(request, mixed):
    distribution, kind, twin = CASES[request.param]
    marginal = mixed.marginals[mixed.names.index(request.param)]
    assert marginal.map.kind == kind
    return marginal, twin or distribution


def through_json(description):
    return json.loads(json.dumps(description, allow_nan=False))


def test_points_are_finite_and_in_the_support(case):
    marginal, distribution = case
    assert (marginal.lower, marginal.upper) == distribution.support()
    assert marginal.max_degree >= (140 if marginal.map.kind == "asinh" else 200)
    n = marginal.max_degree + 1
    points = marginal.points(n)
    assert np.isfinite(marginal.to_standard(points)).all()
    assert marginal.lower <= points.min() and points.max() <= marginal.upper
    assert len(set(marginal.nodes(n))) == n
    assert not any(array.flags.writeable for array in (points, *marginal.recurrence(n)))
    np.testing.assert_allclose(marginal.to_standard(points[:8]), marginal.nodes(8), atol=1e-9)


def test_map_inverts_and_has_the_right_slope(case):
    marginal, distribution = case
    x = distribution.ppf([[0.01, 0.3], [0.6, 0.999]])
    np.testing.assert_allclose(marginal.from_standard(marginal.to_standard(x)), x, rtol=1e-9)
    h = 1e-5 * np.abs(x)
    difference = (marginal.to_standard(x + h) - marginal.to_standard(x - h)) / (2 * h)
    np.testing.assert_allclose(marginal.slope(x), difference, rtol=1e-5)
    assert marginal.from_standard(marginal.to_standard(x[0, 1])).shape == ()


def test_gauss_rule_of_the_recurrence_gives_the_moments(case):
    marginal, distribution = case
    a, b = marginal.recurrence(40)
    u, vectors = linalg.eigh_tridiagonal(a, b[:-1], lapack_driver="stev")
    x, w = marginal.from_standard(u), vectors[0] ** 2
    if np.isfinite(distribution.var()):
        assert w @ x == pytest.approx(distribution.mean(), rel=1e-10)
        assert w @ (x - w @ x) ** 2 == pytest.approx(distribution.var(), rel=1e-10)
    else:
        assert w @ distribution.cdf(x) ** 2 == pytest.approx(1 / 3, rel=1e-10)


def test_custom_laws_with_a_singular_density_or_only_a_cdf():
    spike, sine = Inputs([Spike(a=0, b=1)(), Sine(a=0, b=np.pi / 2)()]).marginals
    assert spike.points(1)[0] == pytest.approx(2 / 3, rel=1e-7)
    assert sine.points(1)[0] == pytest.approx(np.pi / 2 - 1, rel=1e-9)


def test_samples_follow_the_laws_before_and_after_saving(mixed):
    for inputs in (mixed, Inputs.from_description(mixed.describe([1] * mixed.dim))):
        points = inputs.sample(np.random.default_rng(1), 4000)
        assert inputs.check(points)[0] is points
        for column, (distribution, _, twin) in zip(points.T, CASES.values(), strict=True):
            assert stats.kstest(column, (twin or distribution).cdf).pvalue > 1e-3
        assert inputs.sample(np.random.default_rng(1), 0).shape == (0, mixed.dim)


def test_columns_are_mapped_by_their_own_marginals(mixed):
    points = mixed.sample(np.random.default_rng(0), 5)
    kept, dims = points.copy(), np.array([15, 2, 0, 10, 4, 2])
    for method in ("to_standard", "slope"):
        result = getattr(mixed, method)(points, dims)
        assert result.flags.c_contiguous
        expected = [getattr(mixed.marginals[j], method)(points[:, j]) for j in dims]
        np.testing.assert_array_equal(result, expected)
        assert getattr(mixed, method)(points, dims[:0]).shape == (0, 5)
        assert getattr(mixed, method)(points[:0], dims).shape == (6, 0)
    np.testing.assert_array_equal(points, kept)


@pytest.mark.parametrize(
    ("distribution", "x"), [(stats.lognorm(1), 0), (stats.pareto(2), 1), (stats.t(5), 1e200)]
)
def test_an_infinite_standard_coordinate_is_an_error(distribution, x):
    inputs = Inputs([distribution])
    for method in (inputs.to_standard, inputs.slope):
        with pytest.raises(ValueError, match="edge of"):
            method(inputs.check(x)[0], np.array([0]))


def test_inputs_of_one_shape_share_a_family():
    spec = [stats.beta(2, 3), stats.beta(a=2.0, b=3, loc=5, scale=9), stats.beta(3, 2)]
    spec += [Ramp(a=0, b=1)(), Ramp(a=0, b=1)(scale=2), HISTOGRAM, HISTOGRAM(1)]
    families = [marginal.family for marginal in Inputs(spec).marginals]
    assert [families.index(family) for family in families] == [0, 0, 2, 3, 3, 5, 5]


def test_names_centre_and_equality():
    mass, rate = stats.uniform(1, 2), stats.expon(scale=3)
    inputs = Inputs({"mass": mass, "rate": rate})
    assert (inputs.dim, inputs.names, Inputs(2).names) == (2, ("mass", "rate"), ("z1", "z2"))
    np.testing.assert_allclose(inputs.centre, [2, 3], rtol=1e-14)
    assert inputs == Inputs(inputs) == Inputs((mass, rate))
    assert inputs != Inputs([rate, mass])
    assert Inputs(2) != Inputs(3)
    assert Inputs(2).describe() == Inputs([stats.uniform(-1, 2), stats.uniform(-1.0, 2)]).describe()


@pytest.mark.skipif(not hasattr(stats, "Normal"), reason="needs SciPy 1.15")
def test_scipys_newer_objects():
    modern = Inputs([stats.Normal(), stats.Normal(mu=1, sigma=2), stats.Uniform(a=1, b=4)])
    assert modern == Inputs([stats.norm(), stats.norm(1, 2), stats.uniform(1, 3)])


def test_a_count_does_not_import_scipy_stats():
    code = """
import pickle, sys, numpy, vfpuq, vfpuq._inputs.inputs as module
inputs = module.Inputs.from_description(module.Inputs(3).describe([2, 0, 1]))
inputs.check(pickle.loads(pickle.dumps(inputs)).sample(numpy.random.default_rng(0), 2))
vfpuq.leja(9)
assert "scipy.stats" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_check_takes_any_array_of_points():
    inputs, z = Inputs(3), np.array([[0.0, 1, -1], [1, 0, 0]])
    z.flags.writeable = False
    assert inputs.check(z)[0] is z
    strided = np.repeat(z, 2, axis=1)[:, ::2]
    for form in (z.tolist(), z.astype(int), z.astype("f4"), np.asfortranarray(z), strided):
        points, single = inputs.check(form)
        assert points.dtype == np.float64 and points.flags.c_contiguous and not single
        np.testing.assert_array_equal(points, z)
    for dim, form, n, one in [(3, z[0], 1, True), (3, [], 0, False), (1, 0.5, 1, True)]:
        points, single = Inputs(dim).check(form)
        assert (points.shape, single) == ((n, dim), one)
    assert inputs.check(z[:0])[0].shape == (0, 3)


def test_check_clips_rounding_without_touching_its_argument():
    inputs = Inputs([stats.uniform(0, 0.1), stats.uniform(1 / 3, 1)])
    assert inputs.check(np.float32([0.1, 4 / 3]))[0].tolist() == [[0.1, 1 / 3 + 1]]
    z = np.array([-1e-17, 0.333333333333])
    assert inputs.check(z)[0].tolist() == [[0, 1 / 3]]
    assert z[0] < 0


@pytest.mark.parametrize(
    ("spec", "z", "error", "message"),
    [
        (2, [0, 0, 0], ValueError, r"shape \(2,\) or \(n, 2\), got \(3,\)"),
        (2, 0.5, ValueError, "shape"),
        (2, np.zeros((0, 3)), ValueError, "shape"),
        (2, np.zeros((1, 1, 2)), ValueError, "shape"),
        (1, [0, 0], ValueError, r"reshape it to \(n, 1\)"),
        (2, [[0, 0], [0]], ValueError, "ragged"),
        (2, [1j, 0], TypeError, "real numbers"),
        (2, [0, np.nan], ValueError, r"finite, got nan at index \[1\]"),
        ([stats.norm()], [np.inf], ValueError, "finite"),
        ([stats.norm(), stats.expon()], [-np.inf, 1], ValueError, "finite"),
        (2, [[0, 0], [1 + 1e-9, 0]], ValueError, r"\[1, 0\] = 1.000000001 is outside .* 'z1'"),
        ({"k": stats.loguniform(1e-20, 1)}, [0], ValueError, "outside .* 'k'"),
    ],
)
def test_bad_points(spec, z, error, message):
    with pytest.raises(error, match=f"^where.*{message}"):
        Inputs(spec).check(z, "where")


@pytest.mark.parametrize(
    ("spec", "error", "message"),
    [
        (0, ValueError, "inputs must be at least 1"),
        (10**12, ValueError, "inputs must be at most"),
        (2.0, TypeError, "inputs must be an integer"),
        (True, TypeError, "inputs must be an integer"),
        ([], ValueError, "inputs is empty"),
        ({}, ValueError, "inputs is empty"),
        ("normal", TypeError, "inputs must be a count"),
        (stats.norm(), TypeError, "in a list"),
        ({1: stats.norm()}, TypeError, "keys of inputs"),
        ([(0, 1)], TypeError, r"inputs\[0\] must be a frozen"),
        ([stats.norm(), stats.norm], TypeError, r"inputs\[1\] is not frozen"),
        ({"n": stats.poisson(2)}, TypeError, r"inputs\['n'\] is discrete"),
        ([stats.poisson], TypeError, "discrete"),
        ([stats.multivariate_normal([0, 0])], TypeError, "multivariate"),
        ([stats.norm([0, 1])], ValueError, "array for its parameter loc"),
        ([stats.uniform(2, -1)], ValueError, "scale=-1.*pass loc=a, scale=b - a"),
        ([stats.norm(np.nan)], ValueError, "finite loc"),
        ([stats.truncnorm(2, 1)], ValueError, "reversed bounds"),
        ([stats.loguniform(2, 1)], ValueError, "reversed bounds"),
        ([stats.beta(-1, 1)], ValueError, "invalid parameters"),
        ([stats.uniform(1, 1e-20)], ValueError, "too narrow"),
        ([stats.uniform(1e308, 1e308)], ValueError, "too wide"),
        ([stats.lognorm(np.inf)], ValueError, "spread is zero or infinite"),
        ([stats.rv_histogram(([2, -1], [0, 1, 2]))], ValueError, r"inputs\[0\] needs increasing"),
        ([Ramp(a=0, b=2)()], ValueError, r"inputs\[0\] cannot be used.*integrates to 4"),
        ([Sine(a=0)()], ValueError, "has no _pdf"),
        ([stats.vonmises(1)], ValueError, "integrates to"),
        ([stats.levy_stable(1.5, 0)], ValueError, "apply the ppf inside the model"),
    ],
)
def test_bad_inputs(spec, error, message):
    with pytest.raises(error, match=message):
        Inputs(spec)


def test_pickle(mixed):
    assert len(pickle.dumps(Inputs(1000))) < 500
    for inputs in (mixed, Inputs.from_description(mixed.describe([2] * mixed.dim))):
        twin = pickle.loads(pickle.dumps(inputs))
        assert twin == mixed and twin.names == mixed.names
        np.testing.assert_array_equal(twin.centre, mixed.centre)


def test_description_is_an_identity(mixed):
    description = through_json(mixed.describe())
    assert description == Inputs(SPEC).describe()
    assert Inputs.from_description(description).describe() == description
    assert Inputs([Lomax(a=0)(6)]).describe() != Inputs([Lomax(a=0)(6.001)]).describe()


def test_stored_tables_give_the_same_numbers_without_any_set_up(mixed, monkeypatch):
    degrees = np.arange(mixed.dim)
    description = through_json(mixed.describe(degrees))
    monkeypatch.delattr(marginal_module, "standardisation")
    loaded = Inputs.from_description(description)
    assert loaded.describe(degrees) == description
    points = mixed.sample(np.random.default_rng(0), 9)
    np.testing.assert_array_equal(
        loaded.to_standard(points, degrees), mixed.to_standard(points, degrees)
    )
    for old, new, degree in zip(mixed.marginals, loaded.marginals, degrees, strict=True):
        np.testing.assert_array_equal(new.points(degree + 1), old.points(degree + 1))
        np.testing.assert_array_equal(new.recurrence(degree + 1), old.recurrence(degree + 1))


def test_stored_tables_extend_like_the_originals(mixed):
    loaded = Inputs.from_description(mixed.describe([0] * mixed.dim))
    for old, new in zip(mixed.marginals, loaded.marginals, strict=True):
        np.testing.assert_array_equal(new.points(30), old.points(30))
        np.testing.assert_array_equal(new.recurrence(30), old.recurrence(30))


def test_stored_tables_win_over_computed_ones_and_stay_private():
    description = Inputs(1).describe([2])
    description["families"][0]["nodes"] = [0.0, -1.0, 0.25]
    assert Inputs.from_description(description).marginals[0].nodes(4).tolist() == [0, -1, 0.25, 1]
    assert Inputs(1).marginals[0].nodes(3).tolist() == [0, 1, -1]


def changed(description, path, value):
    result = target = copy.deepcopy(description)
    for key in path[:-1]:
        target = target[key]
    target[path[-1]] = value
    return result


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("dim",), 10**15, "dim must be at most"),
        (("dim",), 3, "index"),
        (("names",), ["a", "a"], "distinct strings"),
        (("index",), [0, 2], "index"),
        (("laws", 1, "name"), "describe", "scipy.stats"),
        (("laws", 1, "name"), "poisson", "scipy.stats"),
        (("laws", 1, "parameters"), [], "1 parameters"),
        (("laws", 0, "scale"), -1, "positive"),
        (("maps", 0, "kind"), "probit", "must suit"),
        (("maps", 0, "unit"), 0, "must suit"),
        (("maps", 0, "max_degree"), 10**9, "max_degree"),
        (("families", 0, "nodes", 1), 0, "distinct"),
        (("families", 0, "a", 1), float("nan"), "finite"),
        (("families", 0, "b", 1), 0, "positive"),
        (("families", 0, "b"), [1], "one length"),
    ],
)
def test_bad_descriptions(path, value, message):
    description = Inputs([stats.uniform(), stats.gamma(2)]).describe([2, 2])
    with pytest.raises(ValueError, match=message):
        Inputs.from_description(changed(description, path, value))


def test_a_parameter_that_would_abort_scipy_is_refused():
    description = Inputs([stats.t(3)]).describe([1])
    description["laws"][0].update(name="invgauss", parameters=[5e-324])
    with pytest.raises(ValueError, match="must suit"):
        Inputs.from_description(description)


def test_damaged_descriptions_load_or_raise_value_error():
    def paths(node, prefix=()):
        for key in node if isinstance(node, dict) else range(min(len(node), 5)):
            yield (*prefix, key)
            if isinstance(node[key], dict | list):
                yield from paths(node[key], (*prefix, key))

    inputs = Inputs({key: SPEC[key] for key in ("loguniform", "histogram", "t", "custom")})
    description = inputs.describe([2] * 4)
    places, rng = list(paths(description)), random.Random(0)
    junk = [None, True, -1, 0, 5e-324, 1e308, 10**400, np.nan, "inf", "norm", [], [[]], {}, [1.5]]
    for _ in range(400):
        with contextlib.suppress(ValueError):
            Inputs.from_description(changed(description, rng.choice(places), rng.choice(junk)))
    for value in junk:
        with pytest.raises(ValueError, match="description of the inputs"):
            Inputs.from_description(value)
