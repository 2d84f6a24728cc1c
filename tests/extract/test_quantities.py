from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.extract.building import number
from tuoguan.extract.fold import fold
from tuoguan.extract.numerals import chinese_numeral, parse_number
from tuoguan.extract.quantities import find_quantities


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("1.50%", [(1.5, "percent")]),
        ("０．２５％", [(0.25, "percent")]),
        ("2.5‰", [(0.25, "percent")]),
        ("百分之零点五", [(0.5, "percent")]),
        ("按日万分之五计收", [(0.05, "percent")]),
        ("三分之二以上", [(66.6667, "percent")]),
        ("一个半月内", [(1.5, "month")]),
        ("半年内", [(6, "month")]),
        ("2-5个工作日", [(5, "working_day")]),
        ("十（10）个交易日", [(10, "trading_day")]),
        ("贰亿元", [(2e8, "yuan")]),
        ("两千万元", [(2e7, "yuan")]),
        ("十万零一千元", [(101000, "yuan")]),
        ("壹拾万零叁仟肆佰伍拾叁元", [(103453, "yuan")]),
        ("35,640,625.7089万元", [(356406257089, "yuan")]),
        ("T+3日11:00", [("11:00", None)]),
        ("每个工作日的下午三点", [("15:00", None)]),
        ("上午9点30分", [("09:30", None)]),
        ("二〇〇二年", [("2002", None)]),
        ("每年6月30日", [("06-30", None)]),
        ("协商一致，统一零售价，一次性支付", []),
        ("前一日的净值，上半年，第5个工作日，某一时点", []),
    ],
)
def test_quantities(text, answer):
    assert [(number(each.value), each.unit) for each in find_quantities(fold(text))] == answer


def test_a_range_keeps_both_ends_and_a_time_its_day():
    share, time = find_quantities(fold("60%—95%，T＋1日10：00"))
    assert (share.low, share.value, time.day) == (60, 95, "T+1")


@given(st.integers(0, 10**13), st.integers(0, 999), st.booleans())
def test_numerals_round_trip(whole, thousandths, capital):
    value = whole + Decimal(thousandths) / 1000
    assert parse_number(chinese_numeral(value, capital=capital)) == value


@given(st.text())
def test_folding_keeps_the_length(text):
    assert len(fold(text)) == len(text)
