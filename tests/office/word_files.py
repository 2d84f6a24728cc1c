"""Read back what a Word file holds, as Word would show it."""

import io
import subprocess
import zipfile

from lxml import etree

from tests.support import program

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def part(docx, name="document"):
    return etree.fromstring(zipfile.ZipFile(io.BytesIO(docx)).read(f"word/{name}.xml"))


def words(element, without="del"):
    return "".join(
        "\t" if node.tag == W + "tab" else node.text or ""
        for node in element.iter(W + "t", W + "delText", W + "tab")
        if next(node.iterancestors(W + without), None) is None
    )


def text(docx, without):
    """The text once the revisions of one kind are gone: "del" accepts all changes, and "ins" rejects them."""
    blocks = list(part(docx).find(W + "body"))[:-1]
    if blocks[-1].tag == W + "p" and blocks[-1].find(W + "pPr") is None:  # the empty paragraph that must follow a table
        blocks.pop()
    result = ""
    for block in blocks:
        if block.tag == W + "p":
            gone = block.find(f"{W}pPr/{W}rPr/{W}{without}") is not None
            result += words(block, without) + ("" if gone else "\n")
        for row in block.findall(W + "tr"):
            if row.find(f"{W}trPr/{W}{without}") is None:
                assert result.endswith("\n") or not result, "a paragraph cannot run on into a table"
                result += "\t".join(words(cell, without) for cell in row.iter(W + "tc")) + "\n"
    return result.removesuffix("\n")


def commented(docx):
    """Each comment's text, with the words that it is anchored on."""
    open_ids, spans = set(), {}
    for node in part(docx).iter():
        if node.tag == W + "commentRangeStart":
            open_ids.add(node.get(W + "id"))
            spans[node.get(W + "id")] = ""
        elif node.tag == W + "commentRangeEnd":
            open_ids.remove(node.get(W + "id"))
        elif node.tag == W + "t":
            spans |= {number: spans[number] + node.text for number in open_ids}
    assert not open_ids
    return {words(comment): spans[comment.get(W + "id")] for comment in part(docx, "comments")}


def _libreoffice(folder, *arguments):
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program("soffice", "libreoffice"), profile, "--headless", *arguments]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=200)


def pdf_by_libreoffice(folder, docx):
    (folder / "file.docx").write_bytes(docx)
    _libreoffice(folder, "--convert-to", "pdf", "file.docx")
    return folder / "file.pdf"


_MACRO = """<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"
 script:language="StarBasic">
Sub Settle(url)
  Dim filter(1) As New com.sun.star.beans.PropertyValue
  filter(0).Name = "FilterName" : filter(0).Value = "Text (encoded)"
  filter(1).Name = "FilterOptions" : filter(1).Value = "UTF8"
  For Each verb In Array("Accept", "Reject")
    doc = StarDesktop.loadComponentFromURL(url, "_blank", 0, Array())
    dispatcher = createUnoService("com.sun.star.frame.DispatchHelper")
    dispatcher.executeDispatch(doc.CurrentController.Frame, ".uno:" + verb + "AllTrackedChanges", "", 0, Array())
    doc.storeToURL(url + "." + verb, filter())
    doc.close(True)
  Next
End Sub
</script:module>"""


def settled_by_libreoffice(folder, docx):
    """The text after LibreOffice has accepted all changes, and after it has rejected them all."""
    (folder / "file.docx").write_bytes(docx)
    _libreoffice(folder, "--terminate_after_init")
    (folder / "profile/user/basic/Standard/Module1.xba").write_text(_MACRO, encoding="utf-8")
    _libreoffice(folder, f'macro:///Standard.Module1.Settle("{(folder / "file.docx").as_uri()}")')
    return [(folder / f"file.docx.{verb}").read_text(encoding="utf-8-sig") for verb in ("Accept", "Reject")]
