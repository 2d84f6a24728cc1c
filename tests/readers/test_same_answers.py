"""However an agreement is saved, it gives the same terms, limits and clause paths."""

import pytest

from tests.readers import build
from tests.readers.forms import FORMS, as_pdf
from tests.support import ICBC, REAL, real
from tuoguan.extract import extract_bytes
from tuoguan.extract.fold import fold
from tuoguan.extract.readers import ocr


def terms(agreement):
    return {
        key: (term.status, fold(term.value) if isinstance(term.value, str) else term.value, term.unit)
        for key, term in agreement.terms.items()
    }


def limits(agreement):
    return [(limit.kind, limit.min, limit.max, limit.unit, limit.period) for limit in agreement.limits]


def paths(agreement):
    trails = (agreement.trail(clause.id) for clause in agreement.clauses if clause.number is not None)
    return [".".join(str(clause.number or clause.part) for clause in trail) for trail in trails]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", REAL)
def test_every_form_gives_the_same_answers(name, form):
    original = real(name)
    converted = extract_bytes(FORMS[form](original), name)
    assert paths(converted) == paths(original)
    assert terms(converted) == terms(original)
    assert limits(converted) == limits(original)
    assert original.terms["custodian.name"].status == "stated"


@pytest.mark.skipif(not ocr.is_installed(), reason="needs the ocr extra")
def test_scanned_pages_give_the_same_terms_and_are_marked(monkeypatch):
    """The cover and the page with the fees are replaced by pictures of them."""
    monkeypatch.setattr(ocr, "LONGER_SIDE", 1100)
    data = as_pdf(real(ICBC))
    original = extract_bytes(data, ICBC)
    keys = ("fund.name", "fee.custody")
    mixed = build.with_scanned_pages(data, {original.terms[key].evidence[0].page for key in keys})
    scan = extract_bytes(mixed, ICBC)
    assert terms(scan) == terms(original)
    assert all(scan.terms[key].evidence[0].ocr for key in keys)
    assert not scan.terms["dispute.seat"].evidence[0].ocr
