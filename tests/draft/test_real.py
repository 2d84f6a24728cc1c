"""Random terms and clauses over the real agreements."""

import os
import random
import re
from collections import Counter
from decimal import Decimal
from functools import cache

import pytest

from tests.draft.drafts import FAULTS, PROOF_CODES, drafted
from tests.support import REAL, real
from tuoguan.draft import editable_terms
from tuoguan.draft.fields import find_slots
from tuoguan.draft.values import Value, show_value
from tuoguan.review import check

NAMES = {
    "manager.name": "示例基金管理有限公司",
    "custodian.name": "样本银行股份有限公司",
    "dispute.institution": "广州仲裁委员会",
    "dispute.seat": "广州",
}
# The default keeps the suite quick; a larger number searches further.
SEEDS = range(int(os.environ.get("TUOGUAN_DRAFT_SEEDS", "1")))


def new_value(slot, dice):
    old = slot.value.amount
    if slot.key == "fund.name":
        return Value("示例" + dice.choice(["远见", "均衡优选"]) + re.search("(混合|债券|货币).*", old)[0])
    if slot.kind == "percent":  # a floor goes down and a ceiling up, so that the two never cross
        step = Decimal(dice.randint(1, 9)) / (100 if old < 2 else 2)
        return Value(
            max(old - step, Decimal(0)) if slot.key.endswith(".min") else old + (step if old != 100 else -step),
            slot.unit,
        )
    amount = {
        "period": lambda: old + dice.randint(1, 9),
        "count": lambda: old + dice.randint(1, 4),
        "decimals": lambda: Decimal(7 - old),
        "money": lambda: Decimal(dice.randint(10**4, 10**7) * 10 ** dice.randint(2, 5)),
        "time": lambda: f"{dice.randint(9, 17):02}:{dice.choice(['15', '45'])}",
        "date": lambda: "2031-07",
        "rating": lambda: "AA+",
        "text": lambda: "另行通知",
    }.get(slot.kind, lambda: NAMES[slot.key])()
    return Value(amount, slot.unit)


def random_values(agreement, dice, share):
    """The values to set, and those that go with them because they stand in the same words."""
    slots = find_slots(agreement)
    sharing = {term.key: term.shares_words_with for term in editable_terms(agreement)}
    chosen, expected = {}, {}
    for key, slot in slots.items():
        if slot.value and key not in expected and (key == "fund.name" or dice.random() < share):
            chosen[key] = new_value(slot, dice)
            together = [key]
            for each in together:
                together += [other for other in sharing[each] if other not in together]
            expected |= dict.fromkeys(together, chosen[key])
    return {key: show_value(value, slots[key].kind) for key, value in chosen.items()}, expected


def faults(notes):
    return Counter(note.code for note in notes if note.code in FAULTS)


@cache
def own_faults(name):
    return faults(check(real(name)).findings)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", REAL)
def test_set_terms_take_and_all_else_stays(name, seed):
    old = real(name)
    dice = random.Random(f"{name}{seed}")
    typed, expected = random_values(old, dice, share=(0.5, 0.2, 1)[seed % 3])
    result, new = drafted(old, typed, tracked=dice.random() < 0.3)

    for key, term in old.terms.items():
        wanted = ("stated", expected[key].amount) if key in expected else (term.status, term.value)
        assert (key, new.terms[key].status, new.terms[key].value, new.terms[key].unit) == (key, *wanted, term.unit)
    values = {key: slot.value for key, slot in find_slots(old).items()}
    assert {key: slot.value for key, slot in find_slots(new).items()} == values | expected
    assert [(limit.kind, limit.period, limit.base) for limit in new.limits] == [
        (limit.kind, limit.period, limit.base) for limit in old.limits
    ]
    for key in ("fund.name", "manager.name", "custodian.name"):
        assert key not in typed or old.terms[key].value not in new.text.replace("\n", "")
    assert not faults(check(new).findings) - own_faults(name)
    assert not PROOF_CODES & {note.code for note in result.to_do}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", REAL)
def test_references_keep_their_targets_when_clauses_are_dropped(name, seed):
    """Clauses are dropped ahead of those that are cited, and among them."""
    old = real(name)
    dice = random.Random(f"{name}{seed}")
    cited = [clause for reference in old.references for target in reference.targets for clause in old.trail(target)]
    elders = [c for c in old.clauses if c.number and any(c.parent == t.parent and c.start <= t.start for t in cited)]
    dropped = dice.sample(elders, 4)
    result, new = drafted(old, drop=[clause.id for clause in dropped], tracked=dice.random() < 0.3)

    def stays(clause_id):
        return not any(clause in dropped for clause in old.trail(clause_id))

    old_ids, new_ids = [c.id for c in old.clauses if stays(c.id)], [c.id for c in new.clauses]
    renamed = dict(zip(old_ids, new_ids, strict=True))
    expected = [
        (renamed[r.source], [renamed[t] for t in r.targets if stays(t)]) for r in old.references if stays(r.source)
    ]
    found = [(r.source, list(r.targets)) for r in new.references if r.targets and "【待定】" not in r.evidence[0].quote]
    assert [pair for pair in found if pair not in expected] == []
    lost = sum(not all(map(stays, r.targets)) for r in old.references if stays(r.source))
    assert sum(note.code in ("reference_lost", "reference_shortened") for note in result.to_do) == lost
    assert not faults(result.to_do) - own_faults(name)
    assert "not_as_planned" not in {note.code for note in result.to_do}
