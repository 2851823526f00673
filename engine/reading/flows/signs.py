"""Which way the amounts go, where words beside them say so and they have no signs."""

from engine.errors import quoted, quoted_list
from engine.notes import warning
from engine.reading.doubt import Alternative, Ambiguity, ReadOptions
from engine.reading.lexicon.headings import INFLOWS, OUTFLOWS
from engine.reading.lexicon.worded import wording
from engine.reading.tables.series import Series

BY_WORD, AS_WRITTEN = "by-word", "as-written"


def _is_signed(series: Series) -> bool:
    return any(text[:1] in "-(" and len(text) > 1 for side in series.sides for text in side)


def _direction(label: str) -> str:
    words = [phrase.text.lower() for phrase in wording(label).phrases if phrase.means("role", "bid", "ask", "sign")]
    return next((word for word in words if word != "in"), "".join(words[:1]))


def outgoing_rows(series: Series, read_options: ReadOptions) -> set[int]:
    """Asked about where most rows say `pay` or `receive`, or the like. A word in one description is only that."""
    by_label = {label: _direction(label) for label in set(series.labels)}
    said = set(by_label.values()) - {""}
    is_told = 2 * sum(bool(by_label[label]) for label in series.labels) > len(series.labels)
    if not (is_told and said & OUTFLOWS and said - OUTFLOWS) or _is_signed(series) or read_options.signs == AS_WRITTEN:
        return set()
    if read_options.signs != BY_WORD:
        ways = [
            Alternative("What goes out is negative", {"signs": BY_WORD}),
            Alternative("As written", {"signs": AS_WRITTEN}),
        ]
        raise Ambiguity(f"The rows say {quoted_list(sorted(said))}, and none has a minus sign.", ways)
    return {row for row, label in enumerate(series.labels) if by_label[label] in OUTFLOWS}


def netted(series: Series) -> tuple[list[str], str] | None:
    """Money in and money out that are both written as positive do not add up. Gives the former, and the true sum."""
    names = [name for _, name in series.terms]
    inflows = [name for name in names if INFLOWS.intersection(name.lower().split())]
    if len(inflows) in (0, len(names)) or any(sign < 0 for sign, _ in series.terms) or _is_signed(series):
        return None
    return inflows, " - ".join([" + ".join(name for name in names if name not in inflows), *inflows])


def sign_notes(series: Series) -> list[str]:
    if not (found := netted(series)):
        return []
    inflows, net = found
    return [warning(f"{quoted_list(inflows)} was added like the rest. To net it off, write {quoted(net, 100)}.")]
