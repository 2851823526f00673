"""Full-precision forms of an answer."""

import csv
import io
import json

from bot.output.table import refusal_text
from bot.replies.answer import Refusal, Reply, Value
from engine.errors import quoted_list

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "＝", "＋", "－", "＠")


def _cell(value: Value) -> str:
    """Return a value as a CSV cell that a spreadsheet cannot take for a formula."""
    if value is None or isinstance(value, bool):
        return {None: "", True: "true", False: "false"}[value]
    if isinstance(value, int | float):
        return str(value)
    text = value if isinstance(value, str) else " ".join(map(str, value))
    # Some locales split cells at semicolons and tabs, so a formula must not start after one either.
    text = text.replace(";", ",").replace("\t", " ")
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def csv_bytes(reply: Reply) -> bytes:
    """Return a reply's export as a CSV file."""
    names = list(dict.fromkeys(name for row in reply.export for name in row))
    out = io.StringIO()
    csv.writer(out).writerows([names, *([_cell(row.get(name)) for name in names] for row in reply.export)])
    text = out.getvalue()
    # Excel needs the byte order mark to read UTF-8, and other programs stumble on it.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def working_frame(reply: Reply) -> tuple[list[str], list[str]]:
    """Return the lines that go before and after the steps of working."""
    opening = [f"Read as: {reply.read_as}"] if reply.read_as else []
    closing = [f"Set aside: {quoted_list(reply.aside, 60)}"] if reply.aside else []
    return opening, closing


def working_text(reply: Reply) -> str:
    """Return a reply's working, with its steps numbered."""
    steps = (f"{number}. {step}" for number, step in enumerate(reply.working, 1))
    opening, closing = working_frame(reply)
    return "\n".join(filter(None, (reply.since, *opening, *steps, *closing)))


def file_stem(reply: Reply) -> str:
    """Return the name of a reply's files, without an extension: `solvency-bel`."""
    return reply.command.replace(" ", "-") or "result"


def json_line(answer: Reply | Refusal, **extras: object) -> str:
    """Return a reply or a refusal as one line of JSON, with `extras` as further keys."""
    if answer.command:
        extras["command"] = answer.command
    if answer.choices:
        extras["choices"] = [{"label": offer.label, "command": offer.line} for offer in answer.choices]
    if isinstance(answer, Refusal):
        if answer.as_read:
            extras["doubtful"] = answer.as_read.doubtful
        status = "failed" if answer.failed else "refused"
        return json.dumps({"status": status, "message": refusal_text(answer)} | extras)
    extras["unread"] = answer.unread
    if answer.read_as:
        extras["read_as"] = answer.read_as
    extras |= {name: text for name, text in (("restated", answer.restated), ("before", answer.before)) if text}
    body = {"status": "ok", "values": answer.values, "rows": list(answer.rows), "notes": answer.notes}
    words = {"headline": answer.headline, "reading": answer.reading, "details": answer.details}
    return json.dumps(body | words | extras, allow_nan=False)
