import pytest

from tests.draft.drafts import PROOF_CODES, body, drafted, messages, precedent
from tests.office.word_files import commented
from tests.support import from_text
from tuoguan.draft import draft_agreement, editable_terms
from tuoguan.schema import TuoguanError
from tuoguan.schema.provisions import Review

ONE_TIME = (
    "。基金为净应收的，基金管理人应当在交收日15:00前将净应收款划入托管账户；基金为净应付的，基金托管人应当按指令在交收日12:00前将净应付款划出",
    "，净额在交收日11:00前在清算账户和托管账户之间交收",
)
TWO_CLASSES = (
    "C类基金份额的销售服务费年费率为0.40%，",
    "E类基金份额的销售服务费年费率为0.10%。C类基金份额的销售服务费年费率为0.40%，",
)


@pytest.mark.parametrize(
    ("changes", "values", "replacements"),
    [
        ((), {"fee.custody": "0.1"}, [("为0.20%", "为0.10%"), ("×0.20%", "×0.10%")]),
        ((), {"retention.contracts": "25"}, [("保管期限不少于20年", "保管期限不少于25年")]),
        ((), {"limit.issuer": "8%"}, [("按市值计不超过基金资产净值的10%", "按市值计不超过基金资产净值的8%")]),
        ((), {"limit.stock": "50%-90%"}, [("60%-95%", "50%-90%")]),
        ((), {"limit.stock.max": "90"}, [("60%-95%", "60%-90%")]),
        ((), {"manager.registered_capital": "15000万"}, [("人民币2亿元", "人民币1.5亿元")]),
        ((), {"custodian.address": "新市新路9号"}, [("示例市示例路2号", "新市新路9号")]),
        ((), {"date": "2027-01"}, [("二〇二六年三月", "二〇二七年一月")]),
        ((), {"supervision.cure": "20个工作日"}, [("10个交易日", "20个工作日")]),
        ((), {"fund.name": "示例价值混合型证券投资基金"}, [("示例成长", "示例价值")]),
        ((("10%以上", "10%以上（含10%）"),), {"replacement.nomination": "5"}, [("10%以上（含10%）", "5%以上（含5%）")]),
        (
            (("保留到小数点后4位，其后一位", "精确到0.0001元，小数点后第五位"),),
            {"nav.decimals": "3"},
            [("0.0001元，小数点后第五位", "0.001元，小数点后第四位")],
        ),
        (
            (("1、本基金可投资于", "1、本基金股票投资占基金资产的60%-95%。本基金可投资于"),),
            {"limit.stock.min": "65"},
            [("60%-95%", "65%-95%")],
        ),
        ((TWO_CLASSES,), {"fee.sales_service.E": "0.2"}, [("0.10%", "0.20%")]),
        (
            (("中国国际经济贸易仲裁委员会", "上海国际经济贸易仲裁委员会（上海国际仲裁中心）"),),
            {"dispute.institution": "深圳国际仲裁院", "dispute.seat": "深圳市"},
            [("上海国际经济贸易仲裁委员会（上海国际仲裁中心）", "深圳国际仲裁院"), ("北京市", "深圳市")],
        ),
        ((("×0.20%", "×0.25%"),), {"fee.custody": "0.15"}, [("为0.20%", "为0.15%"), ("×0.25%", "×0.15%")]),
    ],
)
def test_every_place_changes_and_no_other(changes, values, replacements):
    old = precedent(*changes)
    result, new = drafted(old, values)
    expected = body(old)
    for before, after in replacements:
        assert before in expected
        expected = expected.replace(before, after)
    assert body(new) == expected
    assert not PROOF_CODES & {note.code for note in result.to_do}


def test_terms_in_the_same_words_change_together():
    result, new = drafted(precedent(ONE_TIME), {"settlement.receivable_by": "10:30"})
    assert new.terms["settlement.payable_by"].value == "10:30"
    assert "settlement.payable_by" in messages(result.notices, "shared")[0]


@pytest.mark.parametrize(
    ("changes", "values", "words"),
    [
        ((), {"fee.custdy": "0.1"}, "did you mean fee.custody?"),
        ((), {"custody_fee": "0.1"}, "did you mean fee.custody?"),
        ((), {"fee.custody": "20年"}, "give a percentage"),
        ((), {"fee.custody": "120"}, "give a percentage"),
        ((), {"retention.records": "5%"}, "give a length of time"),
        ((), {"fund.type": "bond"}, "set fund.name"),
        ((), {"dispute.forum": "court"}, "take a clause"),
        ((), {"limit.stock": "80"}, "limit.stock.min or limit.stock.max"),
        ((), {"limit.stock.min": "96"}, "above limit.stock.max"),
        ((), {"limit.warrant_total.max": "3"}, "no key limit.warrant_total.max"),
        (
            (("保管期限不少于20年", "保管期限不低于法律法规规定的期限"),),
            {"retention.contracts": "20年"},
            "leaves it to the law",
        ),
        ((ONE_TIME,), {"settlement.receivable_by": "10:00", "settlement.payable_by": "11:00"}, "the same words"),
    ],
)
def test_what_cannot_be_set(changes, values, words):
    with pytest.raises(TuoguanError) as error:
        draft_agreement(precedent(*changes), values)
    assert words in str(error.value)


def test_only_a_custody_agreement_is_a_precedent():
    notice = from_text("关于暂停申购业务的公告\n本公司决定暂停申购。")
    with pytest.raises(TuoguanError, match="not a custody agreement"):
        draft_agreement(notice, {})
    with pytest.raises(TuoguanError, match="not a custody agreement"):
        editable_terms(notice)


def test_what_is_left_to_a_person_is_listed_and_commented():
    values = {
        "manager.name": "丑基金管理有限公司",
        "manager.representative": "某某",
        "dispute.institution": "深圳国际仲裁院",
        "copies": "3",
        "limit.leverage": "250",
    }
    result, _ = drafted(precedent(), values)
    comments = commented(result.docx)
    assert set(comments) == {note.message for note in result.to_do}
    anchors = {code: [comments[m] for m in messages(result.to_do, code)] for code in {n.code for n in result.to_do}}
    assert anchors["detail"] == ["示例市示例路1号", "2亿元"]
    assert anchors["date"] == ["二〇二六年三月", "2026年3月16日"]
    assert anchors["seat"] == ["北京"]
    assert anchors["copies"] == ["3份"]
    assert any("250%" in words for words in anchors["regulation"])


def test_a_value_that_is_said_again_follows_and_one_that_may_be_is_pointed_out():
    old = precedent(
        ("资产净值的140%", "资产净值的140%，封闭期不受前述140%的限制"),
        ("1、发现估值错误", "1、小数点后4位以内的差错是估值错误。发现估值错误"),
    )
    result, new = drafted(old, {"limit.leverage": "120", "nav.decimals": "3"})
    assert "120%，封闭期不受前述120%的限制" in new.text
    assert [note.place for note in result.to_do if note.code == "same_number"] == ["八、 （二） 1、"]


def test_new_contents_do_not_hide_a_wrong_heading():
    result, _ = drafted(precedent(("\n四、基金管理人对基金托管人的业务核查\n", "\n四、基金管理人\n")))
    assert len(messages(result.to_do, "old_contents")) == 1


def test_the_value_to_edit_is_the_texts_and_not_a_reviewers():
    old = precedent()
    fee = old.terms["fee.custody"]
    extracted = {"extracted_status": fee.status, "extracted_value": fee.value, "extracted_unit": fee.unit}
    review = Review(action="corrected", reviewer="法务", note="", time="2026-03-01T09:00+08:00", **extracted)
    corrected = fee.model_copy(update={"value": fee.value * 2, "review": review})
    terms = editable_terms(old.model_copy(update={"terms": old.terms | {"fee.custody": corrected}}))
    assert [term.value for term in terms if term.key == "fee.custody"] == ["0.2%"]


def test_a_seat_that_fits_is_not_questioned():
    result, _ = drafted(precedent(), {"dispute.institution": "北京仲裁委员会"})
    assert messages(result.to_do, "seat") == []


def test_a_name_of_another_type_is_pointed_out():
    result, _ = drafted(precedent(), {"fund.name": "示例安心债券型证券投资基金"})
    assert len(messages(result.to_do, "fund_type")) == 1


def test_a_value_that_does_not_read_back_is_pointed_out():
    """The fee's own key is its highest rate, and another class now has that."""
    result, _ = drafted(precedent(TWO_CLASSES), {"fee.sales_service": "0.05"})
    assert "fee.sales_service" in messages(result.to_do, "not_taken")[0]
