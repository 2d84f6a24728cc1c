"""A redline's pieces, in the documents' own characters."""

import re
from collections.abc import Iterator

from ..schema.comparison import Flag, Piece
from .flags import Swap
from .hunks import Hunk
from .wording import Wording


def in_line(old: Wording, new: Wording, hunks: list[Hunk], swaps: list[Swap]) -> list[Piece]:
    flags: dict[Hunk | None, Flag] = {swap.hunk: swap.mark.flag for swap in reversed(swaps)}
    pieces: list[Piece] = []
    i = j = 0
    for hunk in hunks:
        (i1, i2), (j1, j2) = old.place(*hunk.old), new.place(*hunk.new)
        pieces.append(Piece(kind="same", old=old.text[i:i1], new=new.text[j:j1]))
        pieces.append(Piece(kind=hunk.kind, old=old.text[i1:i2], new=new.text[j1:j2], flag=flags.get(hunk)))
        i, j = i2, j2
    pieces.append(Piece(kind="same", old=old.text[i:], new=new.text[j:]))
    return [piece for piece in pieces if piece.old or piece.new]


def side_by_side(old: Wording, new: Wording, swaps: list[Swap]) -> list[Piece]:
    """All the old text and then all the new, with only the differing values marked."""
    pieces: list[Piece] = []
    for wording, marks in ((old, [swap.old for swap in swaps]), (new, [swap.new for swap in swaps])):
        parts: list[tuple[str, Flag | None]] = []
        place = 0
        for mark in sorted(filter(None, marks), key=lambda mark: mark.start):
            start, end = wording.place(mark.start, mark.end)
            parts += [(wording.text[place:start], None), (wording.text[start:end], mark.flag)]
            place = end
        for text, flag in [*parts, (wording.text[place:], None)]:
            if text:
                before, after = (text, "") if wording is old else ("", text)
                pieces.append(Piece(kind="changed" if flag else "rewritten", old=before, new=after, flag=flag))
    return pieces


def parted_at_tabs(pieces: list[Piece]) -> Iterator[Piece]:
    for piece in pieces:
        olds, news = re.split("(\t)", piece.old), re.split("(\t)", piece.new)
        if len(olds) != len(news):  # a cell came or went
            olds, news = olds + [""] * len(news), [""] * len(olds) + news
        parts = zip(olds, news, strict=True)
        yield from (piece.model_copy(update={"old": old, "new": new}) for old, new in parts if old or new)
