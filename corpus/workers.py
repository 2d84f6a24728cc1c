"""Where extractions run: always in a process of their own, here or on a Dask cluster.

A pool from the standard library can neither end one hung task nor outlive a crashed one, and pypdfium2 is not
thread-safe. So each thread, a local one or a Dask worker's, hands its files to one child process and waits.
"""

import os
import pickle
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ..schema import TuoguanError
from .jobs import Job
from .records import Record

# -P keeps the current folder, which may be full of other people's files, off the import path.
_COMMAND = [sys.executable, "-P", "-c", "from tuoguan.corpus.jobs import serve; serve()"]
_CONNECT_SECONDS = 15
_this_thread = threading.local()


@dataclass(frozen=True, slots=True)
class Pool:
    submit: Callable[[Job], Future[Record | str]]
    size: Callable[[], int]
    """How many files it can work on at once."""


class Child:
    """A worker process, started when it is first needed and again after it has died."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None

    def run(self, job: Job) -> Record | str:
        if self.process is None or self.process.poll() is not None:
            self.close()
            self.process = subprocess.Popen(
                _COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
            )
        process, overdue = self.process, threading.Event()
        assert process.stdin and process.stdout
        timer = threading.Timer(job.timeout, lambda: (overdue.set(), process.kill()))
        timer.start()
        try:
            pickle.dump(job, process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            if overdue.is_set():
                return f"it was not read within {job.timeout:g} seconds; if it is a long scan, raise --timeout"
            return f"the worker crashed on it (status {process.returncode}); if it does so again, save the file anew"
        finally:
            timer.cancel()

    def kill(self) -> None:
        if self.process:
            self.process.kill()

    def close(self) -> None:
        if self.process:
            with suppress(OSError), self.process:  # leaving closes the pipes and waits
                self.process.kill()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_in_child(job: Job) -> Record | str:
    if not hasattr(_this_thread, "child"):
        _this_thread.child = Child()
    return _this_thread.child.run(job)


@contextmanager
def local_pool(size: int) -> Iterator[Pool]:
    children: list[Child] = []

    def adopt_child() -> None:
        _this_thread.child = Child()
        children.append(_this_thread.child)

    threads = ThreadPoolExecutor(size, initializer=adopt_child)
    try:
        yield Pool(lambda job: threads.submit(run_in_child, job), lambda: size)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for child in children:
            child.kill()
        threads.shutdown()
        for child in children:
            child.close()


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """Dask gives the files of a lost worker to the others."""
    try:
        from distributed import Client
    except ImportError:
        raise TuoguanError('--scheduler needs Dask; run pip install ".[cluster]" in the project\'s folder') from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise TuoguanError(f"{address}: no Dask scheduler answers; start one with `dask scheduler`") from error

    def submit(job: Job) -> Future[Record | str]:
        with warnings.catch_warnings(), _scheduler_errors(address):
            warnings.filterwarnings("ignore", "Sending large graph")  # the file is the task's argument on purpose
            return executor.submit(run_in_child, job)

    def size() -> int:
        with _scheduler_errors(address):
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS * 4)
            return sum(client.nthreads().values())  # pyright: ignore[reportAttributeAccessIssue]

    with client:
        executor = client.get_executor(pure=False)
        yield Pool(submit, size)


@contextmanager
def _scheduler_errors(address: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # Dask reports a lost scheduler by many types
        remedy = "start them with `dask scheduler` and `dask worker`, and ingest again to carry on"
        raise TuoguanError(f"{address}: the scheduler is gone or has no workers; {remedy}") from error
