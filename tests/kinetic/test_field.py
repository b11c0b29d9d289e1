import copy
import math
import pickle
import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, special, stats

from vfpuq._kinetic.field.field import Field, parts_of
from vfpuq._kinetic.field.line import fold

TAU = 2 * np.pi
X = np.sort(np.r_[0, 1e-3, TAU - 1e-3, np.random.default_rng(0).uniform(0, TAU, 40)])
quick = settings(max_examples=25, deadline=None, derandomize=True, database=None)


def close(actual, expected, atol):
    assert_allclose(actual, expected, rtol=0, atol=atol)


def grid(n, length=TAU):
    return np.arange(n) * length / n


def summed(c, x, length=TAU):
    return (np.exp(1j * TAU / length * np.outer(x, np.arange(len(c)))) @ c).real


def modes_of(field, x):
    return field(0, x, np.eye(field.dim)) - field(0, x, np.zeros(field.dim))


def covariance(field, x):
    modes = modes_of(field, x)
    return modes.T @ modes / 3


def spectrum_of(profile, length=TAU):
    return next(parts_of(Field(profile, [0], length=length)).series())


def von_mises(x, y):
    return np.exp(2 * np.cos(x - y))


# Evaluation


def test_field_is_the_sum_of_its_parts():
    field = Field(
        np.sin,
        (mode for mode in [2, np.cos, np.sin(3 * grid(9))]),
        transient_mean=lambda t, x: t * x,
        transient_modes=[None, lambda t, x: 1 / (1 + t), None],
    )
    expected = np.sin(X) + 3 * X + 0.1 * 2 - 0.2 * (np.cos(X) + 0.25) + 0.3 * np.sin(3 * X)
    close(field(3, X, [0.1, -0.2, 0.3]), expected, 1e-14)
    close(parts_of(field).transient(3, X), [3 * X, 0 * X, 0 * X + 0.25, 0 * X], 0)
    assert (field.dim, field.length, field.variance_kept) == (3, TAU, 1)
    assert field.time_dependent
    assert not Field(0, [1], transient_modes=[None]).time_dependent


@pytest.mark.parametrize("shape", [(), (1,), (0,), (5,), (2, 3), (2, 0)])
@pytest.mark.parametrize("batch", [(), (0,), (1,), (4,)])
def test_shapes(shape, batch):
    field = Field(math.sin, [1, np.cos], transient_mean=lambda t, x: t)
    values = field(0, np.ones(shape, int), np.zeros((*batch, 2), np.float32))
    assert values.shape == batch + shape
    assert values.dtype == np.float64
    close(values, math.sin(1), 0)


def test_field_repeats_outside_the_period():
    field = Field(lambda x: x, [0], length=2, transient_mean=lambda t, x: x)
    assert_array_equal(field(0, [-1.5, -1e-30, 2, 4.5], [0]), [1, 0, 0, 1])


def doubles_in_place(x):
    x *= 2
    return x


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (math.sin, np.sin(X)),
        (lambda x: 1 if x < 1 else -0.5, np.where(X < 1, 1, -0.5)),
        (lambda x: 3, 3 + 0 * X),
        (lambda x: x > 1, X > 1),
        (lambda x: np.sum([np.sin(k * x) for k in (1, 2)]), np.sin(X) + np.sin(2 * X)),
        (lambda x: np.where(x > 0, np.sin(x) / x, 1), np.sinc(X / np.pi)),
        (doubles_in_place, 2 * X),
    ],
)
def test_functions_as_people_write_them(function, expected):
    x = X.copy()
    field = Field(function, [function], transient_mean=lambda t, x: function(x))
    close(parts_of(field).steady(x), [expected, expected], 1e-15)
    close(parts_of(field).transient(1, x)[0], expected, 1e-15)
    assert_array_equal(x, X)


def test_time_arrives_as_a_python_float():
    seen = set()
    field = Field(0, [0], transient_mean=lambda t, x: seen.add(type(t)) or 0)
    field(np.float32(1), X, [0])
    parts_of(field).transient(np.int64(1), X)
    assert seen == {float}


@quick
@given(st.integers(1, 70), st.floats(1e-3, 1e3))
def test_grid_values_are_interpolated_trigonometrically(n, length):
    c = np.random.default_rng(n).normal(size=(n // 2 + 1, 2)) @ [1, 1j]
    if n % 2 == 0:
        c[-1] = c[-1].real  # the grid cannot see the sine at the Nyquist wavenumber
    values = summed(c, grid(n, length), length)[None]
    field = Field(0, values, length=length)
    values[:] = 0
    x = X * length / TAU
    close(field(0, x, [1]), summed(c, x, length), 1e-12)
    close(summed(list(parts_of(field).series())[1], x, length), summed(c, x, length), 1e-12)


def test_inputs_set_the_support():
    field = Field(0, [1, 2], inputs={"a": stats.norm(), "b": stats.uniform(2, 1)})
    assert field(0, 0, [5, 2.5]) == 10
    with pytest.raises(ValueError, match="support"):
        field(0, 0, [5, 0])


def test_unbound_loop_variable_warns():
    with pytest.warns(UserWarning, match=r"modes\[0\] and modes\[1\].*j=j"):
        Field(0, [lambda x: np.cos(j * x) for j in (1, 2)])  # noqa: B023
    Field(0, [lambda x, j=j: np.cos(j * x) for j in (1, 2)])
    Field(0, [(lambda k: lambda x: np.cos(k * x))(j) for j in (1, 2)])
    Field(0, [1, 2], transient_modes=[lambda t, x: np.exp(-t) for _ in (1, 2)])


def test_pickles_with_lambdas_and_splines():
    for field in (
        Field(lambda x: x, [[1, 2, 4]], inputs=[stats.norm()], transient_mean=lambda t, x: t),
        Field.from_covariance(np.minimum, 1),
    ):
        twin = pickle.loads(pickle.dumps(field))
        assert_array_equal(twin(1, X, [0.5]), field(1, X, [0.5]))
        assert repr(twin) == repr(field)


def test_unpicklable_function_only_stops_pickling():
    lock = threading.Lock()
    field = Field(lambda x: lock.locked(), [1])
    assert copy.deepcopy(field)(0, 0, [1]) == copy.copy(field)(0, 0, [1]) == 1
    with pytest.raises(TypeError, match=r"cannot be pickled.*lock"):
        pickle.dumps(field)


# Spectra


@pytest.mark.parametrize("k", [1, 100, 511, 512, 1000, 1024, 2048, 4096, 20000])
@pytest.mark.parametrize("length", [TAU, 0.3])
def test_spectrum_of_one_wave(k, length):
    c = spectrum_of(lambda x: 0.5 + np.cos(k * TAU / length * x + 1), length)
    close(c, np.r_[0.5, np.zeros(k - 1), np.exp(1j)], 1e-15 * k)


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_spectrum_of_an_analytic_function(scale):
    c = spectrum_of(lambda x: scale * np.exp(np.cos(x))) / scale
    assert len(c) < 20
    close(np.pad(c, (0, 20 - len(c))), special.iv(range(20), 1) * np.r_[1, [2] * 19], 2e-15)


def test_spectrum_finds_a_faint_alias_and_trims_zero():
    c = spectrum_of(lambda x: np.sin(x) + 1e-11 * np.cos(1024 * x))
    close(c[[0, 1, 1024]], [0, -1j, 1e-11], 1e-15)
    assert_array_equal(spectrum_of(lambda x: 0), [0])


def test_spectrum_of_a_sawtooth():
    c = spectrum_of(lambda x: np.pi - x)
    close(c[0], 0, 1e-15)
    close(c[1:10], -2j / np.arange(1, 10), 1e-8)


@quick
@given(st.integers(1, 100), st.integers(1, 40))
def test_fold_gives_grid_values(terms, n):
    c = np.random.default_rng(terms).normal(size=(terms, 2)) @ [1, 1j]
    close(fold(c, n), summed(c, grid(n)), 2e-12)


# Karhunen-Loève expansions


@pytest.mark.parametrize("dim", [1, 4, 9])
def test_stationary_kernel_gives_cosines_then_sines(dim):
    # exp(2 cos r) = I_0(2) + 2 sum_k I_k(2) cos(k r)
    field = Field.from_covariance(von_mises, dim, mean=np.sin)
    k = np.arange(1, dim + 1) // 2
    squares = special.iv(k, 2) * np.where(k, 2, 1)
    waves = [(np.cos if j % 2 or j == 0 else np.sin)(k[j] * X) for j in range(dim)]
    close(modes_of(field, X), np.sqrt(3 * squares)[:, None] * waves, 1e-12)
    close(field(0, X, np.zeros(dim)), np.sin(X), 0)
    close(field.variance_kept, special.iv(k, 2).sum() / np.exp(2), 1e-14)
    assert f"variance_kept={field.variance_kept:.6g}" in repr(field)
    assert [len(c) for c in parts_of(field).series()][1:] == list(k + 1)


@pytest.mark.parametrize(
    ("kernel", "dim", "atol"),
    [
        (von_mises, 27, 1e-10),
        (lambda x, y: von_mises(x, y) * np.sin(x) * np.sin(y), 25, 1e-9),
        (lambda x, y: np.cos(x - y) + np.cos(5 * (x - y)), 4, 1e-13),
        (lambda x, y: np.cos(256 * (x - y)), 2, 1e-11),
        (lambda x, y: np.exp(-((x - y) ** 2)), 24, 1e-8),
        (lambda x, y: 1 + x * y, 2, 1e-12),
        (lambda x, y: math.cos(x - y), 2, 1e-13),
        (lambda x, y: np.cos(x - y).astype(np.float32), 2, 1e-7),
        (lambda x, y: 2, 1, 1e-13),
    ],
)
def test_modes_rebuild_the_kernel_between_grid_points(kernel, dim, atol):
    field = Field.from_covariance(kernel, dim)
    close(covariance(field, X), [[kernel(x, y) for y in X] for x in X], atol)
    close(field.variance_kept, 1, max(atol, 1e-12))


@pytest.mark.parametrize(("length", "scale"), [(1, 1), (1e-6, 1e-200), (50, 1e200)])
def test_brownian_motion(length, scale):
    field = Field.from_covariance(lambda x, y: scale * np.minimum(x, y) / length, 5, length=length)
    w = (np.arange(5)[:, None] + 0.5) * np.pi
    modes = modes_of(field, X * length / TAU) / math.sqrt(scale)
    close(modes, math.sqrt(6) / w * np.sin(w * X / TAU), 1e-4)
    close(field.variance_kept, np.sum(2 / w**2), 1e-4)


def test_kernel_without_a_spatial_mean_gives_modes_without_one():
    field = Field.from_covariance(lambda x, y: von_mises(x, y) - special.iv(0, 2), 26)
    assert all(c[0] == 0 for c in parts_of(field).series())


def test_exponential_kernel_has_the_known_eigenvalues():
    # lambda_j = 2 / (1 + w^2), where w length + 2 arctan(w) = j pi
    def phase(w, j):
        return w * TAU + 2 * np.arctan(w) - j * np.pi

    w = np.array([optimize.brentq(phase, 0, 10, (j,)) for j in range(1, 9)])
    field = Field.from_covariance(lambda x, y: np.exp(-abs(x - y)), 8)
    modes = modes_of(field, grid(2000) + TAU / 4000)
    close(modes @ modes.T * TAU / 2000 / 3, np.diag(2 / (1 + w**2)), 1e-4)


def test_unresolved_kernel_warns():
    with pytest.warns(UserWarning, match="kernel is not resolved"):
        Field.from_covariance(lambda x, y: x == y, 1)


@quick
@given(st.integers(2, 12), st.integers(1, 12), st.sampled_from([1e-300, 1e-9, 1, 1e300]))
def test_samples_keep_their_mean_and_covariance(rows, n, scale):
    samples = 3 + np.random.default_rng(rows * n).normal(size=(rows, n))
    dim = min(rows - 1, n)
    field = Field.from_samples(scale * samples, dim, length=3)
    table = parts_of(field).steady(grid(n, 3)) / scale
    close(table[0], samples.mean(axis=0), 1e-13)
    close(table[1:].T @ table[1:] / 3, np.cov(samples.T), 1e-13)
    close(table, parts_of(Field.from_samples(samples[::-1], dim)).steady(grid(n)), 1e-11)
    close(field.variance_kept, 1, 1e-14)


def test_samples_give_the_leading_eigenvalues():
    samples = np.random.default_rng(1).normal(size=(30, 16)).cumsum(axis=1)
    variances = np.linalg.eigvalsh(np.cov(samples.T))[::-1]
    field = Field.from_samples(samples, 3)
    modes = modes_of(field, grid(16))
    close(modes @ modes.T / 3, np.diag(variances[:3]), 1e-12)
    close(field.variance_kept, variances[:3].sum() / variances.sum(), 1e-14)


@pytest.mark.parametrize("offset", [0, 1e8])
def test_rounding_does_not_count_towards_the_rank(offset):
    waves = np.array([np.cos(grid(64)), np.sin(2 * grid(64))])
    samples = offset + np.random.default_rng(2).normal(size=(500, 2)) @ waves
    assert Field.from_samples(samples, 2).dim == 2
    with pytest.raises(ValueError, match="rank 2; use dim=2"):
        Field.from_samples(samples, 3)


# Bad calls

PLAIN = Field(0, [1, 2])
LATE = Field(0, [1], transient_modes=[lambda t, x: np.sqrt(1 - t)])
from_covariance, from_samples = Field.from_covariance, Field.from_samples
BAD_CALLS = [
    (lambda: Field(None, [1]), TypeError, "^mean"),
    (lambda: Field("sin", [1]), TypeError, "^mean"),
    (lambda: Field(np.nan, [1]), ValueError, "^mean.*nan"),
    (lambda: Field([], [1]), ValueError, "^mean"),
    (lambda: Field(np.ones((2, 2)), [1]), ValueError, r"^mean.*\(2, 2\)"),
    (lambda: Field(0, [], inputs=1), ValueError, "^inputs has length 1"),
    (lambda: Field(0, np.cos), TypeError, "^modes"),
    (lambda: Field(0, 3), TypeError, "^modes"),
    (lambda: Field(0, {1: np.cos}), TypeError, "^modes"),
    (lambda: Field(0, np.ones(8)), ValueError, "^modes.*ambiguous"),
    (lambda: Field(0, [1, [1, np.inf]]), ValueError, r"^modes\[1\].*inf"),
    (lambda: Field(0, [1, 1j]), TypeError, r"^modes\[1\]"),
    (lambda: Field(0, [1, np.log]), ValueError, r"^modes\[1\]\(0\) is -inf"),
    (lambda: Field(0, [math.log]), ValueError, r"^modes\[0\]\(0\) raised"),
    (lambda: Field(0, [lambda x: np.exp(1j * x)]), TypeError, r"modes\[0\].*real"),
    (lambda: Field(0, [lambda x: None]), TypeError, r"modes\[0\].*None"),
    (lambda: Field(0, [lambda x: np.ones(3)]), ValueError, r"^modes\[0\].*\(3,\)"),
    (lambda: Field(0, [lambda x: [math.sin(x), 0]]), ValueError, r"^modes\[0\].*one value"),
    (lambda: Field(0, [lambda t, x: x]), TypeError, r"^modes\[0\]"),
    (lambda: Field(0, [1], length=0), ValueError, "^length"),
    (lambda: Field(0, [1], length="1"), TypeError, "^length"),
    (lambda: Field(0, [1], inputs=2), ValueError, "^inputs.*2.*1"),
    (lambda: Field(0, [1], transient_mean=1), TypeError, "^transient_mean"),
    (lambda: Field(0, [1], transient_mean=lambda x: x), TypeError, "^transient_mean"),
    (lambda: Field(0, [1], transient_mean=np.sin), TypeError, "^transient_mean"),
    (lambda: Field(0, [1], transient_modes=[]), ValueError, "^transient_modes"),
    (lambda: Field(0, [1], transient_modes=np.add), TypeError, "^transient_modes"),
    (lambda: Field(0, [1], transient_modes=[2]), TypeError, r"^transient_modes\[0\]"),
    (lambda: LATE(2, X, [0]), ValueError, r"^transient_modes\[0\]\(2, 0\) is nan"),
    (lambda: PLAIN([0, 1], X, [0, 0]), ValueError, "^t "),
    (lambda: PLAIN(np.nan, X, [0, 0]), ValueError, "^t "),
    (lambda: PLAIN(0, np.inf, [0, 0]), ValueError, "^x "),
    (lambda: PLAIN(0, X, [0]), ValueError, r"\bz\b"),
    (lambda: from_covariance(np.eye(3), 1), TypeError, "^kernel"),
    (lambda: from_covariance(lambda r: r, 1), TypeError, "^kernel"),
    (lambda: from_covariance(np.cos, 1), TypeError, "^kernel"),
    (lambda: from_covariance(lambda x, y: np.exp(x - y), 1), ValueError, "^kernel.*symmetric"),
    (lambda: from_covariance(lambda x, y: abs(x - y) < 1, 1), ValueError, "^kernel.*positive"),
    (lambda: from_covariance(lambda x, y: -1, 1), ValueError, "^kernel.*positive"),
    (lambda: from_covariance(lambda x, y: 1 / (x - y), 1), ValueError, r"^kernel\(0, 0\) is inf"),
    (lambda: from_covariance(lambda x, y: 0, 1), ValueError, "^dim.*rank 0"),
    (lambda: from_covariance(lambda x, y: np.cos(x - y), 10**9), ValueError, "^dim.*rank 2;"),
    (lambda: from_covariance(von_mises, 0), ValueError, "^dim"),
    (lambda: from_covariance(von_mises, 2.0), TypeError, "^dim"),
    (lambda: from_covariance(von_mises, 1, length=-1), ValueError, "^length"),
    (lambda: from_covariance(von_mises, 1, mean=np.nan), ValueError, "^mean"),
    (lambda: from_samples([[1, 2], [3]], 1), ValueError, "^samples is ragged"),
    (lambda: from_samples([[1, 2], [3, np.nan]], 1), ValueError, r"^samples.*\[1, 1\]"),
    (lambda: from_samples([1, 2, 3], 1), ValueError, "^samples"),
    (lambda: from_samples([[1, 2, 3]], 1), ValueError, "^samples.*at least 2"),
    (lambda: from_samples([[], []], 1), ValueError, "^samples"),
    (lambda: from_samples([[0.1, 0.7]] * 7, 1), ValueError, "^dim.*rank 0"),
    (lambda: from_samples(np.eye(3), 3), ValueError, "^dim.*rank 2"),
]


@pytest.mark.parametrize(("call", "kind", "blamed"), BAD_CALLS)
def test_bad_call_names_the_argument(call, kind, blamed):
    with pytest.raises(kind, match=blamed):
        call()
