"""What a reviewer does, in Chromium. Any error in the console fails the test."""

import re
from zipfile import ZipFile

from playwright.sync_api import expect

from tests.page.pages import LAPTOP, tab
from tests.support import CIB, shared
from tuoguan.corpus import Library
from tuoguan.extract import extract_file

expect.set_options(timeout=60_000)
HIGHLIGHT = "name => [...CSS.highlights.get(name)].join()"
DROP = """async ([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.querySelector("main").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def term(page, key):
    return page.locator(f"[id='term-{key}']")


def downloaded(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def test_start_with_the_samples_and_learn_why_a_file_failed(browser, serve, tmp_path):
    with tab(browser) as page:
        page.goto(serve(Library(tmp_path / "new")))
        page.get_by_role("button", name="载入示例").click()
        expect(page.locator(".documents tbody tr")).to_have_count(3)
        page.evaluate(DROP, ["空白.txt", ""])
        expect(page.locator("#progress li", has_text="空白.txt")).to_contain_text("the file is empty")
        page.get_by_role("searchbox").fill("仲裁")
        page.keyboard.press("Enter")
        page.locator(".hit a").first.click()
        expect(page.locator("#text p", has_text="仲裁").first).to_be_in_viewport()


def test_upload_a_pdf_and_see_a_value_on_its_page(browser, serve, tmp_path):
    pdf = shared(CIB)
    with tab(browser) as page:
        page.goto(serve(Library(tmp_path / "new")))
        page.locator("[type=file]").set_input_files(pdf)
        page.locator(".documents a").click()
        with page.expect_response(re.compile("/pages/32")) as picture:
            term(page, "fee.custody").get_by_text("0.05%").click()
        expect(page.locator("#original img:not([aria-busy])")).to_be_visible()
        assert page.evaluate(HIGHLIGHT, "value") == "0.05%"
        assert picture.value.body() != page.request.get(picture.value.url.partition("?")[0]).body()  # it has marks


def test_read_follow_references_and_remove(browser, serve, library, ids):
    agreement = library.agreement(ids[0])
    with tab(browser) as page:
        page.goto(f"{serve(library)}/documents/{ids[0]}")
        page.get_by_label("投资限制").check()
        page.locator("#tab-limits .entry", has_text="单一发行人").get_by_role("link").first.click()
        issuer = next(limit for limit in agreement.limits if limit.kind == "issuer")
        assert (page.evaluate(HIGHLIGHT, "value"), page.evaluate(HIGHLIGHT, "quote")) == (
            "10%",
            issuer.evidence[0].quote,
        )

        page.locator("#text p", has_text="除上述第").get_by_role("link", name="9").click()
        expect(page.locator("a:target + div")).to_contain_text("（9）")
        page.locator("a:target + div + .pointers a").click()
        assert "第（2）、（9）项" in page.evaluate(HIGHLIGHT, "value")

        page.locator("summary", has_text="移除").click()
        page.get_by_role("button", name="确认移除").click()
        expect(page.locator(".documents tbody tr")).to_have_count(3)


def test_two_tabs_cannot_silently_overwrite_a_review(browser, serve, library, ids):
    def correct(page, value):
        entry = term(page, "fee.custody")
        entry.get_by_label("取值").fill(value)
        expect(entry.get_by_role("button", name="确认无误")).to_be_disabled()
        entry.get_by_label("备注").fill("见补充协议")
        page.keyboard.press("Enter")
        return entry

    with tab(browser, allowed=(400, 409)) as first:
        first.goto(f"{serve(library)}/documents/{ids[0]}")
        first.get_by_label("署名").fill("复核人")
        second = first.context.new_page()
        second.goto(first.url)
        for page in (first, second):
            term(page, "fee.custody").get_by_text("复核").click()

        expect(correct(first, "三年").get_by_role("alert")).to_contain_text("does not fit")
        expect(correct(first, "0.18")).to_contain_text(
            re.compile("0.18% 已更正.*原提取值：0.2% · 复核人 · .*见补充协议", re.S)
        )
        late = correct(second, "0.16")
        expect(late.get_by_role("alert")).to_contain_text("刚在别处被修改")
        expect(late).to_contain_text("0.18% 已更正")
        assert str(library.agreement(ids[0]).terms["fee.custody"].value) == "0.18"
        late.get_by_role("button", name="保存更正").click()
        expect(late).to_contain_text("0.16% 已更正")

        term(first, "dispute.forum").get_by_text("复核").click()
        first.get_by_role("button", name="确认无误").click()
        expect(term(first, "dispute.forum")).to_contain_text("仲裁 已核对")


def test_compare_leave_a_note_and_download_the_table(browser, serve, library, ids, tmp_path):
    def note(page, text):
        page.locator(".clauses tr", has_text="本基金的托管费年费率").get_by_role("button", name="备注").click()
        page.get_by_role("textbox", name="备注").fill(text)
        page.get_by_role("button", name="保存").click()

    with tab(browser, allowed=(409,)) as page:
        page.goto(serve(library))
        page.get_by_label("jia-mixed.txt").check()
        expect(page.get_by_role("button", name="比对")).to_be_disabled()
        page.get_by_placeholder("基金名称").fill("远见")
        page.get_by_role("button", name="查找").click()
        expect(page.locator(".documents tbody tr")).to_have_count(1)
        page.get_by_label("second.txt").check()
        page.get_by_role("button", name="比对").click()
        page.wait_for_url(f"**/compare?d={ids[0]}&d={ids[3]}")
        other = page.context.new_page()
        other.goto(page.url)

        note(page, "<b>调低费率</b>")
        expect(page.locator("tr.note")).to_contain_text("备注 <b>调低费率</b>")
        note(other, "另一条理由")
        expect(other.get_by_role("alert")).to_contain_text("<b>调低费率</b>")
        page.reload()
        expect(page.locator("tr.note")).to_contain_text("<b>调低费率</b>")
        with ZipFile(downloaded(page, "修改对照表", tmp_path)) as table:
            assert "&lt;b&gt;调低费率" in table.read("word/document.xml").decode()


def test_draft_from_a_precedent(browser, serve, library, ids, tmp_path):
    with tab(browser) as page:
        page.goto(f"{serve(library)}/documents/{ids[0]}")
        page.get_by_role("link", name="以此起草").click()
        page.get_by_label("基金名称").fill("示例新锐混合型证券投资基金")
        page.get_by_label("托管费年费率").fill("很低")
        page.get_by_role("button", name="生成草稿").click()
        expect(page.get_by_role("alert")).to_contain_text("很低")
        page.get_by_label("托管费年费率").fill("0.1")
        page.locator("summary", has_text="禁止行为").click()
        page.get_by_role("checkbox", name=re.compile("、禁止行为")).check()
        page.get_by_role("button", name="生成草稿").click()
        draft = extract_file(downloaded(page, "下载 Word 草稿", tmp_path))
        assert (draft.terms["fund.name"].value, str(draft.terms["fee.custody"].value.normalize())) == (
            "示例新锐混合型证券投资基金",
            "0.1",
        )
        assert "prohibitions" not in {clause.topic for clause in draft.clauses}
        page.get_by_label("托管费年费率").fill("0.12")
        expect(page.get_by_role("link", name="下载 Word 草稿")).to_have_count(0)


def test_every_page_fits_a_laptop_in_english(browser, serve, library, ids):
    with tab(browser) as page:
        address = serve(library)
        page.goto(f"{address}/survey?mark={ids[3]}")
        page.get_by_role("link", name="English").click()
        assert page.url.endswith(f"/survey?mark={ids[3]}")
        document = f"/documents/{ids[1]}"
        for path in (
            "/",
            "/survey",
            document,
            f"{document}/draft",
            f"{document}/graph",
            "/compare?d=" + "&d=".join(ids),
        ):
            assert page.goto(address + path).ok
            expect(page.locator("html")).to_have_attribute("lang", "en")
            assert page.evaluate("document.documentElement.scrollWidth") <= LAPTOP["width"], path
