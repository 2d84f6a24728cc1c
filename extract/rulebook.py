"""Load the rule data, with the user's own rule files on top."""

import re
import tomllib
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from ..schema import TuoguanError
from ..schema.base import Unit
from ..schema.structure import Part, Topic
from .reading import compile_pattern
from .rule_files import rule_data


def _checked(pattern: str) -> str:
    try:
        compile_pattern(pattern, "percent")
    except re.error as error:
        raise ValueError(f"not a regular expression ({error.msg})") from error
    return pattern


Pattern = Annotated[str, AfterValidator(_checked)]


class _Data(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Wording(_Data):
    pattern: Pattern
    near: Pattern | None = None
    """Must also be found in the headings above, or in the clause up to the value."""
    topics: tuple[Topic | Part, ...] = ()
    """In place of the term's own topics."""
    value: str | None = None
    """The answer, where the wording itself gives it."""
    in_summary: bool = True
    """Whether it holds in a prospectus's summary of the agreement too."""


Wordings = tuple[
    Annotated[Wording, BeforeValidator(lambda given: {"pattern": given} if isinstance(given, str) else given)], ...
]


class TermRule(_Data):
    topics: tuple[Topic | Part, ...]
    quantity: Literal["percent", "period", "time", "money", "count", "decimals", "text"]
    units: tuple[Unit, ...] = ()
    pick: Literal["agree", "first", "highest", "lowest"] = "agree"
    optional: bool = False
    cues: tuple[str, ...] = ()
    patterns: Wordings = ()
    fallbacks: Wordings = ()
    unless: tuple[Pattern, ...] = ()
    unless_under: tuple[Pattern, ...] = ()
    statutory: Wordings = ()
    deferred: Wordings = ()
    examples: tuple[tuple[str, Any], ...] = ()

    @model_validator(mode="after")
    def _names_its_value(self) -> Self:
        if any("<value>" not in each.pattern and each.value is None for each in self.patterns + self.fallbacks):
            raise ValueError("each pattern needs <value> where the value stands")
        if self.cues and self.quantity == "text":
            raise ValueError("cues need a quantity; for text, give a pattern with (?P<value>…)")
        return self


class LimitRule(_Data):
    subject: tuple[Pattern, ...]
    unless: tuple[Pattern, ...] = ()
    near: Pattern | None = None
    base: Pattern | None = None
    all_funds: bool | None = None
    quantity: Literal["percent", "period", "money", "count"] = "percent"
    examples: tuple[tuple[Any, ...], ...] = ()


class FeeRule(_Data):
    names: tuple[Pattern, ...]
    examples: tuple[tuple[str, Any], ...] = ()


class _Phrases(_Data):
    phrases: dict[str, str]


class Rulebook(_Phrases):
    term: dict[str, TermRule]
    limit: dict[str, LimitRule]
    fee: dict[str, FeeRule]


def load_rules(paths: Sequence[str | Path] = ()) -> Rulebook:
    return _rulebook(tuple((str(path), _read_rule_file(path)) for path in paths))


def _read_rule_file(path: str | Path) -> str:
    try:
        return Path(path).read_text(encoding="utf-8-sig")
    except OSError as error:
        raise TuoguanError(f"{path}: the rule file cannot be read ({error.strerror}); check the name") from error
    except UnicodeDecodeError as error:
        raise TuoguanError(f"{path}: the rule file is not UTF-8; save it as UTF-8") from error


@lru_cache(maxsize=8)
def _rulebook(own_files: tuple[tuple[str, str], ...]) -> Rulebook:
    data = rule_data("terms") | rule_data("fees") | {"limit": rule_data("limits")["limit"]}
    rulebook = _validate(data)
    for name, text in own_files:
        try:
            data = _overlay(data, tomllib.loads(text))
            rulebook = _validate(data)
        except tomllib.TOMLDecodeError as error:
            raise TuoguanError(f"{name}: not valid TOML: {error}") from error
        except ValidationError as error:
            fault = error.errors()[0]
            raise TuoguanError(f"{name}: {'.'.join(map(str, fault['loc']))}: {fault['msg']}") from error
    # The first limit kind that fits wins, so the user's new kinds go before ours.
    built_in = rule_data("limits")["limit"] if own_files else {}
    return rulebook.model_copy(
        update={"limit": dict(sorted(rulebook.limit.items(), key=lambda item: item[0] in built_in))}
    )


def _validate(data: dict[str, Any]) -> Rulebook:
    return Rulebook.model_validate(_expand(data, _Phrases.model_validate({"phrases": data["phrases"]}).phrases))


def _expand(data: Any, phrases: dict[str, str]) -> Any:
    """Put each shared phrase in place of its `<name>`. A phrase may use those above it."""
    if isinstance(data, dict):
        return {key: _expand(value, phrases) for key, value in data.items()}
    if isinstance(data, list):
        return [_expand(item, phrases) for item in data]
    if isinstance(data, str):
        for name, phrase in reversed(phrases.items()):
            data = data.replace(f"<{name}>", f"(?:{phrase})")
    return data


def _overlay(base: Any, own: Any) -> Any:
    """Tables merge, the user's list items go first, and a plain value replaces ours."""
    if isinstance(base, dict) and isinstance(own, dict):
        return base | {key: _overlay(base.get(key), value) for key, value in own.items()}
    if isinstance(base, list) and isinstance(own, list):
        return own + [item for item in base if item not in own]
    return own
