"""Zip archives, which workbooks are too."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError

from engine.errors import InputError
from engine.limits import MAX_UNPACKED_BYTES

ENCRYPTED = "The file is encrypted. Save a copy without a password."
_ENCRYPTED_FLAG = 1
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, CalamineError, ExpatError, LookupError, ValueError, EOFError, OSError,
    NotImplementedError, OverflowError,
)  # fmt: skip


@contextmanager
def refusing_damage() -> Iterator[None]:
    """Turn the errors that a damaged file causes into one refusal."""
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine's Rust arrives as a class that cannot be imported.
        if isinstance(error, _DAMAGE) or type(error).__name__ == "PanicException":
            raise InputError("The file is corrupt or cut short. Save or download it again.") from None
        raise


class Archive:
    """A zip archive that is safe to unpack. `parts` has its files by their paths in lower case."""

    def __init__(self, data: bytes) -> None:
        with refusing_damage():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        self.parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        size = sum(part.file_size for part in self._zip.infolist())
        if size > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES >> 20
            raise InputError(f"The file unpacks to {size >> 20:,} MiB, past the limit of {limit} MiB.")
        if any(part.flag_bits & _ENCRYPTED_FLAG for part in self.parts.values()):
            raise InputError(ENCRYPTED)
        # Other methods unpack a whole block at once, whatever size they declare.
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in self.parts.values()):
            raise InputError("The zip uses an unusual compression. Unpack it, or zip it again in the ordinary way.")

    def read(self, path: str) -> bytes:
        """Return a file's contents, but no more than the size that the archive declares, whatever it really holds."""
        with refusing_damage(), self._zip.open(self.parts[path]) as part:
            return part.read(self.parts[path].file_size + 1)
