# SPDX-License-Identifier: BSD-3-Clause
"""The job's folder of finished steps, which all workers share."""
from __future__ import annotations

from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator

import locket
import numpy as np
from numpy.typing import NDArray

from .._files import whole_file

Arrays = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class Store:
    """Each task saves its arrays when it is done, so one that has them need not run again."""

    folder: Path

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Makes the folder, and keeps other processes from running the same job in it."""
        self.folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            try:
                stack.enter_context(locket.lock_file(self.folder / "lock", timeout=0))
            except locket.LockError:
                raise RuntimeError(f"the same job is running in {self.folder.parent}") from None
            except OSError:  # Some clusters' file systems have no locks
                pass
            yield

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
        """Those that are named, or all."""
        with np.load(self.path(stage, number)) as arrays:
            return {name: arrays[name] for name in names or arrays.files}
