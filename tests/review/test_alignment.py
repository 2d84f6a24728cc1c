"""Which provisions are paired."""

import json
import re

from tests.review.drafts import differences, draft
from tests.support import REAL, SAMPLES, extracted, from_text, real, shared
from tuoguan.extract.fold import fold
from tuoguan.review import compare

MOVING = "电话指令须全程录音，录音由发出一方保存3年。"


def test_a_clause_moved_to_another_chapter():
    (pair,) = differences(draft(MOVING), draft("") + MOVING)
    assert (pair.status, pair.moved, pair.old_clause, pair.new_clause) == ("same", True, "2", "4")


def test_a_clause_both_moved_and_edited():
    (pair,) = differences(draft(MOVING), draft("") + MOVING.replace("3年", "1年"))
    assert (pair.status, pair.moved, pair.flags) == ("changed", True, ("value",))


def test_of_two_clauses_that_change_places_one_has_moved():
    other = "印鉴样本每年更换，旧样本当面销毁。"
    (pair,) = differences(draft(f"{MOVING}\n{other}"), draft(f"{other}\n{MOVING}"))
    assert pair.moved


def test_of_a_chapter_that_moved_whole_only_the_heading_is_marked():
    head, safekeeping, liability = re.split("[三四]、", draft(MOVING))
    (pair,) = differences(draft(MOVING), f"{head}三、{liability}四、{safekeeping}")
    assert pair.moved
    assert pair.old in ("三、基金财产的保管", "四、违约责任")


def test_a_provision_split_around_another_is_gathered():
    first, second = "电话指令须全程录音，录音由发出一方妥为保存。", "录音设备每半年检修，检修记录抄送对方的稽核部门。"
    between = "印鉴样本每年更换，旧样本当面销毁。"
    (pair,) = differences(draft(f"{first}{second}\n{between}"), draft(f"{first}\n{between}\n{second}"))
    assert (pair.old, pair.new, pair.moved) == (first + second, f"{first}\n{second}", True)


def test_unrelated_text_in_the_same_place_is_not_paired():
    found = differences(draft(MOVING), draft("印鉴样本每年更换，旧样本当面销毁。"))
    assert [pair.status for pair in found] == ["removed", "added"]


def test_unrelated_duties_in_the_same_place_are_not_paired():
    found = differences(draft("基金托管人应当销毁过期的印鉴样本。"), draft("持仓明细应当由基金管理人对外公布。"))
    assert [pair.status for pair in found] == ["removed", "added"]


def test_a_pointer_to_the_fund_contract_is_not_paired_with_one_of_many_rules():
    pointer, rule = "收益分配依照《基金合同》的约定办理。", "每年分红不多于4次，每次分配比例不得低于可供分配利润的30%。"
    found = differences(*(draft("") + f"五、基金收益分配\n{text}\n" for text in (pointer, rule)))
    assert [pair.status for pair in found] == ["removed", "added"]


def test_a_limit_that_now_bounds_something_else_is_still_paired_in_its_place():
    limit = "本基金在任何交易日日终持有的买入{}期货合约价值，不得超过基金资产净值的10%。"
    (pair,) = differences(draft(limit.format("股指")), draft(limit.format("国债")))
    assert pair.status == "changed"


def mirror(first, second):
    return draft(
        f"（一）基金管理人的更换\n{first}应当在30日内移交全部业务资料，并出具清单。\n"
        f"（二）基金托管人的更换\n{second}应当在30日内移交全部业务资料，并出具清单。"
    )


def test_an_edit_that_makes_a_clause_equal_its_mirror_is_a_change_of_party():
    (pair,) = differences(mirror("基金管理人", "基金托管人"), mirror("基金管理人", "基金管理人"))
    assert (pair.old_clause, pair.new_clause, pair.flags, pair.moved) == ("2.2", "2.2", ("party",), False)


def test_mirror_clauses_that_exchange_their_parties_do_not_cross():
    found = differences(mirror("基金管理人", "基金托管人"), mirror("基金托管人", "基金管理人"))
    assert [(pair.flags, pair.moved) for pair in found] == [(("party",), False)] * 2


def test_the_right_copy_of_a_repeated_paragraph_is_removed():
    sections = "（一）股票\n股票按收盘价估值。\n{0}\n（二）债券\n债券按净价估值。\n{1}"
    repeated = "另有规定的，从其规定。"
    (pair,) = differences(draft(sections.format(repeated, repeated)), draft(sections.format("", repeated)))
    assert (pair.status, pair.old_clause) == ("removed", "2.1")


def test_a_long_run_of_equal_paragraphs_is_paired():
    (pair,) = differences(draft("本项空白。\n" * 300), draft("本项空白。\n" * 299))
    assert pair.status == "removed"


def test_a_pdf_and_its_text_are_the_same():
    agreement = real(REAL[-1])
    assert not any(row.differs for row in compare([agreement, from_text(agreement.text)]).rows)


def test_every_paragraph_is_in_one_pair_for_each_document():
    agreements = [extracted(path) for path in SAMPLES]
    pairs = compare(agreements).pairs
    for place in (1, 2):
        for side, agreement in (("old", agreements[0]), ("new", agreements[place])):
            texts = filter(None, (getattr(pair, side) for pair in pairs if pair.document == place))
            wanted = [p for p in agreement.paragraphs if agreement.clause(p.clause).part != "contents"]
            assert sorted("\n".join(texts).split("\n")) == sorted(agreement.text[p.start : p.end] for p in wanted)


def holds(text, quote):
    if text is None or quote is None:
        return text is quote
    return re.sub(r"\W", "", fold(quote)) in re.sub(r"\W", "", fold(text))


def test_the_labelled_pairs_across_banks():
    marks = {True: [], False: []}
    for case in json.loads(shared("pairs.json").read_text(encoding="utf-8")):
        pairs = compare([real(case["old"]), real(case["new"])]).pairs
        for want in case["pairs"]:
            right = any(holds(pair.old, want["old"]) and holds(pair.new, want["new"]) for pair in pairs)
            marks[bool(want["old"] and want["new"])].append(right)
    for found in marks.values():
        assert sum(found) >= 0.95 * len(found)
