"""What a new fund's agreement needs that no value says: these places are left to a person."""

import re
from collections.abc import Iterator, Mapping

from ..extract.fold import fold
from ..extract.quantities import find_quantities
from ..schema import Agreement
from .edits import Remark, overlaps
from .fields import Slot
from .names import brand
from .values import Value, show_value

_ACCOUNT = re.compile(r"(?:账号|帐号|账户号码?|支付号|行号|账户名称|户名|开户银?行):[^\n,;。]{2,60}")
_SIGNING_PLACE = re.compile(r"签[订署约]地点?:[ ]?[\u4e00-\u9fff]{2,}(?![^\n]{0,3}:)")
_DATES_A_LAW = re.compile(r"[^,;。]{0,30}?(?:颁布|发布|公布|实施|施行|修订|修正|通过)")
# Beyond its own clause, a number is close to a term where its paragraph is on the same subject: the day for paying
# the management fee, or the decimal place at which an error counts.
_SUBJECTS = {
    "fee": re.compile("支付|费率|计提"),
    "nav": re.compile("错误|差错"),
    "instruction": re.compile("截止时[间点]"),
}
# Bodies whose name does not open with their city.
_HOMES = {"华南": "深圳", "中国国际经济贸易": "北京", "中国海事": "北京"}


def leftovers(agreement: Agreement, slots: Mapping[str, Slot], values: Mapping[str, Value]) -> list[Remark]:
    """`values` are all that were set; one that was set to what it was counts as confirmed."""
    folded = fold(agreement.text)
    changed = {key: value for key, value in values.items() if key in slots and value != slots[key].value}
    now = {key: str(value.amount) for key, slot in slots.items() if (value := values.get(key, slot.value))}
    remarks = [
        *_party_details(agreement, slots, values, changed),
        *_dates(agreement, folded, slots, values),
        *_same_number_nearby(agreement, folded, slots, changed),
    ]
    if changed.keys() & {"fund.name", "manager.name", "custodian.name"}:
        remarks += [Remark("account", match.span()) for match in _ACCOUNT.finditer(folded)]
    if changed.keys() & {"manager.name", "custodian.name"}:
        remarks += [Remark("signing_place", match.span()) for match in _SIGNING_PLACE.finditer(folded)]
    if "manager.name" in changed and (old := slots["manager.name"].value):
        house = brand(str(old.amount))
        if house != brand(now["manager.name"]) and now.get("fund.name", "").startswith(house):
            remarks.append(Remark("fund_named_after", slots["fund.name"].places[0], {"words": house}))
    if changed.keys() & {"dispute.institution", "dispute.seat"} and {"dispute.institution", "dispute.seat"} <= set(now):
        body, seat = now["dispute.institution"], now["dispute.seat"]
        if not _sits_in(body, seat):
            remarks.append(Remark("seat", slots["dispute.seat"].places[0], {"body": body, "seat": seat}))
    if "copies" in changed:
        start, end = slots["copies"].places[0]
        if "份" in folded[end : agreement.paragraph_at(start).end].replace("每份", ""):
            remarks.append(Remark("copies", (start, end), {"total": now["copies"]}))
    return remarks


def details_of(slots: Mapping[str, Slot], party: str) -> list[Slot]:
    return [slot for key, slot in slots.items() if key.startswith(f"{party}.") and key != f"{party}.name"]


def _party_details(
    agreement: Agreement, slots: Mapping[str, Slot], values: Mapping[str, Value], changed: Mapping[str, Value]
) -> Iterator[Remark]:
    for party in ("manager", "custodian"):
        if f"{party}.name" not in changed:
            continue
        old, new = str(agreement.terms[f"{party}.name"].value), str(changed[f"{party}.name"].amount)
        # These are the same for every firm, or for every firm of one legal form.
        unaffected = (
            ("duration", "authority", "form") if ("股份" in old) == ("股份" in new) else ("duration", "authority")
        )
        for slot in details_of(slots, party):
            if slot.key not in values and not slot.key.endswith(unaffected):
                yield Remark("detail", slot.places[0], {"key": slot.key, "name": old})


def _dates(
    agreement: Agreement, folded: str, slots: Mapping[str, Slot], values: Mapping[str, Value]
) -> Iterator[Remark]:
    """Not those of a party's own history, nor the day on which a law was passed."""
    settled = [place for key, slot in slots.items() if slot.kind != "date" or key in values for place in slot.places]
    for quantity in find_quantities(folded):
        span = quantity.start, quantity.end
        if quantity.kind == "date" and "年" in folded[slice(*span)] and not overlaps(span, settled):
            part = agreement.clause(agreement.paragraph_at(span[0]).clause).part
            if part in ("cover", "signatures") or not _DATES_A_LAW.match(folded, span[1]):
                yield Remark("date", span, {"words": agreement.text[slice(*span)]})


def _same_number_nearby(
    agreement: Agreement, folded: str, slots: Mapping[str, Slot], changed: Mapping[str, Value]
) -> Iterator[Remark]:
    """The old value stands again close by, in no role that is known. It stays, and is pointed out."""
    known = [place for slot in slots.values() for place in slot.places]
    quantities = [q for q in find_quantities(folded) if not overlaps((q.start, q.end), known)]
    for key, new in changed.items():
        slot = slots[key]
        clauses = {agreement.paragraph_at(start).clause for start, _ in slot.places}
        topics = {agreement.clause(clause).topic for clause in clauses}
        subject = _SUBJECTS.get(key.partition(".")[0])
        for quantity in [q for q in quantities if Value(q.value, q.unit) == slot.value]:
            paragraph = agreement.paragraph_at(quantity.start)
            on_subject = subject and subject.search(folded, paragraph.start, paragraph.end)
            if paragraph.clause in clauses or (on_subject and agreement.clause(paragraph.clause).topic in topics):
                quantities.remove(quantity)
                span = quantity.start, quantity.end
                fields = {"key": key, "words": agreement.text[slice(*span)], "value": show_value(new, slot.kind)}
                yield Remark("same_number", span, fields)


def _sits_in(body: str, seat: str) -> bool:
    body, seat = fold(body), fold(seat).removeprefix("中国")
    home = next((city for words, city in _HOMES.items() if words in body), None)
    return seat in body or (seat == home and ("华南" in body or not re.search("分会|中心", body)))
