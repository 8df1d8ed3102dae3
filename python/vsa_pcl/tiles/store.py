# SPDX-License-Identifier: BSD-3-Clause
"""The job's folder of checkpoints, which all workers share."""
from __future__ import annotations

import os
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from .._files import whole_file

Arrays = dict[str, NDArray[Any]]


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Locks the output folder against other jobs, if its file system supports locks."""
    folder.mkdir(parents=True, exist_ok=True)
    if sys.platform == "win32":
        yield
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise RuntimeError(f"another job is writing to {folder}") from None
        except OSError:
            pass
        yield
    finally:
        os.close(handle)


@dataclass(frozen=True)
class Store:
    """Each task saves its arrays when it finishes, so a resumed job need not run it again."""

    folder: Path

    def path(self, stage: str, number: int, suffix: str = ".npz") -> Path:
        return self.folder / stage / f"{number}{suffix}"

    def has(self, stage: str, number: int) -> bool:
        return self.path(stage, number).exists()

    def save(self, stage: str, number: int, arrays: dict[str, Any]) -> None:
        path = self.path(stage, number)
        path.parent.mkdir(exist_ok=True)
        with whole_file(path) as temporary, open(temporary, "wb") as file:
            np.savez(file, **arrays)

    def load(self, stage: str, number: int, *names: str) -> Arrays:
        """Returns the named arrays, or all of them if none is named."""
        with np.load(self.path(stage, number)) as arrays:
            return {name: arrays[name] for name in names or arrays.files}

    def join(self, stage: str, numbers: Iterable[int], name: str) -> NDArray[Any]:
        """Concatenates one array of several tasks."""
        return np.concatenate([self.load(stage, number, name)[name] for number in numbers])
