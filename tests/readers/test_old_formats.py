import subprocess
import sys

import psutil
import pytest

from tests.readers.build import definition, docx, instance, item, level, lines, paragraph, refusal, row, table
from tests.support import program
from tuoguan.extract import extract_file
from tuoguan.extract.readers import legacy

RTF = rb"{\rtf1\ansi\ansicpg936{\fonttbl{\f0\fcharset134 SimSun;}}\f0 \'bb\'f9\'bd\'f0 0.10%\par}"


def compound_file(stream, header=b""):
    return (legacy.COMPOUND_FILE.ljust(512, b"\0") + header).ljust(1024, b"\0") + stream.encode("utf-16-le")


def test_a_doc_file_under_a_docx_name(tmp_path):
    numbering = definition(0, level(0, "chineseCountingThousand", "%1、")) + instance(1, 0)
    (tmp_path / "a.docx").write_bytes(
        docx(item("当事人"), item("基金费用"), table(row("托管费", "0.10%")), paragraph("完。"), numbering=numbering)
    )
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice", "libreoffice"), profile, "--headless", "--convert-to", "doc", "a.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    renamed = (tmp_path / "a.doc").rename(tmp_path / "草案.docx")
    assert extract_file(renamed).text.replace(" ", "") == "一、当事人\n二、基金费用\n托管费\t0.10%\n完。"


def test_rtf():
    program("soffice", "libreoffice")
    assert lines(RTF) == ["基金 0.10%"]
    assert "cut off" in refusal(RTF[:-10])


def test_without_libreoffice_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setattr(legacy, "find_libreoffice", lambda: None)
    assert "needs LibreOffice" in refusal(RTF)


def test_passwords_and_other_office_files_are_named():
    assert "password" in refusal(compound_file("EncryptedPackage"))
    assert "password" in refusal(compound_file("WordDocument", b"\xec\xa5\xc1\0" + bytes(7) + b"\x01"))
    assert "no Word document" in refusal(compound_file("Workbook"))


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for LibreOffice is a shell script")
def test_a_conversion_that_hangs_is_stopped_with_its_children(tmp_path, monkeypatch):
    script = tmp_path / "soffice"
    script.write_text(f"#!/bin/sh\nsleep 60 &\necho $! > '{tmp_path}/child'\nwait\n", encoding="utf-8")
    script.chmod(0o755)
    monkeypatch.setattr(legacy, "find_libreoffice", lambda: str(script))
    monkeypatch.setattr(legacy, "SECONDS_TO_CONVERT", 1)
    assert "took over" in refusal(RTF)
    child = int((tmp_path / "child").read_text(encoding="utf-8"))
    children = [process for process in psutil.process_iter() if process.pid == child]
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in psutil.wait_procs(children, 1)[1])
