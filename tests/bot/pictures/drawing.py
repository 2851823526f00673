"""Draws made-up screenshots from a seed: tables in several fonts, themes, sizes and layouts."""

import io
import random
from dataclasses import dataclass
from pathlib import Path

import matplotlib
from PIL import Image, ImageDraw, ImageFont

FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
FONTS = [
    FOLDER / f"{name}.ttf"
    for name in ("DejaVuSans", "DejaVuSans-Bold", "DejaVuSansMono", "DejaVuSerif", "STIXGeneral", "cmss10")
]
# The background, the text, and every second row.
THEMES = [
    ("white", "black", "#eef1f5"), ("#1e1f22", "#dbdee1", "#2b2d31"), ("black", "#ffa028", "#161616"),
    ("#fff1e5", "#33302e", "#f2dfce"), ("#0b1f3a", "#7fffb0", "#12305a"),
]  # fmt: skip
MONTHS = [1, 3, 6, 9, 12, 24, 36, 48, 60, 84, 120, 144, 180, 240, 360, 600]
UNITS = [("M", "Y"), ("m", "y"), (" MO", " YR"), (" Month", " Year"), (" Mo", " Yr")]


@dataclass
class Drawn:
    data: bytes
    months: list[int]
    rates: list[float]


def encoded(image, kind="PNG", **how):
    image.save(out := io.BytesIO(), kind, **how)
    return out.getvalue()


def table_image(rows, *, font=FONTS[0], size=18, theme=THEMES[0], align="r", pitch=1.7, gap=2.0, rules="", title=""):
    """A row of None is left empty."""
    face, (paper, ink, stripe) = ImageFont.truetype(font, size), theme
    widths = [max(map(face.getlength, cells)) + gap * size for cells in zip(*filter(None, rows), strict=True)]
    step, top = round(pitch * size), round(size * (3 if title else 1))
    image = Image.new(
        "RGB", (round(max(sum(widths), face.getlength(title)) + 2 * size), top + step * len(rows) + size), paper
    )
    pen = ImageDraw.Draw(image)
    pen.text((size, size), title, ink, face)
    for at, row in enumerate(rows):
        left, y = size, top + at * step
        if "stripes" in rules and at % 2:
            pen.rectangle((size, y, size + sum(widths), y + step), stripe)
        for column, (cell, width) in enumerate(zip(row or (), widths, strict=False)):
            side = align if column else "l"
            x = left + {"l": 0.3 * size, "m": width / 2, "r": width - 0.3 * size}[side]
            pen.text((x, y + step / 2), cell, ink, face, anchor=f"{side}m")
            if "grid" in rules:
                pen.rectangle((left, y, left + width, y + step), outline="#888888")
            left += width
    return image


def on_a_screen(table, theme, size):
    """Under menus, and beside a chart with labelled axes."""
    (paper, ink, stripe), face, height = theme, ImageFont.truetype(FONTS[0], size), max(table.height, 14 * size)
    screen = Image.new("RGB", (table.width + 24 * size, height + 9 * size), paper)
    pen = ImageDraw.Draw(screen)
    pen.rectangle((0, 0, screen.width, 2 * size), stripe)
    pen.text((size, size / 2), "File    Edit    View    Settings    Help    14:32", ink, face)
    for at in range(5):
        pen.text((size, 5 * size + at * height / 5.3), f"{5 - at / 2:.2f}", ink, face)
        pen.text((4 * size + at * 3.8 * size, height + 6 * size), f"{5 * at + 5}Y", ink, face)
    pen.line([(4 * size, height + 4 * size), (9 * size, height / 2), (21 * size, 6 * size)], ink, 2)
    screen.paste(table, (23 * size, 5 * size))
    return screen


def curve_picture(seed, fonts=FONTS):
    chance = random.Random(seed)
    months, (month, year) = sorted(chance.sample(MONTHS, chance.randint(5, 10))), chance.choice(UNITS)
    places, level, sign = chance.randint(2, 4), chance.choice([-0.7, -0.3, 2.1, 4.4]), chance.choice(["", "%"])
    rates = [round(level + 0.06 * own**0.5 + chance.gauss(0, 0.03), places) for own in months]
    columns = [
        ["Tenor", *(f"{own}{month}" if own < 12 else f"{own // 12}{year}" for own in months)],
        [chance.choice(["Rate", "Yield", "Last", "Mid"]), *(f"{rate:.{places}f}{sign}" for rate in rates)],
        ["Change", *(f"{chance.gauss(0, 2):+.1f}" for _ in months)],
    ][: chance.randint(2, 3)]
    theme, size, is_across = chance.choice(THEMES), chance.choice([12, 13, 14, 16, 20, 28]), chance.random() < 0.2
    image = table_image(
        columns if is_across else list(zip(*columns, strict=True)),
        font=chance.choice(fonts), size=size, theme=theme, align=chance.choice("lmrr"), pitch=chance.uniform(1.3, 2.6),
        gap=chance.uniform(1.2, 2.5 if is_across else 6), rules=chance.choice(["", "stripes", "grid"]),
        title=chance.choice(["", "Zero curve"]),
    )  # fmt: skip
    image = on_a_screen(image, theme, size) if chance.random() < 0.3 and not is_across else image
    kind = chance.choice(["PNG", "PNG", "JPEG", "WEBP"])
    return Drawn(encoded(image, kind, quality=chance.choice([60, 85])), months, rates)


def outcome(session, folder, drawn):
    """Of the first choice. It is wrong if a figure or a tenor differs, or a row is lost."""
    (folder / "picture").write_bytes(drawn.data)
    question = session.answer(f"/import {folder / 'picture'}")
    assert not question.failed
    if not question.choices:
        return "refused"
    rows = session.answer(question.choices[0].line).rows
    is_right = [(round(row["years"] * 12), round(row["quote"], 6)) for row in rows] == list(
        zip(drawn.months, drawn.rates, strict=True)
    )
    if question.as_read.doubtful:
        return "right, doubted" if is_right else "wrong, doubted"
    return "right" if is_right else "wrong"
