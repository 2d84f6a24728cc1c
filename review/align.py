"""Which passages of two documents are the same provision.

The surest pairs are made first, and each round lends its pairs to the next as landmarks: so a weak likeness is enough
between two neighbours that are paired, and a strong one is needed to pair across chapters.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from rapidfuzz.distance import Indel

from .document import Document
from .similarity import (
    Matrix,
    Similarity,
    between_like_neighbours,
    gists,
    mirrored,
    overlap,
    same_topic,
    under_like_headings,
)
from .unchanged import unchanged_runs

MOST_PARAGRAPHS = 3  # on one side of a pair
LONGEST_JOIN = 1500  # characters on one side of a pair

# What is added to the likeness of two texts, which runs from 0 to 1.
SAME_TOPIC, OTHER_TOPIC = 0.08, -0.2
SAME_LIMIT, OTHER_LIMIT = 0.3, -0.8
SAME_TERM = 0.2
HEADINGS, NEIGHBOURS, LANDMARKS = 0.15, 0.15, 0.12
MIRRORED = -0.25
HEADING_WITH_TEXT = -0.15

ROUNDS = (0.9, 0.65, 0.5, 0.4)  # the score that a pair needs, round by round
LEAST_TEXT = 0.14  # no setting makes a pair of texts that are less alike than this
IN_PLACE = 0.3  # the likeness that is enough, whatever speaks against it, for the one passage between two pairs

# The share of a passage that must be found, and not yet accounted for, on the other side of a pair for it to join.
JOIN_NEXT, JOIN_APART = 0.3, 0.55
LEAST_GAIN = 25  # in weight: about four rare characters


@dataclass(eq=False, slots=True)
class Link:
    """Passages of the old document and their counterparts in the new."""

    old: list[int]
    new: list[int]


def align(old: Document, new: Document) -> list[Link]:
    """The links in the old document's order. A passage is in one link at most."""
    if not old.passages or not new.passages:
        return []
    aligner = _Aligner(old, new)
    for old_run, new_run in unchanged_runs(old, new):
        aligner.link(list(old_run), list(new_run))
    for least in ROUNDS:
        aligner.pair(least)
        aligner.join()
    aligner.pair_in_place()
    return aligner.links()


def align_among(old: Document, new: Document, old_free: Collection[int], new_free: Collection[int]) -> list[Link]:
    """One-to-one links among some of the passages only."""
    if not old_free or not new_free:
        return []
    aligner = _Aligner(old, new)
    aligner.old_free[:], aligner.new_free[:] = False, False
    aligner.old_free[list(old_free)], aligner.new_free[list(new_free)] = True, True
    for least in ROUNDS[:-1]:
        aligner.pair(least)
    return aligner.links()


class _Aligner:
    def __init__(self, old: Document, new: Document) -> None:
        self.old, self.new = old, new
        self.similarity = Similarity(gists(old), gists(new))
        self.score = _scores(old, new, self.similarity.text)
        self.of_old: dict[int, Link] = {}
        self.of_new: dict[int, Link] = {}
        self.old_free, self.new_free = np.ones(len(old.passages), bool), np.ones(len(new.passages), bool)
        self.linked = np.zeros_like(self.score)
        self._tried: set[tuple[int, ...]] = set()

    def links(self) -> list[Link]:
        return sorted(set(self.of_old.values()), key=lambda link: link.old)

    def link(self, old: list[int], new: list[int]) -> None:
        link = Link(sorted(old), sorted(new))
        self.of_old |= dict.fromkeys(old, link)
        self.of_new |= dict.fromkeys(new, link)
        for row in old:
            self.old_free[row] = False
            for column in new:
                self.new_free[column] = False
                self.linked[row, column] = 1

    def pair(self, least: float) -> None:
        """Pair the free passages that score at least this much, best first."""
        rows, columns = np.flatnonzero(self.old_free), np.flatnonzero(self.new_free)
        free = np.ix_(rows, columns)
        score = self.score[free] + LANDMARKS * self._near_links(rows, columns)
        found = np.nonzero((score >= least) & (self.similarity.text[free] >= LEAST_TEXT))
        order = np.argsort(-score[found], kind="stable")
        for row, column in zip(rows[found[0][order]].tolist(), columns[found[1][order]].tolist(), strict=True):
            if row not in self.of_old and column not in self.of_new:
                self.link([row], [column])

    def _near_links(self, rows: np.ndarray, columns: np.ndarray) -> Matrix:
        """From 0 to 1: whether a link lies shortly before each pair, on both sides, and one shortly after it."""
        reach = 4
        padded = np.pad(self.linked, reach)
        near = np.zeros((len(rows), len(columns)), np.float32)
        for direction in (-1, 1):
            by_row = np.maximum.reduce(
                [0.75**step * padded[rows + reach + direction * (step + 1)] for step in range(reach)]
            )
            near += np.maximum.reduce(
                [0.75**step * by_row[:, columns + reach + direction * (step + 1)] for step in range(reach)]
            )
        return near / 2

    def pair_in_place(self) -> None:
        """Pair a lone passage with the lone one that took its place, even if it now states another kind of limit."""
        for row in np.flatnonzero(self.old_free).tolist():
            before, after = self.of_old.get(row - 1), self.of_old.get(row + 1)
            if before and after and (column := before.new[-1] + 1) == after.new[0] - 1 and self.new_free[column]:
                unchanged = min(self.similarity.text[link.old[0], link.new[0]] for link in (before, after)) > 0.95
                if unchanged and self.similarity.text[row, column] >= IN_PLACE:
                    self.link([row], [column])

    def join(self) -> None:
        """Find splits and merges: add to a link the passages that hold what one of its sides still lacks."""
        for link in self.links():
            if self.of_old[link.old[0]] is not link:
                continue
            while grown := self._grown(link):
                self.link(grown.old, grown.new)
                link = self.of_old[grown.old[0]]

    def _grown(self, link: Link) -> Link | None:
        for other, least in self._candidates(link):
            both = Link(sorted(link.old + other.old), sorted(link.new + other.new))
            attempt = (*both.old, -1, *both.new)
            if attempt in self._tried or max(len(both.old), len(both.new)) > MOST_PARAGRAPHS:
                continue
            self._tried.add(attempt)
            if self._belongs(link, other, both, least):
                return both
        return None

    def _candidates(self, link: Link) -> list[tuple[Link, float]]:
        """What might join the link, likeliest first, each with the share of it that must be found."""
        shared, old_totals, new_totals = self.similarity.shared, self.similarity.old_totals, self.similarity.new_totals
        if self._texts(link)[0] == self._texts(link)[1]:
            return []
        found: list[tuple[float, Link, float]] = []
        for is_old, own, free, share, score in (
            (True, link.old, self.old_free, shared[:, link.new].sum(1) / old_totals, self.score[:, link.new].max(1)),
            (False, link.new, self.new_free, shared[link.old].sum(0) / new_totals, self.score[link.old].max(0)),
        ):
            for index in np.flatnonzero(free & (share >= JOIN_NEXT)).tolist():
                beside = index - 1 in own or index + 1 in own
                if beside or (share[index] >= JOIN_APART and score[index] >= ROUNDS[-1]):
                    other = Link([index], []) if is_old else Link([], [index])
                    found.append((share[index] + beside, other, JOIN_NEXT if beside else JOIN_APART))
        following = self.of_old.get(link.old[-1] + 1)
        if following and following.new[0] == link.new[-1] + 1:
            found.append((0, following, JOIN_NEXT))
        return [(other, least) for _, other, least in sorted(found, key=lambda each: -each[0])]

    def _belongs(self, link: Link, other: Link, both: Link, least: float) -> bool:
        (old_text, new_text), similarity = self._texts(both), self.similarity
        if (
            len({self.old.passages[i].chapter.id for i in both.old})
            + len({self.new.passages[i].chapter.id for i in both.new})
            > 2
        ):
            return False
        if Indel.normalized_similarity(old_text, new_text, score_cutoff=0.85):
            # Nearly one text, broken in other places: even a scrap belongs, if the two are closer with it than without.
            saved = (
                Indel.distance(*self._texts(link))
                + Indel.distance(*self._texts(other))
                - Indel.distance(old_text, new_text)
            )
            if saved >= (8 if other.old and other.new else 0.6 * sum(map(len, self._texts(other)))):
                return True
        if max(len(old_text), len(new_text)) > LONGEST_JOIN:
            return False
        known = similarity.common(link.old, link.new) | similarity.common(other.old, other.new)
        gain = similarity.weight(similarity.common(both.old, both.new) - known)
        sizes = [*similarity.old_totals[other.old], *similarity.new_totals[other.new]]
        if other.old and other.new:
            sizes += [*similarity.old_totals[link.old], *similarity.new_totals[link.new]]
            return gain >= max(3 * LEAST_GAIN, least * min(sizes))
        return gain >= max(LEAST_GAIN, least * sizes[0])

    def _texts(self, link: Link) -> tuple[str, str]:
        return (
            "".join(self.old.passages[index].wording.signs for index in link.old),
            "".join(self.new.passages[index].wording.signs for index in link.new),
        )


def _scores(old: Document, new: Document, text: Matrix) -> Matrix:
    shape = (len(old.passages), len(new.passages))
    topic, limits = same_topic(old, new), overlap(old.limit_kinds, new.limit_kinds, shape)
    headings = [[passage.is_heading for passage in document.passages] for document in (old, new)]
    return (
        text
        + SAME_TOPIC * (topic > 0)
        + OTHER_TOPIC * (topic < 0)
        + SAME_LIMIT * (limits > 0)
        + OTHER_LIMIT * (limits < 0)
        + SAME_TERM * (overlap(old.term_keys, new.term_keys, shape) > 0)
        + HEADINGS * under_like_headings(old, new, text)
        + NEIGHBOURS * between_like_neighbours(text)
        + MIRRORED * mirrored(old, new)
        + HEADING_WITH_TEXT * np.not_equal.outer(*headings)
    ).astype(np.float32)
