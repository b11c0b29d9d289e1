"""A resumed fit ends as an unbroken one would, and another problem's checkpoint is refused."""

from contextlib import suppress

import numpy as np
import pytest
from scipy import stats

import vfpuq as vq
from resumable import LIMITS, METHODS, WEIGHTS, Counted, assert_same, raiser, solution, vfp


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.ckpt"


@pytest.mark.parametrize("limits", LIMITS, ids=str)
@pytest.mark.parametrize("method", METHODS)
def test_an_interrupted_fit_ends_as_a_whole_one_and_repeats_nothing(path, method, limits):
    whole = Counted(method)
    expected = vq.fit(whole, method=method, seed=3, **limits)
    calls, result = [], None
    while result is None:
        stop = KeyboardInterrupt if len(calls) % 2 else ZeroDivisionError
        model = Counted(method, at=len(calls) // 2 + 1, hook=raiser(stop))
        with suppress(KeyboardInterrupt, vq.ModelError):
            result = vq.fit(model, method=method, seed=3, checkpoint=path, **limits)
        calls += model.calls
    assert calls == whole.calls
    assert_same(result, expected)
    idle = Counted(method)
    assert_same(vq.fit(idle, method=method, seed=3, checkpoint=path, **limits), expected)
    assert not idle.calls


@pytest.mark.parametrize("method", METHODS)
def test_other_budgets_reuse_the_solves(path, method):
    calls = []
    for limits in {"terms": 8}, {"terms": 20}, {"terms": 5}, {"max_solves": 6}, {"terms": 30}:
        whole, model = Counted(method), Counted(method)
        expected = vq.fit(whole, method=method, **limits)
        assert_same(vq.fit(model, method=method, checkpoint=path, **limits), expected)
        calls += model.calls
    assert calls == whole.calls
    for rtol in 1e-5, 1e-2, 1e-6:
        model = Counted(method)
        surrogate = vq.fit(model, method=method, rtol=rtol, checkpoint=path)
        calls += model.calls
        assert surrogate.converged
        assert vq.validate(surrogate, solution, samples=100).relative_error < rtol
    assert len(set(calls)) == len(calls)


def test_a_missed_tolerance_is_reached_with_a_larger_budget(path):
    first, second = Counted(), Counted()
    with pytest.warns(vq.ConvergenceWarning):
        vq.fit(first, rtol=1e-6, terms=20, checkpoint=path)
    assert_same(vq.fit(second, rtol=1e-6, checkpoint=path), vq.fit(Counted(), rtol=1e-6))
    assert not set(first.calls) & set(second.calls)


@pytest.mark.parametrize("method", METHODS)
def test_vfp_resumes(path, method):
    vq.fit(vq.benchmark("b", dim=6), terms=7, method=method, checkpoint=path)
    resumed = vq.fit(vq.benchmark("b", dim=6, threads=1), terms=15, method=method, checkpoint=path)
    assert_same(resumed, vq.fit(vq.benchmark("b", dim=6), terms=15, method=method))


def test_scalar_outputs_and_odd_inputs_resume(path):
    class Ramp(stats.rv_continuous):
        def _pdf(self, x):
            return 2 * x

    def model():
        inputs = {"é": stats.lognorm(0.3), "b": Ramp(a=0, b=1)(), "c": stats.norm(1e6, 1e-3)}
        return vq.Model(lambda z: np.log(z[0]) * np.exp(z[1]) + z[2] - 1e6, inputs)

    with pytest.warns(vq.ConvergenceWarning):
        vq.fit(model(), atol=1e-3, max_solves=9, checkpoint=path)
    assert_same(vq.fit(model(), atol=1e-3, checkpoint=path), vq.fit(model(), atol=1e-3))


def test_a_failing_operator_keeps_the_solve_before_it(path):
    calls = []

    def operator(z, f):
        if len(calls) == 4 and tuple(z) != calls[-1]:
            raise ArithmeticError
        return (2 + WEIGHTS @ z) * f

    model = vq.Model(lambda z: calls.append(tuple(z)) or solution(z), 3, operator=operator)
    with pytest.raises(vq.ModelError, match="operator raised"):
        vq.fit(model, terms=12, checkpoint=path)
    rest = Counted("raspi+")
    assert_same(vq.fit(rest, terms=12, checkpoint=path), vq.fit(Counted("raspi+"), terms=12))
    assert len(rest.calls) == 8


@pytest.mark.parametrize(
    ("model", "keywords", "message"),
    [
        ({"inputs": 4}, {}, "inputs"),
        ({"inputs": [stats.uniform(-1, 2)] * 2 + [stats.uniform(-1, 2.001)]}, {}, "inputs"),
        ({"inputs": dict.fromkeys("abc", stats.uniform(-1, 2))}, {}, "inputs"),
        ({"function": np.cos}, {}, r"shape \(2,\), not \(3,\)"),
        ({}, {"method": "aspi"}, "method='aspi.', not 'aspi'"),
        ({}, {"seed": 1}, "seed=0, not 1"),
    ],
)
def test_another_problem_is_refused(path, model, keywords, message):
    vq.fit(Counted(), terms=5, checkpoint=path)
    before = path.read_bytes()
    with pytest.raises(ValueError, match=f"another problem.*{message}"):
        vq.fit(Counted(**model), terms=9, checkpoint=path, **keywords)
    assert path.read_bytes() == before


def test_a_finished_fit_of_another_shape_is_refused(path):
    vq.fit(vq.Model(lambda z: z.sum(), 3), terms=5, checkpoint=path)
    with pytest.raises(ValueError, match=r"another problem.*shape \(\), not \(3,\)"):
        vq.fit(vq.Model(lambda z: 2 * z, 3), terms=5, checkpoint=path)
    assert len(vq.fit(vq.Model(lambda z: 1 / 0, 3), terms=5, checkpoint=path)) == 5


@pytest.mark.filterwarnings("ignore::vfpuq.DiscretisationWarning")
@pytest.mark.parametrize("scheme", ["imex", "spectral"])
def test_every_vfp_setting_tells_problems_apart(path, scheme):
    vq.fit(vfp(scheme=scheme), terms=3, checkpoint=path)
    before = path.read_bytes()
    changes = [
        {"scheme": "implicit"},
        {"epsilon": 1.000001},
        {"final_time": 0.11},
        {"times": [0.1]},
        {"nx": 10},
        {"nv": 18},
        {"v_max": 6.5},
        {"steps": 5},
        {"initial": "equilibrium"},
        {"initial": lambda x, v: np.exp(-(v**2)) + 0 * x},
        {"perturbation": lambda x, v: 1e-6 * np.cos(x) * np.exp(-(v**2))},
        {"mean": np.cos},
        {"modes": (np.sin, np.cos)},
        {"modes": (np.cos, lambda x: -np.sin(x))},
        {"modes": (np.cos, lambda x: 1.000001 * np.sin(x))},
        {"field": {"length": 4 * np.pi}},
        {"field": {"inputs": [stats.norm(0, 0.1)] * 2}},
        {"field": {"transient_mean": lambda t, x: t * np.cos(x)}},
        {"field": {"transient_modes": [None, lambda t, x: t * np.cos(x)]}},
    ]
    for change in changes + [{"hermite": 40}] * (scheme == "spectral"):
        with pytest.raises(ValueError, match="another problem"):
            vq.fit(vfp(**({"scheme": scheme} | change)), terms=3, checkpoint=path)
    assert path.read_bytes() == before
