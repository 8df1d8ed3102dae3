# SPDX-License-Identifier: BSD-3-Clause
"""Runs tasks on Dask, and shows their progress."""
from __future__ import annotations

import errno
import logging
import os
import pickle
import signal
import sys
import time
from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Callable, Iterator, Mapping, Sequence
from urllib.parse import urlsplit

import dask
from distributed import Client, KilledWorker, LocalCluster, as_completed

from .. import _core
from .store import Arrays, Store
from .survey import Options

LOOPBACK = "127.0.0.1"
# What a network file system reports while it recovers, and the seconds before each further try.
_PASSING_FAULTS = errno.EIO, errno.ESTALE, errno.EAGAIN, errno.EINTR, errno.EBUSY, errno.ETIMEDOUT
_PAUSES = 0.2, 1, 5


def start_cluster(workers: int, scratch: str, memory_limit: str | int = 0) -> Any:
    """Starts a cluster on this machine. Each of its processes also serves HTTP, by default to the
    whole network, so all are bound to loopback. Dask cannot spill a task's memory to disk, so
    `memory_limit` can only kill a worker."""
    return LocalCluster(
        n_workers=workers, threads_per_worker=1, host=LOOPBACK, dashboard_address=f"{LOOPBACK}:0",
        worker_dashboard_address=f"{LOOPBACK}:0", scheduler_kwargs={"dashboard": False},
        memory_limit=memory_limit, local_directory=scratch, silence_logs=logging.CRITICAL)


def _count_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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
    with dask.config.set({"distributed.worker.profile.enabled": False}):
        count = workers or _count_cores()
        with start_cluster(count, scratch) as cluster, Client(cluster) as client:
            client.run(_leave_interrupts_to_the_client)
            yield client


def _is_passing(error: OSError) -> bool:
    """The engine's errors have only the text of their cause."""
    return any(error.errno == code or os.strerror(code) in str(error) for code in _PASSING_FAULTS)


def _attempt(task: Callable[..., Arrays], store: Store, stage: str, number: int,
             arguments: Sequence[Any]) -> None:
    for pause in (*_PAUSES, None):
        try:
            if not store.folder.is_dir():
                raise RuntimeError(f"a worker can't see {store.folder}; all must share the file "
                                   "system")
            if not store.has(stage, number):
                store.save(stage, number, task(store, number, *arguments))
            return
        except OSError as error:
            if pause is None or not _is_passing(error):
                raise
            time.sleep(pause)


def _perform(version: str, call: bytes) -> str:
    """Returns why the task failed, or nothing."""
    if version != _core.version:
        return f"a worker has vsa_pcl {_core.version}, but this is {version}"
    try:
        _attempt(*pickle.loads(call))
    except (OSError, ValueError, RuntimeError) as error:
        return str(error)
    except Exception as error:
        return repr(error)
    return ""


class _Call:
    """Unpickling it performs a task. So the scheduler sees only bytes and `pickle.loads`, and does
    not need this package."""

    def __init__(self, *call: Any) -> None:
        self.call = pickle.dumps(call)

    def __reduce__(self) -> tuple[Any, ...]:
        return _perform, (_core.version, self.call)


class Runner:
    def __init__(self, client: Any, store: Store) -> None:
        self.client = client
        self.store = store
        self.seconds: dict[str, float] = {}

    def share_cores(self, options: Options) -> Options:
        """Resolves 0 threads: the tasks that run on a machine at once share its cores."""
        if options.threads > 0:
            return options
        self.client.wait_for_workers(1)
        cores = self.client.run(_count_cores)
        slots: Counter[str] = Counter()
        for address, count in self.client.nthreads().items():
            slots[urlsplit(address).hostname or ""] += count
        share = min((own // slots[urlsplit(address).hostname or ""]
                     for address, own in cores.items()), default=1)
        return replace(options, threads=max(share, 1))

    def run(self, stage: str, title: str, task: Callable[..., Arrays],
            jobs: Mapping[int, Sequence[Any]], name: Callable[[int], str]) -> None:
        """Calls `task(store, number, *arguments)` for each job whose result is not stored yet. The
        first failure cancels the rest, and its message has the `name` of its number."""
        start = shown = time.monotonic()
        (self.store.folder / stage).mkdir(exist_ok=True)
        futures = {self.client.submit(
            pickle.loads, pickle.dumps(_Call(task, self.store, stage, number, arguments)),
            pure=False): number
            for number, arguments in jobs.items() if not self.store.has(stage, number)}
        earlier = len(jobs) - len(futures)
        on_terminal = sys.stderr.isatty()
        for done, future in enumerate(as_completed(list(futures)), earlier + 1):
            try:
                fault = future.result()
            except KilledWorker:
                fault = ("it killed several workers in turn; if they lack memory, lower "
                         "-tile_points or -workers")
            except ImportError as error:
                fault = f"a worker lacks this package or its extra [tiles]: {error}"
            if fault:
                self.client.cancel(list(futures))
                raise RuntimeError(f"{title.lower()} failed for {name(futures[future])}: {fault}")
            if time.monotonic() - shown > (0.2 if on_terminal else 10):
                shown = time.monotonic()
                print(f"{title}: {done} of {len(jobs)}", end="\r" if on_terminal else "\n",
                      file=sys.stderr, flush=True)
        self.seconds[stage] = time.monotonic() - start
        if jobs:
            print(f"{title}: {len(jobs)} of {len(jobs)}, in {self.seconds[stage]:.1f} s"
                  + (f"; {earlier} had been done" if earlier else ""), file=sys.stderr, flush=True)
