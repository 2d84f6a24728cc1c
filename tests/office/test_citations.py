import pytest

from tuoguan.extract.citations import find_citations, find_definitions, find_uses
from tuoguan.extract.fold import fold


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("依《甲乙管理办法》（以下简称“《甲办法》”）办理", [("甲办法", "甲乙管理办法")]),
        ("依《甲乙管理办法》（第9号令，以下简称《甲办法》）办理", [("甲办法", "甲乙管理办法")]),
        ("依《甲乙管理办法》（2020年修订）（下称《甲办法》）", [("甲办法", "甲乙管理办法")]),
        ("《甲法》所列的网站（以下简称规定网站）", [("规定网站", None)]),
        ("登记机构（以下简称“中登”或“中国结算”）", [("中登", None), ("中国结算", None)]),
        ("甲债券基金（以下简称基金或本基金）", [("基金", None), ("本基金", None)]),
        ("丙银行股份有限公司(简称：丙银行)", [("丙银行", None)]),
        ("基金管理人（或简称“管理人”）", [("管理人", None)]),
        ("资金账户（也可称为“托管账户”）", [("托管账户", None)]),
        ("网站（以下簡稱「指定網站」，包括两类）", [("指定网站", None)]),
        ("甲和乙，以下合称“双方”。", [("双方", None)]),
        ("“工作日”是指交易所的正常交易日。", [("工作日", None)]),
        ("本协议的词语或简称与基金合同相同，不再解释。", []),
        ("公告应载明（基金名称、基金简称、代码）", []),
        ("发送“划款”指令", []),
    ],
)
def test_definitions(text, expected):
    folded = fold(text)
    found = find_definitions(folded)
    assert [(d.term, d.title) for d in found] == expected
    assert all(folded[d.start : d.end] == d.term for d in found)


@pytest.mark.parametrize(
    ("text", "articles"),
    [
        ("《基金法》第二十条、第三十八条禁止的行为", (20, 38)),
        ("《基金法》第20、38条", (20, 38)),
        ("《基金法》第七十三条第（一）项和第七十四条", (73, 74)),
        ("《基金法》第三条至第五条", (3, 4, 5)),
        ("《基金法》第一次修订", ()),
    ],
)
def test_articles(text, articles):
    assert [citation.articles for citation in find_citations(fold(text))] == [articles]


def test_short_titles_resolve_and_contracts_are_not_laws():
    folded = fold(
        "《关于实施《甲办法》的通知》（以下简称《通知》）。《通知》第二条、《存款协议书》、《乙指引（试行）》"
    )
    found = find_citations(folded, find_definitions(folded))
    notice = "关于实施《甲办法》的通知"
    assert [(c.title, c.is_law) for c in found] == [
        (notice, True),
        (notice, True),
        ("存款协议书", False),
        ("乙指引(试行)", True),
    ]


def test_a_short_title_that_is_an_everyday_word_needs_its_marks():
    folded = fold("《关于甲事项的通知》（下称《通知》）。违反《通知》的，应通知对方。《份额发售公告》另发。")
    definitions = find_definitions(folded)
    assert [folded[start - 1 : end + 1] for _, start, end in find_uses(folded, definitions)] == ["《通知》"]
    assert not find_citations(folded, definitions)[-1].is_law


def test_the_longer_term_wins_and_other_titles_hold_no_use():
    folded = fold("（下称“网站”）（下称“规定网站”）在规定网站公告，依《网站管理办法》维护网站。")
    assert [term for term, _, _ in find_uses(folded, find_definitions(folded))] == ["规定网站", "网站"]
