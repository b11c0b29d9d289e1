"""Workers that outlive an edit to the user's modules."""

import importlib
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import pytest

import vfpuq as vq
from vfpuq._execution.fingerprint import fingerprints

pytestmark = [
    pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning"),
    pytest.mark.skipif(sys.platform != "linux", reason="forks, and needs a process's start"),
]

PROBLEM = """
import os
import my_parts
PID, calls = os.getpid(), []
def solve(z):
    import my_late
    calls.append(z)
    return 1 + my_parts.scale(my_parts.OFFSET) + my_late.OFFSET + z[0]
"""
FILES = {
    "my_problem": PROBLEM,
    "my_parts": "OFFSET = 1\ndef scale(x):\n    return 1 * x\n",
    "my_late": "OFFSET = 1\n",
    "my_plots": "WIDTH = 1\n",
}
EDITS = [
    ("my_problem", "return 1"),
    ("my_parts", "OFFSET = 1"),
    ("my_parts", "return 1"),
    ("my_late", "OFFSET = 1"),
]


def forget():
    for name in FILES:
        sys.modules.pop(name, None)


def fresh_model():
    """As a new script would import it."""
    forget()
    return vq.Model(importlib.import_module("my_problem").solve, 1)


def new_pool():
    time.sleep(0.03)  # the start of a process is known only to a hundredth of a second
    return ProcessPoolExecutor(1, multiprocessing.get_context("fork"), initializer=forget)


@pytest.fixture
def edit(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / f"{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    yield lambda name, old: (tmp_path / f"{name}.py").write_text(
        FILES[name].replace(old, old + "00")
    )
    forget()


@pytest.mark.parametrize(("name", "old"), EDITS)
@pytest.mark.parametrize("first_use", ["fit", "the user's own job"])
def test_an_edit_is_refused_until_the_workers_restart(edit, name, old, first_use):
    with new_pool() as pool:
        if first_use == "fit":
            assert vq.fit(fresh_model(), terms=2, executor=pool).mean == pytest.approx(3)
        else:
            assert pool.submit(eval, "__import__('my_problem').solve([0])").result() == 3
        edit(name, old)
        model = fresh_model()
        with pytest.raises(ValueError, match=r"another version of the module.*restart"):
            vq.fit(model, terms=2, executor=pool)
        with pytest.raises(ValueError, match="another version"):
            vq.validate(vq.fit(vq.Model(sum, 1), terms=2), model, samples=4, executor=pool)
    with new_pool() as pool:
        assert vq.fit(model, terms=2, executor=pool).mean == pytest.approx(102)


def test_state_and_unrelated_edits_are_no_other_version(edit):
    vq.fit(vq.Model(sum, 1), terms=1, executor=(pool := new_pool()))
    with pool:
        pool.submit(exec, "import my_plots").result()
        for _ in range(2):
            model = fresh_model()
            assert vq.fit(model, terms=2, executor=pool).mean == pytest.approx(3)
            edit("my_plots", "WIDTH = 1")


@pytest.mark.parametrize(
    "source",
    [
        "K = {'a': [7.5, {'b', 'c'}]}",
        "import numpy as np\nK = np.arange(7)",
        "def f(x, k=7): pass",
        "f = lambda: lambda: 7",
        "class A:\n    @property\n    def k(self): return 7",
        "class A:\n    def __init__(self, k): self.k, self.me = k, self\na = A(7)",
        "import functools\nf = functools.partial(max, 7)",
    ],
)
def test_fingerprints_follow_code_and_constants(source):
    def of(text):
        exec(text, namespace := {"__name__": "mine"})
        return fingerprints(namespace)

    assert of(source) == of("# a comment\n" + source) != of(source.replace("7", "8"))
