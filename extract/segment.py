"""Cut a document into its parts, chapters and clauses."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from typing import NamedTuple

from ..schema.structure import Part, Topic
from .contents import Contents, find_contents
from .markers import Candidate, Marker, find_candidates
from .nesting import nest
from .topics import topic_of_opening, topic_of_run_in_title, topic_of_title

# Styles that chapters are numbered in, each with a factor on its score: 第N部分 is seldom anything else.
_CHAPTER_STYLES = {
    ("part",): 1.5,
    ("chapter",): 1.5,
    ("article",): 1.2,
    ("section",): 1.0,
    ("chinese",): 1.1,
    ("arabic_dot", "arabic_comma", "bare"): 1.0,
    ("chinese_brackets",): 0.7,
}
_LONGEST_TITLE = 45
_WIDEST_GAP = 12
_SIGNATURES = re.compile(
    r"\(?(?:本页|此页|以下)(?:以下)?(?:无正文|为[^\n。]{0,80}(?:签[署字章]|盖章)页)"
    r"|^[^\n。]{0,60}签[署字章]页\)?$|^(?:基金)?(?:管理|托管)人[^\n。,]{0,40}\((?:[盖公签法]|章)[^\n。]{0,20}$",
    re.MULTILINE,
)
_ANNEX = re.compile(
    r"^附[件录](?:[一二三四五六七八九十\d]{1,2})?(?:[:、 ][^\n。]{0,60}|[^\n。,]{0,30})$"
    r"|(?<!\n)附[件录][一二三四五\d]?:",
    re.MULTILINE,
)


@dataclass(frozen=True, slots=True)
class Opening:
    """Where a clause starts. It runs on until the next opening at its depth or above."""

    start: int
    depth: int
    part: Part
    topic: Topic
    marker: Marker | None = None
    title_end: int | None = None
    """Known where the contents give the title."""


class _Chain(NamedTuple):
    score: float
    marker: Marker
    earlier: "_Chain | None"


def segment(folded: str) -> tuple[list[Opening], Contents | None]:
    if not folded:
        return [], None
    contents = find_contents(folded)
    body = contents.end if contents else 0
    # The line end put in front makes the first chapter start a line, whatever is glued before it.
    candidates = find_candidates("\n" * body + folded[body:])
    titles = contents.titles if contents else {}
    chapters = _chapters(folded, candidates, titles)
    parts = _front(folded, contents, chapters[0].start if chapters else None)
    parts += _chapters_and_back(folded, [_chapter_opening(folded, marker, titles) for marker in chapters])
    starts = [candidate.marker.start for candidate in candidates]
    openings: list[Opening] = []
    for part, end in zip(parts, [*(part.start for part in parts[1:]), len(folded)], strict=True):
        openings.append(part)
        if part.part in ("body", "annex"):
            inside = candidates[bisect_left(starts, part.start + 1) : bisect_left(starts, end)]
            nested = nest([candidate for candidate in inside if candidate.marker.style != "bare"])
            openings += [Opening(marker.start, depth + 1, part.part, part.topic, marker) for marker, depth in nested]
    return openings, contents


def _chapters(folded: str, candidates: list[Candidate], titles: dict[int, str]) -> list[Marker]:
    """The run of markers, all of one style and counting up, whose titles read most like chapters'."""
    best: _Chain | None = None
    best_score = 0.0
    for styles, factor in _CHAPTER_STYLES.items():
        chain = _best_chain(folded, [each for each in candidates if each.marker.style in styles], titles)
        if chain and chain.score * factor > best_score:
            best, best_score = chain, chain.score * factor
    markers: list[Marker] = []
    while best:
        markers.append(best.marker)
        best = best.earlier
    return markers[::-1]


def _best_chain(folded: str, candidates: list[Candidate], titles: dict[int, str]) -> _Chain | None:
    ending_in: dict[tuple[int, str], _Chain] = {}
    for candidate in candidates:
        marker = candidate.marker
        own = _chapter_score(folded, candidate, titles)
        chain = _Chain(own - min(marker.number - 1, 3), marker, None)
        for (number, style), earlier in ending_in.items():
            step = marker.number - number
            # A repeated chapter number happens, but among Arabic numbers it is far more often an item of a list.
            if step > _WIDEST_GAP or step < (1 if style.startswith(("arabic", "bare", "chinese_")) else 0):
                continue
            score = (
                earlier.score
                + own
                - (0 if step == 1 else 3 if step == 0 else 1 + step / 2)
                - 3 * (style != marker.style)
            )
            if score > chain.score:
                chain = _Chain(score, marker, earlier)
        key = marker.number, marker.style
        if key not in ending_in or chain.score > ending_in[key].score:
            ending_in[key] = chain
    return max(ending_in.values(), key=lambda chain: chain.score, default=None)


def _after(folded: str, marker: Marker) -> str:
    return folded[marker.end : marker.end + 2 * _LONGEST_TITLE].lstrip(" \n")


def _title(folded: str, marker: Marker) -> str | None:
    line = _after(folded, marker).partition("\n")[0].rstrip("。:")
    return line if len(line) <= _LONGEST_TITLE and not re.search("[。;]", line) else None


def _is_listed(folded: str, marker: Marker, titles: dict[int, str]) -> bool:
    return bool(titles.get(marker.number)) and _after(folded, marker).replace("\n", "").startswith(
        titles[marker.number]
    )


def _chapter_score(folded: str, candidate: Candidate, titles: dict[int, str]) -> float:
    title = _title(folded, candidate.marker)
    if title is None:
        score = 2.5 if topic_of_run_in_title(_after(folded, candidate.marker)) else 0.5
    else:
        score = 5 if topic_of_title(title) and "," not in title else 1.5
    return score + 4 * _is_listed(folded, candidate.marker, titles) - 2 * (candidate.weight < 3)


def _chapter_opening(folded: str, marker: Marker, titles: dict[int, str]) -> Opening:
    title, listed = _title(folded, marker), titles.get(marker.number, "")
    title_end = None
    if _is_listed(folded, marker, titles) and (title == listed or not (title or "").startswith(listed)):
        found = re.compile("\n?".join(map(re.escape, listed))).search(folded, marker.end)
        title, title_end = listed, found.end() if found else None
    topic = (
        topic_of_title(title or "")
        or topic_of_title(listed)
        or (topic_of_run_in_title(_after(folded, marker)) if title is None else None)
        or topic_of_opening(folded[marker.end : marker.end + 400])
    )
    return Opening(marker.start, 0, "body", topic or "other", marker, title_end)


def _front(folded: str, contents: Contents | None, first_chapter: int | None) -> list[Opening]:
    """Cover, contents and recitals, as far as the document has them."""
    body = len(folded) if first_chapter is None else first_chapter
    sentence = re.compile(r"鉴于|^[^\n]*。", re.MULTILINE).search(folded, 0, min(body, 5000))
    if contents:
        starts: list[tuple[int, Part]] = [(0, "cover"), (contents.start, "contents"), (contents.end, "recitals")]
    else:
        whereas = folded.find("鉴于", 0, body)
        starts = [(0, "cover"), (whereas if whereas >= 0 else sentence.start() if sentence else body, "recitals")]
    ends = [*(start for start, _ in starts[1:]), body]
    return [
        Opening(
            start + folded.startswith("\n", start),
            0,
            "body" if part == "recitals" and first_chapter is None else part,
            "other",
        )
        for (start, part), end in zip(starts, ends, strict=True)
        if folded[start:end].strip()
    ]


def _chapters_and_back(folded: str, chapters: list[Opening]) -> list[Opening]:
    """An annex's own articles may count on past the last chapter's number, and are no chapters."""
    closing = next((chapter for chapter in chapters if chapter.topic in ("effect", "signing")), None)
    annex = _ANNEX.search(folded, closing.start) if closing else None
    if annex and all(chapter.topic != "signing" for chapter in chapters if chapter.start > annex.start()):
        chapters = [chapter for chapter in chapters if chapter.start < annex.start()]
    return chapters + _back(folded, chapters[-1].start + 1) if chapters else []


def _back(folded: str, last_chapter: int) -> list[Opening]:
    """Signature pages and annexes, which follow the last chapter in either order."""
    signs: dict[Part, re.Pattern[str]] = {"annex": _ANNEX, "signatures": _SIGNATURES}
    found: list[tuple[int, Part]] = [
        (m.start(), part) for part, sign in signs.items() for m in sign.finditer(folded, last_chapter)
    ]
    openings: list[Opening] = []
    for start, part in sorted(found):
        if part == "annex" or not openings or openings[-1].part == "annex":
            openings.append(Opening(start, 0, part, _annex_topic(folded, start) if part == "annex" else "signing"))
    return openings


def _annex_topic(folded: str, start: int) -> Topic:
    """Some custodians put the limits in an annex: 投资监督事项表."""
    return "supervision" if "监督" in folded[start : start + _LONGEST_TITLE].partition("\n")[0] else "other"
