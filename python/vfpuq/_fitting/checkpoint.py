"""A checkpoint in use: an append-only journal of the finished solves of one problem.

A damaged record is solved again, and nothing but a torn end is ever overwritten.
"""

from __future__ import annotations

import copy
import json
import math
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import Any

import numpy as np

from vfpuq._common.arguments import Array, shown
from vfpuq._files.atomic import sync_folder
from vfpuq._files.locking import open_locked
from vfpuq._files.npz import CHECKPOINT_MAGIC, VERSION, PathLike, destination
from vfpuq._fitting import checkpoint_file
from vfpuq._fitting.campaign import Campaign
from vfpuq._fitting.greedy import Key
from vfpuq._inputs.recovery import recovered
from vfpuq._inputs.serialise import same_histograms
from vfpuq._models.layout import Layout, Mismatch
from vfpuq._models.protocol import Simulator, Solution

_OTHER_MACHINE = 1e-11  # the relative difference that another machine's rounding may make
_SYNC_EVERY = 1.0  # seconds between flushes to the disk; only a power cut needs them


def _same(a: Any, b: Any) -> bool:
    """Equality of JSON values, up to the rounding of another machine."""
    if isinstance(a, dict) and isinstance(b, dict):
        alike = a.keys() == b.keys() and all(_same(a[key], b[key]) for key in a)
        return alike or same_histograms(a, b)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(_same, a, b))
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=_OTHER_MACHINE)
    return bool(a == b)


class Checkpoint:
    """The solves in a locked file, by key. `history` is their order, up to the first damage."""

    def __init__(
        self,
        path: Path,
        file: FileIO,
        simulator: Simulator,
        loop: Campaign,
        may_skip: Callable[[Key], bool],
    ) -> None:
        self._path, self._file, self._loop = path, file, loop
        problem = {"inputs": simulator.inputs.describe(), "method": loop.method, "seed": loop.seed}
        self._problem = json.loads(json.dumps(problem | simulator.identity()))
        self._type: np.dtype[np.void] | None = None
        self._outputs: Layout | None = None  # of the records that were there before
        self._start = len(CHECKPOINT_MAGIC)  # of the records, once there is a header
        self._slots: dict[Key, int] = {}
        self._synced = -math.inf
        self._code = simulator.checksum()
        self.history: list[Key] = []
        with open(file.fileno(), "rb", closefd=False) as reader:
            reader.seek(0)
            if header := checkpoint_file.read_header(path, reader):
                self._type, self._start = checkpoint_file.record_type(header), reader.tell()
                self._require_problem(header["problem"])
                self._outputs = checkpoint_file.outputs(header)
                if simulator.layout:
                    self.arrange(np.empty((0, *simulator.layout.shape)), simulator.layout)
                if header.get("outputs") and self._outputs != loop.layout:
                    loop.adopt(self._outputs)
                self._index(list(checkpoint_file.records(reader, header)), may_skip)
        # Was the file written by a model whose code differs from this one's?
        self.other_code = header is not None and header.get("code") != self._code
        if not header:
            file.truncate(0)
            self._write(0, CHECKPOINT_MAGIC)
            sync_folder(path.parent)

    def __contains__(self, key: Key) -> bool:
        return key in self._slots

    def __getitem__(self, key: Key) -> Solution | None:
        """A solve, or None if it failed."""
        assert self._type is not None
        self._file.seek(self._start + self._slots[key] * self._type.itemsize)
        return checkpoint_file.decode(self._type, self._file.read(self._type.itemsize))

    def append(self, key: Key, solution: Solution | None) -> None:
        """Keep a solve, or None for a failure. One before any result is not kept."""
        if key in self or not (solution or self._type):
            return
        solution = solution or checkpoint_file.failure(self._type)
        if self._type is None:
            header = {
                "format_version": VERSION,
                "problem": self._problem,
                "shape": solution.value.shape,
                "outputs": self._loop.layout and self._loop.layout.describe(),
                "trace": solution.trace.size,
                "code": self._code,
            }
            kind = checkpoint_file.record_type(header)
            line = checkpoint_file.signed(json.dumps(header).encode())
            self._write(self._start, line)
            self._type, self._start = kind, self._start + len(line)
        self.require_shape("value", solution.value.shape)
        self.require_shape("trace", solution.trace.shape)
        record = checkpoint_file.encode(self._type, key, self._loop.point(key), solution)
        slot = (self._file.seek(0, os.SEEK_END) - self._start) // len(record)
        self._write(self._start + slot * len(record), record)
        self._slots[key] = slot

    def _write(self, offset: int, data: bytes) -> None:
        try:
            self._file.seek(offset)
            rest = memoryview(data)
            while rest:
                rest = rest[self._file.write(rest) :]
            if time.monotonic() - self._synced > _SYNC_EVERY:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            raise OSError(
                error.errno,
                f"checkpoint {self._path} cannot be written ({error.strerror}); the solves in it "
                "are safe, so make room and repeat the call",
            ) from error

    def _index(
        self, records: list[checkpoint_file.Record | None], may_skip: Callable[[Key], bool]
    ) -> None:
        """A failure is tried again, unless this fit would go round it."""
        solved = {record.key for record in records if record and not record.failed}
        intact = True
        for slot, record in enumerate(records):
            if (
                record is None
                or not self._is_current(record.key, record.point)
                or (record.failed and (record.key in solved or not may_skip(record.key)))
            ):
                intact = False
            elif self._slots.setdefault(record.key, slot) == slot and intact:
                self.history.append(record.key)

    def _is_current(self, key: Key, point: Array) -> bool:
        with suppress(ValueError):  # a degree that the input does not have
            if np.isfinite(point).all() and self._loop.are_at([key], point[None])[0]:
                return True
        if isinstance(key, int):  # another NumPy or SciPy may draw other check points
            return False
        raise self._foreign(f"a solve at {shown(point.tolist())}, which is not a node")

    def _require_problem(self, problem: dict[str, Any]) -> None:
        for name in self._problem | problem:
            theirs, ours = problem.get(name), self._problem.get(name)
            if not _same(theirs, ours):
                digest = name in ("inputs", "field", "start") and ours is not None
                raise self._foreign(
                    f"a different value of {name}"
                    if digest
                    else f"{name}={shown(theirs)}, not {shown(ours)}"
                )

    def arrange(self, values: Array, source: Layout) -> Array:
        """The model's outputs, with their names and labels in the file's order."""
        try:
            return (self._outputs or source).arrange(values, source)
        except Mismatch as change:
            raise self._foreign(
                f"values of {change.expected}, not {change.found.removeprefix('shape ')}"
            ) from None

    def require_shape(self, name: str, shape: tuple[int, ...]) -> None:
        assert self._type is not None
        if shape != self._type[name].shape:
            raise self._foreign(f"{name}s of shape {self._type[name].shape}, not {shape}")

    def _foreign(self, what: str) -> ValueError:
        return ValueError(
            f"checkpoint {self._path} belongs to another problem: it has {what}; "
            "choose another path, or repeat the call that wrote it"
        )


def saved_problem(checkpoint: PathLike) -> dict[str, Any]:
    """The problem that a checkpoint names, or nothing if it has no header yet."""
    path = destination("checkpoint", checkpoint)
    with suppress(OSError), path.open("rb") as file:  # opening it for use reports what is wrong
        return (checkpoint_file.read_header(path, file) or {}).get("problem", {})
    return {}


def with_saved_nodes(checkpoint: PathLike | None, simulator: Simulator) -> Simulator:
    """The simulator, or a copy with the checkpoint's maps and nodes if another SciPy chose them."""
    if checkpoint is None:
        return simulator
    path, inputs = destination("checkpoint", checkpoint), simulator.inputs
    with suppress(OSError), path.open("rb") as file:
        header = checkpoint_file.read_header(path, file)
        if header and header["problem"]["inputs"]["dim"] == inputs.dim:
            records = filter(None, checkpoint_file.records(file, header))
            nodes = ((r.key, r.point) for r in records if isinstance(r.key, tuple))
            inputs = recovered(inputs, nodes)
    if inputs is not simulator.inputs:
        simulator = copy.copy(simulator)
        simulator.inputs = inputs
    return simulator


@contextmanager
def open_checkpoint(
    checkpoint: PathLike, simulator: Simulator, loop: Campaign, may_skip: Callable[[Key], bool]
) -> Iterator[Checkpoint]:
    path = destination("checkpoint", checkpoint)
    with open_locked(path) as file:
        yield Checkpoint(path, file, simulator, loop, may_skip)
        os.fsync(file.fileno())
