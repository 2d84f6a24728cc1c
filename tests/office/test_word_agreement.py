import io
import re

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.office.word_files import W, commented, part, pdf_by_libreoffice, text, words
from tests.support import CMB, REAL, SAMPLES, extracted, from_text, real
from tuoguan.extract import extract_bytes
from tuoguan.reports.word import Comment, agreement_docx

WITH_TABLE = """一、基金费用
（一）费率
类别\t年费率\t说明
A类\t0.25%
C类\t\t不收取
费用按月支付，遇节假日顺延。
二、其他事项
名称\t份数
正本\t六份"""


def provisions(agreement):
    return (
        [clause.id for clause in agreement.clauses if clause.part != "contents"],
        {key: (term.status, term.value, term.unit) for key, term in agreement.terms.items()},
        [(limit.kind, limit.min, limit.max, limit.period) for limit in agreement.limits],
    )


@pytest.mark.parametrize("name", [*REAL, *SAMPLES], ids=str)
def test_reading_the_file_back_gives_the_same_provisions(name):
    agreement = extracted(name) if name in SAMPLES else real(name)
    assert provisions(extract_bytes(agreement_docx(agreement), "again.docx")) == provisions(agreement)


def test_the_contents_is_a_field_with_a_link_to_every_chapter():
    body = part(agreement_docx(extracted(SAMPLES[0])))
    headings = {mark.get(W + "name"): words(mark.getparent()) for mark in body.iter(W + "bookmarkStart")}
    entries = {link.get(W + "anchor"): words(link).split("\t")[0] for link in body.iter(W + "hyperlink")}
    assert entries == headings
    assert len(entries) >= 20
    assert next(body.iter(W + "instrText")).text.split()[0] == "TOC"
    marks = [mark.get(W + "fldCharType") for mark in body.iter(W + "fldChar")]
    assert marks.count("begin") == marks.count("end") == len(entries) + 1


def test_the_page_numbers_in_the_contents_are_within_one_of_libreoffices(tmp_path):
    import pypdfium2

    content = agreement_docx(real(CMB))
    with pypdfium2.PdfDocument(pdf_by_libreoffice(tmp_path, content)) as pdf:
        pages = [re.sub(r"\s", "", page.get_textpage().get_text_range()) for page in pdf]
    for link in part(content).iter(W + "hyperlink"):
        title, page = words(link).replace(" ", "").split("\t")
        assert any(title in printed for printed in pages[max(2, int(page) - 2) : int(page) + 1]), title


def test_page_styles_and_tables():
    document = docx.Document(io.BytesIO(agreement_docx(from_text(WITH_TABLE))))
    assert (round(document.sections[0].page_width.mm), round(document.sections[0].page_height.mm)) == (210, 297)
    styles = {paragraph.text: paragraph.style.name for paragraph in document.paragraphs}
    assert (styles["一、基金费用"], styles["（一）费率"]) == ("Heading 1", "Heading 2")
    assert [cell.text for cell in document.tables[0].rows[2].cells] == ["C类", "", "不收取"]
    assert len(document.tables) == 2


def test_kept_contents_leave_the_text_as_it_was_read():
    agreement = extracted(SAMPLES[1])
    assert text(agreement_docx(agreement, keep_contents=True), "del") == agreement.text


@settings(max_examples=60)
@given(st.lists(st.tuples(st.integers(0, 80), st.integers(1, 25)), min_size=1, max_size=5))
def test_comments_cover_their_words_across_paragraphs_cells_and_each_other(spans):
    agreement = from_text(WITH_TABLE)
    comments = [Comment(start, start + size, f"<意见&{n}>") for n, (start, size) in enumerate(spans)]
    content = agreement_docx(agreement, comments, keep_contents=True)
    assert commented(content) == {c.text: re.sub("[\t\n]", "", agreement.text[c.start : c.end]) for c in comments}
    assert text(content, "del") == agreement.text


def test_characters_that_xml_forbids_do_not_break_the_file():
    content = agreement_docx(from_text(WITH_TABLE), [Comment(0, 2, "甲\x07\n乙", author="丙\x00")])
    assert [(c.text, c.author) for c in docx.Document(io.BytesIO(content)).comments] == [("甲\ufffd\n乙", "丙\ufffd")]


def test_the_same_input_gives_the_same_bytes_on_another_day(monkeypatch):
    agreement = extracted(SAMPLES[2])
    first = agreement_docx(agreement, [Comment(5, 9, "意见")])
    monkeypatch.setattr("time.time", lambda: 4e9)
    assert agreement_docx(agreement, [Comment(5, 9, "意见")]) == first
