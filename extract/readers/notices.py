"""What a reader has to tell the user. Reports word each code in reports/labels."""

from itertools import groupby

from ...schema import Notice

GET_OCR = 'install the OCR extra with pip install ".[ocr]" in the project\'s folder'


def _page_list(numbers: list[int]) -> str:
    """`page 4`, or `pages 1-3, 7`."""
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    listed = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"pages {listed}" if len(numbers) > 1 else f"page {listed}"


def _example(texts: list[str]) -> str:
    return " ".join(texts[0].split())[:30]


def tracked_changes() -> Notice:
    return Notice(code="tracked_changes", message="the file has tracked changes; they were all read as accepted")


def hidden_text(texts: list[str]) -> Notice:
    return Notice(code="hidden_text", message=f'hidden text was left out, such as "{_example(texts)}"')


def struck_text(texts: list[str]) -> Notice:
    return Notice(code="struck_text", message=f'struck-through text was read as deleted, such as "{_example(texts)}"')


def unread_objects(count: int) -> Notice:
    message = f"embedded objects or full-page pictures were not read ({count}); to read them, export the file as a PDF"
    return Notice(code="unread_objects", message=message)


def lost_characters(count: int) -> Notice:
    message = f"characters that could not be decoded are shown as \ufffd ({count}); check them against the original"
    return Notice(code="lost_characters", message=message)


def _about_pages(code: str, pages: list[int], message: str) -> Notice:
    return Notice(code=code, message=message.format(_page_list(pages)), pages=tuple(pages))


def ocr(pages: list[int]) -> Notice:
    return _about_pages("ocr", pages, "OCR was used on {}; check those values against the original")


def unread_pages(pages: list[int], cause: str) -> Notice:
    return _about_pages("unread_pages", pages, "{} could not be read: " + cause)


def blank_pages(pages: list[int]) -> Notice:
    return _about_pages("blank_pages", pages, "no text was found on {}; check that nothing is missing")


def garbled_text(pages: list[int]) -> Notice:
    return _about_pages("garbled_text", pages, "the text layer of {} is garbage, and was not used")


def annotations(pages: list[int]) -> Notice:
    message = "typed notes, strike-outs or form fields on {} were not read; look at the original"
    return _about_pages("annotations", pages, message)


def unread_pictures(pages: list[int]) -> Notice:
    return _about_pages("unread_objects", pages, "large pictures on {} were not read; check whether they hold text")
