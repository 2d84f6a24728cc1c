"""Read a firm's own rules, and say by line and key what is wrong with them."""

import re
import tomllib
from collections.abc import Collection
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ...extract.rulebook import load_rules
from ...schema import Agreement, TuoguanError
from .rulebook import RATINGS, Rule, read_data, read_rule
from .values import DAYS

# What a term's value is, so that a rule which could never fire is refused and not passed in silence.
_PERIOD_TERM = re.compile(r"(retention|supervision|report|liquidation)\.|.*\.(payment|negotiation|lead_time)$")
_TIME_TERM = re.compile(r".*(\.cutoff|_by)$")
_TEXT_TERM = re.compile(r".*\.(name|type|forum|institution|seat|costs)$")
_PERIOD_LIMIT = re.compile(r"weighted_.*|.*_term$|fund_age|duration")


class _Mistake(Exception):
    """Its arguments are the key at fault, or "" for the rule as a whole, and the cause."""


def read_playbook(path: Path, agreement: Agreement) -> dict[str, Rule]:
    """`agreement` supplies the terms and limits that the user's own extraction rules add."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        tables = tomllib.loads(text, parse_float=Decimal)
    except OSError as error:
        raise TuoguanError(f"{path}: the playbook cannot be read ({error.strerror}); check its name") from error
    except UnicodeDecodeError as error:
        raise TuoguanError(f"{path}: the playbook is not UTF-8 text; save it as UTF-8") from error
    except tomllib.TOMLDecodeError as error:
        raise TuoguanError(f"{path}: the playbook is not valid TOML: {error}; mend that line") from error
    if not tables:
        raise TuoguanError(f"{path}: the playbook holds no rule; open each with a name in brackets, such as [my-rule]")
    rules = {}
    for name, table in tables.items():
        try:
            rules[name] = _validated(table)
            _check_subject(rules[name], agreement)
        except _Mistake as mistake:
            key, cause = mistake.args
            place = f"line {_line_of(text, name, key)}: [{name}] {key}".rstrip()
            raise TuoguanError(f"{path}: {place} {cause}") from mistake
    return rules


def _validated(table: Any) -> Rule:
    if not isinstance(table, dict):
        raise _Mistake("", "is not a rule; open each rule with its name in single brackets, such as [my-rule]")
    try:
        return read_rule(table)
    except ValidationError as error:
        fault = error.errors()[0]
        key = str(fault["loc"][0]) if fault["loc"] else ""
        if fault["type"] == "extra_forbidden":
            raise _Mistake(key, f"is not a key of a rule; {_suggestion(key, Rule.model_fields)}") from error
        raise _Mistake(key, re.sub(r"^(Value error, |Input )", "", fault["msg"])) from error


def _check_subject(rule: Rule, agreement: Agreement) -> None:
    texts = read_data("texts/en.toml")
    extracted = load_rules()
    terms = {*extracted.term, *(f"fee.{kind}" for kind in extracted.fee), *agreement.terms}
    kinds = {*extracted.limit, *texts["limit"], *(limit.kind for limit in agreement.limits)}
    if rule.term and rule.term not in terms:
        raise _Mistake("term", f'"{rule.term}" is not a term; {_suggestion(rule.term, terms)}')
    if rule.limit and rule.limit not in kinds:
        raise _Mistake("limit", f'"{rule.limit}" is not a kind of limit; {_suggestion(rule.limit, kinds)}')
    term = rule.term or ""
    if _TEXT_TERM.match(term) and not rule.one_of:
        raise _Mistake("term", f'"{term}" is text, so it takes one_of')
    is_period = bool(_PERIOD_TERM.match(term) or _PERIOD_LIMIT.match(rule.limit or ""))
    if is_period and rule.unit not in DAYS:
        raise _Mistake("unit", f"must be given for a period: one of {', '.join(DAYS)}")
    if rule.unit in DAYS and not is_period and term in texts["term"]:
        raise _Mistake("unit", f'does not fit "{term}", which is no period; leave it out')
    wanted = "time" if _TIME_TERM.match(term) else "rating" if rule.limit in ("abs_rating", "rating") else "number"
    for key, bound in (("at_most", rule.at_most), ("at_least", rule.at_least)):
        given = "number" if isinstance(bound, Decimal) else "rating" if bound in RATINGS else "time"
        if bound is not None and given != wanted:
            raise _Mistake(key, f"must be a {wanted}, not a {given}")
    if rule.one_of and (rule.limit or rule.quantity):
        raise _Mistake("one_of", "goes with a term only; use at_most or at_least")


def _suggestion(word: str, known: Collection[str]) -> str:
    close = get_close_matches(word, known, n=1, cutoff=0.5)
    return f'did you mean "{close[0]}"?' if close else f"choose from {', '.join(sorted(known))}"


def _line_of(text: str, name: str, key: str) -> int:
    """The line of the key in the rule's table, else of the table's name. tomllib keeps no positions."""
    table = re.search(rf"""^[ \t]*\[*[ \t]*["']?{re.escape(name)}["']?[ \t]*[\].=]""", text, re.MULTILINE)
    if not table:
        return 1
    body = re.split(r"\n[ \t]*\[", text[table.start() :], maxsplit=1)[0]
    entry = re.search(rf"""^[ \t]*["']?{re.escape(key)}["']?[ \t]*[.=]""", body, re.MULTILINE) if key else None
    return text.count("\n", 0, table.start() + (entry.start() if entry else 0)) + 1
