"""Findings as a file, for the command line and the workbench alike."""

from collections.abc import Callable

from ..schema import Agreement, Findings


def findings_file(agreement: Agreement, findings: Findings, ending: str, original: Callable[[], bytes]) -> str | bytes:
    """A page, or Word comments. A Word `original` gets them and stays otherwise as it is; any other is set anew."""
    from ..draft.word_comments import with_comments
    from ..reports.findings import findings_comments, findings_html
    from ..reports.word import agreement_docx

    if ending == ".html":
        return findings_html(agreement, findings)
    comments = findings_comments(agreement, findings)
    if agreement.name.lower().endswith(".docx") and (data := original()).startswith(b"PK"):
        return with_comments(data, agreement.name, comments)
    return agreement_docx(agreement, comments, keep_contents=True)
