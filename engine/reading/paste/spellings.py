"""The ways in which a paste's marks could be meant. Nearly always there is one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from engine.errors import InputError, quoted, quoted_list
from engine.reading.paste.cells import cell, cells_of
from engine.reading.paste.gaps import Gap, gap_rank
from engine.reading.paste.grouping import Spelling, groupings
from engine.reading.phrases.streams import with_each_payment
from engine.reading.plausibility import is_counter
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token, with_next
from engine.reading.values.numbers import has_grouping_points, shows_grouping_points

_MILLIONS = (("Millions", "mm"), ("Thousands", "k"))


def _without_currency(tokens: list[Token]) -> list[Token]:
    """A code or a sign beside an amount goes, and `EUR 000` is a heading's scale."""
    named = [t for t in tokens if t.has("currency") and (t.has("money") or t.text in (t.meanings["currency"], *"$€£¥"))]
    if len(currencies := {token.meanings["currency"] for token in named}) > 1:
        raise InputError(f"The amounts are in several currencies: {quoted_list(sorted(currencies))}. Give one.")
    kept, gap = list[Token](), None
    for token, after in with_next(tokens):
        is_beside = (kept and kept[-1].kind == "number" and token.gap in " ") or (
            after and after.is_value and after.gap in " "
        )
        if token.has("money") and token.kind != "number" and token.text.endswith("000"):
            kept.append(token._replace(kind="word", text="thousands"))
        elif token.kind == "word" and token in named and is_beside:
            gap = None if kept and kept[-1].kind == "number" and token.gap in " " else token.gap
        else:
            kept.append(token if gap is None else token._replace(gap=gap))
            gap = None
    return kept


def _with_points_grouping(ledger: Ledger, tokens: list[Token]) -> list[Token]:
    """Money has no thousandths, so where one amount shows that points group thousands, they do in all."""
    if not shows_grouping_points(ledger.text):
        return tokens
    return [cell(t, t.text.replace(".", ""), True) if has_grouping_points(t.text) else t for t in tokens]


def _is_amount_in_m(token: Token, before: Token | None, after: Token | None, has_value_for_each: bool) -> bool:
    """`9.1m`, the 5m of `2027: 5m`, and a 10m with no figure after it are no tenors."""
    if not token.text.rstrip(")").lower().endswith("m") or not token.text.rstrip(")")[:-1].strip()[-1:].isdigit():
        return False
    has_value = after and after.is_value and gap_rank(after.gap) <= Gap.SPACE
    if after and gap_rank(after.gap) in (Gap.EQUALS, Gap.TAB):
        return False
    is_placed = "." in token.text or (before and before.kind != "word" and gap_rank(token.gap) == Gap.EQUALS)
    is_lone = not after or (after.kind in ("tenor", "date") and not after.has("size")) or "\n" in after.gap
    return bool(token.kind == "number" or (is_placed and not has_value) or (is_lone and not has_value_for_each))


def _with_millions(spelling: Spelling) -> Iterator[Spelling]:
    tokens = spelling.tokens
    has_value_for_each = 1 < sum(token.kind == "tenor" for token in tokens) <= sum(token.is_value for token in tokens)
    pairs = zip([None, *tokens], with_next(tokens), strict=False)
    if not (
        lone := next((t for before, (t, after) in pairs if _is_amount_in_m(t, before, after, has_value_for_each)), None)
    ):
        yield spelling
        return
    doubt = f"{quoted(lone.text)} could be millions or, as bond desks write it, thousands. Write mm or k."
    in_m = [
        t.has("size")
        and t.text.rstrip(")")[-1] in "mM"
        and t.text.rstrip(")")[-2] not in "mM"
        and not (after and gap_rank(after.gap) in (Gap.EQUALS, Gap.TAB))
        for t, after in with_next(tokens)
    ]
    # Whoever writes k for thousands does not write m for them too.
    has_k = any(token.kind == "number" and token.text[-1] in "kK" for token in tokens)
    for label, unit in _MILLIONS[:1] if has_k else _MILLIONS:
        yield Spelling(
            label,
            [
                cell(t, t.text.lower().replace("m", unit), True) if is_m else t
                for t, is_m in zip(tokens, in_m, strict=True)
            ],
            doubt,
        )


def _with_dashes(spelling: Spelling) -> list[Spelling]:
    """The dash of `2y-3.39` may be a minus sign."""
    tokens = spelling.tokens
    places = [
        at for at, token in enumerate(tokens[1:-1], 1) if token.text == "-" and not token.gap + tokens[at + 1].gap
    ]
    if not (places := [at for at in places if tokens[at - 1].kind == "tenor" and tokens[at + 1].kind == "number"]):
        return []
    doubt, found = f"The dash after {quoted(tokens[places[0] - 1].text)} may be a minus sign.", []
    for label, sign in (("Positive", ""), ("Negative", "-")):
        signed = [t._replace(text=sign + t.text, gap="=") if at - 1 in places else t for at, t in enumerate(tokens)]
        found.append(Spelling(label, [token for at, token in enumerate(signed) if at not in places], doubt))
    return found


def _comma_doubt(tokens: Sequence[Token], amounts: bool) -> str | None:
    """With no tenors to count against, the first figure whose comma could part two."""
    figures = [token.text for token in tokens if token.has("figure", "garbled", "level")]
    inner = [token for token in tokens if "," in token.text and token.has("figure", "garbled")]
    has_keys = any(
        token.has("tenor", "date", "month", "level") or (token.has("figure") and token.text[-1].isalpha())
        for token in tokens
    )
    if not inner or has_keys or any(token.gap[-1:] in ("=", ":", "\t", ";") for token in inner):
        return None
    grouped = [token.text for token in inner if amounts and token.has("size")]
    if len(figures) == 1 and grouped:
        first, *rest = grouped[0].split(",")
        return (
            grouped[0]
            if len(first) > 1 < len(rest) and all(part.isdigit() and part[0] != "0" for part in rest)
            else None
        )
    decimals = [t.text for t in inner if t.text.strip("+-%").replace(",", "", 1).isdigit() and t.text not in grouped]
    has_points = any("." in figure and "," not in figure for figure in figures)
    has_separators = any(token.has("figure") and token.gap.startswith(", ") for token in tokens) and len(
        decimals
    ) < len(figures)
    are_rows = amounts and is_counter([figure.partition(",")[0] for figure in figures])
    is_alone = len(figures) == 1 and "%" not in figures[0]
    return decimals[0] if decimals and (is_alone or has_points or has_separators or grouped or are_rows) else None


def _of_amounts(ledger: Ledger, tokens: list[Token], first: float) -> Iterator[Spelling]:
    for grouping in groupings(tokens):
        whole = _with_points_grouping(ledger, _without_currency(grouping.tokens))
        for spelling in _with_millions(grouping._replace(tokens=whole)):
            yield spelling._replace(tokens=with_each_payment(ledger, spelling.tokens, first))


def spellings(ledger: Ledger, *, amounts: bool, first: float = 1.0) -> list[Spelling]:
    """`first` is how far into its period each payment of a stream falls."""

    def read(commas_separate: bool) -> list[Spelling]:
        tokens = cells_of(ledger, amounts, commas_separate)
        return list(_of_amounts(ledger, tokens, first)) if amounts else [Spelling("", tokens)]

    found = read(False)
    if len(found) == 1 and (figure := _comma_doubt(found[0].tokens, amounts)):
        doubt = f"{quoted(figure)} could be one number, with a decimal comma or thousands, or several."
        found = [Spelling("One number", found[0].tokens, doubt)]
        with suppress(InputError):
            found.append(Spelling("Several", read(True)[-1].tokens, doubt))
    return [each for spelling in found for each in _with_dashes(spelling) or [spelling]]
