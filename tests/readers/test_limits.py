import io
import zipfile
import zlib

import pytest

from tests.readers.build import coded_pdf, docx, lines, paragraph, pdf, refusal
from tuoguan.extract.readers import limits, pdf_file, read_bytes
from tuoguan.schema import TuoguanError

LONG = "基" * (limits.MOST_CHARACTERS + 1)


def test_a_file_over_200_mb_is_refused_unread(tmp_path, monkeypatch):
    path = tmp_path / "large.pdf"
    with path.open("wb") as file:
        file.truncate(limits.MOST_BYTES + 1)
    monkeypatch.setattr(type(path), "open", None)
    with pytest.raises(TuoguanError, match=r"large\.pdf: .*200 MB"):
        read_bytes(path)


def test_200_mb_unpacked():
    output = io.BytesIO(docx(paragraph("基金")))
    with zipfile.ZipFile(output, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for number in range(21):
            archive.writestr(f"word/media/{number}.bin", bytes(10 * limits.MEGABYTE))
    assert "unpacked, the file is over the limit of 200 MB" in refusal(output.getvalue())
    packer = zlib.compressobj(1)
    stream = b"".join(packer.compress(b" " * limits.MEGABYTE) for _ in range(201)) + packer.flush()
    assert "unpacked, the file is over the limit of 200 MB" in refusal(coded_pdf("基", content=stream))


def test_2000_pages():
    assert "2,001 pages" in refusal(pdf(*[[]] * 2001))
    assert "2,001 pages" in refusal(b"page\f" * 2001)
    assert len(lines(b"page\f" * 2000)) == 2000


@pytest.mark.parametrize(
    "make",
    [
        LONG.encode,
        lambda: f"<html><p>{LONG}".encode(),
        lambda: docx(paragraph(LONG)),
        lambda: docx("<w:p/>" * len(LONG)),
        lambda: coded_pdf(
            "基", content=zlib.compress(b"BT /F 12 Tf " + b"<%s> Tj\n" % (b"0028" * 1000) * 3000 + b"ET")
        ),
        lambda: rb"{\rtf1 %s}" % (rb"\'bb\'f9" * len(LONG)),
    ],
    ids=["text", "web page", "Word", "empty paragraphs", "PDF", "RTF"],
)
def test_2_million_characters(make):
    assert "2,000,000 characters" in refusal(make())


def test_the_limit_itself_is_allowed():
    assert lines(LONG[1:].encode("gbk")) == [LONG[1:]]


def test_the_characters_of_all_pages_count_together(monkeypatch):
    monkeypatch.setattr(limits, "MOST_CHARACTERS", 25)
    assert "25 characters" in refusal(pdf(*[["基金" * 5]] * 3))


@pytest.mark.parametrize("compressed", [0, 1])
def test_a_long_pdf_is_refused_before_any_page_is_laid_out(compressed, monkeypatch):
    monkeypatch.setattr(limits, "MOST_CHARACTERS", 20_000)
    monkeypatch.setattr(pdf_file.Pdf, "page", None)
    assert "20,000 characters" in refusal(pdf(*[["基" * 35] * 30] * 20, pageCompression=compressed))
