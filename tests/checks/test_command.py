"""`tuoguan check` and its reports."""

import json

import docx
import pytest
from lxml import html
from typer.testing import CliRunner

from tests.support import run
from tuoguan.app.cli import app

from .support import text_of

LEVERAGE = "本基金的基金资产总值不得超过基金资产净值的160%。"
STALE = "本协议依据<script>alert(1)</script>[bold]《中华人民共和国合同法》订立。"


@pytest.fixture
def agreement(tmp_path):
    path = tmp_path / "协议.txt"
    path.write_text(text_of(basis=STALE, supervision=LEVERAGE, without=["disputes"]), encoding="utf-8")
    return path


def invoke(*arguments, as_of="2026-12-21"):
    return CliRunner().invoke(app, ["check", *map(str, arguments), "--as-of", as_of], env={"COLUMNS": "200"})


def test_json_and_exit_status(agreement):
    result = run("check", agreement, "--json", "--as-of", "2026-12-21")
    report = json.loads(result.stdout)
    assert result.returncode == 1
    assert [(f["code"], f["severity"]) for f in report["findings"]] == [
        ("regulation", "error"),
        ("missing_chapter", "warning"),
        ("stale_citation", "warning"),
    ]
    assert report["findings"][0]["evidence"][0]["quote"] == LEVERAGE
    assert (report["as_of"], report["rules_date"]) == ("2026-12-21", "2026-12-21")
    assert "not legal advice" in report["disclaimer"]


def test_warnings_alone_give_status_0(agreement):
    assert invoke(agreement, as_of="2014-08-07").exit_code == 0


def test_a_bad_date_gives_status_2_and_one_line(agreement):
    result = run("check", agreement, "--as-of", "21/12/2026")
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)


def test_the_terminal_shows_the_words_as_they_are(agreement):
    printed = invoke(agreement).stdout
    for part in (
        "Error",
        "160%",
        "art. 32(6)",
        "[bold]《中华人民共和国合同法》",
        "errors 1, warnings 2",
        "not legal advice",
    ):
        assert part in printed
    assert "不构成法律意见" in invoke(agreement, "--lang", "zh").stdout


def test_the_page_links_each_finding_to_its_place(agreement, tmp_path):
    assert invoke(agreement, "-o", tmp_path / "out.html").exit_code == 1
    page = html.fromstring((tmp_path / "out.html").read_text(encoding="utf-8"))
    assert len(page.xpath("//article")) == 3
    assert page.xpath("//section[@id='text']//mark/text()") == ["《中华人民共和国合同法》", "160%"]
    assert {href[1:] for href in page.xpath("//a/@href")} <= set(page.xpath("//@id"))
    assert not page.xpath("//script")
    assert "不构成法律意见" in page.text_content()


@pytest.mark.parametrize("from_word", [False, True])
def test_word_comments_stand_on_the_words(agreement, tmp_path, from_word):
    if from_word:
        source = docx.Document()
        source.core_properties.subject = "kept"
        for line in agreement.read_text(encoding="utf-8").split():
            source.add_paragraph(line)
        source.save(agreement := tmp_path / "协议.docx")
    invoke(agreement, "-o", tmp_path / "out.docx", "--lang", "en")
    document = docx.Document(tmp_path / "out.docx")
    assert (document.core_properties.subject == "kept") == from_word
    texts = {comment.text: comment.comment_id for comment in document.comments}
    assert len(texts) == 4  # the summary too
    [leverage] = [number for text, number in texts.items() if text.startswith("[Error 1]") and "Fix: " in text]
    marked = f"//w:commentRangeStart[@w:id='{leverage}']/following-sibling::w:r[1]/w:t/text()"
    assert document.element.xpath(marked) == ["160%"]


@pytest.mark.parametrize("day", ["2024/3/5", "２０２４年3月5日", "20240305"])
def test_a_day_as_people_type_it(agreement, day):
    assert json.loads(invoke(agreement, "--json", as_of=day).stdout)["as_of"] == "2024-03-05"
