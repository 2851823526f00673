"""What holds for a mark because of the words before it: the dealer, the market and the columns' headings."""

from collections.abc import Sequence
from functools import cache, partial

from engine.markets.bonds import Bond
from engine.questions.scope import Scope, is_shape_word
from engine.quotes.queries import Query
from engine.reading.phrases.runs.names import columns_in
from engine.reading.phrases.runs.owners import Share, shares
from engine.reading.phrases.runs.phrase import MarkPhrase
from engine.reading.phrases.runs.surroundings import Surroundings, ends_product
from engine.reading.phrases.scope import scope_of, scope_of_ticker
from engine.reading.text.tokens import Token

_MARKET_KEYS = ("currency", "index", "kind")


def market_of(scope: Scope) -> Scope:
    """Return the part of a scope that names a market, which is all but the product."""
    return {key: scope[key] for key in _MARKET_KEYS if key in scope}


class RunContext:
    """Follows a run from its start, since a name or a heading holds for the marks after it."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self.dealer: str | None = None
        self.scope: Scope = {}
        self._tokens = tokens
        self._has_header = False
        self._header: Sequence[Token] = ()
        self._columns = cache(partial(columns_in, ()))

    def follow(self, around: Surroundings) -> None:
        """Take in the words around the next mark."""
        heading = around.heading_scope
        if not (around.lead or around.trail or heading):
            return
        if ends_product(around):
            self.scope.pop("product", None)
        if any(key in heading and heading[key] != self.scope.get(key) for key in ("currency", "kind")):
            self.scope.pop("index", None)
        self.scope |= heading
        self.dealer = around.name or self.dealer
        # After a header, one word alone is a row's label and no new header.
        fewest_words = 2 if self._has_header else 1
        if len(around.lead) >= fewest_words:
            self._columns = cache(partial(columns_in, around.lead))
            self._has_header = True
            self._header = around.lead

    def take_header(self) -> Sequence[Token]:
        """Return the words that head the current marks, the first time that they are asked for."""
        header, self._header = self._header, ()
        return header

    def share_out(self, phrase: MarkPhrase, around: Surroundings) -> tuple[list[Share], list[Token]]:
        """Return the phrase's levels by who quotes them, and those that the header says are no marks."""
        parts, asides = shares(self._tokens, phrase, self._columns, around.trail)
        if parts[0].heading:
            # A word that heads one column does not speak of the whole run.
            if any(share.label for share in parts):
                self.dealer = None
            headings = {token.text for share in parts for token in share.heading}
            self.scope = {key: qualifier for key, qualifier in self.scope.items() if qualifier.word not in headings}
        if self.dealer and len(parts) == 1 and not parts[0].label:
            parts = [parts[0]._replace(label=self.dealer)]
        return parts, asides

    def drop_shape_word(self, subject: Query | Bond) -> None:
        """Forget a product that only names this point's shape, as `spreads` does over `2s10s`."""
        if "product" in self.scope and is_shape_word(self.scope["product"], subject):
            del self.scope["product"]

    def scope_of_mark(self, phrase: MarkPhrase, subject: Token, share: Share, around: Surroundings) -> Scope:
        """Return all that is said of one mark's market and product. The nearest word counts."""
        scope = self.scope | around.own_scope
        if phrase.words or share.heading:
            scope |= scope_of([*phrase.words, *share.heading])
        if subject.kind == "point" and not subject.text[0].isdigit():
            scope |= scope_of_ticker(subject)
        return scope
