"""Authors use tables both for data and to lay out ordinary text."""

LONGEST_DATA_CELL = 120


def is_layout_row(cells: list[list[str]]) -> bool:
    """Whether a row, given as the paragraphs of each cell, is to be read as paragraphs and not as one line."""
    return len(cells) == 1 or any(map(_holds_prose, cells))


def _holds_prose(paragraphs: list[str]) -> bool:
    if any("\t" in paragraph for paragraph in paragraphs):  # a table within the table
        return True
    text = "".join(paragraphs)
    return len(paragraphs) > 1 and (len(text) > LONGEST_DATA_CELL or text.count("。") > 1 or text.count("：") > 1)
