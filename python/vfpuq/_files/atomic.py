"""Replaces a file whole or not at all, even across `kill -9` or a power cut."""

from __future__ import annotations

import os
import shutil
import sys
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from vfpuq._files.locking import lock


@contextmanager
def replacing(target: Path) -> Iterator[BinaryIO]:
    """A hidden file to write, which takes the place of `target` if the block ends well."""
    prefix = f".vfpuq-{zlib.crc32(os.fsencode(target.name)):08x}-"
    _remove_abandoned(target.parent, prefix)
    temporary = target.with_name(f"{prefix}{uuid.uuid4().hex}.tmp")
    try:
        with temporary.open("xb") as file:
            with suppress(OSError):  # a file system without locks
                lock(file, True)
            file.seek(0)
            yield file
            file.flush()
            os.fsync(file.fileno())
            with suppress(OSError):
                shutil.copymode(target, temporary)
            if sys.platform == "win32":  # which renames no open file
                file.close()
            os.replace(temporary, target)
        sync_folder(target.parent)
    finally:
        temporary.unlink(missing_ok=True)


def sync_folder(folder: Path) -> None:
    """Put a folder's new names on the disk, where the system allows it."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _remove_abandoned(folder: Path, prefix: str) -> None:
    """Delete what killed writers left. A live one holds its lock from before its first byte."""
    for path in folder.glob(f"{prefix}*.tmp"):
        with suppress(OSError):
            if path.stat().st_size:
                with path.open("r+b") as file:
                    lock(file, True)
                path.unlink()
