"""Labels that come in another order, in every container that can carry them."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from scipy import stats

import vfpuq as vq

INPUTS = {"a": stats.uniform(), "b": stats.uniform()}
POINTS = pd.DataFrame(np.random.default_rng(0).random((12, 2)), columns=["a", "b"])


def fitted(function, inputs=INPUTS):
    return vq.fit(vq.Model(function, inputs, keywords=True), terms=6)


def linear(a, b):
    return a + 10 * b


@pytest.mark.parametrize(
    "wrap",
    [pd.Series.to_xarray, lambda y: [y], lambda y: y.rename(index=lambda label: (label, "x"))],
    ids=["xarray", "list", "levels"],
)
def test_an_output_whose_order_varies(wrap):
    def output(a, b):
        y = pd.Series({"p": a, "q": 100 + b})
        return wrap(y[::-1] if a > 0.6 else y)

    assert_allclose(np.ravel(fitted(output).mean), [0.5, 100.5])


def test_named_axes_are_transposed_and_reach_the_dataset(tmp_path):
    def output(a, b):
        y = xr.DataArray([[a, 10], [20, b]], {"t": [0.5, 1.5]}, ("t", "x"))
        return y.T if a > 0.6 else y

    fitted(output).save(tmp_path / "file")
    assert_allclose(vq.load(tmp_path / "file").to_xarray()["mean"].sel(t=1.5), [20, 0.5])


def test_equal_numbers_are_one_label_and_shifted_ones_are_refused():
    mean = fitted(lambda a, b: pd.Series({2.0: 9, 1.0: a} if a > 0.6 else {1: a, 2: 9})).mean
    assert_allclose(mean, [0.5, 9])
    with pytest.raises(vq.ModelError, match=r"labels \[2, 3\]"):
        fitted(lambda a, b: pd.Series([a, b], [2, 3] if a > 0.6 else [1, 2]))


def test_validation_refuses_a_model_with_its_inputs_in_another_order():
    other = dict(reversed(INPUTS.items()))
    for model in vq.Model(linear, other, keywords=True), fitted(linear, other):
        with pytest.raises(ValueError, match="inputs in that order"):
            vq.validate(fitted(linear), model)


def test_rows_are_matched_in_lists_and_within_a_dict():
    rows, values = [row for _, row in POINTS.iterrows()], linear(POINTS.a, POINTS.b)
    assert vq.validate(fitted(linear), (rows, values[::-1])).error < 1e-13
    named = fitted(lambda a, b: {"p": a, "q": b})
    stored = POINTS.to_numpy(), {"p": POINTS.a, "q": POINTS.b[::-1]}
    assert vq.validate(named, stored).error < 1e-13
    assert list(named) == ["p", "q"] and "p" not in fitted(linear)


def test_shuffled_job_numbers_that_match_nothing_are_warned_of():
    values = linear(POINTS.a, POINTS.b).set_axis(range(101, 113))[::-1]
    with pytest.warns(UserWarning, match="read by position"):
        vq.validate(fitted(linear), (POINTS, values))
