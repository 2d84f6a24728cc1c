"""Find what is wrong with an agreement: its drafting, the regulations, a playbook, and the fund's other documents."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path

from ...schema import Agreement, Finding, Findings, TuoguanError
from .conflicts import check_conflicts
from .document import Document
from .engine import Engine
from .names import check_names
from .numbering import check_numbering
from .outline import check_chapters, check_contents, check_references
from .playbook import read_playbook
from .related import check_against, deferred_terms, is_same_fund, other_fund, readings
from .repeats import check_repeats
from .rulebook import RULES_DATE, builtin_rules
from .slips import check_pairs, check_script

_DRAFTING = (
    check_numbering, check_references, check_contents, check_chapters, check_repeats, check_conflicts, check_names,
    check_script, check_pairs,
)  # fmt: skip
_SEVERITIES = ("error", "warning", "note")


def check(
    agreement: Agreement,
    *,
    related: Iterable[Agreement] = (),
    playbook: str | Path | None = None,
    as_of: date | None = None,
    lang: str = "en",
) -> Findings:
    """Check an agreement by the rules in force on `as_of`, by default today.

    `related` are its fund contract and prospectuses; `playbook` is a file of the user's own rules. The findings are
    worded in `lang`, "en" or "zh". Raises TuoguanError for a mistake in the playbook.
    """
    if lang not in ("zh", "en"):
        raise TuoguanError(f"{lang}: findings cannot be worded in this language; choose zh or en")
    own_rules = read_playbook(Path(playbook), agreement) if playbook is not None else {}
    as_of = as_of or date.today()
    document = Document(agreement, "zh" if lang == "zh" else "en")
    related = list(related)
    others = [reading for other in related if is_same_fund(agreement, other) for reading in readings(other)]
    deferred = tuple(deferred_terms(agreement, others))

    findings = [finding for drafting_check in _DRAFTING for finding in drafting_check(document)]
    findings += Engine(document, as_of, deferred).apply(builtin_rules())
    if any(notice.code == "house_template" for notice in agreement.notices):
        # A template is pieced together from many agreements: its gaps and blanks are nobody's slips.
        findings = [finding for finding in findings if finding.code.startswith(("regulation", "stale"))]
    findings += Engine(document, as_of, deferred, own=True).apply(own_rules)
    findings += [other_fund(document, other) for other in related if not is_same_fund(agreement, other)]
    findings += [finding for other in others for finding in check_against(document, other)]
    return Findings(
        name=agreement.name,
        lang=document.lang,
        as_of=as_of,
        rules_date=RULES_DATE,
        disclaimer=document.say("disclaimer"),
        findings=_in_order(findings),
        deferred=deferred,
    )


def _in_order(findings: list[Finding]) -> tuple[Finding, ...]:
    """Gravest first. One value that breaks two regulations gives one finding, the graver."""

    def start(finding: Finding) -> int:
        return finding.evidence[0].start if finding.evidence else -1

    unique: dict[object, Finding] = {}
    for finding in sorted(findings, key=lambda finding: (_SEVERITIES.index(finding.severity), start(finding))):
        about_a_value = finding.code == "regulation" and finding.evidence
        unique.setdefault((None if about_a_value else finding.message, finding.evidence[:1]), finding)
    return tuple(unique.values())
