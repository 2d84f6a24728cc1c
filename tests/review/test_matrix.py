"""Many documents at once: the rows of clauses, terms, limits and deadlines."""

import gc
import json
import subprocess
import sys

import pytest

from tests.review.drafts import compared, draft
from tests.support import REAL, SAMPLES, extracted, real
from tuoguan.review import compare
from tuoguan.schema import TuoguanError

EXTRA = "电话指令须全程录音，录音由发出一方保存3年。"


def row_with(comparison, words):
    (row,) = [row for row in comparison.rows if any(words in cell.text for cell in row.cells)]
    return row


def test_every_paragraph_of_six_agreements_is_in_one_row():
    comparison = compare([real(name) for name in REAL])
    for place, agreement in enumerate(comparison.agreements):
        wanted = [(p.start, p.end) for p in agreement.paragraphs if agreement.clause(p.clause).part != "contents"]
        assert sorted(span for row in comparison.rows for span in row.cells[place].spans) == wanted
    rows = [*comparison.sections, *comparison.rows, *comparison.terms, *comparison.limits, *comparison.deadlines]
    assert len({row.id for row in rows}) == len(rows)
    for table in ("limits", "deadlines"):
        for place, agreement in enumerate(comparison.agreements):
            assert sum(len(row.cells[place]) for row in getattr(comparison, table)) == len(getattr(agreement, table))


def test_what_the_baseline_lacks_shares_a_row_in_its_place():
    comparison = compared(draft(""), draft(EXTRA), draft(""), draft(EXTRA.replace("3年", "5年")))
    row = row_with(comparison, "全程录音")
    assert [cell.status for cell in row.cells] == ["absent", "added", "absent", "added"]
    assert comparison.rows[comparison.rows.index(row) - 1] == row_with(comparison, "监督所需")


def test_a_chapter_that_the_baseline_lacks_is_a_section():
    section = compared(draft(""), draft("") + "五、基金费用\n费用按月支付。").sections[-1]
    assert (section.topic, section.title, len(section.rows)) == ("fees", "五、基金费用", 2)


def test_a_merge_in_one_document_is_no_change_in_another():
    apart = f"{EXTRA}\n印鉴样本每年更换，旧样本当面销毁。"
    row = row_with(compared(draft(apart), draft(apart.replace("\n", "")), draft(apart)), "全程录音")
    assert [(cell.status, len(cell.spans)) for cell in row.cells] == [("baseline", 2), ("same", 1), ("same", 2)]


def test_disclaimers_and_indemnities_lead_the_one_sided_provisions():
    added = [EXTRA, "资料迟到造成的损失，由基金管理人负责赔偿。", "基金托管人对数据商的差错不承担任何责任。"]
    rows = compared(draft(""), draft("\n".join(added))).one_sided
    assert [(row.caution, row.cells[1].text) for row in rows] == list(
        zip(("disclaimer", "indemnity", None), reversed(added), strict=True)
    )


def test_a_row_keeps_its_id_through_edits_elsewhere():
    first = compared(draft(EXTRA), draft(""))
    second = compared(draft("另设专线一条。\n" + EXTRA), draft(EXTRA.replace("3年", "5年")))
    assert row_with(first, "全程录音").id == row_with(second, "全程录音").id


def test_terms_limits_and_deadlines_differ_only_where_they_were_edited():
    text = draft(
        "本基金持有一家公司发行的证券，其市值不超过基金资产净值的{}%。\n"
        "本基金持有的全部资产支持证券，其市值不得超过基金资产净值的20%。\n"
        "因基金管理人之外的因素致使投资比例不符合约定的，基金管理人应当在10个{}内进行调整。\n"
        "基金托管人应在收到名单后2个工作日内回函确认。"
    )
    comparison = compared(text.format(10, "交易日"), text.format("10.0", "交易日"), text.format(15, "工作日"))
    third = (False, False, True)
    assert {row.key: row.differing for row in comparison.terms if row.differs} == {"supervision.cure": third}
    assert {row.key: row.differing for row in comparison.limits} == {"issuer": third, "abs_total": third}
    assert [row.differing for row in comparison.deadlines] == [third, (False,) * 3]
    assert [(each.changed, each.flagged, each.terms, each.limits) for each in comparison.tallies] == [
        (0, 0, 0, 0),
        (2, 2, 1, 2),
    ]


def test_a_floor_of_zero_is_no_floor():
    ranged, capped = "港股通标的股票占股票资产的比例为0%-50%。", "港股通标的股票占股票资产的比例不超过50%。"
    (row,) = compared(draft(ranged), draft(capped)).limits
    assert all(row.cells)
    assert not row.differs


def test_the_json_holds_the_pairs_but_not_the_agreements():
    printed = json.loads(compared(draft(""), draft(EXTRA)).model_dump_json())
    assert printed["documents"] == ["0.txt", "1.txt"]
    assert "agreements" not in printed
    (added,) = [pair for pair in printed["pairs"] if pair["status"] == "added"]
    assert added.items() >= {"old": None, "new": EXTRA, "new_clause": "2", "moved": False, "flags": []}.items()


@pytest.mark.parametrize("count", [1, 13])
def test_too_few_or_too_many_documents(count):
    with pytest.raises(TuoguanError, match="2 to 12"):
        compare([extracted(SAMPLES[0])] * count)
    assert gc.isenabled()


def test_importing_the_package_loads_no_slow_library():
    code = "import sys, tuoguan.review; sys.exit(bool({'numpy', 'jieba'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
