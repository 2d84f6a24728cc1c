"""The layouts that published agreements come in."""

import re

import pytest

from tests.extract.building import chapter, chapter_text, limits, paths, terms
from tests.support import SAMPLES, extracted, from_text
from tuoguan.extract.clean import clean
from tuoguan.extract.numerals import chinese_numeral
from tuoguan.extract.readers import Line, Source


@pytest.fixture(scope="module")
def sample():
    return extracted(SAMPLES[0])


def chapters(agreement):
    return [clause for clause in agreement.clauses if clause.parent is None and clause.number]


def with_contents(sample, contents):
    old = sample.clause("contents")
    return sample.text[: old.start] + contents + sample.text[old.end :]


def assert_reads_as(text, sample):
    agreement = from_text(text)
    assert (terms(agreement), limits(agreement), paths(agreement)) == (terms(sample), limits(sample), paths(sample))
    assert [c.topic for c in chapters(agreement)] == [c.topic for c in chapters(sample)]
    return agreement


@pytest.mark.parametrize(
    "entry",
    [
        "{}{}......{}\n",
        "{}{} ------ {}\n",
        "{}\t{}\t{}\n",
        "| {} {} | {} |\n",
        "{}{}{}\n",
        "{}{} {} ",
        "{}{}\n\n{}\n",
        "{}{}\n",
    ],
)
def test_contents(sample, entry):
    entries = "".join(entry.format(c.label, c.title, 2 * c.number + 1) for c in chapters(sample))
    agreement = assert_reads_as(with_contents(sample, "目 录\n" + entries), sample)
    assert agreement.clause("contents").end < chapters(agreement)[0].start


def test_no_contents(sample):
    assert "contents" not in [clause.id for clause in assert_reads_as(with_contents(sample, ""), sample).clauses]


@pytest.mark.parametrize("label", ["第{cn}部分 ", "第{cn}条 ", "第{cn}章", "第{n}章 ", "{n}. ", "{n} "])
def test_chapter_styles(sample, label):
    text = sample.text
    for clause in reversed(chapters(sample)):
        new = label.format(n=clause.number, cn=chinese_numeral(clause.number))
        text = text[: clause.start] + new + text[clause.start + len(clause.label) :]
    assert_reads_as(text, sample)


def test_spaces_inside_words_and_numerals(sample):
    assert_reads_as(
        re.sub(r"([一-鿿]{2})", r"\1 ", sample.text).replace(":", ": ").replace("十一、", "十 一、"), sample
    )


def test_every_line_indented(sample):
    assert_reads_as("\n".join("\u3000\u3000" + line for line in sample.text.split("\n")), sample)


@pytest.mark.parametrize("joint", ["", " "])
def test_no_line_breaks(sample, joint):
    assert_reads_as(sample.text.replace("\n", joint), sample)


@pytest.mark.parametrize("page_number", ["{}", "4-{}", "- {} -", "第{}页 共30页"])
def test_running_headers_and_page_numbers(sample, page_number):
    header = f"{sample.terms['fund.name'].value} 托管协议"
    pages = sample.text.split("基金资产净值的")
    text = pages[0] + "".join(
        f"基金资产净值的\n{page_number.format(n)}\n{header}\n{page}" for n, page in enumerate(pages[1:], 1)
    )
    agreement = assert_reads_as(text, sample)
    assert agreement.text == sample.text
    assert header.replace(" ", "") in agreement.set_aside


def test_running_headers_in_a_text_without_line_breaks(sample):
    header = f"{sample.terms['fund.name'].value}托管协议"
    body = chapters(sample)[0].start
    pages = [sample.text[at : at + 333] for at in range(body, len(sample.text), 333)]
    text = sample.text[:body] + "".join(f" {header} {n} {page}" for n, page in enumerate(pages, 1))
    assert_reads_as(text.replace("\n", " "), sample)


def test_a_repeated_line_of_the_body_is_no_header():
    body = "基金管理人应在年度报告、中期报告和招募说明书\n中披露有关情况。\n" * 4
    assert chapter("fees", body).text.count("招募说明书中披露") == 4


def test_revisions_and_a_wrapped_name_on_the_cover(sample):
    cover = "示例成长混合型证券投\n资基金托管协议\n（2024年9月修订）\n日期\t修改内容\n2018年3月28日\t增设C类份额\n"
    agreement = from_text(cover + sample.text[sample.clause("contents").start :].replace("基金合同》", "合同》"))
    assert (agreement.terms["fund.name"].value, agreement.date) == ("示例成长混合型证券投资基金", "2024-09")
    assert paths(agreement) == paths(sample)


def test_stray_traditional_characters_radicals_and_latex():
    agreement = chapter(
        "fees", "託管費按⾦额的0.25%年費率計提，and 按月支付。\n$$H = E \\times 0.25\\% \\div \\text{当年天数}$$"
    )
    assert "託管費按金额" in agreement.text
    assert "\nH=E×0.25%÷当年天数\n" in agreement.text
    assert len(agreement.terms["fee.custody"].evidence) == 2


def test_a_wrapped_line_that_looks_like_a_marker_is_no_clause():
    body = "（1）权证不得超过基金资产净值的\n3%；\n（2）除上述\n(1)情形之外，另行约定；\n（3）其他。"
    assert paths(chapter("supervision", body)) == ["1", "1.1", "1.2", "1.3", "2"]


def test_gaps_repeats_and_restarts_keep_ids_unique():
    body = "（一）甲。\n（二）乙：\n1、子。\n2、丑。\n另有：\n1、寅。\n2、卯。\n（二）丙。\n（四）丁。"
    assert paths(chapter("fees", body))[1:-1] == ["1.1", "1.2", "1.2.1", "1.2.2", "1.2.1~2", "1.2.2~2", "1.2~2", "1.4"]


def test_a_paragraph_that_closes_a_list_belongs_to_the_clause_above():
    agreement = chapter("supervision", "（一）限制如下：\n1、甲；\n2、乙。\n除上述第1项外，应予调整。\n（二）其他。")
    assert agreement.paragraph_at(agreement.text.index("除上述")).clause == "1.1"
    assert agreement.text[agreement.clause("1.1.2").start : agreement.clause("1.1.2").end] == "2、乙。"


def test_every_character_leads_back_to_its_line_and_page():
    raw = chapter_text("fees", "## （一） **托管费** 按 0.25 % 的\n年费率计提。(1) 甲；(2) 乙。").split("\n")
    cleaned = clean(Source([Line(text, page=1 + index // 3) for index, text in enumerate(raw)]))
    for offset, char in enumerate(cleaned.text):
        if char != "\n":
            line, column = cleaned.origin(offset)
            assert raw[line][column] == char
    assert [(page.number, cleaned.text[page.start]) for page in cleaned.pages] == [(1, "示"), (2, "年")]


@pytest.mark.parametrize("heading", ["业务处理的基本规定", "复核意见", "合同的解除", "订立本协议"])
def test_a_heading_may_end_in_a_word_that_also_leads_a_reference(heading):
    agreement = chapter("settlement", f"（一）{heading}\n1. 条款甲。\n2. 条款乙。\n（二）其他。")
    assert paths(agreement)[1:-1] == ["1.1", "1.1.1", "1.1.2", "1.2"]
