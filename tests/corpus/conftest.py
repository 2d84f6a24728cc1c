import shutil

import pytest

from tests.support import SAMPLES, extracted
from tuoguan.corpus import Library, ingest, records
from tuoguan.corpus.database import connect
from tuoguan.corpus.jobs import fingerprint
from tuoguan.extract import extract_bytes

JIA = SAMPLES[0].read_text(encoding="utf-8")


def edited(*changes, name="edited.txt"):
    """The first sample with some words replaced, as an upload."""
    text = JIA
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return name, text.encode()


def fund(word, *changes):
    """Another fund of the first sample's bank."""
    return edited(("示例成长", f"示例{word}"), *changes, name=f"{word}.txt")


def store(library, files):
    """As `ingest` does, but in this process: a worker takes a second or two to start."""
    with connect(library.folder, create=True) as db:
        for file in files:
            name, data = file if isinstance(file, tuple) else (file.name, file.read_bytes())
            record = records.prepare(extract_bytes(data, name) if isinstance(file, tuple) else extracted(file))
            original = records.Original.of(name, data)
            records.add(db, library.folder, original, records.next_arrival(db), record, fingerprint(()))


def statuses(outcomes):
    return [outcome.status for outcome in outcomes]


@pytest.fixture(scope="session")
def samples_folder(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("samples"))
    assert statuses(ingest(library, SAMPLES, jobs=1)) == ["new"] * 3
    return library.folder


@pytest.fixture
def empty():
    """The default library, which tests/conftest.py puts in a scratch folder."""
    return Library()


@pytest.fixture
def library(empty, samples_folder):
    shutil.copytree(samples_folder, empty.folder)
    return empty


@pytest.fixture
def jia(library):
    return library.find("示例成长").id


@pytest.fixture
def tuoguan(capsys, monkeypatch):
    """Run the command in this process, and give its status, output and errors."""
    from tuoguan.app.cli import main

    def call(*arguments):
        monkeypatch.setattr("sys.argv", ["tuoguan", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return call
