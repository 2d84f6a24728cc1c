"""Every period and cut-off time, as who must do what, by when, and counted from what."""

import re
from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple, cast

from ..schema import Deadline
from ..schema.provisions import Party
from .quantities import Quantity
from .reading import Reading, Sentence, compile_pattern
from .rule_files import rule_data
from .tokens import Tokens

_Direction = Literal["within", "ahead", "by"]
_PARTIES = ("manager", "custodian", "both", "other")
_FIRST_DAYS = re.compile(r"(?:[次下每本当\d]个?[月季年]度?|[月季年]初)的?前$|下$")  # 次月前5个工作日 are the first five
_ALLOWS_TIME = re.compile(r"(?:预留|留[出有足给])[^,]{0,24}$|(?:处理|执行|划款|所必?需的?)时间[,(]?[^,]{0,8}$")
_LATEST = re.compile(r"(?:不[得应]?[晚迟]于|最[晚迟]|截[止至])[^,]{0,16}$")
_TRIGGER_FROM = re.compile(
    r".*(?:(?<![对由关])于|(?<![存所正])在|(?<![各擅])自|(?<![相对])应当?|必?须|至少|最[迟晚]|内、)"
)
_NAMES_THE_DAY = re.compile(r"(?:日\)?|当天)(?=的?$)")
_NAMES_AN_EVENT = re.compile(r"(?:[后起初日的]|(?<!提)前|[次下]月)(?=(?:的|应当?|至少|下)?$)")
_DEED = re.compile(r"(?:\([^()]*\))?(?:[之以]?[内前])?[,)]?(?P<deed>(?:(?!并[于在自])[^,])*)")
_MANAGERS_DEED = re.compile("卖出|减[持仓]|调整|公告|披露|更新|(?:季度|中期|年度)报告[^,]*编制")
_SENDS_INSTRUCTION = re.compile(r"指令.{0,24}(?:发送|发出|送达|提交)|发送[^,]{0,12}指令")
_SENTENCES_BACK = 80


class _Actor(NamedTuple):
    party: Party
    start: int
    is_agent: bool
    """Named with 由, as in 由清算小组公告."""
    is_checker: bool
    """Named with 经: it acts only in its own phrase."""


@cache
def _passing() -> tuple[re.Pattern[str], re.Pattern[str]]:
    data = rule_data("deadlines")["passing"]
    return compile_pattern(data["before"]), compile_pattern(data["after"])


def find_deadlines(reading: Reading) -> list[Deadline]:
    sentences = [
        sentence
        for sentence in reading.sentences
        if sentence.topic not in ("cover", "contents", "parties", "signatures")
    ]
    tokens = cache(lambda index: Tokens(reading, sentences[index]))
    deadlines: list[Deadline] = []
    for index, sentence in enumerate(sentences):
        for quantity in reading.quantities_in(sentence.start, sentence.end):
            direction = (
                _direction(reading, sentence, quantity, tokens(index))
                if _may_be_due(reading, sentence, quantity)
                else None
            )
            if direction is None:
                continue
            party = _party_in_sentence(reading, sentence, quantity, _actors(tokens(index)))
            deadlines.append(
                Deadline(
                    party=party or _party_elsewhere(reading, sentences, index, tokens),
                    action=_action(reading, sentence, quantity),
                    value=quantity.value,
                    unit=quantity.unit,
                    direction=direction,
                    trigger=_trigger(reading, sentence, quantity),
                    day=quantity.day,
                    evidence=(reading.evidence(sentence, quantity),),
                )
            )
    return deadlines


def _may_be_due(reading: Reading, sentence: Sentence, quantity: Quantity) -> bool:
    if quantity.kind != "period":
        return quantity.kind == "time"
    before, after = _passing()
    return not before.search(
        reading.shape, max(sentence.start, quantity.start - 16), quantity.start
    ) and not after.match(reading.shape, quantity.end)


def _direction(reading: Reading, sentence: Sentence, quantity: Quantity, tokens: Tokens) -> _Direction | None:
    index = tokens.starts.index(quantity.start)
    before = reading.shape[max(sentence.start, quantity.start - 40) : quantity.start]
    if quantity.kind == "time":
        return (
            "by"
            if tokens.matched("by", index)
            or _LATEST.search(before)
            or re.match(r"\([^()]*\)[之以]?前", reading.shape[quantity.end : quantity.end + 20])
            else None
        )
    if quantity.day:  # T+2日前 is within two days of T
        due = tokens.matched("within", index) or tokens.matched("ahead", index) or re.search("[应须]当?[于在]$", before)
        return "within" if due or _LATEST.search(before) else None
    if _FIRST_DAYS.search(before):
        return "within"
    if tokens.matched("ahead", index) or (
        _ALLOWS_TIME.search(before) and quantity.unit in ("hour", "working_hour", "working_day")
    ):
        # 交易日前一工作日 is a deadline; 前6个月结束后 is not.
        return None if reading.shape.startswith(("结束", "的"), quantity.end) and "留" not in before else "ahead"
    if tokens.matched("within", index):
        return (
            "within"
            if tokens.classes[index + 1 : index + 2] == ["within"] or re.search("时间|清算", before[-12:])
            else None
        )
    return (
        "within"
        if re.search("清算的?期限为$", before) or (_LATEST.search(before) and re.search("[后起]的?$", before))
        else None
    )


def _actors(tokens: Tokens) -> list[_Actor]:
    """Those who act in a sentence, as against those who are only told or spoken of."""
    actors: list[_Actor] = []
    skip_to = 0
    for index, word_class in enumerate(tokens.classes):
        if word_class not in _PARTIES or index < skip_to:
            continue
        pair = next((match for match in tokens.matches["pair"] if match.start == index), None)
        last = pair[-1] if pair else index
        skip_to = last + 1
        is_object = any(index == match[-1] or last == match[0] for match in tokens.matches["object"])
        is_checker = tokens.matched("checker", index)
        has_duty = tokens.classes[last + 1 : last + 2] == ["modal"] and tokens.classes[index - 1] != "with"
        if (
            has_duty
            or is_checker
            or (not is_object and (tokens.matched("subject", index) or tokens.matched("subject", last)))
        ):
            party = "both" if tokens.classes[last] != word_class else cast(Party, word_class)
            actors.append(_Actor(party, tokens.starts[index], tokens.classes[index - 1] == "agent", is_checker))
    return actors


def _phrase(reading: Reading, sentence: Sentence, quantity: Quantity) -> tuple[int, int]:
    end = reading.folded.find(",", quantity.end, sentence.end)
    return max(
        sentence.start, reading.folded.rfind(",", sentence.start, quantity.start) + 1
    ), sentence.end if end < 0 else end


def _party_in_sentence(reading: Reading, sentence: Sentence, quantity: Quantity, actors: list[_Actor]) -> Party | None:
    start, end = _phrase(reading, sentence, quantity)
    in_phrase = [actor for actor in actors if start <= actor.start < quantity.start]
    firm = [actor for actor in in_phrase if not actor.is_checker]
    if firm and re.search("保证|确保|督促|责成|使", reading.shape[firm[0].start : firm[-1].start]):
        return firm[0].party  # it answers for another's deed
    after = [actor for actor in actors if actor.start > quantity.start and not actor.is_checker]
    # 5个工作日内由清算小组公告, and 两个交易日内，管理人应披露.
    if after and after[0].start - quantity.end <= 4 and (after[0].is_agent or not firm):
        return after[0].party
    before = firm or in_phrase or [actor for actor in actors if actor.start < start and not actor.is_checker]
    if before:
        # 由托管人复核，2日内公告: an agent's part ends with its own phrase.
        done = before[-1].is_agent and not in_phrase and _MANAGERS_DEED.search(reading.shape, start, end)
        return "manager" if done else before[-1].party
    return (
        after[0].party
        if after and not _SENDS_INSTRUCTION.search(reading.shape, start, end) and after[0].start < end + 3
        else None
    )


def _party_elsewhere(reading: Reading, sentences: list[Sentence], index: int, tokens: Callable[[int], Tokens]) -> Party:
    """For a sentence without an actor: that of its first half, the usual one for the deed, or the last named."""
    sentence = sentences[index]
    if _SENDS_INSTRUCTION.search(sentence.shape):
        return "manager"
    above = {clause.id for clause in reading.agreement.trail(sentence.paragraph.clause)}
    earlier = [at for at in range(max(0, index - _SENTENCES_BACK), index) if sentences[at].paragraph.clause in above]
    for at in reversed(earlier):
        if _MANAGERS_DEED.search(sentence.shape) and re.search(
            "[。\n]", reading.folded[sentences[at].end - 1 : sentence.start]
        ):
            break
        for actor in _actors(tokens(at)):
            if not actor.is_checker:
                return actor.party
    return "manager" if _MANAGERS_DEED.search(sentence.shape) or "编制" in sentence.shape else "other"


def _action(reading: Reading, sentence: Sentence, quantity: Quantity) -> str:
    """The words after the time. Where they say too little (完成), the whole phrase with the one before it."""
    deed = _DEED.match(reading.folded, quantity.end, sentence.end)
    if deed and len(deed["deed"]) > 3 and not deed["deed"].startswith(("的", "以后", "之后", "后")):
        return reading.words(*deed.span("deed"))
    start, end = _phrase(reading, sentence, quantity)
    return reading.words(sentence.start if start - sentence.start < 30 else start, end)


def _trigger(reading: Reading, sentence: Sentence, quantity: Quantity) -> str | None:
    if quantity.kind == "period" and quantity.day:
        return "T日"
    start, _ = _phrase(reading, sentence, quantity)
    ending = (_NAMES_THE_DAY if quantity.kind == "time" else _NAMES_AN_EVENT).search(
        reading.shape, start, quantity.start
    )
    if ending is None:
        return None
    opening = _TRIGGER_FROM.match(reading.shape, start, ending.start())
    return reading.words(opening.end() if opening else start, ending.end()).rstrip("的") or None
