"""An append-only journal of finished solves, laid out in docs/formats.md.

The header and each record carry a checksum. A damaged record is solved again, and nothing but a
torn end is ever overwritten.
"""

from __future__ import annotations

import json
import math
import os
import re
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from vfpuq._common.arguments import Array, integer, shown
from vfpuq._files.locking import open_locked
from vfpuq._files.npz import (
    CHECKPOINT_MAGIC,
    VERSION,
    PathLike,
    destination,
    expect,
    require_version,
)
from vfpuq._fitting.greedy import Greedy, Key
from vfpuq._models.protocol import Simulator, Solution
from vfpuq._polynomials.indices import dense, sparse

_LONGEST_HEADER = 2**26
_TORN_HEADER = re.compile(rb"[0-9a-f]{0,8}|[0-9a-f]{8} [ -~]*")


def _signed(text: bytes) -> bytes:
    return b"%08x %s\n" % (zlib.crc32(text), text)


def _record_type(header: dict[str, Any]) -> np.dtype[np.void]:
    dim = integer("dim", header["problem"]["inputs"]["dim"])
    shape = tuple(integer("shape", n) for n in header["shape"])
    trace = integer("trace", header["trace"], 0)
    expect(10 * dim + 8 * (math.prod(shape) + trace) + 12 < 2**31, "a solve takes over 2 GiB")
    return np.dtype(
        [
            ("check", "<i8"),  # the number of a check point, or -1 for a node
            ("degrees", "<u2", (dim,)),
            ("point", "<f8", (dim,)),
            ("value", "<f8", shape),
            ("trace", "<f8", (trace,)),
            ("crc", "<u4"),
        ]
    )


def _read_header(path: Path, file: BinaryIO) -> dict[str, Any] | None:
    """The header, or None if the file ends before it does."""
    if not CHECKPOINT_MAGIC.startswith(file.read(len(CHECKPOINT_MAGIC))):
        raise ValueError(f"checkpoint {path} is some other kind of file; choose another path")
    line = file.readline(_LONGEST_HEADER)
    if len(line) < _LONGEST_HEADER and _TORN_HEADER.fullmatch(line):
        return None
    try:
        expect(line == _signed(line[9:-1]), "its checksum fails")
        header = json.loads(line[9:])
        version = integer("format_version", header["format_version"])
        if version <= VERSION:
            _record_type(header)
    except (ValueError, TypeError, LookupError, RecursionError) as error:
        raise ValueError(
            f"checkpoint {path} has a damaged header ({error}); restore it, or choose another path"
        ) from error
    require_version(path, version)
    return header


def _records(file: BinaryIO, header: dict[str, Any]) -> Iterator[tuple[Key, Array] | None]:
    """The key and point of each whole record, or None for a damaged one."""
    kind = _record_type(header)
    for _ in range((os.fstat(file.fileno()).st_size - file.tell()) // kind.itemsize):
        data = file.read(kind.itemsize)
        record = np.frombuffer(data, kind)[0]
        sound = zlib.crc32(data[:-4]) == record["crc"] and np.isfinite(record["value"]).all()
        key = int(record["check"]) if record["check"] >= 0 else sparse(record["degrees"])
        yield (key, record["point"]) if sound else None


def describe(path: Path) -> str:
    """What a checkpoint holds, in one line. It may be in use."""
    with path.open("rb") as file:
        header = _read_header(path, file)
        if header is None:
            return "a checkpoint of 0 solves"
        sound = [record is not None for record in _records(file, header)]
    problem = header["problem"]
    return (
        f"a checkpoint of {sum(sound)} solves ({problem.get('method')}), "
        f"dim={problem['inputs']['dim']}, shape={tuple(header['shape'])}"
        f"{'' if all(sound) else f', and {sound.count(False)} damaged'}"
    )


def _same(a: Any, b: Any) -> bool:
    """Equality of JSON values, up to the rounding of another machine."""
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_same(a[key], b[key]) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(_same, a, b))
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=1e-11)
    return bool(a == b)


class Checkpoint:
    """The solves in a locked file, by key. `history` is their order, up to the first damage."""

    def __init__(self, path: Path, file: FileIO, simulator: Simulator, loop: Greedy) -> None:
        self._path, self._file, self._loop = path, file, loop
        problem = {"inputs": simulator.inputs.describe(), "method": loop.method, "seed": loop.seed}
        self._problem = json.loads(json.dumps(problem | simulator.identity()))
        self._type: np.dtype[np.void] | None = None
        self._start = len(CHECKPOINT_MAGIC)  # of the records, once there is a header
        self._slots: dict[Key, int] = {}
        self._synced = -math.inf
        self._code = simulator.checksum()
        self.history: list[Key] = []
        with open(file.fileno(), "rb", closefd=False) as reader:
            reader.seek(0)
            if header := _read_header(path, reader):
                self._type, self._start = _record_type(header), reader.tell()
                self._require_problem(header["problem"])
                if simulator.shape is not None:
                    self.require_shape("value", simulator.shape)
                self._index(_records(reader, header))
        self.other_code = header is not None and header.get("code") != self._code
        if not header:
            file.truncate(0)
            self._write(0, CHECKPOINT_MAGIC)

    def __contains__(self, key: Key) -> bool:
        return key in self._slots

    def __getitem__(self, key: Key) -> Solution:
        assert self._type is not None
        self._file.seek(self._start + self._slots[key] * self._type.itemsize)
        record = np.frombuffer(self._file.read(self._type.itemsize), self._type)[0]
        return Solution(np.array(record["value"]), np.array(record["trace"]))

    def append(self, key: Key, solution: Solution) -> None:
        if key in self:
            return
        if self._type is None:
            header = {
                "format_version": VERSION,
                "problem": self._problem,
                "shape": solution.value.shape,
                "trace": solution.trace.size,
                "code": self._code,
            }
            kind, line = _record_type(header), _signed(json.dumps(header).encode())
            self._write(self._start, line)
            self._type, self._start = kind, self._start + len(line)
        record = np.zeros((), self._type)
        for name, array in ("value", solution.value), ("trace", solution.trace):
            self.require_shape(name, array.shape)
            record[name] = array
        point = self._loop.point(key)
        record["check"] = key if isinstance(key, int) else -1
        record["degrees"] = dense([() if isinstance(key, int) else key], len(point))[0]
        record["point"] = point
        record["crc"] = zlib.crc32(record.tobytes()[:-4])
        slot = (self._file.seek(0, os.SEEK_END) - self._start) // record.nbytes
        self._write(self._start + slot * record.nbytes, record.tobytes())
        self._slots[key] = slot

    def _write(self, offset: int, data: bytes) -> None:
        try:
            self._file.seek(offset)
            rest = memoryview(data)
            while rest:
                rest = rest[self._file.write(rest) :]
            if time.monotonic() - self._synced > 1:  # only a power cut needs this
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            raise OSError(
                error.errno,
                f"checkpoint {self._path} cannot be written ({error.strerror}); the solves in it "
                "are safe, so make room and repeat the call",
            ) from error

    def _index(self, records: Iterator[tuple[Key, Array] | None]) -> None:
        intact = True
        for slot, record in enumerate(records):
            if record is None or not self._is_current(*record):
                intact = False
            elif self._slots.setdefault(record[0], slot) == slot and intact:
                self.history.append(record[0])

    def _is_current(self, key: Key, point: Array) -> bool:
        with suppress(ValueError):  # a degree that the input does not have
            if np.isfinite(point).all() and self._loop.is_at(key, point):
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

    def require_shape(self, name: str, shape: tuple[int, ...]) -> None:
        assert self._type is not None
        if shape != self._type[name].shape:
            raise self._foreign(f"{name}s of shape {self._type[name].shape}, not {shape}")

    def _foreign(self, what: str) -> ValueError:
        return ValueError(
            f"checkpoint {self._path} belongs to another problem: it has {what}; "
            "choose another path, or repeat the call that wrote it"
        )


@contextmanager
def open_checkpoint(
    checkpoint: PathLike, simulator: Simulator, loop: Greedy
) -> Iterator[Checkpoint]:
    path = destination("checkpoint", checkpoint)
    with open_locked(path) as file:
        yield Checkpoint(path, file, simulator, loop)
        os.fsync(file.fileno())
