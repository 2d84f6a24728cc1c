"""Which passages of two documents are the same provision.

The surest pairs are made first, and each round lends its pairs to the next as landmarks: so a weak likeness is enough
between two neighbours that are paired, and a strong one is needed to pair across chapters.
"""

import re
from collections.abc import Collection
from itertools import pairwise, product

import numpy as np

from .document import Document
from .joins import Joiner
from .links import Link, Links
from .scores import Scores
from .similarity import Matrix
from .unchanged import unchanged_runs

ROUNDS = (1.2, 0.95, 0.72, 0.6, 0.51)  # the score that a pair needs, round by round
LANDMARKS = 0.2  # added to the score of a pair that has links just before and just after it
REACH = 4  # how many passages away a link still counts as a landmark
LEAST_TEXT = 0.18  # standing in the same place does not pair texts that are less alike than this
IN_PLACE = 0.3  # the likeness that is enough for the one passage between two unchanged ones
SHORT_DUTY = 80  # characters
_PARTY = re.compile("管理人|托管人")
_EVERYWHERE = re.compile(r"本?基金|管理人|托管人|应当|可以|不得|及时|进行|按照|根据|[有相]关|[规约]定|[的\W]")


def align(old: Document, new: Document) -> list[Link]:
    """The links in the old document's order. A passage is in one link at most."""
    if not old.passages or not new.passages:
        return []
    scores, links = Scores(old, new), Links(len(old.passages), len(new.passages))
    for old_run, new_run in unchanged_runs(old, new):
        links.add(Link(list(old_run), list(new_run)))
    joiner = Joiner(scores, links)
    for least in ROUNDS:
        _pair(scores, links, least)
        joiner.rejoin()
        if least < ROUNDS[1]:  # the likely pairs are made first, so that no join takes their passages
            joiner.join()
    joiner.join()  # a passage may stand beside one that has only just joined
    _pair_in_place(scores, links)
    return links.in_order()


def align_among(old: Document, new: Document, old_free: Collection[int], new_free: Collection[int]) -> list[Link]:
    """One-to-one links among some of the passages only."""
    if not old_free or not new_free:
        return []
    scores, links = Scores(old, new), Links(len(old.passages), len(new.passages))
    links.old_free[:], links.new_free[:] = False, False
    links.old_free[list(old_free)], links.new_free[list(new_free)] = True, True
    for least in ROUNDS[:-1]:
        _pair(scores, links, least)
    return links.in_order()


def _pair(scores: Scores, links: Links, least: float) -> None:
    """Pair the free passages that score at least this much, best first."""
    open_to = (scores.total >= least - LANDMARKS) & links.old_free[:, None] & links.new_free
    rows, columns = np.nonzero(open_to & ((scores.text >= LEAST_TEXT) | scores.anchored))
    score = scores.total[rows, columns] + LANDMARKS * _near_links(links, rows, columns)
    order = np.argsort(-score, kind="stable")[: np.count_nonzero(score >= least)]
    for row, column in zip(rows[order].tolist(), columns[order].tolist(), strict=True):
        if row not in links.of_old and column not in links.of_new:
            links.add(Link([row], [column]))


def _near_links(links: Links, rows: np.ndarray, columns: np.ndarray) -> Matrix:
    """From 0 to 1: whether a link lies shortly before each pair, on both sides, and one shortly after it."""
    padded = np.pad(links.linked, REACH)
    near = np.zeros((2, len(rows)), np.float32)
    for side, direction in zip(near, (-1, 1), strict=True):
        for down, across in product(range(1, REACH + 1), repeat=2):
            there = padded[rows + (REACH + direction * down), columns + (REACH + direction * across)]
            np.maximum(side, there * np.float32(0.75 ** (down + across - 2)), out=side)
    return near.mean(0)


def _pair_in_place(scores: Scores, links: Links) -> None:
    """Pair a lone passage with the lone one that took its place, even if it now states another kind of limit."""
    for row in np.flatnonzero(links.old_free).tolist():
        before, after = links.of_old.get(row - 1), links.of_old.get(row + 1)
        if before and after and (column := before.new[-1] + 1) == after.new[0] - 1 and links.new_free[column]:
            close = min(scores.text[link.old[0], link.new[0]] for link in (before, after)) > 0.8
            if close and (scores.text[row, column] >= IN_PLACE or _one_duty_reworded(scores, row, column)):
                links.add(Link([row], [column]))


def _one_duty_reworded(scores: Scores, row: int, column: int) -> bool:
    """A short clause keeps little when it is reworded: a party on each side and one word of substance must do."""
    texts = scores.old.passages[row].wording.signs, scores.new.passages[column].wording.signs
    if not all(len(text) <= SHORT_DUTY and _PARTY.search(text) for text in texts):
        return False
    ours, theirs = ({pair for run in _EVERYWHERE.split(text) for pair in pairwise(run)} for text in texts)
    return not ours.isdisjoint(theirs)
