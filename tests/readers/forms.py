"""One agreement in the other forms that users bring it in."""

import html
import random
import re
import textwrap
from functools import partial

import opencc

from tests.readers import build
from tuoguan.extract.readers.number_formats import spell

FORMATS = ("decimal", "chineseCounting", "lowerLetter", "upperLetter", "lowerRoman", "decimalEnclosedCircle")
LINE, PAGE = 36, 34


def _automatic(clause):
    """The number format and pattern that make Word print this clause's label."""
    for number_format in FORMATS:
        before, found, after = clause.label.rpartition(spell(clause.number, number_format))
        if found:
            return number_format, f"{before}%1{after}"
    return None


def as_docx(agreement):
    """No clause's number is in the text: each run of siblings is one automatic list."""
    opening = {clause.start: clause for clause in agreement.clauses if clause.label and clause.number}
    body, definitions, lists = [], [], {}
    for paragraph in agreement.paragraphs:
        text, clause = agreement.text[paragraph.start : paragraph.end], opening.get(paragraph.start)
        if clause and (style := _automatic(clause)):
            list_id = lists.pop((clause.parent, style, clause.number), len(definitions) + 1)
            if list_id > len(definitions):
                definitions.append(build.definition(list_id, build.level(0, *style, start=clause.number)))
            lists[clause.parent, style, clause.number + 1] = list_id
            body.append(build.item(build.run(text[len(clause.label) :].lstrip()), list_id))
        elif "\t" in text:
            body.append(build.table(build.row(*(build.paragraph(build.run(cell)) for cell in text.split("\t")))))
        else:
            body.append(build.paragraph("".join(build.run(text[at : at + 7]) for at in range(0, len(text), 7))))
    assert len(definitions) > 20
    instances = [build.instance(number, number) for number in range(1, len(definitions) + 1)]
    return build.docx(*body, numbering="".join(definitions + instances))


def _printed_lines(text):
    """Wrapped as a typesetter would: an indent of two, ASCII at half width, no break in a number or before a stop."""
    printed, width = ["\t"], 2
    for word in re.findall(r"[!-~]+[，。；、）]*|.[，。；、）]*", text.replace("\t", "  ")):
        size = build.pdfmetrics.stringWidth(word, build.SONG, 1)
        if width + size > LINE:
            printed.append("")
            width = 0
        printed[-1] += word
        width += size
    return printed


def as_pdf(agreement):
    printed = [line for paragraph in agreement.text.split("\n") for line in _printed_lines(paragraph)]

    def page(start, canvas):
        canvas.drawString(380, 805, "证券投资基金托管协议")
        build.write(canvas, printed[start : start + PAGE])
        canvas.drawString(290, 40, f"4-{start // PAGE + 1}")

    return build.pdf(*(partial(page, start) for start in range(0, len(printed), PAGE)))


def as_web_page(agreement):
    def block(text):
        if "\t" in text:
            return "<table><tr><td>" + text.replace("\t", "</td><td>") + "</td></tr></table>"
        return f"<p>&emsp;&emsp;<span>{text}</span></p>"

    body = "\n".join(map(block, html.escape(agreement.text).split("\n")))
    return f"<html><body><nav>首页</nav><table><tr><td>{body}</td></tr></table></body></html>".encode("gb18030")


def _spaced(text):
    choice = random.Random(1)
    return re.sub(r"[\u4e00-\u9fff、]", lambda char: char[0] + " " * (choice.random() < 0.2), text)


def _hard_wrapped(text):
    """Cut at a fixed column, even in the middle of a number."""
    return "\n".join("\n".join([line] if "\t" in line else textwrap.wrap(line, 40)) for line in text.split("\n"))


def _unbroken(text):
    """Figures on both sides of a line end keep a space between them: no reader could part 365 from 2 in 3652."""
    return re.sub(r"(?<=\d)\n(?=\d)", " ", text).replace("\n", "")


def _big5(text):
    """Big5 has no 叁: those who use it write 參."""
    return opencc.OpenCC("s2tw").convert(text.replace("叁", "參")).encode("cp950", "replace")


TEXT_FORMS = {
    "UTF-16 with CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "GB18030 with CR": lambda text: text.replace("\n", "\r").encode("gb18030"),
    "traditional in Big5": _big5,
    "radicals": lambda text: text.translate(
        str.maketrans("一二十人金日月行用长风民", "⼀⼆⼗⼈⾦⽇⽉⾏⽤⻓⻛⺠")
    ).encode(),
    "spaces inside words": lambda text: _spaced(text).encode(),
    "hard-wrapped": lambda text: _hard_wrapped(text).encode(),
    "no line breaks": lambda text: _unbroken(text).encode(),
}
FORMS = {
    "DOCX": as_docx,
    "PDF": as_pdf,
    "web page": as_web_page,
    **{name: lambda agreement, form=form: form(agreement.text) for name, form in TEXT_FORMS.items()},
}
