"""The words of the reports, in each language, and values written out in those words."""

import tomllib
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from ..schema import Agreement, Cure, Deadline, Evidence, Fee, Limit, Notice, Review, Term, TuoguanError

FOLDER = Path(__file__).with_name("labels")
LANGUAGES = ("zh", "en")


def plain_number(number: Decimal | int) -> str:
    """`1.50` as `1.5` and `2E+4` as `20,000`."""
    return f"{Decimal(number).normalize():,f}"


class Labels:
    """`labels("term", "fee.custody")` is 托管费; `labels("format", "page", page=3)` fills a label's fields."""

    def __init__(self, lang: str, tables: dict[str, Any]) -> None:
        self.lang = lang
        self.tables = tables

    def __call__(self, *path: str, **fields: object) -> str:
        """A key without a label, such as one from the user's rules, stands for itself."""
        label = self.find(*path)
        if label is None:
            return path[-1]
        return label.format(**fields) if fields else label

    def find(self, *path: str) -> str | None:
        found: Any = self.tables
        for key in path:
            found = found.get(key) if isinstance(found, dict) else None
        return found if isinstance(found, str) else None

    def join(self, *parts: str | None) -> str:
        return self("format", "comma").join(part for part in parts if part)

    def value(self, value: str | Decimal | int | None, unit: str | None = None) -> str:
        """`0.25%`, `10个交易日`, `15:00`."""
        if value is None or isinstance(value, str):
            return value or ""
        if unit == "yuan":
            return self._money(Decimal(value))
        singular = self.find("amount_of_one", unit) if unit and value == 1 else None
        return (singular or self.find("amount", unit or "") or "{n}").format(n=plain_number(value))

    def _money(self, yuan: Decimal) -> str:
        """In the largest of 亿 and 万 that needs no more than four decimals: a sum is never rounded."""
        for name, size in (("hundred_million", 10**8), ("ten_thousand", 10**4)):
            if (form := self.find("amount", name)) and yuan >= size and yuan * 10**4 % size == 0:
                return form.format(n=plain_number(yuan / size))
        return self("amount", "yuan", n=plain_number(yuan))

    def choices(self, key: str) -> dict[str, str]:
        """The codes that a term's value is one of, with their labels. Most terms have none."""
        return self.tables["fund_type"] if key == "fund.type" else self.tables["choice"].get(key, {})

    def term_value(self, key: str, value: str | Decimal | None, unit: str | None = None) -> str:
        """One value of a term, where a code such as `arbitration` is put into words."""
        if isinstance(value, str):
            return self.choices(key).get(value, value)
        if value is not None and unit is None and (form := self.find("counted", key)):
            return form.format(n=plain_number(value))
        return self.value(value, unit)

    def term(self, key: str, term: Term) -> str:
        """The value, or why there is none."""
        if term.status == "stated":
            return self.term_value(key, term.value, term.unit)
        if term.status == "conflict" and term.candidates:
            values = " / ".join(self.term_value(key, value, term.unit) for value in term.candidates)
            return self("format", "conflict", values=values)
        return self("status", term.status)

    def bound(self, limit: Limit) -> str:
        """`≤ 10%`, `60%–95%`."""
        if limit.unit == "rating":
            return f"≥ {limit.rating}"
        low, high = self.value(limit.min, limit.unit), self.value(limit.max, limit.unit)
        return f"{low}–{high}" if low and high else f"≤ {high}" if high else f"≥ {low}"

    def scope(self, limit: Limit) -> str:
        """What the bound is measured against, when it holds and whose holdings count."""
        return self.join(
            self("base", limit.base) if limit.base and limit.base != "other" else None,
            self("period", limit.period) if limit.period else None,
            self("holder", limit.holder) if limit.holder != "fund" else None,
        )

    def limit(self, limit: Limit) -> str:
        """`≤ 140%（基金资产净值，开放期）`."""
        scope = self.scope(limit)
        return self("format", "aside", text=self.bound(limit), aside=scope) if scope else self.bound(limit)

    def cure(self, cure: Cure | None) -> str:
        """`10个交易日`, or that none is allowed, or that none is mentioned."""
        if cure is None:
            return self("status", "absent")
        return self("format", "no_cure") if cure.status == "excepted" else self.value(cure.value, cure.unit)

    def deadline(self, deadline: Deadline) -> str:
        """The time alone: `10个工作日内`, `提前2小时`, `T+3日 11:00前`."""
        time = self.value(deadline.value, deadline.unit)
        if deadline.day and isinstance(deadline.value, str):
            time = self("format", "on_day", day=deadline.day, time=time)
        elif deadline.day:
            time = self("format", "aside", text=time, aside=deadline.day)
        return self("direction", deadline.direction, time=time)

    def share_class(self, fee: Fee) -> str:
        return self("format", "share_class", name=fee.share_class.rstrip("类")) if fee.share_class else ""

    def fee_name(self, fee: Fee) -> str:
        """`销售服务费（C类）`."""
        name = self("fee", fee.kind)
        return self("format", "aside", text=name, aside=self.share_class(fee)) if fee.share_class else name

    def fee_timing(self, fee: Fee) -> str:
        """`每日计提，按月支付，5个工作日内`."""
        within = fee.payment and self("direction", "within", time=self.value(fee.payment.value, fee.payment.unit))
        return self.join(*(self("fee_timing", word) for word in (fee.accrual, fee.paid) if word), within)

    def term_group(self, key: str) -> str:
        return self.find("term_group", key.partition(".")[0]) or self("term_group", "other")

    def topic(self, topic: str) -> str:
        return self("topic", topic)

    def review(self, key: str, review: Review) -> str:
        """Who reviewed a term and when, what had been extracted, and their note."""
        extracted = Term(status=review.extracted_status, value=review.extracted_value, unit=review.extracted_unit)
        was = self("review", "extracted", value=self.term(key, extracted)) if review.action == "corrected" else ""
        return " · ".join(filter(None, (was, review.reviewer, review.time[:16].replace("T", " "), review.note)))

    def notice(self, notice: Notice) -> str:
        label = self.find("notice", notice.code)
        if label and notice.pages:
            return self("format", "aside", text=label, aside=self("format", "page", page=self._runs(notice.pages)))
        return label or notice.message

    def _runs(self, numbers: Sequence[int]) -> str:
        """`3–5，7`."""
        firsts = [number for number in numbers if number - 1 not in numbers]
        lasts = [number for number in numbers if number + 1 not in numbers]
        return self.join(*(f"{a}–{b}" if a < b else str(a) for a, b in zip(firsts, lasts, strict=True)))

    def clause(self, agreement: Agreement, clause_id: str | None) -> str:
        """The clause's number as printed, after the name of its part where that is not the body."""
        if clause_id is None:
            return ""
        part = agreement.clause(clause_id).part
        number = agreement.printed_number(clause_id)
        name = "" if part == "body" else self("part", part)
        return number if name in number else f"{name} {number}".strip()

    def place(self, agreement: Agreement, evidence: Evidence) -> str:
        """`十一、 （二） · 第31页`."""
        page = self("format", "page", page=evidence.page) if evidence.page else ""
        return " · ".join(filter(None, (self.clause(agreement, evidence.clause), page)))


@cache
def load_labels(lang: str) -> Labels:
    if lang not in LANGUAGES:
        raise TuoguanError(f"{lang}: there are no labels in this language; choose {' or '.join(LANGUAGES)}")
    return Labels(lang, tomllib.loads((FOLDER / f"{lang}.toml").read_text(encoding="utf-8")))
