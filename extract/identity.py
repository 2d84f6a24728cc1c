"""What a document is: its kind and date, and its fund's name, type and features."""

import re
from collections.abc import Sequence

from ..schema import Clause, Limit, Term
from ..schema.agreement import Kind
from .fold import fold
from .reading import Reading
from .rule_files import rule_data
from .terms import ABSENT

_KINDS: dict[str, Kind] = {"托管协议": "custody_agreement", "基金合同": "fund_contract", "招募说明书": "prospectus"}
_SUFFIX = r"(?:\n?\((?:[A-Za-z-]{2,12})\)){0,2}"
_TITLE = re.compile(
    rf"(?P<end>基\n?金{_SUFFIX}|计划)\n?之?(?:更新的?|\([^()]{{2,8}}\))?\n?(?P<kind>托\n?管\n?协\n?议|(?:基金)?合同|招募说明书)"
)
_QUOTED = re.compile(rf"《(?P<name>[^《》\n]{{4,60}}?基金{_SUFFIX})(?:基金合同|托管协议|招募说明书)》")
_NOT_THE_NAME = re.compile(r"公司$|[:。\t\]]|托管协议|基金合同|招募说明书|^\d{4}年|^[(\d\W]+$|^\(.*\)$|稿$")
_OTHER_DOCUMENT = re.compile(r"公告|报告|法律意见|概要|通知|办法|指引|对照表")
_COVER = 600  # the title stands within this many characters
_CORE_TOPICS = {"supervision", "manager_review", "safekeeping", "instructions", "settlement", "valuation"}


def document_kind(folded: str, clauses: Sequence[Clause]) -> Kind:
    """By the chapters where they are plain, and else by the title. A notice about an agreement is none."""
    chapters = [clause for clause in clauses if clause.parent is None and clause.number]
    topics = {clause.topic for clause in chapters}
    titles = fold("\n".join(clause.title for clause in chapters))
    title = _TITLE.search(folded, 0, min(_COVER, _cover_end(clauses)))
    named = None
    if title and not _OTHER_DOCUMENT.search(folded[title.end() :].partition("\n")[0][:20]):
        named = _KINDS.get(title["kind"].replace("\n", ""), "fund_contract")
    if named == "prospectus" or (
        "托管协议的内容摘要" in titles.replace("协议内容", "协议的内容") and "风险揭示" in titles
    ):
        return "prospectus"
    if named == "fund_contract" or (
        named is None and "持有人大会" in titles and re.search("基金的(?:投资|托管)", titles)
    ):
        return "fund_contract"
    has_its_chapters = len(topics & _CORE_TOPICS) >= 3 and "instructions" in topics
    has_its_parties = all(word in folded for word in ("基金", "托管人", "管理人"))
    return "custody_agreement" if named or (has_its_parties and (has_its_chapters or _is_titled(folded))) else "other"


def _is_titled(folded: str) -> bool:
    return bool(re.search(r"^[^\n。,]{0,60}托管协议(?:\([^\n]*\))?$", folded[:_COVER], re.MULTILINE))


def fund_name(reading: Reading) -> Term:
    span = _name_on_cover(reading.folded[: _cover_end(reading.agreement.clauses)])
    quoted = next(
        (m for m in _QUOTED.finditer(reading.folded, 0, 20_000) if not m["name"].startswith(("公开募集", "证券投资"))),
        None,
    )
    # The cover may have other words glued to the name; a quoted title shows where it starts and ends.
    if quoted and (span is None or quoted["name"] in reading.folded[span[0] : span[1]].replace("\n", "")):
        on_cover = re.compile("\n?".join(map(re.escape, quoted["name"])) + _SUFFIX).search(reading.folded)
        span = on_cover.span() if on_cover else span
    if span is None:
        return ABSENT
    name = re.sub(r"\s", "", reading.words(*span))
    return Term(status="stated", value=name, evidence=(reading.agreement.evidence(*span, span),))


def _cover_end(clauses: Sequence[Clause]) -> int:
    return next((clause.start for clause in clauses if clause.part == "contents" or clause.number), _COVER)


def _name_on_cover(folded: str) -> tuple[int, int] | None:
    title = _TITLE.search(folded, 0, _COVER)
    if title is None:
        return None
    start, end = folded.rfind("\n", 0, title.start()) + 1, title.end("end")
    if folded[start:end] == "证券投资基金" and folded.endswith(
        "基金\n", 0, start
    ):  # the name is whole on the line above
        start, end = folded.rfind("\n", 0, start - 1) + 1, start - 1
    for _ in range(3):  # the name may wrap over several lines
        above = folded.rfind("\n", 0, max(0, start - 1)) + 1
        line = folded[above : max(0, start - 1)]
        if not line or _NOT_THE_NAME.search(line) or folded.startswith(line, start):
            break
        start = above
    glued = re.compile(r".*(?:有限(?:责任)?公司|[\]:])(?=.{6})").match(folded, start, end)
    start = glued.end() if glued else start
    return (start, end) if folded[start:end] not in ("基金", "证券投资基金") else None


def fund_type(name: Term, limits: Sequence[Limit]) -> Term:
    """From the fund's name, or failing that from what it must hold."""
    for kind, words in rule_data("funds")["type"].items():
        if re.search(words, fold(str(name.value or ""))):
            return Term(
                status="stated", value=kind, evidence=(name.evidence[0].model_copy(update={"value_span": None}),)
            )
    floors = {"target_etf": "feeder", "fund": "fund_of_funds", "stock": "equity", "bond": "bond"}
    for limit in limits:
        if limit.kind in floors and (limit.min or 0) >= 80:
            return Term(status="stated", value=floors[limit.kind], evidence=limit.evidence[:1])
    telling = {"weighted_maturity": "money_market", "stock": "mixed"}
    return next(
        (Term(status="stated", value=telling[x.kind], evidence=x.evidence[:1]) for x in limits if x.kind in telling),
        ABSENT,
    )


def features(reading: Reading, name: Term) -> tuple[str, ...]:
    found = [
        feature
        for feature, words in rule_data("funds")["feature"].items()
        if re.search(words, fold(str(name.value or "")))
    ]
    if "index" not in found and "enhanced_index" in found:
        found.remove("enhanced_index")
    if reading.folded.count("境外托管人") >= 3:
        found.append("qdii")
    if not found.count("closed") and min(reading.folded.count("封闭期"), reading.folded.count("开放期内")) >= 2:
        found.append("periodic_open")
    return tuple(feature for feature in rule_data("funds")["feature"] if feature in found)


def document_date(reading: Reading) -> str | None:
    """The date on the cover, or else on the signature page. Of a table of revisions, the latest counts."""
    for part in ("cover", "signatures"):
        spans = [(c.start, min(c.end, c.start + 2000)) for c in reading.agreement.clauses if c.part == part]
        quantities = [q for span in spans for q in reading.quantities_in(*span) if q.kind == "date"]
        # A year alone may be part of the fund's name, and a date in a sentence is about something else.
        dates = [str(q.value) for q in quantities if _is_own_date(reading, q.start, q.end, str(q.value))]
        if dates:
            return max(dates)
    return None


def _is_own_date(reading: Reading, start: int, end: int, value: str) -> bool:
    paragraph = reading.agreement.paragraph_at(start)
    line = reading.folded[paragraph.start : paragraph.end]
    if len(value) == 4:
        return len(line.strip("()月日 ")) == end - start
    return len(value) > 5 and not re.search("[。,]", line)
