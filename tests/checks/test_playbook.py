"""A firm's own rules, and the mistakes that can be made in writing them."""

import pytest

from tests.support import ROOT
from tuoguan.schema import TuoguanError

from .support import checked, text_of

EXAMPLE = ROOT / "docs" / "playbook.toml"
ACCEPTED = {
    "supervision": "本基金债券正回购的资金余额不得超过基金资产净值的40%。",
    "instructions": "要求当天到账的指令，基金管理人应在当天15:00前发送。",
    "fees": "本基金的托管费按前一日基金资产净值的0.15%年费率计提。托管费按月支付，于次月前5个工作日内支付。",
    "liability": "违约方应赔偿对方的 直接損失。基金托管人不承担垫付责任。",
    "disputes": "争议应提交上海国际经济贸易仲裁委员会仲裁，仲裁地点为上海市。",
}


def own_findings(**changes):
    findings = checked(text_of(**ACCEPTED | changes), playbook=EXAMPLE).findings
    return [finding for finding in findings if finding.code == "playbook"]


def test_an_agreement_that_meets_the_example_playbook():
    assert own_findings() == []


@pytest.mark.parametrize(
    ("topic", "old", "new", "rule", "severity", "says"),
    [
        ("fees", "0.15%", "0.20%", "custody-fee", "error", "0.2%, above the cap of 0.15%"),
        ("fees", "5个", "3个", "time-to-pay", "warning", "3 working days"),
        ("instructions", "15:00", "14:30", "instruction-cutoff", "warning", "14:30"),
        ("disputes", "上海市", "北京市", "arbitration-seat", "warning", "北京"),
        ("supervision", "40%", "50%", "repo", "warning", "50% of net assets"),
        ("liability", "直接損失", "全部损失", "direct-loss", "warning", "未将赔偿限于直接损失"),
        ("liability", "不承担垫付责任", "应当垫资", "no-advances", "warning", "约定了“垫资”义务"),
        ("instructions", "在当天15:00前", "及时", "instruction-cutoff", "note", "was not tested"),
    ],
)
def test_each_position_is_tested(topic, old, new, rule, severity, says):
    [finding] = own_findings(**{topic: ACCEPTED[topic].replace(old, new)})
    assert (finding.rule, finding.severity) == (rule, severity)
    assert says in finding.message


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ('term = "fee.custody"\nat_most = 0.15%', "line 4"),
        (
            'term = "fee.custody"\nat_mots = 0.15',
            'line 4: [mine] at_mots is not a key of a rule; did you mean "at_most"?',
        ),
        (
            'term = "fee.custdy"\nat_most = 1',
            'line 3: [mine] term "fee.custdy" is not a term; did you mean "fee.custody"?',
        ),
        ('limit = "leverag"\nat_most = 1', 'did you mean "leverage"?'),
        ('term = "fee.custody"\nat_most = "0.15%"', "line 4: [mine] at_most must be a bare number"),
        ('term = "fee.custody"\nat_most = nan', "at_most must be a bare number"),
        ('term = "fee.custody"', "line 2: [mine] needs either at_most"),
        ("at_most = 1", "needs exactly one of term, limit"),
        ('term = "fee.custody"\nat_most = 1\nat_least = 2', "has at_least above at_most"),
        ('term = "retention.records"\nat_least = 20', "unit must be given for a period"),
        ('term = "fee.custody"\nat_most = 1\nunit = "year"', "line 5: [mine] unit"),
        ('term = "dispute.seat"\nat_most = 1', "takes one_of"),
        ('term = "instruction.cutoff"\nat_least = 15', "must be a time, not a number"),
        ('forbidden = "垫付"\nfunds = ["stock"]', "line 4: [mine] funds should be 'equity'"),
        ('forbidden = "垫付"\nseverity = "fatal"', "severity should be 'error', 'warning' or 'note'"),
        ('forbidden = "垫付"\nunless = "("', "unless is not a regular expression"),
        ('forbidden = "("\nregex = true', "is not a regular expression"),
        ('forbidden = ["a", "(?i)b"]\nregex = true', "is not a regular expression"),
        ('forbidden = " "', "forbidden is empty"),
        ('forbidden = "垫付"\nmessage = {}', "message"),
    ],
)
def test_a_mistake_is_reported_by_line_and_key(tmp_path, rule, message):
    path = tmp_path / "playbook.toml"
    path.write_text(f"# ours\n[mine]\n{rule}\n", encoding="utf-8-sig")
    with pytest.raises(TuoguanError) as error:
        checked(text_of(), playbook=path)
    assert str(error.value).startswith(str(path))
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot be read"),
        (b"", "holds no rule"),
        ("# 规则".encode("gbk"), "UTF-8"),
        (b"[[rule]]", "single brackets"),
    ],
)
def test_a_file_that_is_no_playbook(tmp_path, content, message):
    path = tmp_path / "playbook.toml"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(TuoguanError, match=message):
        checked(text_of(), playbook=path)
