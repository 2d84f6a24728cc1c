"""Make edits in a DOCX file's own runs, plainly or as tracked changes. All else in the file stays as it is."""

from collections.abc import Callable, Iterable, Sequence
from copy import deepcopy
from itertools import count, groupby

from ..extract.readers.word_package import W
from ..reports.word.package import Element, w
from ..reports.word.writer import AUTHOR, TEXT_WIDTH, cell, run, table
from .edits import Edit, Insertion
from .word_text import Place, WordText, is_properties, own_runs, paragraph_of, set_text, split_before, words_of

_FIELD_PARTS = (W + "fldChar", W + "instrText")
_NOT_INHERITED = ("sectPr", "pPrChange", "rPrChange", "ins", "del", "moveFrom", "moveTo")
# Word is strict about the order of these elements' children.
_BEFORE_NUMBERING = {
    W + tag for tag in ("pStyle", "keepNext", "keepLines", "pageBreakBefore", "framePr", "widowControl")
}
_AFTER_UPDATE_FIELDS = (
    "hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids", "mathPr", "themeFontLang",
    "clrSchemeMapping", "shapeDefaults", "decimalSymbol", "listSeparator",
)  # fmt: skip


class WordEditor:
    def __init__(self, document: WordText, *, tracked: bool) -> None:
        self._document = document
        self._tracked = tracked
        used = [element.get(W + "id", "") for element in document.package.document.iter()]
        self._ids = count(max((int(number) for number in used if number.isdecimal()), default=0) + 1)

    def edit_unread(self, edits_for: Callable[[str], Iterable[Edit]]) -> None:
        """Edit the headers, the footers and the file's title, none of which is in the agreement's text."""
        for places in list(self._document.unread_paragraphs()):
            for edit in edits_for("".join(text.text[index] for text, index in places)):
                self._replace(places[edit.start : edit.end], edit.text)
        properties = self._document.package.part("docProps/core.xml")
        for element in () if properties is None else properties.iter("{*}title", "{*}subject"):
            for edit in sorted(edits_for(element.text or ""), key=lambda edit: -edit.start):
                element.text = element.text[: edit.start] + edit.text + element.text[edit.end :]

    def edit(self, edits: Sequence[Edit]) -> None:
        # New paragraphs go in first, while their neighbours and models are still there.
        insertions = [edit for edit in edits if isinstance(edit, Insertion)]
        for insertion in (*(i for i in insertions if i.with_next), *(i for i in insertions[::-1] if not i.with_next)):
            self._insert(insertion)
        for edit in edits:
            if places := self._document.places(edit.start, edit.end):
                self._replace(places, edit.text)

    def refresh_fields(self) -> None:
        """Have Word work out the contents' page numbers when it opens the file."""
        for settings in self._document.package.related("settings"):
            if settings.find(W + "updateFields") is None:
                later = (n for n, child in enumerate(settings) if child.tag.rpartition("}")[2] in _AFTER_UPDATE_FIELDS)
                settings.insert(next(later, len(settings)), w("updateFields", val="true"))

    def _revision(self, change: str, *content: Element) -> Element:
        return w(change, *content, id=next(self._ids), author=AUTHOR)

    def _replace(self, places: Sequence[Place], text: str) -> None:
        runs = self._document.runs(places)
        paragraphs = list(dict.fromkeys(map(paragraph_of, runs)))
        old = [each for each in runs if not any(child.tag in _FIELD_PARTS for child in each)]
        if text:
            last = [each for each in old or runs if paragraph_of(each) is paragraphs[0] and words_of([each])][-1:]
            self._put_run(_run_like((old or runs)[0], text), (last or runs)[0], after=True)
        for each in old:
            self._delete_run(each)
        emptied = [paragraph for paragraph in paragraphs if not words_of(own_runs(paragraph)).strip()]
        for paragraph in [*emptied, *_blank_between(emptied)]:
            self._delete_paragraph(paragraph)

    def _put_run(self, new: Element, beside: Element, *, after: bool) -> None:
        parent = beside.getparent()
        if self._tracked and parent.tag == W + "ins":  # insertions do not nest, so someone else's is cut in two
            second = split_before(beside.getnext() if after else beside)
            if second is not None:
                second.set(W + "id", str(next(self._ids)))
            beside = beside.getparent()
        (beside.addnext if after else beside.addprevious)(self._revision("ins", new) if self._tracked else new)

    def _delete_run(self, old: Element) -> None:
        if not self._tracked:
            old.getparent().remove(old)
            return
        mark = old.getprevious()
        if mark is None or (mark.tag, mark.get(W + "author")) != (W + "del", AUTHOR):
            old.addprevious(mark := self._revision("del"))
        mark.append(old)
        for text in old.iterchildren(W + "t", W + "instrText"):
            text.tag = W + ("delText" if text.tag == W + "t" else "delInstrText")

    def _delete_paragraph(self, paragraph: Element) -> None:
        kept = _open_field_runs(paragraph)
        for each in own_runs(paragraph):
            if each not in kept:
                self._delete_run(each)
        row = next(paragraph.iterancestors(W + "tr"), None)
        if row is not None and not any(words_of(own_runs(each)).strip() for each in row.iter(W + "p")):
            self._delete_row(row)
        last_in_cell = paragraph.getparent().tag != W + "sdtContent" and paragraph.getnext() is None
        if last_in_cell or paragraph.find(f"{W}pPr/{W}sectPr") is not None:
            return
        if self._tracked:
            self._mark_paragraph(paragraph, "del")
        elif _hand_over(kept, paragraph):
            paragraph.getparent().remove(paragraph)

    def _delete_row(self, row: Element) -> None:
        rows = row.getparent()
        if self._tracked and row.find(f"{W}trPr/{W}del") is None:
            self._mark_row(row, "del")
        elif not self._tracked and rows is not None:
            rows.remove(row)
            if rows.find(f".//{W}tr") is None:
                rows.getparent().remove(rows)

    def _mark_row(self, row: Element, change: str) -> None:
        if row.find(W + "trPr") is None:
            row.insert(len(row.findall(W + "tblPrEx")), w("trPr"))
        row.find(W + "trPr").append(self._revision(change))

    def _mark_paragraph(self, paragraph: Element, change: str) -> None:
        if paragraph.find(W + "pPr") is None:
            paragraph.insert(0, w("pPr"))
        properties = paragraph[0]
        if properties.find(W + "rPr") is None:
            properties.insert(len(properties) - len(properties.findall(W + "pPrChange")), w("rPr"))
        mark = properties.find(W + "rPr")
        mark.insert(len(mark.findall(W + "ins")), self._revision(change))

    def _insert(self, insertion: Insertion) -> None:
        document, after = self._document, not insertion.with_next
        edge = insertion.start - 2 if after else insertion.start
        beside = document.paragraph_at(edge)
        if places := document.places(edge, edge + 1):
            neighbour, runs = document.runs(places)[0], own_runs(beside)
            at = runs.index(neighbour)
            if words_of(runs[at + 1 :] if after else runs[:at]).strip():  # the list runs on within one Word paragraph
                text = "\n" + insertion.text[:-1] if after else insertion.text
                self._put_run(_run_like(neighbour, text), neighbour, after=after)
                return
        beside = [beside, *beside.iterancestors(W + "tbl")][-1] if after else beside
        blocks = self._blocks(insertion)
        for block in reversed(blocks) if after else blocks:
            (beside.addnext if after else beside.addprevious)(block)

    def _blocks(self, insertion: Insertion) -> list[Element]:
        blocks = []
        lines = zip(insertion.text[:-1].split("\n"), insertion.models, strict=True)
        for is_table, group in groupby(lines, key=lambda line: "\t" in line[0] and len(insertion.models) > 1):
            if is_table:
                blocks.append(self._table([text.split("\t") for text, _ in group]))
                continue
            for text, model in group:
                automatic = not self._document.places(model, model + 1)
                joins_list = automatic and not blocks
                paragraph = self._paragraph(text.removeprefix(insertion.label).lstrip() if joins_list else text, model)
                if automatic and not joins_list:
                    _unnumber(paragraph)
                blocks.append(paragraph)
        return blocks

    def _paragraph(self, text: str, model: int) -> Element:
        like = self._document.paragraph_at(model)
        properties = like.find(W + "pPr")
        longest = max(own_runs(like), key=lambda each: len(words_of([each])), default=w("r"))
        return self._new_paragraph(_inherited(properties), _run_like(longest, text, plain=True))

    def _new_paragraph(self, properties: Element | None, content: Element) -> Element:
        paragraph = w("p", properties, self._revision("ins", content) if self._tracked else content)
        if self._tracked:
            self._mark_paragraph(paragraph, "ins")
        return paragraph

    def _table(self, texts: list[list[str]]) -> Element:
        columns = max(map(len, texts))
        widths = [TEXT_WIDTH // columns] * columns
        padded = [row + [""] * (columns - len(row)) for row in texts]
        rows = [w("tr", *(cell(widths[:1], [self._new_paragraph(None, run(text))]) for text in row)) for row in padded]
        for row in rows if self._tracked else ():
            self._mark_row(row, "ins")
        new = table(widths, rows)
        # The file may have no style for tables.
        sides = ("top", "left", "bottom", "right", "insideH", "insideV")
        new.find(f"{W}tblPr/{W}tblW").addnext(w("tblBorders", *(w(side, val="single", sz=4) for side in sides)))
        return new


def _inherited(properties: Element | None) -> Element | None:
    """A copy without the marks of earlier revisions, and without a section's end."""
    copy = None if properties is None else deepcopy(properties)
    for element in [] if copy is None else list(copy.iter(*(W + tag for tag in _NOT_INHERITED))):
        element.getparent().remove(element)
    return copy


def _run_like(model: Element, text: str, *, plain: bool = False) -> Element:
    """`plain` makes an ordinary run, even after a model in a formula."""
    if plain or model.tag == W + "r":
        new = run(text)
        new[:0] = [_inherited(child) for child in model.iterchildren(W + "rPr")]
        return new
    new = model.makeelement(model.tag)
    new.extend(
        [*(_inherited(child) for child in model if is_properties(child)), model.makeelement(model.tag[:-1] + "t")]
    )
    set_text(new[-1], text)
    return new


def _unnumber(paragraph: Element) -> None:
    """The paragraph has its number as text, and must not move on the count of its model's list."""
    if paragraph.find(W + "pPr") is None:
        paragraph.insert(0, w("pPr"))
    properties = paragraph[0]
    for numbering in properties.findall(W + "numPr"):
        properties.remove(numbering)
    properties.insert(sum(child.tag in _BEFORE_NUMBERING for child in properties), w("numPr", w("numId", val=0)))


def _blank_between(paragraphs: list[Element]) -> list[Element]:
    """The empty lines and pictures inside a dropped clause."""
    found = []
    for paragraph in paragraphs[:-1]:
        blank = []
        for sibling in paragraph.itersiblings(W + "p"):
            if sibling in paragraphs:
                found += blank
            if sibling in paragraphs or words_of(own_runs(sibling)).strip():
                break
            blank.append(sibling)
    return found


def _open_field_runs(paragraph: Element) -> list[Element]:
    """The marks of a field that goes on in another paragraph, as the contents do from their first entry."""
    kept: list[Element] = []
    fields: list[list[Element]] = []
    for each in own_runs(paragraph):
        marks = [mark.get(W + "fldCharType") for mark in each.iterchildren(W + "fldChar")]
        fields += [[]] * ("begin" in marks)
        if marks or each.find(W + "instrText") is not None:
            (fields[-1] if fields else kept).append(each)
        if "end" in marks and fields:
            fields.pop()
    return kept + [each for field in fields for each in field]


def _hand_over(field_runs: list[Element], paragraph: Element) -> bool:
    """Move a field's start to the next paragraph, or its end to the one before. False where there is none."""
    if not field_runs:
        return True
    ends = field_runs[0].find(f"{W}fldChar[@{W}fldCharType='end']") is not None
    heir = next(paragraph.itersiblings(W + "p", preceding=ends), None)
    if heir is not None:
        at = len(heir) if ends else len(heir.findall(W + "pPr"))
        heir[at:at] = field_runs
    return heir is not None
