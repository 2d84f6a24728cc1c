"""A name that is spelled two ways or belongs to another deal, and a short name that is never defined."""

import re
from collections import defaultdict
from collections.abc import Iterator

from rapidfuzz.distance import Indel, Levenshtein

from ...extract.citations import find_citations, find_definitions
from ...schema import Finding
from ...schema.base import Span
from .document import Document

_INSTITUTIONS = ("中国证券登记结算有限责任公司", "中央国债登记结算有限责任公司", "银行间市场清算所股份有限公司")
_MOST_CHANGED = 6  # characters dropped or added in a fund's name: 型证券投资 is five
_LEGAL_FORM = "(?:股份)?(?:有限)?(?:责任)?公司"
_SUFFIX = re.compile(r"(\([A-Z-]+\))+$")  # (QDII), (LOF)
_OTHER_MANAGER = re.compile(r"[一-鿿]{2}基金管理(?:股份)?有限(?:责任)?公司")
_OWN_DOCUMENT = re.compile(r"《([^《》\n]{4,60}?基金(?:\([A-Z-]+\))*)(?:基金合同|托管协议|招募说明书)》")
_SHORT_TITLE = re.compile(
    r"基金法|(?:运作|销售|信息披露|管理|试行|托管|实施)(?:管理)?(?:办法|规定|细则)|流动性(?:风险)?(?:管理)?规定|通知|指引|业务规则"
)
_TERMS_FROM_CONTRACT = re.compile(r"(?:术语|词语|简称)[^。]{0,80}(?:相同|同样|一致)|释义[^。]{0,30}适用")


def check_names(document: Document) -> Iterator[Finding]:
    if document.agreement.kind == "custody_agreement":  # a prospectus names hundreds of other firms and funds
        companies = [document.term_text("manager.name"), document.term_text("custodian.name"), *_INSTITUTIONS]
        for name in filter(None, companies):
            yield from _variants(document, "name_variant", name, _company_spellings(document, name))
        if fund := document.term_text("fund.name"):
            spellings = list(_fund_spellings(document, fund))
            yield from _variants(document, "name_variant", fund, spellings)
            yield from _variants(document, "name_variant.stranger", fund, _other_funds(document, fund, spellings))
        if manager := document.term_text("manager.name"):
            yield from _variants(document, "name_variant.stranger", manager, _other_managers(document, manager))
    yield from _undefined(document)


def _variants(document: Document, rule: str, name: str, spans: Iterator[Span] | list[Span]) -> Iterator[Finding]:
    spellings = defaultdict(list)
    for span in spans:
        if document.folded[slice(*span)] != name:
            spellings[document.text[slice(*span)]].append(document.sentence(*span))
    for words, evidence in spellings.items():
        yield document.finding(rule, "warning", evidence, words=words, name=name)


def _company_spellings(document: Document, name: str) -> Iterator[Span]:
    """The same firm with another legal form, or with 管理 or 结算 dropped. `招商银行` alone is a fair short name."""
    stem = re.sub(f"{_LEGAL_FORM}$", "", name)
    if len(stem) >= 4:
        loose = re.sub("(?<=...)(管理|结算|登记)", r"(?:\1)?", re.escape(stem))
        for match in re.finditer(f"{loose}(?=股份|有限|责任){_LEGAL_FORM}", document.folded):
            yield match.span()


def _fund_spellings(document: Document, name: str) -> Iterator[Span]:
    """Words that open as the fund's name does, end in 基金, and are a few characters away from it."""
    core = _SUFFIX.sub("", name)
    for opening in re.finditer(re.escape(core[:4]), document.folded) if len(core) >= 8 else ():
        start = opening.start()
        window = re.split(r"[,。;:《》“”]", document.folded[start : start + len(core) + 8])[0]
        endings = [window[: match.end()] for match in re.finditer("基金(?!管理有|管理股)", window)]
        # A feeder's name starts with that of its ETF.
        if any(core.startswith("".join(words.split())) and len(words) >= 8 for words in endings):
            continue
        best = min(endings, key=lambda words: Indel.distance(words, core), default="\n")
        if "\n" not in best and Indel.distance(best, core) <= _MOST_CHANGED and not _is_history(document, start):
            yield start, start + len(best)


def _other_funds(document: Document, name: str, known: list[Span]) -> Iterator[Span]:
    core = _SUFFIX.sub("", name)
    for match in _OWN_DOCUMENT.finditer(document.folded):
        named = match[1].replace(" ", "")
        is_ours = named.startswith(core) or named in core or any(start == match.start(1) for start, _ in known)
        if not is_ours and not _is_history(document, match.start()):
            yield match.span(1)


def _is_history(document: Document, offset: int) -> bool:
    """The sentence has a reason to name another fund."""
    evidence = document.sentence(offset, offset + 1)
    return bool(re.search("转型|变更|更名|前身|原《|目标ETF", document.folded[evidence.start : evidence.end]))


def _other_managers(document: Document, name: str) -> Iterator[Span]:
    for match in _OTHER_MANAGER.finditer(document.folded):
        if match[0].partition("基金管理")[0][-1] + "基金" not in name:
            yield match.span()


def _undefined(document: Document) -> Iterator[Finding]:
    definitions = find_definitions(document.folded)
    defined = {definition.term for definition in definitions}
    defined |= set(re.findall(r"《([^《》\n]{2,15})》[^\n。]{0,12}[:是]?指", document.folded))
    uses = defaultdict(list)
    for citation in find_citations(document.folded):
        if citation.title not in defined and _SHORT_TITLE.fullmatch(citation.title):
            uses[citation.title].append(document.sentence(citation.start, citation.start + len(citation.title) + 2))
    borrows_terms = _TERMS_FROM_CONTRACT.search(document.folded)
    for title, evidence in uses.items():
        twin = next((term for term in sorted(defined) if _is_variant(title, term)), None)
        if twin:
            yield document.finding("name_variant", "warning", evidence, words=f"《{title}》", name=f"《{twin}》")
        elif borrows_terms:
            yield document.finding("undefined_term.borrowed", "note", evidence, words=f"《{title}》")
        else:
            yield document.finding("undefined_term", "warning", evidence, words=f"《{title}》")


def _is_variant(title: str, term: str) -> bool:
    """《流动性风险规定》 for 《流动性风险管理规定》: one is the other with characters added inside."""
    added = abs(len(title) - len(term))
    return title[:2] == term[:2] and title[-2:] == term[-2:] and Levenshtein.distance(title, term) == added
