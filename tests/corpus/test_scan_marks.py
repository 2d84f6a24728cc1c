"""Whatever was read from a scan says so, in every report."""

import csv
import io
from zipfile import ZipFile

import openpyxl
import pytest

from tests.support import SAMPLES, extracted
from tuoguan.app.comparison_files import comparison_file
from tuoguan.app.findings_file import findings_file
from tuoguan.corpus import records, survey
from tuoguan.corpus.database import connect
from tuoguan.draft import draft_agreement
from tuoguan.reports.library_export import library_csv, library_xlsx
from tuoguan.reports.survey_page import survey_html
from tuoguan.review import check, compare
from tuoguan.schema.structure import Page

FEE = "Custody fee, a year"


@pytest.fixture
def scan():
    plain = extracted(SAMPLES[0])
    fee = plain.terms["fee.custody"]
    fee = fee.model_copy(update={"evidence": tuple(each.model_copy(update={"ocr": True}) for each in fee.evidence)})
    page = Page(number=1, start=0, ocr=True)
    return plain.model_copy(update={"pages": (page,), "terms": plain.terms | {"fee.custody": fee}})


@pytest.fixture
def with_scan(library, jia, scan):
    with connect(library.folder, create=True) as db:
        records.replace(db, jia, records.prepare(scan), "other rules")
    return library


def csv_rows(library):
    return list(csv.DictReader(io.StringIO(library_csv(library.documents(), "en").decode("utf-8-sig"))))


def test_exports(with_scan, jia):
    assert ["[OCR]" in row[FEE] for row in csv_rows(with_scan)] == [False, False, True]
    sheet = openpyxl.load_workbook(io.BytesIO(library_xlsx(with_scan.documents(), "en"))).active
    column = next(column for column in sheet.columns if column[1].value == FEE)
    assert ["[OCR]" in cell.number_format for cell in column[2:]] == [False, False, True]
    with_scan.correct(jia, "fee.custody", "0.07", revision=with_scan.revisions(jia)["fee.custody"])
    assert "[OCR]" not in csv_rows(with_scan)[-1][FEE]


@pytest.mark.parametrize("command", [["list"], ["search", "托管费"]])
def test_in_a_terminal(with_scan, tuoguan, command):
    assert "OCR" in tuoguan(*command, "--custodian", "甲")[1]
    assert "OCR" not in tuoguan(*command, "--custodian", "乙")[1]


def test_survey(with_scan, scan):
    page = survey_html(survey(with_scan, mark=scan), "en")
    assert "1 read by OCR" in page and page.count(">OCR</abbr>") == 1


def test_word_files(scan):
    files = [
        comparison_file(compare([scan, extracted(SAMPLES[0])]), ".docx", table=False, lang="zh", notes={}),
        findings_file(scan, check(scan), ".docx", bytes),
        draft_agreement(scan, {}).docx,
    ]
    assert all(b"OCR" in ZipFile(io.BytesIO(file)).read("word/comments.xml") for file in files)
