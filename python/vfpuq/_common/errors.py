"""The exceptions and warnings that callers can catch."""

from __future__ import annotations

import os
import re
import sys
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import Any

from vfpuq._common.arguments import Array


class ModelError(RuntimeError):
    """A model raised, returned a non-finite value or changed its shape.

    Parameters
    ----------
    message : str
        What went wrong.
    point : ndarray, optional
        The inputs at which it did.

    Attributes
    ----------
    point : ndarray or None
        The inputs at which the model failed, if they are known.
    surrogate : Surrogate or None
        The fit so far, or None if there is none yet.
    """

    def __init__(self, message: str, point: Array | None = None) -> None:
        super().__init__(message)
        self.point = point
        self.surrogate: Any = None  # its class lives in a higher layer


class ConvergenceWarning(UserWarning):
    """A fit ended before it reached what was asked."""


class DiscretisationWarning(UserWarning):
    """The grid or the steps of a `VFP` limit its accuracy."""


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the nearest line outside this package."""
    package = os.path.dirname(os.path.dirname(__file__)) + os.sep
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


class _ThreadPattern(threading.local):
    """Stands in for a filter's message pattern, and matches only in a thread that asks for it."""

    match = re.compile("(?!)").match  # never


@contextmanager
def ignoring(category: type[Warning] = Warning) -> Iterator[None]:
    """Ignore warnings in this thread alone.

    `warnings.catch_warnings` swaps the whole list of filters, so two threads that overlap in it
    restore each other's. This adds one entry, which other threads pass over, and removes just that.
    """
    pattern: Any = _ThreadPattern()
    pattern.match = re.compile("").match
    entry = ("ignore", pattern, category, None, 0)
    filters: Any = warnings.filters
    filters.insert(0, entry)
    try:
        yield
    finally:
        del pattern.match  # in case the list has been copied meanwhile
        with suppress(ValueError):  # or cleared
            filters.remove(entry)


class Cautions:
    """A model's warnings about its discretisation, which are given once per topic."""

    def __init__(self, known: Iterable[str] = (), muted: bool = False) -> None:
        self.given = dict.fromkeys(known, "")  # the message, by topic
        self._muted = muted

    def add(self, topic: str, message: str) -> None:
        if topic not in self.given:
            self.given[topic] = message
            if not self._muted:
                warn(message, DiscretisationWarning)

    def extend(self, cautions: Iterable[tuple[str, str]]) -> None:
        for topic, message in cautions:
            self.add(topic, message)

    def mute(self) -> None:
        """Only collect from now on, as a worker does for the process that sent it the model."""
        self._muted = True
