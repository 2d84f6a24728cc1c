"""A comparison as a file, for the command line and the workbench alike."""

from collections.abc import Mapping
from typing import Literal

from ..schema import Comparison, Findings, TuoguanError

ENDINGS = (".html", ".docx", ".xlsx")


def check_request(ending: str | None, documents: int, table: bool) -> None:
    if table and ending != ".docx":
        raise TuoguanError("--table makes a Word file; add -o with a name that ends in .docx")
    if ending == ".docx" and documents != 2:
        raise TuoguanError(f"a Word file compares two documents, not {documents}; give two, or write .html or .xlsx")


def findings_of(comparison: Comparison, lang: Literal["zh", "en"]) -> list[Findings | None]:
    """A house template is not checked: it has blanks, and gaps in its numbering, by design."""
    from ..review import check

    return [
        None if any(notice.code == "house_template" for notice in agreement.notices) else check(agreement, lang=lang)
        for agreement in comparison.agreements
    ]


def comparison_file(
    comparison: Comparison, ending: str, *, table: bool, lang: Literal["zh", "en"], notes: Mapping[str, str]
) -> bytes:
    from ..reports import comparison_html
    from ..reports.comparison_xlsx import comparison_xlsx
    from ..reports.word import amendments_docx, tracked_docx
    from ..reports.word.agreement import scan_comments
    from ..review.tracked import track_changes

    if ending == ".html":
        findings = findings_of(comparison, lang)
        return comparison_html(comparison, lang=lang, findings=findings, notes=notes).encode("utf-8")
    if ending == ".xlsx":
        return comparison_xlsx(comparison, lang, notes)
    if table:
        return amendments_docx(comparison, lang, notes)
    old, new = comparison.agreements
    return tracked_docx(old, new, track_changes(comparison), scan_comments(new, [old, new], lang))
