import tomllib

import pytest
from typer.testing import CliRunner

from tests.draft.drafts import MIXED, body
from tests.support import REAL, SAMPLES, real, run
from tuoguan.app.cli import app
from tuoguan.draft.sheet import read_sheet, write_sheet
from tuoguan.extract import extract_file
from tuoguan.schema import TuoguanError


def draft(*arguments):
    return CliRunner().invoke(app, ["draft", *map(str, arguments)], catch_exceptions=False)


def test_from_a_term_sheet_to_a_draft(tmp_path):
    sheet, output = tmp_path / "terms.toml", tmp_path / "draft.docx"
    (tmp_path / "other.txt").write_text(MIXED.replace("照常履行各自职责", "暂停划款"), encoding="utf-8")
    draft(SAMPLES[0], "-o", sheet)
    edited = sheet.read_text(encoding="utf-8")
    assert "# 托管费年费率 · 十一、 （二）\n" in edited
    for old, new in [
        ('"fee.custody" = "0.2%"', '"fee.custody" = 0.15'),
        ('"copies" = "6"', '"copies" = "8"'),
        ("\ndrop = []", '\ndrop = ["3.1.2.3"]'),
        ("\ntake = []", "\ntake = ['other.txt:18.2 replacing 18.2']"),
    ]:
        assert old in edited
        edited = edited.replace(old, new)
    sheet.write_text(edited, encoding="utf-8-sig")
    printed = draft(SAMPLES[0], "--terms", sheet, "--set", "copies=4", "-o", output)
    new = extract_file(output)
    assert (str(new.terms["fee.custody"].value), new.terms["copies"].value) == ("0.15", 4)
    assert "第（2）、（8）项" in body(new) and "暂停划款" in body(new)
    assert "0.2% → 0.15%" in printed.stderr and "[封面] “二〇二六年三月”" in printed.stdout


@pytest.mark.parametrize("name", REAL)
def test_a_sheet_that_is_not_edited_changes_nothing(name, tmp_path):
    (sheet := tmp_path / "terms.toml").write_text(write_sheet(real(name)), encoding="gb18030")
    keys = tomllib.loads(write_sheet(real(name), "en"))
    assert {"fund.name", "fee.custody", "manager.address", "custodian.representative"} <= set(keys)
    assert read_sheet(sheet, real(name)).values == {}


@pytest.mark.parametrize(
    ("arguments", "sheet", "words"),
    [
        (["--set", "fee.custody"], "", "write KEY=VALUE"),
        (["--set", "copies=2", "--set", "copies=3"], "", "two values"),
        (["--take", "other.txt"], "", "not understood"),
        ([], "fee.custody = 0.1%", "not a term sheet"),
        ([], "copies = [2]", "must be one value"),
        ([], "drop = 3.1", "must be a list"),
        ([], "[fee]\ncustdy = 0.1", "did you mean fee.custody"),
    ],
)
def test_a_mistake_writes_nothing(arguments, sheet, words, tmp_path):
    (tmp_path / "terms.toml").write_text(sheet, encoding="utf-8")
    with pytest.raises(TuoguanError, match=words):
        draft(SAMPLES[0], *arguments, "--terms", tmp_path / "terms.toml", "-o", tmp_path / "draft.docx")
    assert [path.name for path in tmp_path.iterdir()] == ["terms.toml"]


def test_an_error_is_one_line_and_status_2(tmp_path):
    done = run("draft", SAMPLES[0], "--set", "fee.custody=abc", "-o", tmp_path / "draft.docx")
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert not list(tmp_path.iterdir())
