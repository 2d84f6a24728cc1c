"""The format of a rule, and the built-in rules in `rules/`."""

import re
import tomllib
from datetime import date
from decimal import Decimal
from functools import cache, cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, PlainValidator, model_validator

from ...extract.fold import fold, simplify
from ...schema.base import Unit
from ...schema.finding import Severity
from ...schema.structure import Part, Topic

RULES_DATE = date(2026, 12, 21)
"""Move this whenever the files in `rules/` are brought up to date."""

_FOLDER = Path(__file__).parent
RATINGS = [grade + notch for grade in ("B", "BB", "BBB", "A", "AA") for notch in ("-", "", "+")] + ["AAA"]
SUBJECTS = ("term", "limit", "quantity", "forbidden", "required")
Trait = Literal[
    "equity", "mixed", "bond", "money_market", "fund_of_funds", "feeder", "reit", "other",
    "qdii", "index", "enhanced_index", "etf", "periodic_open", "closed", "holding_period",
    "guaranteed", "leveraged", "convertible", "hedged",
]  # fmt: skip


def _pattern(pattern: str) -> str:
    try:
        re.compile(pattern)
    except re.error as error:
        raise ValueError(f"is not a regular expression ({error})") from error
    return simplify(pattern)


def _wording(text: str) -> str:
    if not text.strip():
        raise ValueError("is empty")
    return text


def _bound(value: Any) -> Decimal | str:
    if isinstance(value, int | Decimal) and not isinstance(value, bool) and Decimal(value).is_finite():
        return Decimal(value)
    if isinstance(value, str) and (re.fullmatch(r"([01]\d|2[0-3]):[0-5]\d", value) or value in RATINGS):
        return value
    raise ValueError('must be a bare number such as 0.15, a time such as "09:30", or a rating such as "AA+"')


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _in_both_languages(value: Any) -> Any:
    if value == {}:
        raise ValueError("is empty")
    if isinstance(value, dict) and len(value) == 1 and value.keys() <= {"zh", "en"}:
        [value] = value.values()
    return {"zh": value, "en": value} if isinstance(value, str) else value


Bound = Annotated[Decimal | str, PlainValidator(_bound)]
Pattern = Annotated[str, AfterValidator(_pattern)]
Wordings = Annotated[tuple[Annotated[str, AfterValidator(_wording)], ...], BeforeValidator(_as_list)]
Traits = Annotated[frozenset[Trait], BeforeValidator(_as_list)]
Text = Annotated[dict[Literal["zh", "en"], str], BeforeValidator(_in_both_languages)]


class Rule(BaseModel):
    """One table of a rule file. docs/check.md explains every key."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    # What it looks at: exactly one of SUBJECTS.
    term: str | None = None
    limit: str | None = None
    quantity: Pattern | None = None
    forbidden: Wordings = ()
    required: Wordings = ()
    regex: bool = False

    # What a value must be.
    at_most: Bound | None = None
    at_least: Bound | None = None
    one_of: Wordings = ()
    unit: Unit | Literal["times"] | None = None
    tolerated: Decimal | None = None

    # Where it looks.
    base: Literal["net_assets", "total_assets", "non_cash_assets", "stock_assets", "bond_assets", "issue"] | None = None
    period: Literal["open", "closed"] | None = None
    condition: Pattern | None = None
    topics: Annotated[frozenset[Topic], BeforeValidator(_as_list)] = frozenset()
    parts: Annotated[frozenset[Part], BeforeValidator(_as_list)] = frozenset()
    cue: Pattern | None = None
    unless: Pattern | None = None
    when: Pattern | None = None

    # Which funds, and when.
    funds: Traits = frozenset()
    except_funds: Traits = frozenset()
    unsure_funds: Traits = frozenset()
    since: date | None = None
    until: date | None = None
    transition_until: date | None = None

    # What it says.
    code: str | None = None
    severity: Severity | None = None
    confirmed: bool = True
    separately: bool = False
    source: str | None = None
    article: str | None = None
    name: Text | None = None
    message: Text | None = None
    ground: Text | None = None
    fix: Text | None = None

    passes: Wordings = ()
    fails: Wordings = ()

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if sum(bool(getattr(self, key)) for key in SUBJECTS) != 1:
            raise ValueError(f"needs exactly one of {', '.join(SUBJECTS)}")
        has_bound = self.at_most is not None or self.at_least is not None
        if self.forbidden or self.required:
            if has_bound or self.one_of:
                raise ValueError("is about wording, so it takes no at_most, at_least or one_of")
            _pattern(self._wording_pattern())
        elif has_bound == bool(self.one_of):
            raise ValueError("needs either at_most and at_least (one or both), or one_of")
        if isinstance(self.at_most, Decimal) and isinstance(self.at_least, Decimal) and self.at_least > self.at_most:
            raise ValueError("has at_least above at_most")
        if self.quantity and "value" not in re.compile(self.quantity).groupindex:
            raise ValueError("needs a group (?P<value>…) in its quantity")
        return self

    @cached_property
    def wording(self) -> re.Pattern[str]:
        """Matches folded text. Plain wording matches whatever its spacing, script and punctuation width."""
        return re.compile(self._wording_pattern())

    def _wording_pattern(self) -> str:
        wordings = self.forbidden or self.required
        if self.regex:
            return "|".join(f"(?:{simplify(pattern)})" for pattern in wordings)
        return "|".join(r"\s*".join(map(re.escape, "".join(fold(text).split()))) for text in wordings)


def read_data(name: str) -> dict[str, Any]:
    return tomllib.loads((_FOLDER / name).read_text(encoding="utf-8"), parse_float=Decimal)


@cache
def sources() -> dict[str, Any]:
    return read_data("sources.toml")


@cache
def builtin_rules() -> dict[str, Rule]:
    names = sorted(file.name for file in _FOLDER.glob("rules/*.toml"))
    return {key: read_rule(table) for name in names for key, table in read_data(f"rules/{name}").items()}


def read_rule(table: dict[str, Any]) -> Rule:
    """A rule is in force from the day that its source is, unless it says otherwise."""
    source = table.get("source")
    since = sources().get(source, {}).get("since") if isinstance(source, str) else None
    return Rule.model_validate({"since": since, **table})
