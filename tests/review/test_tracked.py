"""The edit script for Word's tracked changes."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.review.drafts import compared, draft
from tests.support import CIB, CMB, ICBC, NINGBO, real
from tuoguan.review import compare
from tuoguan.review.tracked import track_changes
from tuoguan.schema import TuoguanError

LINES = [
    "一、基金费用",
    "（一）费率",
    "费率为0.25%。",
    "费率为百分之零点二五。",
    "按月支付。",
    "按月支付。遇假日顺延。",
    "遇假日顺延。",
    "甲\t𠮷",
    "甲\t乙\t丙",
]


def without(paragraphs, dropped):
    return "".join(
        "".join(run.text for run in paragraph.runs if run.operation != dropped) + "\n" * (paragraph.mark != dropped)
        for paragraph in paragraphs
    )


def check(comparison):
    paragraphs = track_changes(comparison)
    old, new = comparison.agreements
    assert without(paragraphs, "insert") == old.text + "\n"
    assert without(paragraphs, "delete") == new.text + "\n"
    assert paragraphs[-1].mark == "keep"
    assert all(run.text and "\n" not in run.text for paragraph in paragraphs for run in paragraph.runs)
    return paragraphs


@pytest.mark.parametrize("names", [(ICBC, NINGBO), (CIB, CMB)])
def test_accepting_and_rejecting_between_banks(names):
    check(compare([real(name) for name in names]))


@settings(max_examples=40)
@given(*[st.lists(st.sampled_from(LINES), max_size=6)] * 2, st.booleans())
def test_accepting_and_rejecting_any_edit(old, new, at_the_end):
    texts = ["\n".join(lines) for lines in (old, new)]
    check(compared(*(draft("") + text if at_the_end else text + "\n" + draft("") for text in texts)))


def test_only_the_changed_words_are_tracked_and_noise_is_too():
    paragraphs = check(compared(draft("名单保存十五年，费率为0.25%。"), draft("名单保存15年，费率为0.20%。")))
    tracked = [(run.operation, run.text) for each in paragraphs for run in each.runs if run.operation != "keep"]
    assert tracked == [("delete", "十五年"), ("insert", "15年"), ("delete", "0.25%"), ("insert", "0.20%")]


def test_three_documents_cannot_be_tracked():
    with pytest.raises(TuoguanError, match="two documents"):
        track_changes(compared(*[draft("")] * 3))
