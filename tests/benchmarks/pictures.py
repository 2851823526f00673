import io
import tempfile
from collections import Counter
from contextlib import closing
from pathlib import Path

from PIL import Image

from bot.output.table import refusal_text
from bot.pictures import is_installed
from bot.service import Service
from bot.store.database import Database
from bot.terminal.session import Output, Session
from tests.benchmarks.timing import race
from tests.bot.pictures.drawing import THEMES, curve_picture, encoded, on_a_screen, outcome, table_image


def _timed(session, folder):
    from rapidocr import RapidOCR

    from bot.pictures.recogniser import SETTINGS, model_paths

    rows = [(f"{year}Y", *(f"{3 + year / 31 + side:.4f}" for side in (0, 0.01))) for year in range(1, 21)]
    data = encoded(on_a_screen(table_image([("Tenor", "Bid", "Ask"), *rows], theme=THEMES[2]), THEMES[2], 18))
    (folder / "screen.png").write_bytes(data)
    stock = {name: value for name, value in SETTINGS.items() if name != "Rec.rec_img_shape"}
    recogniser = RapidOCR(params=stock | model_paths())
    return race(
        "The question about a screen with 20 rows",
        "one pass of RapidOCR",
        lambda: refusal_text(session.answer(f"/import {folder}/screen.png")),
        lambda: recogniser(Image.open(io.BytesIO(data))).txts,
        lambda ours, theirs: all(row[1] in ours and row[1] in " ".join(theirs) for row in rows),
        rounds=3,
        at_most=2,
    )


def results():
    with tempfile.TemporaryDirectory() as folder, closing(Database(Path(folder) / "store")) as database:
        if is_installed():
            yield _timed(Session(Service(database), Output(Path(folder))), Path(folder))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, closing(Database(Path(name) / "store")) as store:
        own = Session(Service(store), Output(Path(name)))
        print(Counter(outcome(own, Path(name), curve_picture(seed)) for seed in range(1_000, 1_200)))
