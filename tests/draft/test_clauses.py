import pytest

from tests.draft.drafts import FAULTS, PROOF_CODES, body, contents, drafted, messages, precedent
from tests.support import BOC, CMB, ICBC, NINGBO, QDII, SAMPLES, extracted, real
from tuoguan.draft import Taking, draft_agreement
from tuoguan.schema import TuoguanError

EXCEPTIONS = "第（2）、（9）项"


def sound(result):
    return not {*FAULTS, *PROOF_CODES} & {note.code for note in result.to_do}


@pytest.mark.parametrize(
    ("reference", "dropped", "expected", "code"),
    [
        (EXCEPTIONS, [3], "第（2）、（8）项", None),
        (EXCEPTIONS, [10], EXCEPTIONS, None),
        (EXCEPTIONS, [2], "第（8）项", "reference_shortened"),
        (EXCEPTIONS, [1, 9], "第（1）项", "reference_shortened"),
        (EXCEPTIONS, [2, 9], "第（【待定】）项", "reference_lost"),
        ("第（2）项、第（5）项和第（9）项", [5], "第（2）项和第（8）项", "reference_shortened"),
        ("第（2）至（5）项", [2], "第（2）至（4）项", "reference_shortened"),
        ("第（2）至（5）项", [5, 1], "第（1）至（3）项", "reference_shortened"),
        ("第（2）至（5）项", [3], "第（2）至（4）项", "reference_shortened"),
        ("第（2）至（3）、（9）项", [3], "第（2）、（8）项", "reference_shortened"),
    ],
)
def test_references_follow_their_clauses(reference, dropped, expected, code):
    result, new = drafted(precedent((EXCEPTIONS, reference)), drop=[f"3.1.2.{number}" for number in dropped])
    assert f"除上述{expected}外" in new.text
    assert [note.code for note in result.to_do if note.code.startswith("reference_")] == [code] * bool(code)
    assert [c.number for c in new.clauses if c.parent == "3.1.2"] == list(range(1, 13 - len(dropped)))
    assert sound(result)


def test_a_chapter_is_dropped_from_the_contents_too():
    result, new = drafted(precedent(), drop=["基金管理人对基金托管人的业务核查"])
    assert "业务核查" not in new.text
    assert contents(new)[3:5] == ["四、基金财产的保管", "五、指令的发送、确认及执行"]
    assert "本协议第七条第（三）款" in new.text and "本协议第三条" in new.text
    assert "《基金法》第二十条、第三十八条" in new.text
    assert sound(result)


def test_the_new_last_item_ends_the_list_and_what_follows_the_list_stays():
    _, new = drafted(precedent(), drop=["成长风格股票库内"])
    assert "合约的价值不超过基金资产净值的10%。\n除上述" in new.text


def test_a_paragraph_that_goes_with_an_item_is_pointed_out():
    result, new = drafted(
        precedent(("\n（4）基金管理人管理", "\n指数成份股不受此限。\n（4）基金管理人管理")), drop=["3.1.2.3"]
    )
    assert "指数成份股" not in new.text and "指数成份股" in messages(result.to_do, "dropped_tail")[0]


def test_a_reference_by_position_is_not_left_to_the_neighbour():
    old = precedent(("3、经复核的净值有误", "3、前款所述的净值有误"))
    result, new = drafted(old, drop=["8.2.2"])
    assert "2、前款【待定】所述" in new.text
    assert len(messages(result.to_do, "reference_lost")) == 1


def test_a_taken_item_joins_the_list():
    source = precedent(("（10）基金资产总值不超过基金资产净值的140%", "（10）甲银行股份有限公司另行监督回购期限"))
    old = precedent(("甲银行", "乙银行"), (EXCEPTIONS, "第（2）至（9）项"))
    result, new = drafted(old, take=[Taking(source, "3.1.2.10", "after", "3.1.2.3")])
    assert "\n（4）乙银行股份有限公司另行监督回购期限；\n（5）基金管理人管理的全部基金" in new.text
    assert "第（2）至（10）项" in new.text
    assert len(messages(result.to_do, "reference_widened")) == len(messages(result.to_do, "taken")) == 1
    assert sound(result)


def test_items_at_one_place_keep_their_order_and_the_list_its_ending():
    old = precedent()
    _, new = drafted(old, take=[Taking(old, f"3.1.2.{number}", "after", "3.1.2.12") for number in (1, 3)])
    assert (
        "80%；\n（13）股票投资占基金资产的60%-95%；\n（14）所持一家公司发行的证券，按市值计不超过基金资产净值的10%。\n"
        in new.text
    )


def test_a_chapter_replaces_the_one_of_its_topic_and_takes_the_new_values():
    source = extracted(SAMPLES[1])
    result, new = drafted(precedent(), {"fee.custody": "0.07"}, take=[Taking(source, "fees")])
    assert new.clause("11").topic == "fees" and new.clause("11").label == "十一、"
    assert new.terms["fee.management"].value == source.terms["fee.management"].value
    assert str(new.terms["fee.custody"].value) == "0.07"
    assert sound(result)


def test_a_taken_clauses_references_are_not_left_to_the_precedents_clauses():
    old = precedent()
    result, new = drafted(old, drop=["4"], take=[Taking(old, "10.2", "before", "17.1")])
    assert "（一）基金管理人负责在规定媒介披露基金信息。本协议第七条第（【待定】）款" in new.text
    assert len(messages(result.to_do, "reference_lost")) == 1


def test_dotted_numbers_follow_their_chapter():
    result, new = drafted(real(QDII), drop=["3"], take=[Taking(real(CMB), "20", "before", "21")])
    assert "上述“11.1" in new.text and "没有按照6.4中2条" in new.text and "本协议第十七条" in new.text
    assert new.clause("11.1").label == "11.1"
    assert contents(new)[-2].replace(" ", "") == "20.其他事项"
    assert not PROOF_CODES & {note.code for note in result.to_do}


def test_a_stray_number_of_another_style_is_no_sibling():
    _, new = drafted(real(BOC), drop=["3.1.2.2", "3.1.2.7", "3.1.2.11"])
    assert "\n11)法律法" in new.text and "\n(3)若将来" in new.text


def test_labels_that_would_pass_for_chapters_are_restyled():
    _, new = drafted(real(ICBC), take=[Taking(real(NINGBO), "effect")])
    assert [c.label.strip("（）()") for c in new.clauses if c.parent == "19"] == list("一二三四五")
    assert [c.number for c in new.clauses if c.parent is None and c.number] == list(range(1, 21))


def test_dropping_changes_nothing_else():
    old = precedent()
    _, new = drafted(old, drop=["18.2"])
    assert body(new) == body(old).replace("（二）争议未决期间，双方应当照常履行各自职责。\n", "")


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        ({}, {"drop": ["3.9"]}, "there is no clause"),
        ({}, {"drop": ["资产支持证券"]}, "give the id of one"),
        ({"fee.custody": "0.1"}, {"drop": ["11.2"]}, "only in a clause that is dropped"),
        ({}, {"take": [("3.1.2.1",)]}, "no counterpart"),
        ({}, {"drop": ["3"], "take": [("9.1", "after", "3.2")]}, "lies in a clause that is dropped"),
    ],
)
def test_what_cannot_be_dropped_or_taken(values, options, words):
    take = [Taking(precedent(), *arguments) for arguments in options.get("take", ())]
    with pytest.raises(TuoguanError, match=words):
        draft_agreement(precedent(), values, drop=options.get("drop", ()), take=take)
