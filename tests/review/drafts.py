"""Small agreements to compare."""

from tests.support import from_text
from tuoguan.review import compare

FRAME = """示例稳健混合型证券投资基金托管协议
基金管理人：示例甲基金管理有限公司
基金托管人：示例乙银行股份有限公司
一、基金托管协议当事人
（一）基金管理人
名称：示例甲基金管理有限公司
（二）基金托管人
名称：示例乙银行股份有限公司
二、基金托管人对基金管理人的业务监督和核查
监督所需的名单由双方每季度核对，核对结果各自留档备查。
{}
名单如有更新，以对方回函确认的版本为准。
三、基金财产的保管
存单原件存放在金库，出库时由两名经办人员共同登记。
四、违约责任
违约一方收到对方的通知后，须先行止损，再商议补救的办法。
"""


def draft(clauses):
    return FRAME.format(clauses)


def compared(*texts):
    return compare([from_text(text, f"{number}.txt") for number, text in enumerate(texts)])


def differences(old, new):
    """The pairs that are not plainly the same, between two whole texts."""
    return [pair for pair in compared(old, new).pairs if pair.status != "same" or pair.moved]


def changed_cell(old, new):
    """The one cell that differs when these clauses take those clauses' place."""
    (row,) = [row for row in compared(draft(old), draft(new)).rows if row.differs]
    assert row.cells[1].status == "changed"
    return row.cells[1]


def marked(cell):
    return [(piece.old, piece.new) for piece in cell.pieces if piece.kind == "changed"]
