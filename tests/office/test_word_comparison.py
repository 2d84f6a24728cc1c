import io

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.office.versions import NEW, OLD, compared
from tests.office.word_files import W, commented, part, settled_by_libreoffice, text, words
from tests.support import ICBC, QDII, from_text, real
from tuoguan.reports.word import Comment, amendments_docx, tracked_docx
from tuoguan.review import compare
from tuoguan.review.tracked import track_changes


def tracked(comparison, comments=()):
    return tracked_docx(*comparison.agreements, track_changes(comparison), comments)


def assert_exact(old, new):
    content = tracked(compare([old, new]))
    assert text(content, "del") == new.text
    assert text(content, "ins") == old.text
    ids = [revision.get(W + "id") for revision in part(content).iter(W + "ins", W + "del")]
    assert len(ids) == len(set(ids))
    assert not [*part(content).iter(W + "moveFrom", W + "moveTo")]


SCRAPS = ["", "\n", "\t", "。\n", "不", "𠮷", "<&>", " A ", "15", "\n甲\t乙\n丙\t丁", "\n（九）另行约定的事项。\n"]
EDITS = st.lists(
    st.tuples(st.integers(0, len(OLD)), st.sampled_from([0, 0, 1, 3, 12, 60]), st.sampled_from(SCRAPS)), max_size=6
)


def edited(edits):
    result = OLD
    for place, length, scrap in edits:
        place = max(20, len(result) - place)  # small numbers come most often, and the tables stand near the end
        result = result[:place] + scrap + result[place + length :]
    return from_text(result)


@settings(max_examples=150)
@given(EDITS, EDITS)
def test_accepting_all_gives_the_new_text_and_rejecting_all_the_old(first, second):
    assert_exact(edited(first), edited(second))


def test_two_real_agreements():
    assert_exact(real(QDII), real(ICBC))


def test_libreoffice_accepts_and_rejects_to_the_same_texts(tmp_path):
    added_after_an_edit = NEW.replace("140%。", "140%。每日核对。\n另行书面约定的事项从其约定。")
    old, new = from_text(OLD), from_text(added_after_an_edit)
    accepted, rejected = settled_by_libreoffice(tmp_path, tracked(compare([old, new])))
    assert accepted.splitlines() == new.text.replace("\t", "\n").splitlines()  # it writes a line for each cell
    assert rejected.splitlines() == old.text.replace("\t", "\n").splitlines()


def test_a_changed_cell_is_tracked_inside_its_row_and_a_removed_row_whole():
    rows = list(part(tracked(compared())).iter(W + "tr"))
    assert [row.find(f"{W}trPr/{W}del") is not None for row in rows] == [False, False, False, True]
    assert (words(rows[2], "ins"), words(rows[2], "del")) == ("C类甲基金002", "C类戊公司002")


def test_comments_point_into_the_new_text():
    new = compared().agreements[1].text
    quotes = ["0.20%", "戊公司", "各类份额", "不承担责任。"]
    content = tracked(compared(), [Comment(new.index(q), new.index(q) + len(q), q) for q in quotes])
    assert commented(content) == {quote: quote for quote in quotes}


def table_rows(comparison, **options):
    return docx.Document(io.BytesIO(amendments_docx(comparison, **options))).tables[0].rows


def marked(cell, attribute):
    return "".join(run.text for p in cell.paragraphs for run in p.runs if getattr(run.font, attribute))


def test_the_table_of_amendments_lists_what_changed_and_nothing_else():
    fee = next(row for row in compared().rows if "托管费" in row.cells[0].text)
    heading, *rows = table_rows(compared(), notes={fee.id: "让利于持有人"})
    assert [cell.text for cell in heading.cells] == ["章节", "修改前", "修改后", "修改理由"]
    assert [(marked(row.cells[1], "strike"), marked(row.cells[2], "underline")) for row in rows] == [
        ("10个交易日", "10个工作日"),
        ("0.25%", "0.20%"),
        ("（二）银行汇划费用据实列支，列支前须留存单据。", ""),
        ("甲基金", "戊公司"),
        ("E类｜丁公司｜003", ""),
        ("", NEW.splitlines()[-1]),
    ]
    assert [row.cells[3].text for row in rows] == ["", "让利于持有人", "", "", "", ""]
    assert rows[1].cells[0].text.startswith("二、基金费用")
    assert rows[1].cells[1].text == fee.cells[0].text


@pytest.mark.parametrize(("lang", "verdict"), [("zh", "没有差异"), ("en", "do not differ")])
def test_a_table_without_amendments_says_so(lang, verdict):
    same = compare([from_text(OLD), from_text(OLD)])
    assert verdict in words(part(amendments_docx(same, lang)))
