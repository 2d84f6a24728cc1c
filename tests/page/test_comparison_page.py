"""What the page holds, read without a browser."""

from decimal import Decimal

import pytest
from lxml import html

from tests.page.pages import DISCLAIMER, edited, samples, versions
from tests.support import CMB, ICBC, NINGBO, SAMPLES, extracted, from_text, real
from tuoguan.reports import comparison_html
from tuoguan.review import check, compare
from tuoguan.schema import Agreement, Notice, Page, Review, Term


def parse(comparison, **options):
    return html.fromstring(comparison_html(comparison, **options))


def words(element):
    return " ".join(element.text_content().split())


def cells(page, rows, key):
    return page.get_element_by_id(next(row.id for row in rows if row.key == key)).findall("td")


def against(**changes):
    """The first sample against itself, with some fields of the second copy replaced."""
    sample = extracted(SAMPLES[0])
    fields = {name: getattr(sample, name) for name in Agreement.model_fields}
    return compare([sample, Agreement(**fields | changes)])


@pytest.fixture(scope="module")
def three_banks():
    comparison = compare([real(name) for name in (ICBC, NINGBO, CMB)])
    return comparison, comparison_html(comparison, findings=[check(each, lang="zh") for each in comparison.agreements])


def test_the_three_bank_page_is_small_and_its_links_all_land(three_banks):
    _, text = three_banks
    page = html.fromstring(text)
    ids = page.xpath("//@id")
    assert len(text.encode()) < 2_000_000
    assert len(ids) == len(set(ids))
    assert set(page.xpath("//@href | //@src")) - {f"#{name}" for name in ids} == {"data:,"}


def test_every_paragraph_is_on_the_page_in_its_own_column(three_banks):
    comparison, text = three_banks
    rows = {row.get("id"): row for row in html.fromstring(text).iter("tr")}
    for row in comparison.rows:
        for cell, shown in zip(row.cells, rows[row.id].findall("td"), strict=True):
            kept = shown.xpath("p//text()[not(ancestor::del)]")
            assert "".join("".join(kept).split()) == "".join(cell.text.split())


def test_a_value_left_to_the_contract_is_told_from_one_left_to_the_law(three_banks):
    comparison, text = three_banks
    page = html.fromstring(text)
    assert words(cells(page, comparison.terms, "fee.management")[2].find_class("deferred")[0]) == "依基金合同"
    assert words(cells(page, comparison.fees, "management")[2].find_class("deferred")[0]) == "依基金合同"
    assert words(cells(page, comparison.terms, "retention.register")[0].find_class("statutory")[0]) == "依法律法规"


def test_the_summary_puts_terms_first_and_names_last():
    page = parse(versions())
    changes = [words(item) for item in page.get_element_by_id("key-changes").iter("li")]
    assert changes[:2] == ["数值 托管费年费率：0.2% → 0.15%", "数值 被动超限调整期限：10个交易日 → 10个工作日"]
    assert changes[-1].startswith("数值 基金名称")
    assert words(page.get_element_by_id("one-sided").find(".//li")) == f"B 免责 {DISCLAIMER}"


def test_a_limit_that_is_gone_is_a_change_that_matters():
    page = parse(against(limits=tuple(limit for limit in extracted(SAMPLES[0]).limits if limit.kind != "issuer")))
    assert [words(item) for item in page.get_element_by_id("key-changes").iter("li")] == [
        "数值 单一发行人：≤ 10% → （无）"
    ]


def test_a_table_is_redlined_cell_by_cell():
    def with_table(rate):
        table = f"类别\t费率\t支付\nC类\t{rate}\t按月\n\n（一）本协议适用中国法律。"
        return from_text(edited({"（一）本协议适用中国法律。": table}))

    (row,) = parse(compare([with_table("0.40%"), with_table("0.30%")])).xpath("//p[@class='cells'][.//ins]")
    assert [[words(part) for part in cell] or cell.text for cell in row] == ["C类", ["0.40%", "0.30%"], "按月"]


def test_a_value_holds_its_sentence_and_a_link_to_its_row():
    page = parse(versions())
    old, new = cells(page, versions().terms, "fee.custody")
    assert (old.get("class"), new.get("class")) == (None, "differs flagged")
    assert words(new.find(".//mark")) == "0.15%"
    row = page.get_element_by_id(new.find(".//cite/a").get("href")[1:])
    assert (words(row.find(".//del")), words(row.find(".//ins"))) == ("0.20%", "0.15%")


def test_each_limit_shows_its_own_cure_period():
    page = parse(versions())
    assert words(cells(page, versions().limits, "cash")[0].findall(".//dd")[-1]) == "不适用"
    assert [words(cell.findall(".//dd")[-1]) for cell in cells(page, versions().limits, "issuer")] == [
        "10个交易日",
        "10个工作日",
    ]


def test_each_number_of_a_reference_leads_to_its_clause_even_inside_a_redline():
    page = parse(versions())
    for cell in page.xpath("//table[contains(@class, 'clauses')]//td[contains(., '除上述第')]"):
        links = cell.xpath("p//a")
        assert [link.text for link in links] == ["2", "9"]
        assert [words(page.get_element_by_id(link.get("href")[1:]).find("td/p"))[:3] for link in links] == [
            "（2）",
            "（9）",
        ]
    assert cell.find(".//ins") is not None


def test_text_names_and_notes_stay_text():
    markup = '<script>alert(1)</script><img src="x">'
    other = from_text(edited({"本协议适用中国法律": f"本协议适用{markup}中国法律"}), f"{markup}.txt")
    comparison = compare([extracted(SAMPLES[0]), other])
    page = parse(comparison, notes={comparison.rows[0].id: markup})
    assert page.xpath("//img | //script[contains(., 'alert(1)')]") == []
    assert words(page.xpath("//tr[@class='note']")[0]) == f"备注 {markup}"


def test_what_was_not_understood_is_listed_with_other_notices():
    sample = extracted(SAMPLES[0])
    evidence = sample.terms["fee.custody"].evidence[:1]
    notices = (Notice(code="not_understood", message="", evidence=evidence), Notice(code="new", message="Own words"))
    page = parse(against(notices=notices))
    assert evidence[0].quote in words(page.get_element_by_id("unread"))
    assert "B Own words" in words(page.get_element_by_id("summary"))


def test_values_and_text_from_a_scan_are_marked():
    sample = extracted(SAMPLES[0])

    def scanned(provision):
        return provision.model_copy(
            update={"evidence": tuple(e.model_copy(update={"ocr": True}) for e in provision.evidence)}
        )

    comparison = against(
        pages=(Page(number=7, start=0, ocr=True),),
        terms={key: scanned(term) for key, term in sample.terms.items()},
        **{name: tuple(map(scanned, getattr(sample, name))) for name in ("fees", "limits", "deadlines")},
    )
    page = parse(comparison)
    for name in ("terms", "fees", "limits", "deadlines"):
        old, new = page.get_element_by_id(getattr(comparison, name)[0].id).findall("td")
        assert ("OCR" in words(old), "OCR" in words(new.find(".//summary"))) == (False, True)
    assert words(page.get_element_by_id(comparison.rows[0].id).find_class("place")[1]) == "封面 · 第7页 OCR"


def test_a_correction_is_used_and_marked_wherever_the_fee_shows():
    review = Review(
        action="corrected",
        reviewer="复核人",
        note="见补充协议",
        time="2026-12-21T09:30:00+08:00",
        extracted_status="stated",
        extracted_value=Decimal("0.2"),
        extracted_unit="percent",
    )
    term = Term(status="stated", value=Decimal("0.1"), unit="percent", review=review)
    comparison = against(terms=extracted(SAMPLES[0]).terms | {"fee.custody": term})
    page = parse(comparison)
    shown = words(cells(page, comparison.terms, "fee.custody")[1])
    assert shown == "0.1% 已更正原提取值：0.2% · 复核人 · 2026-12-21 09:30 · 见补充协议"
    assert "已更正0.1%" in words(cells(page, comparison.fees, "custody")[1])
    assert "0.2% → 0.1%（已更正）" in words(page.get_element_by_id("key-changes"))


def test_english_labels():
    page = parse(samples(), lang="en")
    assert page.get("lang") == "en"
    assert [link.text.strip() for link in page.xpath("//nav/a")[:3]] == ["Summary", "Key terms", "Fees in full"]
