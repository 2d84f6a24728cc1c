"""A second version of the first sample, and a browser tab that fails on any error."""

from contextlib import contextmanager
from functools import cache

from tests.support import SAMPLES, extracted, from_text
from tuoguan.review import compare

LAPTOP = {"width": 1366, "height": 768}
DISCLAIMER = "因通讯故障造成的损失，基金托管人不承担任何责任。"
EDITS = {
    "0.20%": "0.15%",
    "10个交易日": "10个工作日",
    "示例成长混合型": "示例远见混合型",
    "（一）本协议适用中国法律。": f"{DISCLAIMER}\n\n（一）本协议适用中国法律。",
}


def edited(edits):
    text = SAMPLES[0].read_text(encoding="utf-8")
    for old, new in edits.items():
        assert old in text
        text = text.replace(old, new)
    return text


@cache
def versions():
    return compare([extracted(SAMPLES[0]), from_text(edited(EDITS), "second.txt")])


@cache
def samples():
    return compare([extracted(path) for path in SAMPLES])


@contextmanager
def tab(browser, allowed=(), **options):
    """`allowed` lists the HTTP statuses that the test brings about on purpose, which Chromium logs as errors."""
    context = browser.new_context(viewport=LAPTOP, **options)
    context.set_default_timeout(60_000)
    errors = []
    context.on("console", lambda message: errors.append(message.text) if message.type == "error" else None)
    context.on("weberror", lambda error: errors.append(str(error.error)))
    try:
        yield context.new_page()
    finally:
        context.close()
    assert [error for error in errors if not any(f"status of {status} " in error for status in allowed)] == []
