"""The real agreements, against their model-labelled defects."""

import re
from functools import cache

import pytest

from tests.support import BOC, CIB, CMB, ICBC, NINGBO, QDII, REAL, labels, real
from tuoguan.extract.fold import fold
from tuoguan.review import check

from .support import AS_OF

MUST_FIND = ("numbering", "broken_reference", "contents_mismatch", "stale_citation", "name_variant")


@cache
def findings(name):
    return check(real(name), as_of=AS_OF).findings


def bare(text):
    return re.sub(r"\W", "", fold(text))


def is_found(defect, name):
    quote = bare(defect["quote"])
    quotes = (bare(e.quote) for f in findings(name) if f.code == defect["code"] for e in f.evidence)
    return any(quote in ours or ours in quote for ours in quotes)


@pytest.mark.parametrize("name", REAL)
def test_labelled_defects_are_found(name):
    defects = [defect for defect in labels(name)["defects"] if defect["code"].startswith(MUST_FIND)]
    assert [defect for defect in defects if not is_found(defect, name)] == []
    text = real(name).text
    assert all(e.quote == text[e.start : e.end] for finding in findings(name) for e in finding.evidence)


WARNINGS = {
    BOC: "name_variant civil-laws old-operation-measures numbering_gap.start contents_mismatch keep-contracts "
    "role-custodian half-year-report auditor-licence service-fee-active keep-records fund-law-31 fund-law-59 "
    "banking-regulator",
    CIB: "auditor-licence name_variant half-year-report service-fee-money keep-records name_variant "
    "banking-regulator keep-liquidation",
    CMB: "",
    ICBC: "contents_mismatch service-fee-active numbering_repeat",
    NINGBO: "auditor-licence keep-contracts numbering_repeat broken_reference.misnumbered service-fee-active "
    "keep-records keep-liquidation",
    QDII: "old-operation-measures old-disclosure-measures numbering_gap auditor-licence role-overseas-custodian "
    "half-year-report keep-records duplicate_text keep-contracts numbering_repeat keep-liquidation numbering_gap",
}


@pytest.mark.parametrize("name", REAL)
def test_no_error_and_only_these_warnings(name):
    """Each of these was read against the text. A new one must be read before it is added."""
    assert [f.message for f in findings(name) if f.severity == "error"] == []
    assert sorted(f.rule for f in findings(name) if f.severity == "warning") == sorted(WARNINGS[name].split())
