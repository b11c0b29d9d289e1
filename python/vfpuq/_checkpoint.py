"""An append-only journal of finished solves.

The file is a magic line, a line of JSON, and records of one size, each with its own checksum. A
record that was cut short or damaged is simply solved again.
"""

from __future__ import annotations

import json
import math
import os
import sys
import time
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from . import _storage
from ._checks import integer, shown
from ._greedy import Greedy, Key
from ._indices import dense, sparse
from ._interpolant import Solution
from ._model import Simulator

_LONGEST_HEADER = 2**26
_held: set[Path] = set()  # a process does not conflict with its own file locks


def _record_type(header: dict[str, Any]) -> np.dtype[np.void]:
    dim = integer("dim", header["problem"]["inputs"]["dim"])
    return np.dtype(
        [
            ("check", "<i8"),  # the number of a check point, or -1 for a node
            ("degrees", "<u2", (dim,)),
            ("point", "<f8", (dim,)),
            ("value", "<f8", tuple(integer("shape", n) for n in header["shape"])),
            ("trace", "<f8", (integer("trace", header["trace"], 0),)),
            ("crc", "<u4"),
        ]
    )


def _read_header(path: Path, file: BinaryIO) -> dict[str, Any] | None:
    """The header, or None if the file ends before it does."""
    magic = file.read(len(_storage.CHECKPOINT_MAGIC))
    if not _storage.CHECKPOINT_MAGIC.startswith(magic):
        raise ValueError(f"checkpoint {path} is some other kind of file; choose another path")
    line = file.readline(_LONGEST_HEADER)
    if not line.endswith(b"\n") and line.isascii() and len(line) < _LONGEST_HEADER:
        return None
    try:
        header = json.loads(line)
        version = integer("format_version", header["format_version"])
        if version <= _storage.VERSION:
            _record_type(header)
    except (ValueError, TypeError, LookupError, OverflowError, RecursionError) as error:
        raise ValueError(
            f"checkpoint {path} has a damaged header ({error}); restore it, or choose another path"
        ) from error
    _storage.require_version(path, version)
    return header


def describe(path: Path) -> str:
    """What a checkpoint holds, in one line."""
    with path.open("rb") as file:
        header = _read_header(path, file)
        if header is None:
            return "an empty checkpoint"
        solves = (path.stat().st_size - file.tell()) // _record_type(header).itemsize
    problem = header["problem"]
    return (
        f"a checkpoint of {solves} solves ({problem.get('method')}), "
        f"dim={problem['inputs']['dim']}, shape={tuple(header['shape'])}"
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
    def __init__(self, path: _storage.PathLike, model: Simulator, loop: Greedy) -> None:
        self._path = _storage.as_path("checkpoint", path).resolve()
        self._model, self._loop = model, loop
        problem = {"inputs": model._inputs.describe(), "method": loop.method, "seed": loop.seed}
        self._problem = json.loads(json.dumps(problem | model._identity()))
        self._type: np.dtype[np.void] | None = None
        self._inherited = False  # does the shape still rest on the file alone?
        self._synced = 0.0

    def __enter__(self) -> Checkpoint:
        busy = ValueError(
            f"checkpoint {self._path} is in use by another running fit; wait for it to end, or "
            "choose another path"
        )
        if self._path in _held:
            raise busy
        if not self._path.parent.is_dir():
            raise FileNotFoundError(
                f"checkpoint {self._path} is in a folder that does not exist; create it first"
            )
        self._file = self._path.open("a+b", buffering=0)
        try:
            _lock(self._file)
        except (BlockingIOError, PermissionError):
            self._file.close()
            raise busy from None
        except OSError:
            pass  # some cluster file systems have no locks
        _held.add(self._path)
        return self

    def __exit__(self, *_: object) -> None:
        _held.discard(self._path)
        with self._file:
            os.fsync(self._file.fileno())

    def replay(self) -> Iterator[tuple[Key, Solution]]:
        """The solves in the file, which is then ready for more."""
        # Closing any other descriptor of the file would release the lock.
        with open(self._file.fileno(), "rb", closefd=False) as file:
            file.seek(0)
            header = _read_header(self._path, file)
            if header is None:
                self._file.truncate(0)
                return
            for name in self._problem | header["problem"]:
                theirs, ours = header["problem"].get(name), self._problem.get(name)
                if not _same(theirs, ours):
                    simple = not isinstance(theirs or ours, dict | list)
                    raise self._foreign(
                        f"{name}={theirs!r}, not {ours!r}" if simple else f"other {name}"
                    )
            self._type = _record_type(header)
            self._inherited = True
            if self._model._shape is not None:
                self._check_shape(self._model._shape)
            size = self._type.itemsize
            count, torn = divmod(os.fstat(file.fileno()).st_size - file.tell(), size)
            if torn:
                self._file.truncate(file.tell() + count * size)
            seen: set[Key] = set()
            for _ in range(count):
                data = file.read(size)
                record = np.frombuffer(data, self._type)[0]
                key = int(record["check"]) if record["check"] >= 0 else sparse(record["degrees"])
                if zlib.crc32(data[:-4]) != record["crc"] or key in seen:
                    continue
                if not self._loop.is_at(key, record["point"]):
                    raise self._foreign(f"a solve at {shown(record['point'].tolist())}")
                seen.add(key)
                yield key, Solution(np.array(record["value"]), np.array(record["trace"]))

    def append(self, key: Key, solution: Solution) -> None:
        data = b""
        if self._type is None:
            header = {
                "format_version": _storage.VERSION,
                "problem": self._problem,
                "shape": solution.value.shape,
                "trace": solution.trace.size,
            }
            self._type = _record_type(header)
            data = _storage.CHECKPOINT_MAGIC + json.dumps(header).encode() + b"\n"
        if self._inherited:
            self._check_shape(solution.value.shape)
        record = np.zeros((), self._type)
        record["check"] = key if isinstance(key, int) else -1
        record["degrees"] = dense([() if isinstance(key, int) else key], self._model.dim)[0]
        record["point"] = self._loop.point(key)
        record["value"], record["trace"] = solution
        record["crc"] = zlib.crc32(record.tobytes()[:-4])
        self._write(data + record.tobytes())

    def _write(self, data: bytes) -> None:
        end = self._file.seek(0, os.SEEK_END)
        try:
            rest = memoryview(data)
            while rest:
                rest = rest[self._file.write(rest) :]
            if time.monotonic() - self._synced > 1:  # only a power cut needs this
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            self._file.truncate(end)
            raise OSError(
                error.errno,
                f"checkpoint {self._path} cannot be written ({error.strerror}); the solves in it "
                "are safe, so make room and repeat the call",
            ) from error

    def _check_shape(self, shape: tuple[int, ...]) -> None:
        assert self._type is not None
        if shape != self._type["value"].shape:
            raise self._foreign(f"output shape {self._type['value'].shape}, not {shape}")
        self._inherited = False

    def _foreign(self, what: str) -> ValueError:
        return ValueError(
            f"checkpoint {self._path} belongs to another problem: it has {what}; "
            "choose another path, or repeat the call that wrote it"
        )


def _lock(file: BinaryIO) -> None:
    """A lock that ends with this process; unlike flock, forked workers do not inherit it."""
    if sys.platform == "win32":
        import msvcrt

        file.seek(0)
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
