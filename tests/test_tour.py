"""One short use of everything that leans on a dependency, so that old versions can be tried."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from threadpoolctl import threadpool_info

import vfpuq as vq
from vfpuq import plot

MEAN = 2 * np.sinh(1) * np.sinh(0.5)


def smooth():
    return vq.Model(lambda z: np.exp(z[0] + z[1] / 2), 2)


def test_blas_is_found():
    assert "blas" in {library["user_api"] for library in threadpool_info()}


def test_the_solver_and_its_residual_and_a_figure(tmp_path):
    from matplotlib.figure import Figure

    keywords = {"scheme": "spectral", "nx": "auto", "output": "density", "time_dependent": True}
    model = vq.benchmark("a", dim=3, **keywords)
    surrogate = vq.fit(model, atol=1e-5, checkpoint=tmp_path / "file", progress=True)
    assert vq.validate(surrogate, model, samples=50).error < 1e-5
    assert plot.density(surrogate, model, Figure().subplots()).lines


@pytest.mark.parametrize("method", ["auto", "regression"])
def test_distributions_and_files(method, tmp_path):
    inputs = {"a": stats.gamma(3), "b": stats.lognorm(0.2), "c": stats.beta(2, 5)}
    surrogate = vq.fit(vq.Model(np.sum, inputs), max_solves=40, method=method)
    assert_allclose(surrogate.mean, sum(law.mean() for law in inputs.values()), rtol=1e-4)
    surrogate.save(tmp_path / "file")
    assert_array_equal(vq.load(tmp_path / "file").std, surrogate.std)


def test_a_lambda_goes_to_a_process_pool():
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        assert_allclose(vq.fit(smooth(), terms=50, executor=executor).mean, MEAN, rtol=1e-6)


def test_a_lambda_goes_to_dask():
    from distributed import Client

    keywords = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with Client(host="127.0.0.1", worker_dashboard_address="127.0.0.1:0", **keywords) as client:
        assert_allclose(vq.fit(smooth(), terms=50, executor=client).mean, MEAN, rtol=1e-6)


def test_statistics_as_a_dataset():
    assert_allclose(vq.fit(smooth(), terms=50).to_xarray()["mean"], MEAN, rtol=1e-6)
