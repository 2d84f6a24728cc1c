"""Find the names of the fund and the parties wherever they stand: in full, shortened or misspelt.

A form that can mean nothing else is changed. Any other is left for a person, since 中国银行 may open
中国银行业监督管理委员会, and a name that differs by one character may be another fund's.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain

from rapidfuzz.distance import Levenshtein

from ..extract.fold import fold
from ..schema import Agreement
from ..schema.base import Span
from .edits import Edit, Remark, overlaps

NAME_KEYS = ("fund.name", "manager.name", "custodian.name")

_LEGAL_FORM = r"(?:股份)?(?:有限)?(?:责任)?公司"
_TRADE = r"(?:基金|资产|投资)管理|基金|证券"
_FUND_TYPE = "灵活配置|混合|债券|股票|货币|指数|交易型|定期开放|证券投资|基金中基金|基金"
_TYPE_WORDS = rf"(?:{_FUND_TYPE}|型|式|发起|开放|市场|证券|投资|增强)"
# After a firm's short name, these make it the name of a building, a branch, a sister firm or a regulator.
_ANOTHER_NAME = re.compile(
    r"大厦|大楼|广场|中心|[业间]|保险|集团|国际|\((?!以下|简称|或)|[\u4e00-\u9fff]{0,6}?(?:[分支]行|公司)"
)
_NO_NAME = re.compile(r"(?<=中国银行)(?:[业间]|保险)")
# A bank that is listed among others is there as a place for deposits, or as a counterparty.
_BANK_BEFORE, _BANK_AFTER = (
    re.compile(rf"银行(?:{_LEGAL_FORM})?[、和及或]$"),
    re.compile(r"[、和及或](?!基金|其他)[\u4e00-\u9fff]{2,8}银行"),
)
_SHORTEST_MISSPELT_NAME, _MOST_SLIPS = 8, 2


@dataclass(frozen=True, slots=True)
class _Form:
    span: Span
    new: str | None
    """None where it is not certain that the old name is meant."""


def occurrences(folded: str, words: str) -> list[Span]:
    """A name may wrap, as it often does on a cover."""
    return [match.span() for match in re.finditer(_spaced(fold(words)), folded)]


def names_of(agreement: Agreement) -> dict[str, str]:
    return {key: str(agreement.terms[key].value) for key in NAME_KEYS if agreement.terms[key].value}


def rename(
    text: str, old_names: Mapping[str, str], new_names: Mapping[str, str], kept: Iterable[Span] = ()
) -> tuple[list[Edit], list[Remark]]:
    """Edits for the certain forms of each old name, and remarks on the others. `kept` spans are not looked at."""
    folded = fold(text)
    # Full names go first, changed or not: 招商 is no name left behind where it opens 招商银行股份有限公司.
    searches = [_full_forms, _short_forms, _fragments]
    taken, edits, remarks = list(kept), [], []
    for search in searches:
        for key, old in old_names.items():
            new = new_names.get(key, old)
            for form in search(folded, fold(old), new, key == "fund.name"):
                if overlaps(form.span, taken):
                    continue
                taken.append(form.span)
                words = text[slice(*form.span)]
                if new == old or form.new == words:
                    continue
                if form.new is not None:
                    edits.append(Edit(*form.span, form.new))
                    if search is not _full_forms:
                        remarks.append(Remark("short_name", form.span, {"old": words, "new": form.new}))
                elif search is not _fragments or fold(words) not in fold(new):
                    remarks.append(Remark("old_name", form.span, {"words": words, "name": old}))
    return edits, remarks


def brand(firm: str) -> str:
    """富国 of 富国基金管理有限公司."""
    return re.split(_TRADE, _short(firm))[0]


def _short(firm: str) -> str:
    return re.sub(rf"(?:[(（][^()（）]*[)）])?{_LEGAL_FORM}$", "", firm)


def _spaced(words: str) -> str:
    return r"[ \n]?".join(re.escape(char) for char in words if not char.isspace())


def _full_forms(folded: str, old: str, new: str, is_fund: bool) -> Iterator[_Form]:
    for span in occurrences(folded, old):
        other = folded.startswith("联接", span[1]) if is_fund else _among_banks(folded, span)
        yield _Form(span, None if other else new)


def _among_banks(folded: str, span: Span) -> bool:
    return "银行" in folded[slice(*span)] and bool(
        _BANK_BEFORE.search(folded, max(0, span[0] - 12), span[0]) or _BANK_AFTER.match(folded, span[1])
    )


def _short_forms(folded: str, old: str, new: str, is_fund: bool) -> Iterator[_Form]:
    return chain(_short_fund(folded, old, new), _misspelt(folded, old, new)) if is_fund else _firm(folded, old, new)


def _firm(folded: str, old: str, new: str) -> Iterator[_Form]:
    short = _short(old)
    shorter = short.removeprefix("中国") if len(short) > 5 else short  # 工商银行, but never 银行
    shorter = re.sub("(?<=基金)管理$", "", shorter)
    for match in re.finditer(rf"(?:{_spaced(short)}|{_spaced(shorter)})({_LEGAL_FORM})?", folded):
        if _NO_NAME.match(folded, match.end()):
            continue
        if _among_banks(folded, match.span()) or (not match[1] and _ANOTHER_NAME.match(folded, match.end())):
            yield _Form(match.span(), None)
        elif match[1]:
            yield _Form(match.span(), new)
        else:
            yield _Form(match.span(), _short(new).removesuffix("" if match[0].endswith("管理") else "管理"))


def _own_words(fund: str) -> str:
    """What stands before the words for the fund's type: 富国元利 of 富国元利债券型证券投资基金."""
    return re.split(_FUND_TYPE, fund)[0]


def _short_fund(folded: str, old: str, new: str) -> Iterator[_Form]:
    """The fund's own words with fewer words for its type after them: 富国元利债券基金."""
    own = _own_words(old)
    if not own:
        return
    for match in re.finditer(rf"{_spaced(own)}(?!基金管理)({_TYPE_WORDS}+?(?<=基金)|{_TYPE_WORDS}+)", folded):
        if match[1] == "基金" and len(own) <= 4 and f"{own}基金管理" in folded:
            continue  # 长盛基金 is the manager, not 长盛货币市场基金
        letters = iter(old[len(own) :])
        shortened = all(char in letters for char in match[1]) and match[1].endswith("基金")
        # A feeder's name holds that of its target ETF.
        yield _Form(match.span(), new if shortened and "联接" not in old else None)


def _misspelt(folded: str, old: str, new: str) -> Iterator[_Form]:
    if len(old) < _SHORTEST_MISSPELT_NAME:
        return
    own = set(_own_words(old))
    for ending in re.finditer(re.escape(old[-2:]), folded):
        end = ending.end()
        sizes = range(len(old) + _MOST_SLIPS, len(old) - _MOST_SLIPS - 1, -1)
        slips, start = min((Levenshtein.distance(old, folded[max(0, end - n) : end]), max(0, end - n)) for n in sizes)
        words = folded[start:end]
        if 0 < slips <= min(_MOST_SLIPS, len(old) // _SHORTEST_MISSPELT_NAME) and len(own - set(words)) * 2 <= len(own):
            # An agreement names no other fund's 托管协议. The first character shows where the name starts.
            certain = words[0] == old[0] and folded.startswith(("托管协议", "基金合同"), end) and "联接" not in old
            yield _Form((start, end), new if certain else None)


def _fragments(folded: str, old: str, new: str, is_fund: bool) -> Iterator[_Form]:
    if is_fund:
        own = _own_words(old)
        house = next(
            (own[:n] for n in range(len(own), 1, -1) if re.search(f"{re.escape(own[:n])}基金管理", folded)), ""
        )
        # Two characters (成长, 稳健) are too often an ordinary word.
        words = [own] * (own != house and len(own) > 2) + [own[len(house) :]] * (len(own) - len(house) > 3)
        words = [word for word in words if not re.fullmatch(r"\d*个月持有期?", word)]
    elif "银行" in old:
        place = _short(old).removesuffix("银行")
        words = [(place.removeprefix("中国") or place)[:1] + "行"]  # 工行, 招行, 中行
    else:
        words = [brand(old)]
    for word in words:
        for start, end in occurrences(folded, word) if len(word) > 1 else ():
            if not is_fund and folded[start - 1 : start] == "“" and folded.startswith("”", end):
                yield _Form((start, end), None if "银行" in old else brand(new))
            elif "银行" not in old or not re.match("[使为政情业权]", folded[end : end + 1]):
                yield _Form((start, end), None)
