"""Small Word and PDF files, built to order."""

import io
import zipfile
from xml.sax.saxutils import escape

import pypdfium2 as pdfium
import pytest
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfgen.canvas import Canvas

from tuoguan.extract.readers import read
from tuoguan.schema import TuoguanError

SONG = "STSong-Light"
pdfmetrics.registerFont(UnicodeCIDFont(SONG))
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:v="urn:schemas-microsoft-com:vml" '
    f'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" xmlns:m="{OFFICE}/math"'
)


def lines(data):
    return [line.text for line in read(data, "test").lines if line.text]


def codes(data):
    return [notice.code for notice in read(data, "test").notices]


def refusal(data):
    """The message that a bad file gives, which must be one line with the file, the cause and the remedy."""
    with pytest.raises(TuoguanError) as caught:
        read(data, "草案.docx")
    message = str(caught.value)
    assert message.startswith("草案.docx: ") and "; " in message and "\n" not in message
    return message


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def paragraph(content, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{content if content.startswith('<') else run(content)}</w:p>"


def item(text, list_id=1, depth=0, properties=""):
    return paragraph(text, f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{list_id}"/></w:numPr>{properties}')


def row(*cells, properties=""):
    content = "".join(f"<w:tc>{cell if cell.startswith('<') else paragraph(cell)}</w:tc>" for cell in cells)
    return f"<w:tr><w:trPr>{properties}</w:trPr>{content}</w:tr>"


def table(*rows):
    columns = '<w:gridCol w:w="2000"/>' * rows[0].count("<w:tc>")
    return f"<w:tbl><w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"


def level(depth, number_format, pattern, more="", start=1):
    return (
        f'<w:lvl w:ilvl="{depth}"><w:start w:val="{start}"/><w:numFmt w:val="{number_format}"/>{more}'
        f'<w:lvlText w:val="{pattern}"/></w:lvl>'
    )


def definition(number, *levels):
    return f'<w:abstractNum w:abstractNumId="{number}">{"".join(levels)}</w:abstractNum>'


def instance(list_id, number, overrides=""):
    return f'<w:num w:numId="{list_id}"><w:abstractNumId w:val="{number}"/>{overrides}</w:num>'


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()


def _relationships(targets):
    listed = "".join(
        f'<Relationship Id="{kind}" Type="{OFFICE}/relationships/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{listed}</Relationships>'
    )


def docx(*body, dangling=(), **parts):
    """`parts` gives the content of other parts by their kind: numbering, styles, header, footnotes."""
    overrides = "".join(
        f'<Override PartName="/word/{kind}.xml" ContentType="application/vnd.openxmlformats-officedocument.'
        f'wordprocessingml.{kind.replace("document", "document.main")}+xml"/>'
        for kind in ("document", *parts)
    )
    files = {
        "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"><Default '
        f'Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{overrides}</Types>',
        "_rels/.rels": _relationships({"officeDocument": "word/document.xml"}),
        "word/_rels/document.xml.rels": _relationships({kind: f"{kind}.xml" for kind in parts} | dict(dangling)),
        "word/document.xml": f"<w:document {NAMESPACES}><w:body>{''.join(body)}</w:body></w:document>",
    }
    for kind, content in parts.items():
        files[f"word/{kind}.xml"] = f"<w:{kind} {NAMESPACES}>{content}</w:{kind}>"
    return zipped(files)


def pdf(*pages, **options):
    """Each page is a function that draws on a canvas, or a list of lines."""
    output = io.BytesIO()
    canvas = Canvas(output, invariant=True, **options)
    for page in pages:
        canvas.setFont(SONG, 12)
        if callable(page):
            page(canvas)
        else:
            write(canvas, page)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def write(canvas, texts, top=760):
    """A line that starts with a tab is indented."""
    for index, text in enumerate(texts):
        canvas.drawString(72 + 24 * text.startswith("\t"), top - 20 * index, text.lstrip("\t"))


def coded_pdf(text, *, character_map=True, content=None):
    """One line in a subset font, whose glyphs are numbered as they are met. Each is 12 points wide, from x = 72."""
    glyphs = {char: f"<{number:04X}>" for number, char in enumerate(dict.fromkeys(text), 40)}
    pairs = " ".join(f"{code} <{char.encode('utf-16-be').hex()}>" for char, code in glyphs.items())
    cmap = f"1 begincodespacerange <0000> <FFFF> endcodespacerange {len(glyphs)} beginbfchar {pairs} endbfchar"
    drawing = f"BT /F 12 Tf 72 760 Td [{''.join(glyphs[char] for char in text)}] TJ ET"
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 6 0 R/Resources<</Font<</F 4 0 R>>>>>>",
        "<</Type/Font/Subtype/Type0/BaseFont/AAAAAA+Song/Encoding/Identity-H/DescendantFonts[5 0 R]"
        + ("/ToUnicode 7 0 R>>" if character_map else ">>"),
        "<</Type/Font/Subtype/CIDFontType2/BaseFont/AAAAAA+Song/DW 1000/FontDescriptor<</Ascent 880/Descent -120"
        "/FontBBox[0 -120 1000 880]/Flags 4>>/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>>>",
        f"<</Length {len(content)}/Filter/FlateDecode>>stream\n{content.decode('latin-1')}\nendstream"
        if content
        else f"<</Length {len(drawing)}>>stream\n{drawing}\nendstream",
        f"<</Length {len(cmap)}>>stream\n{cmap}\nendstream",
    ]
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer\n<</Root 1 0 R>>\n%%EOF\n".encode("latin-1")


def picture(data, page=1, dpi=150):
    with pdfium.PdfDocument(data) as document:
        return document[page - 1].render(scale=dpi / 72, grayscale=True).to_pil().copy()


def scanned(image):
    """A page for `pdf` that holds nothing but this picture."""
    from reportlab.lib.utils import ImageReader

    return lambda canvas: canvas.drawImage(ImageReader(image), 0, 0, 595, 842)


def with_scanned_pages(data, numbers):
    output = io.BytesIO()
    with pdfium.PdfDocument(data) as document:
        for number in numbers:
            with pdfium.PdfDocument(pdf(scanned(picture(data, number)))) as scan:
                document.del_page(number - 1)
                document.import_pages(scan, index=number - 1)
        document.save(output)
    return output.getvalue()
