import json
from zipfile import ZipFile

import pytest
from typer.testing import CliRunner

from tests.page.pages import EDITS, edited
from tests.support import SAMPLES
from tuoguan.app.cli import app
from tuoguan.schema import TuoguanError


def tuoguan(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False, env={"COLUMNS": "160"})
    assert result.exit_code == 0
    return result.stdout


@pytest.fixture
def pair(tmp_path):
    second = tmp_path / "[bold]second.txt"
    second.write_text(edited(EDITS), encoding="utf-8")
    return SAMPLES[0], second


def test_a_summary_is_printed_by_default(pair):
    printed = tuoguan("compare", *pair)
    assert "被动超限调整期限：10个交易日 → 10个工作日" in printed
    assert "[bold]second.txt" in printed


def test_a_term_is_set_by_its_chinese_name(tmp_path):
    tuoguan("draft", SAMPLES[0], "--set", "托管费=万分之七", "-o", tmp_path / "draft.docx")
    assert json.loads(tuoguan("extract", tmp_path / "draft.docx"))["terms"]["fee.custody"]["value"] == 0.07


def test_json_alone_is_printed_beside_a_page_with_findings(pair, tmp_path):
    printed = json.loads(tuoguan("compare", *pair, "--json", "-o", tmp_path / "out.html", "--lang", "en"))
    assert any("0.15%" in (each["new"] or "") and each["flags"] == ["value"] for each in printed["pairs"])
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "<h2>Findings</h2>" in page and "Findings <small>as of 2026-12-21</small>" in page


@pytest.mark.parametrize(
    ("options", "part", "wanted"),
    [
        (["out.docx"], "word/document.xml", "<w:ins "),
        (["out.docx", "--table"], "word/document.xml", "修改理由"),
        (["out.XLSX"], "xl/workbook.xml", "关键条款"),
    ],
)
def test_word_and_excel(pair, tmp_path, options, part, wanted):
    assert tuoguan("compare", *pair, "-o", tmp_path / options[0], *options[1:]) == ""
    with ZipFile(tmp_path / options[0]) as file:
        assert wanted in file.read(part).decode()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([*SAMPLES, "-o", "out.docx"], "two documents, not 3"),
        ([*SAMPLES[:2], "--table", "-o", "out.html"], "--table makes a Word file"),
        ([*SAMPLES[:2], "-o", "out.pdf"], "end the name in"),
        ([SAMPLES[0], "missing.txt", "-o", "out.html"], "missing.txt: no such file"),
        ([SAMPLES[0], "-o", "out.html"], "2|two"),
    ],
)
def test_a_mistake_writes_nothing(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(TuoguanError, match=message):
        tuoguan("compare", *arguments)
    assert list(tmp_path.iterdir()) == []


def test_key_terms_for_a_person():
    lines = [line.split() for line in tuoguan("extract", SAMPLES[0], "--table").splitlines()]
    assert ["托管费年费率", "0.2%", "十一、", "（二）"] in lines
    assert "10 trading days" in tuoguan("extract", SAMPLES[0], "--table", "--lang", "en")


@pytest.mark.parametrize(("arguments", "field"), [([], "clauses"), (["compare"], "pairs"), (["check"], "findings")])
def test_schemas(arguments, field):
    assert field in json.loads(tuoguan("schema", *arguments))["properties"]
