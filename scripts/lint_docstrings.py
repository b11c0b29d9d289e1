"""Checks the docstring of every public name with numpydoc, wherever the name is defined."""

import functools
import inspect
import sys
from collections.abc import Iterator

from numpydoc.validate import validate

import vfpuq
from vfpuq import plot, theory

IGNORED = {
    "GL01",  # the summary starts on the first line here, as in PEP 257
    "ES01",  # an extended summary,
    "SA01",  # See Also
    "EX01",  # and Examples are optional
    "SS05",  # it takes a summary that opens with a plural noun for a verb in the wrong form
    "RT04",  # a description may open with a formula
}
# Users never call these classes, so they list attributes and no parameters.
RESULTS = {"vfpuq.Surrogate", "vfpuq.Expansion", "vfpuq.Report", "vfpuq.theory.Assumption"}


def is_ours(thing: object) -> bool:
    return getattr(thing, "__module__", "").startswith("vfpuq")


def public_names() -> Iterator[str]:
    for module in vfpuq, plot, theory:
        for name in module.__all__:
            yield f"{module.__name__}.{name}"
            thing = getattr(module, name)
            bases = filter(is_ours, thing.__mro__) if inspect.isclass(thing) else ()
            members = {key: value for base in bases for key, value in vars(base).items()}
            for key, value in members.items():
                public = not key.startswith("_") or key == "__call__"
                code = isinstance(value, property | functools.cached_property | classmethod)
                if public and (code or inspect.isfunction(value)):
                    yield f"{module.__name__}.{name}.{key}"


def faults(name: str) -> list[str]:
    ignored = IGNORED | {"PR01"} if name in RESULTS else IGNORED
    errors = validate(name)["errors"]
    return [f"{name}: {code} {text}" for code, text in errors if code not in ignored]


if __name__ == "__main__":
    sys.exit("\n".join(fault for name in public_names() for fault in faults(name)) or None)
