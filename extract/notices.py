"""Say what was not understood, so that nothing is missed in silence."""

from collections.abc import Iterator

from ..schema import Agreement, Notice
from .reading import Reading

_FEWEST_CHAPTERS = 12  # an agreement has about twenty


def notices_about(agreement: Agreement, has_sections: bool) -> Iterator[Notice]:
    chapters = [clause for clause in agreement.clauses if clause.parent is None and clause.number]
    if agreement.kind == "other":
        message = "this is not a custody agreement, a fund contract or a prospectus, so no terms were taken from it"
        yield Notice(code="not_an_agreement", message=message)
    elif agreement.kind == "prospectus" and not has_sections:
        yield Notice(
            code="no_summary", message="this prospectus has no summary of the custody agreement (托管协议的内容摘要)"
        )
    elif not chapters:
        yield Notice(
            code="no_chapters",
            message="no numbered chapters were found, so terms that are shown as absent may be there",
        )
    elif agreement.kind == "custody_agreement" and (
        len(chapters) < _FEWEST_CHAPTERS or not _reaches_its_end(agreement)
    ):
        message = f"the text ends after {len(chapters)} chapters; if it is cut off, absent terms may be in the rest"
        yield Notice(code="missing_chapters", message=message)


def _reaches_its_end(agreement: Agreement) -> bool:
    return any(clause.topic in ("effect", "signing") for clause in agreement.clauses)


def not_understood(reading: Reading, understood: set[int]) -> Iterator[Notice]:
    """One notice for each sentence on limits or fees with a percentage that no rule accounts for."""
    for sentence in reading.about("supervision", "fees"):
        quantities = reading.quantities_in(sentence.start, sentence.end)
        if unread := [each for each in quantities if each.kind == "percent" and each.start not in understood]:
            evidence = reading.evidence(sentence, unread[0])
            values = ", ".join(reading.words(each.start, each.end) for each in unread)
            message = f"not understood: read this: {values} in clause {evidence.clause}: {evidence.quote}"
            yield Notice(code="not_understood", message=message, evidence=(evidence,))
