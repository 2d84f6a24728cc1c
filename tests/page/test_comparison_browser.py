"""The page as a reader uses it, in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.page.pages import DISCLAIMER, LAPTOP, samples, tab, versions
from tuoguan.reports import comparison_html

CLAUSES = ".clauses tr[id]:visible"


def saved(comparison, folder):
    path = folder / "report.html"
    path.write_text(comparison_html(comparison), encoding="utf-8")
    return path.as_uri()


@pytest.fixture
def page(browser, tmp_path):
    with tab(browser) as page:
        page.goto(saved(versions(), tmp_path))
        yield page


def test_filters_and_search(page):
    rows = versions().rows
    assert page.locator(CLAUSES).count() == len(rows)
    page.get_by_label("仅差异").check()
    assert page.locator(CLAUSES).count() == sum(row.differs for row in rows)
    page.get_by_label("隐藏名称与序号变化").check()
    left = sum(row.differs and not row.minor for row in rows)
    assert page.locator(CLAUSES).count() == left < sum(row.differs for row in rows)
    expect(page.locator(".outline a[href='#clauses'] small")).to_have_text(str(left))
    page.get_by_label("仅重要").check()
    assert page.locator(CLAUSES).count() == sum(bool(row.flags or row.caution) for row in rows)

    page.keyboard.press("/")
    page.keyboard.insert_text("年费率为0.15%，每日")  # it runs across a deletion
    expect(page.locator(CLAUSES)).to_have_count(1)
    expect(page.locator("#limits")).to_contain_text("没有符合条件的行")
    assert page.evaluate("CSS.highlights.get('found').size") == 1
    page.emulate_media(media="print")
    expect(page.get_by_text("本页经过筛选")).to_be_visible()
    expect(page.locator(".toolbar")).to_be_hidden()


def test_keys_step_through_the_changes(page):
    changed = [row.id for row in versions().terms if row.differs]
    for key, wanted in (("j", changed[0]), ("j", changed[1]), ("j", changed[2]), ("k", changed[1])):
        page.keyboard.press(key)
        expect(page.locator("tr.current")).to_have_id(wanted)
        expect(page.locator("tr.current")).to_be_in_viewport()


def test_a_link_reaches_a_row_that_the_filter_had_hidden(page):
    page.get_by_label("仅差异").check()
    page.locator(f"{CLAUSES} td.changed p a").last.click()
    expect(page.locator("tr.current td p").first).to_contain_text("（9）")
    expect(page.locator("tr.current")).to_be_in_viewport()


def test_without_scripts_it_reads_and_values_open(browser, tmp_path):
    with tab(browser, java_script_enabled=False) as page:
        page.goto(saved(versions(), tmp_path))
        expect(page.locator(".toolbar")).to_be_hidden()
        expect(page.locator(".clauses").get_by_text(DISCLAIMER)).to_be_visible()
        page.locator("#terms summary", has_text="0.15%").click()
        expect(page.locator("#terms blockquote:visible").first).to_contain_text("托管费年费率为0.15%")


def test_three_documents_fit_the_screen_load_nothing_and_can_be_put_away(browser, tmp_path):
    with tab(browser) as page:
        asked = []
        page.on("request", lambda request: asked.append(request.url))
        page.goto(saved(samples(), tmp_path))
        assert asked == [page.url]
        summary = page.locator("#summary").bounding_box()
        assert summary["y"] + summary["height"] <= LAPTOP["height"]
        assert page.evaluate("document.documentElement.scrollWidth") <= LAPTOP["width"]
        page.get_by_label("B", exact=True).uncheck()
        expect(page.locator("#terms thead th:visible")).to_have_text(["A 甲银行 基准", "C 丙银行"])
        assert page.locator(CLAUSES).count() == sum(
            bool(row.cells[0].text or row.cells[2].text) for row in samples().rows
        )
