import errno
import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from tests.corpus.conftest import edited, fund, store
from tests.support import CMB, ICBC, NINGBO, SAMPLES, real, shared
from tuoguan.app.inputs import load, original
from tuoguan.corpus import Library, ingest
from tuoguan.extract.fold import fold
from tuoguan.schema import Filter, TuoguanError


def banks(documents):
    return "".join(sorted((document.custodian[0] for document in documents), key="甲乙丙".index))


@pytest.mark.parametrize(
    ("wanted", "expected"),
    [
        (Filter(), "甲乙丙"),
        (Filter(custodian="乙銀行"), "乙"),
        (Filter(manager="寅"), "丙"),
        (Filter(fund_type="mixed"), "甲乙"),
        (Filter(fund_type="mixed", fund="成长"), "甲"),
        (Filter(kind="prospectus"), ""),
    ],
)
def test_filters(library, wanted, expected):
    assert banks(library.documents(wanted)) == expected


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("fee.custody<0.2", False),
        ("fee.custody <= 0.20%", True),
        ("fee.custody＝千分之二", True),
        ("fee.custody!=0.2", False),
        ("fee.custody=stated", True),
        ("fee.custody!=deferred", True),
        ("retention.records>=二十年", True),
        ("liquidation.period<1 year", True),
        ("supervision.cure=10", True),
        ("supervision.cure=10个交易日", True),
        ("supervision.cure<=10 working_days", False),
        ("instruction.cutoff>9:30", True),
        ("instruction.cutoff=下午3点", True),
        ("dispute.seat=北京", True),
        ("dispute.seat=北京市", True),
        ("dispute.seat≠北京", False),
        ("dispute.institution~经济贸易", True),
        ("dispute.forum=court", False),
        ("manager.registered_capital>1亿元", True),
    ],
)
def test_conditions(library, jia, condition, holds):
    assert (jia in [document.id for document in library.documents(Filter(where=(condition,)))]) == holds


def test_a_value_that_is_not_stated_passes_no_comparison(library, jia):
    library.correct(jia, "fee.custody", status="deferred", revision=1)
    for condition in ("fee.custody<9", "fee.custody>=0", "fee.custody!=9"):
        assert not library.documents(Filter(fund="成长", where=(condition,)))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["list", "--where", "fee.custdy<1"], "try fee.custody"),
        (["list", "--where", "fee.custody"], "not a condition"),
        (["list", "--where", "fee.custody<low"], "can be compared"),
        (["list", "--type", "stock"], "give one of equity"),
        (["search"], "give one of the two"),
        (["search", " "], "nothing to search for"),
        (["search", "--like", "示例成长"], "needs a document and a clause"),
        (["search", "--like", "示例成长:99"], "no clause 99"),
        (["export", "-o", "a.doc"], ".xlsx"),
        (["extract", "示例"], "3 documents of the library match"),
        (["extract", "没有这只"], "no such file, and no such id or fund"),
        (["extract", "custodian:银行"], "丙银行, 乙银行, 甲银行"),
        (["extract", "custodian:丁"], "no custody agreement of this custodian"),
    ],
)
def test_mistakes_get_one_line(library, tuoguan, arguments, message):
    status, out, err = tuoguan(*arguments)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize(
    ("option", "typed", "code"),
    [
        ("--type", "债券型", "bond"),
        ("--type", "混合", "mixed"),
        ("--kind", "托管协议", "custody_agreement"),
        ("--where", "托管费＜0.2％", "fee.custody<0.2"),
        ("--where", "争议解决方式 = 仲裁", "dispute.forum=arbitration"),
        ("--where", "fee.custody=已约定", "fee.custody=stated"),
    ],
)
def test_filters_as_the_reports_word_them(library, tuoguan, option, typed, code):
    found, wanted = (json.loads(tuoguan("list", "--json", option, each)[1]) for each in (typed, code))
    assert found == wanted and found["documents"]


def test_like_takes_a_printed_number_and_a_wide_colon(library, tuoguan):
    found, wanted = (tuoguan("search", "--json", "--like", each)[1] for each in ("成长：十一、（二）", "成长:11.2"))
    assert found == wanted and json.loads(found)["hits"]


def test_an_argument_in_another_encoding_gets_one_line(library, tuoguan):
    status, _, err = tuoguan("search", "\udcb2\udce0")
    assert status == 2 and "UTF-8" in err and len(err.splitlines()) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="other systems keep file names in Unicode")
def test_a_file_with_a_gbk_name(tuoguan, tmp_path):
    file = tmp_path / os.fsdecode("托管.txt".encode("gbk"))
    file.write_bytes(SAMPLES[0].read_bytes())
    assert json.loads(tuoguan("extract", file)[1])["name"] == "托管.txt"


def test_a_full_disk_gets_one_line(empty, tuoguan, monkeypatch):
    def write(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(sys.stdout, "write", write)
        status, _, err = tuoguan("list", "--json")
    assert status == 2 and "disk is full" in err


def test_reading_creates_no_library(empty, tuoguan):
    assert json.loads(tuoguan("list", "--json")[1]) == {"documents": []}
    assert json.loads(tuoguan("search", "侧袋", "--json")[1])["hits"] == []
    for name in ("gone.pdf", "gone"):
        assert tuoguan("extract", name) == (2, "", f"tuoguan: {name}: no such file; check the name and the folder\n")
    assert tuoguan("remove", "abcdef")[0] == tuoguan("ingest")[0] == 2
    assert not empty.folder.exists()


def test_a_name_or_an_id_goes_where_a_file_goes(library, jia, tmp_path, monkeypatch):
    assert {load(name).name for name in (jia, jia[:6].upper(), "成長混合")} == {SAMPLES[0].name}
    assert original("成长") == (SAMPLES[0].read_bytes(), SAMPLES[0].name)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "成长").write_bytes(SAMPLES[1].read_bytes())
    assert load("成长").name == "成长"


def test_list_prints_the_terms_asked_about(library, jia, tuoguan):
    _, out, err = tuoguan("list", "--where", "instruction.cutoff=15:00", "--fund", "成长")
    assert jia in out and "15:00" in out and "1 of 3 documents" in err
    assert [d.name for d in library.documents(limit=1, offset=1)] == [SAMPLES[1].name]


@pytest.mark.parametrize("word", ["仲", "。", "轧差", "軋差", "0.25％", "a类", "《基金法》", "H＝E×0.20%", "15:00"])
def test_search_finds_each_clause_that_a_scan_finds(library, word):
    expected = set()
    for document in library.documents():
        agreement = library.agreement(document.id)
        for paragraph in agreement.paragraphs:
            if fold(word).lower() in fold(agreement.text[paragraph.start : paragraph.end]).lower():
                expected.add((document.id, paragraph.clause))
    hits = library.search(word).hits
    assert expected and sorted((hit.document, hit.clause) for hit in hits) == sorted(expected)
    assert {fold(hit.text[slice(*span)]).lower() for hit in hits for span in hit.highlights} <= {fold(word).lower()}
    assert all(hit.highlights for hit in hits)


@pytest.mark.parametrize(
    "text", ['"', "*", "NEAR(a", "a OR b", "0,25", "x'); DROP TABLE passages;--", "term:copies", "m"]
)
def test_a_query_is_only_text(library, text):
    assert library.search(text).hits == ()


def test_search_with_several_words_a_filter_and_a_limit(library, jia, tuoguan):
    assert [hit.clause for hit in library.search("托管费 算式", Filter(custodian="甲")).hits] == ["11.2"]
    first = library.search("基金", limit=2)
    assert first.more and first.hits == library.search("基金").hits[:2]
    _, out, _ = tuoguan("search", "败诉方", "--custodian", "甲")
    assert f"{jia}:18.1" in out and "«败诉方»" in out


def test_like_finds_the_same_provision_and_joins_equal_wordings(library, jia):
    store(library, [fund("红利", ("0.20%", "0.21%")), fund("价值", ("0.20%", "0.21%"))])
    hits = library.like(library.agreement(jia), "11.2").hits
    assert jia not in [hit.document for hit in hits]
    assert len(hits[0].also_in) == 1 and {hits[0].text[slice(*span)] for span in hits[0].highlights} == {"0.21%"}
    assert len(hits) == 3 and all("托管费" in hit.text for hit in hits)


def test_real_agreements(empty):
    store(empty, [shared(name) for name in (NINGBO, CMB)])
    assert (
        {hit.name for hit in empty.search("侧袋").hits} == {n for n in (NINGBO, CMB) if "侧袋" in real(n).text} != set()
    )
    for key in ("dispute.institution", "retention.contracts", "supervision.ramp_up"):
        found = {hit.name: hit.clause for hit in empty.like(real(ICBC), real(ICBC).terms[key].evidence[0].clause).hits}
        for name in (NINGBO, CMB):
            assert found[name] in [evidence.clause for evidence in real(name).terms[key].evidence]


def test_a_newer_format_is_refused_and_left_alone(library):
    path = library.folder / "library.sqlite"
    with closing(sqlite3.connect(path)) as db:
        db.execute("PRAGMA user_version = 2")
    before = path.read_bytes()
    for use in (library.documents, lambda: ingest(library, [edited()])):
        with pytest.raises(TuoguanError, match=r"has format 2.*upgrade tuoguan"):
            use()
    assert path.read_bytes() == before


def test_what_is_no_library_is_refused(tmp_path):
    (tmp_path / "library.sqlite").write_bytes(b"not a database, but long enough to look like one" * 9)
    with pytest.raises(TuoguanError, match="from a backup"):
        Library(tmp_path).documents()
    with pytest.raises(TuoguanError, match="a library is a folder"):
        Library(tmp_path / "library.sqlite").documents()


@pytest.mark.parametrize("command", ["--help", "list"])
def test_no_slow_library_is_imported(library, command):
    script = "from tuoguan.app.cli import main; main()"
    result = subprocess.run(
        [sys.executable, "-X", "importtime", "-c", script, command], capture_output=True, check=True
    )
    imported = {line.rpartition(b"|")[2].strip().decode() for line in result.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"spacy", "jieba", "pdfplumber", "docx", "fastapi", "networkx", "numpy", "distributed"}
