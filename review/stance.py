"""Who acts and under what duty, read from a whole provision: in a reworded one, no single hunk shows it."""

import re
from collections import defaultdict
from collections.abc import Iterator

from rapidfuzz import fuzz

from .flags import Swap
from .marks import Mark, marks_of
from .wording import Wording

_ACTED_ON = re.compile("(?:[向给对与同至到予交]|通知|告知|提示|提醒|送达|抄送|督促|要求|配合|协助|监督)$")


def swaps_of_stance(old: Wording, new: Wording, known: list[Swap]) -> list[Swap]:
    """The changes of duty or of actor, unless `known` already has one of that kind."""
    ours, theirs = marks_of(old), marks_of(new)
    flags = {swap.mark.flag for swap in known}
    swaps = [*_duties(ours, theirs), *_actors(_deeds(old, ours), _deeds(new, theirs))]
    return [swap for swap in swaps if swap.mark.flag not in flags]


def _duties(ours: list[Mark], theirs: list[Mark]) -> list[Swap]:
    lost, gained = _surplus(ours, theirs), _surplus(theirs, ours)
    if len(lost) == len(gained) == 1:
        return [Swap(lost[0], gained[0])]
    swaps = [*(Swap(mark, None) for mark in lost), *(Swap(None, mark) for mark in gained)]
    # A plain statement binds as much as one with 应当.
    return swaps if any(swap.mark.meaning != "must" for swap in swaps) else []


def _surplus(marks: list[Mark], others: list[Mark]) -> list[Mark]:
    """The words of duty and negation that are left when each of the others has cancelled one of its meaning."""
    left = [mark for mark in marks if mark.flag == "modality"]
    for other in others:
        if alike := [mark for mark in left if mark.meaning == other.meaning]:
            left.remove(next((mark for mark in alike if mark.family == other.family), alike[0]))
    return left


def _deeds(wording: Wording, marks: list[Mark]) -> dict[Mark, str]:
    """The manager and the custodian where each first acts, with the words that follow wherever it does."""
    bare = wording.bare
    actors = [
        mark
        for mark in marks
        if mark.family == "party"
        and ("管理" in mark.meaning or "托管" in mark.meaning)
        and not _ACTED_ON.search(bare, max(0, mark.start - 2), mark.start)
        and not bare.startswith(("的", "所"), mark.end)
    ]
    first = {mark.meaning: mark for mark in reversed(actors)}
    deeds: dict[Mark, str] = defaultdict(str)
    for mark, end in zip(actors, [*(mark.start for mark in actors[1:]), len(bare)], strict=False):
        deeds[first[mark.meaning]] += bare[mark.end : end]
    return deeds


def _actors(ours: dict[Mark, str], theirs: dict[Mark, str]) -> Iterator[Swap]:
    """Each actor whose deeds are now most like another's."""
    for actor, deeds in ours.items():
        likeness = {other: fuzz.ratio(deeds, other_deeds) for other, other_deeds in theirs.items()}
        heir = max(theirs, key=lambda other: (likeness[other], other.meaning == actor.meaning), default=None)
        # Where only one actor is left, the other's part was dropped: it is taken over only if that one is new.
        if heir and heir.meaning != actor.meaning and (len(theirs) > 1 or heir.meaning not in _meanings(ours)):
            yield Swap(actor, heir)
            return


def _meanings(deeds: dict[Mark, str]) -> set[str]:
    return {actor.meaning for actor in deeds}
