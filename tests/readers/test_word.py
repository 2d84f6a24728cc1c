import pytest

from tests.readers.build import (
    codes,
    definition,
    docx,
    instance,
    item,
    level,
    lines,
    paragraph,
    refusal,
    row,
    run,
    table,
    zipped,
)
from tuoguan.extract.readers import Package, read, word_lines
from tuoguan.extract.readers.number_formats import spell

ARTICLES = definition(
    0, level(0, "chineseCountingThousand", "第%1条"), level(1, "chineseCounting", "（%2）"), level(2, "none", "%3")
) + instance(1, 0)
DELETED_MARK = "<w:rPr><w:del/></w:rPr>"


def style(name, properties, more=""):
    return f'<w:style w:type="paragraph" w:styleId="{name}">{more}<w:pPr>{properties}</w:pPr></w:style>'


def styled(text, name):
    return paragraph(text, f'<w:pStyle w:val="{name}"/>')


def deleted(text):
    return f"<w:del><w:r><w:delText>{text}</w:delText></w:r></w:del>"


def field(code, result):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{mark}"/></w:r>' for mark in ("begin", "separate", "end"))
    return f"{begin}<w:r><w:instrText> IF </w:instrText></w:r>{code}{separate}{run(result)}{end}"


def test_chinese_numbers_count_up_and_restart_under_a_new_parent():
    body = [
        item("当事人"),
        item("管理人", depth=1),
        item("说明", depth=2),
        item("托管人", depth=1),
        item("费用"),
        item("托管费", depth=1),
    ]
    assert lines(docx(*body, numbering=ARTICLES)) == [
        "第一条 当事人",
        "（一） 管理人",
        "说明",
        "（二） 托管人",
        "第二条 费用",
        "（一） 托管费",
    ]


@pytest.mark.parametrize(
    ("number_format", "number", "expected"),
    [
        ("japaneseCounting", 21, "二十一"),
        ("chineseCountingThousand", 11, "十一"),
        ("taiwaneseCountingThousand", 10, "十"),
        ("chineseLegalSimplified", 3, "叁"),
        ("ideographDigital", 10, "一〇"),
        ("ideographTraditional", 2, "乙"),
        ("decimalEnclosedCircleChinese", 12, "⑫"),
        ("decimalEnclosedCircle", 21, "21"),
        ("decimalFullWidth", 12, "１２"),
        ("decimalZero", 7, "07"),
        ("lowerLetter", 28, "bb"),
        ("upperRoman", 14, "XIV"),
        ("hebrew1", 4, "4"),
    ],
)
def test_number_formats(number_format, number, expected):
    assert spell(number, number_format) == expected


def test_a_number_that_comes_only_from_a_style():
    numbering = definition(
        0, level(0, "chineseCounting", "%1、", start=11), level(1, "decimal", "%2.", '<w:pStyle w:val="Sub"/>')
    ) + instance(1, 0)
    styles = (
        style("Chapter", '<w:numPr><w:numId w:val="1"/></w:numPr>')
        + style("Mine", "", '<w:basedOn w:val="Chapter"/>')
        + style("Sub", "", '<w:basedOn w:val="Chapter"/>')
        + style("Loop", "", '<w:basedOn w:val="Loop"/>')
    )
    switched_off = item("附注", 0, properties='<w:pStyle w:val="Chapter"/>')
    body = [
        styled("基金费用", "Chapter"),
        styled("种类", "Sub"),
        switched_off,
        styled("名册", "Mine"),
        styled("正文", "Loop"),
    ]
    assert lines(docx(*body, numbering=numbering, styles=styles)) == [
        "十一、 基金费用",
        "1. 种类",
        "附注",
        "十二、 名册",
        "正文",
    ]


def test_lists_with_one_definition_count_on_unless_told_to_restart():
    restart = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="1"/></w:lvlOverride>'
    numbering = definition(0, level(0, "decimal", "%1)")) + instance(1, 0) + instance(2, 0) + instance(3, 0, restart)
    body = [item("甲", 1), item("乙", 2), item("丙", 3), item("丁", 3)]
    assert lines(docx(*body, numbering=numbering)) == ["1) 甲", "2) 乙", "1) 丙", "2) 丁"]


def test_legal_numbers_levels_that_never_restart_and_list_styles():
    levels = level(0, "chineseCounting", "第%1章"), level(1, "decimal", "%1.%2", '<w:lvlRestart w:val="0"/><w:isLgl/>')
    numbering = (
        definition(0, '<w:styleLink w:val="L"/>', *levels)
        + definition(1, '<w:numStyleLink w:val="L"/>')
        + instance(1, 1)
    )
    body = [item("甲"), item("乙", depth=1), item("丙"), item("丁", depth=1)]
    assert lines(docx(*body, numbering=numbering)) == ["第一章 甲", "1.1 乙", "第二章 丙", "2.2 丁"]


def test_a_hidden_empty_item_counts_but_is_not_printed():
    body = [item("", properties="<w:rPr><w:vanish/></w:rPr>"), item("<w:r><w:br w:type='page'/></w:r>" + run("费用"))]
    assert lines(docx(*body, numbering=ARTICLES)) == ["第二条 费用"]


def test_tracked_changes_are_read_as_accepted():
    data = docx(paragraph(run("年费率为") + deleted("0.25") + f"<w:ins>{run('0.20')}</w:ins>" + run("%")))
    assert lines(data) == ["年费率为0.20%"]
    assert codes(data) == ["tracked_changes"]
    assert codes(docx(paragraph("年费率为0.20%"))) == []


def test_deleted_and_moved_paragraphs_and_rows_give_up_their_numbers():
    data = docx(
        item(deleted("旧条"), properties=DELETED_MARK),
        item(f"<w:moveFrom>{run('移动')}</w:moveFrom>", properties="<w:rPr><w:moveFrom/></w:rPr>"),
        item("前半句，", properties=DELETED_MARK),
        item("后半句。"),
        table(row(item("删行"), "1", properties="<w:del/>"), row("留行", "2")),
        item(f"<w:moveTo>{run('移动')}</w:moveTo>"),
        paragraph("曾有编号", '<w:pPrChange><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:pPrChange>'),
        numbering=ARTICLES,
    )
    assert lines(data) == ["第一条 前半句，后半句。", "留行\t2", "第二条 移动", "曾有编号"]


@pytest.mark.parametrize(
    "wrapped",
    [
        f"<w:smartTag><w:smartTag>{run('2004年')}</w:smartTag>{run('9月17日')}</w:smartTag>",
        f"<w:sdt><w:sdtPr/><w:sdtContent>{run('2004年9月17日')}</w:sdtContent></w:sdt>",
        f"<w:hyperlink>{run('2004年9月17日')}</w:hyperlink>",
        f'<w:fldSimple w:instr="DATE">{run("2004年9月17日")}</w:fldSimple>',
        field(field("", "内层结果"), "2004年9月17日"),
        f"<w:r><w:ruby><w:rt>{run('nian')}</w:rt><w:rubyBase>{run('2004年9月17日')}</w:rubyBase></w:ruby></w:r>",
    ],
    ids=["smart tag", "content control", "hyperlink", "simple field", "nested field", "ruby"],
)
def test_text_inside_a_wrapper_is_kept(wrapped):
    assert lines(docx(paragraph(run("成立时间：") + wrapped))) == ["成立时间：2004年9月17日"]


def test_content_controls_round_a_paragraph_and_a_row():
    control = "<w:sdt><w:sdtContent>{}</w:sdtContent></w:sdt>".format
    data = docx(control(paragraph("基金托管人：甲银行")), table(control(row("托管费", "", "0.10%"))))
    assert lines(data) == ["基金托管人：甲银行", "托管费\t\t0.10%"]


def test_a_text_box_is_read_once_and_a_footnote_after_its_paragraph():
    box = f"<w:pict><v:textbox><w:txbxContent>{paragraph('框内')}</w:txbxContent></v:textbox></w:pict>"
    choices = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    both = f"<w:r><mc:AlternateContent>{choices}</mc:AlternateContent></w:r>"
    body = paragraph(run("正") + both + run("文") + '<w:r><w:footnoteReference w:id="2"/></w:r>')
    data = docx(body, footnotes=f'<w:footnote w:id="2">{paragraph("含增值税。")}</w:footnote>')
    assert lines(data) == ["正文", "框内", "含增值税。"]


def test_a_table_that_lays_out_paragraphs_is_read_as_paragraphs():
    prose = paragraph("托管费每日计提。") + paragraph("托管费按月支付。")
    data = docx(
        table(
            row(item("费用") + table(row("A类", "0.25%"))),
            row("支付", prose),
            row(paragraph("年销售") + paragraph("服务费"), "0.01%"),
        ),
        numbering=ARTICLES,
    )
    assert lines(data) == [
        "第一条 费用",
        "A类\t0.25%",
        "支付",
        "托管费每日计提。",
        "托管费按月支付。",
        "年销售 服务费\t0.01%",
    ]


def test_hidden_and_struck_text_and_headers_are_set_aside():
    body = paragraph(
        run("费率为")
        + run("0.25", "<w:strike/>")
        + run("待定", '<w:rStyle w:val="Note"/>')
        + run("0.20%", '<w:vanish w:val="0"/>')
    )
    styles = '<w:style w:styleId="Note"><w:rPr><w:vanish/></w:rPr></w:style>'
    data = docx(body, styles=styles, header=paragraph("内部资料"), footer=paragraph("第 1 页"))
    assert lines(data) == ["费率为0.20%"]
    assert codes(data) == ["hidden_text", "struck_text"]
    assert read(data, "a").set_aside == ["待定", "0.25", "内部资料"]


def test_formulas_symbols_breaks_and_tabs():
    math = "<m:r><m:t>{}</m:t></m:r>".format
    fraction = (
        f"<m:oMath>{math('H=')}<m:f><m:num>{math('E-F')}</m:num><m:den>{math('当年天数')}</m:den></m:f></m:oMath>"
    )
    signs = '<w:r><w:t>E</w:t><w:sym w:font="Symbol" w:char="F0B4"/><w:t>T</w:t><w:noBreakHyphen/><w:t>1</w:t></w:r>'
    tabs = "<w:r><w:t>一、</w:t><w:tab/><w:t>费用</w:t><w:tab/><w:t>12</w:t><w:br/><w:t>下一行</w:t></w:r>"
    assert lines(docx(*map(paragraph, (fraction, signs, tabs)))) == [
        "H=(E-F)÷当年天数",
        "E×T-1",
        "一、 费用\t12",
        "下一行",
    ]


def test_relationships_that_lead_nowhere_do_no_harm():
    assert lines(docx(item("基金费用"), dangling={"image": "NULL", "numbering": "../NULL"})) == ["基金费用"]


def test_embedded_objects_are_named_as_unread():
    assert codes(docx(paragraph("公式如下"), paragraph("<w:r><w:object/></w:r>"))) == ["unread_objects"]
    assert "only pictures or embedded files" in refusal(docx("<w:altChunk/>"))


def test_each_column_leads_back_to_its_run_and_edits_are_saved():
    data = docx(
        item(run("费率") + run("0.25%")), table(row("A类", "1%")), numbering=ARTICLES, dangling={"image": "NULL"}
    )
    package = Package(data)
    found = word_lines(package)
    assert [line.text for line in found] == [line.text for line in read(data, "a").lines]
    spelled = ["".join(place[0].text[place[1]] if place else "_" for place in line.places()) for line in found]
    assert spelled == ["____费率0.25%", "A类_1%"]
    node, _ = found[0].places()[-1]
    assert found[0].paragraph in node.iterancestors()
    node.text = "0.20%"
    assert lines(package.to_bytes()) == ["第一条 费率0.20%", "A类\t1%"]


def test_bad_word_files():
    data = docx(paragraph("基金费用"))
    assert "cut off" in refusal(data[: len(data) // 2])
    assert "cut off or damaged" in refusal(docx("<w:p>"))
    assert "empty" in refusal(docx(paragraph("")))
    assert "not a Word document" in refusal(zipped({"xl/workbook.xml": "<workbook/>"}))
