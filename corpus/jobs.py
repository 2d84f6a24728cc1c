"""One extraction as it is sent to a worker process, and what that process does with it."""

import faulthandler
import gc
import hashlib
import os
import pickle
import signal
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from ..extract import extract_bytes
from ..extract.pipeline import rules_fingerprint
from ..schema import Agreement, TuoguanError
from .records import Record, prepare

RuleFiles = tuple[tuple[str, bytes], ...]
"""The names and contents of the user's rule files. Workers share no disk with the library."""

_ORPHAN_GRACE_SECONDS = 10


@dataclass(frozen=True, slots=True)
class Job:
    name: str
    data: bytes
    rules: RuleFiles
    fingerprint: str
    timeout: float


def fingerprint(rules: RuleFiles) -> str:
    return hashlib.sha256(b"\0".join([rules_fingerprint().encode(), *(text for _, text in rules)])).hexdigest()[:16]


_own_fingerprint = cache(fingerprint)


def _extract(data: bytes, name: str, rules: RuleFiles) -> Agreement:
    if not rules:
        return extract_bytes(data, name)
    with TemporaryDirectory() as folder:
        paths = [Path(folder, str(number), file_name) for number, (file_name, _) in enumerate(rules)]
        for path, (_, content) in zip(paths, rules, strict=True):
            path.parent.mkdir()
            path.write_bytes(content)
        return extract_bytes(data, name, rules=paths)


def run(job: Job) -> Record | str:
    """The record, or the cause of the failure."""
    if _own_fingerprint(job.rules) != job.fingerprint:
        return "the worker has another version of tuoguan; install the same one everywhere, and restart the workers"
    try:
        return prepare(_extract(job.data, job.name, job.rules))
    except TuoguanError as error:
        return str(error)
    except Exception as error:
        return f"tuoguan failed on this file ({type(error).__name__}: {error}); please report it"


def serve() -> None:
    """Answer pickled jobs from standard input until it is closed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches us too, and it is for the parent to end us
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not land among the answers
    jobs = os.fdopen(os.dup(0), "rb")
    warm = False
    while jobs.peek(1):
        job: Job = pickle.load(jobs)
        # The parent ends a hung worker. This ends one whose parent was killed, even inside C code.
        faulthandler.dump_traceback_later(job.timeout + _ORPHAN_GRACE_SECONDS, exit=True)
        pickle.dump(run(job), answers)
        answers.flush()
        faulthandler.cancel_dump_traceback_later()
        if not warm:  # else the collector walks through spaCy's and jieba's tables again and again
            gc.collect()
            gc.freeze()
            warm = True
