"""The words whose change alters a provision: values, parties, duties and negations."""

import re
from typing import NamedTuple

from ..schema.comparison import Caution, Flag
from .wording import Wording


class Mark(NamedTuple):
    start: int
    end: int
    flag: Flag
    family: str
    """A mark is replaced only by one of its own family, or of a kindred one."""
    meaning: str
    """Equal for words that say the same: 应 and 应当."""


_PARTY = "(?:(?:临时|新|原)任?)?(?:基金|资产)?(?:管理人|托管(?:人|银?行))"
_ROLE = re.compile("(临时|新|原)?任?(?:基金|资产)?(管理|托管)")
_DISCLAIMS = "(?:不予?|无需|无须|不再|不应)(?:承担|负责|负有|赔偿)|不负(?=.{0,8}责)|免[责除予于]"
# Flag, family, meaning and pattern. Of two that match at one place the earlier wins. Without a meaning, a word means
# itself.
_WORDS: list[tuple[Flag, str, str, str]] = [
    ("party", "party", "", "境外托管人"),
    ("party", "party", "roles", f"{_PARTY}(?:(?:[和与及、/]|或者?){_PARTY}){{0,3}}(?:双方)?"),
    ("party", "party", "托管+管理", "双方|各方"),
    ("party", "party", "holders", "(?:基金)?(?:份额)?持有人(?!名册|大会)|投资[者人]"),
    ("party", "party", "fund", "本?基金(?:财产|资产)?(?=自行承担|承担|负担|中?列支)"),
    ("party", "party", "registrar", "(?:注册)?登记机构|注册登记人"),
    ("party", "party", "", "[甲乙丙]方|(?:违约|守约|责任|过错|受损|败诉|胜诉)方|销售机构|存款银行"),
    ("party", "outsider", "", "对方|另一方|一方|第三[方人]|证监会|人民银行|(?:会计|律)师事务所|持有人大会"),
    ("modality", "modality", "disclaimer", _DISCLAIMS),
    ("modality", "modality", "need not", "无[需须]要?|不[必需]要?|毋须"),
    ("modality", "modality", "not", "不得|不应[当该]?|不可(?![抗控预避])以?|不能|禁止(?!行为)|严禁|无权"),
    ("modality", "modality", "must", "(?<![相对适响供反效])应(?![收付计急用]|尽的)[当该]?|必须|须(?!知)|有义务|有责任"),
    ("modality", "modality", "must", "(?<![所必])需(?!求|要的)要?"),
    ("modality", "modality", "may", "(?<![认许不])可(?![能供用靠行比]|分配|转[换债]|流通|交换)以?"),
    ("modality", "modality", "may", "(?<![所享拥])有权(?![利益证]|机关)"),
    ("modality", "modality", "try", "尽量|尽力|尽可能|原则上|合理努力|酌情"),
    ("modality", "negation", "not", "不(?![同时]|限于|动产)|未(?!来)[能经]?|没有|无(?![论误])法?|(?<!除)非|勿"),
    ("value", "bound", "over", "超过|超出|高于|多于|大于|晚于|迟于|以上|至少|最低|最少"),
    ("value", "bound", "under", "低于|少于|小于|早于|以下|至多|最高|最多"),
    ("value", "base", "net", "资产净值|净资产"),
    ("value", "base", "total", "资产总值|总资产"),
    ("value", "day", "that day", "当[日天]"),
    ("value", "day", "", "次[日月年]|当[月年]|立即|及时"),
    ("value", "unit", "", "工作日|交易日|自然日|估值日|开放日|营业日"),
    ("value", "side", "", "(?<=[日时点月年0-9之以])[前后内]"),
    ("value", "often", "daily", "[每按逐][日天]"),
    ("value", "often", "last character", "[每按逐]个?[周月季年]"),
    ("value", "rating", "", r"(?<![A-Za-z])(?:A-1|A{2,3}|B{2,3}|A(?=级|[+-](?!H)))[+-]?(?![A-Za-z])"),
]
ANY_WORD = "|".join(f"({pattern})" for *_, pattern in _WORDS)
# Every character that one of those words can start with, so that the search passes over the others at once.
_FIRST = (
    "基资管托双各境临新原份持投本注登甲乙丙违守责过受败胜销存会对另一第证人律不无免毋禁严应必须有需可尽合酌未没非勿"
    "超高多大晚迟以至最低少小早净总当次立及工交自估开营前后内每按逐AB"
)
_WORD = re.compile(f"(?=[{_FIRST}])(?:{ANY_WORD})")
_STANDING_OUT = re.compile(f"(?=[不无免AB])(?:({_DISCLAIMS})|{_WORDS[-1][-1]})")


def marks_of(wording: Wording, start: int = 0, end: int | None = None) -> list[Mark]:
    """The marks of a wording, or of a stretch of it, in order."""
    end = len(wording.bare) if end is None else end
    figures = [mark for mark in _figures(wording) if start <= mark.start < end]
    inside = {place for figure in figures for place in range(figure.start, figure.end)}
    words = [_word(match) for match in _WORD.finditer(wording.bare, start, end) if match.start() not in inside]
    return sorted(figures + words)


def stands_out(mark: Mark) -> bool:
    """Whether it matters wherever it comes or goes."""
    return mark.family in ("figure", "rating") or mark.meaning == "disclaimer"


def outstanding_marks(wording: Wording) -> list[Mark]:
    """The marks that stand out, found without a search for all the others."""
    words = [
        Mark(*match.span(), "modality", "modality", "disclaimer")
        if match[1]
        else Mark(*match.span(), "value", "rating", match[0])
        for match in _STANDING_OUT.finditer(wording.bare)
    ]
    return sorted([*filter(stands_out, _figures(wording)), *words])


def _figures(wording: Wording) -> list[Mark]:
    return [
        Mark(figure.start, figure.end, "value", "article" if figure.is_article else "figure", figure.meaning)
        for figure in wording.figures
        if figure.meaning
    ]


def _word(match: re.Match[str]) -> Mark:
    flag, family, meaning, _ = _WORDS[(match.lastindex or 0) - 1]
    if meaning == "roles":  # in whatever order they are named
        roles = sorted(standing + role for standing, role in _ROLE.findall(match[0]))
        meaning = ("/" if "或" in match[0] or "/" in match[0] else "+").join(roles)
    elif meaning == "last character":
        meaning = match[0][-1]
    return Mark(*match.span(), flag, family, meaning or match[0])


_DISCLAIMER = re.compile(
    "(?:不予?|无需|无须|不再|不应)(?:对[^,。;]{0,40})?(?:承担|负有?)[^,。;]{0,30}(?:责任|义务|损失)"
    "|不(?:予|对[^,。;]{0,40})?负责|免责|免除[^,。;]{0,12}责任|免[于予]承担|不作[^,。;]{0,6}保证"
)
_INDEMNITY = re.compile(
    "[赔补追]偿|承担[^,。;]{0,20}(?:责任|损失)|(?:损失|责任|后果|风险)[^。;]{0,12}由[^,。;]{1,20}(?:承担|负责)"
)


def caution(bare: str) -> Caution | None:
    return "disclaimer" if _DISCLAIMER.search(bare) else "indemnity" if _INDEMNITY.search(bare) else None
