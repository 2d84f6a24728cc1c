"""Splits and merges: a link takes in the passages that hold what one of its sides still lacks."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
from rapidfuzz import fuzz
from rapidfuzz.distance import Indel

from .document import Document
from .links import Link, Links
from .scores import Scores

MOST_PARAGRAPHS = 3  # on one side of a link, unless the two sides are nearly one text
LONGEST_JOIN = 1400  # characters on one side
NEARLY_ONE_TEXT = 0.85

# The share of a passage that must be found on the other side of the link, and not yet accounted for: less if it stands
# beside the link than if it stands apart, and least if it has a score that would have paired it.
BESIDE, APART, LIKELY = 0.3, 0.5, 0.18
LIKELY_SCORE, FAIR_SCORE, BAD_SCORE = 0.5, 0.4, 0.05
LEAD = 0.15  # by which a join must beat a likely pair of the passage's own, which a later round would make
LEAST_GAIN = 25  # in weight: about four rare characters


class _Candidate(NamedTuple):
    score: float
    row: int
    """An old passage of the link to join."""
    other: Link
    """A free passage, or the link that follows."""
    least: float
    tag_is_enough: bool = False
    """It is likely enough to join for a limit, term or subject alone."""


class Joiner:
    def __init__(self, scores: Scores, links: Links) -> None:
        self._scores, self._links = scores, links
        self._rejoined: set[Link] = set()
        self._tried: set[tuple[object, ...]] = set()

    def join(self) -> None:
        candidates = [*self._free_passages(), *self._following_links()]
        for candidate in sorted(candidates, key=lambda each: -each.score):
            self._try(candidate)

    def rejoin(self) -> None:
        """Where one side holds the other and the passages around it nearly word for word, take them all in."""
        for link in self._links.in_order():
            if link in self._rejoined:
                continue
            self._rejoined.add(link)
            old_text, new_text = self._texts(link)
            if len(old_text) < len(new_text):
                other = Link(_found_around(link.old, self._scores.old, self._links.old_free, new_text, old_text), [])
            else:
                other = Link([], _found_around(link.new, self._scores.new, self._links.new_free, old_text, new_text))
            both = Link(sorted(link.old + other.old), sorted(link.new + other.new))
            if (other.old or other.new) and self._in_one_chapter(both) and self._mends(link, other, both):
                self._links.add(both)

    def _free_passages(self) -> Iterator[_Candidate]:
        """Each free passage might join the link before it, the one after it, or that of its likeliest counterpart."""
        links, total, at_odds = self._links, self._scores.total, self._scores.at_odds
        for is_old, scores, apart, free, others_free, own_links, other_links in (
            (True, total, at_odds, links.old_free, links.new_free, links.of_old, links.of_new),
            (False, total.T, at_odds.T, links.new_free, links.old_free, links.of_new, links.of_old),
        ):
            own = scores[free]
            best_free = np.where(others_free, own, 0).max(1).tolist()
            best_linked = np.where(others_free, -1, own).argmax(1).tolist()
            for index, rival, best in zip(np.flatnonzero(free).tolist(), best_free, best_linked, strict=True):
                beside = (own_links.get(index - 1), own_links.get(index + 1))
                fair = scores.item(index, best) >= FAIR_SCORE and not apart[index, best]
                likeliest = other_links.get(best) if fair else None
                for link in filter(None, dict.fromkeys([*beside, likeliest])):
                    score = max(scores.item(index, other) for other in (link.new if is_old else link.old))
                    if rival <= max(score - LEAD, LIKELY_SCORE):
                        other = Link([index], []) if is_old else Link([], [index])
                        likely = score >= (FAIR_SCORE if link in beside else LIKELY_SCORE)
                        yield _Candidate(score, link.old[0], other, _share_needed(score, link in beside), likely)

    def _following_links(self) -> Iterator[_Candidate]:
        """Two links in a row are one if a sentence crosses from one to the other."""
        shared = self._scores.similarity.shared
        for row, link in self._links.of_old.items():
            following = self._links.of_old.get(row + 1)
            if following and following is not link and following.new[0] == link.new[-1] + 1:
                if max(shared.item(row, following.new[0]), shared.item(row + 1, link.new[-1])) < LEAST_GAIN:
                    continue
                yield _Candidate(0, row, following, BESIDE)

    def _try(self, candidate: _Candidate) -> None:
        links, other = self._links, candidate.other
        link = links.of_old[candidate.row]
        holder = links.of_old.get(other.old[0]) if other.old else links.of_new.get(other.new[0])
        attempt = (link, *other.old, None, *other.new)
        if other is link or holder not in (None, other) or attempt in self._tried:
            return
        self._tried.add(attempt)
        both = Link(sorted(link.old + other.old), sorted(link.new + other.new))
        if max(len(both.old), len(both.new)) > MOST_PARAGRAPHS:
            return
        if self._in_one_chapter(both) and (
            self._fills(link, other, both, candidate.least)
            or self._mends(link, other, both)
            or (candidate.tag_is_enough and self._brings_a_tag(link, both))
        ):
            links.add(both)

    def _in_one_chapter(self, link: Link) -> bool:
        sides = ((self._scores.old.passages, link.old), (self._scores.new.passages, link.new))
        return all(passages[own[0]].chapter is passages[own[-1]].chapter for passages, own in sides)

    def _mends(self, link: Link, other: Link, both: Link) -> bool:
        """Nearly one text, broken in other places: even a scrap belongs, if it brings the sides closer."""
        joined, alone = self._texts(both), self._texts(other)
        if not Indel.normalized_similarity(*joined, score_cutoff=NEARLY_ONE_TEXT):
            return False
        saved = Indel.distance(*self._texts(link)) + Indel.distance(*alone) - Indel.distance(*joined)
        return saved >= (8 if other.old and other.new else 0.6 * sum(map(len, alone)))

    def _fills(self, link: Link, other: Link, both: Link, least: float) -> bool:
        """Whether the sides share enough more together than they did apart."""
        similarity = self._scores.similarity
        sizes = [*similarity.old_totals[other.old].tolist(), *similarity.new_totals[other.new].tolist()]
        if other.old and other.new:
            sizes += [*similarity.old_totals[link.old].tolist(), *similarity.new_totals[link.new].tolist()]
        needed = max(LEAST_GAIN * (3 if other.old and other.new else 1), least * min(sizes))
        crossing = [*product(link.old, other.new), *product(other.old, link.new)]
        if sum(map(similarity.shared.item, crossing)) < needed:  # a quick bound on the gain
            return False
        old_text, new_text = self._texts(link)
        if old_text == new_text or not self._fits(both):
            return False
        known = similarity.common(link.old, link.new) | similarity.common(other.old, other.new)
        return similarity.weight(similarity.common(both.old, both.new) - known) >= needed

    def _brings_a_tag(self, link: Link, both: Link) -> bool:
        """Whether the sides now share a limit, term or subject that only one of them had."""
        old, new = self._scores.old, self._scores.new
        gained = (old.tags(both.old) & new.tags(both.new)) - (old.tags(link.old) & new.tags(link.new))
        texts = self._texts(link)
        return bool(gained) and Indel.normalized_similarity(*texts) < NEARLY_ONE_TEXT and self._fits(both)

    def _fits(self, link: Link) -> bool:
        return max(map(len, self._texts(link))) <= LONGEST_JOIN

    def _texts(self, link: Link) -> tuple[str, str]:
        return (
            "".join([self._scores.old.passages[index].wording.signs for index in link.old]),
            "".join([self._scores.new.passages[index].wording.signs for index in link.new]),
        )


def _found_around(own: list[int], document: Document, free: np.ndarray, whole: str, part: str) -> list[int]:
    """The free passages next to `own`, which says `part`, that the rest of `whole` has room for and holds."""
    room = len(whole) - len(part)
    found: list[int] = []
    for step, index in ((1, own[-1] + 1), (-1, own[0] - 1)):
        while 0 <= index < len(free) and free[index]:
            text = document.passages[index].wording.signs
            if 0.8 * len(text) > room or not fuzz.partial_ratio(text, whole, score_cutoff=100 * NEARLY_ONE_TEXT):
                break
            found.append(index)
            room, index = room - len(text), index + step
    return found


def _share_needed(score: float, beside: bool) -> float:
    if score < BAD_SCORE:
        return 2  # more than all of it: it joins only if it mends the text
    return LIKELY if score >= LIKELY_SCORE else BESIDE if beside else APART
