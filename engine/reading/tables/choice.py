"""Picks the series that is meant, or asks which."""

from collections import Counter
from dataclasses import replace
from functools import cache

from engine.errors import quoted, quoted_list
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.sources.files import matching
from engine.reading.tables.amounts import ALL, wants_all
from engine.reading.tables.roles import candidates, role_of
from engine.reading.tables.series import Series
from engine.reading.values.cells import is_missing

_ANY_NAME = "?"  # with a name, a publisher's default series has no precedence


def _named(found: list[Series]) -> list[Series]:
    """Each with a name of its own."""
    counts = Counter(series.name.lower() for series in found)
    for series in found:
        if counts[series.name.lower()] > 1 or not series.name:
            place = series.table.view.line_name(series.line)
            series.name = f"{series.name} ({place})" if series.name else place if " " in place else f"Column {place}"
    return found


def _first_label(series: Series, rivals: int) -> str:
    """The heading of a lone list may have been taken for a title."""
    is_lone_list = rivals == 1 and series.table.axis.kind == "list" and not series.heading
    return " ".join([*series.labels[:1], *(series.table.titles if is_lone_list else ())])


def _asked_for(found: list[Series], wanted: str) -> list[Series]:
    if exact := [series for series in found if series.name.lower() == wanted.lower()]:
        return exact
    numbered = [s for s in found if wanted.upper() in (s.table.view.line_name(s.line).upper(), str(s.line + 1))]
    names = set(matching((series.name for series in found), wanted))
    labelled = (s for s in found if matching([f"{s.heading} {_first_label(s, len(found))}"], wanted))
    return numbered or [series for series in found if series.name in names] or list(labelled)


def _joined(found: list[Series]) -> list[Series]:
    """A long table that goes on in a second block to its right."""
    keys = [key for series in found for key in series.keys]
    is_one = len({id(s.table) for s in found}) == len(found) > 1 and len({s.heading for s in found}) == 1
    if not is_one or len(set(keys)) < len(keys):
        return found
    first, texts = found[0], [text for series in found for text in series.texts]
    places = [place for series in found for place in series.places]
    return [
        replace(first, keys=keys, sides=[texts], places=[p if p in first.table.keys else places[0] for p in places])
    ]


def _question(kept: list[Series], noun: str) -> Ambiguity:
    names = [series.name for series in kept]
    own = [name for name in names if name != ALL]
    question = f"There are {len(own)} series of {noun}: {quoted_list(own, 12)}. Which one?"
    return Ambiguity(
        question,
        [Alternative("Their sum" if name == ALL else name, {"column": name}) for name in names],
        insists=any(s.is_odd_one for s in kept),
    )


def _shown(series: Series) -> str:
    """A paste's columns have no letters that its writer would know."""
    if series.heading or not series.table.view.grid.is_pasted:
        return series.name
    return " ".join(filter(None, series.texts[:4]))


class Menu:
    """A table's series. What does not depend on the column that is wished for is worked out once."""

    def __init__(self, found: list[Series], read_options: ReadOptions) -> None:
        distinct = {(s.name, *s.texts, *s.keys) if s.table.view.across else id(s): s for s in found}
        self._found, self._noun = (
            _named(_joined(list(distinct.values()))),
            "amounts" if read_options.amounts else "rates",
        )
        self._by_key = {series.name.lower(): series for series in self._found}
        self._shown = {id(series.texts): _shown(series) for series in self._found}
        self._likely = cache(lambda column: candidates(self._found, replace(read_options, column=column)))

    def _by_name(self, column: str, read_options: ReadOptions) -> list[Series]:
        """A name picks among the likely series first, unless it is exactly another's."""
        usual, found = self._likely(_ANY_NAME), self._found
        asked = _asked_for([series for series in usual if series.name != ALL], column)
        is_exact = column.lower() in self._by_key
        if not asked or (is_exact and asked[0].name.lower() != column.lower()):
            named = _asked_for(found, column)
            # Amounts that are named exactly may be anything, such as a reserve that drives a run-off.
            asked = [
                s for s in named if (is_exact and read_options.amounts) or role_of(s, read_options.amounts) != "other"
            ]
        if not asked:
            fault = f"holds no {self._noun}" if named else "is not in the table"
            message = f"{quoted(column)} {fault}. Its {self._noun} are in {quoted_list((s.name for s in usual), 12)}."
            raise Ambiguity(message, _question(usual, self._noun).ways, insists=True)
        kept = asked if len(asked) == 1 else candidates(asked, read_options)
        return [replace(series, name=series.heading) if series.name == ALL else series for series in kept]

    def _require_values(self, chosen: Series, read_options: ReadOptions) -> None:
        if all(is_missing(text) for text in chosen.texts):
            raise NoTableError(f"There are tenors, but no {self._noun} for them.")
        product = chosen.publisher.product if chosen.publisher else wording(chosen.heading).one("product")
        is_allowed = (read_options.amounts and not chosen.table.view.grid.is_pasted) or (
            read_options.column and product == "spreads"
        )
        if product and not is_allowed:
            others = [series.name for series in self._likely(None) if series is not chosen]
            hint = f" Use {quoted_list(others)}." if others else ""
            raise NoTableError(f"{quoted(chosen.name)} holds {product}, which do not fix a curve.{hint}")

    def choose(self, read_options: ReadOptions) -> Series:
        is_named = read_options.column and not wants_all(read_options)
        kept = self._by_name(read_options.column or "", read_options) if is_named else self._likely(read_options.column)
        if len(kept) > 1:
            raise _question(kept, self._noun)
        (chosen,) = kept
        self._require_values(chosen, read_options)
        used = set(map(id, chosen.sides))
        rest = [*chosen.passed_over, *(name for key, name in self._shown.items() if key not in used)]
        rest = [name for name in rest if name not in (chosen.name, chosen.heading)]
        return replace(chosen, passed_over=rest, warnings=list(chosen.warnings))
