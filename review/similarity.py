"""How alike each passage of one document is to each of another, in its words."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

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
    "法": "法律法规 法律、法规 法律、行政法规 基金法 运作办法 管理办法 信息披露办法 销售办法",
    "约": "基金合同",
    "其他": "其它",
    "中登": "中国证券登记结算有限责任公司 中国结算 中登公司",
    "登记机构": "注册登记机构 注册登记人 登记注册人 过户登记机构",
    "投资人": "投资者",
    "清算组": "基金财产清算小组 基金财产清算组 基金清算小组 清算小组",
    "规定媒介": "指定媒介 指定媒体",
    "中期": "半年度",
    "交收": "交割",
    "错误": "差错",
}
_STANDARD = {word: standard for standard, words in _SYNONYMS.items() for word in words.split()}
_NAMED = {"fund.name": "某基金", "manager.name": "某公司", "custodian.name": "某银行"}
# Stock phrases that open or close many unrelated provisions. Each counts as one character.
_STOCK = re.compile(
    "按(?:有关)?法[规定和]{0,4}约(?:和?协议)?(?:有关)?规定|不超过基?金?净值|不超过上一交易日净值|比例不(?:超过|低于)"
    "|中华人民共和国|以下简称|包括但不限于|股份有限公司|在任何交易日日终"
)
_SIGNS = re.compile(r"[^\w\n]|[_的]")

CHARACTER_WEIGHT = 0.5  # of a single character, against a pair of characters
SMALLER_SIDE = 0.65  # 0.5 would be the cosine, and 1 would ask only that the shorter text lie within the longer
SCRAP = 100  # in weight, about a dozen characters: less than this may lie within a long paragraph by chance


def gists(document: Document) -> list[str]:
    """Each passage in standard words, without punctuation."""
    standard = _STANDARD | {name: _NAMED[key] for name, key in document.names.items()}
    text = "\n".join(passage.wording.signs for passage in document.passages)
    for word in sorted(standard, key=len, reverse=True):
        text = text.replace(word, standard[word])
    return _STOCK.sub(lambda phrase: phrase[0][-1], _SIGNS.sub("", text)).split("\n")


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
        larger = np.maximum.outer(self.old_totals, self.new_totals)
        smaller = np.minimum.outer(self.old_totals, self.new_totals)
        smaller = np.maximum(smaller, np.minimum(larger / 2, SCRAP))
        likeness = self.shared / smaller * (smaller / larger) ** (1 - SMALLER_SIDE)
        self.text: Matrix = likeness.astype(np.float32, copy=False)
        """From 0 to 1, with a row for each old passage."""

    def _shared(self, owners: NDArray[np.int64], width: int) -> Matrix:
        split = self._starts[self._first_new]
        in_new = np.zeros((len(self._weights), width), np.uint8)
        in_new[self._features[split:], owners[split:] - self._first_new] = 1
        shared = np.zeros((self._first_new, width), np.float32)
        for index, (start, end) in enumerate(pairwise(self._starts[: self._first_new + 1].tolist())):
            features = self._features[start:end]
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
