"""Apply rules to an agreement. The engine knows nothing of any one regulation."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ...extract.fold import fold
from ...schema import Citation, DeferredTerm, Evidence, Finding, Limit, Term
from ...schema.finding import Severity
from .document import Document, fill
from .rulebook import Rule, sources
from .values import Value, exceeds

# What a fund's name tells of it beyond its type and features.
_NAMED_TRAITS = {
    "guaranteed": "保本|避险",
    "leveraged": "分级|杠杆",
    "convertible": "可转债|可转换|转债",
    "hedged": "对冲|绝对收益|中性|多空",
}


@dataclass(frozen=True)
class Stated:
    """A value of the agreement. A limit's floor is `low` and its cap `high`; any other value is both."""

    low: Value | None
    high: Value | None
    unit: str | None
    evidence: tuple[Evidence, ...]
    base: str | None = None
    related: tuple[Citation, ...] = ()


@dataclass(frozen=True)
class Engine:
    document: Document
    as_of: date
    deferred: Sequence[DeferredTerm] = ()
    own: bool = False
    """The rules are a playbook's."""

    def apply(self, rules: dict[str, Rule]) -> Iterator[Finding]:
        for key, rule in rules.items():
            if self._applies(rule):
                yield from (self._wording if rule.forbidden or rule.required else self._values)(key, rule)

    @property
    def _traits(self) -> set[str]:
        name = self.document.term_text("fund.name")
        named = (trait for trait, pattern in _NAMED_TRAITS.items() if re.search(pattern, name))
        return {self.document.term_text("fund.type"), *self.document.agreement.features, *named}

    def _applies(self, rule: Rule) -> bool:
        traits = self._traits
        return (
            (rule.since or date.min) <= self.as_of <= (rule.until or date.max)
            and (not rule.funds or bool(rule.funds & traits))
            and not rule.except_funds & traits
            and (not rule.when or bool(re.search(rule.when, self.document.folded)))
        )

    def _admits(self, rule: Rule, evidence: Evidence) -> bool:
        sentence, clause = fold(evidence.quote), self.document.clause_at(evidence.start)
        return (
            (not rule.topics or clause.topic in rule.topics)
            and (not rule.parts or clause.part in rule.parts)
            and (not rule.cue or bool(re.search(rule.cue, sentence)))
            and not (rule.unless and re.search(rule.unless, sentence))
        )

    def _wording(self, key: str, rule: Rule) -> Iterator[Finding]:
        document = self.document
        spans = [match.span() for match in rule.wording.finditer(document.folded) if match[0]]
        places = [place for span in spans if self._admits(rule, place := document.sentence(*span))]
        if rule.required and not places:
            yield self._finding(key, rule, "required", (), found=document.listed(f"“{w}”" for w in rule.required))
        elif rule.forbidden and places:
            by_words = defaultdict(list)
            for place in places:
                words = document.text[slice(*place.value_span or (0, 0))].replace("\n", "").strip()
                by_words[words if words.startswith("《") else f"“{words}”"].append(place)
            groups = by_words.items() if rule.separately else [(document.listed(list(by_words)[:6]), places)]
            yield from (self._finding(key, rule, "forbidden", group, found=found) for found, group in groups)

    def _values(self, key: str, rule: Rule) -> Iterator[Finding]:
        document = self.document
        table, subject = ("limit", rule.limit) if rule.limit else ("term", rule.term or key)
        name = rule.name[document.lang] if rule.name else document.name(table, subject)
        values = list(self._stated(rule))
        for stated in values:
            if breach := _breach(rule, stated):
                test, value, bound = breach
                unit, base = rule.unit or stated.unit, rule.base or stated.base
                allowed = [document.amount(choice, unit, base) for choice in rule.one_of or [bound]]
                yield self._finding(
                    key, rule, test, stated.evidence, stated.related, mild=_is_tolerated(rule, stated),
                    name=name, value=document.amount(value, stated.unit, stated.base), bound=document.listed(allowed),
                )  # fmt: skip
        if self.own and not values:
            term = document.agreement.terms.get(rule.term or "")
            unstated = document.finding("playbook.unstated", "note", term.evidence if term else (), name=name, key=key)
            yield unstated.model_copy(update={"rule": key})

    def _stated(self, rule: Rule) -> Iterator[Stated]:
        document = self.document
        if rule.term:
            found = self._term_values(rule.term, document.agreement.terms.get(rule.term, Term(status="absent")))
        elif rule.limit:
            found = (
                Stated(limit.rating or limit.min, limit.max, limit.unit, limit.evidence, limit.base)
                for limit in document.agreement.limits
                if _covers(rule, limit)
            )
        else:
            spans = (match.span("value") for match in re.finditer(rule.quantity or "", document.folded))
            found = (
                Stated(quantity.value, quantity.value, quantity.unit, (document.sentence(*span),))
                for span in spans
                if (quantity := document.quantity(span))
            )
        # A value that a reviewer entered may have no evidence.
        return (s for s in found if not s.evidence or any(self._admits(rule, place) for place in s.evidence))

    def _term_values(self, key: str, term: Term) -> Iterator[Stated]:
        if term.status == "stated":
            yield Stated(term.value, term.value, term.unit, term.evidence)
        elif term.status == "conflict":
            for evidence in term.evidence:
                quantity = self.document.quantity(evidence.value_span)
                if quantity and quantity.value in term.candidates:
                    yield Stated(quantity.value, quantity.value, quantity.unit, (evidence,))
        for given in self.deferred:
            if given.key == key:
                cited = [Citation(document=given.document, place=given.place, evidence=e) for e in given.term.evidence]
                yield Stated(given.term.value, given.term.value, given.term.unit, term.evidence, None, (*cited[:1],))

    def _finding(
        self,
        key: str,
        rule: Rule,
        test: str,
        evidence: Sequence[Evidence],
        related: Sequence[Citation] = (),
        mild: bool = False,
        **fields: object,
    ) -> Finding:
        document, lang = self.document, self.document.lang
        in_transition = rule.transition_until is not None and self.as_of <= rule.transition_until
        unsure = not rule.confirmed or bool(rule.unsure_funds & self._traits)
        severity: Severity = rule.severity or ("warning" if self.own or rule.forbidden or rule.required else "error")
        if unsure:
            severity = "note"
        elif severity == "error" and (mild or in_transition):
            severity = "warning"

        usual = document.texts["test"][test]
        message = fill(rule.message[lang] if rule.message else usual["message"], fields)
        ground = fill(rule.ground[lang] if rule.ground else usual["ground"], fields)
        remarks = [
            document.say("transition", until=rule.transition_until) if in_transition else "",
            document.say("unconfirmed") if not rule.confirmed else document.say("unsure") if unsure else "",
        ]
        if authority := self._authority(key, rule):
            ground = document.say("ground", authority=authority, ground=ground)
        return Finding(
            code=rule.code or ("playbook" if self.own else "regulation"),
            severity=severity,
            message=message[:1].upper() + message[1:],
            ground=document.say("space").join(filter(None, [ground, *remarks])),
            fix=fill(rule.fix[lang] if rule.fix else usual["fix"], fields),
            rule=key,
            places=tuple(map(document.place, evidence)),
            evidence=tuple(evidence),
            related=tuple(related),
        )

    def _authority(self, key: str, rule: Rule) -> str:
        """`《…管理办法》第32条(1)（2014-08-08起施行）`."""
        document = self.document
        if not rule.source:
            return document.say("playbook", key=key) if self.own else ""
        source = sources().get(rule.source, {}).get(document.lang, rule.source)
        if numbered := re.fullmatch(r"(\d[\d, ]*)(\(.*)?", rule.article or ""):
            articles = document.listed(numbered[1].split(", "))
            source = document.say("article", source=source, article=articles, item=numbered[2] or "")
        elif rule.article:
            source = document.say("item", source=source, item=rule.article)
        return document.say("since", source=source, since=rule.since) if rule.since else source


def _covers(rule: Rule, limit: Limit) -> bool:
    """A bound on another base, or one that holds only in some case, may well be lawful."""
    return (
        limit.kind == rule.limit
        and rule.base in (None, limit.base)
        and (rule.period is None or limit.period in (None, rule.period))
        and (bool(re.search(rule.condition, fold(limit.condition or ""))) if rule.condition else not limit.condition)
    )


def _breach(rule: Rule, stated: Stated) -> tuple[str, Value, Value | None] | None:
    """The test that fails, the value and the bound."""
    low, high = stated.low, stated.high
    if rule.at_most is not None and high is not None and exceeds(high, stated.unit, rule.at_most, rule.unit):
        return "at_most", high, rule.at_most
    if rule.at_least is not None and low is not None and exceeds(rule.at_least, rule.unit, low, stated.unit):
        return "at_least", low, rule.at_least
    if rule.one_of and low is not None:
        text = f"{low.normalize():f}" if isinstance(low, Decimal) else fold(low)
        if text not in (fold(choice).removesuffix("市") for choice in rule.one_of):
            return "one_of", low, None
    return None


def _is_tolerated(rule: Rule, stated: Stated) -> bool:
    if rule.tolerated is None:
        return False
    side = "at_most" if rule.at_most is not None else "at_least"
    return not _breach(rule.model_copy(update={side: rule.tolerated}), stated)
