import os
import quopri
import random
import subprocess
import sys

import pytest

from tests.readers.build import codes, lines, refusal
from tests.support import from_text
from tuoguan.extract.readers import read, read_bytes
from tuoguan.schema import TuoguanError

SIMPLIFIED, TRADITIONAL = "基金托管协议\n托管费按0.10%年费率计提。", "基金託管協議\n託管費按0.10%年費率計提。"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((SIMPLIFIED, name) for name in ("utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *(("基金托管协议", name) for name in ("gbk", "utf-16-le", "utf-16-be")),
        (SIMPLIFIED + "张𠮷", "gb18030"),
        (TRADITIONAL, "big5"),
        (TRADITIONAL, "gbk"),
        ("x" * 70_000 + SIMPLIFIED, "gbk"),
        ("Custody agreement", "utf-16-le"),
    ],
    ids=lambda value: value[:9],
)
def test_encodings(text, encoding):
    assert lines(text.encode(encoding)) == text.split("\n")


def test_the_locale_plays_no_part(tmp_path):
    path = tmp_path / "a.txt"
    path.write_bytes(SIMPLIFIED.encode("utf-8"))
    code = "import sys; from tuoguan.extract import extract_file; print(ascii(extract_file(sys.argv[1]).text[:6]))"
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert (
        subprocess.check_output([sys.executable, "-c", code, path], env=environment).strip()
        == ascii("基金托管协议").encode()
    )


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n", "\u2028", "\v"])
def test_line_ends(end):
    assert [line.text for line in read(f"甲{end}乙{end}".encode(), "a").lines] == ["甲", "乙"]


def test_form_feeds_give_pages():
    assert [(line.text, line.page) for line in read("甲\n\f乙\n\f".encode(), "a").lines] == [("甲", 1), ("乙", 2)]
    assert read("甲".encode(), "a").lines[0].page is None


def test_look_alike_radicals_become_real_characters():
    text = "\u2f00、基\u2fa6财产\n\u2f08\u2ea0币\u2ed3期\u2edb险①。"
    assert from_text(text).text == "一、基金财产\n人民币长期风险①。"


def test_a_stray_byte_is_shown_and_named():
    data = SIMPLIFIED.encode() * 5 + b"\xff" + SIMPLIFIED.encode()
    assert "计提。\ufffd基金托管协议" in lines(data)[5]
    assert codes(data) == ["lost_characters"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (bytes(4096), "binary"),
        (bytes(range(256)) * 8, "binary"),
        (b"\xff\xfe" + random.Random(0).randbytes(4096), "binary"),
        *((random.Random(size).randbytes(size), "binary") for size in (64, 1000, 100_000)),
        (SIMPLIFIED.encode()[:-1], "cut off"),
        (b"<html><script>show()</script></html>", "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else len(value),
)
def test_what_is_not_text(data, cause):
    assert cause in refusal(data)


def test_paths_that_cannot_be_read(tmp_path, monkeypatch):
    for path, cause in ((tmp_path / "none.txt", "no such file"), (tmp_path, "folder"), (tmp_path / ("x" * 5000), "")):
        with pytest.raises(TuoguanError, match=f"{path.name}: .*{cause}.*; "):
            read_bytes(path)

    def locked(*_):
        raise PermissionError

    monkeypatch.setattr(type(tmp_path), "open", locked)
    with pytest.raises(TuoguanError, match="permission denied"):
        read_bytes(__file__)


PAGE = """<!DOCTYPE html><html><head><meta charset="iso-8859-1"><title>网站</title><style>p {}</style></head><body>
<nav>首页</nav><script>var a = "<p>脚本</p>";</script>
<table><tr><td>&nbsp;</td><td><h2>十一、基金费用</h2>
<p>托管费按<b>0.1</b><span>0%</span>计提。<!-- 注 --><br>按月支付。</p>
<ol start="3"><li><p>甲</p><ol type="a"><li>乙</ol><li>丙</ol>
<table><tr><th>类别<th>费率<tr><td><p>A类</p><td>&lt;0.25%</table></td></tr></table>
<pre>第一行
第二行</pre></body></html><p>结尾"""
PAGE_LINES = [
    "十一、基金费用",
    "托管费按0.10%计提。",
    "按月支付。",
    "3. 甲",
    "a. 乙",
    "4. 丙",
    "类别\t费率",
    "A类\t<0.25%",
    "第一行",
    "第二行",
    "结尾",
]


@pytest.mark.parametrize("encoding", ["utf-8", "gbk", "utf-16"])
def test_a_saved_web_page(encoding):
    assert lines(PAGE.encode(encoding)) == PAGE_LINES


def test_a_web_archive():
    head = b'From: <Saved by Blink>\r\nContent-Type: multipart/related; boundary="b"\r\n\r\n--b\r\n'
    part = b"Content-Type: text/html\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n"
    rest = b"\r\n--b\r\nContent-Type: text/css\r\n\r\np {}\r\n--b--\r\n"
    assert lines(head + part + quopri.encodestring(PAGE.encode()) + rest) == PAGE_LINES


def test_hidden_struck_and_deleted_text_in_a_page():
    data = '<p>费率为<del>0.3</del><s>0.25</s><span style="display: none">广告</span><ins>0.20</ins>%</p>'.encode()
    assert lines(data) == ["费率为0.20%"]
    assert codes(data) == ["tracked_changes", "hidden_text", "struck_text"]


def test_a_page_whose_tags_are_never_closed_is_read_to_its_end():
    assert len(lines(("<html><body>" + "<font size=2>一行。<br>" * 3000).encode())) == 3000


def test_markdown_that_opens_with_a_tag_is_not_a_web_page():
    assert lines("<center>托管协议</center>\n一、当事人\n二、依据\n".encode())[1:] == ["一、当事人", "二、依据"]
