"""Words, cut by jieba with the fund dictionary. jieba is imported when it is first needed."""

import io
import warnings
from functools import cache
from typing import Any

from .rule_files import rule_text

_FUND_WORD_FREQUENCY = 50_000  # enough to outweigh any way of cutting the word into common ones


def cut(text: str) -> list[str]:
    """Every word of the text, by jieba's dictionary and ours. The words join up to the text again."""
    return _tokenizer(None).lcut(text, HMM=False)


def cut_with(text: str, words: tuple[str, ...]) -> list[str]:
    """The fund dictionary's words and these, with single characters between them.

    It leaves out jieba's own dictionary, which takes most of a second to load.
    """
    return _tokenizer(words).lcut(text, HMM=False)


@cache
def _tokenizer(only: tuple[str, ...] | None) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # jieba imports pkg_resources, and has invalid escapes
        import jieba

    tokenizer = jieba.Tokenizer()
    lines = rule_text("words.txt").splitlines()
    words = [word for line in lines if not line.startswith("#") for word in line.split()]
    entries = "".join(f"{word} {_FUND_WORD_FREQUENCY}\n" for word in [*words, *(only or ())]).encode()
    if only is None:
        with tokenizer.get_dict_file() as dictionary:
            entries = dictionary.read().rstrip() + b"\n" + entries
    # Built here because jieba's own start-up logs to the terminal and shares one cache file among all users.
    tokenizer.FREQ, tokenizer.total = tokenizer.gen_pfdict(io.BytesIO(entries))
    tokenizer.initialized = True
    return tokenizer
