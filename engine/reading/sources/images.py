"""Tells a picture by its first bytes. The engine reads only the words that somebody else has found in one."""

from engine.errors import InputError


class PictureError(InputError):
    """The file has no text, only pixels."""


def is_picture(data: bytes) -> bool:
    """Return whether the file is a PNG, a JPEG or a WebP."""
    is_webp = data.startswith(b"RIFF") and data[8:12] == b"WEBP"
    return is_webp or data.startswith((b"\x89PNG\r\n", b"\xff\xd8\xff"))
