"""Ids for rows, on which notes and links can be kept."""

from collections import Counter
from hashlib import sha256


class Identifiers:
    """An id comes from the row's words, so that it outlasts edits elsewhere. Repeats of the words are counted."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self._seen: Counter[str] = Counter()

    def of(self, words: str) -> str:
        digest = sha256(words.encode("utf-8", "surrogatepass")).hexdigest()[:8]
        self._seen[digest] += 1
        return f"{self._prefix}-{digest}" + (f"-{self._seen[digest]}" if self._seen[digest] > 1 else "")
