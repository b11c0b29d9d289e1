"""Keeps a file to one writer, with a lock that ends when its process does."""

from __future__ import annotations

import os
import struct
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from io import FileIO
from pathlib import Path
from typing import BinaryIO

from vfpuq._common.errors import warn

_OPEN_OR_CREATE = os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0)
_locked: set[FileIO] = set()


@contextmanager
def open_locked(path: Path) -> Iterator[FileIO]:
    """Open or create `path` for reading and writing, unless another fit holds it."""
    with ExitStack() as stack:
        file = stack.enter_context(FileIO(os.open(path, _OPEN_OR_CREATE, 0o666), "r+"))
        _locked.add(file)
        stack.callback(_locked.discard, file)
        try:
            lock(file, True)
        except (BlockingIOError, PermissionError):
            raise ValueError(
                f"checkpoint {path} is in use by another running fit; wait for it to end, or "
                "choose another path"
            ) from None
        except OSError as error:
            warn(
                f"checkpoint {path} cannot be locked ({error.strerror}); see that only one fit "
                "writes to it at a time",
                RuntimeWarning,
            )
        else:
            stack.callback(lock, file, False)
        yield file


def lock(file: BinaryIO, hold: bool) -> None:
    """Take or release the lock. lockf would lose it when this process reads the path again."""
    if sys.platform == "win32":
        import msvcrt

        file.seek(2**40)  # a locked byte cannot be read, so it lies past the end
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK if hold else msvcrt.LK_UNLCK, 1)
    else:
        import fcntl

        # Some cluster file systems keep flock to one node.
        if sys.platform == "linux" and hasattr(fcntl, "F_OFD_SETLK"):
            # Linux's struct flock: the type, then zeros, which stand for the whole file.
            whole_file = struct.pack("h62x", fcntl.F_WRLCK if hold else fcntl.F_UNLCK)
            fcntl.fcntl(file, fcntl.F_OFD_SETLK, whole_file)
        else:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB if hold else fcntl.LOCK_UN)


def _close_in_child() -> None:
    """A forked worker would otherwise hold the lock after its parent is killed."""
    while _locked:
        _locked.pop().close()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_close_in_child)
