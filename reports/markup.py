"""An agreement's words as HTML, with a redline, highlights and links laid over them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from html import escape

from markupsafe import Markup

from ..schema import Agreement, Paragraph
from ..schema.base import Span


@dataclass(frozen=True, slots=True)
class Stretch:
    text: str
    tag: str = ""
    """`del`, `ins`, `mark`, or "" for plain text."""
    style: str = ""
    href: str = ""


def overlay(stretches: Iterable[Stretch], span: Span, **marks: str) -> list[Stretch]:
    """Set `marks` on a span of the text. Deleted stretches belong to another text, so the span does not count them."""
    result, offset = [], 0
    for stretch in stretches:
        text = "" if stretch.tag == "del" else stretch.text
        start, end = (max(0, edge - offset) for edge in span)
        offset += len(text)
        if text[start:end]:
            before, after = replace(stretch, text=text[:start]), replace(stretch, text=text[end:])
            result += [before, replace(stretch, text=text[start:end], **marks), after]
        else:
            result.append(stretch)
    return result


def reference_links(agreement: Agreement) -> Iterator[tuple[Span, str]]:
    """The words that point to a clause, and that clause. In a list of numbers, each is a link of its own."""
    for reference in agreement.references:
        span = reference.evidence[0].value_span
        if len(reference.targets) > 1 and reference.mentions:
            yield from ((mention.span, mention.clause) for mention in reference.mentions if mention.clause)
        elif reference.targets and span:
            yield span, reference.targets[0]


def linked_paragraphs(agreement: Agreement) -> Iterator[tuple[Paragraph, Markup]]:
    """The whole text. A reference is a link to `#` and the id of its clause."""
    links = defaultdict(list)
    for span, target in reference_links(agreement):
        links[agreement.paragraph_at(span[0]).start].append((span, target))
    for paragraph in agreement.paragraphs:
        stretches = [Stretch(agreement.text[paragraph.start : paragraph.end])]
        for (start, end), target in links[paragraph.start]:
            stretches = overlay(stretches, (start - paragraph.start, end - paragraph.start), href=f"#{target}")
        yield paragraph, paragraphs_html(stretches)


def highlighted(text: str, spans: Iterable[Span]) -> Markup:
    stretches = [Stretch(text)]
    for span in spans:
        stretches = overlay(stretches, span, tag="mark")
    return paragraphs_html(stretches)


def paragraphs_html(stretches: Iterable[Stretch]) -> Markup:
    """A `<p>` for each line. A line with tabs is a row of a table, with a `<span>` for each cell."""
    lines = [[""]]
    for stretch in stretches:
        for line_number, line in enumerate(stretch.text.split("\n")):
            if line_number:
                lines.append([""])
            for cell_number, cell in enumerate(line.split("\t")):
                if cell_number:
                    lines[-1].append("")
                lines[-1][-1] += _inline(stretch, cell)
    return Markup("".join(map(_paragraph, lines)))


def _inline(stretch: Stretch, text: str) -> str:
    html = escape(text)
    if html and stretch.href:
        html = f'<a href="{escape(stretch.href)}">{html}</a>'
    if html and stretch.tag:
        style = f' class="{stretch.style}"' if stretch.style else ""
        html = f"<{stretch.tag}{style}>{html}</{stretch.tag}>"
    return html


def _paragraph(cells: list[str]) -> str:
    if len(cells) == 1:
        return f"<p>{cells[0]}</p>"
    return '<p class="cells">' + "".join(f"<span>{cell}</span>" for cell in cells) + "</p>"
