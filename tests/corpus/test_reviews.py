import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support import SAMPLES
from tuoguan.app.inputs import stored_notes
from tuoguan.corpus import ingest, records
from tuoguan.corpus.database import connect
from tuoguan.extract import extract_bytes
from tuoguan.schema import Filter, StaleRevision, TuoguanError

FORMAT_1_ORIGINAL = """示例债券型证券投资基金托管协议
基金管理人：子基金管理有限公司
基金托管人：甲银行股份有限公司
一、基金托管人对基金管理人的业务监督和核查
（一）基金资产总值不超过基金资产净值的140%。
（二）不符合上述第（一）项的，基金管理人应当在10个交易日内调整。
二、基金费用
托管费年费率为0.20%，每日计提，按月支付。
三、交易及清算交收安排
申购、赎回款项轧差交收。
"""


def test_a_correction_stands_beside_the_extracted_value(library, jia):
    extracted = library.agreement(jia).terms["fee.custody"]
    library.correct(jia, "fee.custody", "0.01", revision=1, reviewer="甲", note="见补充协议")
    for term in (library.agreement(jia).terms["fee.custody"], library.document(jia).terms["fee.custody"]):
        review = term.review
        assert (term.value, term.unit, review.extracted_value) == (Decimal("0.01"), "percent", Decimal("0.2"))
        assert (review.action, review.reviewer, review.note) == ("corrected", "甲", "见补充协议")
    assert [document.id for document in library.documents(Filter(where=("fee.custody<0.02",)))] == [jia]
    library.withdraw(jia, "fee.custody", revision=2)
    assert library.agreement(jia).terms["fee.custody"] == extracted
    assert not library.documents(Filter(where=("fee.custody<0.02",)))


def test_a_confirmed_value_outlasts_an_extraction_that_disagrees(library, jia):
    library.confirm(jia, "fee.custody", revision=1)
    assert library.agreement(jia).terms["fee.custody"].review.action == "confirmed"
    seen = library.revisions(jia)
    misread = extract_bytes(SAMPLES[0].read_bytes().replace(b"0.20%", b"0.30%"), "a.txt")
    with connect(library.folder) as db:
        records.replace(db, jia, records.prepare(misread), "newer rules")
    term = library.document(jia).terms["fee.custody"]
    assert (term.value, term.review.extracted_value, term.review.action) == (
        Decimal("0.2"),
        Decimal("0.3"),
        "corrected",
    )
    with pytest.raises(StaleRevision):
        library.confirm(jia, "copies", revision=seen["copies"])


def test_of_two_writers_who_saw_the_same_one_is_refused(library, jia):
    def write(value):
        try:
            library.correct(jia, "copies", value, revision=1)
        except StaleRevision:
            return None
        return Decimal(value)

    with ThreadPoolExecutor(4) as threads:
        accepted = list(filter(None, threads.map(write, "2345")))
    assert accepted == [library.agreement(jia).terms["copies"].value]
    library.confirm(jia, "fee.custody", revision=1)


@pytest.mark.parametrize(
    ("key", "typed", "unit", "expected"),
    [
        ("fee.custody", "万分之五", None, (Decimal("0.05"), "percent")),
        ("supervision.cure", "20", None, (20, "trading_day")),
        ("supervision.cure", "20", "working_day", (20, "working_day")),
        ("retention.records", "十五年", None, (15, "year")),
        ("instruction.cutoff", "9：30", None, ("09:30", None)),
        ("dispute.seat", " 十堰 ", None, ("十堰", None)),
        ("copies", "4份", None, (4, None)),
    ],
)
def test_values_as_typed(library, jia, key, typed, unit, expected):
    library.correct(jia, key, typed, unit=unit, revision=1)
    term = library.agreement(jia).terms[key]
    assert (term.value, term.unit) == expected


@pytest.mark.parametrize(
    ("key", "typed"),
    [
        ("fee.custody", "很低"),
        ("fee.custody", "-1"),
        ("fee.custody", "120"),
        ("fee.custody", "3年"),
        ("fee.custody", " "),
        ("instruction.cutoff", "15"),
        ("fund.type", "stock"),
        ("no.term", "1"),
    ],
)
def test_values_that_do_not_fit_are_refused(library, jia, key, typed):
    with pytest.raises(TuoguanError):
        library.correct(jia, key, typed, revision=1)
    assert not any(term.review for term in library.agreement(jia).terms.values())


def test_a_corrected_name_links_versions(library, jia):
    other = library.find("示例安泰")
    library.correct(jia, "fund.name", other.fund, revision=1)
    assert library.document(other.id).versions == (jia, other.id)


def test_notes(library, jia):
    pair = [jia, library.find("示例安泰").id]
    note = library.write_note(pair, "r1", "降费", revision=0, reviewer="乙")
    with pytest.raises(StaleRevision):
        library.write_note(pair, "r1", "another tab", revision=0)
    assert library.notes(pair) == {"r1": note} and library.notes(pair[::-1]) == {}
    assert stored_notes(["成长", "安泰"]) == {"r1": "降费"}
    assert stored_notes(["成长", str(SAMPLES[1])]) == {}
    library.write_note(pair, "r1", "", revision=note.revision)
    assert stored_notes(pair) == {}


def test_a_library_of_format_1_opens(empty):
    """The dump was made by the first release. Never make it anew: users' libraries are not."""
    empty.folder.mkdir()
    with closing(sqlite3.connect(empty.folder / "library.sqlite")) as db:
        db.executescript(Path(__file__).with_name("format_1.sql").read_text(encoding="utf-8"))
    (document,) = empty.documents(Filter(custodian="甲银行", where=("fee.custody=0.15",)))
    assert [hit.clause for hit in empty.search("轧差").hits] == ["3"]
    assert empty.notes([document.id, document.id])["r1"].text == "降费"
    text = empty.agreement(document.id).text
    assert "0.20%" in text

    # Its original is not in the dump: ingesting it brings it back, and today's rules then replace the old record.
    (outcome,) = ingest(empty, [("tiny.txt", FORMAT_1_ORIGINAL.encode())], jobs=1)
    assert (outcome.status, outcome.document) == ("refreshed", document.id)
    term = empty.agreement(document.id).terms["fee.custody"]
    assert (term.value, term.review.note) == (Decimal("0.15"), "见补充协议")
    empty.remove(document.id)
    assert not empty.search("轧差").hits
