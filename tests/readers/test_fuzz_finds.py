"""Inputs on which fuzzing once ended in a traceback."""

import pytest

from tests.readers.build import pdf, write
from tests.support import from_text
from tuoguan.extract.readers import read
from tuoguan.schema import TuoguanError


@pytest.mark.parametrize("text", ["---", "第1页", "**"])
def test_a_file_of_which_cleaning_leaves_nothing(text):
    with pytest.raises(TuoguanError, match="no text"):
        from_text(text)


def test_a_page_that_places_text_at_infinity_is_named_as_unread():
    def damaged(canvas):
        for _ in range(6):
            canvas.scale(999_999_999, 999_999_999)
        canvas.drawString(0, 0, "基金基金基基金金")
        write(canvas, ["基金"])

    source = read(pdf(["第一页"], damaged, ["第三页"]), "a")
    assert [line.text for line in source.lines] == ["第一页", "第三页"]
    assert [notice.pages for notice in source.notices if notice.pages] == [(2,)]
