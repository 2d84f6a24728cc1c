"""How likely each passage of one document is to be the same provision as each of another."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from .document import Document
from .similarity import Matrix, Similarity, gists

# What is added to the likeness of two texts, which runs from 0 to 1. Of two weights, the first is for agreeing.
IDENTICAL = 0.25
TOPIC = (0.08, -0.2)
MUCH_SHARED = 200  # in weight: two long texts that are this alike are one provision, whatever their chapters
LIMIT_KIND = (0.3, -0.8)
TERM = (0.2, 0.0)
SUBJECT = (0.2, -0.08)
HEADINGS, NEIGHBOURS = 0.15, 0.15
MIRRORED = -0.35
HEADING_WITH_TEXT, TWO_HEADINGS = -0.2, -0.06  # headings are short, and so alike by chance
SAME_CHAPTER, CHAPTER_WITH_CLAUSE = 0.5, -0.3

_KIN_TOPICS = [
    {"cover", "recitals", "basis"},
    {"effect", "signing", "signatures"},
    {"register", "records"},
    {"custodian_duties", "safekeeping", "supervision"},
]


class Scores:
    """Each matrix has a row for each old passage."""

    def __init__(self, old: Document, new: Document) -> None:
        self.old, self.new = old, new
        self.similarity = Similarity(gists(old), gists(new))
        self.text = text = self.similarity.text
        """The likeness of the words alone."""
        self.total = total = text + HEADINGS * _under_like_headings(old, new, text)
        """With all else that is known of the two."""
        total += NEIGHBOURS * _between_like_neighbours(text)
        topic = _same_topic(old, new)
        total += np.array([0, *TOPIC], np.float32)[topic]
        total[(topic < 0) & (text > 0.55) & (self.similarity.shared > MUCH_SHARED)] -= TOPIC[1] * 0.75
        self.anchored = np.zeros(text.shape, bool)
        """They state the same limit, term or subject, or head like chapters."""
        unlike = np.zeros(text.shape, bool)
        for agreement, weights in (
            (_overlap(old.limit_kinds, new.limit_kinds, text.shape), LIMIT_KIND),
            (_overlap(old.term_keys, new.term_keys, text.shape), TERM),
            (_overlap(old.subjects, new.subjects, text.shape), SUBJECT),
        ):
            total += np.array([0, *weights], np.float32)[agreement]
            self.anchored |= agreement > 0
            unlike |= agreement < 0
        # A pointer to another document bears a term's key, but does not state the rule.
        self.anchored[_pointers(old), :] = self.anchored[:, _pointers(new)] = False
        self.at_odds = unlike & ~self.anchored
        """Each is known to state something, and not what the other does."""
        headings = [[passage.is_heading for passage in document.passages] for document in (old, new)]
        chapters = [[passage.is_chapter_heading for passage in document.passages] for document in (old, new)]
        total[text > 0.999] += IDENTICAL
        total[_mirrored(old, new)] += MIRRORED
        total[np.not_equal.outer(*headings) & (text < 0.9)] += HEADING_WITH_TEXT
        total[np.logical_and.outer(*headings)] += TWO_HEADINGS
        like_chapters = np.logical_and.outer(*chapters) & (topic > 0)
        total[like_chapters] += SAME_CHAPTER
        self.anchored |= like_chapters
        total[np.not_equal.outer(*chapters)] += CHAPTER_WITH_CLAUSE


def _overlap(old: Mapping[int, set[str]], new: Mapping[int, set[str]], shape: tuple[int, ...]) -> NDArray[np.int8]:
    """1 where two passages have a tag in common, -1 where both have tags but share none, and else 0."""
    found = np.zeros(shape, np.int8)
    found[np.ix_(list(old), list(new))] = -1
    columns: dict[str, list[int]] = defaultdict(list)
    for column, tags in new.items():
        for tag in tags:
            columns[tag].append(column)
    for row, tags in old.items():
        found[row, [column for tag in tags for column in columns[tag]]] = 1
    return found


def _pointers(document: Document) -> list[int]:
    return [index for index in document.term_keys if not document.tags([index])]


def _same_topic(old: Document, new: Document) -> NDArray[np.int8]:
    """1 for passages of like chapters, 0 where houses put the same matter in either, and -1 for unlike ones."""
    topics = sorted({passage.topic for document in (old, new) for passage in document.passages})
    table = np.array([[_kinship(one, other) for other in topics] for one in topics], np.int8)
    ours, theirs = ([topics.index(passage.topic) for passage in document.passages] for document in (old, new))
    return table[ours][:, theirs]


def _kinship(one: str, other: str) -> int:
    if one == other:
        return 1
    return 0 if "other" in (one, other) or any({one, other} <= kin for kin in _KIN_TOPICS) else -1


def _under_like_headings(old: Document, new: Document, text: Matrix) -> Matrix:
    """How alike the nearest passages above each pair are, from 0 to 1. The two sides' depths may differ by one."""
    padded = np.pad(text, (0, 1))  # the last row and column stand for "nothing above"
    (old_parents, old_grandparents), (new_parents, new_grandparents) = _ancestors(old), _ancestors(new)
    by_parent = padded[old_parents]
    return np.maximum.reduce(
        [
            by_parent[:, new_parents],
            0.8 * by_parent[:, new_grandparents],
            0.8 * padded[old_grandparents][:, new_parents],
        ]
    )


def _ancestors(document: Document) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    parents = np.array([-1 if passage.above is None else passage.above for passage in document.passages] + [-1])
    return parents[:-1], parents[parents[:-1]]


def _between_like_neighbours(text: Matrix) -> Matrix:
    """How alike the passages just before and just after each pair are, from 0 to 1. The nearest count most."""
    support = np.zeros_like(text)
    for distance, weight in ((1, 0.3), (2, 0.13), (3, 0.07)):
        support[distance:, distance:] += weight * text[:-distance, :-distance]
        support[:-distance, :-distance] += weight * text[distance:, distance:]
    return support


def _mirrored(old: Document, new: Document) -> NDArray[np.bool_]:
    """Whether one passage stands under a heading for the manager alone, and the other under one for the custodian."""
    return np.multiply.outer(np.array(_sides(old), np.int8), np.array(_sides(new), np.int8)) < 0


def _sides(document: Document) -> list[int]:
    sides: list[int] = []
    for passage in document.passages:
        text = passage.wording.bare
        side = ("管理人" in text or "管理费" in text) - ("托管人" in text or "托管费" in text)
        inherited = 0 if passage.above is None else sides[passage.above]
        sides.append(side if passage.is_heading and side else inherited)
    return sides
