"""Two small versions of one agreement, with one change of each kind."""

from functools import cache

from tests.support import from_text
from tuoguan.review import compare

OLD = """示例稳健混合型证券投资基金托管协议
基金管理人：甲基金管理有限公司
基金托管人：乙银行股份有限公司
一、基金托管人对基金管理人的业务监督和核查
（一）本基金持有一家公司发行的证券，其市值不超过基金资产净值的10%。
（二）基金资产总值不得超过基金资产净值的140%。
（三）因证券市场波动致使投资比例不符合上述规定的，基金管理人应当在10个交易日内进行调整。
二、基金费用
（一）本基金的托管费按前一日基金资产净值的0.25%年费率计提。
（二）银行汇划费用据实列支，列支前须留存单据。
（三）各类份额的登记机构如下：
类别\t登记机构\t代码
A类\t甲基金\t001
C类\t甲基金\t002
E类\t丁公司\t003
三、争议解决方式
本协议适用中国法律，争议未决期间双方照常履行职责。"""
NEW = (
    OLD.replace("0.25%", "0.20%")
    .replace("10个交易日", "10个工作日")
    .replace("（二）银行汇划费用据实列支，列支前须留存单据。\n（三）", "（二）")
    .replace("C类\t甲基金", "C类\t戊公司")
    .replace("\nE类\t丁公司\t003", "")
    + "\n=托管人对第三方系统故障造成的损失不承担责任。"
)


@cache
def compared():
    return compare([from_text(OLD, "old.txt"), from_text(NEW, "new.txt")])
