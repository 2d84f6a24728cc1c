"""Small agreements for the checks, read by the real extractor."""

from datetime import date

from tests.support import from_text
from tuoguan.review import check

AS_OF = date(2026, 12, 21)
FUND = "示例远航混合型证券投资基金"
CHAPTERS = {
    "parties": "托管协议当事人",
    "basis": "托管协议的依据、目的和原则",
    "supervision": "基金托管人对基金管理人的业务监督和核查",
    "manager_review": "基金管理人对基金托管人的业务核查",
    "safekeeping": "基金财产的保管",
    "instructions": "指令的发送、确认及执行",
    "settlement": "交易及清算交收安排",
    "valuation": "基金资产净值计算和会计核算",
    "distribution": "基金收益分配",
    "disclosure": "基金信息披露",
    "fees": "基金费用",
    "register": "基金份额持有人名册的保管",
    "records": "基金有关文件档案的保存",
    "replacement": "基金管理人和基金托管人的更换",
    "prohibitions": "禁止行为",
    "termination": "托管协议的变更、终止与基金财产的清算",
    "liability": "违约责任",
    "disputes": "争议解决方式",
    "effect": "托管协议的效力",
}
NUMERALS = "一 二 三 四 五 六 七 八 九 十 十一 十二 十三 十四 十五 十六 十七 十八 十九".split()  # noqa: SIM905


def text_of(fund=FUND, contents=False, without=(), **bodies):
    """A whole agreement, with the given text in the chapters named by topic."""
    topics = [topic for topic in CHAPTERS if topic not in without]
    headings = [f"{numeral}、{CHAPTERS[topic]}" for numeral, topic in zip(NUMERALS, topics, strict=False)]
    lines = [f"{fund}托管协议", "基金管理人：示例基金管理有限公司", "基金托管人：示范银行股份有限公司"]
    if contents:
        lines += ["目录", *(f"{heading}……{page}" for page, heading in enumerate(headings, 1))]
    for heading, topic in zip(headings, topics, strict=True):
        lines += [heading, bodies.get(topic, "双方依约办理。")]
    return "\n\n".join(lines) + "\n"


def checked(text, **options):
    return check(from_text(text), **{"as_of": AS_OF, **options})


def found(text, **options):
    """(rule, severity, the words at fault) of each finding."""
    return [(f.rule, f.severity, words(f)) for f in checked(text, **options).findings]


def words(finding):
    if not finding.evidence or not finding.evidence[0].value_span:
        return None
    evidence = finding.evidence[0]
    return evidence.quote[evidence.value_span[0] - evidence.start : evidence.value_span[1] - evidence.start]
