"""Which links stand in another place in the new document."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from .document import Document
from .links import Link
from .order import in_order

# A clause that passes a heading has moved, rather than the heading.
HEADING_WEIGHT = 1.5


def moved_links(old: Document, new: Document, links: Sequence[Link]) -> set[Link]:
    """The fewest links that explain the new order. Of a chapter that moved whole, only the first counts as moved."""
    homes = home_chapters(old, new, links)
    chapters = [new.passages[link.new[0]].chapter for link in links]
    weights = [HEADING_WEIGHT if old.passages[link.old[0]].is_heading else 1 for link in links]
    staying = in_order(
        [(homes[chapter.id], link.new[0]) for link, chapter in zip(links, chapters, strict=True)], weights
    )
    firsts: dict[str, int] = {}
    for place in staying:
        firsts.setdefault(chapters[place].id, place)
    sizes = Counter(chapter.id for chapter in chapters)
    leaders = list(firsts.values())
    leading = in_order([links[place].new[0] for place in leaders], [sizes[chapter] for chapter in firsts])
    kept = set(staying) - set(leaders) | {leaders[place] for place in leading}
    linked = {index for link in links for index in link.old}, {index for link in links for index in link.new}
    return {link for place, link in enumerate(links) if place not in kept or _gathered(link, *linked)}


def _gathered(link: Link, old_linked: set[int], new_linked: set[int]) -> bool:
    """Whether it joins passages that stood on either side of another link."""
    sides = ((link.old, old_linked), (link.new, new_linked))
    return any(index in linked and index not in own for own, linked in sides for index in range(own[0], own[-1]))


def home_chapters(old: Document, new: Document, links: Sequence[Link]) -> dict[str, int]:
    """For each linked chapter of the new document, the first passage of the old chapter that it has most links with."""
    votes: dict[str, Counter[int]] = defaultdict(Counter)
    for link in links:
        votes[new.passages[link.new[0]].chapter.id][old.openers[old.passages[link.old[0]].chapter.id]] += 1
    return {chapter: counts.most_common(1)[0][0] for chapter, counts in votes.items()}
