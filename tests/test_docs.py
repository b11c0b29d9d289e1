"""Runs every example, and the Python blocks of every page in order, as a user's script.

It also runs the examples in the docstrings.
"""

import doctest
import importlib
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import vfpuq as vq
from vfpuq import plot, theory

TOP = Path(__file__).parents[1]
PAGES = [TOP / "README.md", *sorted(TOP.glob("docs/*.md"))]


def code(path):
    text = path.read_text(encoding="utf-8")
    return (
        text if path.suffix == ".py" else "\n".join(re.findall(r"```python\n(.*?)```", text, re.S))
    )


RUNNABLE = [path for path in [*PAGES, *sorted(TOP.glob("examples/*.py"))] if code(path)]
SMALL = {"random_landscape.py": ["24"]}  # the arguments that make a long example quick


@pytest.mark.parametrize("path", RUNNABLE, ids=lambda path: path.name)
def test_code_runs_without_warnings(path, tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setenv("no_proxy", "127.0.0.1")  # a page's own server is reached directly
    (tmp_path / "script.py").write_text(code(path), encoding="utf-8")
    command = [
        sys.executable,
        "-W",
        "error::UserWarning",
        "-W",
        "error::RuntimeWarning",
        "script.py",
        *SMALL.get(path.name, []),
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr


MODULES = [
    importlib.import_module(module.name)
    for module in pkgutil.walk_packages(vq.__path__, "vfpuq.")
    if module.name != "vfpuq.__main__"
]
EXAMPLES = {
    found.name: found
    for module in [vq, *MODULES]
    for found in doctest.DocTestFinder().find(module, globs={})
    if found.examples
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_docstring_example_prints_what_it_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    assert not runner.run(EXAMPLES[name]).failed


def test_the_main_entry_points_have_examples():
    for thing in vq.Field, vq.VFP, vq.Model, vq.fit, vq.Study, vq.Surrogate, vq.validate:
        assert f"{thing.__module__}.{thing.__name__}" in EXAMPLES


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_name_is_in_the_reference():
    text = (TOP / "docs" / "api.md").read_text(encoding="utf-8")
    names = {*vq.__all__, *plot.__all__, *theory.__all__}
    for kind in vq.VFP, vq.Field, vq.Surrogate, vq.Expansion, vq.Study:
        names |= {name for name in dir(kind) if not name.startswith("_")}
    assert sorted(name for name in names if not re.search(rf"[`.]{name}\b", text)) == []
