"""A chart worker: reads pickled charts from its parent, writes PNGs, and ends when the pipe closes."""

import os
import pickle
import signal
import sys

from bot.output.charts.draw import draw
from bot.replies.chart import Chart, Panel, Series

_WARM_UP = Chart("Warm", "up", "", (Panel((Series("line", "blue", (0, 1), (1, 2), "Spot", "2%"),), "%"),))


def main() -> None:
    # A service manager signals the whole group, while replies in flight still need their charts.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.SIG_IGN)
    requests, answers, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr
    draw(_WARM_UP).png()
    if hasattr(os, "nice"):
        os.nice(5)  # acknowledging a command matters more than drawing for one
    answer: bytes | str = b""
    while True:
        try:
            pickle.dump(answer, answers)
            answers.flush()
            chart = pickle.load(requests)
        except (EOFError, OSError, pickle.UnpicklingError):
            os._exit(0)
        try:
            answer = draw(chart).png()
        except Exception as error:
            answer = type(error).__name__


if __name__ == "__main__":
    main()
