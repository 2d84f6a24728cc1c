import io
from decimal import Decimal

import openpyxl
import pytest

from tests.office.versions import NEW, compared
from tests.support import SAMPLES, extracted
from tuoguan.reports.comparison_xlsx import comparison_xlsx
from tuoguan.reports.labels import load_labels
from tuoguan.reports.sheets import Cell, Column, Sheet, amount_cell, term_cell, workbook
from tuoguan.review import compare
from tuoguan.schema import Evidence, Term
from tuoguan.schema.provisions import Review

ZH = load_labels("zh")


def opened(content):
    return openpyxl.load_workbook(io.BytesIO(content), rich_text=True)


def written(value):
    """The cells below the heading, in a sheet that holds nothing else."""
    return opened(workbook([Sheet("表", [Column("列", 10)], [[value]])])).active["A"][1:]


def row_of(sheet, words):
    return next(row for row in sheet.iter_rows() if any(words in str(cell.value) for cell in row))


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "+86", "007", "http://example.invalid", "<r>甲</r>", " 甲 "])
def test_text_stays_text(text):
    (cell,) = written(text)
    assert (str(cell.value), cell.data_type, cell.hyperlink) == (text, "s", None)


def test_a_row_is_as_tall_as_its_wrapped_text():
    sheet = opened(workbook([Sheet("表", [Column("列", 10)], [["甲"], ["甲" * 20], ["甲" * 2000]])])).active
    short, wrapped, endless = (sheet.row_dimensions[row].height for row in (2, 3, 4))
    assert 3 * short < wrapped < endless <= 409


def test_characters_that_xml_forbids_are_replaced():
    assert written("甲\x0b\ud800乙")[0].value == "甲\ufffd\ufffd乙"


@pytest.mark.parametrize(
    "value", ["𠮷" * 40_000, Cell((("𠮷" * 16_000, "deleted"), ("𠮷" * 24_000, "inserted")))], ids=["plain", "rich"]
)
def test_text_too_long_for_a_cell_runs_on_below(value):
    texts = [str(cell.value) for cell in written(value)]
    assert "".join(texts) == "𠮷" * 40_000
    assert max(len(text.encode("utf-16-le")) // 2 for text in texts) <= 32_767


@pytest.mark.parametrize(
    ("value", "unit", "stored", "shown"),
    [
        ("0.25", "percent", 0.0025, "#,##0.00%"),
        ("140", "percent", 1.4, "#,##0%"),
        ("10", "trading_day", 10, '#,##0"个交易日"'),
        ("1.5", "month", 1.5, '#,##0.0"个月"'),
        ("5.2E+8", "yuan", 520_000_000, '#,##0"元"'),
    ],
)
def test_numbers_are_real_and_show_their_unit(value, unit, stored, shown):
    (cell,) = written(amount_cell(ZH, Decimal(value), unit))
    assert (cell.value, cell.number_format) == (stored, shown)


def test_scanned_and_corrected_values_are_marked():
    place = Evidence(clause="1", quote="20年", start=0, end=3, ocr=True)
    term = Term(status="stated", value=Decimal(20), unit="year", evidence=(place,))
    (cell,) = written(term_cell(ZH, "retention.records", term))
    assert (cell.value, "[OCR]" in cell.number_format) == (20, True)
    review = Review(
        action="corrected", reviewer="甲", note="见原件", time="2026-01-02T03:04:05+08:00",
        extracted_status="stated", extracted_value=Decimal(15), extracted_unit="year",
    )  # fmt: skip
    (cell,) = written(term_cell(ZH, "retention.records", term.model_copy(update={"review": review})))
    assert (cell.value, "[已更正]" in cell.number_format) == (20, True)
    assert all(words in cell.comment.text for words in ("甲", "15年", "见原件"))


def test_a_comparison_has_real_numbers_side_by_side():
    book = opened(comparison_xlsx(compared()))
    assert [cell.value for cell in row_of(book["关键条款"], "托管费年费率")[1:4]] == ["不同", 0.0025, 0.002]
    leverage = [cell.value for cell in row_of(book["投资限制"], "总资产与净资产之比")]
    assert (leverage[1], leverage[3], leverage[7]) == ("不同", 1.4, 1.4)  # it differs in its cure period alone
    times = [cell.number_format for row in book["时限"].iter_rows() for cell in row if cell.value == 10]
    assert times == ['#,##0"个交易日内"', '#,##0"个工作日内"']
    assert all(sheet.freeze_panes for sheet in book)


def test_clauses_have_a_redline_and_the_reviewers_notes():
    fee = next(row for row in compared().rows if "托管费" in row.cells[0].text)
    sheet = opened(comparison_xlsx(compared(), notes={fee.id: "=同意"}))["条款对照"]
    *_, redline, note = row_of(sheet, "年费率计提")
    assert [block.text for block in redline.value if block.font.strike] == ["0.25%"]
    assert [block.text for block in redline.value if block.font.u] == ["0.20%"]
    assert (note.value, note.data_type) == ("=同意", "s")
    assert row_of(sheet, "第三方系统")[-2].value == NEW.splitlines()[-1]


def test_three_documents_in_english_give_the_same_bytes_twice():
    comparison = compare([extracted(path) for path in SAMPLES])
    content = comparison_xlsx(comparison, "en")
    assert opened(content).sheetnames == ["Overview", "Terms", "Fees", "Limits", "Deadlines", "Clauses"]
    assert opened(content)["Clauses"].max_row == len(comparison.rows) + 2
    assert comparison_xlsx(comparison, "en") == content
