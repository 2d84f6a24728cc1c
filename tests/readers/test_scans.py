import io
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor

import pytest
from PIL import Image

from tests.readers.build import coded_pdf, codes, lines, pdf, picture, refusal, scanned, write
from tuoguan.extract.readers import ocr, read

TEXT = ["十一、基金费用", "本基金的托管费按前一日基金资产净值的0.10%年费率计提。"]
PAPER = Image.new("L", (60, 80), 230)
needs_ocr = pytest.mark.skipif(not ocr.is_installed(), reason="needs the ocr extra")


@pytest.fixture
def without_ocr(monkeypatch):
    monkeypatch.setitem(sys.modules, "rapidocr", None)


def png(image):
    output = io.BytesIO()
    image.save(output, "PNG")
    return output.getvalue()


@pytest.mark.usefixtures("without_ocr")
def test_without_the_extra_a_scan_is_refused_with_the_way_to_get_it():
    for data in (pdf(scanned(PAPER)), pdf(["封面"], scanned(PAPER), scanned(PAPER)), png(PAPER)):
        assert 'pip install ".[ocr]"' in refusal(data)


@pytest.mark.usefixtures("without_ocr")
def test_without_the_extra_a_few_scanned_pages_are_named():
    def stamped(canvas):
        scanned(PAPER)(canvas)
        write(canvas, ["第 4 页"])

    [notice] = read(pdf(TEXT, TEXT, scanned(PAPER), stamped, TEXT), "a").notices
    assert (notice.code, notice.pages) == ("unread_pages", (3, 4))
    assert notice.message.startswith("pages 3-4 could not be read: scanned")


@pytest.mark.usefixtures("without_ocr")
def test_a_text_layer_that_is_garbage_is_named_and_not_used():
    assert lines(coded_pdf(TEXT[1])) == TEXT[1:]
    assert "garbage" in refusal(coded_pdf(TEXT[1], character_map=False))
    wrongly_mapped = "".join(chr(0x3400 + 7 * at) for at in range(30))
    assert "garbage" in refusal(coded_pdf(wrongly_mapped))


@pytest.mark.usefixtures("without_ocr")
def test_a_scanners_own_text_layer_is_used_and_marked_as_ocr():
    def draw(canvas):
        scanned(PAPER)(canvas)
        canvas.drawString(72, 760, TEXT[1], mode=3)

    assert [(line.text, line.ocr) for line in read(pdf(draw), "a").lines] == [(TEXT[1], True)]
    assert codes(pdf(draw)) == ["ocr"]


def test_the_progress_bar_is_drawn_only_on_a_terminal(capsys, monkeypatch):
    assert list(ocr.with_progress([1, 2])) == [1, 2]
    assert capsys.readouterr() == ("", "")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert list(ocr.with_progress([1, 2])) == [1, 2]
    out, err = capsys.readouterr()
    assert not out and "OCR of 2 pages" in err


@needs_ocr
def test_a_worker_process_reads_only_the_scanned_page_by_ocr_and_prints_nothing(capfd):
    askew = picture(pdf(TEXT)).rotate(1.5, Image.Resampling.BICUBIC, fillcolor=255)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        source = pool.submit(read, pdf(["封面"], scanned(askew)), "a").result()
    assert [(line.text, line.page, line.ocr) for line in source.lines] == [
        ("封面", 1, False),
        *((text, 2, True) for text in TEXT),
    ]
    assert [notice.code for notice in source.notices] == ["ocr"]
    assert capfd.readouterr() == ("", "")


@needs_ocr
def test_a_photograph_that_is_upside_down(monkeypatch):
    monkeypatch.setattr(ocr, "LONGER_SIDE", 900)
    image = picture(pdf(TEXT)).crop((100, 0, 1000, 800)).rotate(180)
    assert lines(png(image)) == TEXT
    assert "cut off" in refusal(png(image)[:500])
