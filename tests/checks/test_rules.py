"""The built-in rules: their own examples, and the cases that are lawful though they look otherwise."""

import re
from datetime import date

import pytest

from tuoguan.review.checks.rulebook import builtin_rules, read_data, sources

from .support import AS_OF, FUND, checked, found, text_of

RULES = builtin_rules()
FUNDS = {
    "mixed": FUND,
    "equity": "示例远航股票型证券投资基金",
    "bond": "示例远航债券型证券投资基金",
    "money_market": "示例远航货币市场基金",
    "fund_of_funds": "示例远航混合型基金中基金（FOF）",
    "feeder": "示例沪深300交易型开放式指数证券投资基金联接基金",
    "index": "示例沪深300指数证券投资基金",
    "etf": "示例沪深300交易型开放式指数证券投资基金",
    "qdii": "示例全球精选混合型证券投资基金（QDII）",
    "periodic_open": "示例远航一年定期开放混合型证券投资基金",
    "closed": "示例远航三年封闭运作混合型证券投资基金",
    "convertible": "示例可转债债券型证券投资基金",
    "hedged": "示例绝对收益策略混合型证券投资基金",
    "reit": "示例产业园封闭式基础设施证券投资基金",
}
TOPICS = {
    "fee": "fees",
    "report": "valuation",
    "nav": "valuation",
    "retention.records": "records",
    "retention.contracts": "safekeeping",
    "retention.register": "register",
    "retention.liquidation": "termination",
}


def findings_of(key, example, lang="en"):
    rule = RULES[key]
    fund = next(name for trait, name in FUNDS.items() if trait in rule.funds or not rule.funds)
    term = rule.term or ""
    topic = min(rule.topics, default=TOPICS.get(term) or TOPICS.get(term.partition(".")[0], "supervision"))
    result = checked(text_of(fund, **{topic: example}), as_of=rule.until or AS_OF, lang=lang)
    return [finding for finding in result.findings if finding.rule == key]


@pytest.mark.parametrize("key", RULES)
def test_a_rule_passes_and_fails_its_examples(key):
    rule = RULES[key]
    assert rule.passes
    assert rule.fails
    for example in rule.passes:
        assert not findings_of(key, example)
    for example in rule.fails:
        [finding, *_] = findings_of(key, example, lang="zh")
        for text in (finding.message, finding.ground, finding.fix):
            assert re.search("[一-鿿]", text)
            assert not re.search(r"[{}]|[a-z]{4}", text)


def test_a_confirmed_regulation_gives_its_source_and_date():
    for key, rule in RULES.items():
        assert rule.source is None or rule.source in sources(), key
        if rule.confirmed and rule.code is None:
            assert rule.source and rule.since, key
            assert rule.article or rule.severity == "note", key


def test_both_languages_have_the_same_words():
    def keys(table, path=()):
        for key, value in table.items():
            yield from keys(value, (*path, key)) if isinstance(value, dict) else [(*path, key)]

    zh, en = (set(keys(read_data(f"texts/{lang}.toml"))) for lang in ("zh", "en"))
    assert {key[0] for key in zh ^ en} == {"amount", "choice"}  # singulars, and codes that are English already


CURE = "因证券市场波动等基金管理人之外的因素致使基金投资比例不符合上述规定的，基金管理人应当在{}内进行调整。"
ISSUER = "本基金持有一家公司发行的证券，其市值不超过基金资产净值的15%。"
FUTURES = "在任何交易日日终，持有的买入股指期货合约价值与有价证券市值之和不得超过基金资产净值的100%。"
SHORT = "在任何交易日日终，持有的卖出股指期货合约价值不得超过基金持有的股票总市值的120%。"


@pytest.mark.parametrize(
    ("lawful_for", "text"),
    [
        ("periodic_open", "本基金总资产不得超过基金净资产的200%。"),
        ("closed", "本基金总资产不得超过基金净资产的200%。"),
        ("qdii", CURE.format("30个工作日")),
        ("fund_of_funds", CURE.format("20个交易日")),
        ("feeder", CURE.format("20个交易日")),
        ("reit", CURE.format("60个工作日")),
        ("index", ISSUER),
        ("convertible", ISSUER),
        ("etf", FUTURES),
        ("hedged", SHORT),
    ],
)
def test_what_is_an_error_in_a_mixed_fund_may_be_lawful_in_another(lawful_for, text):
    assert checked(text_of(supervision=text)).count("error") == 1
    result = checked(text_of(FUNDS[lawful_for], supervision=text))
    assert result.count("error") == result.count("warning") == 0


def test_twenty_days_for_holdings_of_other_funds_are_lawful():
    limits = (
        "（1）本基金持有其他基金，其市值不超过基金资产净值的10%；\n"
        "（2）本基金管理人管理的全部基金持有单只基金不得超过被投资基金净资产的20%。\n"
        "因基金管理人之外的因素致使基金投资比例不符合第（2）项规定的，基金管理人应当在20个交易日内进行调整。"
    )
    assert found(text_of(supervision=limits)) == []


@pytest.mark.parametrize(
    ("period", "severities"),
    [("不少于20年", []), ("不低于法律法规规定的最低期限", []), ("不少于15年", ["warning"]), ("不少于10年", ["error"])],
)
def test_retention(period, severities):
    text = text_of(records=f"基金托管人应保存托管业务的记录、账册和报表，保存期限{period}。")
    assert [severity for _, severity, _ in found(text)] == severities
    assert found(text, as_of=date(2020, 7, 9)) == []


@pytest.mark.parametrize(
    ("day", "severities"),
    [("2025-12-31", []), ("2026-01-01", ["warning"]), ("2026-12-31", ["warning"]), ("2027-01-01", ["error"])],
)
def test_a_transition_period_ends(day, severities):
    text = text_of(fees="C类基金份额的销售服务费按前一日C类基金份额资产净值的0.60%年费率计提。")
    assert [severity for _, severity, _ in found(text, as_of=date.fromisoformat(day))] == severities


def test_an_unconfirmed_rule_gives_a_note_that_says_so():
    [finding] = checked(text_of(fees="本基金的管理费按前一日基金资产净值的1.50%年费率计提。")).findings
    assert finding.severity == "note"
    assert "not been confirmed" in finding.ground


@pytest.mark.parametrize(
    ("period", "errors"), [("90日", 0), ("三个月", 0), ("60个工作日", 0), ("120日", 1), ("半年", 1)]
)
def test_periods_in_other_units_fail_only_where_surely_longer(period, errors):
    text = text_of(valuation=f"基金管理人应当在每年结束之日起{period}内，编制完成基金年度报告并予以公告。")
    assert checked(text).count("error") == errors


def test_a_finding_says_what_why_and_how_to_mend():
    text = text_of(supervision="本基金持有的全部资产支持证券，其市值不得超过基金资产净值的30%。")
    [english], [chinese] = checked(text).findings, checked(text, lang="zh").findings
    assert english.code == "regulation"
    assert "30% of net assets" in english.message
    assert "2006-05-14" in english.ground
    assert "20% of net assets" in english.fix
    assert chinese.message == "资产支持证券合计比例为基金资产净值的30%，高于基金资产净值的20%的上限。"
    assert chinese.places == ("三",)
