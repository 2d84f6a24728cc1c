"""The particulars under each party's name: 住所：…, 法定代表人：…"""

import re
from collections.abc import Iterator

from ..schema import Agreement
from ..schema.base import Span

DETAILS = {
    "address": "住所地?|注册地址|注册地",
    "office": "办公地址|办公场所|通讯地址|联系地址",
    "postcode": "邮政编码|邮编",
    "representative": r"法定代表人(?:\(.{1,8}\))?|法人代表|负责人",
    "founded": "(?:成立|设立|注册)(?:时间|日期)",
    "approval": "批准设立机关[及和与](?:批准)?(?:设立)?文号|(?:批准)?设立(?:批准)?文号",
    "authority": "批准设立机关",
    "custody_approval": "(?:基金)?托管(?:业务|资格)批[准文]{1,2}(?:及)?文?号",
    "form": "组织形式|企业类型",
    "scope": "经营范围",
    "duration": "(?:存续|营业|经营)期[间限]",
    "phone": "(?:联系)?电话",
    "fax": "传真",
    "contact": "联系人",
}
_LABEL = re.compile(
    "(?:" + "|".join(f"(?P<{name}>{words})" for name, words in DETAILS.items()) + r"|注册资本|实收资本|名称)[:\t]\s*"
)
_ROLE = re.compile(
    r"[^:]{0,8}?(?P<other>境外|次|销售|登记)?(?:基金|资产)?(?P<role>管理人|托管人|托管行|机构)(?:$|[(:]|名称)"
)


def party_details(agreement: Agreement, folded: str) -> Iterator[tuple[str, Span]]:
    """Keys such as `manager.address`, each with the place of its value."""
    party = None
    for paragraph in agreement.paragraphs:
        if agreement.clause(paragraph.clause).topic != "parties":
            continue
        if role := _ROLE.match(folded, paragraph.start, paragraph.end):
            party = None if role["other"] else {"管理人": "manager", "托管人": "custodian"}.get(role["role"])
        labels = list(_LABEL.finditer(folded, paragraph.start, paragraph.end))
        for label, following in zip(labels, [*labels[1:], None], strict=False):
            words = folded[label.end() : following.start() if following else paragraph.end].rstrip(" \t,;。")
            if party and label.lastgroup and words:
                yield f"{party}.{label.lastgroup}", (label.end(), label.end() + len(words))
