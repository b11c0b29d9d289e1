"""Versioned .npz files with no pickle: written atomically, and read without trusting them."""

from __future__ import annotations

import io
import json
import math
import os
import struct
import tokenize
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

import numpy as np
from numpy.typing import NDArray

from vfpuq._common.arguments import shown
from vfpuq._common.memory import fits_in_memory
from vfpuq._files.atomic import replacing

PathLike = str | os.PathLike[str]
_T = TypeVar("_T")

VERSION = 2
CHECKPOINT_MAGIC = b"vfpuq checkpoint\n"
# A member that would unpack to more than both of these is taken for damage.
_MOST_COMPRESSION = 100  # times the file's size
_HARMLESS_BYTES = 2**24  # a small member may be all zeros, and compress far more
_DEFLATE_LIMIT = 1032  # the bound for floats: nodes in many inputs are nearly all alike
_OPENERS = {
    "surrogate": "vfpuq.load(path)",
    "study": "vfpuq.Study.load(path)",
    "checkpoint": "vfpuq.fit(model, checkpoint=path)",
}
# Whatever zipfile, NumPy's header parser, json and the checks here raise on a damaged file.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, RuntimeError),
    *(SyntaxError, tokenize.TokenError, ValueError, TypeError, LookupError, ArithmeticError),
)


class _Refusal(ValueError):
    """A sound file that is not what was asked for."""


def as_path(name: str, path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"{name} must be a file name, got {shown(path)}; pass a str or a Path")
    return Path(path).expanduser()


def destination(name: str, path: object) -> Path:
    """The file that writing to `path` would create or replace."""
    target = as_path(name, path).resolve()
    if not target.parent.is_dir():
        raise FileNotFoundError(
            f"{name} {target} is in a folder that does not exist; create it first"
        )
    if target.exists() and not target.is_file():
        raise ValueError(f"{name} {target} is a folder or a device; name a file")
    return target


def expect(holds: object, problem: str) -> None:
    if not holds:
        raise ValueError(problem)


def require_version(path: Path, version: int) -> None:
    if version > VERSION:
        raise _Refusal(
            f"{path} has format version {version}, which is newer than this vfpuq reads "
            f"({VERSION}); upgrade vfpuq"
        )
    expect(version >= 1, f"its format version is {version}")


def write(path: PathLike, kind: str, meta: dict[str, Any], **arrays: Any) -> None:
    target, found = destination("path", path), None
    with suppress(OSError, ValueError):
        found = kind_of(target)
    if found in ("checkpoint", "study") and found != kind:
        raise ValueError(
            f"path {path} holds a {found}, whose solves a {kind} would replace; choose another "
            "path, or delete the file first"
        )
    text = json.dumps(meta, allow_nan=False).encode()
    arrays |= {"kind": kind, "format_version": VERSION, "meta": np.frombuffer(text, np.uint8)}
    try:
        with replacing(target) as file:
            np.savez(file, **arrays)
    except OSError as error:
        raise OSError(
            error.errno,
            f"path {path} cannot be written ({error.strerror}) and is as it was; make room, or "
            "choose another path",
        ) from error


class Reader:
    def __init__(self, file: BinaryIO) -> None:
        self._size = os.fstat(file.fileno()).st_size
        self._archive = zipfile.ZipFile(file)
        self.version = int(self.array("format_version", "i", ()))
        self.meta: dict[str, Any] = {}

    def array(self, name: str, kind: str, shape: tuple[int, ...] | None = None) -> NDArray[Any]:
        """A member of the given dtype kind. Its size is checked before anything is allocated."""
        expect(f"{name}.npy" in self._archive.namelist(), f"it has no array {name!r}")
        info = self._archive.getinfo(f"{name}.npy")
        compression = _DEFLATE_LIMIT if kind == "f" else _MOST_COMPRESSION
        expect(
            info.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
            and info.file_size <= max(compression * self._size, _HARMLESS_BYTES),
            f"{name} claims {info.file_size} bytes",
        )
        fits_in_memory(name, info.file_size / 8, "open it on a larger machine")
        with self._archive.open(info) as member:
            raw = member.read(info.file_size)  # whole, so that its checksum is tested first
        stream = io.BytesIO(raw)
        expect(np.lib.format.read_magic(stream) == (1, 0), f"{name} is not a plain array")
        found, fortran, dtype = np.lib.format.read_array_header_1_0(stream)
        expect(dtype.kind == kind, f"{name} has type {dtype}")
        expect(shape in (None, found), f"{name} has shape {found}, not {shape}")
        exact = math.prod(found) * dtype.itemsize == len(raw) - stream.tell()
        expect(exact and max(found[:1], default=0) <= len(raw), f"{name} claims the shape {found}")
        data = np.frombuffer(raw, dtype, offset=stream.tell())
        wanted = {"f": np.float64, "i": np.int64}.get(kind, dtype)
        return data.reshape(found, order="F" if fortran else "C").astype(wanted, order="C")

    def field(self, name: str, kind: type[_T]) -> _T:
        value = self.meta[name]
        expect(isinstance(value, kind), f"{name} is {shown(value)}")
        return value


@contextmanager
def _opened(path: Path) -> Iterator[tuple[str, Reader | None]]:
    with path.open("rb") as file:
        try:
            if file.read(len(CHECKPOINT_MAGIC)) == CHECKPOINT_MAGIC:
                yield "checkpoint", None
                return
            reader = Reader(file)
            require_version(path, reader.version)
            kind = str(reader.array("kind", "U", ()))
            expect(kind in ("surrogate", "study"), f"its kind is {shown(kind)}")
            reader.meta = json.loads(reader.array("meta", "u").tobytes())
            yield kind, reader
        except _Refusal:
            raise
        except _DAMAGE as error:
            problem = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise ValueError(
                f"{path} is damaged or is not a vfpuq file: {problem}; check the path, or copy or "
                "save it again"
            ) from error


def kind_of(path: PathLike) -> str:
    """One of "surrogate", "study" and "checkpoint"."""
    with _opened(as_path("path", path)) as (kind, _):
        return kind


@contextmanager
def reading(path: PathLike, kind: str) -> Iterator[Reader]:
    """Open a file; any inconsistency found inside the block becomes one clear ValueError."""
    with _opened(as_path("path", path)) as (found, reader):
        if found != kind or reader is None:
            raise _Refusal(f"{path} holds a {found}, not a {kind}; open it with {_OPENERS[found]}")
        yield reader
