"""Logs hold command names and timings: never rates, marks or the token."""

import logging
from typing import Any

from bot.requests.faults import trace


class _Formatter(logging.Formatter):
    """Formats log lines without the token, and exceptions without their messages."""

    def __init__(self, token: str) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s %(message)s")
        self._token = token

    def formatException(self, info: tuple[Any, ...]) -> str:
        return trace(info[1]).lstrip("\n") if info[1] else ""

    def format(self, record: logging.LogRecord) -> str:
        line = super().format(record)
        return line.replace(self._token, "[token]") if self._token else line


def start_logging(level: str, token: str = "") -> None:
    """Log to standard error: the bot's own lines from `level` up, and libraries' from warnings up."""
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter(token))
    # At debug level, libraries log whole payloads.
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(level.upper())
