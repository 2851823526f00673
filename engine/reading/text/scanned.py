"""Text that keeps its tokens, so that it is scanned once however many readers look at it."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from engine.reading.text.retractions import retractions
from engine.reading.text.tokens import Token, scan, with_phrases
from engine.reading.values.text import folded

Stretch = tuple[int, int]
_LOOSE_ENDS = " ,;\n\t"


def skipping(tokens: Iterable[Token], is_gone: Sequence[int]) -> list[Token]:
    """Return the tokens whose first place is not marked in `is_gone`. Each takes over the pauses of those gone."""
    kept: list[Token] = []
    gap = ""
    for token in tokens:
        if is_gone[token.start]:
            gap += token.gap
        else:
            kept.append(token._replace(gap=gap + token.gap) if gap.strip(" ") else token)
            gap = ""
    return kept


class ScannedText(str):
    """A string with its tokens. Every reader takes a plain string too, and scans that itself."""

    @classmethod
    def of(cls, text: str) -> "ScannedText":
        """Return the text itself if it has its tokens already."""
        return text if isinstance(text, ScannedText) else cls(text)

    @cached_property
    def folded(self) -> str:
        """Return the text with plain characters. Tokens' places are places in this."""
        return folded(self)

    @cached_property
    def _scanned(self) -> list[Token]:
        return scan(self.folded)

    @cached_property
    def retracted(self) -> list[Token]:
        """Return the tokens that the writer took back, as in `3.65, sorry, 3.55`."""
        return list(retractions(self.folded, self._scanned))

    @cached_property
    def cells(self) -> list[Token]:
        """Return the values and whole words, without those that were taken back."""
        if not self.retracted:
            return self._scanned
        is_gone = bytearray(len(self.folded) + 1)
        for token in self.retracted:
            is_gone[token.start : token.end] = b"\1" * (token.end - token.start)
        return skipping(self._scanned, is_gone)

    @cached_property
    def tokens(self) -> list[Token]:
        """Return the cells with each run of words joined into the lexicon's phrases."""
        return with_phrases(self.folded, self.cells)

    def without(self, tokens: Iterable[Token]) -> "ScannedText":
        """Return the rest of the text, whose tokens are kept and not scanned again."""
        gone = sorted((token.start, token.end) for token in tokens)
        return self._keeping(list(self._between(gone))) if gone else self

    def part(self, start: int, end: int | None = None) -> "ScannedText":
        """Return one stretch of the text, whose tokens are kept and not scanned again."""
        return self._keeping([(start, len(self.folded) if end is None else end)])

    def _between(self, gone: Sequence[Stretch]) -> Iterator[Stretch]:
        """Yield the stretches that are left. A gap takes one space with it, so that no two meet."""
        text, at = self.folded, 0
        for start, end in gone:
            if start > at:
                yield at, start
            has_spare_space = text[end : end + 1] == " " and text[start - 1 : start] in ("", " ")
            at = max(at, end + has_spare_space)
        yield at, len(text)

    def _tokens_within(self, start: int, end: int) -> Iterator[Token]:
        """Yield the tokens of a stretch. Of a token that its edge cuts, the part inside is read afresh."""
        for token in self._scanned:
            if start <= token.start and token.end <= end:
                yield token
            elif token.start < end and start < token.end:
                first = max(start, token.start)
                for part in scan(self.folded[first : min(end, token.end)]):
                    yield part._replace(start=first + part.start, end=first + part.end)

    def _keeping(self, stretches: Sequence[Stretch]) -> "ScannedText":
        whole = "".join(self.folded[start:end] for start, end in stretches)
        text = whole.strip(_LOOSE_ENDS)
        place = len(whole.lstrip(_LOOSE_ENDS)) - len(whole)
        tokens: list[Token] = []
        for start, end in stretches:
            for token in self._tokens_within(start, end):
                first = place + token.start - start
                gap = text[tokens[-1].end if tokens else 0 : first]
                tokens.append(token._replace(start=first, end=first + token.end - token.start, gap=gap))
            place += end - start
        rest = ScannedText(text)
        rest.folded, rest._scanned = text, tokens
        return rest

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        """Travel between processes as a plain string, since tokens can hold functions."""
        return str, (self[:],)
