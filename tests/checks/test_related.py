"""An agreement against its fund contract and its prospectus."""

from tests.support import CIB, from_text, real
from tuoguan.review import check

from .support import AS_OF, FUND, checked, text_of

CONTRACT = f"""{FUND}基金合同
基金管理人：示例基金管理有限公司
基金托管人：示范银行股份有限公司
第一部分 前言
订立本基金合同是为了保护投资人的合法权益。
第二部分 基金份额的申购与赎回
投资人可在开放日申购、赎回。
第三部分 基金的投资
（1）股票资产占基金资产的比例为60%-95%；
（2）本基金持有的全部资产支持证券，其市值不得超过基金资产净值的20%。
第四部分 基金费用与税收
一、本基金的管理费按前一日基金资产净值的1.20%年费率计提。
二、本基金的托管费按前一日基金资产净值的0.20%的年费率计提。
三、C类基金份额的销售服务费按前一日C类基金份额资产净值的0.40%年费率计提。
第五部分 基金的收益与分配
本基金每年收益分配次数最多为4次。
"""
BODIES = {
    "supervision": "股票资产占基金资产的比例为60%-95%。",
    "fees": "（一）本基金的管理费按照《基金合同》的约定计提和支付。\n"
    "（二）本基金的托管费按前一日基金资产净值的0.20%年费率计提。\n"
    "（三）C类基金份额的销售服务费按前一日C类基金份额资产净值的0.40%年费率计提。",
}


def against(contract, **options):
    return checked(text_of(**BODIES), related=[from_text(contract, "contract.txt")], **options)


def test_a_deferred_term_is_shown_with_its_source():
    result = against(CONTRACT)
    assert result.findings == ()
    [given] = result.deferred
    assert (given.key, float(given.term.value), given.document) == ("fee.management", 1.2, "contract.txt")
    assert given.place.startswith("第四部分")
    assert "1.20%" in given.term.evidence[0].quote


def test_a_deferred_value_is_held_to_the_playbook(tmp_path):
    playbook = tmp_path / "playbook.toml"
    playbook.write_text('[fee]\nterm = "fee.management"\nat_most = 1', encoding="utf-8")
    [finding] = against(CONTRACT, playbook=playbook).findings
    assert "1.2%" in finding.message
    assert finding.related[0].document == "contract.txt"


def test_fees_limits_and_names_that_disagree():
    contract = CONTRACT
    for old, new in (("0.20%", "0.15%"), ("0.40%", "0.30%"), ("60%-95%", "60%-90%"), ("示范银行", "样本银行")):
        contract = contract.replace(old, new)
    findings = against(contract).findings
    assert {finding.code for finding in findings} == {"document_mismatch"}
    assert [finding.message for finding in findings] == [
        "The custodian's name is 示范银行股份有限公司 here, but 样本银行股份有限公司 in contract.txt.",
        "The limit on stocks is 60%–95% here, but 60%–90% in contract.txt.",
        "The yearly custody fee is 0.2% here, but 0.15% in contract.txt.",
        "The yearly sales service fee of class C is 0.4% here, but 0.3% in contract.txt.",
    ]
    assert "0.15%" in findings[2].related[0].evidence.quote


def test_another_funds_contract_lends_no_values():
    result = against(CONTRACT.replace(FUND, "样本稳健债券型证券投资基金"))
    assert [finding.rule for finding in result.findings] == ["document_mismatch.fund"]
    assert result.deferred == ()


def test_a_real_agreement_against_its_later_prospectus():
    result = check(real(CIB), related=[real("cib-changsheng-money-prospectus.pdf")], as_of=AS_OF)
    [mismatch] = [f for f in result.findings if f.code == "document_mismatch" and "capital" not in f.message]
    assert mismatch.message.startswith("The valuation error that must be reported is 0.5% here, but 0.25% in")
    assert "0.25%" in mismatch.related[0].evidence.quote


def test_a_prospectus_is_read_in_its_own_chapters():
    agreement = real(CIB)
    edited = agreement.text.replace("0.05%", "0.08%")
    result = check(from_text(edited), related=[real("cib-changsheng-money-prospectus.pdf")], as_of=AS_OF)
    [mismatch] = [finding for finding in result.findings if "custody fee" in finding.message]
    assert "0.08% here, but 0.05%" in mismatch.message
    assert mismatch.related[0].place.startswith("十六")
