"""What the library's benchmarks read: the real PDF, and distinct agreements made from real ones or the samples."""

import os
import random
import re
from pathlib import Path

from tuoguan.extract import extract_file

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("TUOGUAN_TEST_DATA", ROOT.parent / "shared"))
PDF = DATA / "agreements" / "cib-changsheng-money.pdf"
_NAME_CHARACTERS = "安宝诚达丰光和恒华汇嘉锦景康利隆明宁鹏启荣瑞盛泰通伟祥欣新信兴远悦臻正智卓"
_SHARE_OF_PARAGRAPHS_ALTERED = 0.3


def models() -> list[Path]:
    """The real agreements in text, or without the test data the samples, which are a sixth as long."""
    return sorted((DATA / "agreements").glob("*.txt")) or sorted((ROOT / "corpus" / "samples").glob("*.txt"))


def generate(folder: Path, count: int) -> None:
    """Each has its own fund, manager and rates, and words of its own in about a third of its long paragraphs."""
    folder.mkdir()
    agreements = [(path.read_text(encoding="utf-8"), extract_file(path).terms) for path in models()]
    for number in range(count):
        chance = random.Random(number)
        text, terms = agreements[number % len(agreements)]
        for key in ("fund.name", "manager.name"):
            name = str(terms[key].value)
            text = re.sub(r"\s*".join(map(re.escape, name)), _word(chance, 4) + name[2:], text)
        for key in ("fee.management", "fee.custody"):
            if terms[key].status == "stated":
                text = text.replace(f"{terms[key].value:.2f}", f"{chance.randint(1, 30) * 0.05:.2f}")
        lines = [_altered(line, chance) for line in text.split("\n")]
        (folder / f"{number:05}.txt").write_text("\n".join(lines), encoding="utf-8")


def _altered(line: str, chance: random.Random) -> str:
    if line.endswith("。") and len(line) > 40 and chance.random() < _SHARE_OF_PARAGRAPHS_ALTERED:
        return f"{line}相关细节记入{_word(chance, 6)}备忘录。"
    return line


def _word(chance: random.Random, length: int) -> str:
    return "".join(chance.choices(_NAME_CHARACTERS, k=length))
