"""Make references follow their clauses. One whose clause is gone is taken out of its list, or blanked."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ..extract.fold import fold
from ..extract.markers import numeral_like
from ..schema import Agreement, Mention, Reference
from ..schema.base import Span
from .edits import Edit, Remark, overlaps
from .outline import Outline, children, label_for

BLANK = "【待定】"
_JOINS_A_LIST = re.compile(r"\)?(?:[项款条章]|部分)?(?:[、,和及或与至到~-]|以及|或者){1,2}第?\(?|(?=[①-⒇])")
_NUMBERS_ABOVE = re.compile(r"(?:\d{1,2}[.．])+$")  # the 7. of 7.4
_BY_POSITION = re.compile("[前上下]一?[款条项]")


def follow_references(outline: Outline) -> tuple[list[Edit], list[Remark]]:
    agreement = outline.agreement
    # A clause that is replaced has an heir, though what it holds has none.
    heirs = {opening.anchor.id: number for opening, number in outline.openings if opening.side == "replacing"}
    with_heirs = replace(outline, gone=outline.gone - set(heirs), numbers=outline.numbers | heirs)
    edits, remarks = [], []
    for reference in agreement.references:
        span = reference.evidence[0].value_span
        if span is None or reference.source in outline.gone:
            continue
        own = [edit for group in _lists(agreement, reference) for edit in _follow(with_heirs, group)]
        lost = [target for target in reference.targets if target in with_heirs.gone]
        blanked = any(edit.text == BLANK for edit in own)
        if lost and len(lost) == len(reference.targets) and not blanked:
            own.append(Edit(span[1] - 1, span[1], agreement.text[span[1] - 1] + BLANK))
            blanked = True
        words = {"words": agreement.text[slice(*span)]}
        if blanked or lost:
            remarks.append(Remark("reference_lost" if blanked else "reference_shortened", span, words))
        elif heirs.keys() & reference.targets or _takes_in_new_clause(outline, reference, span):
            remarks.append(Remark("reference_widened", span, words))
        edits += own
    return edits, remarks


def _takes_in_new_clause(outline: Outline, reference: Reference, span: Span) -> bool:
    """A new clause stands inside a range, or between 前款 and what it meant."""
    agreement = outline.agreement
    if not reference.targets:
        return False
    first, last = agreement.clause(reference.targets[0]), agreement.clause(reference.targets[-1])
    stretches = [(first.end, last.start + 1)] if any(mention.opens_range for mention in reference.mentions) else []
    if _BY_POSITION.search(fold(agreement.text[max(0, span[0] - 2) : span[1]])):
        stretches.append((last.end, span[0] + 1) if last.end <= span[0] else (span[1], first.start + 1))
    return any(overlaps((opening.offset, opening.offset + 1), stretches) for opening, _ in outline.openings)


def _lists(agreement: Agreement, reference: Reference) -> list[list[Mention]]:
    """Runs of mentions that name siblings: 第十五条第(2)、(4)项 has two."""
    groups: list[list[Mention]] = []
    for mention in reference.mentions:
        if mention.clause is None:
            continue
        parent = agreement.clause(mention.clause).parent
        if above := _NUMBERS_ABOVE.search(agreement.text, max(0, mention.span[0] - 12), mention.span[0]):
            mention = mention.model_copy(update={"span": (above.start(), mention.span[1])})
        last = groups[-1][-1] if groups else None
        if last and agreement.clause(last.clause or "").parent == parent:
            between = fold(agreement.text[last.span[1] : mention.span[0]])
            if not between or _JOINS_A_LIST.fullmatch(between):
                groups[-1].append(mention)
                continue
        groups.append([mention])
    return groups


def _follow(outline: Outline, group: list[Mention]) -> Iterator[Edit]:
    agreement = outline.agreement
    named = _survivors(agreement, group, outline.gone)
    if not any(named):
        yield Edit(group[0].span[0], group[-1].span[1], BLANK)
        return
    for index, (mention, clause_id) in enumerate(zip(group, named, strict=True)):
        start, end = mention.span
        if clause_id is None:
            # Cutting from one numeral to the next keeps the brackets paired.
            follows_one = any(named[:index])
            yield Edit(group[index - 1].span[1], end, "") if follows_one else Edit(start, group[index + 1].span[0], "")
            continue
        old, clause = agreement.text[start:end], agreement.clause(clause_id)
        if "." in fold(old):
            new = outline.labels.get(clause_id, "").rstrip("、.") or label_for(old, outline.path(clause_id))
        elif clause_id != mention.clause or clause_id in outline.numbers:
            new = numeral_like(old, outline.number(clause) or 0)
        else:
            continue
        if new != old:
            yield Edit(start, end, new)


def _survivors(agreement: Agreement, group: list[Mention], gone: set[str]) -> list[str | None]:
    """The clause that each mention is to name. The ends of a range move inwards."""
    named = [None if mention.clause in gone else mention.clause for mention in group]
    for index, (first, last) in enumerate(pairwise(group)):
        if first.opens_range:
            low, high = agreement.clause(first.clause or ""), agreement.clause(last.clause or "")
            siblings = children(agreement, low.parent)
            left = [c.id for c in siblings if low.start <= c.start <= high.start and c.id not in gone]
            named[index : index + 2] = [left[0] if left else None, left[-1] if len(left) > 1 else None]
    return named
