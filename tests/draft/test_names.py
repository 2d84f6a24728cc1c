import pytest

from tuoguan.draft.edits import apply, in_order
from tuoguan.draft.names import rename

OLD = {
    "fund.name": "青松元利债券型证券投资基金",
    "manager.name": "青松基金管理有限公司",
    "custodian.name": "中国远山银行股份有限公司",
}
NEW = {
    "fund.name": "白杨丰收债券型证券投资基金",
    "manager.name": "白杨基金管理有限公司",
    "custodian.name": "近水银行股份有限公司",
}


def renamed(text, old=OLD, new=NEW):
    edits, remarks = rename(text, old, new)
    return apply(text, in_order(edits)), [r.fields["words"] for r in remarks if r.code == "old_name"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("青松元利债券型\n证券投资基金托管协议", "白杨丰收债券型证券投资基金托管协议"),
        ("担任青松元利债券基金的托管人", "担任白杨丰收债券型证券投资基金的托管人"),
        ("《青松元立债券型证券投资基金托管协议》", "《白杨丰收债券型证券投资基金托管协议》"),
        ("青松基金管理有限公司基金认购专户", "白杨基金管理有限公司基金认购专户"),
        ("如果青松基金管理有限责任公司要求", "如果白杨基金管理有限公司要求"),
        ("（以下简称青松基金）", "（以下简称白杨基金）"),
        ("删除名称中的“青松”字样", "删除名称中的“白杨”字样"),
        ("遵循中国远山银行的规定，远山银行另有", "遵循近水银行的规定，近水银行另有"),
        ("中國遠山銀行股份有限公司（章）", "近水银行股份有限公司（章）"),
    ],
)
def test_a_certain_form_is_changed(text, expected):
    assert renamed(text) == (expected, [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("送至远山银行大厦", "远山银行"),
        ("在中国远山银行深圳分行开户", "中国远山银行"),
        ("存款银行为中国远山银行、交通银行", "中国远山银行"),
        ("可转换为青松元和债券型证券投资基金", "青松元和债券型证券投资基金"),
        ("使用青松客户端", "青松"),
        ("通过远行系统", "远行"),
    ],
)
def test_a_doubtful_form_is_listed(text, words):
    assert renamed(text) == (text, [words])


def test_the_regulator_is_not_the_bank():
    old, text = {"custodian.name": "中国银行股份有限公司"}, "中国银行业监督管理委员会和中国银行间市场，其中行使"
    assert renamed(text, old) == (text, [])


def test_one_partys_name_is_not_found_inside_the_others():
    old = OLD | {"custodian.name": "青松银行股份有限公司"}
    text = "青松银行股份有限公司（简称青松银行）"
    assert renamed(text, old, {"manager.name": NEW["manager.name"]}) == (text, [])


def test_a_feeders_target_fund_is_not_the_feeder():
    old = {"fund.name": "青松沪深300交易型开放式指数证券投资基金联接基金"}
    text, listed = renamed("目标ETF指青松沪深300交易型开放式指数证券投资基金。", old)
    assert "白杨" not in text and listed == ["青松沪深300交易型开放式指数证券投资基金"]
