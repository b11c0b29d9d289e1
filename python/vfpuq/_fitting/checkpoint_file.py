"""The layout of a checkpoint, as in docs/formats.md: a header, then one record for each solve.

The header and each record carry a checksum.
"""

from __future__ import annotations

import json
import math
import os
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from vfpuq._common.arguments import Array, integer
from vfpuq._files.npz import CHECKPOINT_MAGIC, VERSION, expect, require_version
from vfpuq._fitting.greedy import Key
from vfpuq._models.layout import Layout, read_layout
from vfpuq._models.protocol import Solution
from vfpuq._polynomials.indices import dense, sparse

_LONGEST_HEADER = 2**26  # bytes; a longer line is not read into memory
# The start of a header line, without its newline: the writer was stopped there.
_TORN_HEADER = re.compile(rb"[0-9a-f]{0,8}|[0-9a-f]{8} [ -~]*")


class Record(NamedTuple):
    key: Key
    point: Array
    failed: bool


def signed(text: bytes) -> bytes:
    """A header line: the checksum of the text, and the text."""
    return b"%08x %s\n" % (zlib.crc32(text), text)


def record_type(header: dict[str, Any]) -> np.dtype[np.void]:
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


def outputs(header: dict[str, Any]) -> Layout:
    return read_layout(header.get("outputs"), tuple(header["shape"]))


def read_header(path: Path, file: BinaryIO) -> dict[str, Any] | None:
    """The header, or None if the file ends before it does."""
    if not CHECKPOINT_MAGIC.startswith(file.read(len(CHECKPOINT_MAGIC))):
        raise ValueError(f"checkpoint {path} is some other kind of file; choose another path")
    line = file.readline(_LONGEST_HEADER)
    if len(line) < _LONGEST_HEADER and _TORN_HEADER.fullmatch(line):
        return None
    try:
        expect(line == signed(line[9:-1]), "its checksum fails")
        header = json.loads(line[9:])
        version = integer("format_version", header["format_version"])
        if version <= VERSION:
            record_type(header)
            outputs(header)
    except (ValueError, TypeError, LookupError, RecursionError) as error:
        raise ValueError(
            f"checkpoint {path} has a damaged header ({error}); restore it, or choose another path"
        ) from error
    require_version(path, version)
    return header


def records(file: BinaryIO, header: dict[str, Any]) -> Iterator[Record | None]:
    """Each whole record, or None for a damaged one."""
    kind = record_type(header)
    for _ in range((os.fstat(file.fileno()).st_size - file.tell()) // kind.itemsize):
        data = file.read(kind.itemsize)
        record = np.frombuffer(data, kind)[0]
        failed = bool(np.isnan(record["value"]).all())
        sound = zlib.crc32(data[:-4]) == record["crc"] and (
            failed or np.isfinite(record["value"]).all()
        )
        key = sparse(record["degrees"]) if record["check"] == -1 else int(record["check"])
        yield Record(key, record["point"].copy(), failed) if sound else None


def encode(kind: np.dtype[np.void], key: Key, point: Array, solution: Solution) -> bytes:
    """The record of one solve."""
    record = np.zeros((), kind)
    record["check"] = key if isinstance(key, int) else -1
    record["degrees"] = dense([() if isinstance(key, int) else key], len(point))[0]
    record["point"], record["value"], record["trace"] = point, *solution
    record["crc"] = zlib.crc32(record.tobytes()[:-4])
    return record.tobytes()


def decode(kind: np.dtype[np.void], data: bytes) -> Solution | None:
    record = np.frombuffer(data, kind)[0]
    failed = np.isnan(record["value"]).all()
    return None if failed else Solution(np.array(record["value"]), np.array(record["trace"]))


def failure(kind: Any) -> Solution:
    """What a record holds for a solve that failed."""
    return Solution(np.full(kind["value"].shape, np.nan), np.zeros(kind["trace"].shape))


def describe(path: Path) -> str:
    """What a checkpoint holds, in one line. It may be in use."""
    with path.open("rb") as file:
        header = read_header(path, file)
        if header is None:
            return "a checkpoint of 0 solves"
        sound = [record is not None for record in records(file, header)]
    problem = header["problem"]
    return (
        f"a checkpoint of {sum(sound)} solves ({problem.get('method')}), "
        f"dim={problem['inputs']['dim']}, shape={outputs(header).shapes}"
        f"{'' if all(sound) else f', and {sound.count(False)} damaged'}"
    )
