"""Describes the public names and the command as JSON, and lists what breaks such a description."""

import argparse
import dataclasses
import inspect
import runpy
from unittest import mock

import vfpuq as vq
from vfpuq import plot, theory

REQUIRED = "<required>"
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def parameters(function):
    """[name, kind, default] of each parameter."""
    return [
        [p.name, p.kind.name, REQUIRED if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
        if p.name != "self"
    ]


def is_ours(thing):
    return getattr(thing, "__module__", "").startswith("vfpuq")


def describe_class(name, kind, instance):
    """An instance shows the attributes that `__init__` sets."""
    bases = [base.__name__ for base in kind.__mro__ if base.__module__ == "builtins"]
    described = {name: {"bases": bases}}
    # The other classes are made by the library alone, or are warnings.
    if kind in (vq.VFP, vq.Field, vq.Model, vq.Study, vq.ModelError, vq.Report, theory.Assumption):
        described[name]["parameters"] = parameters(kind)
    if issubclass(kind, tuple):
        described[name]["unpacks"] = list(kind._fields)
    members = {member for base in kind.__mro__ if is_ours(base) for member in vars(base)}
    members |= set(getattr(instance, "__dict__", ()))
    if dataclasses.is_dataclass(kind):
        members |= {field.name for field in dataclasses.fields(kind)}
    for member in sorted(members):
        if not member.startswith("_") or member in ("__call__", "__len__"):
            value = getattr(kind, member, None)
            method = inspect.isfunction(value) or inspect.ismethod(value)
            described[f"{name}.{member}"] = {"parameters": parameters(value)} if method else {}
    return described


def describe_library():
    model = vq.Model(lambda z: z, 1)
    surrogate = vq.fit(model, terms=2)
    vfp = vq.benchmark("b", dim=1)
    made = [model, surrogate, surrogate.expansion(), vfp, vfp.field, vq.Study(1), vq.ModelError("")]
    instances = {type(instance): instance for instance in made}
    things = {"Sobol": type(surrogate.sobol())}
    for module in vq, plot, theory:
        things |= {f"{module.__name__}.{name}": getattr(module, name) for name in module.__all__}
    described = {}
    for name, thing in things.items():
        if inspect.isclass(thing):
            described |= describe_class(name, thing, instances.get(thing))
        else:
            described[name] = {"parameters": parameters(thing)}
    return described


def describe_parser(name, parser):
    described, position = {name: {}}, 0
    for action in parser._actions:
        if action.nargs == argparse.PARSER:
            for command, child in action.choices.items():
                described |= describe_parser(f"{name} {command}", child)
            continue
        position += not action.option_strings
        for flag in action.option_strings or [f"argument {position}"]:
            described[f"{name} {flag}"] = {
                "nargs": action.nargs,
                "type": _reads_as(action.type),
                "default": None if action.default == argparse.SUPPRESS else str(action.default),
                "required": action.required,
                "choices": action.choices and list(action.choices),
            }
    return described


def _reads_as(convert):
    """The kind of value that a flag makes of a number, which is what released calls pass."""
    if convert is None or isinstance(convert, type):
        return getattr(convert, "__name__", None)
    return type(convert("7")).__name__


def describe_command():
    """Runs `python -m vfpuq` as far as the parsing of its arguments."""
    with mock.patch.object(
        argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit
    ) as parse:
        try:
            runpy.run_module("vfpuq", run_name="__main__")
        except SystemExit:
            return describe_parser("vfpuq", parse.call_args.args[0])
    raise AssertionError("the command did not parse its arguments")


def accepts_old_calls(old, new):
    """A parameter may be added if it is optional, and follows the positional ones."""
    positional = [entry for entry in old if entry[1] in POSITIONAL]
    added = [entry for entry in new if entry not in old]
    return (
        new[: len(positional)] == positional
        and all(entry in new for entry in old)
        and all(default != REQUIRED or kind.startswith("VAR") for _, kind, default in added)
    )


def keeps(aspect, old, new):
    if aspect == "parameters":
        return new is not None and accepts_old_calls(old, new)
    if aspect in ("bases", "choices"):
        return new is None if old is None else set(old) <= set(old if new is None else new)
    return old == new


def breaks(old, new):
    """What a program written against the description `old` would miss in `new`."""
    return [f"{name} is gone" for name in old if name not in new] + [
        f"{name}: {aspect} was {value}, and is {new[name].get(aspect)}"
        for name in old
        if name in new
        for aspect, value in old[name].items()
        if not keeps(aspect, value, new[name].get(aspect))
    ]
