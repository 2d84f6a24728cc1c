"""A DOCX precedent is edited in its own runs, and tracked changes settle to the precedent or to the draft."""

import io
import re
import zipfile

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt

from tests.draft.drafts import MIXED, PROOF_CODES, body, contents, drafted, messages, precedent
from tests.office.word_files import W, commented, part, settled_by_libreoffice, text
from tuoguan.draft import Taking
from tuoguan.extract import extract_bytes
from tuoguan.reports.word import agreement_docx

NEW_NAME = "示例价值混合型证券投资基金"
VALUES = {"fund.name": NEW_NAME, "fee.custody": "0.1", "manager.name": "丑基金管理有限公司"}
LIST = f"""<w:abstractNum {nsdecls("w")} w:abstractNumId="90"><w:lvl w:ilvl="0"><w:start w:val="1"/>
<w:numFmt w:val="decimal"/><w:lvlText w:val="（%1）"/></w:lvl></w:abstractNum>"""


def word_precedent(source=MIXED, change=None):
    """As Word leaves a file: the limits numbered automatically, words cut into runs, the name in the header."""
    document = docx.Document()
    numbering = document.part.numbering_part.element
    numbering.insert(0, parse_xml(LIST))
    number = numbering.add_num(90).numId
    for line in filter(None, source.splitlines()):
        if "\t" in line:
            for cell, words in zip(document.add_table(1, 2).rows[0].cells, line.split("\t"), strict=True):
                cell.text = words
            continue
        paragraph = document.add_paragraph()
        if item := re.match(r"（\d+）", line):
            line = line[item.end() :]
            paragraph.paragraph_format.left_indent = Pt(30)
            paragraph._p.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = number
        for start in range(0, len(line), 7):
            run = paragraph.add_run(line[start : start + 7])
            run.font.name, run.bold = "KaiTi", "0.20%" in line
    document.sections[0].header.paragraphs[0].text = "示例成长混合型证券投资基金 托管协议"
    document.core_properties.title = "示例成长混合型证券投资基金托管协议"
    if change:
        change(document)
    document.save(file := io.BytesIO())
    return file.getvalue()


def from_word(data, values=None, **options):
    return drafted(extract_bytes(data, "old.docx"), values, original=data, **options)


def rearranged():
    old = precedent()
    take = [Taking(old, "3.1.2.1", "after", "3.1.2.5"), Taking(old, "9", "before", "20")]
    return {"drop": ["3.1.2.3", "3.1.2.4", "4", "9"], "take": take}


def paragraph_with(data, words):
    return next(p for p in docx.Document(io.BytesIO(data)).paragraphs if words in p.text)


def test_the_files_own_formatting_is_kept():
    data = word_precedent()
    result, new = from_word(data, VALUES)
    assert body(new).replace(" ", "") == body(drafted(precedent(), VALUES)[1])
    assert {(r.bold, r.font.name) for r in paragraph_with(result.docx, "×0.10%").runs} == {(True, "KaiTi")}
    before, after = (zipfile.ZipFile(io.BytesIO(each)) for each in (data, result.docx))
    assert after.read("word/theme/theme1.xml") == before.read("word/theme/theme1.xml")
    assert paragraph_with(result.docx, "连带赔偿")._p.xml == paragraph_with(data, "连带赔偿")._p.xml
    assert not [name for name in after.namelist() if "示例成长".encode() in after.read(name)]
    assert docx.Document(io.BytesIO(result.docx)).sections[0].header.paragraphs[0].text == f"{NEW_NAME} 托管协议"
    assert commented(result.docx)[messages(result.to_do, "detail")[0]] == "示例市示例路1号"


def test_automatic_numbers_stay_automatic():
    result, new = from_word(word_precedent(), **rearranged())
    assert "第（2）、（8）项" in new.text
    assert [c.number for c in new.clauses if c.parent == "3.1.2"] == list(range(1, 12))
    taken = [p for p in docx.Document(io.BytesIO(result.docx)).paragraphs if "60%-95%" in p.text][1]
    assert taken.text.startswith("股票投资") and taken._p.pPr.numPr is not None
    assert (taken.paragraph_format.left_indent, taken.runs[0].font.name) == (Pt(30), "KaiTi")
    assert contents(new)[-2:] == ["十八、基金收益分配……9", "十九、托管协议的签订……9"]
    assert not PROOF_CODES & {note.code for note in result.to_do}


@pytest.mark.parametrize("from_docx", [True, False])
def test_tracked_changes_settle_to_the_precedent_or_to_the_draft(from_docx):
    data = word_precedent() if from_docx else agreement_docx(precedent())
    old, options = extract_bytes(data, "old.docx"), {"original": data if from_docx else None, **rearranged()}
    (plain, expected), (tracked, accepted) = (drafted(old, VALUES, tracked=each, **options) for each in (False, True))
    assert text(tracked.docx, without="ins") == text(data, without="ins")
    assert body(accepted) == body(expected) and contents(accepted) == contents(expected)
    assert tracked.to_do == plain.to_do and len(commented(tracked.docx)) == len(commented(plain.docx))
    revisions = [mark.get(W + "id") for mark in part(tracked.docx).iter(W + "ins", W + "del")]
    assert len(revisions) == len(set(revisions))


def test_libreoffice_settles_them_alike(tmp_path):
    old = precedent()
    result, new = drafted(old, VALUES, tracked=True, **rearranged())
    for settled, expected in zip(settled_by_libreoffice(tmp_path, result.docx), (new, old), strict=True):
        assert body(extract_bytes(settled.encode(), "settled.txt")) == body(expected)


@pytest.mark.parametrize("tracked", [False, True])
def test_the_contents_stay_a_field_without_their_first_and_last_entries(tracked):
    result, new = from_word(agreement_docx(precedent()), drop=["1", "20"], tracked=tracked)
    live = [mark for mark in part(result.docx).iter(W + "fldChar") if not list(mark.iterancestors(W + "del"))]
    kinds = [mark.get(W + "fldCharType") for mark in live]
    assert kinds == ["begin", "separate", *["begin", "separate", "end"] * 18, "end"]
    assert contents(new)[0] == "一、基金托管协议的依据、目的和原则"


@pytest.mark.parametrize("tracked", [False, True])
def test_tables_are_dropped_and_taken(tracked):
    table = ("（二）争议未决期间，双方应当照常履行各自职责。", "（二）联系方式如下：\n事项\t部门\n送达\t法务部")
    data = word_precedent(MIXED.replace(*table))
    take = [Taking(precedent(table), "18.2", "after", "17.2")]
    result, new = from_word(data, drop=["18.2"], take=take, tracked=tracked)
    assert new.text.count("法务部") == 1 and "（三）联系方式如下：\n事项\t部门\n送达\t法务部\n十八、" in new.text
    assert not PROOF_CODES & {note.code for note in result.to_do}


def test_a_list_inside_one_paragraph():
    inline = (
        "（二）争议未决期间，双方应当照常履行各自职责。",
        "（二）争议未决期间，双方应当：1）照常履职；2）保存证据；3）减少损失。",
    )
    take = [Taking(precedent(), "3.1.2.1", "after", "18.2.2")]
    _, new = from_word(word_precedent(MIXED.replace(*inline)), drop=["18.2.1"], take=take)
    assert "双方应当：\n1）保存证据；\n2）股票投资占基金资产的60%-95%；\n3）减少损失。" in new.text


def test_earlier_revisions_and_comments_stay_and_are_pointed_out():
    def mark(document):
        paragraph = next(p for p in document.paragraphs if "×0.20%" in p.text)
        document.add_comment(paragraph.runs[0], "已核对", author="法务")
        insertion = parse_xml(f'<w:ins {nsdecls("w")} w:id="7" w:author="法务"/>')
        paragraph.runs[0]._r.addprevious(insertion)
        insertion.extend(run._r for run in paragraph.runs[:2])

    result, new = from_word(word_precedent(change=mark), {"fee.custody": "0.1"}, tracked=True)
    assert "×0.10%÷" in new.text and "已核对" in commented(result.docx)
    assert not part(result.docx).findall(f".//{W}ins/{W}ins")
    assert len(messages(result.to_do, "earlier_marks")) == 1


def test_a_rate_in_a_word_equation():
    def equation(document):
        paragraph = next(p for p in document.paragraphs if "×0.20%" in p.text).clear()
        paragraph._p.append(parse_xml(f"<m:oMath {nsdecls('m')}><m:r><m:t>H=E×0.20%÷当年天数</m:t></m:r></m:oMath>"))

    result, _ = from_word(word_precedent(change=equation), {"fee.custody": "0.1"})
    assert "".join(part(result.docx).find(".//{*}oMath").itertext()) == "H=E×0.10%÷当年天数"


def test_a_blank_date_has_room_to_be_filled_in():
    result, _ = drafted(precedent(("2026年3月16日", " 年 月 日")))
    assert "签订日期：\u3000\u3000年\u3000\u3000月\u3000\u3000日" in text(result.docx, without="del")


def test_the_same_input_gives_the_same_file():
    data = word_precedent()
    assert from_word(data, VALUES, tracked=True)[0] == from_word(data, VALUES, tracked=True)[0]
