"""The workbench's routes, without a browser."""

import io
import json
import threading
import time
from zipfile import ZipFile

import pytest
from lxml import html

from tests.page.pages import edited
from tests.support import SAMPLES
from tuoguan.app.web import uploads
from tuoguan.corpus import ingest

AS_A_BROWSER = {"Accept": "text/html"}


def parse(response):
    assert response.status_code == 200
    return html.fromstring(response.text)


def listed(client, **params):
    return parse(client.get("/", params=params)).xpath("//input[@name='d']/@aria-label")


def review(client, library, document, key, action, **fields):
    data = {"action": action, "revision": library.revisions(document)[key], **fields}
    return client.post(f"/documents/{document}/terms/{key}", data=data)


def wait_until(done):
    for _ in range(1200):
        if done():
            return
        time.sleep(0.1)
    pytest.fail("it never happened")


def test_filters_and_search(client):
    assert listed(client) == ["second.txt", "bing-bond.txt", "yi-periodic-open.txt", "jia-mixed.txt"]
    assert listed(client, custodian="乙银行") == ["yi-periodic-open.txt"]
    assert listed(client, fund_type="bond") == ["bing-bond.txt"]
    assert listed(client, custodian="甲", term="fee.custody", sign="<", value="0.2%") == ["second.txt"]
    assert listed(client, custodian="甲", term="dispute.forum", value="仲裁") == ["second.txt", "jia-mixed.txt"]
    assert parse(client.get("/", params={"q": "通讯故障"})).xpath("//article//mark/text()") == ["通讯故障"]
    assert "can be compared" in client.get("/", params={"term": "dispute.seat", "sign": "<", "value": "北京"}).text


def test_a_long_list_comes_in_pages_that_keep_the_filter(client, monkeypatch):
    monkeypatch.setattr("tuoguan.app.web.home.PAGE_SIZE", 1)
    (following,) = parse(client.get("/", params={"custodian": "甲"})).xpath("//p[@class='pages']/a/@href")
    assert parse(client.get("/" + following)).xpath("//input[@name='d']/@aria-label") == ["jia-mixed.txt"]


def test_a_slow_file_holds_up_neither_pages_nor_later_uploads_and_a_name_is_no_path(client, library, monkeypatch):
    release = threading.Event()

    def slow_ingest(library, files, **options):
        return release.wait() if files[0][0] == "slow.pdf" else ingest(library, files, **options)

    monkeypatch.setattr(uploads, "ingest", slow_ingest)
    try:
        client.post("/uploads", files={"files": ("slow.pdf", b"%PDF")})
        client.post("/uploads", files={"files": ("../../<b>out.txt", edited({"0.20%": "0.12%"}).encode())})
        wait_until(lambda: not client.app.state.uploads.batches[0].running)
        page = parse(client.get("/"))
        assert "读取中 slow.pdf" in page.get_element_by_id("progress").text_content()
        assert listed(client)[0] == "<b>out.txt"
        assert (
            list(library.folder.parent.parent.glob("*out.txt")) == list(library.folder.parent.rglob("*out.txt")) == []
        )
        assert "与上一版比对" in page.text_content() and "0.2% → 0.12%" in page.text_content()
        for _ in range(uploads.MOST_AT_ONCE):
            last = client.post("/uploads", files={"files": ("slow.pdf", b"%PDF")})
        assert (last.status_code, "still being read" in last.text) == (400, True)
    finally:
        release.set()


def test_a_correction_reaches_every_report_and_can_be_withdrawn(client, library, ids):
    review(client, library, ids[0], "fee.custody", "correct", value="0.11", note="见补充协议", reviewer="复核人")
    for address in (
        "/",
        f"/documents/{ids[0]}",
        f"/compare?d={ids[0]}&d={ids[1]}",
        f"/compare/page?d={ids[0]}&d={ids[1]}",
    ):
        assert "0.11% 已更正" in parse(client.get(address)).text_content()
    assert "0.11% [已更正]" in client.get("/export.csv").text
    term = json.loads(client.get(f"/documents/{ids[0]}/agreement.json").content)["terms"]["fee.custody"]
    assert (term["value"], term["review"]["extracted_value"], term["review"]["reviewer"]) == (0.11, 0.2, "复核人")

    review(client, library, ids[0], "fee.custody", "withdraw")
    assert library.agreement(ids[0]).terms["fee.custody"].review is None


def test_every_value_can_be_sent_back_as_the_form_shows_it(client, library, ids):
    forms = parse(client.get(f"/documents/{ids[0]}")).xpath("//div[contains(@class, 'term')]//form")
    for form in forms:
        sent = client.post(form.action, data=dict(form.form_values(), action="correct"), follow_redirects=False)
        assert sent.status_code == 303, sent.text
    assert {term.review.action for term in library.agreement(ids[0]).terms.values()} == {"confirmed"}


def test_the_draft_form_shows_what_the_text_says_beside_a_correction(client, library, ids):
    review(client, library, ids[0], "fee.custody", "correct", value="0.11")
    field = parse(client.get(f"/documents/{ids[0]}/draft")).get_element_by_id("term:fee.custody")
    assert field.value == "0.2%"
    assert "已更正 0.11%" in field.getparent().text_content()


@pytest.mark.parametrize(
    ("address", "wanted"),
    [
        ("/export.xlsx", "xl/workbook.xml"),
        ("/export.jsonl", '"custodian":"甲银行股份有限公司"'),
        ("/survey?save=true", "托管费年费率"),
        ("/documents/{0}/original", "【示例文本"),
        ("/documents/{0}/findings.html", "不构成法律意见"),
        ("/documents/{0}/findings.docx", "word/document.xml"),
        ("/documents/{0}/agreement.docx", "word/document.xml"),
        ("/compare/workbook?d={0}&d={1}&d={2}", "xl/workbook.xml"),
        ("/compare/tracked?d={0}&d={3}", "word/document.xml"),
    ],
)
def test_downloads(client, ids, address, wanted):
    response = client.get(address.format(*ids))
    assert response.headers["content-disposition"].startswith("attachment; ")
    zipped = response.content.startswith(b"PK")
    assert wanted in (ZipFile(io.BytesIO(response.content)).namelist() if zipped else response.content.decode())
    assert b"/static/" not in response.content


def test_a_house_template_is_compared_but_not_checked(client, ids):
    page = parse(client.get("/compare", params={"d": ["custodian:甲银行", ids[1]]}))
    assert "基于2份协议" in page.get_element_by_id("summary").text_content()
    assert page.xpath("//section[@id='findings']/h3/@id") == ["findings-1"]


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/documents/none", 400),
        ("/documents/{0}/pages/1", 400),
        ("/compare?d={0}", 400),
        ("/compare/table?d={0}&d={1}&d={2}", 400),
        ("/export.pdf", 400),
        ("/?page=0", 400),
        ("/nowhere", 404),
    ],
)
def test_a_wrong_address_is_explained(client, ids, address, status):
    response = client.get(address.format(*ids), headers=AS_A_BROWSER)
    assert response.status_code == status
    assert html.fromstring(response.text).xpath("//*[@role='alert']")[0].text.strip()


def test_a_scan_is_marked_in_the_list(client, library, ids):
    from tuoguan.corpus import records
    from tuoguan.corpus.database import connect
    from tuoguan.schema import Page

    scan = library.agreement(ids[0]).model_copy(update={"pages": (Page(number=1, start=0, ocr=True),)})
    with connect(library.folder) as db:
        records.replace(db, ids[0], records.prepare(scan), "other rules")
    assert parse(client.get("/")).xpath("//tr[.//abbr='OCR']//input/@aria-label") == [SAMPLES[0].name]
