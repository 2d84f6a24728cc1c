"""Pause Python's cycle collector during work that makes very many small objects and no cycles worth looking for."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """Each full collection walks through spaCy's and jieba's tables too, which makes large documents dearer."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
