"""What every model shares."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, PlainSerializer


class TuoguanError(Exception):
    """A fault that the user can mend. The message is one line: the file, the cause and the remedy."""


class Model(BaseModel):
    model_config = ConfigDict(frozen=True)


def _json_number(number: Decimal) -> int | float:
    return int(number) if number == number.to_integral_value() else float(number)


Number = Annotated[Decimal, PlainSerializer(_json_number, return_type=int | float, when_used="json")]
Unit = Literal["percent", "yuan", "year", "month", "day", "working_day", "trading_day", "hour", "working_hour"]
Span = tuple[int, int]


class Evidence(Model):
    """The words that a value came from: `quote` equals `text[start:end]` of its agreement."""

    clause: str | None
    quote: str
    start: int
    end: int
    page: int | None = None
    ocr: bool = False
    value_span: Span | None = None
    """Where the value itself stands in the text, with its unit (`0.25%`, `十个工作日`)."""
