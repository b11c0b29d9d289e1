"""Fits that choose their terms in batches."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest

import vfpuq as vq
from resumable import assert_same
from vfpuq._fitting.candidates import Children
from vfpuq._kinetic.schemes.base import Scheme
from vfpuq._models.base import simulator_of
from vfpuq._models.protocol import Indicator

WEIGHTS = np.arange(1.0, 13.0) ** -2
METHODS = ["raspi+", "aspi+", "raspi", "aspi", "random"]


def exact(z):
    return 1 / (3 + z @ WEIGHTS[: z.shape[-1]])


def counted(calls, dim=12, stop_at=None):
    """A vectorised model that lists its calls. Its values do not depend on their grouping."""

    def function(z):
        if len(calls) == stop_at:
            raise KeyboardInterrupt
        calls.append(z)
        return np.array([exact(point) for point in z])

    return vq.Model(function, dim, vectorized=True, operator=lambda z, f: f / exact(z))


@pytest.mark.parametrize("method", METHODS)
def test_batches_save_calls_and_cost_little_accuracy(method):
    calls = []
    batched = vq.fit(counted(calls), terms=200, method=method, batch=16)
    single = vq.fit(counted([]), terms=200, method=method)
    assert max(map(len, calls)) <= 16 and len(calls) < batched.solves / 2
    assert len(batched) == 200 and batched.solves == sum(map(len, calls))
    np.testing.assert_allclose(batched(batched.nodes), exact(batched.nodes), rtol=1e-13)
    if method != "random":
        z = np.random.default_rng(0).uniform(-1, 1, (500, 12))
        assert np.std(batched(z) - exact(z)) < 1.3 * np.std(single(z) - exact(z))


@pytest.mark.parametrize("method", METHODS)
def test_a_batch_of_one_is_the_plain_fit(method):
    calls = []
    ours = vq.fit(counted(calls), terms=30, method=method, batch=1)
    assert_same(ours, vq.fit(counted([]), terms=30, method=method))
    assert len(calls) == ours.solves


@pytest.mark.parametrize("method", ["raspi+", "aspi+", "raspi"])
@pytest.mark.parametrize("dim", [1, 2, 12])
def test_a_budget_that_ends_within_a_batch_changes_nothing_later(tmp_path, method, dim):
    path, calls, keywords = tmp_path / "run.ckpt", [], {"method": method, "batch": 8}
    for limit in {"terms": 14}, {"max_solves": 27}, {"terms": 28}, {"terms": 45}:
        resumed = vq.fit(counted(calls, dim), checkpoint=path, **limit, **keywords)
        assert_same(resumed, vq.fit(counted([], dim), **limit, **keywords))
    assert sum(map(len, calls)) == 45


def test_a_fit_to_a_tolerance_resumes_from_any_record(tmp_path):
    path, keywords = tmp_path / "run.ckpt", {"atol": 3e-5, "method": "aspi+", "batch": 8}
    with suppress(KeyboardInterrupt):
        vq.fit(counted([], 4, stop_at=12), checkpoint=path, **keywords)
    whole = vq.fit(counted([], 4), **keywords)
    assert whole.converged
    assert_same(vq.fit(counted([], 4), checkpoint=path, **keywords), whole)
    data = path.read_bytes()
    for share in 0.3, 0.5, 0.6, 0.7, 0.8:
        path.write_bytes(data[: int(share * len(data))])
        assert_same(vq.fit(counted([], 4), checkpoint=path, **keywords), whole)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("first", "second"), [(None, 16), (16, None), (3, 16)])
def test_a_checkpoint_resumes_with_another_batch(tmp_path, method, first, second):
    calls, keywords = [], {"method": method, "checkpoint": tmp_path / "run.ckpt"}
    part = vq.fit(counted(calls), terms=40, batch=first, **keywords)
    whole = vq.fit(counted(calls), terms=60, batch=second, **keywords)
    np.testing.assert_array_equal(whole.indices[:40], part.indices)
    assert len(whole) == 60
    assert whole.solves == len(np.unique(np.concatenate(calls), axis=0)) == sum(map(len, calls))


def test_an_executor_gets_batches_too():
    calls = []
    with ThreadPoolExecutor(2) as pool:
        surrogate = vq.fit(counted(calls), atol=1e-4, method="aspi+", batch=6, executor=pool)
    assert surrogate.converged and max(map(len, calls)) == 6
    assert vq.validate(surrogate, exact, samples=200).error < 1e-4


@pytest.mark.parametrize("method", ["raspi+", "aspi+"])
def test_a_vfp_is_solved_in_batches_whatever_its_threads(tmp_path, monkeypatch, method):
    alone = vq.fit(vq.benchmark("b", dim=20, threads=1), terms=150, method=method)
    calls, attempt = [], Scheme.attempt
    monkeypatch.setattr(Scheme, "attempt", lambda *given: calls.append(1) or attempt(*given))
    model = vq.benchmark("b", dim=20, threads=3)
    assert_same(vq.fit(model, terms=150, method=method, checkpoint=tmp_path / "run.ckpt"), alone)
    assert len(calls) < 50


@pytest.mark.parametrize(
    ("batch", "error", "message"),
    [(0, ValueError, "batch"), (2.5, TypeError, "batch"), (4, ValueError, "vectorized=True")],
)
def test_a_bad_batch_is_refused(batch, error, message):
    with pytest.raises(error, match=message):
        vq.fit(vq.Model(exact, 3), terms=5, batch=batch)


def test_raspi_plus_scores_few_candidates_and_loses_little(monkeypatch):
    model, counts, residuals = vq.benchmark("b", dim=40, nv=16), [], Children.residuals
    monkeypatch.setattr(
        Children, "residuals", lambda *given: counts.append(len(given[0])) or residuals(*given)
    )
    lazy = vq.fit(model, terms=150)
    calls, scored = len(counts), sum(counts)
    simulator_of(model).residual(Indicator.ERROR).scores_per_term = 1e6
    eager = vq.fit(model, terms=150, batch=1)
    assert calls < 40 and scored < (sum(counts) - scored) / 2
    errors = [vq.validate(surrogate, model, samples=200).error for surrogate in (lazy, eager)]
    assert errors[0] < 1.1 * errors[1]
