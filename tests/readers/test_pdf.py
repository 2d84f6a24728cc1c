import io
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image, ImageChops

from tests.readers.build import SONG, coded_pdf, codes, lines, pdf, refusal, write
from tests.support import CIB, shared
from tuoguan.extract.readers import page_image, pdf_page, read
from tuoguan.schema import TuoguanError

FEE = "本基金的托管费按前一日基金资产净值的0.10%年费率计提。"


@pytest.mark.parametrize("how", ["line by line", "glyph by glyph", "page by page"])
def test_fake_bold_is_read_once_and_true_repeats_survive(how):
    texts = ["十一、基金费用 0.10%", "单笔1100万元，实实在在", *(f"第{n}行" for n in range(8))]

    def draw(canvas):
        drawn = [(72, 760 - 20 * at, text) for at, text in enumerate(texts)]
        if how == "glyph by glyph":
            drawn = [
                (x + canvas.stringWidth(text[:at]), y, char) for x, y, text in drawn for at, char in enumerate(text)
            ]
        copies = [(x + shift, y, text) for x, y, text in drawn for shift in (0, 0.3)]
        for place in copies[::2] + copies[1::2] if how == "page by page" else copies:
            canvas.drawString(*place)

    assert [line.replace(" ", "") for line in lines(pdf(draw))] == [text.replace(" ", "") for text in texts]


@pytest.mark.parametrize("digits_last", [False, True])
@pytest.mark.parametrize("shift", [-4, 4])
def test_digits_off_the_baseline_stay_in_their_sentence(shift, digits_last):
    def draw(canvas):
        parts = [
            (SONG, 72, 760, "应在"),
            ("Helvetica", 96, 760 + shift, "10"),
            (SONG, 110, 760, "个交易日内调整"),
            (SONG, 72, 742, "下一行"),
        ]
        for font, x, y, text in sorted(parts, key=lambda part: digits_last and part[0] != SONG):
            canvas.setFont(font, 12)
            canvas.drawString(x, y, text)

    assert lines(pdf(draw)) == ["应在10个交易日内调整", "下一行"]


def watermark(canvas, angle=45, size=40, grey=0.6, alpha=1.0, y=640):
    canvas.saveState()
    canvas.setFont(SONG, size)
    canvas.setFillGray(grey, alpha)
    canvas.translate(96, y)
    canvas.rotate(angle)
    canvas.drawString(0, 0, "内部资料仅供审阅")
    canvas.restoreState()


@pytest.mark.parametrize(
    "look",
    [
        {},
        {"size": 12, "grey": 0},
        {"angle": 0, "y": 750},
        {"angle": 0, "grey": 0, "alpha": 0.2},
        {"angle": 0, "size": 12, "grey": 0.8, "y": 760},
    ],
    ids=["slanted", "small and black", "level", "transparent", "small and pale"],
)
@pytest.mark.parametrize("in_form", [False, True])
def test_a_watermark_is_set_aside(look, in_form):
    def draw(canvas):
        write(canvas, [FEE])
        if in_form and "alpha" not in look:
            canvas.beginForm("mark")
            watermark(canvas, **look)
            canvas.endForm()
            canvas.doForm("mark")
        else:
            watermark(canvas, **look)

    source = read(pdf(draw), "a")
    assert [line.text for line in source.lines] == [FEE]
    assert (source.set_aside, source.notices) == (["内部资料仅供审阅"], [])


@pytest.mark.parametrize("how", ["white", "unpainted", "tiny", "off the page", "painted out"])
def test_hidden_text_is_set_aside_with_a_warning(how):
    def draw(canvas):
        canvas.saveState()
        canvas.setFont("Helvetica", 1 if how == "tiny" else 12)
        canvas.setFillGray(1 if how == "white" else 0)
        canvas.drawString(-200 if how == "off the page" else 75, 760, "[Table_1]", mode=3 if how == "unpainted" else 0)
        if how == "painted out":
            canvas.setFillGray(1)
            canvas.rect(70, 750, 100, 25, stroke=0, fill=1)
        canvas.restoreState()
        canvas.drawString(72, 760, "基金托管协议")

    source = read(pdf(draw), "a")
    assert [line.text for line in source.lines] == ["基金托管协议"]
    assert (source.set_aside, [notice.code for notice in source.notices]) == (["[Table_1]"], ["hidden_text"])


def test_white_on_dark_and_a_pale_value_are_text():
    def draw(canvas):
        canvas.rect(70, 750, 200, 25, fill=1)
        canvas.drawString(72, 720, "费率为")
        canvas.setFillGray(1)
        canvas.drawString(72, 760, "费用项目")
        canvas.setFillGray(0.8)
        canvas.drawString(108, 720, "0.10%")

    assert lines(pdf(draw)) == ["费用项目", "费率为0.10%"]


def test_lines_come_in_reading_order_with_their_pages():
    def footer_first(canvas):
        canvas.drawString(290, 40, "2")
        write(canvas, ["第二页"])

    found = read(pdf(["第一页"], footer_first), "a").lines
    assert [(line.page, line.text) for line in found] == [(1, "第一页"), (2, "第二页"), (2, "2")]


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_page_that_is_printed_sideways(angle):
    def draw(canvas):
        canvas.translate(300, 400)
        canvas.rotate(angle)
        canvas.drawString(-170, 20, FEE)
        canvas.drawString(-170, 0, "按月支付。")

    assert lines(pdf(draw)) == [FEE, "按月支付。"]


def test_two_columns_are_read_one_after_the_other():
    texts = [f"{side}栏第{n}行的文字足够长，可以算作一整行" for side in "左右" for n in range(10)]

    def draw(canvas):
        for at, text in enumerate(texts):
            canvas.drawString(40 + 270 * (at // 10), 760 - 20 * (at % 10), text)

    assert lines(pdf(draw)) == texts


def test_the_wrapped_cells_of_a_table_without_rules_stay_whole():
    def draw(canvas):
        for x, y, text in [
            (72, 760, "基金管理人：甲基金"),
            (72, 744, "管理有限公司"),
            (300, 760, "基金托管人：甲银行"),
            (300, 744, "股份有限公司"),
        ]:
            canvas.drawString(x, y, text)

    assert lines(pdf(draw)) == ["基金管理人：甲基金", "管理有限公司", "基金托管人：甲银行", "股份有限公司"]


def test_a_full_line_runs_on_only_into_a_line_without_an_indent():
    first, full = "\t" + "基" * 29 + "。", "金" * 31 + "。"

    def page(number, texts):
        return lambda canvas: (write(canvas, texts), canvas.drawString(290, 40, str(number)))

    data = pdf(page(1, [first, full, first, "短行。", first]), page(2, [full, "\t另起一段。"]))
    assert [line.runs_on for line in read(data, "a").lines] == [
        True,
        False,
        True,
        False,
        True,
        False,
        False,
        False,
        False,
    ]


def grid(canvas, rows, top, open_top=False):
    """Three columns, with room for eight characters in the second. A cell's lines are parted by |."""
    xs, ys = [72, 172, 278, 378], [top - 40 * at for at in range(len(rows) + 1)]
    canvas.lines([(x, ys[0], x, ys[-1]) for x in xs] + [(xs[0], y, xs[-1], y) for y in ys[open_top:]])
    for cells, y in zip(rows, ys, strict=False):
        for cell, x in zip(cells, xs, strict=False):
            for at, text in enumerate(cell.split("|")):
                canvas.drawString(x + 4, y - 16 - 16 * at, text)


@pytest.mark.parametrize("repeated_heading", [False, True])
def test_a_table_that_crosses_a_page_is_one_table(repeated_heading):
    heading = ["费用", "计提方法", "年费率"]

    def first(canvas):
        write(canvas, ["费率如下："], 220)
        grid(
            canvas,
            [
                heading,
                ["管理费", "每日计提并按月向|管理人支付", "1.20%"],
                ["托管费", "按前一日基金资产|净值每日计提并按", "0.20%"],
            ],
            200,
        )
        canvas.drawString(290, 40, "1")
        watermark(canvas, y=90)

    def second(canvas):
        grid(
            canvas,
            [heading] * repeated_heading + [["", "月支付", ""], ["销售服务费", "不收取", ""]],
            780,
            not repeated_heading,
        )
        write(canvas, ["表后的文字。"], 600)

    assert lines(pdf(first, second)) == [
        "费率如下：",
        "费用\t计提方法\t年费率",
        "管理费\t每日计提并按月向管理人支付\t1.20%",
        "托管费\t按前一日基金资产净值每日计提并按月支付\t0.20%",
        "1",
        "销售服务费\t不收取\t",
        "表后的文字。",
    ]


def test_a_new_row_at_the_top_of_a_page_is_not_joined_to_the_last():
    data = pdf(
        lambda c: grid(c, [["1", "债券", "15.5"], ["2", "存款", "84.5"]], 200),
        lambda c: grid(c, [["", "其中：定期", "30"]], 780),
    )
    assert lines(data) == ["1\t债券\t15.5", "2\t存款\t84.5", "\t其中：定期\t30"]


def test_a_frame_round_the_page_is_no_table():
    def draw(canvas):
        canvas.rect(40, 40, 500, 760)
        canvas.rect(45, 45, 490, 750)
        write(canvas, [FEE, "按月支付。"])

    assert lines(pdf(draw)) == [FEE, "按月支付。"]


def test_blank_pages_and_typed_notes_are_named():
    def noted(canvas):
        write(canvas, [FEE])
        canvas.freeTextAnnotation("0.08%", "/Helv 12 Tf", Rect=(72, 700, 200, 720))

    assert codes(pdf([FEE], [], noted)) == ["blank_pages", "annotations"]


def test_bad_pdfs():
    data = pdf([FEE], [FEE])
    assert "cut off" in refusal(data[: len(data) * 9 // 10])
    assert "cut off" in refusal(data + b"9 0 obj\n<</Length 400>>stream\nBT")
    assert "damaged" in refusal(b"%PDF-1.7\nnothing\n%%EOF")
    assert "password" in refusal(pdf([FEE], encrypt="secret"))
    assert "empty" in refusal(pdf([]))


def test_a_pdf_that_only_forbids_changes_or_has_bytes_before_it_is_read():
    from reportlab.lib.pdfencrypt import StandardEncryption

    assert lines(pdf([FEE], encrypt=StandardEncryption("", "owner", canModify=0))) == [FEE]
    assert lines(b"\xef\xbb\xbf\r\n" + pdf([FEE])) == [FEE]


def test_only_the_pages_with_formulas_are_read_glyph_by_glyph(monkeypatch):
    calls, read_glyphs = [], pdf_page.read_glyphs
    monkeypatch.setattr(pdf_page, "read_glyphs", lambda *arguments: calls.append(1) or read_glyphs(*arguments))
    source = read(shared(CIB).read_bytes(), CIB)
    assert ({line.page for line in source.lines}, source.notices) == (set(range(1, 43)), [])
    assert len(calls) == 3


def test_threads_may_read_at_once():
    files = [pdf(*[[f"第{n}份", FEE]] * 10) for n in range(16)]
    with ThreadPoolExecutor(8) as pool:
        assert [found[0] for found in pool.map(lines, files)] == [f"第{n}份" for n in range(16)]


def marked(data, page, quote):
    """What `page_image` has marked, in points from the top left corner of a page that is 800 points tall."""
    plain, drawn = (Image.open(io.BytesIO(page_image(data, page, text))) for text in ("", quote))
    box = ImageChops.difference(plain, drawn).getbbox()
    return box and [side / 2 for side in box]


def test_the_mark_covers_the_quote_after_a_character_of_two_code_units():
    data = coded_pdf("张𠮷𠮷按0.25%计提")
    assert lines(data) == ["张𠮷𠮷按0.25%计提"]
    assert marked(data, 1, "0.25 %") == pytest.approx([120, 29.5, 180, 41.5], abs=2)


def test_a_quote_is_marked_across_lines_and_on_both_of_its_pages():
    data = pdf(["前一句。本基金的托管费", "按前一日基金"], ["资产净值计提。后一句。"], pagesize=(600, 800))
    quote = "本基金的托管费按前一日基金资产净值计提。"
    assert marked(data, 1, quote) == pytest.approx([72, 30, 204, 62], abs=3)
    assert marked(data, 2, quote) == pytest.approx([72, 30, 156, 42], abs=3)
    assert marked(data, 1, "不在此页的话") is None
    with pytest.raises(TuoguanError, match="no page 3"):
        page_image(data, 3, quote)
