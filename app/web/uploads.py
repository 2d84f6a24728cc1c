"""Files on their way into the library. They are read in the background, so the page that sent them may be left."""

import logging
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...corpus import Library, ingest
from ...schema import TuoguanError
from ...schema.library import Outcome

MOST_AT_ONCE = 4  # each batch holds its files in memory, and has worker processes of its own


@dataclass
class Batch:
    """The files of one drop."""

    names: list[str]
    total: int
    outcomes: list[Outcome] = field(default_factory=list)
    fault: str = ""
    """What stopped the whole batch, such as a full disk."""
    running: bool = True

    @property
    def waiting(self) -> list[str]:
        done = {outcome.file for outcome in self.outcomes}
        return [name for name in self.names if name not in done] if self.running else []

    def record(self, outcome: Outcome, _done: int, total: int) -> None:
        self.outcomes = [*self.outcomes, outcome]
        self.total = total


class Uploads:
    def __init__(self, library: Library) -> None:
        self.library = library
        self.batches: list[Batch] = []
        self._lock = threading.Lock()

    def start(self, files: Sequence[tuple[str, bytes]], *, refresh: bool = False) -> None:
        """Each batch has its own thread, so that a slow scan holds up no later drop. A name is only ever a label."""
        batch = Batch([name for name, _ in files], len(files))
        with self._lock:
            if sum(other.running for other in self.batches) >= MOST_AT_ONCE:
                raise TuoguanError("earlier uploads are still being read; wait for one of them to finish")
            self.batches = [batch, *self.batches]
        threading.Thread(target=self._read, args=(batch, files, refresh), daemon=True).start()

    def forget_finished(self) -> None:
        with self._lock:
            self.batches = [batch for batch in self.batches if batch.running]

    def _read(self, batch: Batch, files: Sequence[tuple[str, bytes]], refresh: bool) -> None:
        try:
            ingest(self.library, files, refresh=refresh, progress=batch.record)
        except Exception as error:  # no caller is left to hear of it but the page
            batch.fault = str(error) or type(error).__name__
            if not isinstance(error, TuoguanError):
                logging.getLogger(__name__).exception("the upload failed")
        finally:
            batch.running = False
