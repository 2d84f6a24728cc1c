"""Word 97, WPS, RTF and OpenDocument files, which LibreOffice turns into DOCX."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from . import limits
from .source import Source, Unreadable
from .word import read_word

SECONDS_TO_CONVERT = 120
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_SAVE_AS_DOCX = "open it in Word or WPS and save it as DOCX"
_PASSWORD = "the Word file is locked with a password; open it in Word and save a copy without one"
# With no macros, and with linked pictures and sections left alone, converting fetches nothing.
_SETTINGS = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Security/Scripting">
<prop oor:name="BlockUntrustedRefererLinks"><value>true</value></prop>
<prop oor:name="DisableMacrosExecution"><value>true</value></prop>
</item></oor:items>"""


def find_libreoffice() -> str | None:
    """Its installers for Windows and macOS do not put it on the PATH."""
    folders = [Path(os.environ[key], "LibreOffice", "program") for key in os.environ if key.startswith("PROGRAMFILES")]
    folders.append(Path("/Applications/LibreOffice.app/Contents/MacOS"))
    path = os.pathsep.join([*os.get_exec_path(), *map(str, folders)])
    return shutil.which("soffice", path=path) or shutil.which("libreoffice", path=path)


def read_compound_file(data: bytes) -> Source:
    """The container of the old Office formats, and of a DOCX that has a password."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise Unreadable(_PASSWORD)
    if "WordDocument".encode("utf-16-le") not in data:
        raise Unreadable(f"this Office file is cut off, or is no Word document; copy it again, or {_SAVE_AS_DOCX}")
    # The file information block opens a sector with EC A5; the lowest bit of its twelfth byte says "encrypted".
    headers = (data[start : start + 80] for start in range(512, len(data) - 80, 512))
    header = next((header for header in headers if header.startswith(b"\xec\xa5") and header[3] <= 1), None)
    if header and header[11] & 1:
        raise Unreadable(_PASSWORD)
    if header and header[2] >= 0xC1:  # from Word 97 on, it gives the length of the text
        limits.check_characters(int.from_bytes(header[76:80], "little"))
    return read_converted(data, "MS Word 97")


def read_rtf(data: bytes) -> Source:
    escaped = data.count(b"\\{") - data.count(b"\\}")
    if not data.rstrip(b"\0\r\n\t ").endswith(b"}") or data.count(b"{") - data.count(b"}") > max(0, escaped):
        raise Unreadable("the RTF file is cut off; copy or download it again")
    # A Chinese character is written as two escaped bytes, or as its code.
    limits.check_characters(max(data.count(b"\\'") // 2, sum(data.count(b"\\u%d" % digit) for digit in (2, 3))))
    return read_converted(data, "Rich Text Format")


def read_converted(data: bytes, import_filter: str) -> Source:
    """The filter is named, or LibreOffice would read a damaged file as plain text."""
    program = find_libreoffice()
    if program is None:
        raise Unreadable(f"a .doc, .wps, .rtf or .odt file needs LibreOffice; install it, or {_SAVE_AS_DOCX}")
    with tempfile.TemporaryDirectory(prefix="tuoguan-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "input").write_bytes(data)
        # A profile of its own keeps this run apart from other workers and from the user's open windows.
        (folder / "profile" / "user").mkdir(parents=True)
        (folder / "profile" / "user" / "registrymodifications.xcu").write_text(_SETTINGS, encoding="utf-8")
        options = [f"-env:UserInstallation={(folder / 'profile').as_uri()}", f"--infilter={import_filter}"]
        _run([program, *options, "--headless", "--convert-to", "docx", "--outdir", name, str(folder / "input")])
        output = folder / "input.docx"
        if not output.is_file():
            raise Unreadable(f"LibreOffice could not open the file, which may be cut off or locked; {_SAVE_AS_DOCX}")
        limits.check_bytes(output.stat().st_size)
        return read_word(output.read_bytes())


def _run(command: list[str]) -> None:
    quiet = subprocess.DEVNULL
    try:
        process = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
    except OSError as error:
        raise Unreadable(f"LibreOffice did not start ({error.strerror}); {_SAVE_AS_DOCX}") from None
    try:
        process.wait(SECONDS_TO_CONVERT)
    except subprocess.TimeoutExpired:
        raise Unreadable(f"LibreOffice took over {SECONDS_TO_CONVERT} seconds; {_SAVE_AS_DOCX}") from None
    finally:
        if process.poll() is None:
            # soffice is a launcher: the work is done by a child, which has to be stopped too.
            if sys.platform == "win32":
                subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
            else:
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
