"""Make a draft and read it back."""

from functools import cache

from tests.support import SAMPLES, from_text
from tuoguan.draft import draft_agreement
from tuoguan.extract import extract_bytes

MIXED = SAMPLES[0].read_text(encoding="utf-8")
FAULTS = ("numbering_gap", "numbering_repeat", "numbering_order", "broken_reference", "contents_mismatch")
PROOF_CODES = {"not_taken", "side_effect", "not_as_planned"}


@cache
def precedent(*changes):
    """The mixed fund's sample, after each (old, new) replacement."""
    text = MIXED
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return from_text(text)


def drafted(agreement, values=None, **options):
    """The result, and the agreement that is read from its file."""
    result = draft_agreement(agreement, values or {}, lang="en", **options)
    return result, extract_bytes(result.docx, "draft.docx")


def body(agreement):
    """Without the contents, which are set afresh."""
    paragraphs = [p for p in agreement.paragraphs if agreement.clause(p.clause).part != "contents"]
    return "\n".join(agreement.text[p.start : p.end] for p in paragraphs)


def contents(agreement):
    paragraphs = [p for p in agreement.paragraphs if agreement.clause(p.clause).part == "contents"]
    return [agreement.text[p.start : p.end].partition("\t")[0] for p in paragraphs[1:]]


def messages(notes, code):
    return [note.message for note in notes if note.code == code]
