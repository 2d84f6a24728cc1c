"""The values of terms: as people type them, and how two of them compare."""

import re
from decimal import Decimal
from typing import get_args

from ..extract.fold import fold
from ..schema import Term
from ..schema.base import Unit

# Working days, trading days and days are left apart: no fixed rate turns one into another.
_MONTHS_IN_A_YEAR = 12
_NUMBER_AND_UNIT = re.compile(rf"(\d+(?:\.\d+)?) *(?:({'|'.join(get_args(Unit))})s?)?", re.ASCII)
_TIME_OF_DAY = re.compile(r"\d\d:\d\d")
_COMPANY_FORM = re.compile(r"(?:股份)?有限(?:责任)?公司$")


def name_key(name: object) -> str:
    """The same for two spellings of a name that differ in script, width, case or spacing."""
    return "".join(fold(str(name)).lower().split())


def short_name(company: str) -> str:
    """中国工商银行 for 中国工商银行股份有限公司, so that agreements which print it either way go together."""
    return _COMPANY_FORM.sub("", "".join(fold(company).split())) or company


def stated_text(terms: dict[str, Term], key: str) -> str | None:
    term = terms.get(key)
    return str(term.value) if term and term.status == "stated" else None


def read_value(typed: str) -> Term:
    """Read `0.1`, `0.1%`, `20 years`, `二十年` or `下午3点`. Anything else is text."""
    from ..extract.quantities import find_quantities

    folded = fold(typed).strip()
    if match := _NUMBER_AND_UNIT.fullmatch(folded):
        return Term.model_validate({"status": "stated", "value": Decimal(match[1]), "unit": match[2]})
    folded = folded.replace(" ", "")
    for quantity in find_quantities(folded + "前"):  # 15点 alone is a time only before such a word
        if (quantity.start, quantity.end) == (0, len(folded)) and quantity.kind != "date":
            return Term(status="stated", value=quantity.value, unit=quantity.unit)
    return Term(status="stated", value=typed.strip())


def is_time(value: object) -> bool:
    return isinstance(value, str) and bool(_TIME_OF_DAY.fullmatch(value))


def measure(term: Term) -> tuple[str, Decimal] | None:
    """A scale and a size on it, or `None` for an answer that has no order. Only sizes on one scale compare."""
    if term.status != "stated":
        return None
    if isinstance(term.value, Decimal):
        return ("month", term.value * _MONTHS_IN_A_YEAR) if term.unit == "year" else (term.unit or "", term.value)
    return ("time", Decimal(str(term.value).replace(":", ""))) if is_time(term.value) else None


def answer(term: Term) -> tuple[object, ...]:
    """Equal for two terms that say the same: 1 year and 12 months, 北京 in either script."""
    if term.status == "stated":
        return measure(term) or ("text", name_key(term.value))
    return (term.status, frozenset(term.candidates))
