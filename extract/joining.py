"""Decide whether a line end is the end of a paragraph, or only of a printed line."""

import re

FIELD_NAMES = (
    "(?:基金[管理托]{2}人)?名称|住所|注册地址|办公地址|邮政编码|法定代表人|成立(?:日期|时间)|设立日期|组织形式|注册资本"
    "|经营范围|存续期[间限]|营业期限|批准设立机关(?:[及和](?:批准)?设立文号)?|批准设立文号|基金托管业务批准文号|联系电话|联系人"
)
_FIELD = re.compile(r"[^,。;:\d]{2,18}:")
_KNOWN_FIELD = re.compile(rf"(?:{FIELD_NAMES}|电话|传真|邮编|网址):")
_FORMULA = re.compile(r"[^,。;:]{1,25}=[^。,;]*")
_LEGEND = re.compile(r"(?:其中[,:])?[A-Z]\w?[为:]")
_STOP = re.compile(r"(?:[。;!?][”)]{0,2}|(?<!\d):)$")
_GOES_ON = re.compile(r"(?:[,、(《“]|[\d%][-~])$")
_CANNOT_START = re.compile(r"[,。;:、)》”%]|的")
_SENTENCE = re.compile(
    r"[,。;]|应当|不得|不超过|不低于|必须|是指|可以|有权|人应|[管理托]{2}人(?:负责|根据|发现|按照?|以|于|将)"
)
_HEADING_END = re.compile(
    r"(?:程序|方[法式案]|管理|保管|原则|情形|责任|安排|内容|处理|核[对查算]|计算|复核|监督权?|时间|规定|授权|费用?|清算|交收|保存|更换|变更"
    r"|终止|披露|报告|公告|验[资证]|估值|义务|职责|事项|确认|执行|分配|账户|调整|机构|条件|依据|目的|种类|项目|编制|当事人)$"
)
_USUAL_WIDTH = 33  # characters on a printed line of an A4 page


def is_formula(line: str) -> bool:
    return bool(_FORMULA.fullmatch(line.rstrip("。")))


def is_heading(text: str) -> bool:
    return len(text) <= 50 and not _SENTENCE.search(text)


def shortest_full_line(lines: list[str]) -> float:
    """A line shorter than this was not wrapped. It is measured on lines that plainly stop in mid-sentence."""
    cut = sorted(len(line) for line in lines if "," in line and not _STOP.search(line) and "\t" not in line)
    usual = cut[len(cut) // 10] if len(cut) > 20 else _USUAL_WIDTH
    return 0.8 * min(usual, _USUAL_WIDTH + 7)


def runs_on(paragraph: str, line: str, following: str, *, full: float, numbered: bool) -> bool:
    """Whether `following` carries on the paragraph, whose start is given and whose last line so far is `line`.

    All three are folded, and `numbered` says that the paragraph opens a clause.
    """
    if "\t" in line or "\t" in following or _KNOWN_FIELD.match(following):
        return False
    if _CANNOT_START.match(following) or _GOES_ON.search(line):
        return True
    if _STOP.search(line) or is_formula(following) or _LEGEND.match(following):
        return False
    if is_formula(paragraph) or _LEGEND.match(paragraph):
        return len(line) >= full and not re.search(r"(?:[净取]值|天数|费|\d|\))$", line)
    if _KNOWN_FIELD.match(paragraph):
        return len(line) >= full and not _FIELD.match(following)
    if is_heading(paragraph):
        return len(line) >= full and not (numbered and _HEADING_END.search(line))
    # A heading with a comma in it shows by what follows.
    heads = numbered and paragraph == line and is_heading(line.replace(",", "")) and _HEADING_END.search(line)
    return not (heads and following.startswith(("基金", "本基金")))
