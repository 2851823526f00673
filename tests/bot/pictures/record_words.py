"""Draws made-up screens, and stores the recogniser's word boxes for the tests that run without it.

Run `python -m tests.bot.pictures.record_words` with the extra `pictures` after a change to the recogniser.
"""

import json
from pathlib import Path

from PIL import Image

from tests.bot.pictures.drawing import FONTS, THEMES, on_a_screen, table_image

STORED = Path(__file__).parents[2] / "engine" / "reading" / "screen_words.json"
CURVE = "Tenor|Rate\n1Y|3.10\n2Y|3.20\n3Y|3.35\n5Y|3.50\n10Y|3.90"


def drawn(text, **how):
    return table_image([row.split("|") if row else None for row in text.split("\n")], **how)


def side_by_side(left, right):
    screen = Image.new("RGB", (left.width + right.width + 60, max(left.height, right.height)), "white")
    screen.paste(left, (0, 0))
    screen.paste(right, (left.width + 60, 0))
    return screen


def screens():
    return {
        "plain": drawn(CURVE, title="Zero curve"),
        "busy screen": on_a_screen(drawn(CURVE, theme=THEMES[2], font=FONTS[2]), THEMES[2], 18),
        "askew": drawn(CURVE, gap=8).rotate(2, Image.Resampling.BICUBIC, expand=True, fillcolor="white"),
        "across": drawn("Tenor|1Y|2Y|5Y|10Y\nRate|-0.10|0.20|0.50|0.90", rules="grid", align="m"),
        "bid and ask": drawn("Tenor|Bid|Ask|Change\n1Y|3.10|3.14|+0.5\n2Y|3.20|3.24|-1.0\n5Y|3.50|3.56|+1.5"),
        "units apart": drawn("Term||Yield\n6|MO|3.05\n1|YR|3.10\n2|YR|3.20\n5|YR|3.50", gap=1.2, align="l"),
        "wrapped headings": drawn("|Par|Zero\nYears|rate|rate\n1|3.10|3.11\n2|3.20|3.22\n3|3.30|3.34", pitch=1.3),
        "two blocks": drawn("Tenor|Rate|Tenor|Rate\n1Y|3.10|5Y|3.50\n2Y|3.20|7Y|3.70\n3Y|3.30|10Y|3.90", gap=3),
        "two tables": side_by_side(
            drawn(CURVE, title="SOFR swaps"), drawn("Tenor|Yield\n2Y|4.00\n5Y|4.10\n10Y|4.30", title="Treasuries")
        ),
        "dates": drawn("Maturity|Zero rate\n2027-05-12|3.10\n2028-05-12|3.20\n2031-05-12|3.50", title="2026-05-12"),
        "numbered rows": drawn("No.|Rate\n1|3.10\n2|3.20\n3|3.30\n4|3.50"),
        "surface": drawn("Expiry|1Y|2Y|5Y\n1Y|0.81|0.84|0.86\n2Y|0.82|0.85|0.87\n5Y|0.83|0.86|0.88"),
        "chat": drawn("morning, 2y 3.73 and 10y 4.00\nalso 5y 3.80 for you"),
    }


def main():
    from bot.pictures.recogniser import find_boxes, words_in  # it needs the extra

    entries = []
    for name, picture in screens().items():
        image, boxes = find_boxes(picture)
        words = (word for box in boxes for word in words_in(image, box))
        rows = (json.dumps([word.text, *(round(float(figure), 2) for figure in word[1:])]) for word in words)
        entries.append(f'"{name}": [\n ' + ",\n ".join(rows) + "\n]")
    STORED.write_text("{\n" + ",\n".join(entries) + "\n}\n")


if __name__ == "__main__":
    main()
