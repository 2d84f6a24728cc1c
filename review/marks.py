"""The words whose change alters a provision: values, parties, duties and negations."""

import re
from dataclasses import dataclass

from ..schema.comparison import Caution, Flag
from .wording import Wording


@dataclass(frozen=True, slots=True)
class Mark:
    start: int
    end: int
    flag: Flag
    family: str
    """A mark is replaced only by one of its family."""
    meaning: str
    """Equal for words that say the same: 应 and 应当."""


_MANAGER, _CUSTODIAN = "(?:基金|资产)?管理人", "(?:基金|资产)?托管(?:人|银?行)"
# (flag, family, meaning, pattern). Of two patterns that match at one place the earlier wins. No meaning: the word itself.
_WORDS: list[tuple[Flag, str, str, str]] = [
    ("party", "party", "both", f"{_MANAGER}[和与及、]{_CUSTODIAN}|{_CUSTODIAN}[和与及、]{_MANAGER}|双方|各方"),
    ("party", "party", "", "境外托管人|(?:临时|新任|原任?)基金(?:管理|托管)人"),
    ("party", "party", "manager", _MANAGER),
    ("party", "party", "custodian", _CUSTODIAN),
    ("party", "party", "holders", "(?:基金)?(?:份额)?持有人(?!名册|大会)|投资[者人]"),
    ("party", "party", "fund", "本?基金(?:财产|资产)?(?=自行承担|承担|负担)"),
    ("party", "party", "registrar", "(?:注册)?登记机构|注册登记人"),
    (
        "party",
        "party",
        "",
        "[甲乙丙]方|(?:违约|守约|责任|过错|受损|败诉|胜诉)方|销售机构|存款银行|会计师事务所|持有人大会",
    ),
    ("party", "other_party", "", "对方|另一方|一方|第三[方人]|证监会|人民银行|交易所|律师事务所"),
    (
        "modality",
        "modality",
        "disclaimer",
        "(?:不予?|无需|无须|不再|不应)(?:承担|负责|负有|赔偿)|不负(?=.{0,8}责)|免[责除予于]",
    ),
    ("modality", "modality", "need_not", "无[需须]要?|不[必需]要?|毋须"),
    ("modality", "modality", "not", "不得|不应[当该]?|不可(?!抗|控|预|避)以?|不能|禁止|严禁|无权"),
    (
        "modality",
        "modality",
        "must",
        "(?<![相对适响供反效])应(?![收付计急用对]|尽的)[当该]?|(?<=[人方])应|必须|须(?!知)|有义务|有责任",
    ),
    ("modality", "modality", "must", "(?<![所必])需(?!求|要的)要?"),
    (
        "modality",
        "modality",
        "may",
        "(?<![认许不])可(?!能|供|分配|转[换债]|流通|交换|用|靠|行|比)以?|(?<![所享拥])有权(?!利|机关|益|证)",
    ),
    ("modality", "modality", "try", "尽量|尽力|尽可能|原则上|合理努力|酌情"),
    ("modality", "negation", "not", "不(?!同|限于|时|动产)|未(?!来)|没有|无(?!论|误)|(?<!除)非|勿"),
    ("value", "bound", "over", "超过|超出|高于|多于|大于|晚于|迟于|以上|至少|最低|最少"),
    ("value", "bound", "under", "低于|少于|小于|早于|以下|至多|最高|最多"),
    ("value", "base", "net", "资产净值|净资产"),
    ("value", "base", "total", "资产总值|总资产"),
    ("value", "day", "that day", "当[日天]"),
    ("value", "day", "", "次[日月年]|当[月年]|立即|及时"),
    ("value", "unit", "", "工作日|交易日|自然日|估值日|开放日|营业日"),
    ("value", "side", "", "(?<=[日时点月年0-9之以])[前后内]"),
    ("value", "rating", "", r"(?<![A-Za-z])(?:A-1|A{2,3}|B{2,3}|A(?=[级+]))[+-]?(?![A-Za-z])"),
]
_OFTEN = "(?:每|按|逐)个?(?P<often>[日天周月季年]|半年)"
ANYWHERE = "|".join([*(f"({pattern})" for *_, pattern in _WORDS), f"({_OFTEN})"])
# Every character that a mark can start with, so that the search passes over the others at once.
_FIRST = "基资管托双各境临新原份持投本注登甲乙丙违守责过受败胜销存会对另一第证人交律不无免毋禁严应必须有需可尽合酌未没非勿超高多大晚迟以至最低少小早净总当次立及工自估开营前后内AB每按逐"
_PATTERN = re.compile(f"(?=[{_FIRST}])(?:{ANYWHERE})")
# These families count only where one of their words gives way to another.
ONLY_REPLACED = {"other_party", "bound", "base", "day", "unit", "side", "often", "article"}


def marks_in(wording: Wording, start: int, end: int) -> list[Mark]:
    """The marks that lie in or touch a stretch of the wording, in order."""
    reach = 12  # no mark is longer, so the search starts before any that matters
    figures = [figure for figure in wording.figures if figure.end >= start - reach and figure.start <= end + reach]
    found = [
        Mark(figure.start, figure.end, "value", "article" if figure.kind == "article" else "figure", figure.meaning)
        for figure in figures
        if figure.meaning
    ]
    for match in _PATTERN.finditer(wording.bare, max(0, start - reach), end + reach):
        if not any(figure.start <= match.start() < figure.end for figure in figures):
            found.append(_mark(match))
    return sorted((mark for mark in found if mark.end >= start and mark.start <= end), key=lambda mark: mark.start)


def _mark(match: re.Match[str]) -> Mark:
    if match["often"]:
        return Mark(*match.span(), "value", "often", match["often"].replace("天", "日"))
    flag, family, meaning, _ = _WORDS[(match.lastindex or 0) - 1]
    return Mark(*match.span(), flag, family, meaning or match[0])


_DISCLAIMER = re.compile(
    r"(?:不予?|无需|无须|不再|不应)(?:对[^,。;]{0,40})?(?:承担|负有?)[^,。;]{0,30}(?:责任|义务|损失)|不(?:予|对[^,。;]{0,40})?负责"
    r"|免责|免除[^,。;]{0,12}责任|免[于予]承担|不作[^,。;]{0,6}保证"
)
_INDEMNITY = re.compile(
    r"赔偿|补偿|追偿|(?:损失|责任|后果|风险)[^。;]{0,12}由[^,。;]{1,20}(?:承担|负责)|承担[^,。;]{0,20}(?:责任|损失)"
)


def caution(bare: str) -> Caution | None:
    return "disclaimer" if _DISCLAIMER.search(bare) else "indemnity" if _INDEMNITY.search(bare) else None
