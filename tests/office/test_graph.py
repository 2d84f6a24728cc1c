import io
import json
from functools import cache

import networkx
import pytest
from typer.testing import CliRunner

from tests.support import REAL, from_text, real
from tuoguan.app.cli import app
from tuoguan.extract.graph import Impacts, clause_graph, find_clause, graphml
from tuoguan.reports.labels import load_labels
from tuoguan.schema import TuoguanError

TEXT = """示例稳健混合型证券投资基金托管协议
基金管理人：甲基金管理有限公司
基金托管人：乙银行股份有限公司
一、托管协议的依据
本协议依据《中华人民共和国证券投资基金法》（以下简称《基金法》）和《示例稳健混合型证券投资基金基金合同》（以下简称《基金合同》）订立。
二、基金托管人对基金管理人的业务监督和核查
（一）本基金的基金资产总值不得超过基金资产净值的140%。
（二）基金托管人按下列比例监督：
1、持有一家公司发行的证券，其市值不超过基金资产净值的10%；
2、基金资产总值不得超过基金资产净值的140%；
3、持有的全部资产支持证券，其市值不得超过基金资产净值的20%；
4、主动投资于流动性受限资产的市值合计不得超过基金资产净值的15%。
5、法律法规规定的其他限制。除上述第4项外，因证券市场波动致使投资比例不符合上述规定的，基金管理人应当在10个交易日内进行调整。
（三）基金托管人每周就本协议第二条第（二）款第1至3项出具报告。
三、指令的发送、确认及执行
（一）基金管理人应当事先发出书面通知（以下称“授权通知”）。
（二）授权通知自送达时生效。<script>document.title="x"</script>
（三）指令违反本协议第二条第（二）款的，基金托管人不予执行。
四、基金收益分配
收益分配按照《基金合同》的约定执行。
五、禁止行为
双方不得从事《基金法》第二十条、第三十八条禁止的行为。"""


@cache
def agreement():
    return from_text(TEXT)


def edges():
    return {(edge.source, edge.kind, edge.target): edge for edge in clause_graph(agreement()).edges}


def impact(clause, of=None):
    of = of or agreement()
    found = {}
    for connection in Impacts(of, clause_graph(of)).of(clause).connections:
        found.setdefault(connection.reason, []).append(connection.node)
    return found


def test_every_kind_of_edge():
    law = "law:中华人民共和国证券投资基金法"
    assert set(edges()) >= {
        ("2.2", "contains", "2.2.1"),
        ("2.3", "refers_to", "2.2.2"),
        ("2.2.5", "excepts", "2.2.4"),
        ("3.1", "defines", "term:授权通知"),
        ("3.2", "uses", "term:授权通知"),
        ("3.1", "uses", "party:manager"),
        ("1", "defines", law),
        ("1", "cites", "document:基金合同"),
        ("4", "defers_to", "document:基金合同"),
    }
    assert edges()["5", "cites", law].articles == (20, 38)


@pytest.mark.parametrize(
    ("sentence", "kind"),
    [
        ("其他事项详见基金合同。", "defers_to"),
        ("两者不一致的，以《基金合同》为准。", "defers_to"),
        ("具体比例根据法律法规和基金合同的有关规定确定。", "defers_to"),
        ("托管人根据基金合同的约定，对投资范围进行监督。", "cites"),
        ("对不按基金合同列支的费用有权拒绝执行。", "cites"),
        ("本协议自基金合同生效之日起执行。", "cites"),
    ],
)
def test_deferring_differs_from_citing(sentence, kind):
    graph = clause_graph(from_text(f"{TEXT}\n六、其他事项\n{sentence}"))
    assert [edge.kind for edge in graph.edges if (edge.source, edge.target) == ("6", "document:基金合同")] == [kind]


def test_what_a_change_to_one_limit_touches():
    assert impact("2.2.2") == {
        "in_range": ["2.3"],
        "points_to_parent": ["3.3"],
        "same_value": ["2.1"],
        "cure": ["2.2.5"],
        "shifts": ["2.2.3", "2.2.4", "2.2.5"],
        "cites_shifted": ["2.2.5", "2.3"],
    }


def test_a_clause_is_taken_with_its_children():
    found = impact("2.2")
    assert (found["points_here"], set(found["points_to_child"])) == (["3.3"], {"2.3"})
    assert impact("2.3")["pointed_to"] == ["2.2.1", "2.2.2", "2.2.3"]


def test_a_reference_to_several_shifted_numbers_is_listed_once():
    connections = Impacts(agreement(), clause_graph(agreement())).of("2.1").connections
    assert [c.about for c in connections if (c.reason, c.node) == ("cites_shifted", "3.3")] == [("2.2",)]
    several = from_text(TEXT.replace("第4项外", "第3、4项外"))
    connections = Impacts(several, clause_graph(several)).of("2.2.1").connections
    assert [c.about for c in connections if (c.reason, c.node) == ("cites_shifted", "2.2.5")] == [("2.2.3", "2.2.4")]


def test_a_clause_that_cites_its_own_number_is_told_so():
    assert impact("2.2.5", from_text(TEXT.replace("第4项外", "第4、5项外")))["points_here"] == ["2.2.5"]


def test_a_definition_leads_to_its_users():
    assert impact("3.1")["uses_its_term"] == ["3.2"]
    assert impact("1")["uses_its_term"] == ["4", "5"]
    assert impact("3.2")["relies_on"] == ["term:授权通知"]


def test_a_list_that_starts_again_does_not_shift():
    lists = from_text(
        TEXT + "\n六、其他事项\n甲方的义务：\n1、登记；\n2、保管；\n3、报告。\n乙方的义务：\n1、复核；\n2、通知。"
    )
    assert impact("6.2", lists)["shifts"] == ["6.3"]


@pytest.mark.parametrize("typed", ["2.2.3", "２．２．３", "二、（二）3、", "第二条第（二）款第3项"])
def test_a_clause_is_found_by_id_or_printed_number(typed):
    assert find_clause(agreement(), typed) == "2.2.3"


@pytest.mark.parametrize(("typed", "near"), [("2.2.9", "2.2.4"), ("2.4", "2.2.4"), ("9", "5"), ("", "1"), ("²", "1")])
def test_an_unknown_clause_names_those_near_it(typed, near):
    with pytest.raises(TuoguanError, match="there is no clause") as error:
        find_clause(agreement(), typed)
    assert near in str(error.value).partition("ids are ")[2].split(", ")


@pytest.mark.parametrize("name", REAL)
def test_graphml_holds_the_whole_graph_of_a_real_agreement(name):
    graph = clause_graph(real(name))
    read = networkx.read_graphml(io.BytesIO(graphml(graph)), force_multigraph=True)
    assert dict(read.nodes(data="kind")) == {node.id: node.kind for node in graph.nodes}
    assert sorted(read.edges(data="kind")) == sorted((e.source, e.target, e.kind) for e in graph.edges)
    assert len({key for _, _, key in read.edges(keys=True)}) == len(graph.edges)
    assert {"party:manager", "party:custodian", "document:基金合同", "law:中华人民共和国证券投资基金法"} <= set(read)


@pytest.fixture
def command(tmp_path):
    (tmp_path / "a.txt").write_text(TEXT, encoding="utf-8")
    return lambda *arguments: CliRunner().invoke(app, ["graph", str(tmp_path / "a.txt"), *map(str, arguments)])


def test_the_command_answers_in_words_and_in_json(command):
    words = command("--clause", "2.2.4", "--lang", "en").stdout
    assert "Clauses that point to it (1)" in words
    assert "除" in words.partition("point to it")[2].splitlines()[2]
    assert (
        "Limits and the time to cure them (1)\n  2.2.5  二、 （二） 5、  " + load_labels("en")("format", "no_cure")
        in words
    )
    first = json.loads(command("--clause", "2.2.4", "--json").stdout)["connections"][0]
    assert (first["reason"], first["node"]) == ("points_here", "2.2.5")


def test_the_command_writes_json_and_refuses_what_it_cannot_do(command, tmp_path):
    command("-o", tmp_path / "g.json")
    assert len(json.loads((tmp_path / "g.json").read_text(encoding="utf-8"))["edges"]) == len(edges())
    for arguments in [(), ("-o", tmp_path / "g.png"), ("--clause", "8.8", "-o", tmp_path / "g.html")]:
        assert isinstance(command(*arguments).exception, TuoguanError)
    assert not (tmp_path / "g.html").exists()


def test_the_page_opens_on_chapters_and_follows_clicks(command, tmp_path, browser):
    command("-o", tmp_path / "g.html")
    page = browser.new_page()
    trouble = []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: trouble.append(message.text))
    page.goto((tmp_path / "g.html").as_uri())
    assert page.locator("#tree .row:visible").count() == 6
    assert page.locator("#arcs .edge").count() == 3  # 三 to 二, and two kinds inside 二

    page.click('[data-node="3"] a')
    page.click('[data-node="3.3"] a')
    page.locator("#text a:visible").click()
    page.wait_for_selector('[data-node="2.2"][aria-current]')
    assert "下列比例" in page.inner_text("#text")
    assert "不予执行" not in page.inner_text("#text")
    assert page.locator("#answer summary").first.inner_text() == "引用本条的条款 (1)"

    page.click('[data-node="term:授权通知"] a')
    page.wait_for_selector("#names [aria-current]")
    page.click('#answer a[href="#3.2"]')
    page.wait_for_selector('[data-node="3.2"][aria-current]')
    assert "<script>" in page.inner_text("#text")

    page.fill("#find", "流动性受限")
    assert page.locator(".row.found:visible").get_attribute("data-node") == "2.2.4"
    assert trouble == []
