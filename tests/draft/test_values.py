from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tuoguan.draft.spelling import respell
from tuoguan.draft.values import Value, parse_value, show_value
from tuoguan.extract.fold import fold
from tuoguan.extract.quantities import find_quantities


@pytest.mark.parametrize(
    ("typed", "kind", "shown"),
    [
        ("0.1", "percent", "0.1%"),
        (" ０.１０％ ", "percent", "0.1%"),
        ("万分之五", "percent", "0.05%"),
        ("1.5‰", "percent", "0.15%"),
        (".5", "percent", "0.5%"),
        ("20", "period", "20个工作日"),
        ("20年", "period", "20年"),
        ("二十 年", "period", "20年"),
        ("6月", "period", "6个月"),
        ("10 trading days", "period", "10个交易日"),
        ("9:30", "time", "09:30"),
        ("下午3点", "time", "15:00"),
        ("15点", "time", "15:00"),
        ("3亿", "money", "3亿元"),
        ("人民币 18,900 万元", "money", "1.89亿元"),
        ("贰亿元整", "money", "2亿元"),
        ("294387791241", "money", "294387791241元"),
        ("陆份", "count", "6"),
        ("0.001", "decimals", "3"),
        ("2026年3月", "date", "2026-03"),
        ("2026/3/5", "date", "2026-03-05"),
        ("aa+", "rating", "AA+"),
        ("上海市", "city", "上海"),
        ("示例 12 个月持有期基金", "name", "示例12个月持有期基金"),
    ],
)
def test_values_as_people_type_them(typed, kind, shown):
    value = parse_value(typed, kind, "working_day")
    assert value and show_value(value, kind) == shown
    assert parse_value(shown, kind) == value


@pytest.mark.parametrize(
    ("kind", "wrong"),
    [
        ("percent", ["", "abc", "-1", "20年", "0,25", "1e3", "NaN", "0.1%或0.2%", "1-2%"]),
        ("period", ["5%", "0", "1.5个工作日", "15:00", "3 fortnights"]),
        ("time", ["15", "25:00", "24:30", "9:75", "2小时"]),
        ("money", ["3", "5%", "很多"]),
        ("count", ["2.5", "0", "三年"]),
        ("decimals", ["12"]),
        ("date", ["2026", "2026-02-30", "三月"]),
        ("rating", ["D", "10"]),
        ("name", ["0.1", "示例\n基金", "示例\x00基金"]),
    ],
)
def test_a_value_of_the_wrong_kind_is_refused(kind, wrong):
    assert [typed for typed in wrong if parse_value(typed, kind, "day")] == []


@pytest.mark.parametrize(
    ("old", "kind", "typed", "new"),
    [
        ("0.25%", "percent", "0.1", "0.10%"),
        ("1.2%", "percent", "0.15", "0.15%"),
        ("10％", "percent", "5", "5％"),
        ("０．２５％", "percent", "0.18", "０．１８％"),
        ("百分之十", "percent", "12.5", "百分之十二点五"),
        ("万分之五", "percent", "0.1", "万分之十"),
        ("2.5‰", "percent", "0.1", "1.0‰"),
        ("三分之二", "percent", "75", "百分之七十五"),
        ("十五年", "period", "20", "二十年"),
        ("十五(15)年", "period", "20", "二十(20)年"),
        ("三个月", "period", "2个月", "两个月"),
        ("三个月", "period", "1.5个月", "一个半月"),
        ("三個月", "period", "2个月", "兩個月"),
        ("60天", "period", "45日", "45天"),
        ("60日", "period", "2个月", "2个月"),
        ("半年", "period", "3个月", "三个月"),
        ("2-5个工作日", "period", "3个工作日", "2-3个工作日"),
        ("2-5个工作日", "period", "1个工作日", "1个工作日"),
        ("T+2日", "period", "3个工作日", "T+3日"),
        ("11:00", "time", "9:30", "9:30"),
        ("15：00", "time", "14:30", "14：30"),
        ("上午11:00", "time", "15:00", "下午15:00"),
        ("下午3:00", "time", "16:30", "下午4:30"),
        ("下午三点", "time", "14:30", "下午两点三十分"),
        ("15时", "time", "16:00", "16时"),
        ("5.2亿元", "money", "3亿", "3亿元"),
        ("35,640,625.7089万元", "money", "12.5亿", "125,000万元"),
        ("贰亿元", "money", "1.3亿", "壹亿叁仟万元"),
        ("陆份", "count", "4", "肆份"),
        ("六份", "count", "2", "两份"),
        ("0.0001", "decimals", "3", "0.001"),
        ("第五位四舍五入", "decimals", "3", "第四位四舍五入"),
        ("二零二五年十一月", "date", "2026-03", "二零二六年三月"),
        ("2025年11月", "date", "2026-03-05", "2026年3月5日"),
    ],
)
def test_the_style_of_the_place_is_kept(old, kind, typed, new):
    assert respell(old, parse_value(typed, kind, "year"), kind) == new


@given(
    st.sampled_from(["0.25%", "百分之十", "万分之五", "1.5‰", "５％"]), st.decimals("0.001", 100, places=3),
    st.sampled_from(["5.2亿元", "1,000万元", "贰亿元", "两亿元", "100000元"]), st.integers(10**4, 10**12),
)  # fmt: skip
def test_what_is_written_reads_back(old_rate, rate, old_sum, yuan):
    for old, value, kind in ((old_rate, Value(rate, "percent"), "percent"), (old_sum, Value(Decimal(yuan)), "money")):
        assert [quantity.value for quantity in find_quantities(fold(respell(old, value, kind)))] == [value.amount]
