"""The exact edit from one agreement's text to the other's, for Word's tracked changes. Nothing is noise here."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import groupby

from ..extract.fold import fold
from ..extract.quantities import find_quantities
from ..extract.words import cut
from ..schema import Agreement, Comparison, TuoguanError
from ..schema.base import Span
from ..schema.comparison import Operation, Run, TrackedParagraph
from .hunks import Word, differences, span
from .order import in_order

Step = tuple[Operation, str]
_KEPT_MARK: Step = ("keep", "\n")
_NUMBERING = re.compile(r"^第?[一二三四五六七八九十]+(?:部分|[、条章])|[\W\d]")


def track_changes(comparison: Comparison) -> tuple[TrackedParagraph, ...]:
    """Accepting all gives the second agreement's text, and rejecting all the first's.

    A move is tracked as a deletion and an insertion.
    """
    if len(comparison.agreements) != 2:
        count = len(comparison.agreements)
        raise TuoguanError(f"Tracked changes show two documents, not {count}: name two, or write .html or .xlsx.")
    old, new = comparison.agreements
    steps: list[Step] = []
    i = j = 0
    for (i1, i2), (j1, j2) in _landmarks(comparison):
        steps += _unpaired(old, new, (i, i1), (j, j1))
        steps += [*_edit(old.text[i1:i2], new.text[j1:j2]), _KEPT_MARK]
        i, j = i2 + 1, j2 + 1
    steps += _unpaired(old, new, (i, len(old.text) + 1), (j, len(new.text) + 1))
    return tuple(_paragraphs(_with_last_mark_kept(steps), old, new))


def _landmarks(comparison: Comparison) -> list[tuple[Span, Span]]:
    """The stretches of the two texts that are paired and have kept their order."""
    paired = sorted(
        (_first_run(row.cells[0].spans), _first_run(row.cells[1].spans)) for row in comparison.rows if not row.one_sided
    )
    return [paired[place] for place in in_order([new[0] for _, new in paired], [old[1] - old[0] for old, _ in paired])]


def _first_run(spans: tuple[Span, ...]) -> Span:
    """The first paragraph, with those that follow it directly."""
    start, end = spans[0]
    for following in spans[1:]:
        if following[0] == end + 1:
            end = following[1]
    return start, end


def _unpaired(old: Agreement, new: Agreement, ours: Span, theirs: Span) -> Iterator[Step]:
    """Whole lines go and come, unless they differ only in their numbers, as the lines of the contents do."""
    olds, news = (
        (agreement.text[start:end] + "\n" * (start <= len(agreement.text) < end)).split("\n")[:-1]
        for agreement, (start, end) in ((old, ours), (new, theirs))
    )
    titles = [[_NUMBERING.sub("", fold(line)) for line in lines] for lines in (olds, news)]
    for tag, i1, i2, j1, j2 in SequenceMatcher(None, titles[0], titles[1], autojunk=False).get_opcodes():
        if tag == "equal":
            for before, after in zip(olds[i1:i2], news[j1:j2], strict=True):
                yield from [*_edit(before, after), _KEPT_MARK]
        else:
            yield "delete", "".join(line + "\n" for line in olds[i1:i2])
            yield "insert", "".join(line + "\n" for line in news[j1:j2])


def _edit(old: str, new: str) -> Iterator[Step]:
    place = 0
    if old != new:
        ours, theirs = _words(old), _words(new)
        for stretch in differences(ours, theirs):
            start, end = span(ours, stretch.i1, stretch.i2)
            yield "keep", old[place:start]
            yield "delete", old[start:end]
            yield "insert", new[slice(*span(theirs, stretch.j1, stretch.j2))]
            place = end
    yield "keep", old[place:]


def _words(text: str) -> list[Word]:
    """The words as they are printed. A number with its unit is one."""
    folded = fold(text)
    words: list[Word] = []
    place = 0
    for start, end in [*((each.start, each.end) for each in find_quantities(folded)), (len(text), len(text))]:
        for length in [*map(len, cut(folded[place:start])), end - start]:
            if length:
                words.append(Word(place, place + length, text[place : place + length]))
                place += length
    return words


def _with_last_mark_kept(steps: list[Step]) -> list[Step]:
    """Word cannot track a document's last paragraph mark, so the one before what came or went at the end is tracked."""
    steps = [step for step in steps if step[1]]
    sides: list[tuple[Operation, Operation]] = [("delete", "insert"), ("insert", "delete")]
    for own, other in sides:  # take the last mark out of each text, and leave the other text as it is
        last = max(place for place, (operation, _) in enumerate(steps) if operation != other)
        operation, text = steps[last]
        rest: list[Step] = [(operation, text[:-1]), (other, "" if operation == own else "\n")]
        steps[last : last + 1] = [step for step in rest if step[1]]
    return [*steps, _KEPT_MARK]


def _paragraphs(steps: list[Step], old: Agreement, new: Agreement) -> Iterator[TrackedParagraph]:
    pending: list[Step] = []
    i = j = 0  # how much of each text has been written
    for operation, text in steps:
        for part in filter(None, re.split("(\n)", text)):
            if part == "\n":
                is_new = any(each != "delete" for each, _ in pending) if pending else operation != "delete"
                yield _paragraph(pending, operation, *((new, j - 1) if is_new else (old, i - 1)))
                pending = []
            else:
                pending.append((operation, part))
            i, j = i + len(part) * (operation != "insert"), j + len(part) * (operation != "delete")


def _paragraph(steps: list[Step], mark: Operation, agreement: Agreement, offset: int) -> TrackedParagraph:
    paragraph = agreement.paragraph_at(offset)
    trail = agreement.trail(paragraph.clause)
    groups = (list(same) for _, same in groupby(steps, lambda step: step[0]))
    runs = [Run(operation=same[0][0], text="".join(text for _, text in same)) for same in groups]
    return TrackedParagraph(runs=tuple(runs), mark=mark, kind=paragraph.kind, part=trail[0].part, depth=len(trail))
