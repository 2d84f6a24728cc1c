import csv
import io
import json
from decimal import Decimal

import openpyxl
import pytest

from tests.corpus.conftest import fund
from tuoguan.corpus import survey
from tuoguan.extract import extract_bytes
from tuoguan.reports.library_export import library_csv
from tuoguan.reports.survey_page import MOST_COLUMNS, MOST_CUSTODIANS, survey_context, survey_html
from tuoguan.schema import Filter, Term, TuoguanError

FORMULA = '=HYPERLINK("x","y")'


@pytest.fixture
def reviewed(library, jia):
    library.correct(jia, "fee.custody", "0.07", revision=1, reviewer="甲", note="见补充协议")
    library.correct(jia, "dispute.seat", FORMULA, revision=1)
    return library


def exported(tuoguan, path, *options):
    assert tuoguan("export", "-o", path, *options)[0] == 0
    return path.read_bytes()


def test_xlsx(reviewed, tuoguan, tmp_path):
    sheet = openpyxl.load_workbook(io.BytesIO(exported(tuoguan, tmp_path / "a.xlsx", "--lang", "en"))).active
    row = {title.value: cell for title, cell in zip(sheet[2], sheet[sheet.max_row], strict=True)}
    assert sheet.max_row == 5
    fee = row["Custody fee, a year"]
    assert fee.value == 0.0007 and "orrected" in fee.number_format and "0.2%" in fee.comment.text
    assert row["Seat"].data_type == "s" and row["Seat"].value.startswith(FORMULA)


def test_csv(reviewed, tuoguan, tmp_path):
    content = exported(tuoguan, tmp_path / "a.csv", "--custodian", "甲", "--lang", "en")
    assert content.startswith(b"\xef\xbb\xbf")
    (row,) = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    assert row["Custody fee, a year"].startswith("0.07% [") and "见补充协议" in row["Reviews"]
    assert row["Seat"].startswith("'=")


def test_csv_keeps_excel_from_reading_an_id_as_a_number(library, jia):
    document = library.document(jia).model_copy(update={"id": "12e345678901", "date": "2025-11", "name": "@a.txt"})
    (row,) = csv.DictReader(io.StringIO(library_csv([document], "en").decode("utf-8-sig")))
    assert (row["Id"], row["Date"], row["File"]) == ("'12e345678901", "'2025-11", "'@a.txt")


def test_jsonl_has_the_documents_that_list_prints(reviewed, tuoguan, tmp_path):
    documents = list(map(json.loads, exported(tuoguan, tmp_path / "a.jsonl").splitlines()))
    assert documents == json.loads(tuoguan("list", "--json")[1])["documents"]
    fee = documents[-1]["terms"]["fee.custody"]
    assert (fee["value"], fee["review"]["extracted_value"]) == (0.07, 0.2)


def draft(*changes):
    name, data = fund("新锐", *changes)
    return extract_bytes(data, name)


def term_of(result, key):
    return next(term for term in result.terms if term.key == key)


def test_a_survey_counts_funds_and_places_a_draft(reviewed):
    other = reviewed.find("示例稳进").id
    reviewed.correct(other, "fee.custody", "0.25", revision=1)
    reviewed.correct(reviewed.find("示例安泰").id, "fee.custody", status="deferred", revision=1)
    result = survey(reviewed, mark=draft(("0.20%", "0.10%")))
    fee = term_of(result, "fee.custody")
    assert [answer.value for answer in fee.answers] == [Decimal("0.07"), Decimal("0.1"), Decimal("0.25"), None]
    assert fee.counts == (1, 0, 1, 1) and fee.corrected == 3
    assert {group.name: group.counts for group in fee.by_fund_type} == {"mixed": (1, 0, 1, 0), "bond": (0, 0, 0, 1)}
    assert (result.mark.peers, fee.standing.lower, fee.standing.same, fee.standing.higher) == (2, 1, 0, 1)


def test_a_fund_counts_once_and_is_not_its_own_peer(library, jia):
    assert survey(library, mark=library.agreement(jia)).mark.peers == 1
    library.correct(library.find("示例稳进").id, "fund.name", library.document(jia).fund, revision=1)
    assert survey(library).size == 2
    with pytest.raises(TuoguanError, match="loosen the filters"):
        survey(library, Filter(custodian="丁"))


def test_a_document_without_terms_cannot_be_marked(library):
    with pytest.raises(TuoguanError, match="no terms to place"):
        survey(library, mark=draft().model_copy(update={"kind": "other"}))


def test_a_crowded_chart_loses_no_fund_and_keeps_the_draft(library, jia, monkeypatch):
    model = library.document(jia)

    def variant(number):
        fee = Term(status="stated", value=Decimal(number) / 1000, unit="percent")
        name = Term(status="stated", value=f"基金{number}")
        terms = model.terms | {"fee.custody": fee, "fund.name": name}
        return model.model_copy(update={"terms": terms, "custodian": f"银行{number}"})

    monkeypatch.setattr(library, "documents", lambda _: list(map(variant, range(30))))
    chart = survey_context(survey(library, mark=draft()), "zh")["charts"][1]
    assert len(chart.columns) == MOST_COLUMNS and len(chart.by_custodian) == MOST_CUSTODIANS + 1
    assert sum(chart.totals) == sum(sum(row.counts) for row in chart.by_custodian) == 30
    assert [column.title for column in chart.columns if column.marked] == ["0.2%"]


@pytest.mark.parametrize("lang", ["zh", "en"])
def test_the_survey_page_is_offline_and_shows_text_as_text(library, jia, browser, tmp_path, lang):
    library.correct(jia, "dispute.seat", "<img src=x>", revision=1)
    path = tmp_path / "survey.html"
    result = survey(library, mark=draft())
    path.write_text(survey_html(result, lang), encoding="utf-8")
    page, seen = browser.new_page(), []
    page.on("console", lambda message: seen.append(message.text))
    page.on("request", lambda request: seen.append(request.url))
    page.goto(path.as_uri())
    assert seen == [path.as_uri()]
    assert page.locator("svg").count() == page.locator("svg rect.mark").count() == len(result.terms)
    assert page.locator("img").count() == 0 and "<img src=x>" in page.locator('[id="dispute.seat"]').text_content()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.close()
