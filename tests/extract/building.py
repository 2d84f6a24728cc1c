"""Small agreements around a sentence, and the answers of an agreement in a form that can be compared."""

from tests.support import from_text

TITLES = {
    "parties": "托管协议当事人",
    "supervision": "基金托管人对基金管理人的业务监督和核查",
    "safekeeping": "基金财产的保管",
    "instructions": "指令的发送、确认及执行",
    "settlement": "交易及清算交收安排",
    "valuation": "基金资产净值计算和会计核算",
    "distribution": "基金收益分配",
    "fees": "基金费用",
    "register": "基金份额持有人名册的保管",
    "records": "基金有关文件档案的保存",
    "replacement": "基金管理人和基金托管人的更换",
    "termination": "托管协议的变更、终止与基金财产的清算",
    "disputes": "争议解决方式",
    "effect": "托管协议的效力",
}


def chapter_text(topic, body, name="示例混合型证券投资基金"):
    return f"{name}托管协议\n第一部分 {TITLES[topic]}\n{body}\n第二部分 托管协议的签订\n见签署页。"


def chapter(topic, body, name="示例混合型证券投资基金"):
    return from_text(chapter_text(topic, body, name))


def number(value):
    return value if value is None or isinstance(value, str) else float(value)


def terms(agreement):
    return {key: (term.status, number(term.value), term.unit) for key, term in agreement.terms.items()}


def limits(agreement):
    return sorted({(x.kind, number(x.min), number(x.max), x.unit, x.period) for x in agreement.limits}, key=str)


def paths(agreement):
    return [clause.id for clause in agreement.clauses if clause.number]
