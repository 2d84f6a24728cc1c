"""What an agreement provides: terms, fees, limits and deadlines."""

from typing import Literal

from .base import Evidence, Model, Number, Unit

Status = Literal["stated", "deferred", "statutory", "conflict", "absent"]
Party = Literal["manager", "custodian", "both", "other"]


class Review(Model):
    """A person's word on a term. The term holds what that person settled on; this keeps what was extracted."""

    action: Literal["confirmed", "corrected"]
    reviewer: str
    note: str
    time: str
    """ISO 8601, with the offset from UTC."""
    extracted_status: Status
    extracted_value: str | Number | None
    extracted_unit: Unit | None


class Term(Model):
    status: Status
    value: str | Number | None = None
    unit: Unit | None = None
    evidence: tuple[Evidence, ...] = ()
    """Every place that states the value, best first."""
    candidates: tuple[str | Number, ...] = ()
    """The values that disagree, where the status is `conflict`."""
    review: Review | None = None
    """Set by the library. After a correction, `evidence` still shows the words behind the extracted value."""


class Period(Model):
    value: Number
    unit: Unit
    evidence: tuple[Evidence, ...]


class Fee(Model):
    """One rate of one fee: there is one for each share class and tier."""

    kind: str
    """`management`, `custody`, `sales_service`, `index_licence`, or a kind from the user's rules."""
    share_class: str | None
    rate: Number
    """Percent a year."""
    base: str | None
    """What the rate applies to, in the agreement's words."""
    excludes: str | None
    condition: str | None
    """When this rate applies, for a floating or tiered fee."""
    accrual: Literal["daily"] | None
    paid: Literal["monthly", "quarterly", "yearly"] | None
    payment: Period | None
    formula_rate: Number | None
    evidence: tuple[Evidence, ...]


class Cure(Model):
    """The time to mend a passive breach of one limit. `excepted` means that the agreement allows none."""

    status: Literal["stated", "excepted"]
    value: Number | None = None
    unit: Unit | None = None
    evidence: tuple[Evidence, ...]


class Limit(Model):
    """One bound on the portfolio. A bound that is stated twice is one limit with two pieces of evidence."""

    kind: str
    min: Number | None = None
    max: Number | None = None
    unit: Unit | Literal["rating", "times"]
    rating: str | None = None
    """The lowest rating allowed, where the unit is `rating`."""
    period: Literal["open", "closed"] | None = None
    base: (
        Literal["net_assets", "total_assets", "non_cash_assets", "stock_assets", "bond_assets", "issue", "other"] | None
    )
    holder: Literal["fund", "manager_funds", "manager_funds_at_custodian"] = "fund"
    subject: str
    """What is bounded, in the agreement's words."""
    condition: str | None = None
    exemptions: tuple[str, ...] = ()
    cure: Cure | None = None
    evidence: tuple[Evidence, ...]


class Deadline(Model):
    party: Party
    action: str
    """What must be done, in the agreement's words."""
    value: str | Number
    """A number of `unit`s, or a time of day such as "15:00"."""
    unit: Unit | None
    direction: Literal["within", "ahead", "by"]
    """`by` goes with a time of day."""
    trigger: str | None = None
    """What the time is counted from, or back from."""
    day: str | None = None
    """The day that a time of day falls on, where it is given as "T" or "T+3"."""
    evidence: tuple[Evidence, ...]
