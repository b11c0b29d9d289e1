import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import vfpuq as vq
from vfpuq import plot

N = np.arange(1.0, 41)


@pytest.fixture
def ax():
    """Axes that pyplot does not know. They must render, and leave global state alone."""
    before = dict(dict.items(matplotlib.rcParams))
    figure = Figure(figsize=(4, 3), dpi=40)
    yield figure.subplots()
    figure.draw_without_rendering()
    assert dict(dict.items(matplotlib.rcParams)) == before
    assert not pyplot.get_fignums()


@pytest.fixture(scope="module")
def fitted():
    model = vq.benchmark("b", dim=3, times=[0, 0.05, 0.1])
    return vq.fit(model, terms=8), model


def report(errors):
    return vq.Report(errors[-1], 0.0, np.nan, 0.0, 100, np.array(errors, float))


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def band(ax, x):
    corners = ax.collections[0].get_paths()[0].vertices
    return np.array([np.sort(corners[corners[:, 0] == point, 1])[[0, -1]] for point in x]).T


def test_convergence_shows_the_errors_and_their_rate(ax):
    assert plot.convergence(report(3 * N**-2), ax=ax, label="b", c="red", ls="--") is ax
    curve, guide = ax.lines
    assert_allclose(curve.get_data(), [N, 3 * N**-2])
    assert_allclose(guide.get_data(), [[1, 40], [3, 3 / np.sqrt(40)]])
    assert (curve.get_color(), curve.get_linestyle()) == ("red", "--")
    assert (ax.get_xscale(), ax.get_yscale(), ax.get_xlabel()) == ("log", "log", "terms $n$")
    assert legend(ax)[0] == "b, rate 2.00"


def test_curves_share_one_guide_that_spans_them(ax):
    plot.convergence(report(1 / N), ax=ax, label="one")
    plot.convergence(report(1 / N), ax=ax, label="two", solves=N**2)
    first, guide, second = ax.lines
    assert_allclose(second.get_xdata(), N**2)
    assert_allclose(guide.get_data(), [[1, 1600], [1, 1 / 40]])
    assert first.get_color() != second.get_color()
    assert legend(ax) == ["one, rate 1.00", "two, rate 0.50", "Monte Carlo, $n^{-1/2}$"]
    assert ax.get_xlabel() == "terms or solves $n$"


def test_the_guide_is_optional(ax):
    plot.convergence(report(1 / N), ax=ax, monte_carlo=False)
    assert legend(ax) == ["rate 1.00"]


@pytest.mark.parametrize(
    ("errors", "shown", "text"),
    [
        ([0.5], [0.5], "b"),
        ([0], [], "b, reaches zero"),
        ([0, 0, 0], [], "b, reaches zero"),
        ([1, 0.1, 0], [1, 0.1], "b, reaches zero"),
    ],
)
def test_convergence_with_zeros_or_one_term(ax, errors, shown, text):
    plot.convergence(report(errors), ax=ax, label="b")
    assert_array_equal(ax.lines[0].get_ydata(), shown)
    assert (ax.lines[0].get_marker() == "o") == (len(shown) == 1)
    assert legend(ax)[0] == text


@pytest.mark.parametrize("name", ["mean", "std"])
@pytest.mark.parametrize("time", [0, 1, -1])
def test_pictures_hold_the_statistic(ax, fitted, name, time):
    surrogate, model = fitted
    assert getattr(plot, name)(surrogate, model, ax=ax, time=time) is ax
    (mesh,) = ax.collections
    expected = getattr(surrogate, name)[time].T
    assert_array_equal(mesh.get_array(), np.hstack([expected, expected[:, :1]]))
    assert_allclose([ax.get_xlim(), ax.get_ylim()], [(0, 2 * np.pi), model.v[[0, -1]]])
    assert f"t = {model.times[time]:g}$" in mesh.colorbar.ax.get_ylabel()
    assert name == "mean" or mesh.get_clim()[0] == 0


@pytest.mark.parametrize("transformed", [False, True])
def test_the_band_holds_the_central_quantiles(ax, transformed):
    model = vq.benchmark("b", dim=1)
    surrogate = vq.fit(model, terms=2)  # linear in one uniform input
    rho = surrogate.transform(model.density)
    assert plot.density(rho if transformed else surrogate, model, ax=ax, level=0.5) is ax
    assert_allclose(ax.lines[0].get_ydata()[:-1], rho.mean)
    reach = np.sqrt(3) * rho.std
    assert_allclose((band(ax, model.x) - rho.mean) / reach, [[-0.5] * 32, [0.5] * 32], atol=0.01)
    assert legend(ax)[1].startswith(r"$50\%$ band")


def test_density_picks_the_time(ax, fitted):
    surrogate, model = fitted
    rho = surrogate.transform(model.density)
    plot.density(rho, model, ax=ax, time=1)
    assert_allclose(ax.lines[0].get_ydata()[:-1], rho.mean[1])


@pytest.mark.parametrize("name", ["mean", "std"])
@pytest.mark.parametrize("output", ["density", "flux", "energy", "field"])
def test_other_outputs_are_curves(ax, name, output):
    model = vq.benchmark("b", dim=2, times=[0.05, 0.1], output=output)
    surrogate = vq.fit(model, terms=4)
    assert getattr(plot, name)(surrogate, model, ax=ax, time=0) is ax
    expected = getattr(surrogate, name)[0]
    assert_array_equal(ax.lines[0].get_data(), [[*model.x, 2 * np.pi], [*expected, expected[0]]])
    assert output in ax.get_ylabel()
    assert ax.get_ylabel().endswith("at $t = 0.05$")


def test_the_stationary_density_has_no_time(ax):
    model = vq.VFP(vq.Field(0.0, [np.cos]), final_time=np.inf, output="density")
    surrogate = vq.fit(model, terms=12)
    for draw in plot.density, plot.mean, plot.std:
        assert draw(surrogate, model, ax=ax).get_ylabel().endswith("in the stationary state")
    z, weights = np.polynomial.legendre.leggauss(20)
    boltzmann = np.exp(np.outer(z, np.sin(model.x))) / np.i0(z)[:, None]
    assert_allclose(ax.lines[0].get_ydata()[:-1], weights @ boltzmann / 2, rtol=1e-6)
    with pytest.raises(ValueError, match="only the stationary state"):
        plot.mean(surrogate, model, time=1)


@pytest.mark.parametrize("output", ["flux", "energy", "field"])
def test_density_refuses_outputs_without_it(output):
    model = vq.benchmark("b", dim=1, output=output)
    with pytest.raises(ValueError, match=f"output='{output}'.*; draw it with plot.mean"):
        plot.density(vq.fit(model, terms=2), model)
    assert not pyplot.get_fignums()


def test_sobol_bars_are_ranked_and_named(ax):
    inputs = {name: stats.uniform(-1, 2) for name in ("mass", "drag", "z3")}
    model = vq.Model(lambda z: z[0] + 3 * z[1] + 2 * z[2] + 3 * z[1] * z[2], inputs)
    assert plot.sobol(vq.fit(model, terms=20), ax=ax, top=2) is ax
    widths = [[bar.get_width() for bar in bars] for bars in ax.containers]
    assert_allclose(widths, np.array([[9, 4], [12, 7]]) / 17)
    assert [text.get_text() for text in ax.get_yticklabels()] == ["drag", "$z_{3}$"]
    assert ax.yaxis_inverted()


def test_sobol_of_a_constant_says_so(ax):
    plot.sobol(vq.fit(vq.Model(lambda z: 1.0, 2), terms=1), ax=ax)
    assert not ax.patches
    assert ax.texts[0].get_text() == "the output does not vary"


@pytest.mark.parametrize("dim", [3, 30])
def test_nodes_counts_distinct_coordinates(ax, dim):
    surrogate = vq.fit(vq.benchmark("a", dim=dim), terms=15)
    assert plot.nodes(surrogate, ax=ax) is ax
    heights = ax.containers[0].datavalues if ax.containers else ax.patches[0].get_data().values
    assert_array_equal(heights, [len(set(column)) for column in surrogate.nodes.T])


def test_without_axes_each_call_makes_a_figure(fitted):
    pyplot.switch_backend("agg")
    try:
        figures = {plot.nodes(fitted[0]).figure.number for _ in range(2)}
        assert len(figures) == 2
        assert figures == set(pyplot.get_fignums())
    finally:
        pyplot.close("all")


def test_plot_and_theory_need_no_import_of_their_own():
    script = """
import sys, vfpuq
assert "vfpuq.theory" not in sys.modules and not hasattr(vfpuq, "plots")
print(vfpuq.plot.mean.__name__, vfpuq.theory.predicted_rate(1.0))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "mean 0.5\n"


def test_matplotlib_is_optional():
    script = """
import sys, vfpuq, vfpuq.plot
assert "matplotlib" not in sys.modules
sys.modules["matplotlib"] = None
try:
    vfpuq.plot.nodes(vfpuq.fit(vfpuq.Model(sum, 2), terms=1))
except ImportError as error:
    print(error)
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert 'pip install "vfpuq[plot]"' in output


@pytest.mark.parametrize(
    ("call", "error", "name"),
    [
        (lambda s, m: plot.convergence(s), TypeError, "report"),
        (lambda s, m: plot.convergence(report(N), solves=[1, 2]), ValueError, "solves"),
        (lambda s, m: plot.convergence(report(N), solves=N - 1), ValueError, "solves"),
        (lambda s, m: plot.mean(m, s), TypeError, "surrogate"),
        (lambda s, m: plot.mean(s, vq.Model(sum, 3)), TypeError, "model"),
        (lambda s, m: plot.std(s.transform(m.density), m), ValueError, "surrogate"),
        (lambda s, m: plot.std(s, m, time=3), ValueError, "time"),
        (lambda s, m: plot.std(s, m, time=0.05), TypeError, "time"),
        (lambda s, m: plot.density(s.transform(np.sum), m), ValueError, "surrogate"),
        (lambda s, m: plot.density(s, m, level=90), ValueError, "level"),
        (lambda s, m: plot.density(s, m, level=0), ValueError, "level"),
        (lambda s, m: plot.sobol(s, top=0), ValueError, "top"),
        (lambda s, m: plot.nodes(s, ax=Figure()), TypeError, "ax"),
    ],
)
def test_bad_calls_blame_the_argument_and_open_no_figure(fitted, call, error, name):
    with pytest.raises(error, match=f"(?s)^{name} .*; "):
        call(*fitted)
    assert not pyplot.get_fignums()


def test_a_regression_is_drawn_with_its_degrees():
    points = np.random.default_rng(0).uniform(-1, 1, (20, 2))
    surrogate = vq.fit_data(points, points[:, 0] ** 2, 2)
    ax = plot.nodes(surrogate, Figure().subplots())
    assert_array_equal([bar.get_height() for bar in ax.patches], surrogate.indices.max(axis=0))
    assert ax.get_ylabel() == "highest degree"
    assert plot.sobol(surrogate, Figure().subplots()).patches[0].get_width() > 0.99
    report = vq.validate(surrogate, lambda z: z[0] ** 2, samples=10)
    ax = plot.convergence(report, Figure().subplots(), solves=surrogate.history["solves"])
    assert set(ax.lines[0].get_xdata()) == {20}
