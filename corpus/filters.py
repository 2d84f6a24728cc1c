"""Turn a `Filter` into tests on a document's terms."""

import operator
import re
from collections.abc import Callable, Collection
from decimal import Decimal
from difflib import get_close_matches
from typing import get_args

from ..extract.fold import fold
from ..schema import Term, TuoguanError
from ..schema.agreement import Kind
from ..schema.library import Filter
from ..schema.provisions import Status
from .values import answer, measure, name_key, read_value

CHOICES = {
    "fund.type": ("equity", "mixed", "bond", "money_market", "fund_of_funds", "feeder", "reit", "other"),
    "dispute.forum": ("arbitration", "court"),
}
_CONDITION = re.compile(r"\s*([\w.]+)\s*(<=|>=|!=|==|=|<|>|~)\s*([^\s<>=~].*?)\s*")
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}

Test = Callable[[Term], bool]


def term_tests(wanted: Filter) -> list[tuple[str, Test]]:
    """Pairs of a term's key and the test that it must pass."""
    if wanted.kind:
        check_choice("kind", wanted.kind, get_args(Kind))
    names = {"fund.name": wanted.fund, "custodian.name": wanted.custodian, "manager.name": wanted.manager}
    tests = [(key, _contains(part)) for key, part in names.items() if part]
    if wanted.fund_type:
        tests.append(("fund.type", _equals("fund.type", wanted.fund_type)))
    return tests + [_condition(text) for text in wanted.where]


def check_choice(what: str, given: str, choices: Collection[str]) -> None:
    if given not in choices:
        raise TuoguanError(f"{given}: no such {what}; give one of {', '.join(choices)}")


def check_key(key: str, keys: Collection[str]) -> None:
    if key not in keys:
        near = get_close_matches(key, keys) or keys
        raise TuoguanError(f"{key}: no such term in the library; try {', '.join(near)}")


def _condition(text: str) -> tuple[str, Test]:
    match = _CONDITION.fullmatch(fold(text).replace("≤", "<=").replace("≥", ">=").replace("≠", "!="))
    if not match:
        raise TuoguanError(f'{text}: not a condition; write a term, one of < <= = != >= > ~, and a value: "copies>=4"')
    key, sign, typed = match.groups()
    if sign == "~":
        return key, _contains(typed)
    if sign in _ORDERS:
        return key, _ordered(text, _ORDERS[sign], read_value(typed))
    equals = _equals(key, typed)
    if sign != "!=":
        return key, equals
    # An agreement that leaves a value to the fund contract is not known to differ from it.
    return key, lambda term: not equals(term) and (term.status == "stated" or typed in get_args(Status))


def _contains(part: str) -> Test:
    part = name_key(part)
    return lambda term: term.status == "stated" and part in name_key(term.value)


def _equals(key: str, typed: str) -> Test:
    if typed in get_args(Status):
        return lambda term: term.status == typed
    if key in CHOICES:
        check_choice(key, typed, CHOICES[key])
    wanted = read_value(typed.removesuffix("市") if key == "dispute.seat" else typed)
    return lambda term: answer(term) == answer(_in_unit_of(term, wanted))


def _ordered(text: str, holds: Callable[[Decimal, Decimal], bool], bound: Term) -> Test:
    if measure(bound) is None:
        raise TuoguanError(f"{text}: only a number, a period or a time of day can be compared; use = or ~ for text")

    def test(term: Term) -> bool:
        found, wanted = measure(term), measure(_in_unit_of(term, bound))
        return bool(found and wanted and found[0] == wanted[0] and holds(found[1], wanted[1]))

    return test


def _in_unit_of(term: Term, typed: Term) -> Term:
    """A bare number is taken in whatever unit the agreement uses."""
    return typed if typed.unit else typed.model_copy(update={"unit": term.unit})
