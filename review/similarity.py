"""How alike each passage of one document is to each of another, in its words and in where it stands."""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from .document import Document

Matrix = NDArray[np.float32]

# Words that houses use for one another. They count as one word for pairing, though never in a redline.
_SYNONYMS = {
    "甲": "基金管理人 资产管理人 管理人",
    "乙": "基金托管人 资产托管人 托管人",
    "持有人": "基金份额持有人",
    "财产": "基金财产 基金资产",
    "净值": "基金资产净值 基金净资产 基金的资产净值",
    "总资产": "基金资产总值 资产总值",
    "基金": "本基金",
    "协议": "本托管协议 托管协议 本协议",
    "证监会": "中国证券监督管理委员会 中国证监会",
    "开立": "开设",
    "应": "应当 应该 必须",
    "可": "可以",
    "不": "不得",
    "和": "以及 与 及",
    "或": "或者",
    "有关": "相关",
    "按": "按照 依照 根据 依据",
    "保管": "保存",
    "交易单元": "席位",
    "资金账户": "资产托管专户 托管专户 银行账户 托管账户 银行存款账户",
    "订立": "签订 签署 制订",
    "核对": "对账 核实",
    "变更": "更改 修改",
    "成立": "设立",
    "住所": "注册地址",
    "规定": "约定",
}
_STANDARD = {word: standard for standard, words in _SYNONYMS.items() for word in words.split()}
_NAMED = {"fund.name": "某基金", "manager.name": "某公司", "custodian.name": "某银行"}
_SIGNS = re.compile(r"[\W_的]+")

CHARACTER_WEIGHT = 0.5  # of a single character, against a pair of characters
SMALLER_SIDE = 0.65  # 0.5 would be the cosine, and 1 would ask only that the shorter text lie within the longer


def gists(document: Document) -> list[str]:
    """Each passage in standard words, without punctuation."""
    standard = _STANDARD | {name: _NAMED[key] for name, key in document.names.items()}
    words = re.compile("|".join(map(re.escape, sorted(standard, key=len, reverse=True))))
    texts = (words.sub(lambda word: standard[word[0]], passage.wording.signs) for passage in document.passages)
    return [_SIGNS.sub("", text) for text in texts]


class Similarity:
    """Passages are bags of characters and pairs of characters, in which the rare ones weigh most."""

    def __init__(self, old: Sequence[str], new: Sequence[str]) -> None:
        self._first_new = len(old)
        owners, self._features = _features([*old, *new])
        self._starts = np.searchsorted(owners, np.arange(len(old) + len(new) + 1))
        codes, self._features, counts = np.unique(self._features, return_inverse=True, return_counts=True)
        # A feature's rarity is taken as if it stood in both documents: one that stands once says no more than that.
        rarity = np.log(1 + max(len(old) + len(new), 200) / np.maximum(counts, 2))
        self._weights = (rarity * np.where(codes >> 21, 1, CHARACTER_WEIGHT)).astype(np.float32)
        totals = np.bincount(owners, self._weights[self._features], len(old) + len(new)).astype(np.float32) + 1e-6
        self.old_totals, self.new_totals = totals[: len(old)], totals[len(old) :]
        self.shared = self._shared(owners, len(new))
        smaller = np.minimum.outer(self.old_totals, self.new_totals)
        larger = np.maximum.outer(self.old_totals, self.new_totals)
        self.text: Matrix = self.shared / smaller * (smaller / larger) ** (1 - SMALLER_SIDE)
        """From 0 to 1, with a row for each old passage."""

    def _shared(self, owners: NDArray[np.int64], width: int) -> Matrix:
        split = self._starts[self._first_new]
        in_new = np.zeros((len(self._weights), width), np.uint8)
        in_new[self._features[split:], owners[split:] - self._first_new] = 1
        shared = np.zeros((self._first_new, width), np.float32)
        for index in range(self._first_new):
            features = self._features[self._starts[index] : self._starts[index + 1]]
            shared[index] = np.einsum("f,fn->n", self._weights[features], in_new[features])
        return shared

    def common(self, old: Iterable[int], new: Iterable[int]) -> set[int]:
        """The features that these old passages share with these new ones."""
        return self._bag(old) & self._bag(index + self._first_new for index in new)

    def weight(self, features: set[int]) -> float:
        return float(self._weights[list(features)].sum())

    def _bag(self, indexes: Iterable[int]) -> set[int]:
        return set().union(*(self._features[self._starts[i] : self._starts[i + 1]].tolist() for i in indexes))


def _features(texts: Sequence[str]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Each distinct (text, feature), in the order of the texts. A feature is one or two 21-bit code points."""
    chars = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), np.uint32).astype(np.int64)
    owners = np.repeat(np.arange(len(texts)), [len(text) for text in texts])
    singles = owners << 42 | chars
    doubles = (singles[1:] | chars[:-1] << 21)[owners[1:] == owners[:-1]]
    both = np.sort(np.concatenate([singles, doubles]))
    both = both[np.diff(both, prepend=-1) != 0]
    return both >> 42, both & (1 << 42) - 1


def overlap(old: Mapping[int, set[str]], new: Mapping[int, set[str]], shape: tuple[int, int]) -> Matrix:
    """1 where two passages have a tag in common, -1 where both have tags but share none, and else 0."""
    found = np.zeros(shape, np.float32)
    for row, tags in old.items():
        for column, others in new.items():
            found[row, column] = -1 if tags.isdisjoint(others) else 1
    return found


def same_topic(old: Document, new: Document) -> Matrix:
    """1 for passages of like chapters, -1 for unlike ones, and 0 where a chapter's topic is not known."""
    codes = {"other": 0}
    ours, theirs = (
        np.array([codes.setdefault(subject(document, index), len(codes)) for index in range(len(document.passages))])
        for document in (old, new)
    )
    known = np.logical_and.outer(ours != 0, theirs != 0)
    return (np.where(np.equal.outer(ours, theirs), 1, -1) * known).astype(np.float32)


def subject(document: Document, index: int) -> str:
    chapter = document.passages[index].chapter
    return chapter.topic if chapter.part == "body" else "other" if chapter.part == "annex" else chapter.part


def under_like_headings(old: Document, new: Document, text: Matrix) -> Matrix:
    """How alike the nearest passages above each pair are, from 0 to 1. The two sides' depths may differ by one."""
    padded = np.pad(text, (0, 1))  # the last row and column stand for "nothing above"
    (old_parents, old_grandparents), (new_parents, new_grandparents) = _ancestors(old), _ancestors(new)
    by_parent = padded[old_parents]
    return np.maximum.reduce(
        [
            by_parent[:, new_parents],
            0.8 * by_parent[:, new_grandparents],
            0.8 * padded[old_grandparents][:, new_parents],
        ]
    )


def _ancestors(document: Document) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    parents = np.array([-1 if passage.above is None else passage.above for passage in document.passages] + [-1])
    return parents[:-1], parents[parents[:-1]]


def between_like_neighbours(text: Matrix) -> Matrix:
    """How alike the passages just before and just after each pair are, from 0 to 1. The nearest count most."""
    support = np.zeros_like(text)
    for distance, weight in ((1, 0.3), (2, 0.13), (3, 0.07)):
        support[distance:, distance:] += weight * text[:-distance, :-distance]
        support[:-distance, :-distance] += weight * text[distance:, distance:]
    return support


def mirrored(old: Document, new: Document) -> Matrix:
    """1 where one passage stands under a heading for the manager alone, and the other under one for the custodian."""
    return (np.multiply.outer(_sides(old), _sides(new)) < 0).astype(np.float32)


def _sides(document: Document) -> list[int]:
    sides: list[int] = []
    for passage in document.passages:
        text = passage.wording.bare
        side = ("管理人" in text or "管理费" in text) - ("托管人" in text or "托管费" in text)
        inherited = 0 if passage.above is None else sides[passage.above]
        sides.append(side if passage.is_heading and side else inherited)
    return sides
