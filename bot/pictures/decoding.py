"""Decodes a file's bytes to pixels, with the size judged before anything is unpacked."""

import warnings
from collections.abc import Iterator
from contextlib import closing
from io import BytesIO

from PIL import Image, ImageOps, ImageStat

from engine.errors import InputError
from engine.reading.sources import is_pdf, open_pdf

MAX_PIXELS = 30_000_000
MAX_SCANNED_PAGES = 3
_LONGEST_SIDE = 3_000
_SCAN_SIDE = 2_000
_TOO_LARGE = f"The picture is past the limit of {MAX_PIXELS // 10**6} million pixels. Send a smaller one, or crop it."


def _opaque(image: Image.Image) -> Image.Image:
    """Return the picture in RGB, on white unless it is mostly clear and what it shows is light."""
    if image.mode.startswith("I"):
        image = image.point(lambda level: level / 256)
    if not image.has_transparency_data:
        return image.convert("RGB")
    image = image.convert("RGBA")
    alpha = image.getchannel("A")
    is_light = bool(alpha.getbbox()) and ImageStat.Stat(image.convert("L"), alpha).mean[0] > 170
    is_mostly_clear = ImageStat.Stat(alpha).mean[0] < 128
    background = Image.new("RGBA", image.size, "black" if is_light and is_mostly_clear else "white")
    return Image.alpha_composite(background, image).convert("RGB")


def _decoded(data: bytes) -> Image.Image:
    """Return a PNG, JPEG or WebP picture upright, opaque and no larger than is needed."""
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(BytesIO(data), formats=("PNG", "JPEG", "WEBP"))
        if image.width * image.height > MAX_PIXELS:
            raise Image.DecompressionBombError
        upright = _opaque(ImageOps.exif_transpose(image))
    except Image.DecompressionBombError:
        raise InputError(_TOO_LARGE) from None
    except (OSError, ValueError, SyntaxError):
        raise InputError("The picture is damaged, and cannot be opened. Send it again.") from None
    upright.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE), Image.Resampling.LANCZOS)
    return upright


def pages_of(data: bytes) -> Iterator[Image.Image]:
    """Yield a picture, or each page of a scanned PDF."""
    if not is_pdf(data):
        yield _decoded(data)
        return
    with open_pdf(data) as document:
        if len(document) > MAX_SCANNED_PAGES:
            raise InputError(
                f"This scan has {len(document)} pages, past the limit of {MAX_SCANNED_PAGES}. "
                "Send only the page with the table."
            )
        for page in document:
            with closing(page):
                yield page.render(_SCAN_SIDE / max(*page.get_size(), 1)).to_pil().convert("RGB")
