"""Full-precision forms of an answer."""

import csv
import io
import json

from bot.replies.answer import Refusal, Reply, Value

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "＝", "＋", "－", "＠")


def _cell(value: Value) -> str:
    if value is None or isinstance(value, bool):
        return {None: "", True: "true", False: "false"}[value]
    if isinstance(value, int | float):
        return str(value)
    text = value if isinstance(value, str) else " ".join(value)
    # Some locales split cells at semicolons and tabs, so a formula must not start after one either.
    text = text.replace(";", ",").replace("\t", " ")
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text


def csv_bytes(reply: Reply) -> bytes:
    names = list(dict.fromkeys(name for row in reply.export for name in row))
    out = io.StringIO()
    csv.writer(out).writerows([names, *([_cell(row.get(name)) for name in names] for row in reply.export)])
    text = out.getvalue()
    # Excel needs the mark to read UTF-8, and other programs stumble on it.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def working_text(reply: Reply) -> str:
    steps = (f"{number}. {step}" for number, step in enumerate(reply.working, 1))
    return "\n".join(filter(None, (reply.since, *steps)))


def file_stem(reply: Reply) -> str:
    return reply.command.replace(" ", "-") or "result"


def json_line(answer: Reply | Refusal, **extras: object) -> str:
    if answer.choices:
        extras["choices"] = [{"label": offer.label, "command": offer.line} for offer in answer.choices]
    if isinstance(answer, Refusal):
        return json.dumps({"status": "failed" if answer.failed else "refused", "message": answer.text} | extras)
    body = {"status": "ok", "values": answer.values, "rows": list(answer.rows), "notes": answer.notes}
    words = {"headline": answer.headline, "reading": answer.reading, "details": answer.details}
    return json.dumps(body | words | extras, allow_nan=False)
