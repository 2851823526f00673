import csv
import io

import pytest

from bot.output.export import csv_bytes
from bot.output.pages import escape, pages
from bot.output.table import table_text
from bot.replies.answer import Reply, Table
from engine.errors import quoted


def test_decimal_points_line_up():
    lines = table_text(Table(("", "Value"), (("a", "1.5%"), ("b", "-100.25bp"), ("c", "7")))).splitlines()
    assert lines[1].index(".") == lines[2].index(".") == lines[3].index("7") + 1


def test_columns_that_do_not_fit_move_to_a_second_block():
    table = Table(("Key", "One", "Two"), (("1Y", "1,000,000,000.00", "2,000,000,000.00"),))
    assert table_text(table).split() == ["Key", "One", "1Y", "1,000,000,000.00", "Key", "Two", "1Y", "2,000,000,000.00"]


def test_markup_outside_code_spans_is_escaped():
    assert escape("*a* _b_ [c](d) <@1> `*e*` # f") == r"\*a\* \_b\_ \[c\](d) \<@1\> `*e*` \# f"
    assert "@everyone" not in escape("@everyone `@everyone`")


@pytest.mark.parametrize("text", ["`", "```\n@here", "a`b\x1b[31m\u202e"])
def test_users_text_cannot_leave_its_span_or_its_block(text):
    assert quoted(text).count("`") == 2
    assert quoted(text).isprintable()
    (page,) = pages(Reply(title="", tables=(Table(("", ""), ((text, "1"),)),)))
    assert page.count("`") == 6


def test_exports_hold_no_formulas_and_keep_negative_numbers():
    texts = ["=1+1", "+5y", "-5y", "@SUM(A1)", " =x", "a;=1"]
    data = csv_bytes(Reply(title="", export=tuple({"text": text, "value": -0.1} for text in texts)))
    rows = list(csv.reader(io.StringIO(data.decode())))[1:]
    assert [row[0] for row in rows] == ["'=1+1", "'+5y", "'-5y", "'@SUM(A1)", "' =x", "a,=1"]
    assert {row[1] for row in rows} == {"-0.1"}
