"""Models that take keywords, and return named or labelled outputs."""

import itertools
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import vfpuq as vq

INPUTS = {"a": stats.uniform(-1, 2), "b": stats.uniform(-1, 2)}
X = np.linspace(1, 2, 6).reshape(2, 3)
MEANS = {"big": 1e6 * 2 * np.sinh(0.5) * X, "small": 1e-6 * np.sinh(2) / 2}
STD_SMALL = 1e-6 * np.sqrt(np.sinh(4) / 4 - np.sinh(2) ** 2 / 4)
POINTS = np.random.default_rng(0).uniform(-1, 1, (80, 2))


def named(a, b):
    items = [("big", np.multiply.outer(1e6 * np.exp(a / 2), X)), ("small", 1e-6 * np.exp(2 * b))]
    return dict(items[::-1] if np.sum(a + b) > 0.1 else items)


def labelled(a, b):
    series = pd.Series({"p": 1 + a, "q": 10 + b, "r": 100 + a * b})
    return series[::-1] if a + b > 0.1 else series


def model_of(function=named, **options):
    return vq.Model(function, INPUTS, keywords=True, **options)


def check(surrogate, rtol=1e-6):
    assert set(surrogate.outputs) == {"big", "small"}
    for name, mean in MEANS.items():
        np.testing.assert_allclose(surrogate.mean[name], mean, rtol=rtol)
    assert surrogate.std["small"] == pytest.approx(STD_SMALL, rel=rtol, abs=0)


@pytest.fixture(scope="module")
def surrogate():
    return vq.fit(model_of(), rtol=1e-6)


@pytest.mark.parametrize("vectorized", [False, True])
def test_keywords_go_by_name(vectorized):
    model = model_of(lambda b, a: a + 10 * b, vectorized=vectorized)
    np.testing.assert_allclose(model([[0.1, 0.9], [1, 0]]), [9.1, 1])
    assert (
        vq.validate(vq.fit(model, terms=4), pickle.loads(pickle.dumps(model)), samples=9).error
        < 1e-13
    )


def test_a_constant_is_passed_by_keyword():
    model = vq.Model(lambda a, c, b: {"y": c + a + 2 * b}, {"c": 3.0, **INPUTS}, keywords=True)
    data = vq.fit(model, terms=4).to_xarray()
    assert data["y_mean"].item() == pytest.approx(3)
    np.testing.assert_allclose(data["y_sobol_total"].sel(input=["a", "b", "c"]), [0.2, 0.8, 0])


def test_keywords_that_the_function_lacks_are_refused():
    with pytest.raises(TypeError, match=r"take the inputs \['a', 'b'\] by name"):
        model_of(lambda x, y: x)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda z: z["a"], "keywords=True"),
        (lambda a, b: a, "keywords=True"),
        (lambda z: 1j + z, "complex.*y.imag"),
        (lambda z: {"y": 1j}, "'y' in the output.*y.imag"),
        (lambda z: {}, "names as its keys"),
        (lambda z: {1: 1.0}, "names as its keys"),
        (lambda z: {"y": {"x": 1}}, "itself a dict"),
        (lambda z: {"y": []}, "'y' in the output is empty"),
        (
            lambda z: {"x": 1, "y": [1, np.nan]},
            r"for 'y', the model returned nan in component \[1\]",
        ),
        (lambda z: {"y" if z[0] else "x": 1}, r"outputs \['y'\].*outputs \['x'\] before"),
        (lambda z: {"y": z[: 1 + (z[0] == 0)]}, r"shape \(1,\) for 'y'"),
        (lambda z: {"y": z} if z[0] else z, r"outputs \['y'\].*\(2,\) before"),
        (lambda z: pd.Series({"y" if z[0] else "x": 1}), r"labels \['y'\].*\['x'\] before"),
    ],
)
def test_a_bad_model_is_told_the_remedy(function, message):
    with pytest.raises(vq.ModelError, match=message):
        vq.fit(vq.Model(function, INPUTS), terms=5)


def test_named_outputs_refuse_an_operator():
    with pytest.raises(vq.ModelError, match="operator acts on one array"):
        vq.fit(model_of(operator=lambda z, f: f), terms=3)


def test_a_model_hands_out_its_names():
    model = model_of()
    assert model.shape == {"big": (2, 3), "small": ()}
    assert model([1, 1])["small"] == 1e-6 * np.exp(2)
    assert model(np.empty((0, 2)))["big"].shape == (0, 2, 3)


def test_results_come_by_name(surrogate):
    check(surrogate)
    assert surrogate.converged
    assert surrogate.shape == {"big": (2, 3), "small": ()}
    np.testing.assert_allclose(surrogate(POINTS)["big"], named(*POINTS.T)["big"], rtol=1e-5)
    np.testing.assert_allclose(surrogate.gradient([0, 0])["small"], [0, 2e-6], atol=1e-10)
    assert surrogate.variance["small"] == pytest.approx(STD_SMALL**2, rel=1e-5, abs=0)
    assert surrogate.quantile(0.5, samples=9999)["small"] == pytest.approx(1e-6, rel=0.1)
    np.testing.assert_allclose(surrogate.sobol()["small"].total, [0, 1], atol=1e-9)
    np.testing.assert_allclose(surrogate.sobol(aggregate=True)["big"].first, [1, 0], atol=1e-9)
    assert surrogate.expansion()["big"].coefficients.shape == (len(surrogate), 2, 3)
    assert type(surrogate["big"]) is vq.Surrogate
    assert surrogate["big"].outputs == ()
    assert "small, shape ()" in surrogate.summary()
    assert "in small" in repr(surrogate)
    with pytest.raises(KeyError, match=r"choose one of \['big', 'small'\]"):
        surrogate["other"]


def test_a_transform_takes_the_dict(surrogate):
    total = surrogate.transform(lambda y: y["big"][0, 0] + 1e12 * y["small"])
    assert total.mean == pytest.approx(MEANS["big"][0, 0] + 1e12 * MEANS["small"])
    assert surrogate.transform(lambda y: {"x": 1e6 * y["small"]}).mean["x"] == pytest.approx(
        np.sinh(2) / 2
    )


@pytest.mark.parametrize(
    ("options", "rtol"),
    [
        ({"rtol": 1e-6, "norm": "relative"}, 1e-6),
        ({"rtol": 1e-6, "batch": 8}, 1e-6),
        ({"terms": 30}, 1e-6),
        ({"terms": 30, "method": "aspi"}, 1e-6),
        ({"max_solves": 60, "method": "regression"}, 1e-3),
        ({"terms": 30, "norm": lambda y: abs(y["small"]) + 1e-12 * abs(y["big"]).max()}, 1e-6),
    ],
)
def test_each_output_counts_whatever_its_units(options, rtol):
    check(vq.fit(model_of(vectorized=True), **options), rtol)


def test_the_units_of_an_output_do_not_change_the_terms():
    def scaled(unit):
        model = model_of(lambda a, b: {"p": np.exp(a + b / 3), "q": unit * np.sin(b + a / 4)})
        return vq.fit(model, rtol=1e-5).indices

    np.testing.assert_array_equal(scaled(1), scaled(2.0**-60))


def test_atol_takes_over_where_it_is_looser():
    model = model_of(lambda a, b: {"y": 1e3 * np.exp(a), "noise": 1e-12 * np.sin(1e9 * a + b)})
    with pytest.warns(vq.ConvergenceWarning, match="output 'noise'"):
        result = vq.fit(model, rtol=1e-6, atol=1e-9)
    assert result.converged
    assert vq.validate(result, model, samples=50).outputs["y"].relative_error < 1e-6


def test_constant_and_zero_outputs_do_no_harm():
    model = model_of(lambda a, b: {"y": np.exp(a), "zero": 0, "one": 1})
    for result in vq.fit(model, rtol=1e-6), vq.fit_data(POINTS, model(POINTS), INPUTS):
        assert result.mean == pytest.approx({"y": np.sinh(1), "zero": 0, "one": 1}, rel=1e-5)
        assert vq.validate(result, model, samples=20).error < 1e-4


def test_a_warning_names_the_poor_output():
    model = model_of(lambda a, b: {"good": 1e9 * a, "poor": 1e-9 * np.sin(1e4 * (a + b))})
    with pytest.warns(vq.ConvergenceWarning, match="output 'poor'"):
        vq.fit(model, max_solves=40)
    with pytest.warns(vq.ConvergenceWarning, match="error in 'poor'"):
        vq.fit_data(POINTS, model(POINTS), INPUTS)


def test_validation_measures_each_output():
    model = model_of()
    rough = vq.fit(model, terms=8)
    report = vq.validate(rough, (POINTS, named(*POINTS.T)))
    for name, exact in named(*POINTS.T).items():
        error = np.linalg.norm(rough(POINTS)[name] - exact)
        assert report.outputs[name].relative_error == pytest.approx(error / np.linalg.norm(exact))
    assert report.error == max(own.relative_error for own in report.outputs.values())
    alone = vq.validate(rough["small"], model, samples=30)
    assert alone.error == vq.validate(rough, model, samples=30).outputs["small"].error
    with pytest.raises(ValueError, match="but not 'big'"):
        vq.validate(rough, lambda z: {"small": 1}, samples=3)


def test_an_estimate_is_each_outputs_own(surrogate):
    for name, report in vq.validate(surrogate, model_of(), samples=200).outputs.items():
        assert report.relative_error < 1e-6
        assert 0.3 < surrogate[name].error_estimate / report.error < 3


def test_stored_solves_may_be_a_dict_or_a_list():
    check(vq.fit_data(POINTS, named(*POINTS.T), INPUTS), 1e-3)
    check(vq.fit_data(POINTS, [named(*point) for point in POINTS], INPUTS), 1e-3)


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_workers_may_meet_another_order_first(pool):
    with pool(2) as executor:
        result = vq.fit(model_of(), rtol=1e-6, executor=executor)
        check(result)
        assert vq.validate(result, model_of(), samples=8, executor=executor).error < 1e-5
        result = vq.fit(model_of(labelled), terms=8, executor=executor)
        assert sorted(result.mean) == pytest.approx([1, 10, 100])
        assert vq.validate(result, model_of(labelled), samples=8, executor=executor).error < 1e-12


def test_changed_names_on_a_worker_are_never_skipped():
    model = model_of(lambda a, b: {"y" if a else "x": 1})
    with ProcessPoolExecutor(1) as executor, pytest.raises(vq.ModelError, match="same names"):
        vq.fit(model, terms=5, executor=executor, on_error="skip")


def test_a_checkpoint_knows_the_names(tmp_path):
    path = tmp_path / "fit.ckpt"
    vq.fit(model_of(), terms=5, checkpoint=path)
    model = model_of()
    model([1, 1])  # it learns the other order
    check(vq.fit(model, terms=30, checkpoint=path))
    unsolved = model_of()
    check(vq.fit(unsolved, terms=30, checkpoint=path))
    assert "shape" not in repr(unsolved)
    for other in (lambda a, b: {"big": X, "other": 1}), (lambda a, b: np.ones(7)):
        with pytest.raises(ValueError, match=r"another problem.*'big', 'small'"):
            vq.fit(model_of(other), terms=30, checkpoint=path)


def test_a_checkpoint_keeps_its_order_of_labels(tmp_path):
    vq.fit(model_of(labelled), terms=1, checkpoint=tmp_path / "fit.ckpt")
    model = model_of(labelled)
    model([1, 1])
    result = vq.fit(model, terms=8, checkpoint=tmp_path / "fit.ckpt")
    np.testing.assert_allclose(result.mean, [1, 10, 100])


def test_a_study_takes_names_in_every_form(tmp_path):
    study, forms = vq.Study(INPUTS, rtol=1e-6), itertools.cycle(range(3))
    while not study.done:
        points, form = study.ask(3), next(forms)
        if form == 0:
            study.tell(points, named(*points.T))
        elif form == 1:
            study.tell(points, [named(*point) for point in points])
        else:
            for point in points:
                study.tell(point, named(*point))
        if study.solves < 9:
            study.save(tmp_path / "study.npz")
            study = vq.Study.load(tmp_path / "study.npz")
    check(study.surrogate())
    for wrong in {"big": X}, np.ones(7):
        with pytest.raises(ValueError, match="in place of the outputs"):
            study.tell([0, 0], wrong)


def test_a_study_aligns_labels():
    study = vq.Study(INPUTS, terms=8)
    while not study.done:
        points = study.ask(2)
        rows = [labelled(*point) for point in points]
        study.tell(points, pd.DataFrame(rows) if study.solves % 2 else rows)
    np.testing.assert_allclose(study.surrogate().mean, [1, 10, 100])


def test_a_frame_is_aligned_on_both_axes():
    def frame(a, b):
        table = pd.DataFrame({"p": [1 + a, 2], "q": [3, 4 + b]}, index=[0.5, 1.5])
        return table.iloc[::-1, ::-1] if a + b > 0.1 else table

    np.testing.assert_allclose(vq.fit(model_of(frame), terms=5).mean, [[1, 3], [2, 4]])


def test_a_grid_that_moves_goes_by_position():
    model = model_of(lambda a, b: pd.Series([1 + a, 2], index=[a, 5 + a]))
    np.testing.assert_allclose(vq.fit(model, terms=4).mean, [1, 2])


def test_names_survive_files_and_pickles(surrogate, tmp_path):
    surrogate.save(tmp_path / "all.npz")
    surrogate["small"].save(tmp_path / "one.npz")
    for copy in vq.load(tmp_path / "all.npz"), pickle.loads(pickle.dumps(surrogate)):
        check(copy)
        assert copy.summary() == surrogate.summary()
    assert vq.load(tmp_path / "one.npz").summary() == surrogate["small"].summary()


def test_a_dataset_has_names_and_labels(surrogate):
    data = surrogate.to_xarray()
    assert data["big_sobol_total"].dims == ("input", "big_dim_0", "big_dim_1")
    assert data["small_sobol_first"].sel(input="b").item() == pytest.approx(1)
    data = vq.fit(model_of(labelled), terms=8).to_xarray()
    assert set(data) == {"mean", "std", "sobol_first", "sobol_total"}
    assert data["mean"].sel(dim_0="q").item() == pytest.approx(10)
