"""What a reader has to tell the user. Reports word each code in reports/labels."""

from itertools import groupby

from ...schema import Notice

GET_OCR = 'install the OCR extra with pip install ".[ocr]" in the project\'s folder'


def page_list(numbers: list[int]) -> str:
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


def ocr(pages: list[int]) -> Notice:
    return Notice(code="ocr", message=f"OCR was used on {page_list(pages)}; check those values against the original")


def unread_pages(pages: list[int], cause: str) -> Notice:
    return Notice(code="unread_pages", message=f"{page_list(pages)} could not be read: {cause}")


def blank_pages(pages: list[int]) -> Notice:
    return Notice(code="blank_pages", message=f"no text was found on {page_list(pages)}; check that nothing is missing")


def garbled_text(pages: list[int]) -> Notice:
    return Notice(code="garbled_text", message=f"the text layer of {page_list(pages)} is garbage, and was not used")


def annotations(pages: list[int]) -> Notice:
    message = f"typed notes, strike-outs or form fields on {page_list(pages)} were not read; look at the original"
    return Notice(code="annotations", message=message)


def unread_pictures(pages: list[int]) -> Notice:
    message = f"large pictures on {page_list(pages)} were not read; check whether they hold text"
    return Notice(code="unread_objects", message=message)
