"""Real faults: workers and ingests are killed and stopped, and files cannot grow."""

import json
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing, contextmanager

import psutil
import pytest

from tests.corpus.conftest import fund, statuses
from tests.support import COMMAND, run
from tuoguan.corpus import ingest, workers
from tuoguan.schema import TuoguanError

WORDS = [first + second for first in "红蓝青白" for second in "山水云石松竹"]


@pytest.fixture
def filings(tmp_path):
    folder = tmp_path / "filings"
    folder.mkdir()
    for name, data in map(fund, WORDS):
        (folder / name).write_bytes(data)
    return folder


def until(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return result


def workers_of(process):
    def is_worker(child):
        try:
            return "tuoguan.corpus.jobs" in " ".join(child.cmdline())
        except psutil.Error:
            return False

    return list(filter(is_worker, process.children(recursive=True)))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def assert_whole(library):
    with closing(sqlite3.connect(library.folder / "library.sqlite")) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    documents = library.documents()
    for document in documents:
        assert document.fund in library.agreement(document.id).text
        assert document.fund in library.original(document.id).read_text(encoding="utf-8")
    assert sorted(hit.document for hit in library.search("划清双方").hits) == sorted(d.id for d in documents)
    return len(documents)


def assert_carries_on(library, filings):
    stored = assert_whole(library)
    assert 0 < stored < len(WORDS)
    outcomes = statuses(ingest(library, [filings], jobs=1))
    assert (outcomes.count("unchanged"), outcomes.count("new")) == (stored, len(WORDS) - stored)
    assert assert_whole(library) == len(WORDS)


@pytest.mark.parametrize(("fault", "cause"), [("kill", "the worker crashed"), ("suspend", "not read within 8 seconds")])
def test_a_crashed_or_hung_worker_costs_one_file(empty, fault, cause):
    strike = threading.Thread(target=lambda: getattr(until(lambda: workers_of(psutil.Process()))[0], fault)())
    strike.start()
    outcomes = ingest(empty, map(fund, WORDS[:3]), jobs=1, timeout=8)
    strike.join()
    assert statuses(outcomes) == ["failed", "new", "new"]
    assert cause in outcomes[0].cause
    assert not workers_of(psutil.Process())


def test_after_kill_9_the_library_is_whole_and_no_worker_stays(empty, filings):
    with subprocess.Popen([COMMAND, "ingest", filings, "--jobs", "1"], stderr=subprocess.DEVNULL) as process:
        until(empty.count)
        orphans = workers_of(psutil.Process(process.pid))
        process.kill()
    assert orphans
    until(lambda: all(map(has_ended, orphans)))
    assert_carries_on(empty, filings)


def test_after_a_full_disk_the_library_is_whole(empty, filings):
    resource = pytest.importorskip("resource")
    most = 700_000  # bytes in a file: the system then refuses each write, as it does on a full disk
    result = run("ingest", filings, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most, most)))
    assert result.returncode == 2
    assert "check that the disk has room" in result.stderr.splitlines()[-1] and "Traceback" not in result.stderr
    assert_carries_on(empty, filings)


def test_two_ingests_and_a_reader_at_once(empty, filings):
    command = [COMMAND, "ingest", filings, "--jobs", "1"]
    both = [subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") for _ in range(2)]
    counts = set()
    while any(process.poll() is None for process in both):
        hits = empty.search("划清双方").hits
        counts.add(len(hits))
        assert {hit.document for hit in hits} <= {document.id for document in empty.documents()}
        time.sleep(0.05)
    summaries = [process.communicate()[0].splitlines()[-1] for process in both]
    assert [process.returncode for process in both] == [0, 0]
    assert sum(int(summary.split()[0]) for summary in summaries) == len(WORDS) == assert_whole(empty)
    assert len(counts) > 2, "the reader saw the library grow"


@contextmanager
def dask(*arguments, folder):
    """In a folder of its own, and on the loopback address alone."""
    folder.mkdir()
    private = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    process = psutil.Popen([sys.executable, "-m", "dask", *arguments, *private], cwd=folder, stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        end(process)


def end(process):
    if process.poll() is None:
        for each in [process, *process.children(recursive=True)]:
            each.kill()
        process.wait()


def test_a_cluster_that_loses_a_worker_and_then_its_scheduler(empty, filings, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    card = tmp_path / "scheduler.json"
    with dask("scheduler", "--port", "0", "--scheduler-file", card, folder=tmp_path / "s") as scheduler:
        until(lambda: card.exists() and card.read_text(encoding="utf-8").endswith("}"))
        address = json.loads(card.read_text(encoding="utf-8"))["address"]
        with (
            dask("worker", address, "--nthreads", "1", "--no-nanny", folder=tmp_path / "w1") as doomed,
            dask("worker", address, "--nthreads", "2", folder=tmp_path / "w2") as survivor,
        ):
            with distributed.Client(address) as client:
                client.wait_for_workers(2, timeout=120)

            def lose_a_worker():
                until(lambda: workers_of(doomed))  # it holds a file now
                doomed.kill()

            strike = threading.Thread(target=lose_a_worker)
            strike.start()
            outcomes = ingest(empty, [filings, ("empty.txt", b"")], scheduler=address)
            strike.join()
            assert statuses(outcomes) == ["new"] * len(WORDS) + ["failed"]
            assert assert_whole(empty) == len(WORDS)
            assert len(workers_of(survivor)) == 2, "each thread has a process of its own"

            monkeypatch.setattr(workers, "_CONNECT_SECONDS", 1)
            more = [fund(word + "二号") for word in WORDS]
            with pytest.raises(TuoguanError, match="scheduler is gone"):
                ingest(empty, more, scheduler=address, progress=lambda *_: end(scheduler))
            assert len(WORDS) < assert_whole(empty) < 2 * len(WORDS)
