import io
import os
import threading
import zipfile

import pytest

from tests.corpus.conftest import edited, fund, statuses, store
from tests.support import SAMPLES
from tuoguan.corpus import ingest
from tuoguan.corpus.sources import walk
from tuoguan.extract import extract_file
from tuoguan.extract.readers import limits
from tuoguan.schema import Filter, TuoguanError

RULE = """[term."capital.verification"]
topics = ["safekeeping"]
quantity = "period"
patterns = ["<value>内聘请会计师事务所"]
"""


def zipped(members, encoding=None):
    """With `encoding`, names are in it and unflagged, as Chinese Windows writes them."""
    buffer, stand_ins = io.BytesIO(), {}
    with zipfile.ZipFile(buffer, "w") as archive:
        for number, (name, data) in enumerate(members.items()):
            if encoding:
                raw = name.encode(encoding)
                name = str(number).rjust(len(raw), "#")
                stand_ins[name.encode()] = raw
            archive.writestr(name, data)
    content = buffer.getvalue()
    for stand_in, raw in stand_ins.items():
        content = content.replace(stand_in, raw)
    return content


def read_all(inputs, library):
    def content(source):
        try:
            return source.read()
        except TuoguanError as error:
            return str(error)

    return {source.name: content(source) for source in walk(inputs, library)}


def test_what_is_stored_is_what_was_extracted(library, jia):
    assert library.agreement(jia).model_dump_json() == extract_file(SAMPLES[0]).model_dump_json()
    assert library.original(jia).read_bytes() == SAMPLES[0].read_bytes()


def test_a_second_run_starts_no_worker(library, monkeypatch):
    monkeypatch.setattr("subprocess.Popen", lambda *_, **__: pytest.fail("a worker was started"))
    renamed = ("renamed.txt", SAMPLES[0].read_bytes())
    assert statuses(ingest(library, [*SAMPLES, renamed])) == ["unchanged"] * 4


def test_the_summary_names_each_failure(tmp_path, tuoguan, empty):
    folder = tmp_path / "in"
    folder.mkdir()
    files = {
        "a.txt": SAMPLES[0].read_bytes(),
        "b-copy.txt": SAMPLES[0].read_bytes(),
        "broken.pdf": b"%PDF-1.4 cut short",
        "empty.txt": b"",
        "memo.txt": "周五下午开会，请各位准时参加。".encode(),
    }
    for name, data in files.items():
        (folder / name).write_bytes(data)
    status, out, err = tuoguan("ingest", folder, tmp_path / "gone.pdf", "--jobs", 1)
    assert (status, out.splitlines()[-1]) == (1, "2 new, 1 unchanged, 3 failed")
    assert f"failed: {folder / 'empty.txt'}: the file is empty" in out
    assert f"failed: {folder / 'broken.pdf'}: " in out and "gone.pdf: no such file" in out
    assert "6 of 6" in err
    assert [(d.name, d.kind) for d in empty.documents()] == [("memo.txt", "other"), ("a.txt", "custody_agreement")]


def test_uploads_from_a_thread_report_progress_and_their_names_are_no_paths(empty, tmp_path):
    seen = []
    uploads = [edited(name="../../evil.txt"), ("two.zip", zipped(dict([fund("红利")])))]
    options = {"jobs": 1, "progress": lambda outcome, done, total: seen.append((outcome.status, done, total))}
    thread = threading.Thread(target=ingest, args=(empty, uploads), kwargs=options)
    thread.start()
    thread.join()
    assert seen == [("new", 1, 2), ("new", 2, 2)]
    assert [document.name for document in empty.documents()] == ["红利.txt", "evil.txt"]
    assert not list(tmp_path.parent.rglob("evil*"))


@pytest.mark.parametrize("encoding", [None, "gbk", "utf-8"])
def test_names_in_archives(tmp_path, encoding):
    members = {"六月/托管协议.txt": b"1", "六月\\錦繡.txt": b"2", "__MACOSX/协议.txt": b"3", "六月/~$协议.docx": b"4"}
    assert read_all([("a.zip", zipped(members, encoding))], tmp_path) == {"托管协议.txt": b"1", "錦繡.txt": b"2"}


def test_bad_archives_fail_in_words(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 1000)
    deep = zipped({"inner.zip": zipped({"ok.txt": b"ok", "deep.zip": zipped({"x.txt": b"x"})})})
    damaged = zipped({"damaged.txt": b"abcdefgh", "big.txt": b"0" * 1001}).replace(b"abcdefgh", b"abcdefgX")
    found = read_all([("a.zip", deep), ("b.zip", damaged), ("cut.zip", deep[:50])], tmp_path)
    assert found["ok.txt"] == b"ok"
    assert "too deep" in found["a.zip/inner.zip/deep.zip"]
    assert "cannot be unpacked" in found["damaged.txt"] and "over the limit" in found["big.txt"]
    assert "cannot be opened" in found["cut.zip"]


@pytest.mark.skipif(os.name != "posix", reason="needs links, pipes and names that are not UTF-8")
def test_a_folder_with_traps(tmp_path):
    (tmp_path / "library").mkdir()
    (tmp_path / "library" / "library.sqlite").write_bytes(b"own")
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "Thumbs.db").write_bytes(b"litter")
    (tmp_path / os.fsdecode("协议.txt".encode("gbk"))).write_bytes(b"1")
    os.mkfifo(tmp_path / "pipe")
    found = read_all([tmp_path], tmp_path / "library")
    assert found.pop("协议.txt") == b"1"
    assert list(found.values()) == ["this is not an ordinary file; save its content as one"]


def test_changed_rules_extract_again_from_the_originals(library, jia, tmp_path):
    rule = tmp_path / "mine.toml"
    rule.write_text(RULE, encoding="utf-8")
    library.correct(jia, "fee.custody", "0.15", revision=1, reviewer="甲", note="见补充协议")
    hits = library.search("托管费").hits
    assert statuses(ingest(library, [], rules=[rule], jobs=1)) == ["refreshed"] * 3
    terms = library.agreement(jia).terms
    assert terms["capital.verification"].value == 10
    assert library.documents(Filter(fund="成长", where=("capital.verification=10",)))
    assert (str(terms["fee.custody"].value), terms["fee.custody"].review.note) == ("0.15", "见补充协议")
    assert library.search("托管费").hits == hits
    rule.unlink()
    assert ingest(library, []) == [], "the library keeps its rules"
    library.original(jia).write_bytes(b"altered")
    assert sorted(statuses(ingest(library, [], rules=[], jobs=1))) == ["failed", "refreshed", "refreshed"]
    assert library.count() == 3
    assert statuses(ingest(library, SAMPLES[:1], jobs=1)) == ["refreshed"]
    assert library.original(jia).read_bytes() == SAMPLES[0].read_bytes()


def test_a_faulty_rule_file_is_refused_and_not_kept(library, tmp_path):
    (tmp_path / "bad.toml").write_text("[", encoding="utf-8")
    with pytest.raises(TuoguanError, match=r"bad\.toml"):
        ingest(library, [], rules=[tmp_path / "bad.toml"])
    assert ingest(library, []) == []


def test_versions_follow_dates_and_then_arrival(library, jia, tmp_path, tuoguan):
    def dated(name, cover, day, *changes):
        (tmp_path / name).write_bytes(edited(("二〇二六年三月", cover), ("2026年3月16日", day), *changes)[1])
        return tmp_path / name

    files = [
        dated("later.txt", "二〇二六年九月", "2026年9月1日", ("0.20%", "0.10%")),
        dated("earlier.txt", "二〇二五年一月", "2025年1月5日"),
        dated("undated-1.txt", "", "", ("一式6份", "一式4份")),
        dated("undated-2.txt", "", ""),
    ]
    _, out, _ = tuoguan("ingest", *files, "--jobs", 2)
    versions = [library.document(each) for each in library.document(jia).versions]
    assert [d.name for d in versions] == ["earlier.txt", SAMPLES[0].name, "later.txt", "undated-1.txt", "undated-2.txt"]
    assert [[change.key for change in d.changes] for d in versions[:3]] == [[], [], ["fee.custody"]]
    assert f"version 3 of 5 of 示例成长混合型证券投资基金; terms changed since {jia}" in out
    assert "Custody fee, a year: 0.2% → 0.1%" in out
    assert [d.name for d in library.documents(Filter(fund="成长", latest=True))] == ["undated-2.txt"]
    status, _, err = tuoguan("extract", "示例成长")
    assert status == 2 and all(d.id in err for d in versions)


def test_remove_takes_all_of_a_document(library, jia, tuoguan):
    other, original = library.find("示例安泰").id, library.original(jia)
    library.confirm(jia, "fee.custody", revision=1)
    library.write_note([other, jia], "row", "理由", revision=0)
    assert tuoguan("remove", jia, "没有这只")[0] == 2 and library.count() == 3
    assert tuoguan("remove", "示例成长")[:2] == (0, f"removed {jia} {SAMPLES[0].name}\n")
    assert not original.exists() and not library.search("甲银行").hits and not library.notes([other, jia])
    store(library, SAMPLES[:1])
    assert library.agreement(jia).terms["fee.custody"].review is None
