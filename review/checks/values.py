"""Compare values whose units may differ. An answer is given only where it holds however the calendar falls."""

from decimal import Decimal

from .rulebook import RATINGS

Value = Decimal | str

DAYS = {
    unit: (Decimal(fewest), Decimal(most))
    for unit, fewest, most in (
        ("year", "360", "366"),
        ("month", "30", "31"),
        ("day", "1", "1"),
        ("working_day", "1.2", "1.9"),
        ("trading_day", "1.2", "1.9"),
        ("hour", "0.04", "0.042"),
        ("working_hour", "0.04", "0.2"),
    )
}
"""The fewest and the most calendar days that one unit of a period can take up."""

# Fund contracts define a working day as a trading day of the exchanges.
_EXACTLY = {"year": ("month", 12), "trading_day": ("working_day", 1), "working_hour": ("hour", 1)}


def exceeds(first: Value, first_unit: str | None, second: Value, second_unit: str | None) -> bool:
    """Whether the first is surely the greater. A value without a unit takes the other's."""
    if isinstance(first, str) or isinstance(second, str):
        if first in RATINGS and second in RATINGS:
            return RATINGS.index(str(first)) > RATINGS.index(str(second))
        return ":" in str(first) and ":" in str(second) and str(first) > str(second)
    first_unit, first_factor = _EXACTLY.get(first_unit or "", (first_unit, 1))
    second_unit, second_factor = _EXACTLY.get(second_unit or "", (second_unit, 1))
    first, second = first * first_factor, second * second_factor
    if first_unit == second_unit or first_unit is None or second_unit is None:
        return first > second
    if first_unit in DAYS and second_unit in DAYS:
        return first * DAYS[first_unit][0] > second * DAYS[second_unit][1]
    return False


def differ(first: Value, first_unit: str | None, second: Value, second_unit: str | None) -> bool:
    if isinstance(first, str) or isinstance(second, str):
        return first != second
    return exceeds(first, first_unit, second, second_unit) or exceeds(second, second_unit, first, first_unit)
