"""A program written against release 0.1.0 finds every name, parameter and flag that it used."""

import json
from pathlib import Path

import pytest

from release.interface import breaks, describe_command, describe_library, parameters

RELEASED = json.loads((Path(__file__).parents[1] / "fixtures/0.1.0/interface.json").read_text())


def test_the_library_keeps_its_signatures():
    assert breaks(RELEASED["library"], describe_library()) == []


def test_the_command_keeps_its_flags():
    assert breaks(RELEASED["command"], describe_command()) == []


@pytest.mark.parametrize(
    ("changed", "allowed"),
    [
        (lambda a, b=1, new=0, *, c=2: 0, True),
        (lambda a, b=1, *, new=0, c=2, **more: 0, True),
        (lambda a, new=0, b=1, *, c=2: 0, False),
        (lambda a, b=1, *, c=2, new: 0, False),
        (lambda a, b=1, *, c=3: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b=1: 0, False),
    ],
)
def test_only_optional_additions_pass(changed, allowed):
    old, new = ({"f": {"parameters": parameters(f)}} for f in (lambda a, b=1, *, c=2: 0, changed))
    assert (not breaks(old, new)) == allowed


def test_a_lost_name_a_lost_choice_and_a_longer_tuple_fail():
    old = {"name": {}, "flag": {"choices": ["a", "b"]}, "pair": {"unpacks": ["a", "b"]}}
    assert not breaks(old, old | {"new": {}, "flag": {"choices": ["c", "b", "a"]}})
    assert len(breaks(old, {"flag": {"choices": ["a"]}, "pair": {"unpacks": ["a", "b", "c"]}})) == 3
