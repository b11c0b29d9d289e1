"""Several outputs of a `VFP` from one solve, and its coordinates."""

import json
import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure

import vfpuq as vq
from vfpuq import plot
from vfpuq._command.cli import main

FIELD = vq.Field(lambda x: 0.3 * np.sin(x), [lambda x: 0.2 * np.cos(x), lambda x: 0.1 * np.sin(x)])
Z = np.array([[0.7, -0.4], [-1.0, 1.0]])
ALL = ["flux", "f", "field", "density", "energy"]


def gap(values, exact):
    return np.linalg.norm(values - exact) / np.linalg.norm(exact)


@pytest.fixture(scope="module")
def model():
    return vq.VFP(FIELD, nx=24, times=[0.05, 0.1], output=["density", "flux"])


@pytest.fixture(scope="module")
def surrogate(model):
    return vq.fit(model, rtol=1e-6)


@pytest.mark.parametrize(
    "options",
    [{"times": [0.05, 0.1]}, {"final_time": np.inf}, {"steps": 16}, {"scheme": "imex"}],
    ids=lambda options: next(iter(options)),
)
def test_each_output_is_that_of_its_own_model(options):
    names = ALL[1:] if "final_time" in options else ALL  # no flux is left in the end
    together = vq.VFP(FIELD, nx=24, output=names, **options)
    values = pickle.loads(pickle.dumps(together))(Z)
    assert list(values) == list(together.output) == names
    for name in names:
        alone = vq.VFP(FIELD, nx=24, output=name, **options)
        assert together.shape[name] == alone.shape
        assert gap(values[name], alone(Z)) < 4e-7
        np.testing.assert_allclose(together.norm(values)[name], alone.norm(values[name]))


def test_the_tolerance_holds_for_a_small_output():
    options = {"epsilon": 1e-3, "nx": "auto", "output": ["density", "flux"]}
    model = vq.VFP(FIELD, tolerance=1e-5, **options)
    exact = vq.VFP(FIELD, tolerance=1e-10, **options | {"nx": 3 * len(model.x)})(Z)
    assert np.abs(exact["flux"]).max() < 1e-3
    for name, values in model(Z).items():
        assert gap(values, exact[name][:, ::3]) < 1e-5


def test_the_solvers_error_comes_by_name():
    errors = vq.VFP(FIELD, nx=16, nv=32, scheme="imex", output=["f", "flux"]).discretisation_error(
        Z
    )
    for name, error in errors.items():
        alone = vq.VFP(FIELD, nx=16, nv=32, scheme="imex", output=name)
        assert error == pytest.approx(alone.discretisation_error(Z), rel=1e-3)


def test_a_fit_meets_rtol_in_each_output(model, surrogate):
    assert (surrogate.method, surrogate.converged) == ("raspi+", True)
    for name, report in vq.validate(surrogate, model, samples=40).outputs.items():
        assert report.relative_error < 1e-6
        assert 0.3 < surrogate[name].error_estimate / report.error < 3


@pytest.mark.parametrize(
    ("options", "fitting"),
    [({}, {"method": "raspi"}), ({}, {"norm": "relative"}), ({"scheme": "imex"}, {})],
)
def test_other_rankings_take_named_outputs(options, fitting, tmp_path):
    model = vq.VFP(FIELD, nx=24, output=["f", "flux"], **options)
    vq.fit(model, terms=5, checkpoint=tmp_path / "fit.ckpt", **fitting)
    result = vq.fit(model, terms=15, checkpoint=tmp_path / "fit.ckpt", **fitting)
    assert vq.validate(result, model, samples=10).error < 1e-6
    assert result.to_xarray()["f_mean"].dims == ("x", "v")


def test_the_edge_of_f_is_watched_among_other_outputs():
    with pytest.warns(vq.DiscretisationWarning, match="raise v_max"):
        vq.VFP(FIELD, nx=24, v_max=3.5, output=["flux", "f", "density"])(Z)


def test_bad_lists_and_norms_are_refused(model):
    for output in [], ["flux", "flux"], ["flux", "heat"]:
        with pytest.raises(ValueError, match="output"):
            vq.VFP(FIELD, output=output)
    with pytest.raises(ValueError, match="norm='v' measures one output"):
        vq.fit(model, terms=3, norm="v")


def test_the_coordinates_survive_a_file(model, surrogate, tmp_path):
    surrogate.save(tmp_path / "named.npz")
    data = vq.load(tmp_path / "named.npz").to_xarray()
    assert data["flux_sobol_total"].dims == ("input", "t", "x")
    np.testing.assert_array_equal(data["density_std"].sel(t=0.1), surrogate.std["density"][1])
    np.testing.assert_array_equal(surrogate["flux"].to_xarray()["mean"].x, model.x)
    single = vq.VFP(FIELD, nx=24)
    vq.fit(single, terms=3).save(tmp_path / "f.npz")
    np.testing.assert_array_equal(vq.load(tmp_path / "f.npz").to_xarray()["std"].v, single.v)


def test_a_figure_shows_one_output(model, surrogate):
    ax = plot.mean(surrogate["flux"], model, Figure().subplots())
    np.testing.assert_array_equal(ax.lines[0].get_ydata()[:-1], surrogate.mean["flux"][-1])
    assert "flux" in ax.get_ylabel()
    with pytest.raises(ValueError, match=r"pass surrogate\['density'\]"):
        plot.std(surrogate, model)
    bars = plot.sobol(surrogate, Figure().subplots()).patches
    totals = [indices.total[0] for indices in surrogate.sobol(aggregate=True).values()]
    assert bars[2].get_width() == pytest.approx(np.mean(totals))


def test_the_command_reports_each_output(tmp_path, capsys):
    flags = ["--dim", "2", "--terms", "4", "--samples", "8", "--output", "density,flux"]
    assert main(["run", "a", *flags, "--out", str(tmp_path)]) == 0
    assert "output          flux\nerror" in capsys.readouterr().out
    report = json.loads((tmp_path / "report.json").read_text())
    for key in "sobol", "outputs", "discretisation_error":
        assert list(report[key]) == ["density", "flux"]
    assert {"mean-flux", "density", "sobol-flux"} <= {path.stem for path in tmp_path.iterdir()}
