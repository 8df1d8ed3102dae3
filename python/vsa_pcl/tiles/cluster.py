# SPDX-License-Identifier: BSD-3-Clause
"""Runs tasks on Dask, and shows their progress."""
from __future__ import annotations

import logging
import os
import signal
import sys
import time
from contextlib import contextmanager
from typing import Any, Callable, Iterator, Mapping, Sequence

import dask
from distributed import Client, KilledWorker, LocalCluster, as_completed

from .. import _core
from .store import Arrays, Store

LOOPBACK = "127.0.0.1"


def start_cluster(workers: int, scratch: str, memory_limit: str | int = 0) -> Any:
    """Starts a cluster on this machine. Each of its processes also serves HTTP, by default to the
    whole network, so all are bound to loopback. Dask cannot spill a task's memory to disk, so
    `memory_limit` can only kill a worker."""
    return LocalCluster(
        n_workers=workers, threads_per_worker=1, host=LOOPBACK, dashboard_address=f"{LOOPBACK}:0",
        worker_dashboard_address=f"{LOOPBACK}:0", scheduler_kwargs={"dashboard": False},
        memory_limit=memory_limit, local_directory=scratch, silence_logs=logging.CRITICAL)


def _leave_interrupts_to_the_client() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def connect(workers: int | None, scheduler: str | None, scratch: str) -> Iterator[Any]:
    """Yields a client of `scheduler`, or else of a local cluster that ends with the context."""
    if scheduler is not None:
        with Client(scheduler, timeout=10) as client:
            if not client.nthreads():
                print(f"Waiting for a worker to join {scheduler}", file=sys.stderr, flush=True)
            yield client
        return
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with dask.config.set({"distributed.worker.profile.enabled": False}):
        with start_cluster(workers or cores or 1, scratch) as cluster, Client(cluster) as client:
            client.run(_leave_interrupts_to_the_client)
            yield client


def _perform(task: Callable[..., Arrays], store: Store, stage: str, number: int,
             arguments: _Sealed, version: str) -> None:
    if version != _core.version:
        raise RuntimeError(f"a worker has vsa_pcl {_core.version}, but this is {version}")
    if not store.folder.is_dir():
        raise RuntimeError(f"a worker can't see {store.folder}; all must share the file system")
    if not store.has(stage, number):
        store.save(stage, number, task(store, number, *arguments.values))


class _Sealed:
    """Keeps Dask from searching through a task's arguments for other tasks."""

    def __init__(self, values: Sequence[Any]) -> None:
        self.values = values


class Runner:
    def __init__(self, client: Any, store: Store) -> None:
        self.client = client
        self.store = store
        self.seconds: dict[str, float] = {}

    def run(self, stage: str, title: str, task: Callable[..., Arrays],
            jobs: Mapping[int, Sequence[Any]]) -> None:
        """Calls `task(store, number, *arguments)` for each job whose result is not stored yet."""
        start = shown = time.monotonic()
        (self.store.folder / stage).mkdir(exist_ok=True)
        futures = [self.client.submit(_perform, task, self.store, stage, number, _Sealed(arguments),
                                      _core.version, pure=False)
                   for number, arguments in jobs.items() if not self.store.has(stage, number)]
        earlier = len(jobs) - len(futures)
        on_terminal = sys.stderr.isatty()
        for done, future in enumerate(as_completed(futures), earlier + 1):
            try:
                future.result()
            except KilledWorker:
                raise RuntimeError(f"{title.lower()} killed several workers in turn; if they lack "
                                   "memory, lower -tile_points or -workers") from None
            if time.monotonic() - shown > (0.2 if on_terminal else 10):
                shown = time.monotonic()
                print(f"{title}: {done} of {len(jobs)}", end="\r" if on_terminal else "\n",
                      file=sys.stderr, flush=True)
        self.seconds[stage] = time.monotonic() - start
        if jobs:
            print(f"{title}: {len(jobs)} of {len(jobs)}, in {self.seconds[stage]:.1f} s"
                  + (f"; {earlier} had been done" if earlier else ""), file=sys.stderr, flush=True)
