"""Pixels, lines and text on matplotlib's Agg renderer. Going round Figure and Axes is what makes a chart fast."""

import io
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, IdentityTransform
from numpy.typing import ArrayLike
from PIL import Image

BACKGROUND, GRID, MUTED, BRIGHT = "#1e1f24", "#3a3d45", "#a9aeb8", "#f4f5f7"
# From Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = {"blue": "#56b4e9", "orange": "#e69f00", "green": "#3ccf9a", "pink": "#e08fc0", "grey": "#8a909c"}
_POINTS_PER_PIXEL_DPI = 72
_CAP_HEIGHT = 0.73


@dataclass(frozen=True)
class Label:
    """Where a text was drawn, in pixels from the top left."""

    text: str
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "Label") -> bool:
        side_by_side = self.right <= other.left or other.right <= self.left
        return not side_by_side and self.top < other.bottom and other.top < self.bottom


@cache
def _font(size: int, bold: bool) -> FontProperties:
    return FontProperties(family="DejaVu Sans", size=size, weight="bold" if bold else "normal")


@cache
def _drawable() -> frozenset[int]:
    return frozenset(get_font(findfont(_font(10, True))).get_charmap())


_RULER = RendererAgg(1, 1, _POINTS_PER_PIXEL_DPI)


def _legible(text: str) -> str:
    return "".join(char if ord(char) in _drawable() else "?" for char in text)


@lru_cache(maxsize=2_000)
def text_width(text: str, size: int, bold: bool = False) -> float:
    return float(_RULER.get_text_width_height_descent(_legible(text), _font(size, bold), False)[0])


def fitted(text: str, size: int, width: float, bold: bool = False) -> tuple[str, int]:
    """Smaller type first, then an ellipsis."""
    if (excess := text_width(text, size, bold) / width) <= 1:
        return text, size
    size = max(int(size / excess), size * 3 // 4)
    while len(text) > 2 and text_width(text, size, bold) > width:
        text = f"{text[: min(len(text) - 2, 80)]}…"
    return text, size


class Canvas:
    """Coordinates are pixels from the top left."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height, self.labels = width, height, list[Label]()
        self._renderer = RendererAgg(width, height, _POINTS_PER_PIXEL_DPI)
        self._flip = Affine2D().scale(1, -1).translate(0, height)
        pixel = np.array([round(channel * 255) for channel in to_rgba(BACKGROUND)], dtype=np.uint8)
        np.asarray(self._renderer.buffer_rgba()).view(np.uint32).fill(pixel.view(np.uint32)[0])

    def _pen(self, colour: str, width: float) -> GraphicsContextBase:
        pen = self._renderer.new_gc()
        pen.set_foreground(to_rgba(colour))
        pen.set_linewidth(width)
        pen.set_joinstyle("round")
        return pen

    def line(self, x: ArrayLike, y: ArrayLike, colour: str, width: float, dashes: list[float] | None = None) -> None:
        pen = self._pen(colour, width)
        pen.set_dashes(0, dashes)
        self._renderer.draw_path(pen, Path(np.column_stack((x, y))), self._flip)

    def fill(self, x: ArrayLike, y: ArrayLike, colour: str, opacity: float = 1.0) -> None:
        path = Path(np.column_stack((x, y)))
        self._renderer.draw_path(self._pen(colour, 0), path, self._flip, to_rgba(colour, opacity))

    def box(self, left: float, top: float, right: float, bottom: float, colour: str, opacity: float = 1.0) -> None:
        self.fill([left, right, right, left], [top, top, bottom, bottom], colour, opacity)

    def markers(self, x: ArrayLike, y: ArrayLike, shape: str, size: float, colour: str) -> None:
        marker, places = MarkerStyle(shape), Path(self._flip.transform(np.column_stack((x, y))))
        scale = marker.get_transform() + Affine2D().scale(size)
        pen = self._pen(BACKGROUND, 2.5)
        self._renderer.draw_markers(pen, marker.get_path(), scale, places, IdentityTransform(), to_rgba(colour))

    def text(
        self,
        x: float,
        middle: float,
        text: str,
        size: int,
        colour: str,
        align: Literal["left", "centre", "right"] = "left",
        *,
        bold: bool = False,
    ) -> None:
        """Never mathtext: a dollar sign is a dollar sign."""
        if not text:
            return
        width, half = text_width(text, size, bold), size * _CAP_HEIGHT / 2
        left = x - width * {"left": 0, "centre": 0.5, "right": 1}[align]
        pen, font = self._pen(colour, 0), _font(size, bold)
        self._renderer.draw_text(pen, round(left), round(middle + half), _legible(text), font, 0, ismath=False)
        self.labels.append(Label(text, left, middle - half, left + width, middle + half))

    def png(self) -> bytes:
        """With a palette, which is quicker to encode and half the size."""
        image = Image.frombuffer("RGBA", (self.width, self.height), self._renderer.buffer_rgba(), "raw", "RGBA", 0, 1)
        out = io.BytesIO()
        image.convert("RGB").quantize(255, Image.Quantize.FASTOCTREE).save(out, "PNG", compress_level=2)
        return out.getvalue()
