"""A new draft of an agreement, with random edits among random noise, and a record of the edits."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache
from itertools import cycle

from tuoguan.extract.numerals import chinese_numeral

LABEL = re.compile(r"[（(]?[0-9a-zA-Z一二三四五六七八九十.]{1,5}[)）、.．] ?|[①-⑳] ?|")
# kind: (the flag that it must raise, what to find, what to put there)
REWORDINGS = {
    "rate": ("value", r"(?<![\d.])\d+(?:\.\d+)?(?=%)", lambda old: "0.0" + old[2:] if old[:2] == "0." else old + "5"),
    "period": ("value", r"(?<![\d.])\d+(?=个?(?:工作日|交易日|个月|日内))", lambda old: str(int(old) + 2)),
    "unit": ("value", r"(?<=[\d二三五十]个)(?:工作|交易)日", lambda old: "交易日" if old == "工作日" else "工作日"),
    "party": ("party", r"基金(?:管理|托管)人", lambda old: "基金托管人" if "管理" in old else "基金管理人"),
    "negation": ("modality", r"(?<=人)不?承担", lambda old: "承担" if "不" in old else "不承担"),
    "duty": ("modality", r"(?<!不)应当|(?<=人)应(?=[在及按于将])|不得", lambda old: "可以"),
    "conjunction": (None, r"(?<=..)[和或](?!者|国)", lambda old: "和" if old == "或" else "或"),
    "comma": (None, r"(?<=[一-鿿])，(?=[一-鿿])", lambda old: "；"),
    "word": (None, r"及时|书面|直接", lambda old: ""),
}
KINDS = [*REWORDINGS, "insertion", "deletion", "move"]
NEW_CLAUSES = [
    "因通讯线路中断而未能送达的第{}类文件，由发出一方自行补寄。",
    "遇台风或者暴雨红色预警，第{}号值班安排顺延至天气好转。",
    "双方每逢第{}轮演练，互派两名联络员到对方机房见证。",
]


@dataclass
class Edit:
    kind: str
    flag: str | None
    start: int | None
    """Where the paragraph stands in the old text."""
    inserted: str | None = None


def plant(agreement, count, random):
    """The new text and its edits. Each edit has a paragraph to itself."""
    lines = [[agreement.text[paragraph.start : paragraph.end]] for paragraph in agreement.paragraphs]
    bodies = Counter(without_label(line) for (line,) in lines)
    free = [
        index
        for index, paragraph in enumerate(agreement.paragraphs)
        if paragraph.kind == "text" and agreement.clause(paragraph.clause).part == "body"
        if len(lines[index][0]) > 20 and lines[index][0][-1] in "。；;"
    ]
    random.shuffle(free)

    def stands_alone(index):
        """Unnumbered and found once, so that taking it away touches nothing else."""
        line = lines[index][0]
        return without_label(line) == line and bodies[line] == 1 and lines[index - 1][-1:] != []

    edits = []
    for _, kind in zip(range(count * len(KINDS)), cycle(KINDS)):
        if len(edits) == count:
            break
        flag, pattern, reword = REWORDINGS.get(kind, (None, "", None))
        suits = stands_alone if kind in ("deletion", "move") else lambda i, p=pattern: re.search(p, lines[i][0])
        index = next(filter(suits, free), None)
        if index is None:
            continue
        free.remove(index)
        line, start = lines[index][0], agreement.paragraphs[index].start
        if reword:
            match = random.choice(list(re.finditer(pattern, line)))
            lines[index] = [line[: match.start()] + reword(match[0]) + line[match.end() :]]
            edits.append(Edit(kind, flag, start))
        elif kind == "insertion":
            lines[index].append(random.choice(NEW_CLAUSES).format(len(edits) + 1))
            edits.append(Edit(kind, None, None, lines[index][-1]))
        else:
            lines[index] = []
            if kind == "move":
                far = next(other for other in free if abs(other - index) > 15)
                free.remove(far)
                lines[far].append(line)
            edits.append(Edit(kind, None, start))
    noisy = [
        add_noise(line, random) if paragraph.kind == "text" else line
        for paragraph, own in zip(agreement.paragraphs, lines, strict=True)
        for line in own
    ]
    return "\n".join(noisy), edits


def without_label(line):
    return line[LABEL.match(line).end() :]


def add_noise(line, random):
    body = without_label(line)
    label = line[: len(line) - len(body)]
    for noise in (respell, rewiden, to_traditional, space_out, rebreak):
        if random.random() < 0.25:
            body = noise(body, random)
    return label + body


def respell(text, _):
    return re.sub(r"(?<![\d.+~\-—－至])[1-9]\d?(?=个(?:工作日|交易日|月))", lambda m: chinese_numeral(int(m[0])), text)


def rewiden(text, _):
    return text.translate(str.maketrans("，：（）%,:()", ",:()％，：（）"))


@cache
def traditional():
    import opencc

    return opencc.OpenCC("s2t")


def to_traditional(text, _):
    return traditional().convert(text)


def space_out(text, random):
    return "".join(char + " " * (char > "\u4e00" and random.random() < 0.05) for char in text)


def rebreak(text, random):
    """Start a new paragraph at one of the sentences."""
    stops = [match.end() for match in re.finditer(r"。(?=[一-鿿])", text)]
    stop = random.choice(stops) if stops else None
    return text[:stop] + "\n" + text[stop:] if stop else text
