"""Imported once by the process that workers are forked from, so that they share all this and start at once."""

import gc
import importlib

from bot.commands import all_commands
from bot.output.charts.draw import draw
from bot.replies.chart import Chart, Panel, Series
from engine import build_curve

for module in ("bot.workers.inside", "bot.workers.jobs", "pebble", "sqlalchemy.dialects.sqlite"):
    importlib.import_module(module)
all_commands()
build_curve([1, 5], [0.02, 0.03], type="par")
draw(Chart("Warm", "up", "", (Panel((Series("line", "blue", (0, 1), (1, 2), "Spot", "2%"),), "%"),))).png()
gc.freeze()
